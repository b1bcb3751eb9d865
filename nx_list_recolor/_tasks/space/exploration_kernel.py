"""Breadth-first search through the orbits of colorings, one component at a time.

The search meets an orbit at a coloring that is really in the component. If it meets
it again at another, the renaming between the two maps the component to itself.
Those renamings, with the ones that fix a coloring, generate the component's
*stabilizer*, which tells how much of each orbit the component holds.

Moves of non-adjacent nodes commute, so a state that node u led to skips the moves of
u, and of the lower nodes that are not adjacent to u. Such a move closes a triangle
or a square whose other sides start in an earlier layer or move a higher node. By
induction, skipping it changes no distance and loses no renaming.
"""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long
    from nx_list_recolor._core.kernel import DONE, PAUSED
    from nx_list_recolor._tasks.space.backtracking_kernel import (
        COLORING_FOUND,
        NEEDS_ROOM,
    )
    from nx_list_recolor._tasks.space.orbits_kernel import KEYS_AT_ONCE, OrbitTable

NEEDS_LINKS = cython.declare(Long, 4)
STABILIZER_GREW = cython.declare(Long, 5)
COMPONENT_ENDED = cython.declare(Long, 6)
# A higher limit spares returns to Python, but lengthens the table `small`.
_SMALL_COMPONENT = cython.declare(Long, 256)


