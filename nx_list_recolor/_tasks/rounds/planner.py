"""From any schedule to few rounds: the schedule shrinks and a lower bound rises."""

from contextlib import closing, suppress
from copy import copy

from nx_list_recolor._core.instance import size_of
from nx_list_recolor._core.jobs import side_by_side
from nx_list_recolor._core.outcome import Context, Steps, run_for
from nx_list_recolor._core.rollout import Rollout
from nx_list_recolor._core.runners import improve, published, race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._tasks.rounds.best import BestSchedule
from nx_list_recolor._tasks.rounds.bounds import Precedences
from nx_list_recolor._tasks.rounds.descent import FEWEST_ROUNDS, Descent
from nx_list_recolor._tasks.rounds.schedules import Schedule, grouped
from nx_list_recolor._tasks.rounds.search import LocalSearch
from nx_list_recolor._tasks.shortest.fewer_moves import FEWER_MOVES
from nx_list_recolor._tasks.shortest.sequence import BestSequence
from nx_list_recolor.exceptions import RecoloringUndecided

# More steps give fewer rounds, and take longer: 2**30 are about a second.
_STEPS = 1 << 30  # for a descent; more helps only tight plans
_STEPS_PER_ROUND = 1 << 29  # less ends sooner, but leaves some schedules rounds longer
_STEPS_PER_SIZE = 1 << 9  # on top of either
_STEPS_PER_ARC = 1 << 14  # on top again, since dense graphs need more
_MOST_STEPS_FOR_ARCS = 1 << 29
_STEPS_AFRESH_PER_CELL = 1 << 10  # more fails less
_MOST_STEPS_AFRESH = 2 << 30
_SEEDS = 2  # in a wave; more keep more workers busy, and do more work twice
# Above the bound by both of these, a schedule is too long to shrink round by round.
_FAR_ROUNDS = 24
_FAR_FACTOR = 1.5


def _steps(best: BestSchedule, fixed: int, times_for_arcs: int) -> float:
    for_arcs = _STEPS_PER_ARC * len(best.instance.head)
    for_arcs = min(for_arcs, int(best.fraction * _MOST_STEPS_FOR_ARCS))
    for_size = _STEPS_PER_SIZE * size_of(best.instance)
    return best.fraction * fixed + for_size + times_for_arcs * for_arcs


def _patience(best: BestSchedule) -> float:
    return best.restart_factor * _steps(best, _STEPS_PER_ROUND, 1)


def _is_far(best: BestSchedule) -> bool:
    bound = best.lower_bound
    return best.result.rounds > max(bound + _FAR_ROUNDS, _FAR_FACTOR * bound)


def _afresh(best: BestSchedule, context: Context) -> Steps[None]:
    best.need_rounds(
        Precedences(best.instance, context.budget, best.rollout).longest_chain
    )
    if not _is_far(best):
        return
    context.budget.begin("planning rounds afresh")
    search = LocalSearch(best.instance, best.rollout, context)
    schedule = yield from search.build(best.lower_bound, best.result.rounds - 1)
    if schedule is not None:
        best.offer_compacted(schedule, context.budget)


def _steps_afresh(best: BestSchedule, context: Context) -> float:
    cells = size_of(best.instance) * best.result.rounds
    return min(_STEPS_AFRESH_PER_CELL * cells, best.fraction * _MOST_STEPS_AFRESH)


def _descend(best: BestSchedule, context: Context) -> Steps[object]:
    context.budget.engine_reports.clear()
    context.budget.begin("seeking fewer rounds")
    return Descent(best, context, _patience(best), optimal=False).downward()


def _in_waves(best: BestSchedule, context: Context) -> Steps[None]:
    """Let several seeds merge rounds for a short while, and go on from the best.

    By now most merges fail, so little of that work is done twice.
    """
    context.budget.begin("seeking fewer rounds")
    steps = _patience(best) / _SEEDS
    while not best.has_fewest_rounds():
        states = [copy(best) for _ in range(_SEEDS)]
        try:
            spent = yield from side_by_side(
                _merge, states, [(steps,)] * _SEEDS, context
            )
        finally:
            for state in states:
                best.take(state)
        yield spent


