"""Trials that seek a yes on a tight part, and otherwise tell where it sticks."""

from itertools import islice
from typing import NamedTuple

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
    tallied,
)
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.reroute import reroute
from nx_list_recolor._engines.slide import can_slide, slide
from nx_list_recolor._engines.subgraph import first_no, tightest_first
from nx_list_recolor._engines.walk import Walk
from nx_list_recolor._solver.reductions import reduce
from nx_list_recolor._tasks.ways_out.trials import (
    FIRST_EFFORT,
    MOST_TO_SEARCH,
    PASSES,
    begin_trial,
    search_briefly,
)

_SEEDS = 6  # stuck nodes to search around: more find more noes, or waste more
_NEIGHBORHOODS = 10, 13, 16, 20, 25, MOST_TO_SEARCH  # nodes; a leap can miss a no
_LEAST_SHARE = 1 / 16  # for the losing engine: more lets it win sooner, or wastes more
_SHORT_TRIAL = 1 << 22  # steps that are cheap enough to give to both engines
_LONG_TRIAL = 1 << 25  # steps; `reroute` solves the tightest plans, but never at once
_SHARE_OF_REROUTE = 16  # about twice the time of the walks, as its steps are short
# The others' shares are all their steps, so one step at this share outlasts them.
_AFTER_THE_OTHERS = 1 / 4


class _Trial(NamedTuple):
    """What the strategies get. Each answers with its name if it finds a sequence."""

    core: Instance
    context: Context
    walk: Walk
    effort: int
    won: dict[str, int]  # the steps of the earlier trials that each has decided

    def earned_by(self, name: str) -> float:
        """Return the steps for walk or slide. The loser keeps some, to win again."""
        record = self.won[name] / (self.won["walk"] + self.won["slide"])
        return self.effort * (_LEAST_SHARE + record)


def _steps_to_walk(trial: _Trial) -> float:
    steps: float = trial.effort
    if can_slide(trial.core):
        steps = max(trial.earned_by("walk"), min(trial.effort, _SHORT_TRIAL) / 2)
    return steps + PASSES * size_of(trial.core)


def _by_walking(trial: _Trial) -> Steps[str | None]:
    has_met = yield from trial.walk.run(_steps_to_walk(trial))
    return "walk" if has_met else None


def _steps_to_slide(trial: _Trial) -> float:
    return max(trial.earned_by("slide"), min(trial.effort, _SHORT_TRIAL))


def _by_sliding(trial: _Trial) -> Steps[str | None]:
    found = yield from run_for(slide(trial.core, trial.context), _steps_to_slide(trial))
    return "slide" if found else None


def _by_rerouting(trial: _Trial) -> Steps[str | None]:
    yield 1  # to wait for the others
    search = reroute(trial.core, trial.context)
    found = yield from run_for(search, _SHARE_OF_REROUTE * trial.effort)
    return "reroute" if found else None


WALKS = Table(
    "trial of a way out",
    Strategy("walk", _by_walking, _steps_to_walk),
    Strategy("slide", _by_sliding, _steps_to_slide, lambda x: can_slide(x.core)),
    Strategy(
        "reroute",
        _by_rerouting,
        _AFTER_THE_OTHERS,
        lambda x: x.effort >= _LONG_TRIAL and has_rules(x.core),
    ),
)


class Walks:
    """Trials that seek a yes, mostly with the engine that has found the hard ones.

    Under distances, either of walk and slide can be a hundred times the faster, and
    stays so on the similar parts of one instance.
    """

    def __init__(self, context: Context, seeks_noes: bool) -> None:
        self._context = context._replace(wants_moves=False)
        self._seeks_noes = seeks_noes  # after a vain walk, close to where it stuck
        self._won = {"walk": 1, "slide": 1}
        self.stuck = zeros(0)  # the nodes that the last vain walk left apart

    def trial(self, part: Instance, effort: int) -> Steps[Outcome | Array]:
        """Reduce, and seek a yes. Failing that, return each node's blame, up to 1."""
        yield from begin_trial(part, self._context)
        reduction = reduce(part, self._context.budget)
        if isinstance(reduction, Impossible):
            return reduction
        core = reduction.core
        if core is None:
            return Possible()
        walk = Walk(core.instance, self._context)
        trial = _Trial(core.instance, self._context, walk, effort, self._won)
        winner, spent = yield from tallied(race(WALKS, trial))
        if winner in self._won and can_slide(core.instance):
            self._won[winner] += spent
        if winner is not None:
            return Possible()
        if self._seeks_noes:
            no = yield from self._no_near(part, core, walk)
            if no is not None:
                return no
        self.stuck = core.nodes[walk.apart]
        blame = np.zeros(len(part.source))
        blame[core.nodes] = _blame(core.instance, walk)
        return blame / max(blame.max(), 1)

    def _no_near(
        self, whole: Instance, core: Part, walk: Walk
    ) -> Steps[Impossible | None]:
        """Search ever more of the tightest nodes around some that the walk left."""
        context = self._context

        def search(nodes: Array) -> Steps[Outcome | None]:
            part = restrict(whole, np.sort(nodes)).instance
            yield from begin_trial(part, context)
            return (yield from search_briefly(part, context, FIRST_EFFORT))

        seeds = walk.apart.tolist()
        for seed in context.random.sample(seeds, min(len(seeds), _SEEDS)):
            growth = islice(tightest_first(core.instance, [seed]), MOST_TO_SEARCH)
            near = core.nodes[list(growth)]
            counts = sorted({min(count, len(near)) for count in _NEIGHBORHOODS})
            growing = (near[:count] for count in counts)
            found = yield from first_no(growing, search, are_ever_harder=True)
            if found:
                nodes, no = found
                return Impossible(no.reason, nodes)
        return None


def _blame(core: Instance, walk: Walk) -> Array:
    """Blame a node if it is often stuck, and blocks much of others that are."""
    pressure = 1.0 + walk.pressure
    by_arc = core.rules.widest[core.rule] * pressure[core.head]
    blocked = np.bincount(run_numbers(core.arc_start), by_arc, len(pressure))
    return np.sqrt(pressure) * blocked
