"""From some coloring to one that changes a light set of nodes: search, then prove."""

from contextlib import suppress

import numpy as np

from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context, Steps, finish, run_for
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import PAST_THE_LIMIT
from nx_list_recolor._tasks.coloring.ejection import Ejection
from nx_list_recolor._tasks.coloring.lightest import Gap
from nx_list_recolor.exceptions import RecoloringUndecided

# Steps. More of either finds lighter sets in hard cases, and makes those wait longer.
_TO_SEARCH, _TO_PROVE = 1 << 27, 1 << 27


def closest_coloring(
    instance: Instance,
    held: Array,
    is_goal: Array,
    weights: Array,
    optimal: bool,
    context: Context,
) -> Array:
    """Improve on `held`. A node's source is its wish, or -1 if it cannot have that."""
    budget, is_lost = context.budget, instance.source < 0
    lost, weights = weights[is_lost].sum(), np.where(is_lost, 0, weights)
    home = np.where(is_lost, held, instance.source).astype(np.int32)
    instance = instance._replace(source=home)
    gap = Gap(instance, is_goal, weights, held[held != home])

    def solve(part: Gap) -> Steps[None]:
        if (best := (yield from part.lightest_coloring(budget))) is not None:
            part.best = best[best != part.instance.source]

    def search(context: Context) -> Ejection:
        held = home.copy()
        held[instance.owner[gap.best]] = gap.best
        return Ejection(instance, held, is_goal, weights, context, is_ordered=False)

    if not len(gap.best):
        return held
    failure = None
    try:
        budget.begin("changing fewer nodes")
        held = search(context).improve(_TO_SEARCH)
        gap.best = held[held != home]
        proof = gap.close(solve, budget)
        context.run(run_for(proof, np.inf if optimal else _TO_PROVE))
    except RecoloringUndecided as error:
        failure = error
    # Even a node that weighs nothing goes back if it can.
    last = search(context._replace(budget=budget.with_grace()))
    with suppress(RecoloringUndecided):
        finish(last.complete())
    if optimal and not gap.is_closed():
        budget.best, budget.lower_bound = last.held, float(gap.lower_bound + lost)
        raise failure or budget.undecided(PAST_THE_LIMIT)
    return last.held
