"""The moves of the two-sided walk; `_engines.walk` describes the method."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long, Longs
    from nx_list_recolor._core.kernel import CERTAIN, DONE, PAUSED
    from nx_list_recolor._engines.walk.two_sided_kernel import TwoSidedKernel

# Percentages. Success varies little with them.
_ASIDE = cython.declare(Long, 50)
_WANDER = cython.declare(Long, 10)
_GIVE_UP = cython.declare(Long, 20)
_BASE_PRESSURE = cython.declare(Long, 10)


@cython.final
@cython.cclass
class Walker(TwoSidedKernel):
    held: Ints  # by 2 * node + side: a slot
    blockers: Ints  # by 2 * slot + side: how many neighbors forbid it
    counted: Long  # the nodes that `blockers` takes in so far
    apart: Ints  # the nodes on which the sides disagree
    apart_count = cython.declare(Long, visibility="readonly")
    place: Ints  # by node: its position in `apart`, or -1
    ready: Ints  # a stack of nodes that may be able to agree
    ready_count: Long
    is_ready: Flags
    pressure: Longs  # by node: how often it was picked and could not agree
    break_odds = cython.declare(Long, visibility="public")

    def __init__(self, instance: Any, check: Any, seed: Long, keep_moves: Bool) -> None:
        burst = 2
        TwoSidedKernel.__init__(self, instance, check, seed, keep_moves, burst)
        ends = np.empty(2 * self.nodes, np.int32)
        ends[::2], ends[1::2] = instance.source, instance.target
        self.held = self.ints("held", ends)
        self.blockers, self.counted = self.new_ints("blockers", 2 * self.slots), 0
        self.apart = self.new_ints("apart", self.nodes)
        self.place = self.new_ints("place", self.nodes, -1)
        self.ready = self.new_ints("ready", self.nodes)
        self.is_ready = self.flags("is_ready", instance.source != instance.target)
        (apart,) = self.arrays["is_ready"].nonzero()
        self.apart_count = self.ready_count = len(apart)
        self.arrays["apart"][: len(apart)] = self.arrays["ready"][: len(apart)] = apart
        self.arrays["place"][apart] = np.arange(len(apart))
        self.pressure = self.new_longs("pressure", self.nodes)
        self.break_odds = CERTAIN

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.counted < self.nodes:
            if self.must_pause():
                return PAUSED
            self.count_blocked_by(self.counted)
            self.counted += 1
        while self.apart_count:
            if self.log_is_full() or self.must_pause():
                return PAUSED
            self.steps += 16
            if self.ready_count:
                self.ready_count -= 1
                node = self.ready[self.ready_count]
                self.is_ready[node] = False
                if self.place[node] >= 0:
                    self.agree(node, self.random_below(2))
            else:
                node = self.apart[self.random_below(self.apart_count)]
                side = self.random_below(2)
                if not self.agree(node, side):
                    self.make_way(node, 1 - side)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_blocked_by(self, node: Long) -> Long:
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            self.steps += 2
            for side in range(2):
                for i in range(self.blocked_at_head(arc, self.held[2 * node + side])):
                    self.blockers[2 * self.found[i] + side] += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def agree(self, node: Long, side: Long) -> Bool:
        """Move one side to the other's color if either can; `side` tries first."""
        if self.blockers[2 * self.held[2 * node + 1 - side] + side]:
            side = 1 - side
        slot = self.held[2 * node + 1 - side]
        if self.blockers[2 * slot + side]:
            return False
        self.move(side, slot)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def make_way(self, node: Long, side: Long) -> Long:
        self.pressure[node] += 1
        slot = self.push(side, node)
        if slot < 0:
            return DONE
        mover = self.owner[slot]
        on_both_sides: Bool = (
            not self.blockers[2 * slot + 1 - side]
            and slot != self.held[2 * mover + 1 - side]
        )
        if self.place[mover] < 0 and not on_both_sides:
            odds = self.break_odds * (self.pressure[node] + _BASE_PRESSURE)
            odds //= self.pressure[mover] + _BASE_PRESSURE
            if self.random_below(CERTAIN) >= odds:
                return DONE
        self.move(side, slot)
        if on_both_sides:
            self.move(1 - side, slot)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move(self, side: Long, slot: Long) -> Long:
        held, blockers, found = self.held, self.blockers, self.found
        node = self.owner[slot]
        old = held[2 * node + side]
        held[2 * node + side] = slot
        self.log_move(side, old, slot)
        first, end = self.arc_start[node], self.arc_start[node + 1]
        self.steps += 2 * (end - first)
        for arc in range(first, end):
            neighbor = self.head[arc]
            for i in range(self.blocked_at_head(arc, slot)):
                blockers[2 * found[i] + side] += 1
            for i in range(self.blocked_at_head(arc, old)):
                other = found[i]
                blockers[2 * other + side] -= 1
                if (
                    held[2 * neighbor + 1 - side] == other
                    and not blockers[2 * other + side]
                    and not self.is_ready[neighbor]
                ):
                    self.is_ready[neighbor] = True
                    self.ready[self.ready_count] = neighbor
                    self.ready_count += 1

        if slot == held[2 * node + 1 - side]:
            self.apart_count -= 1
            last = self.apart[self.apart_count]
            self.apart[self.place[node]], self.place[last] = last, self.place[node]
            self.place[node] = -1
        elif self.place[node] < 0:
            self.apart[self.apart_count], self.place[node] = node, self.apart_count
            self.apart_count += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def least_blocked(self, side: Long, node: Long) -> Long:
        """Pick another color with few blockers, preferring one free on both sides."""
        best, ties = -1, 0
        fewest: Long = 1 << 30
        for slot in range(self.list_start[node], self.list_start[node + 1]):
            if slot != self.held[2 * node + side]:
                count: Long = 2 * self.blockers[2 * slot + side]
                if count == 0:
                    count += self.blockers[2 * slot + 1 - side] > 0
                else:
                    count += self.random_below(4)
                if count < fewest:
                    fewest, ties = count, 0
                if count == fewest:
                    ties += 1
                    if not self.random_below(ties):
                        best = slot
        self.steps += self.list_start[node + 1] - self.list_start[node]
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def blocker_of(self, side: Long, slot: Long) -> Long:
        node = self.owner[slot]
        skip = self.random_below(self.blockers[2 * slot + side])
        arc = self.arc_start[node] - 1
        while skip >= 0:
            arc += 1
            skip -= self.clash(arc, slot, self.held[2 * self.head[arc] + side])
        self.steps += 1 + (arc - self.arc_start[node]) // 2
        return self.head[arc]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def chance(self, percent: Long) -> Bool:
        return self.random_below(100) < percent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def push(self, side: Long, node: Long) -> Long:
        """Follow blockers away from a stuck node; return a move that is free, or -1."""
        slot: Long = self.held[2 * node + 1 - side]
        if self.chance(_ASIDE):
            slot = self.least_blocked(side, node)
        while slot >= 0 and (self.blockers[2 * slot + side] or self.chance(_WANDER)):
            first, end = self.arc_start[node], self.arc_start[node + 1]
            if self.chance(_GIVE_UP) or first == end:
                return -1
            if self.blockers[2 * slot + side]:
                node = self.blocker_of(side, slot)
            else:
                node = self.head[first + self.random_below(end - first)]
            slot = self.least_blocked(side, node)
        return slot
