"""The moves of the search over orders; `_engines.slide` describes the method.

Up and down are treated alike: a *height* is a color counted from the bottom in the
direction `UP`, and from the top in the direction `DOWN`.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long, Longs
    from nx_list_recolor._core.instance_kernel import find_sorted
    from nx_list_recolor._core.kernel import DONE, PAUSED
    from nx_list_recolor._engines.walk.two_sided_kernel import TwoSidedKernel

UP = cython.declare(Long, 0)
DOWN = cython.declare(Long, 1)

# What a choice of gap costs. Success varies little within a factor of two.
_LIGHTEST_EDGE = cython.declare(Long, 100)  # for each edge left crossed
_EDGE_GROWTH = cython.declare(Long, 5)
_EDGE_MEMORY = cython.declare(Long, 100)  # visits that its growth takes to fade
_JUMP_COST = cython.declare(Long, 900)
_PUSH_COST = cython.declare(Long, 400)  # for each `reach` that the gap must widen
_NO_ROOM_COST = cython.declare(Long, 8000)  # halved by twice `reach` of room
_GAP_NOISE = cython.declare(Long, 400)
_NEIGHBOR_PERCENT = cython.declare(Long, 35)  # of turns, passed on to a neighbor


@cython.final
@cython.cclass
class Slider(TwoSidedKernel):
    colors: Long
    rule_count: Long
    reach: Long  # the colors that a typical edge keeps its ends apart by
    beyond: Ints  # by rule, direction and height: the next height that does not clash
    held: Ints  # by side * nodes + node: a slot
    by_color: Ints  # by side * arcs + arc: each node's arcs, by their heads' colors
    # By (2 * side + direction) * nodes + node, if all slid back as far as they can:
    least: Ints  # the height that the neighbors behind would leave it,
    floor: Ints  # and the first such height in its list
    is_prepared: Bool

    crossings: Ints  # by node: its *crossed* edges, which the sides order differently
    crossed: Ints  # the nodes that have some
    crossed_count = cython.declare(Long, visibility="readonly")
    place: Ints  # by node: its position in `crossed`
    weight: Longs  # by arc

    heap: Longs  # height * nodes + node
    heap_size: Long
    is_queued: Flags
    pushed: Ints  # the slots that a push leads to, in order
    pushed_to: Ints  # by queued node: the height that it must reach
    free_top: Ints  # by gap: the highest color that the neighbors above leave now,
    room_top: Ints  # and if they slide

    def __init__(self, instance: Any, check: Any, seed: Long, keep_moves: Bool) -> None:
        burst = len(instance.source) + 1
        TwoSidedKernel.__init__(self, instance, check, seed, keep_moves, burst)
        nodes, degree = self.nodes, np.diff(instance.arc_start)
        self.colors, self.rule_count = (
            len(instance.rules.value),
            len(instance.rules.gap),
        )
        self.reach = 1 + int(instance.rules.widest[instance.rule].mean()) // 2
        self.beyond = self.new_ints("beyond", 2 * self.colors * len(instance.rules.gap))
        ends = instance.source, instance.target
        self.held = self.ints("held", np.concatenate(ends))
        tail = np.repeat(np.arange(nodes, dtype=np.int64), degree)
        keys = [tail * self.colors + instance.color[end][instance.head] for end in ends]
        orders = [key.argsort(kind="stable") for key in keys]
        self.by_color = self.ints("by_color", np.concatenate(orders).astype(np.int32))
        self.least = self.new_ints("least", 4 * nodes)
        self.floor = self.new_ints("floor", 4 * nodes, -1)
        self.crossings = self.new_ints("crossings", nodes)
        self.crossed = self.new_ints("crossed", nodes)
        self.place = self.new_ints("place", nodes)
        self.weight = self.new_longs("weight", self.arcs)
        self.heap = self.new_longs("heap", nodes)
        self.is_queued = self.new_flags("is_queued", nodes)
        self.pushed = self.new_ints("pushed", nodes)
        self.pushed_to = self.new_ints("pushed_to", nodes)
        self.free_top = self.new_ints("free_top", degree.max() + 1)
        self.room_top = self.new_ints("room_top", degree.max() + 1)
        self.is_prepared = False
        self.crossed_count = self.heap_size = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        if not self.is_prepared:
            self.prepare()
        while self.crossed_count:
            if self.log_is_full() or self.must_pause():
                return PAUSED
            node = self.crossed[self.random_below(self.crossed_count)]
            if self.random_below(100) < _NEIGHBOR_PERCENT:
                first, end = self.arc_start[node], self.arc_start[node + 1]
                node = self.head[first + self.random_below(end - first)]
            self.reweigh(node)
            self.reinsert(self.random_below(2), node)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prepare(self) -> Long:
        colors = self.colors
        for row in range(2 * self.rule_count):
            rule, direction = row >> 1, row & 1
            far: Long = 0
            for height in range(colors):
                far = max(far, height + 1)
                while far < colors and self.too_close(
                    rule, self.turn(direction, height), self.turn(direction, far)
                ):
                    far += 1
                self.beyond[row * colors + height] = far
            self.steps += 2 * colors
            if self.interrupted():
                return DONE
        for node in range(self.nodes):
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                self.weight[arc] = _LIGHTEST_EDGE
                if self.is_crossed(node, self.head[arc]):
                    self.count_crossing(node, 1)
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                return DONE
        for frame in range(4):
            for node in range(self.nodes):
                self.enqueue(frame >> 1, frame & 1, node)
            self.settle_floors(frame >> 1, frame & 1)
        self.is_prepared = True
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def turn(self, direction: Long, color: Long) -> Long:
        """Convert a color to a height, or back."""
        return self.colors - 1 - color if direction else color

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def height(self, side: Long, direction: Long, node: Long) -> Long:
        return self.turn(direction, self.color[self.held[side * self.nodes + node]])

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def past(self, arc: Long, direction: Long, height: Long) -> Long:
        return self.beyond[(2 * self.rule[arc] + direction) * self.colors + height]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def slot_from(self, direction: Long, node: Long, height: Long) -> Long:
        """Return the node's first slot at or past a height; it must have one."""
        first, end = self.list_start[node], self.list_start[node + 1]
        if end - first == self.colors:
            return first + self.turn(direction, height)
        slot = find_sorted(self.color, first, end, self.turn(direction, height))
        return slot if slot >= 0 else ~slot - direction

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_crossed(self, u: Long, v: Long) -> Bool:
        before: Bool = self.height(0, UP, u) < self.height(0, UP, v)
        return before != (self.height(1, UP, u) < self.height(1, UP, v))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_crossing(self, node: Long, change: Long) -> Long:
        if not self.crossings[node]:
            self.crossed[self.crossed_count], self.place[node] = (
                node,
                self.crossed_count,
            )
            self.crossed_count += 1
        self.crossings[node] += change
        if not self.crossings[node]:
            self.crossed_count -= 1
            last = self.crossed[self.crossed_count]
            self.crossed[self.place[node]], self.place[last] = last, self.place[node]
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def enqueue(self, side: Long, direction: Long, node: Long) -> Long:
        if self.is_queued[node]:
            return DONE
        self.is_queued[node] = True
        key: Long = self.height(side, direction, node) * self.nodes + node
        hole = self.heap_size
        self.heap_size += 1
        while hole and self.heap[(hole - 1) >> 1] > key:
            self.heap[hole] = self.heap[(hole - 1) >> 1]
            hole = (hole - 1) >> 1
        self.heap[hole] = key
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def dequeue(self) -> Long:
        """Return the queued node of least height, and count a pass over its arcs."""
        heap, node = self.heap, self.heap[0] % self.nodes
        self.heap_size -= 1
        key, child = heap[self.heap_size], 1
        hole: Long = 0
        while child < self.heap_size:
            if child + 1 < self.heap_size and heap[child + 1] < heap[child]:
                child += 1
            if heap[child] >= key:
                break
            heap[hole], hole = heap[child], child
            child = 2 * child + 1
        heap[hole] = key
        self.is_queued[node] = False
        self.steps += 8 + self.arc_start[node + 1] - self.arc_start[node]
        return node

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle_floors(self, side: Long, direction: Long) -> Long:
        """Update the floors of the queued nodes, and of those that rest on them."""
        base = (2 * side + direction) * self.nodes
        while self.heap_size and not self.interrupted():
            node = self.dequeue()
            own = self.height(side, direction, node)
            least: Long = 0
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if self.height(side, direction, self.head[arc]) < own:
                    behind = self.floor[base + self.head[arc]]
                    least = max(least, self.past(arc, direction, behind))
            old = self.floor[base + node]
            new = self.turn(
                direction, self.color[self.slot_from(direction, node, least)]
            )
            self.least[base + node], self.floor[base + node] = least, new
            if old == new or old < 0:
                continue
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                ahead = self.head[arc]
                if self.height(side, direction, ahead) > own and (
                    self.past(arc, direction, max(old, new)) >= self.least[base + ahead]
                ):
                    self.enqueue(side, direction, ahead)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reweigh(self, node: Long) -> Long:
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            if self.is_crossed(node, self.head[arc]):
                self.weight[arc] += _EDGE_GROWTH
            else:
                self.weight[arc] -= (self.weight[arc] - _LIGHTEST_EDGE) // _EDGE_MEMORY
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sort_arcs(self, side: Long, first: Long, end: Long) -> Long:
        """Sort by insertion, since few neighbors have moved since the last time."""
        order = self.by_color
        for i in range(first + 1, end):
            arc, j = order[i], i
            color = self.height(side, UP, self.head[arc])
            while j > first and self.height(side, UP, self.head[order[j - 1]]) > color:
                order[j] = order[j - 1]
                j -= 1
            order[j] = arc
            self.steps += (i - j) >> 1
            if self.interrupted():
                break
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def measure_tops(self, side: Long, node: Long) -> Long:
        first = side * self.arcs + self.arc_start[node]
        downs = (2 * side + DOWN) * self.nodes
        free: Long = self.color[self.list_start[node + 1] - 1]
        room = free
        for gap in range(self.arc_start[node + 1] - self.arc_start[node], -1, -1):
            self.free_top[gap], self.room_top[gap] = free, room
            if gap:
                arc = self.by_color[first + gap - 1]
                now = self.height(side, DOWN, self.head[arc])
                free = min(free, self.turn(DOWN, self.past(arc, DOWN, now)))
                slid = self.floor[downs + self.head[arc]]
                room = min(room, self.turn(DOWN, self.past(arc, DOWN, slid)))
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reinsert(self, side: Long, node: Long) -> Long:
        """Move the node to the cheapest gap between its neighbors that can open."""
        degree: Long = self.arc_start[node + 1] - self.arc_start[node]
        first = side * self.arcs + self.arc_start[node]
        self.steps += 16 + 4 * degree
        self.sort_arcs(side, first, first + degree)
        if self.has_failed:
            return DONE
        self.measure_tops(side, node)
        ups = (2 * side + UP) * self.nodes
        own, other = self.height(side, UP, node), self.height(1 - side, UP, node)
        free = room = self.color[self.list_start[node]]
        crossing_cost: Long = 0
        cheapest: Long = 1 << 62
        below: Long = -1
        best: Long = -1
        split: Long = 0
        for gap in range(degree + 1):
            above = self.colors
            if gap < degree:
                arc = self.by_color[first + gap]
                above = self.height(side, UP, self.head[arc])
            if below < above and room <= self.room_top[gap]:
                stays: Bool = below < own < above
                cost = crossing_cost + self.cost_of_gap(gap, free, room, stays)
                if cost < cheapest:
                    slot = self.slot_in_gap(node, gap, free, room, other)
                    if slot >= 0:
                        cheapest, best = cost, -1 if stays else slot
                        split = above
            if gap < degree:
                neighbor, below = self.head[arc], above
                free = max(free, self.past(arc, UP, above))
                room = max(room, self.past(arc, UP, self.floor[ups + neighbor]))
                if self.height(1 - side, UP, neighbor) < other:
                    crossing_cost -= self.weight[arc]
                else:
                    crossing_cost += self.weight[arc]
        if best >= 0:
            self.jump(side, best, split)
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cost_of_gap(self, gap: Long, free: Long, room: Long, stays: Bool) -> Long:
        ample = 2 * self.reach
        cost = _NO_ROOM_COST * ample // (ample + self.room_top[gap] - room)
        if not stays:
            overlap = max(free - self.free_top[gap], 0)
            cost += _JUMP_COST + _PUSH_COST * overlap // self.reach
        return cost + self.random_below(_GAP_NOISE)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def slot_in_gap(
        self, node: Long, gap: Long, free: Long, room: Long, wish: Long
    ) -> Long:
        """Pick a slot that makes the neighbors slide little, or return -1."""
        top = self.room_top[gap]
        low, high = min(free, self.free_top[gap]), max(free, self.free_top[gap])
        wish = min(max(min(max(wish, low), high), room), top)
        slot = self.slot_from(UP, node, wish)
        if self.color[slot] > top:
            slot = self.slot_from(DOWN, node, self.turn(DOWN, wish))
        return slot if self.color[slot] >= room else -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def jump(self, side: Long, slot: Long, split: Long) -> Long:
        """Push neighbors from the color `split` up, and the rest down; then move."""
        node = self.owner[slot]
        first, end = self.arc_start[node], self.arc_start[node + 1]
        for direction in range(2):
            height = self.turn(direction, self.color[slot])
            for arc in range(first, end):
                is_below: Bool = self.height(side, UP, self.head[arc]) < split
                if is_below == direction:
                    self.demand(side, direction, arc, height)
            self.push(side, direction)
        for arc in range(first, end):
            neighbor = self.head[arc]
            color = self.height(side, UP, neighbor)
            if (color < self.height(side, UP, node)) != (color < self.color[slot]):
                change = -1 if self.is_crossed(node, neighbor) else 1
                self.count_crossing(node, change)
                self.count_crossing(neighbor, change)
        old = self.height(side, UP, node)
        self.move(side, slot)
        for direction in range(2):
            if self.has_failed:
                break
            self.enqueue(side, direction, node)
            for arc in range(first, end):
                color = self.height(side, UP, self.head[arc])
                if (color < old) != (color < self.color[slot]):
                    self.enqueue(side, direction, self.head[arc])
            self.settle_floors(side, direction)
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def demand(self, side: Long, direction: Long, arc: Long, height: Long) -> Long:
        """Queue the arc's head to slide clear of a tail at `height`."""
        node, needed = self.head[arc], self.past(arc, direction, height)
        if self.is_queued[node]:
            self.pushed_to[node] = max(self.pushed_to[node], needed)
        elif needed > self.height(side, direction, node):
            self.pushed_to[node] = needed
            self.enqueue(side, direction, node)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, side: Long, direction: Long) -> Long:
        """Slide the queued nodes and all in their way, the foremost first."""
        count: Long = 0
        while self.heap_size:
            node = self.dequeue()
            slot = self.slot_from(direction, node, self.pushed_to[node])
            self.pushed[count] = slot
            count += 1
            own, new = (
                self.height(side, direction, node),
                self.turn(direction, self.color[slot]),
            )
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if self.height(side, direction, self.head[arc]) > own:
                    self.demand(side, direction, arc, new)
        for i in range(count - 1, -1, -1):
            self.move(side, self.pushed[i])
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move(self, side: Long, slot: Long) -> Long:
        position = side * self.nodes + self.owner[slot]
        old = self.held[position]
        if old != slot:
            self.held[position] = slot
            self.log_move(side, old, slot)
        return DONE
