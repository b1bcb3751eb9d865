"""A lightest set of items that meets given sets, by branch and bound.

The bounds are Lagrangian. Give each set a price, and charge each item the prices of
its sets. No hitting set is lighter than the sum of the prices, less what items are
charged beyond their weights. Subgradient steps raise that bound, and the charges
also guide a greedy choice.
"""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Doubles, Flags, Ints, Long
    from nx_list_recolor._core.kernel import DONE, Kernel

_OPEN = cython.declare(Long, 0)
_TAKEN = cython.declare(Long, 1)
_BARRED = cython.declare(Long, 2)
_ASCENTS_AT_ROOT = cython.declare(Long, 96)
_ASCENTS_AT_BRANCH = cython.declare(Long, 24)


@cython.final
@cython.cclass
class HittingSetSearch(Kernel):
    """Items and sets are the vertices of a bipartite graph.

    Its component c is ``order[part_start[c]:part_start[c + 1]]``, with the items,
    which are numbered first, before the sets. Each gets `effort` steps, and its
    `bound`. `chosen` must start as a hitting set, and is improved in place.
    """

    start: Ints
    neighbor: Ints
    order: Ints
    part_start: Ints
    parts: Long
    items: Long
    weight: Doubles
    chosen: Flags
    bound: Doubles  # by component
    grain: cython.double  # what every weight is a multiple of, or 0
    effort: Long
    value: Doubles  # a set's price; an item's weight less its charges
    slope: Ints  # by set
    state: Ints  # by item
    hits: Ints  # by set: its items that are taken
    trail: Ints  # the items that are not open; ~item where there is a branch to try
    trail_length: Long
    # The component at hand.
    first: Long
    first_set: Long
    end: Long
    best_weight: cython.double

    def __init__(
        self,
        graph: Any,
        weight: Any,
        chosen: Any,
        grain: cython.double,
        effort: Long,
        check: Any,
        seed: Long,
    ) -> None:
        Kernel.__init__(self, check, seed)
        self.start = self.ints("start", graph.start)
        self.neighbor = self.ints("neighbor", graph.neighbor)
        self.order = self.ints("order", graph.order)
        self.part_start = self.ints("part_start", graph.part_start)
        self.parts, self.items = len(graph.part_start) - 1, len(weight)
        self.weight = self.doubles("weight", weight)
        self.chosen = self.flags("chosen", chosen)
        self.grain, self.effort = grain, effort
        self.bound = self.doubles("bound", graph.part_start[1:] * 0.0)
        self.value = self.doubles("value", graph.start * 0.0)
        self.slope = self.new_ints("slope", len(graph.start))
        self.hits = self.new_ints("hits", len(graph.start))
        self.state = self.new_ints("state", self.items)
        self.trail, self.trail_length = self.new_ints("trail", self.items), 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        for part in range(self.parts):
            self.first, self.end = self.part_start[part], self.part_start[part + 1]
            self.first_set = self.first
            self.best_weight = 0
            while self.order[self.first_set] < self.items:
                item = self.order[self.first_set]
                self.best_weight += self.weight[item] * self.chosen[item]
                self.first_set += 1
            self.limit, self.trail_length = self.steps + self.effort, 0
            self.bound[part] = self.search()
            if self.interrupted():
                break
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def search(self) -> cython.double:
        """Return a bound, which is the weight of `chosen` if the search ends."""
        at_root = bound = self.ascend(_ASCENTS_AT_ROOT)
        while True:
            item = self.branching_item() if bound < self.cutoff() else -1
            if item >= 0:
                self.settle(item, _TAKEN)
                self.trail[self.trail_length - 1] = ~item
            elif not self.backtrack():
                return self.best_weight
            if self.must_pause():
                return at_root
            bound = self.ascend(_ASCENTS_AT_BRANCH)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def cutoff(self) -> cython.double:
        """Return a weight that any better hitting set is below, beyond rounding."""
        return self.best_weight - max(0.99 * self.grain, 1e-13 * self.best_weight)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def settle(self, item: Long, state: Long) -> Long:
        self.state[item], self.trail[self.trail_length] = state, item
        self.trail_length += 1
        if state == _TAKEN:
            self.count_hits(item, 1)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_hits(self, item: Long, change: Long) -> Long:
        for i in range(self.start[item], self.start[item + 1]):
            self.hits[self.neighbor[i]] += change
        self.steps += 1 + self.start[item + 1] - self.start[item]
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reopen(self) -> Long:
        """Undo the last entry of the trail, and return it."""
        self.trail_length -= 1
        entry = self.trail[self.trail_length]
        item = max(entry, ~entry)
        if self.state[item] == _TAKEN:
            self.count_hits(item, -1)
        self.state[item] = _OPEN
        return entry

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrack(self) -> Bool:
        while self.trail_length:
            entry = self.reopen()
            if entry < 0:
                self.settle(~entry, _BARRED)
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cheapest_in(self, group: Long) -> Long:
        """Return the set's open item of least value, or -1."""
        best: Long = -1
        for i in range(self.start[group], self.start[group + 1]):
            item = self.neighbor[i]
            if self.state[item] == _OPEN and (
                best < 0 or self.value[item] < self.value[best]
            ):
                best = item
        self.steps += self.start[group + 1] - self.start[group]
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def ascend(self, times: Long) -> cython.double:
        """Raise the bound for the present branch, and settle what it decides."""
        best = bound = self.charge()
        pace: cython.double = 1.5
        for time in range(times):
            if time % 8 == 7 and not self.complete_greedily():
                return self.best_weight
            if best >= self.cutoff() or self.interrupted():
                return best
            self.move_prices(pace * (self.best_weight - bound))
            bound = self.charge()
            if bound <= best:
                pace *= 1 - 4.0 / times
            best = max(best, bound)
        for at in range(self.first, self.first_set):
            item = self.order[at]
            change = max(self.value[item], -self.value[item])
            if self.state[item] == _OPEN and bound + change >= self.cutoff():
                self.settle(item, _TAKEN if self.value[item] < 0 else _BARRED)
        return best if self.complete_greedily() else self.best_weight

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def charge(self) -> cython.double:
        """Set the items' values from the prices; return the bound that they prove."""
        value, neighbor = self.value, self.neighbor
        bound: cython.double = 0
        for at in range(self.first, self.first_set):
            value[self.order[at]] = self.weight[self.order[at]]
        for at in range(self.first_set, self.end):
            group = self.order[at]
            price = value[group] = min(value[group], self.best_weight)
            self.slope[group] = 1
            if price > 0 and not self.hits[group]:
                bound += price * (1 - 1e-14)  # the rest covers rounding
                for i in range(self.start[group], self.start[group + 1]):
                    value[neighbor[i]] -= price
                self.steps += (self.start[group + 1] - self.start[group]) >> 1
        for at in range(self.first, self.first_set):
            item = self.order[at]
            if self.state[item] == _TAKEN:
                bound += self.weight[item]
            elif self.state[item] == _OPEN and value[item] < 0:
                bound += value[item]
                for i in range(self.start[item], self.start[item + 1]):
                    self.slope[neighbor[i]] -= 1
                self.steps += (self.start[item + 1] - self.start[item]) >> 1
        self.steps += 2 * (self.end - self.first)
        return bound

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def move_prices(self, gap: cython.double) -> Long:
        norm: cython.double = 0
        for at in range(self.first_set, self.end):
            group = self.order[at]
            if self.hits[group] or (self.slope[group] < 0 and self.value[group] == 0):
                self.slope[group] = 0
            norm += 1.0 * self.slope[group] * self.slope[group]
        step = gap / max(norm, 1.0)
        for at in range(self.first_set, self.end):
            group = self.order[at]
            self.value[group] = max(self.value[group] + step * self.slope[group], 0.0)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def complete_greedily(self) -> Bool:
        """Try to beat `chosen` on this branch; False if a set has only barred items."""
        mark, sets = self.trail_length, self.end - self.first_set
        offset = self.random_below(sets)
        item: Long = 0
        for i in range(sets):
            group = self.order[self.first_set + (i + offset) % sets]
            if not self.hits[group]:
                item = self.cheapest_in(group)
                if item < 0:
                    break
                self.settle(item, _TAKEN)
        self.steps += self.end - self.first
        if item >= 0:
            for i in range(mark, self.trail_length):
                if self.is_needless(self.trail[i]):
                    self.state[self.trail[i]] = _OPEN
                    self.count_hits(self.trail[i], -1)
            self.keep_if_lighter()
        while self.trail_length > mark:
            self.reopen()
        return item >= 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def is_needless(self, item: Long) -> Bool:
        for i in range(self.start[item], self.start[item + 1]):
            if self.hits[self.neighbor[i]] == 1:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep_if_lighter(self) -> Long:
        total: cython.double = 0
        for at in range(self.first, self.first_set):
            if self.state[self.order[at]] == _TAKEN:
                total += self.weight[self.order[at]]
        if total < self.best_weight:
            self.best_weight = total
            for at in range(self.first, self.first_set):
                self.chosen[self.order[at]] = self.state[self.order[at]] == _TAKEN
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def branching_item(self) -> Long:
        """Return the cheapest item of the dearest set not yet hit, or -1."""
        dearest: Long = -1
        for at in range(self.first_set, self.end):
            group = self.order[at]
            if not self.hits[group] and (
                dearest < 0 or self.value[group] > self.value[dearest]
            ):
                dearest = group
        return self.cheapest_in(dearest) if dearest >= 0 else -1
