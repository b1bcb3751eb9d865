"""Bounds on the colors that a source can reach: by a walk, and by confining."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE, PAUSED
    from nx_list_recolor._solver.reachability_kernel import Reachability

# Longer chains and more pushes free harder slots, but waste more on hopeless ones.
_LONGEST_CHAIN = cython.declare(Long, 6)
_PUSHES_PER_SLOT = cython.declare(Long, 48)
# In blockers. More noise leaves more ruts, but follows more chains that lead nowhere.
_CHAIN_NOISE = cython.declare(Long, 2)


@cython.final
@cython.cclass
class Confiner(Reachability):
    """Leaves `blockers` above 0 on slots out of reach, and tells who `has_moved`."""

    @cython.cfunc
    @cython.nogil
    def work(self) -> Long:
        self.reach_from(self.source)
        # Past its limit on memory, `reach_from` overlooks some of these.
        for node in range(self.nodes):
            if not (self.has_moved[node] or self.interrupted()):
                for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                    for i in range(self.blocked_at_head(arc, self.source[node])):
                        self.blockers[self.found[i]] += 1
        return DONE


@cython.final
@cython.cclass
class Roamer(InstanceKernel):
    """Walks from the source, and marks each slot as `seen` once nothing blocks it.

    It wishes for a slot that it has not seen. A neighbor in the way then wishes for
    another color, and so on down a *chain*, whose last wish is granted once it can be.
    """

    held: Ints  # by node
    blockers: Ints  # by slot: the neighbors that forbid it
    wishers: Ints  # by slot: the wishes in the chain that forbid it
    seen: Flags
    unseen: Ints  # slots; one that has been seen is dropped when it is drawn
    unseen_count: Long
    chain: Ints
    is_in_chain: Flags  # by node
    counted: Long  # the nodes that `blockers` takes in so far

    def __init__(self, instance: Any, check: Any, seed: Long, seen: Any) -> None:
        InstanceKernel.__init__(self, instance, check, seed)
        self.held = self.ints("held", instance.source.copy())
        self.blockers, self.counted = self.new_ints("blockers", self.slots), 0
        self.wishers = self.new_ints("wishers", self.slots)
        self.seen = self.flags("seen", seen)
        unseen = (~seen).nonzero()[0].astype(instance.source.dtype)
        self.unseen, self.unseen_count = self.ints("unseen", unseen), len(unseen)
        self.chain = self.new_ints("chain", _LONGEST_CHAIN)
        self.is_in_chain = self.new_flags("is_in_chain", self.nodes)

    @cython.cfunc
    @cython.nogil
    def work(self) -> Long:
        while self.counted < self.nodes and not self.interrupted():
            self.add_clashes(self.blockers, self.held[self.counted], 1)
            self.counted += 1
        while self.unseen_count:
            if self.must_pause():
                return PAUSED
            self.steps += 4
            place = self.random_below(self.unseen_count)
            slot = self.unseen[place]
            if self.seen[slot] or not self.blockers[slot]:
                self.seen[slot] = True
                self.unseen_count -= 1
                self.unseen[place] = self.unseen[self.unseen_count]
            else:
                self.pursue(slot)
        return DONE

    @cython.cfunc
    @cython.nogil
    def pursue(self, slot: Long) -> Long:
        chain = self.chain
        chain[0] = slot
        self.wish(slot, 1)
        length: Long = 1
        pushes: Long = _PUSHES_PER_SLOT + 2 * self.blockers[slot]
        while length:
            last = chain[length - 1]
            aside: Long = -1
            if not self.blockers[last]:
                self.move(last)
            elif pushes and length < _LONGEST_CHAIN and not self.interrupted():
                pushes -= 1
                aside = self.way_aside(self.any_blocker(last))
            if aside >= 0:
                self.wish(aside, 1)
                chain[length] = aside
                length += 1
            else:
                self.wish(last, -1)
                length -= 1
        return DONE

    @cython.cfunc
    @cython.nogil
    def wish(self, slot: Long, change: Long) -> Long:
        self.is_in_chain[self.owner[slot]] = change > 0
        return self.add_clashes(self.wishers, slot, change)

    @cython.cfunc
    @cython.nogil
    def add_clashes(self, counts: Ints, slot: Long, change: Long) -> Long:
        node = self.owner[slot]
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            for i in range(self.blocked_at_head(arc, slot)):
                counts[self.found[i]] += change
        self.steps += 4 + 2 * (self.arc_start[node + 1] - self.arc_start[node])
        return DONE

    @cython.cfunc
    @cython.nogil
    def move(self, slot: Long) -> Long:
        node = self.owner[slot]
        self.add_clashes(self.blockers, slot, 1)
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            for i in range(self.blocked_at_head(arc, self.held[node])):
                self.blockers[self.found[i]] -= 1
                if not self.blockers[self.found[i]]:
                    self.seen[self.found[i]] = True
        self.steps += 2 * (self.arc_start[node + 1] - self.arc_start[node])
        self.held[node], self.seen[slot] = slot, True
        return DONE

    @cython.cfunc
    @cython.nogil
    def any_blocker(self, slot: Long) -> Long:
        node = self.owner[slot]
        skip = self.random_below(self.blockers[slot])
        arc = self.arc_start[node] - 1
        while skip >= 0:
            arc += 1
            skip -= self.clash(arc, slot, self.held[self.head[arc]])
        self.steps += 1 + arc - self.arc_start[node]
        return self.head[arc]

    @cython.cfunc
    @cython.nogil
    def way_aside(self, node: Long) -> Long:
        """Pick another color that few block and few wish against, or -1."""
        best: Long = -1
        least: Long = 1 << 40
        if self.is_in_chain[node]:
            return best
        for slot in range(self.list_start[node], self.list_start[node + 1]):
            cost: Long = 64 * (self.blockers[slot] + 2 * self.wishers[slot])
            if cost < least and slot != self.held[node]:
                cost += self.random_below(64 * _CHAIN_NOISE)
                if cost < least:
                    best, least = slot, cost
        self.steps += self.list_start[node + 1] - self.list_start[node]
        return best
