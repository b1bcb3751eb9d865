"""Choose light nodes without which the rest is recolorable."""

from contextlib import closing

import numpy as np

from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps, resume
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.walk import Walk
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._tasks.ways_out.remedies import Outages
from nx_list_recolor._tasks.ways_out.search import RemedySearch

_EFFORT = 5 << 26  # steps without `optimal`: more gives lighter sets, but later
_EFFORT_PER_OUTAGE = 3 << 14  # instead, if more, since each takes a few cores to place
_PASSES = 256  # over the instance, added to that, so that large ones get as far
_PASSES_OF_FIRST_WALK = 16  # more gives a lighter set to fall back on, but later
_SHARE_OF_DECIDING = 8  # while no core is known: more finds a hard yes, but delays a no


class OutageSearch:
    def __init__(self, instance: Instance, weight: Array, context: Context) -> None:
        self._instance, self._weight, self._context = instance, weight, context
        self._search = RemedySearch(Outages(instance, weight), context)
        self._spent, self._allowed = 0, _EFFORT

    def may_be_needless(self) -> bool:
        """Tell whether nodes are off, although the instance is not known to be a no."""
        return not len(self._search.cores) and bool(self._search.best.chosen.any())

    def run(self, optimal: bool) -> Steps[Array]:
        """Return the nodes to switch off, or raise `NoWayOut`."""
        search = self._search
        yield from self._start()
        decision = solve(self._instance, self._context)
        while not self._is_over(optimal):
            before = self._spent
            with closing(search.advance()) as advance:
                for steps in advance:
                    self._spent += steps
                    yield steps
                    if self._spent > self._allowed and self._is_over(optimal):
                        break
            if not len(search.cores) and not search.is_minimal():
                # A hard yes needs no outage, and deserves one long run.
                self._context.budget.engine_reports.clear()
                effort = _SHARE_OF_DECIDING * (self._spent - before)
                outcome = yield from resume(decision, effort)
                if isinstance(outcome, Impossible):
                    yield from search.learn_from(outcome)
                elif outcome is not None:
                    search.best.offer(np.zeros(len(self._weight), bool))
        return search.best.chosen.nonzero()[0]

    def _start(self) -> Steps[None]:
        """Find a set that works at once, in case the timeout is short."""
        instance = self._instance
        self._switch_off((instance.source != instance.target).nonzero()[0])
        self._context.budget.begin("choosing outages")
        walk = Walk(instance, self._context)
        yield from walk.run(_PASSES_OF_FIRST_WALK * size_of(instance))
        self._switch_off(walk.apart)
        if not self._search.best.works:
            yield from self._search.try_everything()

    def _switch_off(self, apart: Array) -> None:
        """Offer the only nodes on which the two ends have not met."""
        best, off = self._search.best, np.zeros(len(self._weight), bool)
        off[apart] = True
        never = apart[np.isinf(self._weight[apart])]
        best.offer(off, ~best.components.containing(never))

    def _is_over(self, optimal: bool) -> bool:
        search = self._search
        scaled = _EFFORT_PER_OUTAGE * int(np.count_nonzero(search.cores.chosen))
        self._allowed = max(_EFFORT, scaled) + _PASSES * size_of(self._instance)
        if self._spent <= self._allowed:
            return search.is_lightest() and search.is_minimal()
        if optimal:
            return search.is_lightest()
        return search.has_tried and search.best.works
