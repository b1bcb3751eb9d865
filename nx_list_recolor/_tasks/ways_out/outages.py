"""Spend the caller's effort on lighter nodes without which the rest is recolorable.

Each pass is a new `RemedySearch`, from the best set and all the cores found so far.
"""

from contextlib import closing
from math import inf

import numpy as np

from nx_list_recolor._core.instance import size_of
from nx_list_recolor._core.outcome import Context, Impossible, Outcome, Possible, Steps
from nx_list_recolor._core.runners import improve, race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._tasks.ways_out.best_outages import BestOutages
from nx_list_recolor._tasks.ways_out.remedies import Outages
from nx_list_recolor._tasks.ways_out.search import RemedySearch
from nx_list_recolor._tasks.ways_out.working_set import WorkingSet

_EFFORT = 5 << 26  # steps in a pass: more gives lighter sets, but later
_EFFORT_PER_OUTAGE = 3 << 14  # instead, if more, since each takes a few cores to place
_PASSES = 256  # over the instance, added to that, so that large ones get as far
_SHARE_OF_DECIDING = 8  # while no core is known: more finds a hard yes, but delays a no


class _Pass:
    """A search that ends by itself, but not before it has tried one set in full.

    With `must_prove`, it goes on until the set is proved lightest.
    """

    def __init__(self, best: BestOutages, context: Context, must_prove: bool) -> None:
        self._best = best
        self._must_prove = must_prove
        self._context = context
        portion = 1 if must_prove else min(best.effort - best.passes, 1)
        self._factor = portion * best.restart_factor
        self._spent = 0
        self._allowed = 0.0

        remedy = Outages(best.instance, best.weight)
        off = np.zeros(len(best.weight), bool)
        off[best.result] = True
        # Within `improve`, only that reports sets, since this may be just a piece.
        budget = context.budget if must_prove else context.budget.part()
        known = WorkingSet(remedy, budget)
        known.offer(off)
        self._kept = known.chosen
        self._search = RemedySearch(remedy, context, known, best.restart_factor)
        self._search.cores.resume(best.cores, off, best.lower_bound)

    def run(self) -> Steps[None]:
        """Search, and leave the gains in the best, also if something cuts in."""
        try:
            with closing(self._work()) as work:
                for steps in work:
                    self._keep_set_and_bound()
                    yield steps
            self._best.is_lightest = self._search.is_lightest()
        finally:
            self._keep_set_and_bound()
            self._best.learn(self._search.cores.sets)

    def _work(self) -> Steps[None]:
        search = self._search
        if not self._is_over():
            yield from self._try_a_set()
        if len(search.cores) or search.is_minimal():
            yield from self._try_sets()
            return
        # A hard yes needs no outage, and deserves one long run.
        outcome = yield from race(NEED_FOR_OUTAGES, self)
        if isinstance(outcome, Possible):
            search.best.offer(np.zeros_like(search.best.chosen))
        elif isinstance(outcome, Impossible):
            yield from search.learn_from(outcome)
            yield from self._try_sets()

    def by_cores(self) -> Steps[bool]:
        """Go on trying sets, to the end of the pass."""
        yield self._spent  # the first try counts, or deciding might never get a turn
        yield from self._try_sets()
        return True

    def by_deciding(self) -> Steps[Outcome | None]:
        """Run the solver on the whole instance, until a core shows that it is a no."""
        self._context.budget.engine_reports.clear()
        with closing(solve(self._best.instance, self._context)) as decision:
            try:
                while not len(self._search.cores):
                    yield next(decision)
            except StopIteration as stop:
                return stop.value
        return None

    def _try_sets(self) -> Steps[None]:
        while not self._is_over():
            yield from self._try_a_set()

    def _try_a_set(self) -> Steps[None]:
        with closing(self._search.advance()) as advance:
            for steps in advance:
                self._spent += steps
                yield steps
                if self._spent > self._allowed and self._is_over():
                    return

    def _is_over(self) -> bool:
        """Also renew the allowance, which grows with the outages known to be needed."""
        search = self._search
        outages = int(np.count_nonzero(search.cores.chosen))
        steps = max(self._best.fraction * _EFFORT, _EFFORT_PER_OUTAGE * outages)
        self._allowed = self._factor * (steps + _PASSES * size_of(self._best.instance))
        if self._spent <= self._allowed:
            return search.is_lightest() and search.is_minimal()
        return search.is_lightest() if self._must_prove else search.has_tried

    def _keep_set_and_bound(self) -> None:
        chosen = self._search.best.chosen
        if chosen is not self._kept:
            self._kept = chosen
            self._best.offer(chosen.nonzero()[0])
        self._best.need(self._search.cores.lower_bound)


NEED_FOR_OUTAGES = Table(
    "need for outages",
    Strategy("cores", _Pass.by_cores),
    Strategy("deciding", _Pass.by_deciding, _SHARE_OF_DECIDING),
)


def _by_cores(best: BestOutages, context: Context) -> Steps[None]:
    return _Pass(best, context, must_prove=False).run()


# A share cannot limit this search: what it needs shows only as the cores turn up.
FEWER_OUTAGES = Table("fewer outages", Strategy("cores", _by_cores, inf))


def lighten(best: BestOutages, context: Context, optimal: bool) -> Steps[None]:
    """Improve `best` with the caller's effort, and if `optimal` until it is proved."""
    best.effort = context.effort
    yield from improve(FEWER_OUTAGES, best, context)
    if optimal and not best.is_proved():
        # One endless pass, since restarts would throw away the longest trials.
        yield from _Pass(best, context, must_prove=True).run()
