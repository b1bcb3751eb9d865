"""Prove that no lighter changes reach a goal, looking only near those that do.

Changes are slots that nodes take, and each costs its node's weight. Leaving nodes out
can only lower the cost. So solve each connected part of the *region* of changed nodes
and their neighbors by itself. A part's result stands if it changes no node with a
neighbor outside. Otherwise the region grows by those neighbors.
"""

from collections.abc import Callable
from contextlib import closing
from fractions import Fraction

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, first_slots, restrict
from nx_list_recolor._core.outcome import Impossible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import Formula, TooLarge
from nx_list_recolor._sat.maxsat import Exact, Minimizer
from nx_list_recolor._tasks.coloring.by_sat import encode

_STEPS_PER_PART = 1 << 16  # of Python, around the solvers


class Gap:
    """The `best` changes so far, and a `lower_bound` on the cost of any."""

    def __init__(
        self, instance: Instance, is_goal: Array, weights: Array, best: Array
    ) -> None:
        self.instance, self.is_goal, self.weights = instance, is_goal, weights
        self.best = best
        self.lower_bound = self.weight_of(~is_goal[instance.source])

    def weight_of(self, nodes: Array) -> Exact:
        values, counts = np.unique(self.weights[nodes], return_counts=True)
        return sum(exact(x) * k for x, k in zip(values.tolist(), counts.tolist()))

    def cost(self, changes: Array) -> Exact:
        return self.weight_of(self.instance.owner[changes])

    def is_closed(self) -> bool:
        return self.cost(self.best) <= self.lower_bound

    def close(
        self, solve: Callable[["Gap"], Steps[object]], budget: Budget
    ) -> Steps[None]:
        """Let `solve` close the gap of each part. Stop at the first that it cannot."""
        instance, least = self.instance, self.lower_bound
        in_region = np.zeros(len(self.weights), bool)
        in_region[self._around(self.best)] = True
        while not self.is_closed():
            region = restrict(instance, in_region.nonzero()[0].astype(np.int32))
            components, bound = find_components(region.instance, budget), least
            label = np.full(len(in_region), -1)
            label[region.nodes] = components.label
            for number in range(components.number):
                own, nodes, slots = restrict(
                    instance, region.nodes[components.nodes(number)]
                )
                is_own = label[instance.owner[self.best]] == number
                best = slots.searchsorted(self.best[is_own])
                part = Gap(own, self.is_goal[slots], self.weights[nodes], best)
                bound -= part.lower_bound
                yield _STEPS_PER_PART + 4 * len(self.best)
                try:
                    if not part.is_closed():
                        yield from solve(part)
                finally:
                    bound += part.lower_bound
                    self.lower_bound = max(self.lower_bound, bound)
                if not part.is_closed():
                    return
                around = self._around(slots[part.best])
                if (label[around] == number).all():
                    self.best = np.append(self.best[~is_own], slots[part.best])
                in_region[around] = True

    def _around(self, changes: Array) -> Array:
        nodes = self.instance.owner[changes]
        arcs = gather(self.instance.arc_start, np.unique(nodes))[0]
        return np.append(nodes, self.instance.head[arcs])

    def lightest_coloring(self, budget: Budget) -> Steps[Array | None]:
        """Raise the bound by MaxSAT. Return a coloring on it, if that beats `best`."""
        part = restrict(self.instance, np.arange(len(self.weights)), self.is_goal)
        home, least = part.instance.source, self.lower_bound
        most, stays = self.cost(self.best), (home >= 0) & (self.weights > 0)
        try:
            with Formula(budget) as formula:
                holds = yield from encode(part.instance, formula, budget, False)
                assert not isinstance(holds, Impossible)
                weights = map(exact, self.weights[stays].tolist())
                wishes, minimizer = holds[home[stays]].tolist(), Minimizer(formula)
                for literal, weight in zip(wishes, weights):
                    minimizer.penalize(-literal, weight)
                with closing(minimizer.optimum()) as search:
                    for steps in search:
                        bound = least + minimizer.lower_bound
                        self.lower_bound = max(self.lower_bound, bound)
                        if bound >= most:
                            return None
                        yield steps + 4 * len(wishes)
                is_held = formula.values(holds)
        except TooLarge:
            return None
        is_home = (home >= 0) & is_held[home]
        return part.slots[np.where(is_home, home, first_slots(part.instance, is_held))]


def exact(weight: float) -> Exact:
    return int(weight) if weight.is_integer() else Fraction(weight)
