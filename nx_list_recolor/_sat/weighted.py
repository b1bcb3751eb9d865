"""Penalties with weights. A core costs its lightest one, which all in it then lose."""

from collections import defaultdict
from fractions import Fraction
from typing import Any, TypeAlias

from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._sat.formula import Formula
from nx_list_recolor._sat.maxsat import Minimizer

Exact: TypeAlias = int | Fraction


class WeightedMinimizer(Minimizer):
    lower_bound: Any

    def __init__(self, formula: Formula, weights: dict[int, Exact]) -> None:
        """`weights` has a positive one for each literal that should hold."""
        super().__init__(formula)
        self._assumed = dict.fromkeys(weights)
        self._weight = defaultdict(int, weights)

    def optimum(self) -> Steps[bool]:
        formula, weight = self._formula, self._weight
        # Heavy literals go first, or the bound would rise by crumbs.
        level = max(weight.values(), default=0)
        while True:
            heavy = [x for x in self._assumed if 2 * weight[x] >= level]
            if (yield from formula.solve(heavy)):
                if len(heavy) == len(self._assumed):
                    return True
                level = max(x for x in weight.values() if 2 * x < level)
                continue
            if not (core := (yield from self._shrink(formula.core()))):
                return False
            least = min(weight[x] for x in core)
            self.lower_bound += least
            old, self._assumed = self._assumed, {x: self._assumed[x] for x in core}
            self._relax(core)
            for literal in core:
                weight[literal] -= least
            for literal in self._assumed:
                weight[literal] += least
            self._assumed = {
                x: y for x, y in (old | self._assumed).items() if weight[x]
            }
