"""Turn finished encoding graphs into moves, lazily and in constant memory.

The paper only decides. To cross an edge of an encoding graph, walk inside the
current e-node to a product state that has that edge. Each step of the walk is
in turn an edge of one or both of the joined pieces.
"""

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
        GOAL_STATE,
        LEFT,
        LEFT_E_NODE,
        OWN_E_NODE,
        RIGHT,
        RIGHT_E_NODE,
        EncodingHeap,
    )

_MOVE = cython.declare(Long, -1)  # in place of a piece: the task is to make a move
_FINISH = cython.declare(Long, -1)  # in place of an e-node: end on the target


@cython.final
@cython.cclass
class Expander(EncodingHeap):
    """Each `run` makes `move_count` more moves, about as many as were asked for."""

    task_piece: Ints  # a stack of (piece, e-node to step to) and (_MOVE, slot)
    task_goal: Ints
    tasks: Long
    queue: Ints
    queue_length: Long
    came_from: Ints  # by state
    came_by: Ints
    is_folded_leaf: Flags
    now: Ints  # by node: its slot, kept up for folded leaves only
    moves: Ints
    enough: Long
    move_count = cython.declare(Long, visibility="readonly")

    def __init__(self, instance: Any, check: Any, joiner: Any) -> None:
        EncodingHeap.__init__(self, instance, check)
        self.use_heap(joiner.arrays["heap"])
        roots = joiner.arrays["piece_of"][joiner.arrays["piece_of"] >= 0]
        # A piece has one walk on the stack at a time, of at most three tasks a state.
        room, self.tasks = 5 * joiner.states_kept + len(roots), len(roots)
        self.task_piece = self.new_ints("task_piece", room)
        self.task_goal = self.new_ints("task_goal", room)
        self.arrays["task_piece"][: self.tasks] = roots
        self.arrays["task_goal"][: self.tasks] = _FINISH
        self.queue = self.new_ints("queue", joiner.state_room)
        self.came_from = self.new_ints("came_from", joiner.state_room, -1)
        self.came_by = self.new_ints("came_by", joiner.state_room)
        self.is_folded_leaf = self.flags("folded", joiner.arrays["is_folded_leaf"])
        self.now = self.ints("now", instance.source.copy())

    def ask_for(self, moves: Long) -> None:
        """Start a new array of moves. One move may push aside all other nodes."""
        self.moves = self.ints("moves", np.empty(moves + self.nodes, np.int32))
        self.enough, self.move_count = moves, 0

    def distance_in_product(self, piece: Long) -> Long:
        """Count the moves from source to target in the graph that a join contracted."""
        state, distance = self.search(piece, _FINISH, -1), 0
        while state != self.heap[piece + CURRENT_STATE]:
            state, distance = self.came_from[state], distance + 1
        self.forget_search()
        if self.has_failed:
            raise self.error
        return distance

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.tasks:
            if self.move_count >= self.enough or self.interrupted():
                return PAUSED
            self.tasks -= 1
            piece, goal = self.task_piece[self.tasks], self.task_goal[self.tasks]
            if piece == _MOVE:
                self.make_move(goal)
            elif self.heap[piece + LEFT] >= 0:
                self.plan(piece, goal)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def make_move(self, slot: Long) -> Long:
        node = self.owner[slot]
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            leaf = self.head[arc]
            if self.is_folded_leaf[leaf] and self.clash(arc, slot, self.now[leaf]):
                self.now[leaf] = 2 * self.list_start[leaf] + 1 - self.now[leaf]
                self.moves[self.move_count] = self.now[leaf]
                self.move_count += 1
        self.moves[self.move_count] = slot
        self.move_count += 1
        self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def add_task(self, piece: Long, goal: Long) -> Long:
        self.task_piece[self.tasks], self.task_goal[self.tasks] = piece, goal
        self.tasks += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def search(self, piece: Long, goal: Long, inside: Long) -> Long:
        """Find the nearest state in `goal`, by way of e-node `inside` or of any."""
        heap, product = self.heap, self.product_of(piece)
        state = heap[piece + CURRENT_STATE]
        self.queue[0] = self.came_from[state] = state
        done, self.queue_length = 0, 1
        while not self.interrupted():
            state = self.queue[done]
            done += 1
            if heap[self.state_of(piece, state) + OWN_E_NODE] == goal:
                break
            if goal == _FINISH and state == heap[piece + GOAL_STATE]:
                break
            arc, end = self.arcs_of(product, state), self.arcs_of(product, state + 1)
            self.steps += 8 + end - arc
            while arc < end:
                other = heap[arc + ARC_HEAD]
                e_node = heap[self.state_of(piece, other) + OWN_E_NODE]
                is_open: Bool = inside < 0 or e_node == inside
                if self.came_from[other] < 0 and (is_open or e_node == goal):
                    self.came_from[other] = state
                    self.came_by[other] = heap[arc + ARC_SLOT]
                    self.queue[self.queue_length] = other
                    self.queue_length += 1
                arc += ARC_CELLS
        return state

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def forget_search(self) -> Long:
        for i in range(self.queue_length):
            self.came_from[self.queue[i]] = -1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def plan(self, piece: Long, goal: Long) -> Long:
        """Replace one task by the tasks of its walk."""
        heap, origin = self.heap, self.heap[piece + CURRENT_STATE]
        inside = heap[self.state_of(piece, origin) + OWN_E_NODE]
        state = self.search(piece, goal, inside)
        heap[piece + CURRENT_STATE] = state
        if goal == _FINISH:
            self.add_task(heap[piece + LEFT], _FINISH)
            self.add_task(heap[piece + RIGHT], _FINISH)
        while state != origin:
            # A boundary node's move is made by the piece in whose interior it is.
            if self.owner[self.came_by[state]] == heap[piece + DROPPED]:
                self.add_task(_MOVE, self.came_by[state])
            after = self.state_of(piece, state)
            state = self.came_from[state]
            before = self.state_of(piece, state)
            if heap[after + LEFT_E_NODE] != heap[before + LEFT_E_NODE]:
                self.add_task(heap[piece + LEFT], heap[after + LEFT_E_NODE])
            if heap[after + RIGHT_E_NODE] != heap[before + RIGHT_E_NODE]:
                self.add_task(heap[piece + RIGHT], heap[after + RIGHT_E_NODE])
        return self.forget_search()
