"""A growing family of sets, with a light set of items that meets them all."""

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
        self._weight, self._context, self._grain = weight, context, _grain(weight)
        self._new_sets: list[Array] = []
        self._sets_with = np.zeros(len(weight))
        self.chosen = np.zeros(len(weight), bool)
        self.lower_bound = 0.0
        self.size = 0  # of all sets together
        self._members = concatenated([])  # all sets, as of the last `_flat`
        self._lengths: list[int] = []

    def __len__(self) -> int:
        return len(self._lengths)

    def add(self, items: Array) -> int:
        """Add a set that is not empty; return the item that is chosen for it."""
        self._new_sets.append(items)
        self._lengths.append(len(items))
        self.size += len(items)
        self._sets_with[items] += 1
        prices = self._weight[items] / self._sets_with[items]
        item = int(items[np.where(self.chosen[items], -1, prices).argmin()])
        self.chosen[item] = True
        return item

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

    def missed_by(self, chosen: Array) -> Array:
        """Return the first set that has none of `chosen`, or else an empty array."""
        members, start = self._flat(), np.cumsum([0, *self._lengths])
        is_met = np.logical_or.reduceat(chosen[members], start[:-1])
        if is_met.all():
            return members[:0]
        return members[start[is_met.argmin()] : start[is_met.argmin() + 1]]

    def _flat(self) -> Array:
        if self._new_sets:
            self._members = concatenated([self._members, *self._new_sets])
            self._new_sets.clear()
        return self._members

    def improve(self, effort: int) -> Steps[None]:
        """Spend about `effort` steps on each group of sets that share items."""
        if not self.size:
            return
        items, members = np.unique(self._flat(), return_inverse=True)
        graph = self._graph(len(items), members)
        weight, chosen = self._weight[items], self.chosen[items]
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
        lengths = self._lengths
        groups = np.arange(items, items + len(lengths)).repeat(lengths)
        start = starts(np.append(np.bincount(members), lengths))
        neighbor = np.append(groups[members.argsort(kind="stable")], members)
        neighbor, roots = neighbor.astype(np.int32), np.arange(items, dtype=np.int32)
        search = fastest(BreadthFirst)(
            start, neighbor, roots, self._context.budget.check
        )
        search.run()
        label = search.arrays["label"]
        order = label.argsort(kind="stable").astype(np.int32)
        return _Graph(start, neighbor, order, starts(np.bincount(label)))
