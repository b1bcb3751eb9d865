"""Make the true ones among penalized literals weigh least, by raising a lower bound.

Assume that all of them are false. If that fails, the solver names a *core* of
assumptions that cannot all hold. Move its lightest weight from each of them to the
bound, give that weight to "at most one of these fails", and try again.

This is the method known as OLL, which python-sat's RC2 also uses. RC2 cannot pause
after a given amount of work, which the timeout and the turns between engines need.
"""

from fractions import Fraction
from typing import Any, TypeAlias

from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._sat.cardinality import Totalizer
from nx_list_recolor._sat.formula import Formula

Exact: TypeAlias = int | Fraction

_PROPAGATIONS_TO_SHRINK = 20_000  # more gives smaller cores, but later


class Minimizer:
    """Clauses and penalties may be added between calls to `optimum`."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self.lower_bound: Any = 0  # of the weights' type
        self._weight: dict[int, Exact] = {}  # by assumption; always positive
        self._limit: dict[int, tuple[Totalizer, int]] = {}  # by those that cap a count

    def penalize(self, literal: int, weight: Exact = 1) -> None:
        self._weight[-literal] = self._weight.get(-literal, 0) + weight

    def optimum(self) -> Steps[bool]:
        """Find a model whose penalty is `lower_bound`; False if there is no model."""
        formula = self._formula
        weight = self._weight
        # Heavy literals go first, or the bound would rise by crumbs.
        level = max(weight.values(), default=0)
        while True:
            heavy = [literal for literal, x in weight.items() if 2 * x >= level]
            if (yield from formula.solve(heavy)):
                if len(heavy) == len(weight):
                    return True
                level = max(x for x in weight.values() if 2 * x < level)
                continue
            core = yield from self._shrink(formula.core())
            if not core:
                return False
            self._relax(core, min(map(weight.__getitem__, core)))

    def _shrink(self, core: list[int]) -> Steps[list[int]]:
        """Drop each assumption without which the rest soon prove to fail too."""
        needed: list[int] = []
        while core and len(core) + len(needed) > 1:
            literal = core.pop()
            answer = yield from self._formula.solve(
                needed + core, _PROPAGATIONS_TO_SHRINK
            )
            if answer is False:
                core = list(filter(set(self._formula.core()).__contains__, core))
            else:
                needed.append(literal)
        return needed + core

    def _relax(self, core: list[int], price: Exact) -> None:
        """Pay for one assumption of the core to fail."""
        self.lower_bound += price
        for literal in core:
            self._weight[literal] -= price
            if not self._weight[literal]:
                del self._weight[literal]
        for counter, bound in filter(None, map(self._limit.get, core)):
            self._assume_at_most(counter, bound + 1, price)
        if len(core) == 1:
            self._formula.add([-core[0]])
            return
        failures = Totalizer.of([-literal for literal in core], self._formula)
        self._assume_at_most(failures, 1, price)

    def _assume_at_most(self, counter: Totalizer, bound: int, weight: Exact) -> None:
        """Make it cost `weight` that more than `bound` of the literals hold."""
        if bound < counter.size:
            counter.count_to(bound, self._formula)
            self.penalize(counter.more_than[bound], weight)
            self._limit[-counter.more_than[bound]] = counter, bound
