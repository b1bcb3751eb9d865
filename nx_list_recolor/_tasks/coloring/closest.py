"""From some coloring to one that changes a light set of nodes: search, then prove."""

from contextlib import suppress
from random import Random

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, end_of, size_of
from nx_list_recolor._core.outcome import Context, Steps, finish
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import PAST_THE_LIMIT
from nx_list_recolor._tasks.coloring.ejection import PASSES_TO_START, Ejection
from nx_list_recolor._tasks.coloring.gap import Gap, lower_cost, prove, total_of
from nx_list_recolor._tasks.coloring.lightest import close_by_parts, lightest_coloring
from nx_list_recolor.exceptions import RecoloringUndecided

# More of either finds lighter sets in hard cases, and makes those wait longer.
_SEARCH_STEPS = 1 << 27
_PROOF_STEPS = 1 << 27


def _offer_coloring(gap: Gap, held: Array) -> None:
    gap.offer(held[held != gap.instance.source])


def _search_from_result(gap: Gap, context: Context) -> Ejection:
    held = end_of(gap.instance, gap.result)
    return Ejection(
        gap.instance, held, gap.is_goal, gap.weights, context, is_ordered=False
    )


def _by_ejections(gap: Gap, context: Context) -> Steps[None]:
    context.budget.begin("changing fewer nodes")
    search = _search_from_result(gap, context)
    try:
        yield from search.anneal(gap.scaled(_SEARCH_STEPS))
    finally:
        _offer_coloring(gap, search.best)


def _ejection_steps(gap: Gap, context: Context) -> float:
    return 2 * gap.scaled(_SEARCH_STEPS) + PASSES_TO_START * size_of(gap.instance)


def _by_maxsat(part: Gap, budget: Budget) -> Steps[None]:
    held = yield from lightest_coloring(part, budget)
    if held is not None:
        _offer_coloring(part, held)


def _by_proof(gap: Gap, context: Context) -> Steps[None]:
    return close_by_parts(gap, _by_maxsat, context.budget)


FEWER_CHANGES = Table(
    "closest coloring",
    Strategy("ejections", _by_ejections, _ejection_steps),
    Strategy(
        "proof",
        _by_proof,
        lambda gap, _: gap.scaled(_PROOF_STEPS),
        lambda gap, _: not gap.awaits_proof,
    ),
)


def _send_home(gap: Gap, budget: Budget) -> None:
    """Let each node go back that can, even if it weighs nothing or the time is up."""
    if not len(gap.result):
        return
    search = _search_from_result(gap, Context(budget.with_grace(), Random(0), False))
    with suppress(RecoloringUndecided):
        finish(search.complete())
    _offer_coloring(gap, search.held)


def closest_coloring(
    instance: Instance,
    held: Array,
    is_goal: Array,
    weights: Array,
    optimal: bool,
    context: Context,
) -> Array:
    """Improve on `held`. A node's source is its wish, or -1 if it cannot have that.

    If `optimal` fails, the budget has the best coloring and a bound.
    """
    budget = context.budget
    # A node that cannot have its wish is at home where it is, and free to leave.
    is_lost = instance.source < 0
    home = np.where(is_lost, held, instance.source).astype(np.int32)
    gap = Gap(
        instance._replace(source=home),
        is_goal,
        np.where(is_lost, 0, weights),
        held[held != home],
        sunk=total_of(weights[is_lost]),
    )
    gap.awaits_proof = optimal
    _send_home(gap, budget)
    tidy = gap.result
    try:
        lower_cost(FEWER_CHANGES, gap, context)
        if optimal:
            prove(gap, _by_proof(gap, context), PAST_THE_LIMIT, context)
    finally:
        if gap.result is not tidy:
            _send_home(gap, budget)
        budget.best = end_of(gap.instance, gap.result)
    return budget.best
