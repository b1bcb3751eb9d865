"""A growing family of sets, with a light set of items that meets them all."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct, starts
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.components_kernel import BreadthFirst
from nx_list_recolor._core.outcome import Context, Steps, concatenated
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.ways_out.hitting_sets_kernel import HittingSetSearch

_ROUNDING = 1e-12  # relative: above the error of a sum, below a real difference
_STEPS_PER_MEMBER = 64  # to build the graph


class _Graph(NamedTuple):
    """Items, then sets, with an edge for each membership."""

    start: Array
    neighbor: Array
    order: Array
    part_start: Array


def _grain(weight: Array) -> float:
    """Return the largest number that divides all weights as written, or 0 if tiny."""
    values = distinct(weight[np.isfinite(weight)])
    scale = 1
    while scale < 1 / _ROUNDING and scale * values.max(initial=0) < 1 / _ROUNDING:
        whole = np.rint(values * scale)
        if (whole / scale == values).all():
            return int(np.gcd.reduce(whole.astype(np.int64))) / scale
        scale *= 10
    return 0


class HittingSets:
    """`chosen` meets every set, and nothing that does is below `lower_bound`."""

    def __init__(self, weight: Array, context: Context) -> None:
        self._weight = weight
        self._context = context
        self._grain = _grain(weight)
        self.sets: list[Array] = []
        self._sets_with = np.zeros(len(weight))
        self.chosen = np.zeros(len(weight), bool)
        self.lower_bound = 0.0
        self.size = 0  # of all sets together
        self._members = concatenated([])  # all sets, as of the last `_flat`
        self._flattened = 0  # how many sets that was
        self._lengths: list[int] = []

    def __len__(self) -> int:
        return len(self._lengths)

    def add(self, items: Array) -> int:
        """Add a set that is not empty; return the item that is chosen for it."""
        self.sets.append(items)
        self._lengths.append(len(items))
        self.size += len(items)
        self._sets_with[items] += 1
        prices = self._weight[items] / self._sets_with[items]
        item = int(items[np.where(self.chosen[items], -1, prices).argmin()])
        self.chosen[item] = True
        return item

    def resume(self, sets: Sequence[Array], chosen: Array, lower_bound: float) -> None:
        """Go on from the `sets` of an earlier search, which `chosen` all meets."""
        if sets:
            self.chosen[:] = chosen
        for items in self._context.budget.paced(sets):
            self.add(items)
        self.lower_bound = lower_bound

    def is_lightest(self, chosen: Array) -> bool:
        weight = float(self._weight[chosen].sum())
        return weight - self.lower_bound <= 4 * _ROUNDING * weight

    def alone_in_a_set(self, chosen: Array) -> Array:
        """Tell for each item whether it is the only one of `chosen` in some set."""
        members = self._flat()
        (hits,) = chosen[members].nonzero()
        sets = np.cumsum(self._lengths).searchsorted(hits, "right")
        result = np.zeros(len(chosen), bool)
        result[members[hits[np.bincount(sets)[sets] == 1]]] = True
        return result

    def drop_idle(self, chosen: Array) -> Steps[None]:
        """Drop items, the heaviest first, until each is alone in meeting some set."""
        members = self._flat()
        (hits,) = chosen[members].nonzero()
        sets = np.cumsum(self._lengths).searchsorted(hits, "right")
        met_by = np.bincount(sets)  # by set: how many chosen items it has
        by_item = members[hits].argsort(kind="stable")
        sets = sets[by_item]
        start = starts(np.bincount(members[hits], minlength=len(chosen)))

        idle = (chosen & ~self.alone_in_a_set(chosen)).nonzero()[0]
        np.random.default_rng(self._context.new_seed()).shuffle(idle)
        idle = idle[(-self._weight[idle]).argsort(kind="stable")]
        for item in self._context.budget.paced(idle.tolist()):
            own = sets[start[item] : start[item + 1]]
            if (met_by[own] > 1).all():
                met_by[own] -= 1
                chosen[item] = False
        yield 8 * (self.size + len(chosen))

    def missed_by(self, chosen: Array) -> Array:
        """Return the first set that has none of `chosen`, or else an empty array."""
        members = self._flat()
        start = np.cumsum([0, *self._lengths])
        is_met = np.logical_or.reduceat(chosen[members], start[:-1])
        if is_met.all():
            return members[:0]
        return members[start[is_met.argmin()] : start[is_met.argmin() + 1]]

    def _flat(self) -> Array:
        """Return the items of all sets, one set after another."""
        if self._flattened < len(self):
            self._members = concatenated([self._members, *self.sets[self._flattened :]])
            self._flattened = len(self)
        return self._members

    def improve(self, effort: int) -> Steps[None]:
        """Spend about `effort` steps on each group of sets that share items."""
        if not self.size:
            return
        items, members = np.unique(self._flat(), return_inverse=True)
        graph = self._graph(len(items), members)
        weight = self._weight[items]
        chosen = self.chosen[items]
        context = self._context
        kernel = fastest(HittingSetSearch)(
            graph, weight, chosen, self._grain, effort,
            context.budget.check, context.new_seed(),
        )  # fmt: skip
        kernel.run()
        self.chosen[:] = False
        self.chosen[items] = chosen
        bounds = np.maximum(kernel.arrays["bound"], 0)
        if self._grain:
            bounds = np.ceil(bounds * (1 - _ROUNDING) / self._grain) * self._grain
        self.lower_bound = max(self.lower_bound, float(bounds.sum()))
        yield kernel.steps + _STEPS_PER_MEMBER * len(members)

    def _graph(self, items: int, members: Array) -> _Graph:
        """Return the graph of memberships, with its nodes in order of component."""
        lengths = self._lengths
        groups = np.arange(items, items + len(lengths)).repeat(lengths)
        start = starts(np.append(np.bincount(members), lengths))
        neighbor = np.append(groups[members.argsort(kind="stable")], members)
        neighbor = neighbor.astype(np.int32)
        roots = np.arange(items, dtype=np.int32)
        search = fastest(BreadthFirst)(
            start, neighbor, roots, self._context.budget.check
        )
        search.run()
        label = search.arrays["label"]
        order = label.argsort(kind="stable").astype(np.int32)
        return _Graph(start, neighbor, order, starts(np.bincount(label)))
