"""Make the true ones among penalized literals weigh least, by raising a lower bound.

Assume that all of them are false. If that fails, the solver names a *core* of
assumptions that cannot all hold. Move its lightest weight from each of them to the
bound, give that weight to "at most one of these fails", and try again.

This is the method known as OLL, which python-sat's RC2 also uses. RC2 cannot pause
after a given amount of work, which the timeout and the turns between engines need.
Nor is its totalizer used: it swaps in a handler of Ctrl-C that can crash Python.
"""

from collections import deque
from fractions import Fraction
from typing import Any, TypeAlias

from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._sat.formula import Formula

Exact: TypeAlias = int | Fraction

_PROPAGATIONS_TO_SHRINK = 20_000  # more gives smaller cores, but later


class _Sum:
    """A count in unary: ``more_than[k]`` holds if more than k of its literals do."""

    def __init__(self, *halves: "_Sum", literal: int = 0) -> None:
        self._halves = halves
        self.size: int = sum(half.size for half in halves) or 1
        self.more_than = [] if halves else [literal]

    def count_to(self, bound: int, formula: Formula) -> None:
        """Define `more_than` up to `bound`, or as far as there are literals."""
        totals = range(len(self.more_than), min(bound + 1, self.size))
        if not totals:
            return
        for half in self._halves:
            half.count_to(bound, formula)
        self.more_than += [formula.new_variable() for _ in totals]
        left, right = (half.more_than for half in self._halves)
        for digits in right, left:
            for k in range(totals.start, len(digits)):
                formula.add([-digits[k], self.more_than[k]])
        for i, digit in enumerate(left, start=1):
            for k in totals:
                if 0 <= k - i < len(right):
                    formula.add([-digit, -right[k - i], self.more_than[k]])


class Minimizer:
    """Clauses and penalties may be added between calls to `optimum`."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self.lower_bound: Any = 0  # of the weights' type
        self._weight: dict[int, Exact] = {}  # by assumption; always positive
        self._limit: dict[int, tuple[_Sum, int]] = {}  # by those that bound a count

    def penalize(self, literal: int, weight: Exact = 1) -> None:
        self._weight[-literal] = self._weight.get(-literal, 0) + weight

    def optimum(self) -> Steps[bool]:
        """Find a model whose penalty is `lower_bound`; False if there is no model."""
        formula, weight = self._formula, self._weight
        # Heavy literals go first, or the bound would rise by crumbs.
        level = max(weight.values(), default=0)
        while True:
            heavy = [literal for literal, x in weight.items() if 2 * x >= level]
            if (yield from formula.solve(heavy)):
                if len(heavy) == len(weight):
                    return True
                level = max(x for x in weight.values() if 2 * x < level)
            elif core := (yield from self._shrink(formula.core())):
                self._relax(core, min(map(weight.__getitem__, core)))
            else:
                return False

    def _shrink(self, core: list[int]) -> Steps[list[int]]:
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
        sums = deque(_Sum(literal=-x) for x in core)
        while len(sums) > 1:
            sums.append(_Sum(sums.popleft(), sums.popleft()))
            sums[-1].count_to(1, self._formula)
        self._assume_at_most(sums[0], 1, price)

    def _assume_at_most(self, counter: _Sum, bound: int, weight: Exact) -> None:
        if bound < counter.size:
            counter.count_to(bound, self._formula)
            self.penalize(counter.more_than[bound], weight)
            self._limit[-counter.more_than[bound]] = counter, bound
