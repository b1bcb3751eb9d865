"""Decide parts of an instance, each with a limited effort."""

from contextlib import closing
from itertools import islice

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, zeros
from nx_list_recolor._core.instance import Instance, Part, has_rules, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Outcome,
    Possible,
    Steps,
    run_for,
)
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._engines.reroute import reroute
from nx_list_recolor._engines.slide import can_slide, slide
from nx_list_recolor._engines.subgraph import tightest_first
from nx_list_recolor._engines.three_color import has_three_colors
from nx_list_recolor._engines.walk import Walk
from nx_list_recolor._solver.parts import on_core
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._solver.reductions import reduce

FIRST_EFFORT = 1 << 20  # steps: more decides more trials at once, but vain ones cost it
_MOST_EFFORT = 1 << 60  # only keeps the kernels' counters from overflowing
_STEPS_PER_TRIAL = 1 << 15  # of Python, around the kernels
_PASSES = 64  # added to the effort: fewer would leave easy large parts undecided
_SHARE_OF_SEARCH = 1 / 4  # of a trial: more proves larger noes, but delays a yes
_SEEDS = 6  # stuck nodes to search around: more find more noes, or waste more
_NEIGHBORHOODS = 10, 13, 16, 20, 25, 32  # nodes; a leap can put a no out of reach
_LEAST_SHARE = 1 / 16  # for the losing engine: more lets it win sooner, or wastes more
_LONG_TRIAL = 1 << 25  # steps; `reroute` solves the tightest plans, but never at once
_SHARE_OF_REROUTE = 16  # about twice the time of the walks, as its steps are short
_SHORT_TRIAL = 1 << 22  # steps that are cheap enough to give to both engines


def harder(effort: int, context: Context) -> int:
    if effort > _MOST_EFFORT:
        raise context.budget.undecided("every engine reached its limit")
    return 2 * effort


def _begin(part: Instance, context: Context) -> Steps[None]:
    context.budget.engine_reports.clear()
    context.budget.report(
        "On trial",
        f"a subset of the instance's nodes and colors, with {len(part.source):,} "
        "nodes; any reports that follow concern only that",
    )
    yield _STEPS_PER_TRIAL + 8 * size_of(part)


def trial(part: Instance, context: Context, effort: int) -> Steps[Outcome | None]:
    """Return None if a few passes over `part`, and `effort` more, do not decide it."""
    yield from _begin(part, context)
    context = context._replace(wants_moves=False)
    is_small = 0 < len(part.source) <= _NEIGHBORHOODS[-1] and not has_three_colors(part)
    if is_small and (outcome := (yield from _search(part, context, effort))):
        return outcome
    run = solve(part, context)
    return (yield from run_for(run, effort + _PASSES * size_of(part)))


def _search(part: Instance, context: Context, effort: int) -> Steps[Outcome | None]:
    """Near a deadlock, one end can reach so few colorings that all can be listed."""
    run = on_core(reduce(part, context.budget), context, exhaustive)
    return (yield from run_for(run, _SHARE_OF_SEARCH * effort))


class Walks:
    """Trials that seek a yes, mostly with the engine that has found the hard ones.

    Under distances, either of walk and slide can be a hundred times the faster, and
    stays so on the similar parts of one instance.
    """

    def __init__(self, context: Context, seeks_noes: bool) -> None:
        self._context = context._replace(wants_moves=False)
        self._seeks_noes = seeks_noes  # after a vain walk, close to where it stuck
        self._won = np.ones(2)  # the steps of the trials that walk, and slide, decided
        self.stuck = zeros(0)  # the nodes that the last vain walk left apart

    def trial(self, part: Instance, effort: int) -> Steps[Outcome | Array]:
        """Reduce, and seek a yes. Failing that, return each node's blame, up to 1."""
        yield from _begin(part, self._context)
        reduction = reduce(part, self._context.budget)
        if isinstance(reduction, Impossible):
            return reduction
        if (left := reduction.core) is None:
            return Possible()
        core = left.instance
        walk = Walk(core, self._context)
        if (yield from self._race(core, walk, effort)):
            return Possible()
        if effort >= _LONG_TRIAL and has_rules(core):
            run = reroute(core, self._context)
            if (yield from run_for(run, _SHARE_OF_REROUTE * effort)):
                return Possible()
        if self._seeks_noes and (no := (yield from self._no_near(part, left, walk))):
            return no
        self.stuck = left.nodes[walk.apart]
        # A node is to blame if it is often stuck, and blocks much of others that are.
        pressure = 1.0 + walk.pressure
        blocked = core.rules.widest[core.rule] * pressure[core.head]
        blame = np.zeros(len(part.source))
        blame[left.nodes] = np.sqrt(pressure) * np.bincount(
            run_numbers(core.arc_start), blocked, len(pressure)
        )
        return blame / max(blame.max(), 1)

    def _no_near(
        self, whole: Instance, core: Part, walk: Walk
    ) -> Steps[Impossible | None]:
        """Search ever more of the tightest nodes around some that the walk left."""
        context, seeds = self._context, walk.apart.tolist()
        for seed in context.random.sample(seeds, min(len(seeds), _SEEDS)):
            growth = islice(tightest_first(core.instance, [seed]), _NEIGHBORHOODS[-1])
            nodes = core.nodes[list(growth)]
            for size in _NEIGHBORHOODS:
                part = restrict(whole, np.sort(nodes[:size])).instance
                yield from _begin(part, context)
                outcome = yield from _search(part, context, FIRST_EFFORT)
                if isinstance(outcome, Impossible):
                    return Impossible(outcome.reason, nodes[:size])
                if outcome is None or size >= len(nodes):
                    break
        return None

    def _race(self, core: Instance, walk: Walk, effort: int) -> Steps[bool]:
        least = _PASSES * size_of(core)
        if not can_slide(core):
            return (yield from walk.run(effort + least))
        # The loser keeps a share, and all of a short trial, or it could never win.
        efforts = effort * (_LEAST_SHARE + self._won / self._won.sum())
        for_walk, for_slide = efforts.tolist()
        for_walk = max(for_walk, min(effort, _SHORT_TRIAL) / 2) + least
        for_slide = max(for_slide, min(effort, _SHORT_TRIAL))
        with closing(slide(core, self._context)) as sliding:
            tasks: list[Steps[object]] = [
                walk.run(for_walk),
                run_for(sliding, for_slide),
            ]
            spent = 0
            with closing(take_turns(tasks, [for_walk, for_slide], 1)) as events:
                for event in events:
                    if isinstance(event, int):
                        spent += event
                        yield event
                    elif event[1]:
                        self._won[event[0]] += spent
                        return True
        return False
