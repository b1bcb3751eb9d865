"""Spend the caller's effort on a cheaper sequence into a goal.

An ordered search finds sequences in which no node moves twice. Where order stands in
the way, an unordered search proposes the coloring, and the solver finds the moves.
"""

from contextlib import closing, suppress
from typing import Any

import numpy as np

from nx_list_recolor._core.arrays import distinct
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, end_of, size_of
from nx_list_recolor._core.outcome import Context, Steps, run_for
from nx_list_recolor._core.runners import improve
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.pipeline import route
from nx_list_recolor._solver.timelines import Timelines
from nx_list_recolor._tasks.coloring.ejection import PASSES_TO_START, Ejection
from nx_list_recolor._tasks.coloring.gap import Gap
from nx_list_recolor._tasks.nearest.proof import close_gap
from nx_list_recolor._tasks.nearest.single_moves import single_moves
from nx_list_recolor._tasks.shortest.fewer_moves import FEWER_MOVES, tidy_sequence
from nx_list_recolor._tasks.shortest.sequence import BestSequence
from nx_list_recolor.exceptions import RecoloringUndecided

_STEPS = 1 << 27  # for each search: more finds cheaper sequences, but later
_STEPS_PER_PAIR = 1 << 10  # of a move and a slot or arc, which keeps small cases brief
_RESTARTS = 32  # more miss an easy coloring less often, but are wasted if there is none
_PROOF_STEPS = 1 << 22  # more makes larger cases optimal, but all slower
_PASSES_PER_RAISE = 4  # of the proof's share: fewer prove sooner, but hold the GIL more
_MOST_RAISES = _STEPS // _PROOF_STEPS


def _steps(gap: Gap) -> int:
    """Return the work for one search, of which its stages get fixed parts."""
    enough = _STEPS_PER_PAIR * len(gap.result) * size_of(gap.instance)
    return min(gap.scaled(_STEPS), enough * gap.restart_factor)


def _room_for(searches: int, gap: Gap) -> int:
    """Return a share in which so many searches can start and finish."""
    return searches * (_steps(gap) + PASSES_TO_START * size_of(gap.instance))


def _has_detours(gap: Gap, moves: Array) -> bool:
    """Tell whether some node moves twice."""
    return bool(np.bincount(gap.instance.owner[moves]).max(initial=0) > 1)


def _to_end_of(gap: Gap, moves: Array) -> Instance:
    return gap.instance._replace(target=end_of(gap.instance, moves))


def offer_tidied(gap: Gap, moves: Array, context: Context) -> None:
    """Offer `moves`, without the detours that go in about linear time."""
    if _has_detours(gap, moves):
        shorter = tidy_sequence(_to_end_of(gap, moves), moves, context).result
        moves = min(shorter, moves, key=gap.cost)
        moves = _with_free_ends(gap, moves, context)
    gap.offer(moves)


def _with_free_ends(gap: Gap, moves: Array, context: Context) -> Array:
    """Drop the moves that only bring a node without a goal to its target."""
    instance = _to_end_of(gap, moves)
    is_free = np.logical_and.reduceat(gap.is_goal, instance.list_start[:-1])
    goal = np.where(is_free, -1, instance.target)
    with suppress(RecoloringUndecided):
        timelines = Timelines(instance, moves, context, goal=goal)
        length = np.inf
        while len(timelines) < length and timelines.steps < _steps(gap) // 4:
            length = len(timelines)
            timelines.replan(distinct(instance.owner[moves]))
            moves = timelines.sequence()
    return moves


def _search(gap: Gap, held: Array, context: Context, *, is_ordered: bool) -> Ejection:
    context.budget.begin("seeking a nearer coloring")
    return Ejection(
        gap.instance, held, gap.is_goal, gap.weights, context, is_ordered=is_ordered
    )


def _order_from(
    held: Array, gap: Gap, context: Context, to_find: int, to_improve: int
) -> Steps[bool]:
    """Seek single moves, from the nodes that can go straight to `held`.

    Tell whether any were found within the steps `to_find`.
    """
    straight = end_of(gap.instance, single_moves(gap.instance, held))
    start = np.where(straight == held, held, -1)
    search = _search(gap, start, context, is_ordered=True)
    if not (yield from search.complete(to_find)):
        return False
    try:
        yield from search.anneal(to_improve)
    finally:
        gap.offer(single_moves(gap.instance, search.best))
    return True