@cython.final
@cython.cclass
class Explorer(OrbitTable):
    """Starts at the source, and goes on to every orbit that it has not yet met.

    `run` returns at the end of a component, with its orbits added to `tally`. To save
    returns, a later component with few states and no stabilizer is just counted, in
    `small`, by its size.
    """

    front: Long  # the next state to expand
    layer_end: Long
    depth = cython.declare(Long, visibility="readonly")
    component_start = cython.declare(Long, visibility="readonly")
    is_inside: Bool  # a component
    small: Ints  # components, by size
    mover: Ints  # by state: the node whose move led to it, or -1
    is_near_mover: Flags  # by node
    blocked: Flags  # by slot
    moves: Ints
    first_place: Ints  # by point: where along the order `held` first has it
    held_name: Ints  # by point: its canonical name in `held`
    # Set `is_tracking` to learn the stabilizer, and clear it once that is everything.
    is_tracking = cython.declare(Bool, visibility="public")
    has_stabilizer: Bool
    renaming: Ints  # by point: after `STABILIZER_GREW`, a new member
    is_image: Flags
    has_coset: Flags  # by pair of points: the caller's tables of the stabilizer
    coset_inverse: Ints
    keeps_links: Bool
    link_start: Ints  # by state
    link: Ints  # the states that are one move away
    link_room = cython.declare(Long, visibility="readonly")
    links = cython.declare(Long, visibility="readonly")

    def __init__(self, instance: Any, check: Any, order: Any, classes: Any) -> None:
        OrbitTable.__init__(self, instance, check, order, classes)
        self.front = self.layer_end = self.depth = self.component_start = 0
        self.is_inside = self.is_tracking = self.has_stabilizer = False
        self.keeps_links, self.link_room, self.links = False, 0, 0
        self.small = self.new_ints("small", _SMALL_COMPONENT)
        self.mover = self.new_ints("mover", 0)
        self.is_near_mover = self.new_flags("is_near_mover", self.nodes)
        self.blocked = self.new_flags("blocked", self.slots)
        self.moves = self.new_ints("moves", self.slots + 1)
        self.first_place = self.new_ints("first_place", self.points)
        self.held_name = self.new_ints("held_name", self.points)
        self.renaming = self.new_ints("renaming", self.points)
        self.is_image = self.new_flags("is_image", self.points)
        self.link_start = self.new_ints("link_start", 1)
        self.link = self.new_ints("link", 0)

    def grow(self, room: Long) -> None:
        """Make room for a number of states that is a power of two."""
        self.grow_table(room)
        self.mover = self.ints("mover", self.longer("mover", room))

    def track(self, has_coset: Any, coset_inverse: Any) -> None:
        self.has_coset = self.flags("has_coset", has_coset.ravel())
        self.coset_inverse = self.ints("coset_inverse", coset_inverse.ravel())
        self.is_tracking = self.finds_states = self.points > 0

    def grow_links(self, link_room: Long) -> None:
        """Record the moves. Call this first, and after each `grow`."""
        longer = self.longer("link_start", self.room + 1)
        self.link_start = self.ints("link_start", longer)
        if link_room > self.link_room:
            self.link = self.ints("link", self.longer("link", link_room))
        self.keeps_links, self.finds_states, self.link_room = True, True, link_room

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while not self.must_pause():
            if self.states + KEYS_AT_ONCE > self.room:
                return NEEDS_ROOM
            if self.hashed < self.states:
                self.rehash_some()
            elif self.front < self.states:
                if self.front == self.layer_end:
                    self.depth, self.layer_end = self.depth + 1, self.states
                status = self.expand(self.front)
                if status != DONE:
                    return status
                self.front += 1
            elif self.is_inside:
                self.is_inside = False
                size = self.states - self.component_start
                is_first: Bool = self.component_start == 0
                if is_first or self.has_stabilizer or size >= _SMALL_COMPONENT:
                    return COMPONENT_ENDED
                self.small[size] += 1
                self.tally[0] -= size  # no swap fixes them, which is usage 0
            elif not self.states:
                self.begin_component(self.source)
            else:
                status = self.next_coloring()
                if status != COLORING_FOUND:
                    return status
                self.begin_component(self.chosen)
        return PAUSED

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def begin_component(self, coloring: Ints) -> Long:
        for node in range(self.nodes):
            self.held[node] = coloring[node]
        if self.add_held():
            self.mover[self.front] = -1
            self.component_start, self.layer_end = self.front, self.states
            self.is_inside, self.has_stabilizer, self.depth = True, False, 0
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def expand(self, state: Long) -> Long:
        """Visit the neighbors. After any status but `DONE`, it is safe to repeat."""
        self.unpack(state)
        usage = self.name_held_points()
        if self.is_tracking and not self.has_spare_swaps():
            return STABILIZER_GREW
        count = self.list_moves(-1 if self.keeps_links else self.mover[state])
        if self.keeps_links and self.links + count > self.link_room:
            return NEEDS_LINKS
        first: Long = 0
        while first < count:
            if self.interrupted():
                return PAUSED
            if self.states + KEYS_AT_ONCE > self.room:
                return NEEDS_ROOM
            if not self.visit(state, first, min(count - first, KEYS_AT_ONCE)):
                return STABILIZER_GREW
            first += KEYS_AT_ONCE
        if self.keeps_links:
            self.links += count
            self.link_start[state + 1] = self.links
        self.tally[usage] += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def name_held_points(self) -> Long:
        """Put the key of `held` after the batch, and return its usage."""
        if not self.points:
            self.copy_key(KEYS_AT_ONCE, self.front)
            return 0
        self.pack_key(KEYS_AT_ONCE)
        for point in range(self.points):
            self.held_name[point] = self.new_name[point]
            self.first_place[point] = self.nodes
        for depth in range(self.nodes - 1, -1, -1):
            point = self.point[self.held[self.order[depth]]]
            if point >= 0:
                self.first_place[point] = depth
        return self.usage(self.next_name)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_moves(self, mover: Long) -> Long:
        blocked, moves, held = self.blocked, self.moves, self.held
        if mover >= 0:
            for arc in range(self.arc_start[mover], self.arc_start[mover + 1]):
                self.is_near_mover[self.head[arc]] = True
        count: Long = 0
        for node in range(self.nodes):
            if node <= mover and not self.is_near_mover[node]:
                continue
            self.is_near_mover[node] = False
            blocked[held[node]] = True
            first, end = self.arc_start[node], self.arc_start[node + 1]
            for arc in range(first, end):
                for i in range(self.blocked_at_tail(node, arc, held[self.head[arc]])):
                    blocked[self.found[i]] = True
            for slot in range(self.list_start[node], self.list_start[node + 1]):
                moves[count] = slot
                count += not blocked[slot]
                blocked[slot] = False
            self.steps += 2 * (end - first)
            if self.interrupted():
                return 0
        self.steps += self.slots
        return self.drop_repeated_spares(count) if self.points else count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def drop_repeated_spares(self, count: Long) -> Long:
        """Keep one of a node's moves to the unused colors of a class."""
        kept: Long = 0
        for i in range(self.classes):
            self.next_name[i] = -1  # borrowed, for the last node with such a move
        for i in range(count):
            slot = self.moves[i]
            point = self.point[slot]
            if point >= 0 and self.held_name[point] < 0:
                if self.next_name[self.class_of[point]] == self.owner[slot]:
                    continue
                self.next_name[self.class_of[point]] = self.owner[slot]
            self.moves[kept] = slot
            kept += 1
        return kept

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def visit(self, state: Long, first: Long, count: Long) -> Bool:
        """Make so many `moves` from `first` on. Return False if the stabilizer grew."""
        width = self.width
        for entry in range(count):
            self.pack_move(entry, self.moves[first + entry])
        self.fetch_home_cells(count)
        for entry in range(count):
            slot = self.moves[first + entry]
            node = self.owner[slot]
            cell = self.find_cell(entry, self.cells[entry])
            if self.is_empty(cell):
                self.fill_cell(cell, entry)
                new = self.states * width
                for i in range(width):
                    self.words[new + i] = self.words[state * width + i]
                flip = self.packed(node, self.held[node]) ^ self.packed(node, slot)
                self.words[new + self.word[node]] ^= flip
                self.mover[self.states] = node
                self.states += 1
            elif self.is_tracking and not self.has_renaming(self.state_at[cell], slot):
                return False
            if self.keeps_links:
                self.link[self.links + first + entry] = self.state_at[cell]
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def pack_move(self, entry: Long, slot: Long) -> Long:
        """Write the key of `held` after a move to an entry of `batch`."""
        node, width = self.owner[slot], self.width
        old, point = self.held[node], self.point[slot]
        if self.keeps_name(old) and self.keeps_name(slot):
            if point >= 0:
                slot = self.find_slot(node, self.point_color[self.held_name[point]])
            for i in range(width):
                self.batch[entry * width + i] = self.batch[KEYS_AT_ONCE * width + i]
            at = entry * width + self.word[node]
            self.batch[at] &= ~(self.mask << self.shift[node])
            self.batch[at] |= self.packed(node, slot)
        else:
            self.held[node] = slot
            self.pack_key(entry)
            self.held[node] = old
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def keeps_name(self, slot: Long) -> Bool:
        """Tell whether the slot's color is named before the order reaches its node."""
        point = self.point[slot]
        return point < 0 or self.first_place[point] < self.place[self.owner[slot]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def has_spare_swaps(self) -> Bool:
        """Tell whether the stabilizer so far permutes the colors that `held` lacks."""
        last = -1
        for point in range(self.points):
            if self.held_name[point] >= 0:
                continue
            if last >= self.class_start[self.class_of[point]]:
                for other in range(self.points):
                    self.renaming[other] = other
                self.renaming[last], self.renaming[point] = point, last
                if not self.sift():
                    return False
            last = point
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def has_renaming(self, state: Long, slot: Long) -> Bool:
        """Tell whether the stabilizer so far maps `state` to `held` after a move."""
        for point in range(self.points):
            self.renaming[point], self.is_image[point] = -1, False
        for node in range(self.nodes):
            image = self.point[slot if node == self.owner[slot] else self.held[node]]
            if image >= 0:
                self.renaming[self.point[self.slot_in(state, node)]] = image
                self.is_image[image] = True
        spare = 0
        for point in range(self.points):
            if self.renaming[point] < 0:
                while self.is_image[spare]:
                    spare += 1
                self.renaming[point] = spare
                spare += 1
        self.steps += 2 * self.nodes
        return self.sift()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sift(self) -> Bool:
        """Divide `renaming` by known members. Tell whether the identity is left."""
        renaming, points = self.renaming, self.points
        for point in range(points):
            if renaming[point] != point:
                coset = point * points + renaming[point]
                if not self.has_coset[coset]:
                    self.has_stabilizer = True
                    return False
                for i in range(point, points):
                    renaming[i] = self.coset_inverse[coset * points + renaming[i]]
                self.steps += points
        self.steps += points
        return True