def _merge(best: BestSchedule, steps: float, context: Context) -> Steps[None]:
    def merge_all() -> Steps[None]:
        search = LocalSearch(best.instance, best.rollout, context)
        while not best.has_fewest_rounds():
            found = yield from search.squeeze(best.result)
            best.offer_compacted(found, context.budget)

    return run_for(merge_all(), steps)


def _may_merge_further(best: BestSchedule, context: Context) -> bool:
    search = LocalSearch(best.instance, best.rollout, context)
    return (
        best.passes > 0
        and not best.has_fewest_rounds()
        and search.can_improve(best.result)
    )


def _prove(best: BestSchedule, context: Context) -> Steps[object]:
    context.budget.begin("proving that no schedule has fewer rounds")
    return race(FEWEST_ROUNDS, Descent(best, context, _patience(best), optimal=True))


FEWER_ROUNDS = Table(
    "fewer rounds",
    Strategy(
        "afresh",
        _afresh,
        _steps_afresh,
        lambda best, _: not best.passes and _is_far(best),
    ),
    Strategy(
        "descent",
        _descend,
        lambda best, _: _steps(best, _STEPS, 3),
        lambda best, _: not (best.passes or best.has_fewest_rounds()),
    ),
    # A later pass has no sequence to shorten, and gives that share to the waves.
    Strategy(
        "waves",
        _in_waves,
        lambda best, _: 2 * _steps(best, _STEPS, 3),
        _may_merge_further,
    ),
    Strategy(
        "proof",
        _prove,
        lambda best, _: _patience(best),
        lambda best, _: best.vain_passes > 0 and not best.has_fewest_rounds(),
    ),
    Strategy(
        "thinning",
        BestSchedule.tidy,
        lambda best, _: best.steps_to_thin(),
        lambda best, _: best.needs_thinning(),
    ),
)


def few_rounds(
    sequence: BestSequence, rollout: Rollout, optimal: bool, context: Context
) -> Schedule:
    """Return a schedule with few rounds, given any sequence.

    The first half of a unit of effort shortens the sequence, as `shorten` does with a
    whole one. Each sequence on the way is grouped, since shorter may take more rounds.
    """
    instance, budget = sequence.instance, context.budget
    try:  # tidying the sequence may have used up the time
        first = grouped(instance, sequence.result, rollout, budget.with_grace())
    except RecoloringUndecided:
        budget.begin("grouping a sequence into rounds")
        raise
    best = BestSchedule(instance, rollout, first)
    budget.keep_best(first, best.summary())

    aside = context.aside()._replace(effort=min(2 * context.effort, 1))
    seen = sequence.result
    with (
        suppress(RecoloringUndecided),
        closing(improve(FEWER_MOVES, sequence, aside)) as run,
    ):
        for _ in run:
            if sequence.result is not seen:
                seen = sequence.result
                best.offer(grouped(instance, seen, rollout, budget))
                budget.keep_best(best.result, best.summary())
            budget.check()
    if sequence.result is not seen:
        with suppress(RecoloringUndecided):
            best.offer(grouped(instance, sequence.result, rollout, budget.with_grace()))
    best.need_moves(sequence.lower_bound)

    effort = min(max(2 * context.effort - 1, 0), context.effort)
    return fewer_rounds(best, optimal, context._replace(effort=effort))


def fewer_rounds(best: BestSchedule, optimal: bool, context: Context) -> Schedule:
    """Improve on `best`. Only without `optimal` may the timeout cut in silently."""
    budget = context.budget
    try:
        context.run(improve(FEWER_ROUNDS, best, context))
        if optimal and not best.has_fewest_rounds():
            context.run(published(best, _prove(best, context), budget))
            if not best.has_fewest_rounds():
                raise budget.undecided("every way to a proof reached its limit")
            context.run(published(best, best.tidy(context), budget))
    except RecoloringUndecided as error:
        if optimal and not best.has_fewest_rounds():
            bounds = f"from {best.lower_bound:,} to {best.result.rounds:,}"
            error.args = (f"{error} The fewest rounds are {bounds}.",)
            raise
    return best.result
