"""Formulas whose models are the list colorings, or only the frozen ones."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise, starmap

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.cardinality import at_most
from nx_list_recolor._sat.exclusions import Exclusions
from nx_list_recolor._sat.formula import FALSE, Formula
from nx_list_recolor._tasks.space.interchangeable import ColorClasses
from nx_list_recolor._tasks.space.parts import search_order


class Colorings:
    """One variable for each slot, of which each node has exactly one true."""

    def __init__(self, instance: Instance, formula: Formula, budget: Budget) -> None:
        self._formula = formula
        self._budget = budget
        self._holds = formula.new_variables(len(instance.color))
        lists = list(starmap(range, pairwise(instance.list_start.tolist())))
        for slots in lists:
            self.require_one_of(slots)
        self._allow_one_of_each(lists)
        Exclusions(instance, budget).add_to(formula, self._holds)

    def _allow_one_of_each(self, groups: Iterable[Sequence[int]]) -> None:
        """Let at most one slot of each group be held."""
        by_length = defaultdict(list)
        for slots in groups:
            self._budget.check()
            by_length[len(slots)].append(slots)
        for length, rows in by_length.items():
            if length > 1:
                at_most(self._formula, self._holds[np.array(rows)], 1)

    def require_one_of(self, slots: Iterable[int]) -> None:
        holds = self._holds.data
        self._formula.add([holds[slot] for slot in slots])

    def exclude(self, held: Array) -> None:
        """Rule out one coloring."""
        self._formula.add((-self._holds[held]).tolist())

    def find(self, guess: Array | None = None) -> Steps[Array | None]:
        """Return a slot for each node, or None. The solver tries `guess` first."""
        if guess is not None:
            self._formula.prefer((-self._holds).tolist())
            self._formula.prefer(self._holds[guess].tolist())
        if not (yield from self._formula.solve()):
            return None
        return self._formula.values(self._holds).nonzero()[0].astype(np.int32)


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
        for slot in range(len(instance.color)):
            budget.check()
            self.require_one_of([slot, *clashing(slot)])
        # With one neighbor for each other color, no two of them may share one.
        is_tight = sizes(instance.list_start) == sizes(instance.arc_start) + 1
        is_tight[run_numbers(instance.arc_start)[instance.rule != DIFFER]] = False
        (tight_slots,) = is_tight[instance.owner].nonzero()
        self._allow_one_of_each(map(clashing, tight_slots.tolist()))
        # Of all renamings, keep the one whose colors first appear in their own order.
        place = search_order(instance, budget).argsort()
        along_order = np.argsort(place[instance.owner], kind="stable")
        colors = instance.color[along_order]
        holds = self._holds[along_order]
        for own in classes.lists:
            for first, second in pairwise(holds[colors == color] for color in own):
                self._appears_first(first, second)

    def _appears_first(self, first: Array, second: Array) -> None:
        """Let a literal of `second` be true only after an earlier one of `first`."""
        formula = self._formula
        has_appeared = formula.new_variables(len(first))  # at this place or earlier
        earlier = np.append(FALSE, has_appeared[:-1])
        formula.add_all(earlier, -second)
        formula.add_all(-has_appeared, earlier, first)
        formula.add_all(has_appeared, -earlier)
        formula.add_all(has_appeared, -first)