def _ordered(gap: Gap, context: Context) -> Steps[None]:
    """Seek single moves from the best coloring, and failing that from the source."""
    steps = _steps(gap)
    for held in end_of(gap.instance, gap.result), gap.instance.source:
        if (yield from _order_from(held, gap, context, steps // 4, steps)):
            return


def _unordered(gap: Gap, context: Context) -> Steps[None]:
    """Find a near coloring regardless of order, and then the moves to it."""
    instance = gap.instance
    steps = _steps(gap)
    lacks_order = _has_detours(gap, gap.result)
    search = _search(gap, end_of(instance, gap.result), context, is_ordered=False)
    yield from search.anneal(steps if lacks_order else steps // 4)
    held = search.best
    if gap.cost(held[held != instance.source]) >= gap.total:
        return
    routing = route(instance._replace(target=held), context)
    moves = yield from run_for(routing, steps // 2)
    if isinstance(moves, np.ndarray):
        offer_tidied(gap, moves, context)
    if lacks_order:
        yield from _order_from(held, gap, context, steps // 4, steps)


def _is_hard_to_reach(gap: Gap, context: Context) -> bool:
    """Tell whether few changes take many moves, so that the coloring is to blame."""
    changes = np.count_nonzero(end_of(gap.instance, gap.result) != gap.instance.source)
    return bool(len(gap.result) > 2 * changes)


def _restarts(gap: Gap, context: Context) -> Steps[None]:
    """Try many colorings briefly, which finds an easy one sooner than one long try."""
    steps = _steps(gap)
    for _ in range(_RESTARTS):
        if not _is_hard_to_reach(gap, context):
            return
        fresh = _search(gap, gap.instance.source, context, is_ordered=False)
        if (yield from fresh.complete(steps // 4)):
            yield from fresh.anneal(steps // 16)
            yield from _order_from(fresh.best, gap, context, steps // 16, steps)


class _Unsplit(BestSequence):
    """A sequence that stays whole, since its goal was split where that pays."""

    def __init__(self, gap: Gap) -> None:
        super().__init__(_to_end_of(gap, gap.result), gap.result)
        self.fraction = gap.fraction

    def split(self, budget: Budget) -> list[Any]:
        return []


def _by_shortening(gap: Gap, context: Context) -> Steps[None]:
    """Make one pass for fewer moves to the same coloring."""
    sequence = _Unsplit(gap)
    tidy = tidy_sequence(sequence.instance, sequence.result, context)
    sequence.take(tidy)
    sequence.is_rigid = tidy.is_rigid
    offered = gap.result
    one_pass = context.aside()._replace(effort=1)
    with closing(improve(FEWER_MOVES, sequence, one_pass)) as shortening:
        for steps in shortening:
            # Under weights, a longer one may be cheaper than the last.
            if sequence.result is not offered:
                offered = sequence.result
                gap.offer(offered)
            yield steps
    cheaper = min(sequence.result, gap.result, key=gap.cost)
    gap.offer(_with_free_ends(gap, cheaper, context))


def _shortening_steps(gap: Gap, context: Context) -> float:
    sequence = _Unsplit(gap)
    return _steps(gap) + sum(x.share_for(sequence, context) for x in FEWER_MOVES)


def _proof_steps(gap: Gap, context: Context) -> float:
    """Give the proof little at first, and in the long run as much as a search."""
    raises = min(gap.passes // _PASSES_PER_RAISE, _MOST_RAISES)
    return gap.scaled(_PROOF_STEPS) * (1 + raises)


CHEAPER_MOVES = Table(
    "cheaper way to a goal",
    Strategy("ordered", _ordered, lambda gap, _: _room_for(2, gap)),
    Strategy("unordered", _unordered, lambda gap, _: _room_for(4, gap)),
    Strategy(
        "restarts",
        _restarts,
        lambda gap, _: _room_for(_RESTARTS // 2, gap),
        _is_hard_to_reach,
    ),
    Strategy(
        "shortening",
        _by_shortening,
        _shortening_steps,
        lambda gap, _: _has_detours(gap, gap.result),
    ),
    Strategy("proof", close_gap, _proof_steps, lambda gap, _: not gap.awaits_proof),
)


def first_gap(
    instance: Instance, is_goal: Array, weights: Array, moves: Array, context: Context
) -> Gap:
    """Return the task of making `moves` cheaper, with those tidied."""
    gap = Gap(instance, is_goal, weights, moves)
    if not gap.is_proved():
        offer_tidied(gap, gap.result, context)
    return gap
