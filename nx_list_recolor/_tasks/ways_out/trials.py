"""Decide parts of an instance, each with a limited effort."""

from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Outcome, Steps, run_for
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._engines.three_color import has_three_colors
from nx_list_recolor._solver.parts import on_core
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._solver.reductions import reduce

FIRST_EFFORT = 1 << 20  # steps: more decides more trials at once, but vain ones cost it
_MOST_EFFORT = 1 << 60  # only keeps the kernels' counters from overflowing
_STEPS_PER_TRIAL = 1 << 15  # of Python, around the kernels
PASSES = 64  # added to the effort: fewer would leave easy large parts undecided
_SHARE_OF_SEARCH = 1 / 4  # of a trial: more proves larger noes, but delays a yes
MOST_TO_SEARCH = 32  # nodes; more seldom have few enough colorings to list


def harder(effort: int, context: Context) -> int:
    """Return the effort for the next trials."""
    if effort > _MOST_EFFORT:
        raise context.budget.undecided("every engine reached its limit")
    return 2 * effort


def begin_trial(part: Instance, context: Context) -> Steps[None]:
    """Count the cost of setting up, and keep the reports from misleading."""
    context.budget.engine_reports.clear()
    context.budget.report(
        "On trial",
        f"a subset of the instance's nodes and colors, with {len(part.source):,} "
        "nodes; any reports that follow concern only that",
    )
    yield _STEPS_PER_TRIAL + 8 * size_of(part)


def trial(part: Instance, context: Context, effort: int) -> Steps[Outcome | None]:
    """Return None if a few passes over `part`, and `effort` more, do not decide it."""
    yield from begin_trial(part, context)
    context = context._replace(wants_moves=False)
    is_small = 0 < len(part.source) <= MOST_TO_SEARCH and not has_three_colors(part)
    if is_small:
        outcome = yield from search_briefly(part, context, effort)
        if outcome is not None:
            return outcome
    run = solve(part, context)
    return (yield from run_for(run, effort + PASSES * size_of(part)))


def search_briefly(
    part: Instance, context: Context, effort: int
) -> Steps[Outcome | None]:
    """Near a deadlock, one end can reach so few colorings that all can be listed."""
    run = on_core(reduce(part, context.budget), context, exhaustive)
    return (yield from run_for(run, _SHARE_OF_SEARCH * effort))
