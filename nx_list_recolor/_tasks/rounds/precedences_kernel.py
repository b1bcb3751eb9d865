"""Earliest rounds: for the moves of a sequence, and for slots in any schedule."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE

NO_ROUND = cython.declare(Long, 1 << 29)


@cython.final
@cython.cclass
class RoundGrouper(InstanceKernel):
    """Puts each move in the first round, from 0, that is late enough and not full."""

    moves: Ints
    move_count: Long
    cap: Long
    round: Ints  # by move
    left: Ints  # by move: the slot that it leaves
    held: Ints
    free_from: Ints  # by slot: the round after its node last left it
    idle_from: Ints  # by node: the round after its last move
    taken: Ints  # by round
    onward: Ints  # by round: itself if it has room, else a later one

    def __init__(
        self, instance: Any, check: Any, start: Any, moves: Any, cap: Long
    ) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.moves, self.move_count = self.ints("moves", moves), len(moves)
        self.cap, self.held = cap, self.ints("held", start.copy())
        self.round = self.new_ints("round", self.move_count)
        self.left = self.new_ints("left", self.move_count)
        self.free_from = self.new_ints("free_from", self.slots)
        self.idle_from = self.new_ints("idle_from", self.nodes)
        self.taken = self.new_ints("taken", self.move_count)
        self.onward = self.ints("onward", np.arange(len(moves) + 1, dtype=np.int32))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        onward = self.onward
        for move in range(self.move_count):
            slot = self.moves[move]
            node = self.owner[slot]
            first = self.idle_from[node]
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                for i in range(self.blocked_at_head(arc, slot)):
                    first = max(first, self.free_from[self.found[i]])
            while onward[first] != first:
                onward[first] = onward[onward[first]]
                first = onward[first]
            self.taken[first] += 1
            if self.taken[first] == self.cap:
                onward[first] = first + 1
            self.round[move], self.left[move] = first, self.held[node]
            self.free_from[self.held[node]] = self.idle_from[node] = first + 1
            self.held[node] = slot
            self.steps += 4 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                break
        return DONE


@cython.final
@cython.cclass
class EarliestRounds(InstanceKernel):
    """Finds for each slot a lower bound on the rounds that it takes to get there.

    A slot is *reached* one round after every neighbor has reached a slot that does not
    clash with it.
    """

    start: Ints
    earliest: Ints  # by slot
    waiting: Ints  # by slot: the neighbors that are still in its way
    reached: Ints  # by node, laid out like its list: slots in the order of reaching
    reached_count: Ints
    seen_count: Ints  # by node: how many of those its neighbors know of
    is_settled: Flags  # by arc: the tail is in the way of nothing at the head
    queue: Ints  # the slots reached after the start
    queue_length: Long

    def __init__(self, instance: Any, check: Any, start: Any) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.start = self.ints("start", start)
        self.earliest = self.new_ints("earliest", self.slots, NO_ROUND)
        self.waiting = self.new_ints("waiting", self.slots)
        self.reached = self.new_ints("reached", self.slots)
        self.reached_count = self.new_ints("reached_count", self.nodes, 1)
        self.seen_count = self.new_ints("seen_count", self.nodes, 1)
        self.is_settled = self.new_flags("is_settled", self.arcs)
        self.queue, self.queue_length = self.new_ints("queue", self.slots), 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        for node in range(self.nodes):
            self.earliest[self.start[node]] = 0
            self.reached[self.list_start[node]] = self.start[node]
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                for i in range(self.blocked_at_head(arc, self.start[node])):
                    self.waiting[self.found[i]] += 1
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                return DONE
        for slot in range(self.slots):
            if self.earliest[slot] and not self.waiting[slot]:
                self.reach(slot, 1)
        for place in range(self.slots):
            if place == self.queue_length or self.interrupted():
                break
            self.make_way(self.queue[place])
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reach(self, slot: Long, rounds: Long) -> Long:
        node = self.owner[slot]
        self.earliest[slot] = rounds
        self.reached[self.list_start[node] + self.reached_count[node]] = slot
        self.reached_count[node] += 1
        self.queue[self.queue_length] = slot
        self.queue_length += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def make_way(self, slot: Long) -> Long:
        """Tell the neighbors of all that the slot's node reaches as early as it."""
        node, rounds = self.owner[slot], self.earliest[slot]
        first = self.list_start[node]
        new, end = first + self.seen_count[node], first + self.reached_count[node]
        while end > new and self.earliest[self.reached[end - 1]] > rounds:
            end -= 1
        self.steps += 1 + first + self.reached_count[node] - end
        if end == new:
            return DONE
        self.seen_count[node] = end - first
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            self.steps += 1
            if self.is_settled[arc] or self.interrupted():
                continue
            self.is_settled[arc] = True
            for i in range(self.blocked_at_head(arc, self.start[node])):
                other, place = self.found[i], first + 1
                while place < end and self.clash(arc, self.reached[place], other):
                    place += 1
                self.steps += place - first
                if place == end:
                    self.is_settled[arc] = False
                elif place >= new:
                    self.waiting[other] -= 1
                    if not self.waiting[other]:
                        self.reach(other, rounds + 1)
        return DONE
