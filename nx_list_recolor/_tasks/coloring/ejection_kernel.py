"""Chains of ejections; `_tasks.coloring.ejection` describes the method."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Doubles, Flags, Ints, Long, Longs
    from nx_list_recolor._core.kernel import CERTAIN, DONE, PAUSED
    from nx_list_recolor._core.suspects_kernel import SuspectKernel

_NEVER = cython.declare(cython.double, 1e300)  # the load of a slot outside the goal
_HIGHEST_FEE = cython.declare(cython.double, 64)  # more spares heavy nodes for longer
# Prices vary at random by up to this share, in the first search and in a trial. More
# frees a search that is stuck, but lengthens chains.
_FIRST_NOISE = cython.declare(cython.double, 0.5)
_TRIAL_NOISE = cython.declare(cython.double, 0.2)
# A factor on the price of nodes at home, as fees fade beside rising penalties. More
# ends nearer to the source, but fails on tighter goals.
_LOYALTY = cython.declare(cython.double, 1.1)
# A trial ends after so many placements, or so many units over its bound. With a chance
# in percent both rise, again and again. More suits tight plans, and less loose ones.
_LENGTH = cython.declare(Long, 8)
_SLACK = cython.declare(Long, 2)
_LONGER = cython.declare(Long, 40)
_LONGEST = cython.declare(Long, 1 << 14)
_SWAPS = cython.declare(Long, 40)  # percent of unordered trials: more suits tight plans
_SWAP_ROOM = cython.declare(Long, 8)  # a factor on their limits: more swaps more nodes
_HEAD_START = cython.declare(Long, 2)  # more keeps a trial from taking back its start


@cython.final
@cython.cclass
class Ejector(SuspectKernel):
    """Places every node, and from then on does the `trials` that are asked for.

    Every node away from home is a suspect.
    """

    held: Ints  # by node: a slot, or -1 while it is ejected
    is_goal: Flags
    may_stay: Flags  # by node: its home is in the goal
    is_ordered: Bool
    weight: Longs
    unit: Long  # a usual weight
    cost = cython.declare(Long, visibility="readonly")  # of all that cannot be home
    counted: Long  # the nodes that the counts take in so far
    waits: Ints  # from each node's first arc on: the neighbors whose home it blocks
    wait_count: Ints
    waiters: Ints  # by node: how many neighbors block its home
    ejected: Ints
    ejected_count = cython.declare(Long, visibility="readonly")
    freed: Ints  # a stack of nodes that may be able to go home
    freed_count: Long
    is_freed: Flags
    penalty: Ints  # by node: how often it was placed in this trial
    load: Doubles  # by place in a list
    touched: Ints  # the nodes that this trial has lifted,
    touched_count: Long
    before: Ints  # and by node the slot that it had then, or -1
    is_reached: Flags
    reached = cython.declare(Long, visibility="readonly")  # nodes ever lifted
    queue: Ints
    is_queued: Flags
    closers: Ints
    is_trying: Bool  # the first search is over
    swapped: Long  # the two colors that this trial swaps, or -1
    also_swapped: Long
    trials = cython.declare(Long, visibility="public")
    heat = cython.declare(Long, visibility="public")  # the odds to accept a unit more

    def __init__(
        self,
        instance: Any,
        check: Any,
        seed: Long,
        held: Any,
        is_goal: Any,
        weight: Any,
        unit: Long,
        is_ordered: Bool,
    ) -> None:
        SuspectKernel.__init__(self, instance, check, seed)
        self.held = self.ints("held", held.astype(np.int32))
        self.is_goal, self.is_ordered = self.flags("is_goal", is_goal), is_ordered
        self.may_stay = self.flags("may_stay", is_goal[instance.source])
        self.weight, self.unit = self.longs("weight", weight), unit
        self.waits = self.new_ints("waits", self.arcs)
        self.wait_count = self.new_ints("wait_count", self.nodes)
        self.waiters = self.new_ints("waiters", self.nodes)
        self.ejected = self.new_ints("ejected", self.nodes)
        self.freed = self.new_ints("freed", self.nodes)
        self.is_freed = self.new_flags("is_freed", self.nodes)
        self.penalty = self.new_ints("penalty", self.nodes)
        self.load = self.doubles("load", np.zeros(self.longest_list))
        self.touched = self.new_ints("touched", self.nodes)
        self.before = self.new_ints("before", self.nodes, -1)
        self.is_reached = self.new_flags("is_reached", self.nodes)
        self.queue = self.new_ints("queue", self.nodes)
        self.is_queued = self.new_flags("is_queued", self.nodes)
        self.closers = self.new_ints("closers", self.nodes)
        self.is_trying, self.swapped, self.also_swapped = False, -1, -1
        self.cost = self.counted = self.ejected_count = self.freed_count = 0
        self.touched_count = self.reached = self.trials = self.heat = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.counted < self.nodes:
            if self.must_pause():
                return PAUSED
            self.take_in(self.counted)
            self.counted += 1
        while self.ejected_count:
            if self.must_pause():
                return PAUSED
            self.place_next()
        self.send_home()
        while self.trials and self.suspect_count:
            if self.must_pause():
                return PAUSED
            place = self.random_below(self.suspect_count)
            node: Long = self.suspects[place]
            if self.held[node] == self.source[node]:
                self.acquit(place)
            else:
                self.trial(node)
                self.trials -= 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take_in(self, node: Long) -> Long:
        if not self.may_stay[node]:
            self.cost += self.weight[node]
        if self.held[node] != self.source[node]:
            self.suspect(node)
            self.free(node)
        if self.held[node] < 0:
            self.ejected[self.ejected_count] = node
            self.ejected_count += 1
        else:
            self.list_waits(node, self.held[node])
            self.count_waits(node, 1)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trial(self, node: Long) -> Long:
        """Move a node that is away from home, mend the rest, and undo it if worse."""
        self.forget()
        self.is_trying = True
        most: Long = self.cost
        while self.random_below(CERTAIN) < self.heat:
            most += self.unit
        length: Long = _LENGTH
        slack: Long = _SLACK * self.unit
        while self.random_below(100) < _LONGER and length < _LONGEST:
            length, slack = 2 * length, slack + self.unit
        old: Long = self.held[node]
        self.lift(node)
        if self.may_stay[node] and self.random_below(2):
            self.list_waits(node, self.source[node])
            self.place(node, self.source[node])
        else:
            self.send_home()
            self.place(node, self.choose(node, old))
        self.penalty[node] += _HEAD_START
        self.swapped = self.also_swapped = -1
        if not self.is_ordered and self.random_below(100) < _SWAPS:
            self.swapped, self.also_swapped = (
                self.color[old],
                self.color[self.held[node]],
            )
            length, slack = _SWAP_ROOM * length, _SWAP_ROOM * slack
        while self.ejected_count and length and self.cost <= most + slack:
            self.place_next()
            length = 0 if self.interrupted() else length - 1
        if self.ejected_count or self.cost > most:
            self.undo()
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def forget(self) -> Long:
        for i in range(self.touched_count):
            self.penalty[self.touched[i]], self.before[self.touched[i]] = 0, -1
        self.touched_count = 0
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self) -> Long:
        for i in range(self.touched_count):
            node: Long = self.touched[i]
            if self.held[node] != self.before[node]:
                self.count_waits(node, -1)
                self.held[node] = self.before[node]
                self.list_waits(node, self.held[node])
                self.count_waits(node, 1)
        self.ejected_count = 0
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place_next(self) -> Long:
        at = self.random_below(self.ejected_count)
        node: Long = self.ejected[at]
        self.ejected_count -= 1
        self.ejected[at] = self.ejected[self.ejected_count]
        slot: Long = -1
        if self.swapped >= 0 and not self.penalty[node]:
            color: Long = self.color[self.before[node]]
            other: Long = self.swapped + self.also_swapped - color
            if other == self.swapped or other == self.also_swapped:
                slot = self.find_slot(node, other)
        if slot < 0 or not self.is_goal[slot]:
            return self.place(node, self.choose(node, -1))
        self.list_waits(node, slot)
        return self.place(node, slot)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def fee(self, node: Long) -> cython.double:
        return min(1.0 * self.weight[node] / self.unit, _HIGHEST_FEE)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def price(self, node: Long) -> cython.double:
        if self.held[node] == self.source[node] and self.weight[node]:
            return _LOYALTY * (1 + self.penalty[node]) + self.fee(node)
        return 1 + self.penalty[node]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, node: Long, shunned: Long) -> Long:
        """Return the slot whose ejections are cheapest, with its waits listed."""
        first: Long = self.list_start[node]
        colors: Long = self.list_start[node + 1] - first
        load, fee = self.load, self.fee(node)
        for i in range(colors):
            load[i] = 0 if first + i == self.source[node] else fee
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other: Long = self.head[arc]
            if self.held[other] >= 0:
                price = self.price(other)
                for i in range(self.blocked_at_tail(node, arc, self.held[other])):
                    load[self.found[i] - first] += price
        noise = _TRIAL_NOISE if self.is_trying else _FIRST_NOISE
        # Rising prices alone can chase a node round a cycle, so rarely ignore them.
        if not self.random_below(1024) and (self.is_trying or self.penalty[node]):
            noise = 1024
        if self.weight[node]:
            load[self.source[node] - first] /= _LOYALTY
        for i in range(colors):
            if not self.is_goal[first + i]:
                load[i] = _NEVER
            elif first + i == shunned:
                load[i] = _NEVER / 2
            else:
                load[i] += (load[i] + 0.01) * self.random_below(1024) * noise / 1024
        self.steps += 16 + 2 * colors + self.arc_start[node + 1] - self.arc_start[node]
        # Cycles are dear to find, so only the slot in the lead is charged for them.
        best: Long = -1
        for _ in range(colors):
            previous, best = best, 0
            for i in range(colors):
                if load[i] < load[best]:
                    best = i
            if best == previous:
                break
            self.list_waits(node, first + best)
            for i in range(self.find_closers(node)):
                load[best] += self.price(self.closers[i])
        return first + best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def place(self, node: Long, slot: Long) -> Long:
        """Give a lifted node the slot whose waits are listed; eject what is there."""
        self.count_waits(node, 1)
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other: Long = self.head[arc]
            if self.held[other] >= 0 and self.clash(arc, slot, self.held[other]):
                self.eject(other)
        for i in range(self.find_closers(node)):
            self.eject(self.closers[i])
        self.held[node] = slot
        self.penalty[node] += 1
        self.steps += self.arc_start[node + 1] - self.arc_start[node]
        self.free(node)
        # Where homes clash, going back too soon can bar every way to a coloring.
        return self.send_home() if self.is_ordered or self.is_trying else DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def eject(self, node: Long) -> Long:
        self.ejected[self.ejected_count] = node
        self.ejected_count += 1
        return self.lift(node)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def lift(self, node: Long) -> Long:
        if self.before[node] < 0:
            self.before[node] = self.held[node]
            self.touched[self.touched_count] = node
            self.touched_count += 1
            self.reached += not self.is_reached[node]
            self.is_reached[node] = True
            self.suspect(node)
        self.count_waits(node, -1)
        first: Long = self.arc_start[node]
        for i in range(first, first + self.wait_count[node]):
            self.free(self.waits[i])
        self.held[node], self.wait_count[node] = -1, 0
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def free(self, node: Long) -> Long:
        if self.may_stay[node] and not (self.waiters[node] or self.is_freed[node]):
            self.is_freed[node], self.freed[self.freed_count] = True, node
            self.freed_count += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def send_home(self) -> Long:
        while self.freed_count and not self.interrupted():
            self.freed_count -= 1
            node: Long = self.freed[self.freed_count]
            self.is_freed[node] = False
            if 0 <= self.held[node] != self.source[node] and not self.waiters[node]:
                self.lift(node)
                self.held[node] = self.source[node]
                self.list_waits(node, self.held[node])
                self.count_waits(node, 1)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_waits(self, node: Long, slot: Long) -> Long:
        first = end = self.arc_start[node]
        # Ordered moves start from a proper coloring, so homes do not clash.
        if slot != self.source[node] or not self.is_ordered:
            for arc in range(first, self.arc_start[node + 1]):
                if self.clash(arc, slot, self.source[self.head[arc]]):
                    self.waits[end] = self.head[arc]
                    end += 1
            self.steps += self.arc_start[node + 1] - first
        self.wait_count[node] = end - first
        self.steps += 4
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_waits(self, node: Long, sign: Long) -> Long:
        first: Long = self.arc_start[node]
        for i in range(first, first + self.wait_count[node]):
            other: Long = self.waits[i]
            self.waiters[other] += sign
            if self.waiters[other] == (sign > 0) and self.may_stay[other]:
                self.cost += sign * self.weight[other]
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_closers(self, node: Long) -> Long:
        """Count in `closers` those that wait for the node, while it waits for them."""
        if not (self.is_ordered and self.waiters[node]):
            return 0
        count: Long = 0
        done: Long = 0
        length: Long = 1
        self.queue[0] = node
        while done < length:
            waiter: Long = self.queue[done]
            first: Long = self.arc_start[waiter]
            for i in range(first, first + self.wait_count[waiter]):
                other: Long = self.waits[i]
                if other == node:
                    self.closers[count] = waiter
                    count += 1
                elif not self.is_queued[other]:
                    self.is_queued[other], self.queue[length] = True, other
                    length += 1
            self.steps += 2 + self.wait_count[waiter]
            done += 1
        for i in range(length):
            self.is_queued[self.queue[i]] = False
        return count
