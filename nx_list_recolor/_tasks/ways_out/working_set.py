"""The lightest items known to work, kept for each component on its own."""

from copy import copy
from math import fsum

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.ways_out.remedies import Remedy


class WorkingSet:
    """`chosen` works on each component that is solved. A *scope* marks components."""

    def __init__(self, remedy: Remedy, budget: Budget) -> None:
        self._remedy = remedy
        self._budget = budget
        self.components = find_components(remedy.instance, budget)
        self.component_of = self.components.label[remedy.node_of]  # by item
        self.chosen = np.zeros(len(remedy.weight), bool)
        self._is_solved = np.zeros(self.components.number, bool)

    @property
    def works(self) -> bool:
        return bool(self._is_solved.all())

    def without(self, scope: Array) -> "WorkingSet":
        """Return a copy with no solution in `scope`, so that any set gains there."""
        other = copy(self)
        other._is_solved = self._is_solved & ~scope
        return other

    def gains(self, chosen: Array) -> Array:
        """Tell for each component whether `chosen` would be lighter, or else fewer."""
        weight, count = self._totals(chosen)
        old_weight, old_count = self._totals(self.chosen)
        is_fewer = (weight == old_weight) & (count < old_count)
        return ~self._is_solved | (weight < old_weight) | is_fewer

    def offer(self, chosen: Array, scope: Array | bool = True) -> None:
        """Keep `chosen`, which works in `scope`, wherever it gains."""
        better = self.gains(chosen) & scope
        if not better.any():
            return
        self.chosen = np.where(better[self.component_of], chosen, self.chosen)
        self._is_solved |= better
        weight = self._remedy.weight
        kept = self._budget.best
        items = self.chosen.nonzero()[0]
        if self.works and (kept is None or fsum(weight[items]) <= fsum(weight[kept])):
            self._budget.keep_best(items, self._remedy.describe(items))

    def _totals(self, chosen: Array) -> tuple[Array, Array]:
        """Return the weight and the number of the `chosen`, by component."""
        where = self.component_of[chosen]
        count = self.components.number
        weights = np.bincount(where, self._remedy.weight[chosen], count)
        return weights, np.bincount(where, minlength=count)
