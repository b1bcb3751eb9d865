"""Formulas whose models are the list colorings, or only the frozen ones."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import FALSE, TRUE, Formula
from nx_list_recolor._tasks.space.interchangeable import ColorClasses
from nx_list_recolor._tasks.space.parts import search_order

_FIRST = TRUE + 1  # the variable of slot 0
_MOST_FOR_PAIRS = 6  # pairs need no new variables, but grow quadratically


class Colorings:
    """One variable for each slot, and one clause for each clash."""

    def __init__(self, instance: Instance, formula: Formula, budget: Budget) -> None:
        self._instance, self._formula = instance, formula
        formula.variables += len(instance.color)
        clashing = clashes_in(instance).of
        for low, high in pairwise(instance.list_start.tolist()):
            formula.add(range(_FIRST + low, _FIRST + high))
            self._at_most_one(range(low, high))
            for slot in range(low, high):
                budget.check()
                for other in clashing(slot):
                    if other > slot:
                        formula.add([-_FIRST - slot, -_FIRST - other])

    def _at_most_one(self, slots: Sequence[int]) -> None:
        if len(slots) <= _MOST_FOR_PAIRS:
            for a, b in combinations(slots, 2):
                self._formula.add([-_FIRST - a, -_FIRST - b])
            return
        earlier = FALSE
        for slot in slots:
            self._formula.add([-earlier, -_FIRST - slot])
            earlier = self._either(earlier, _FIRST + slot)

    def _either(self, a: int, b: int) -> int:
        either = self._formula.new_variable()
        for clause in [-a, either], [-b, either], [a, b, -either]:
            self._formula.add(clause)
        return either

    def require_one_of(self, slots: Iterable[int]) -> None:
        self._formula.add([_FIRST + slot for slot in slots])

    def exclude(self, held: Array) -> None:
        self._formula.add((-_FIRST - held).tolist())

    def find(self, guess: Array | None = None) -> Steps[Array | None]:
        """Return a slot for each node, or None. The solver tries `guess` first."""
        variables = _FIRST + np.arange(len(self._instance.color))
        if guess is not None:
            self._formula.prefer((-variables).tolist())
            self._formula.prefer((_FIRST + guess).tolist())
        if not (yield from self._formula.solve()):
            return None
        return self._formula.values(variables).nonzero()[0].astype(np.int32)


class FrozenColorings(Colorings):
    """Each node's other colors are all blocked, and the coloring is canonical."""

    def __init__(
        self,
        instance: Instance,
        classes: ColorClasses,
        formula: Formula,
        budget: Budget,
    ) -> None:
        super().__init__(instance, formula, budget)
        clashing = clashes_in(instance).of
        # With one neighbor for each other color, no two of them may share one.
        is_tight = sizes(instance.list_start) == sizes(instance.arc_start) + 1
        is_tight[run_numbers(instance.arc_start)[instance.rule != DIFFER]] = False
        for slot, must_be_single in enumerate(is_tight[instance.owner].tolist()):
            budget.check()
            self.require_one_of([slot, *clashing(slot)])
            if must_be_single:
                self._at_most_one(clashing(slot))
        place = search_order(instance, budget).argsort()
        along_order = np.argsort(place[instance.owner], kind="stable")
        colors = instance.color[along_order]
        for own in classes.lists:
            for a, b in pairwise(along_order[colors == c].tolist() for c in own):
                self._appears_first(a, b)

    def _appears_first(self, first: list[int], second: list[int]) -> None:
        has_appeared = FALSE
        for a, b in zip(first, second):
            self._formula.add([has_appeared, -_FIRST - b])
            has_appeared = self._either(has_appeared, _FIRST + a)
