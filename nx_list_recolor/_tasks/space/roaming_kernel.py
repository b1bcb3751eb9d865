"""A walk that seeks out the colors which nodes have not yet been free to take.

It wishes for such a slot. A neighbor in the way then wishes for another color, and so
on down a *chain*, whose last wish is granted as soon as nothing blocks it.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE, PAUSED

# More wishes for one slot reach deeper, but waste more on a chain that leads nowhere.
_WISHES_PER_CHAIN = cython.declare(Long, 16)
# A blocker costs 1. More noise leaves more ruts, but picks worse colors.
_CHAIN_NOISE = cython.declare(Long, 2)
_MOST_LISTED_CLASHES = 1 << 24  # beyond, memory is saved by listing them again


@cython.final
@cython.cclass
class Roamer(InstanceKernel):
    """Sets `is_settled` on each slot that it finds free.

    To jump to a reachable coloring, write it to `origin` and set `placed` to 0.
    """

    wanted = cython.declare(Long, visibility="public")  # the one slot to take, or -1
    placed = cython.declare(Long, visibility="public")  # nodes that have jumped
    origin: Ints
    held: Ints  # by node
    blockers: Ints  # by slot: the neighbors that forbid it
    shunned: Ints  # by slot: the wishes that forbid it; the caller may add to it
    busy: Ints  # by node: above 0 if it may not be pushed; the caller may add to it
    chain: Ints
    is_settled: Flags
    unsettled: Ints  # slots; one that has been settled is dropped when it is drawn
    unsettled_count: Long
    listed: Ints  # for some slots: how many clash with it, and then which
    listed_at: Ints  # by slot, or 0
    listed_end: Long
    listed_room: Long

    def __init__(self, instance: Any, check: Any, seed: Long, is_settled: Any) -> None:
        InstanceKernel.__init__(self, instance, check, seed)
        self.wanted, self.placed = -1, 0
        self.origin = self.ints("origin", instance.source.copy())
        self.held = self.new_ints("held", self.nodes, -1)
        self.blockers = self.new_ints("blockers", self.slots)
        self.shunned = self.new_ints("shunned", self.slots)
        self.busy = self.new_ints("busy", self.nodes)
        self.chain = self.new_ints("chain", self.nodes)
        self.is_settled = self.flags("is_settled", is_settled)
        self.unsettled = self.ints("unsettled", np.arange(self.slots, dtype=np.int32))
        self.unsettled_count = self.slots
        self.listed_room = min(self.slots * self.slots, _MOST_LISTED_CLASHES)
        self.listed_room += self.slots
        self.listed = self.new_ints("listed", self.listed_room + self.slots + 1)
        self.listed_at, self.listed_end = self.new_ints("listed_at", self.slots), 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.placed < self.nodes and not self.interrupted():
            old, new = self.held[self.placed], self.origin[self.placed]
            if old != new:
                self.add_clashes(self.blockers, new, 1)
                if old >= 0:
                    self.add_clashes(self.blockers, old, -1)
                self.held[self.placed] = new
            self.placed += 1
            self.steps += 1
        while self.wanted >= 0 and self.held[self.owner[self.wanted]] != self.wanted:
            if self.interrupted():
                return PAUSED
            self.pursue(self.wanted)
            if self.steps >= self.limit and self.blockers[self.wanted]:
                return PAUSED
        while self.wanted < 0 and self.unsettled_count:
            if self.must_pause():
                return PAUSED
            self.steps += 2
            place = self.random_below(self.unsettled_count)
            slot = self.unsettled[place]
            if self.is_settled[slot] or not self.blockers[slot]:
                self.is_settled[slot] = True
                self.unsettled_count -= 1
                self.unsettled[place] = self.unsettled[self.unsettled_count]
            else:
                self.pursue(slot)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pursue(self, slot: Long) -> Long:
        self.chain[0] = slot
        self.wish(slot, 1)
        length: Long = 1
        wishes: Long = _WISHES_PER_CHAIN + 2 * self.blockers[slot]
        while length:
            last = self.chain[length - 1]
            if not self.blockers[last]:
                self.move(last)
            elif wishes and not self.interrupted():
                wishes -= 1
                aside: Long = self.way_aside(self.any_blocker(last))
                if aside >= 0:
                    self.wish(aside, 1)
                    self.chain[length] = aside
                    length += 1
                if aside >= 0 or length == 1:
                    continue
            self.wish(last, -1)
            length -= 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def wish(self, slot: Long, change: Long) -> Long:
        self.busy[self.owner[slot]] += change
        return self.add_clashes(self.shunned, slot, change)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def clashes_of(self, slot: Long) -> Long:
        """Return where `listed` has the slot's clashes, until the next call."""
        if not self.listed_at[slot]:
            if self.listed_end > self.listed_room:
                for other in range(self.slots):
                    self.listed_at[other] = 0
                self.listed_end = 1
            node, end = self.owner[slot], self.listed_end + 1
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                for i in range(self.blocked_at_head(arc, slot)):
                    self.listed[end] = self.found[i]
                    end += 1
            self.steps += self.arc_start[node + 1] - self.arc_start[node]
            self.listed[self.listed_end] = end - self.listed_end - 1
            self.listed_at[slot], self.listed_end = self.listed_end, end
        self.steps += 2 + self.listed[self.listed_at[slot]] // 3
        return self.listed_at[slot]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add_clashes(self, counts: Ints, slot: Long, change: Long) -> Long:
        listed = self.listed
        at: Long = self.clashes_of(slot)
        for i in range(at + 1, at + 1 + listed[at]):
            counts[listed[i]] += change
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move(self, slot: Long) -> Long:
        self.add_clashes(self.blockers, slot, 1)
        node, listed, blockers = self.owner[slot], self.listed, self.blockers
        at: Long = self.clashes_of(self.held[node])
        for i in range(at + 1, at + 1 + listed[at]):
            blockers[listed[i]] -= 1
            if not blockers[listed[i]]:
                self.is_settled[listed[i]] = True
        self.held[node], self.is_settled[slot] = slot, True
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def any_blocker(self, slot: Long) -> Long:
        skip: Long = self.random_below(self.blockers[slot])
        at: Long = self.clashes_of(slot)
        while skip >= 0:
            at += 1
            skip -= self.held[self.owner[self.listed[at]]] == self.listed[at]
        return self.owner[self.listed[at]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def way_aside(self, node: Long) -> Long:
        """Pick another color that few block and few wish against, or -1."""
        best: Long = -1
        least: Long = 1 << 40
        if self.busy[node]:
            return best
        for slot in range(self.list_start[node], self.list_start[node + 1]):
            cost: Long = self.blockers[slot] + self.shunned[slot]
            if 64 * cost < least and slot != self.held[node]:
                cost = 64 * cost + self.random_below(64 * _CHAIN_NOISE)
                if cost < least:
                    best, least = slot, cost
        self.steps += self.list_start[node + 1] - self.list_start[node]
        return best
