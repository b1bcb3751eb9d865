"""Color from lists by SAT: one variable for each slot, and its `Exclusions`."""

from itertools import pairwise

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, first_slots, has_rules
from nx_list_recolor._core.outcome import Impossible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.exclusions import Exclusions, steps_to_encode
from nx_list_recolor._sat.formula import STEPS_PER_CLAUSE, Formula
from nx_list_recolor._tasks.coloring.cliques import cliques, color_classes


def color_by_sat(
    instance: Instance, guess: Array, budget: Budget
) -> Steps[Array | Impossible]:
    """Return a slot for each node, starting from those in `guess` that are not -1."""
    with Formula(budget) as formula:
        holds = yield from encode(instance, formula, budget, may_permute=True)
        if isinstance(holds, Impossible):
            return holds
        formula.prefer(holds[guess[guess >= 0]].tolist())
        if not (yield from formula.solve()):
            every_node = np.arange(len(instance.source))
            return Impossible(
                "every choice of colors for nodes {} has a clash", every_node
            )
        return first_slots(instance, formula.values(holds))


def encode(
    instance: Instance, formula: Formula, budget: Budget, may_permute: bool
) -> Steps[Array | Impossible]:
    """Return each slot's variable, unless some clique has too few colors."""
    list_start, color = instance.list_start.data, instance.color.data
    holds = formula.new_variables(len(instance.color))
    literal = holds.data
    largest: list[int] = []
    for clique in cliques(instance, budget):
        class_of = color_classes(instance, clique, budget)
        takers: dict[int, list[int]] = {}
        for node in clique:
            budget.check()
            for slot in range(list_start[node], list_start[node + 1]):
                takers.setdefault(class_of[color[slot]], []).append(literal[slot])
        # Counting is what a SAT solver is worst at.
        if len(takers) < len(clique):
            room = f"room for {len(takers)} of their {len(clique)}"
            reason = f"nodes {{}} are all adjacent, and their colors have {room}"
            return Impossible(reason, np.sort(clique))
        for clause in takers.values() if len(takers) == len(clique) else ():
            formula.add(clause)
        largest = max(largest, clique, key=len)
        yield STEPS_PER_CLAUSE * len(clique) * len(takers)
    if may_permute and _colors_are_interchangeable(instance):
        for place, node in enumerate(largest):
            formula.add([literal[list_start[node] + place]])
    yield steps_to_encode(instance)
    for low, high in pairwise(list_start):
        formula.add(literal[low:high])
    Exclusions(instance, budget).add_to(formula, holds)
    return holds


def _colors_are_interchangeable(instance: Instance) -> bool:
    colors = np.count_nonzero(np.bincount(instance.color))
    same_lists = (sizes(instance.list_start) == colors).all()
    return bool(same_lists) and not has_rules(instance)
