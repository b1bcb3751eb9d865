"""Build encoding graphs; `_engines.encoding` has the theory."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long
    from nx_list_recolor._core.kernel import DONE, PAUSED
    from nx_list_recolor._engines.encoding.heap_kernel import (
        ARC_CELLS,
        ARC_HEAD,
        ARC_SLOT,
        CURRENT_STATE,
        DROPPED,
        GOAL,
        GOAL_STATE,
        HEADER_CELLS,
        LEFT,
        LEFT_E_NODE,
        LENGTH,
        OWN_E_NODE,
        RIGHT,
        RIGHT_E_NODE,
        SIZE,
        STATE_CELLS,
        STATES,
        UNIT,
        WIDTH,
        EncodingHeap,
    )

HEAP_FULL = cython.declare(Long, 2)
SCRATCH_FULL = cython.declare(Long, 3)
TARGET_LOST = cython.declare(Long, 4)

MOST_BOUNDARY_NODES = cython.declare(Long, 1024)
ARCS_PER_STATE = cython.declare(Long, 16)
_STEPS_PER_JOIN = cython.declare(Long, 64)


@cython.final
@cython.cclass
class Joiner(EncodingHeap):
    """Eliminates nodes in order. If the heap is full, grow it and `run` again."""

    keep_products: Bool
    heap_used = cython.declare(Long, visibility="public")
    states_kept = cython.declare(Long, visibility="readonly")
    lost_at = cython.declare(Long, visibility="readonly")
    piece_of: Ints  # by node: the piece its elimination made, until that is joined
    merged_into: Ints  # by node: -1 until eliminated, then a union-find parent
    single: Ints  # by node: the piece of that node alone, or -1
    is_folded_leaf: Flags  # by node: a leaf of two colors, kept inside its neighbor
    mark: Ints  # by node: the last of the `listings` that met it
    listings: Long
    order: Ints
    order_length: Long
    next_node: Long
    operands: Ints  # what the node being eliminated has yet to join
    operand_count: Long
    next_operand: Long

    # The join under way.
    left: Long
    right: Long
    place_left: Ints  # by node: its position in `held`, or -1
    place_right: Ints
    held: Ints  # the slots of both boundaries in one state
    cross_arc: Ints  # the edges between the boundaries, with their ends' places
    cross_tail: Ints
    cross_head: Ints
    cross_count: Long
    right_arc_to: Ints  # by slot: a list, linked through `next_right_arc`
    next_right_arc: Ints

    # Its product graph, whose states are pairs of e-nodes.
    state_room = cython.declare(Long, visibility="readonly")
    arc_room: Long
    states: Long
    product_arcs: Long
    left_of: Ints  # by state
    right_of: Ints
    cell_of: Ints
    e_node_of: Ints
    first_arc: Ints
    members: Ints  # the states, grouped by e-node
    stamp: Ints
    table: Ints
    arc_head: Ints
    arc_slot: Ints

    def __init__(
        self, instance: Any, check: Any, is_folded_leaf: Any, keep_products: Bool
    ) -> None:
        EncodingHeap.__init__(self, instance, check)
        self.keep_products, self.states_kept = keep_products, 0
        self.use_heap(np.zeros(1024, np.int32))
        self.heap[UNIT + SIZE], self.heap[UNIT + LEFT] = 1, -1
        self.heap[UNIT + LENGTH] = self.heap_used = HEADER_CELLS + 2
        self.piece_of = self.new_ints("piece_of", self.nodes, -1)
        self.merged_into = self.new_ints("merged_into", self.nodes, -1)
        self.single = self.new_ints("single", self.nodes, -1)
        self.is_folded_leaf = self.flags("is_folded_leaf", is_folded_leaf)
        self.mark, self.listings = self.new_ints("mark", self.nodes), 0
        self.operands, self.operand_count = self.new_ints("operands", self.nodes + 1), 0
        self.place_left = self.new_ints("place_left", self.nodes, -1)
        self.place_right = self.new_ints("place_right", self.nodes, -1)
        width: Long = min(MOST_BOUNDARY_NODES, self.nodes) + 1
        edges: Long = min(width * width, self.arcs)
        self.held = self.new_ints("held", 2 * width)
        self.cross_arc = self.new_ints("cross_arc", edges)
        self.cross_tail = self.new_ints("cross_tail", edges)
        self.cross_head = self.new_ints("cross_head", edges)
        self.right_arc_to = self.new_ints("right_arc_to", self.slots, -1)
        self.make_scratch(64)

    def make_scratch(self, states: Long) -> None:
        """Make room for a number of product states that is a power of two."""
        self.state_room, self.arc_room = states, ARCS_PER_STATE * states
        self.left_of = self.new_ints("left_of", states)
        self.right_of = self.new_ints("right_of", states)
        self.cell_of = self.new_ints("cell_of", states)
        self.e_node_of = self.new_ints("e_node_of", states)
        self.first_arc = self.new_ints("first_arc", states + 1)
        self.members = self.new_ints("members", states)
        self.stamp = self.new_ints("stamp", states)
        self.table = self.new_ints("table", 2 * states, -1)
        self.arc_head = self.new_ints("arc_head", self.arc_room)
        self.arc_slot = self.new_ints("arc_slot", self.arc_room)
        self.next_right_arc = self.new_ints("next_right_arc", states)

    def begin(self, nodes: Any) -> None:
        self.order, self.order_length = self.ints("order", nodes), len(nodes)
        self.next_node = 0

    def abandon(self) -> None:
        """Forget the node whose join did not fit, as if it had not been begun."""
        self.piece_of[self.order[self.next_node]], self.operand_count = -1, 0

    def piece_holding(self, node: Long) -> Long:
        """Return the piece in whose interior an eliminated node is."""
        return self.piece_of[self.find_root(node)]

    def size(self, piece: Long) -> Long:
        return self.heap[piece + SIZE]

    def boundary(self, piece: Long) -> list[int]:
        return [self.boundary_node(piece, i) for i in range(self.heap[piece + WIDTH])]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.next_node < self.order_length:
            if self.must_pause():
                return PAUSED
            status = self.join_next_operand(self.order[self.next_node])
            if status != DONE:
                return status
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def join_next_operand(self, node: Long) -> Long:
        if not self.operand_count:
            self.operand_count, self.next_operand = self.list_operands(node), 0
        index, piece, operand = self.next_operand, UNIT, ~node
        if index < self.operand_count:
            operand = self.operands[index]
            if operand < 0 and self.single[~operand] < 0:
                status = self.build_single(~operand)
                if status != DONE:
                    return status
            piece = self.single[~operand] if operand < 0 else self.piece_of[operand]
        is_last: Bool = index > 0 and index + 1 >= self.operand_count
        if index > 0:
            self.left, self.right, piece = self.piece_of[node], piece, self.heap_used
            self.place_boundaries(True)
            status = self.join(node if is_last else -1)
            self.place_boundaries(False)
            if status != DONE:
                return status
        self.piece_of[node] = piece
        self.next_operand += 1
        if is_last:
            for i in range(self.operand_count):
                operand = self.operands[i]
                if operand >= 0:
                    self.piece_of[operand], self.merged_into[operand] = -1, node
            self.merged_into[node] = node
            self.operand_count = 0
            self.next_node += 1
        if self.heap[piece + GOAL] < 0:
            self.lost_at = node
            return TARGET_LOST
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_root(self, node: Long) -> Long:
        while self.merged_into[node] != node:
            self.merged_into[node] = self.merged_into[self.merged_into[node]]
            node = self.merged_into[node]
        return node

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_operands(self, node: Long) -> Long:
        """List the pieces around `node` by their roots, then new neighbors as ~u."""
        count, first, end = 0, self.arc_start[node], self.arc_start[node + 1]
        mark = self.listings = self.listings + 1
        for arc in range(first, end):
            if self.merged_into[self.head[arc]] >= 0:
                root = self.find_root(self.head[arc])
                if self.mark[root] != mark:
                    self.mark[root], self.operands[count] = mark, root
                    count += 1
                    for place in range(self.heap[self.piece_of[root] + WIDTH]):
                        self.mark[self.boundary_node(self.piece_of[root], place)] = mark
        if not count:
            self.operands[0], count = ~node, 1
        for arc in range(first, end):
            neighbor = self.head[arc]
            is_new: Bool = (
                self.merged_into[neighbor] < 0 and self.mark[neighbor] != mark
            )
            if is_new and not self.is_folded_leaf[neighbor]:
                self.operands[count] = ~neighbor
                count += 1
        self.steps += end - first
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def build_single(self, node: Long) -> Long:
        """Build a clique on the node's list, less the edges that its leaves forbid.

        This is the paper's leaf case, for all leaves of two colors at once.
        """
        heap, piece, base = self.heap, self.heap_used, self.list_start[node]
        size: Long = self.list_start[node + 1] - base
        if size * size > self.arc_room:
            return SCRATCH_FULL
        if piece + HEADER_CELLS + size * (2 + ARC_CELLS * size) >= self.heap_room:
            return HEAP_FULL
        forbidden = self.arc_head  # idle between joins
        for cell in range(size * size):
            forbidden[cell] = 0
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            if self.is_folded_leaf[self.head[arc]]:
                slot = self.list_start[self.head[arc]]
                a = self.find_slot(node, self.color[slot]) - base
                b = self.find_slot(node, self.color[slot + 1]) - base
                if a >= 0 and b >= 0:
                    forbidden[a * size + b] = forbidden[b * size + a] = 1

        turn = self.source[node] - base  # e-node i is color i + turn
        heap[piece + WIDTH], heap[piece + SIZE], heap[piece + LEFT] = 1, size, -1
        heap[piece + GOAL] = (self.target[node] - base - turn + size) % size
        graph = self.graph_of(piece)
        end = graph + size + 1
        for i in range(size):
            a = (i + turn) % size
            heap[self.label_of(piece, i)], heap[graph + i] = base + a, end - graph
            for j in range(size):
                b = (j + turn) % size
                if i != j and not forbidden[a * size + b]:
                    end = self.append_arc(end, j, base + b)
            self.steps += size
            if self.interrupted():
                return PAUSED
        heap[graph + size], heap[piece + LENGTH] = end - graph, end - piece
        self.single[node], self.heap_used = piece, end
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place_boundaries(self, present: Bool) -> Long:
        left_width = self.heap[self.left + WIDTH]
        for i in range(left_width):
            self.place_left[self.boundary_node(self.left, i)] = i if present else -1
        for i in range(self.heap[self.right + WIDTH]):
            place = left_width + i if present else -1
            self.place_right[self.boundary_node(self.right, i)] = place
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def join(self, dropped: Long) -> Long:
        """Append the join of two pieces to the heap, with `dropped` (or -1) inside."""
        heap, piece, left, right = self.heap, self.heap_used, self.left, self.right
        width: Long = heap[left + WIDTH] - (dropped >= 0)
        for i in range(heap[right + WIDTH]):
            width += self.place_left[self.boundary_node(right, i)] < 0
        if width > MOST_BOUNDARY_NODES:
            return SCRATCH_FULL
        fits = self.explore_product()
        goal = -1
        if heap[left + GOAL] >= 0 and heap[right + GOAL] >= 0:
            goal = self.table[self.find_cell(heap[left + GOAL], heap[right + GOAL])]
        for state in range(self.states):
            self.table[self.cell_of[state]] = -1
        if not fits:
            return SCRATCH_FULL
        size = self.contract(dropped)
        graph_cells = self.states + 1 + ARC_CELLS * self.product_arcs
        needed = size * width + STATE_CELLS * self.states + 2 * graph_cells
        if piece + HEADER_CELLS + needed > self.heap_room or self.has_failed:
            return HEAP_FULL

        heap[piece + WIDTH], heap[piece + SIZE] = width, size
        heap[piece + LEFT], heap[piece + RIGHT] = left, right
        heap[piece + DROPPED], heap[piece + STATES] = dropped, self.states
        heap[piece + GOAL] = self.e_node_of[goal] if goal >= 0 else -1
        heap[piece + GOAL_STATE], heap[piece + CURRENT_STATE] = goal, 0
        self.heap_used = self.write_encoding(piece)
        heap[piece + LENGTH] = self.heap_used - piece
        if self.keep_products:
            self.heap_used = self.write_product(piece)
            self.states_kept += self.states
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_cross_edges(self) -> Long:
        """List the edges that neither piece has seen: left-only to right-only."""
        self.cross_count = 0
        for i in range(self.heap[self.left + WIDTH]):
            tail = self.boundary_node(self.left, i)
            if self.place_right[tail] >= 0:
                continue
            self.steps += self.heap[self.right + WIDTH]
            for j in range(self.heap[self.right + WIDTH]):
                head = self.boundary_node(self.right, j)
                if self.place_left[head] < 0:
                    arc = self.find_arc(tail, head)
                    if arc >= 0:
                        self.cross_arc[self.cross_count] = arc
                        self.cross_tail[self.cross_count] = i
                        self.cross_head[self.cross_count] = self.place_right[head]
                        self.cross_count += 1
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_allowed(self, place: Long, slot: Long) -> Bool:
        for i in range(self.cross_count):
            tail, head = self.cross_tail[i], self.cross_head[i]
            if place == tail and self.clash(self.cross_arc[i], slot, self.held[head]):
                return False
            if place == head and self.clash(self.cross_arc[i], self.held[tail], slot):
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find_cell(self, x: Long, y: Long) -> Long:
        mask = 2 * self.state_room - 1
        cell: Long = (x * 1327217885 + y * 1123411259) >> 9 & mask
        while self.table[cell] >= 0:
            state = self.table[cell]
            if self.left_of[state] == x and self.right_of[state] == y:
                break
            cell = (cell + 1) & mask
        return cell

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def add_arc(self, x: Long, y: Long, slot: Long) -> Bool:
        """Record an arc to the state of e-nodes `x` and `y`, if there is room."""
        if self.states == self.state_room or self.product_arcs == self.arc_room:
            return False
        cell = self.find_cell(x, y)
        if self.table[cell] < 0:
            self.table[cell], self.cell_of[self.states] = self.states, cell
            self.left_of[self.states], self.right_of[self.states] = x, y
            self.states += 1
        self.arc_head[self.product_arcs] = self.table[cell]
        self.arc_slot[self.product_arcs] = slot
        self.product_arcs += 1
        self.steps += 7
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explore_product(self) -> Bool:
        """Search the pairs of e-nodes from the source's; tell whether they fit."""
        self.list_cross_edges()
        self.states = self.product_arcs = 0
        self.add_arc(0, 0, 0)
        self.product_arcs = state = 0
        self.steps += _STEPS_PER_JOIN
        too_slow = self.steps + 24 * self.arc_room
        while state < self.states:
            self.first_arc[state] = self.product_arcs
            fits = self.add_arcs_from(self.left_of[state], self.right_of[state])
            if not fits or self.steps > too_slow or self.interrupted():
                return False
            state += 1
        self.first_arc[state] = self.product_arcs
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add_arcs_from(self, x: Long, y: Long) -> Bool:
        heap, left, right = self.heap, self.left, self.right
        left_graph, right_graph = self.graph_of(left), self.graph_of(right)
        low, high = self.arcs_of(left_graph, x), self.arcs_of(left_graph, x + 1)
        first, end = self.arcs_of(right_graph, y), self.arcs_of(right_graph, y + 1)
        self.steps += high - low + end - first + 3 * self.cross_count
        if end - first > self.state_room:
            return False
        left_width = heap[left + WIDTH]
        self.steps += (left_width + heap[right + WIDTH]) >> 2
        for i in range(left_width):
            self.held[i] = heap[self.label_of(left, x) + i]
        for i in range(heap[right + WIDTH]):
            self.held[left_width + i] = heap[self.label_of(right, y) + i]
        arc = first
        while arc < end:
            self.next_right_arc[arc - first] = self.right_arc_to[heap[arc + ARC_SLOT]]
            self.right_arc_to[heap[arc + ARC_SLOT]] = arc
            arc += ARC_CELLS

        fits: Bool = True
        arc = low
        while arc < high and fits:
            slot, new_x = heap[arc + ARC_SLOT], heap[arc + ARC_HEAD]
            if self.place_right[self.owner[slot]] >= 0:
                # A shared node moves in both pieces at once.
                partner = self.right_arc_to[slot]
                while partner >= 0 and fits:
                    fits = self.add_arc(new_x, heap[partner + ARC_HEAD], slot)
                    partner = self.next_right_arc[partner - first]
            elif self.is_allowed(self.place_left[self.owner[slot]], slot):
                fits = self.add_arc(new_x, y, slot)
            arc += ARC_CELLS
        arc = first
        while arc < end:
            slot = heap[arc + ARC_SLOT]
            self.right_arc_to[slot] = -1
            is_shared: Bool = self.place_left[self.owner[slot]] >= 0
            place = self.place_right[self.owner[slot]]
            if fits and not is_shared and self.is_allowed(place, slot):
                fits = self.add_arc(x, heap[arc + ARC_HEAD], slot)
            arc += ARC_CELLS
        return fits

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def contract(self, dropped: Long) -> Long:
        """Group the states that moves of `dropped` connect; return how many groups."""
        e_node_of, members = self.e_node_of, self.members
        for state in range(self.states):
            e_node_of[state] = self.stamp[state] = -1
        size = done = found = 0
        for root in range(self.states):
            if e_node_of[root] >= 0:
                continue
            e_node_of[root], members[found] = size, root
            found += 1
            while done < found:
                state = members[done]
                done += 1
                for arc in range(self.first_arc[state], self.first_arc[state + 1]):
                    other, mover = self.arc_head[arc], self.owner[self.arc_slot[arc]]
                    if e_node_of[other] < 0 and mover == dropped:
                        e_node_of[other], members[found] = size, other
                        found += 1
                if self.interrupted_after(state):
                    return size
            size += 1
        return size

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def interrupted_after(self, state: Long) -> Bool:
        self.steps += (self.first_arc[state + 1] - self.first_arc[state]) >> 1
        return self.interrupted()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def write_label(self, piece: Long, state: Long) -> Long:
        """Copy both boundaries' slots, but shared nodes once and the dropped never."""
        heap, dropped = self.heap, self.heap[piece + DROPPED]
        cell = self.label_of(piece, self.e_node_of[state])
        label = self.label_of(self.left, self.left_of[state])
        for i in range(label, label + heap[self.left + WIDTH]):
            if self.owner[heap[i]] != dropped:
                heap[cell] = heap[i]
                cell += 1
        label = self.label_of(self.right, self.right_of[state])
        for i in range(label, label + heap[self.right + WIDTH]):
            node = self.owner[heap[i]]
            if node != dropped and self.place_left[node] < 0:
                heap[cell] = heap[i]
                cell += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def write_encoding(self, piece: Long) -> Long:
        """Write the labels and the graph under a finished header; return their end."""
        graph, size = self.graph_of(piece), self.heap[piece + SIZE]
        end, previous = graph + size + 1, -1
        for member in range(self.states):
            state = self.members[member]
            e_node = self.e_node_of[state]
            if e_node != previous:
                previous, self.heap[graph + e_node] = e_node, end - graph
                self.write_label(piece, state)
            for arc in range(self.first_arc[state], self.first_arc[state + 1]):
                other = self.e_node_of[self.arc_head[arc]]
                if other != e_node and self.stamp[other] != e_node:
                    self.stamp[other] = e_node
                    end = self.append_arc(end, other, self.arc_slot[arc])
            if self.interrupted_after(state):
                break
        self.heap[graph + size] = end - graph
        return end

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def write_product(self, piece: Long) -> Long:
        heap, graph = self.heap, self.product_of(piece)
        end = graph + self.states + 1
        for state in range(self.states):
            record = self.state_of(piece, state)
            heap[record + LEFT_E_NODE] = self.left_of[state]
            heap[record + RIGHT_E_NODE] = self.right_of[state]
            heap[record + OWN_E_NODE] = self.e_node_of[state]
            heap[graph + state] = end - graph
            for arc in range(self.first_arc[state], self.first_arc[state + 1]):
                end = self.append_arc(end, self.arc_head[arc], self.arc_slot[arc])
            if self.interrupted_after(state):
                break
        heap[graph + self.states] = end - graph
        return end
