"""Make as few penalized literals true as possible, by raising a lower bound.

Assume that all of them are false. If that fails, the solver names a *core* of
assumptions that cannot all hold. Raise the bound by one, replace the core by "at most
one of these fails", and try again.

This is the method known as OLL, which python-sat's RC2 also uses. RC2 cannot pause
after a given amount of work, which the timeout and the turns between engines need.
"""

from typing import Any

from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._sat.formula import Formula

_PROPAGATIONS_TO_SHRINK = 20_000


class Minimizer:
    """Clauses and penalties may be added between calls to `optimum`."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self.lower_bound = 0
        # Each assumption, with the counter and the bound that it stands for.
        self._assumed: dict[int, tuple[Any, int] | None] = {}
        self._counters: list[Any] = []

    def __enter__(self) -> "Minimizer":
        return self

    def __exit__(self, *exception: object) -> None:
        for counter in self._counters:
            counter.delete()

    def penalize(self, literal: int) -> None:
        self._assumed[-literal] = None

    def optimum(self) -> Steps[bool]:
        """Find a model whose penalty is `lower_bound`; False if there is no model."""
        formula = self._formula
        while not (yield from formula.solve(list(self._assumed))):
            core = yield from self._shrink(formula.core())
            if not core:
                return False
            self.lower_bound += 1
            self._relax(core)
        return True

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

    def _relax(self, core: list[int]) -> None:
        """Allow one assumption of the core to fail, at the price already paid."""
        from pysat.card import ITotalizer

        formula = self._formula
        for literal in core:
            if (counted := self._assumed.pop(literal)) is not None:
                counter, bound = counted
                known = len(counter.cnf.clauses)
                counter.increase(ubound=bound + 1, top_id=formula.variables)
                self._assume_at_most(counter, bound + 1, known)
        if len(core) == 1:
            formula.add([-core[0]])
        else:
            counter = ITotalizer([-x for x in core], ubound=1, top_id=formula.variables)
            self._counters.append(counter)
            self._assume_at_most(counter, 1, 0)

    def _assume_at_most(self, counter: Any, bound: int, known_clauses: int) -> None:
        self._formula.variables = max(self._formula.variables, counter.top_id)
        for clause in counter.cnf.clauses[known_clauses:]:
            self._formula.add(clause)
        if bound < len(counter.rhs):
            self._assumed[-counter.rhs[bound]] = counter, bound
