"""Narrow down why no schedule exists: to few constraints, and to few nodes.

Whatever the no can be proved without is dropped. The work is bounded, so more may be
left than is needed, but what is left has no schedule by itself.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for, tallied
from nx_list_recolor._core.rollout import UNCONSTRAINED, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.constrained import Answer, first_schedule, narrowed
from nx_list_recolor._tasks.ways_out.blame import Blame
from nx_list_recolor.exceptions import RecoloringUndecided

# `together` only ever helps, so it is not among them.
_SUSPECTS = "per_round", "capacity", "windows", "max_off", "max_moves"
_STEPS_PER_TRIAL, _STEPS_PER_SIZE = 1 << 26, 1 << 8  # more blames less, but later
_TRIALS = 8  # that may take all their steps; more blames less, but later
_HOPS = 3  # from the nodes of the first proof; more rarely finds a small part


class Inquiry:
    """After a no, the nodes of `blame` have no schedule under `culprits()`."""

    blame: Blame

    def __init__(self, instance: Instance, rollout: Rollout, context: Context) -> None:
        self._instance = instance
        self._context = context
        self.rollout = rollout

    def answer(self) -> Answer:
        """Return what `first_schedule` does for the `narrowed` instance."""
        instance = self._instance
        every_node = np.arange(len(instance.source), dtype=np.int32)
        found, spent = self._context.run(tallied(self._attempt(every_node)))
        if not isinstance(found, Impossible):
            return found
        effort = _STEPS_PER_TRIAL + 2 * spent + _STEPS_PER_SIZE * size_of(instance)
        self.blame = Blame(
            instance, every_node, found, lambda x: self._attempt(x.nodes), effort
        )
        with suppress(RecoloringUndecided):
            self._context.budget.begin("seeking what is to blame")
            self._context.run(run_for(self._narrow(), _TRIALS * effort))
        return found

    def culprits(self) -> list[str]:
        given = self.rollout._asdict()
        return [x for x in _SUSPECTS if given[x] is not getattr(UNCONSTRAINED, x)]

    def _attempt(self, nodes: Array) -> Steps[Answer]:
        part, own = narrowed(self._instance, self.rollout, nodes)
        return first_schedule(part.instance, own, self._context)

    def _narrow(self) -> Steps[None]:
        yield from self.blame.take_first(self._surroundings())
        for name in self.culprits():
            yield from self._drop_if_needless(name)
        yield from self.blame.shrink()

    def _surroundings(self) -> Iterator[Array]:
        """Yield the nodes of the first proof, and then ever more around them."""
        instance = self._instance
        near = np.unique(self.blame.no.nodes)
        for _ in range(_HOPS):
            yield near
            near = np.union1d(near, instance.head[gather(instance.arc_start, near)[0]])

    def _drop_if_needless(self, name: str) -> Steps[None]:
        given = self.rollout
        self.rollout = given._replace(**{name: getattr(UNCONSTRAINED, name)})
        is_needless = False
        try:
            is_needless = yield from self.blame.suffice(self.blame.nodes)
        finally:  # also if the trial is cut off
            if not is_needless:
                self.rollout = given
