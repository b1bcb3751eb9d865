"""Is there a schedule of so many rounds? One copy of the coloring formula a round.

During a round a node *occupies* its old and its new color, and neighbors may not
occupy clashing ones. A node may hold several colors at a time, since dropping all
but one does no harm; it counts as moving when it gives one up. Linked neighbors need
only hold no clashing colors between rounds.
"""

from itertools import pairwise

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, first_slots
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.cardinality import at_most, clauses_for_at_most
from nx_list_recolor._sat.exclusions import Exclusions
from nx_list_recolor._sat.formula import FALSE, TRUE, Formula


class Unrolling:
    """`is_allowed` tells by time and slot whether the slot may be held then.

    At the first time it must allow only the source.
    """

    def __init__(
        self,
        instance: Instance,
        is_allowed: Array,
        rollout: Rollout,
        formula: Formula,
        budget: Budget,
    ) -> None:
        self._instance = instance
        self._formula = formula
        outer, inner = rollout.split(instance)
        exclusions = Exclusions(outer, budget)
        linked = None if inner is None else Exclusions(inner, budget)
        n = len(instance.source)
        rounds = len(is_allowed) - 1
        self.holds = self._colorings(is_allowed)  # a literal by time and slot
        caps = rollout.caps(n)
        # By round and node. They become variables only if something counts them.
        moves = np.where(rollout.is_open(n, 0, rounds).T, TRUE, FALSE).astype(np.int32)
        is_counted = bool(caps) or rollout.max_moves is not None
        for (before, after), moving in zip(pairwise(self.holds), moves):
            exclusions.add_to(formula, self._either(before, after))
            if linked is not None:
                linked.add_to(formula, after)
            if is_counted:
                is_open = moving == TRUE
                moving[is_open] = formula.new_variables(int(is_open.sum()))
            formula.add_all(-before, after, moving[instance.owner])
            for group, most in caps:
                at_most(formula, moving[group][None], most)
        if rollout.max_moves is not None:
            _each_at_most(formula, moves.T, rollout.max_moves)
        if rollout.max_off is not None and rollout.off is not None:
            limits = np.where(rollout.off < 0, NO_CAP, rollout.max_off)
            _each_at_most(formula, self.holds[1:, rollout.off].T, limits)

    def _colorings(self, is_allowed: Array) -> Array:
        """Give each node a color at each time. The ends need no variables if fixed."""
        instance = self._instance
        table = np.where(is_allowed, TRUE, FALSE).astype(np.int32)
        last_owners = instance.owner[is_allowed[-1]]
        last_choices = np.bincount(last_owners, minlength=len(instance.source))
        has_fixed_end = (last_choices == 1).all()
        for holds in table[1:-1] if has_fixed_end else table[1:]:
            is_open = holds == TRUE
            holds[is_open] = self._formula.new_variables(int(is_open.sum()))
            for low, high in pairwise(instance.list_start.data):
                self._formula.add(holds[low:high].tolist())
        return table

    def routes(self) -> Array:
        """Return the model's slot by node and time. A node stays while it can."""
        instance = self._instance
        is_held = self._formula.values(self.holds)
        table = [instance.source]
        for now in is_held[1:]:
            first = first_slots(instance, now)
            table.append(np.where(now[table[-1]], table[-1], first))
        return np.array(table, np.int32).T

    def _either(self, before: Array, after: Array) -> Array:
        """Return by slot a literal that holding it before or after makes true."""
        either = np.where((before == FALSE) | (after == TRUE), after, before)
        is_open = (before > TRUE) & (after > TRUE)
        either[is_open] = new = self._formula.new_variables(int(is_open.sum()))
        self._formula.add_all(-before[is_open], new)
        self._formula.add_all(-after[is_open], new)
        return either


def clauses_for_caps(rollout: Rollout, nodes: int) -> int:
    """Return how many clauses it takes at most to count the moves of one round."""
    caps = rollout.caps(nodes)
    return sum(clauses_for_at_most(len(group), most) for group, most in caps)


def _each_at_most(formula: Formula, rows: Array, limits: Array) -> None:
    """Let each row have at most its own limit of true literals."""
    for most in np.unique(limits[limits < rows.shape[1]]).tolist():
        at_most(formula, rows[limits == most], most)
