"""Color from lists by SAT: one variable for each slot, and its `Exclusions`."""

from collections.abc import Iterator
from contextlib import closing
from itertools import pairwise

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, has_rules
from nx_list_recolor._core.outcome import Impossible, Steps, run_for
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.exclusions import Exclusions, steps_to_encode
from nx_list_recolor._sat.formula import STEPS_PER_CLAUSE, Formula
from nx_list_recolor._sat.maxsat import Minimizer

_STEPS_TO_OPTIMIZE = 1 << 28
_WORK_ON_CLIQUES = 1 << 25


def color_by_sat(
    instance: Instance, guess: Array, budget: Budget
) -> Steps[Array | Impossible]:
    """Return a slot for each node, starting from those in `guess` that are not -1."""
    with Formula(budget) as formula:
        holds = yield from _encode(instance, formula, budget, may_permute=True)
        if isinstance(holds, Impossible):
            return holds
        formula.prefer(holds[guess[guess >= 0]].tolist())
        if not (yield from formula.solve()):
            every_node = np.arange(len(instance.source))
            return Impossible(
                "every choice of colors for nodes {} has a clash", every_node
            )
        return _first_slots(instance, formula.values(holds))


def closest_by_sat(
    instance: Instance, held: Array, wished: Array, budget: Budget
) -> Steps[Array]:
    """Return the coloring with most `wished` slots, or `held` if that is too hard."""
    with Formula(budget) as formula, Minimizer(formula) as minimizer:
        holds = yield from _encode(instance, formula, budget, may_permute=False)
        assert not isinstance(holds, Impossible)
        yield from formula.solve(holds[held].tolist())  # the solver remembers it
        for literal in holds[wished[wished >= 0]].tolist():
            minimizer.penalize(-literal)
        with closing(minimizer.optimum()) as best:
            if not (yield from run_for(best, _STEPS_TO_OPTIMIZE)):
                return held
        is_held = formula.values(holds)
    is_granted = (wished >= 0) & is_held[wished]
    return np.where(is_granted, wished, _first_slots(instance, is_held))


def _first_slots(instance: Instance, is_held: Array) -> Array:
    (slots,) = is_held.nonzero()
    return slots[slots.searchsorted(instance.list_start[:-1])]


def _encode(
    instance: Instance, formula: Formula, budget: Budget, may_permute: bool
) -> Steps[Array | Impossible]:
    """Return each slot's variable, unless some clique has too few colors."""
    list_start, color = instance.list_start.data, instance.color.data
    holds = formula.new_variables(len(instance.color))
    literal = holds.data
    largest: list[int] = []
    for clique in _cliques(instance, budget):
        takers: dict[int, list[int]] = {}
        for node in clique:
            budget.check()
            for slot in range(list_start[node], list_start[node + 1]):
                takers.setdefault(color[slot], []).append(literal[slot])
        # Counting is what a SAT solver is worst at.
        if len(takers) < len(clique):
            reason = f"nodes {{}} are all adjacent but have {len(takers)} colors in all"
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


def _cliques(instance: Instance, budget: Budget) -> Iterator[list[int]]:
    """Grow cliques greedily, two from each node, each along an edge not yet in one."""
    rules = instance.rules
    ends_differ = (rules.gap > 0) & np.isfinite(rules.value).all()  # by rule
    ends_differ[DIFFER] = True
    heads = np.where(ends_differ[instance.rule], instance.head, -1).data
    neighbors, uncovered, work = [], [], 0
    for low, high in pairwise(instance.arc_start.data):
        budget.check()
        neighbors.append(set(heads[low:high]) - {-1})
        uncovered.append(neighbors[-1].copy())
    for node in (
        np.argsort(-sizes(instance.arc_start), kind="stable").repeat(2).tolist()
    ):
        if work >= _WORK_ON_CLIQUES:
            return
        clique, candidates, choices = [node], neighbors[node], uncovered[node]
        while choices and work < _WORK_ON_CLIQUES:
            budget.check()
            shared = {v: len(neighbors[v] & candidates) for v in sorted(choices)}
            work += sum(shared.values()) + 16 * len(shared)
            clique.append(max(shared, key=shared.__getitem__))
            choices = candidates = candidates & neighbors[clique[-1]]
        for member in clique:
            uncovered[member].difference_update(clique)
        if len(clique) > 2:
            yield clique
