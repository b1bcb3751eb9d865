"""Is there a schedule of so many rounds? One copy of the coloring formula a round.

During a round a node *occupies* its old and its new color, and neighbors may not
occupy clashing ones. A node may hold several colors at a time, since dropping all
but one does no harm.
"""

from itertools import pairwise

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.rollout import Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.exclusions import Exclusions
from nx_list_recolor._sat.formula import FALSE, TRUE, Formula


class Unrolling:
    """`is_allowed` tells by time and slot whether the slot may be held then.

    At the first time it must allow only the source, and at the last only the target.
    """

    def __init__(
        self,
        instance: Instance,
        is_allowed: Array,
        rollout: Rollout,
        formula: Formula,
        budget: Budget,
    ) -> None:
        self._instance, self._formula = instance, formula
        exclusions = Exclusions(instance, budget)
        self.holds = np.where(is_allowed, TRUE, FALSE).astype(np.int32)
        for holds in self.holds[1:-1]:
            holds[holds == TRUE] = formula.new_variables(int((holds == TRUE).sum()))
            for low, high in pairwise(instance.list_start.data):
                formula.add(holds[low:high].tolist())
        for before, after in pairwise(self.holds):
            exclusions.add_to(formula, self._either(before, after))
            if rollout.per_round < len(instance.source):
                moves = formula.new_variables(len(instance.source))
                formula.add_all(-before, after, moves[instance.owner])
                _at_most(formula, moves, rollout.per_round)

    def routes(self) -> Array:
        """Return the model's slot by node and time. A node stays while it can."""
        instance, is_held = self._instance, self._formula.values(self.holds)
        table = [instance.source]
        for now in is_held[1:]:
            (held,) = now.nonzero()
            first = held[held.searchsorted(instance.list_start[:-1])]
            table.append(np.where(now[table[-1]], table[-1], first))
        return np.array(table, np.int32).T

    def _either(self, before: Array, after: Array) -> Array:
        either = np.where((before == FALSE) | (after == TRUE), after, before)
        is_open = (before > TRUE) & (after > TRUE)
        either[is_open] = new = self._formula.new_variables(int(is_open.sum()))
        self._formula.add_all(-before[is_open], new)
        self._formula.add_all(-after[is_open], new)
        return either


def _at_most(formula: Formula, literals: Array, most: int) -> None:
    """Count in unary along the literals, with two clauses for each and each count."""
    fewer = np.full(len(literals), TRUE)  # by place: the count before it is reached
    for _ in range(most):
        reached = formula.new_variables(len(literals))
        formula.add_all(-literals, -fewer, reached)
        formula.add_all(-reached[:-1], reached[1:])
        fewer = np.append(FALSE, reached[:-1])
    formula.add_all(-literals, -fewer)
