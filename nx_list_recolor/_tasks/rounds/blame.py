"""Narrow down why no schedule exists: to few constraints, and to few nodes.

Whatever the no can be proved without is dropped. The work is bounded, so more may be
left than is needed, but what is left has no schedule by itself.
"""

from contextlib import closing, suppress
from typing import Any

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for, tallied
from nx_list_recolor._core.rollout import UNCONSTRAINED, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.constrained import Answer, first_schedule, narrowed
from nx_list_recolor._tasks.ways_out.minimize import drop_needless
from nx_list_recolor.exceptions import RecoloringUndecided

# `together` only ever helps, so it is not among them.
_SUSPECTS = "per_round", "capacity", "windows", "max_off", "max_moves"
_STEPS_PER_TRIAL, _STEPS_PER_SIZE = 1 << 26, 1 << 8  # more blames less, but later
_TRIALS = 8  # that may take all their steps; more blames less, but later
_HOPS = 3  # from the nodes of the first proof; more rarely finds a small part


class Inquiry:
    """After a no, `nodes` have no schedule under `culprits()`, as `no` proves."""

    no: Impossible

    def __init__(self, instance: Instance, rollout: Rollout, context: Context) -> None:
        self._instance, self._rollout, self._context = instance, rollout, context
        self.nodes = np.arange(len(instance.source), dtype=np.int32)
        self._steps = 0  # for one trial

    def answer(self) -> Answer:
        """Return what `first_schedule` does for the `narrowed` instance."""
        attempt = self._attempt(self._rollout, self.nodes)
        found, spent = self._context.run(tallied(attempt))
        if isinstance(found, Impossible):
            self._steps = _STEPS_PER_TRIAL + 2 * spent
            self._steps += _STEPS_PER_SIZE * size_of(self._instance)
            with suppress(RecoloringUndecided), closing(self._narrow()) as narrowing:
                self._context.budget.begin("seeking what is to blame")
                self._context.run(run_for(narrowing, _TRIALS * self._steps))
        return found

    def culprits(self) -> list[str]:
        given = self._rollout._asdict()
        return [x for x in _SUSPECTS if given[x] is not getattr(UNCONSTRAINED, x)]

    def _narrow(self) -> Steps[None]:
        instance, near = self._instance, np.unique(self.no.nodes)
        for _ in range(_HOPS):
            if len(near) == len(self.nodes) or (yield from self._is_no(near)):
                break
            near = np.union1d(near, instance.head[gather(instance.arc_start, near)[0]])
        for name in self.culprits():
            yield from self._is_no(self.nodes, **{name: getattr(UNCONSTRAINED, name)})
        yield from drop_needless(
            self.nodes, lambda chunk: self._is_no(np.setdiff1d(self.nodes, chunk))
        )

    def _is_no(self, nodes: Array, **changes: Any) -> Steps[bool]:
        trial = self._attempt(self._rollout._replace(**changes), nodes)
        return isinstance((yield from run_for(trial, self._steps)), Impossible)

    def _attempt(self, rollout: Rollout, nodes: Array) -> Steps[Answer]:
        """Seek a schedule for `nodes`, and keep a no."""
        part, own = narrowed(self._instance, rollout, nodes.astype(np.int32))
        found = yield from first_schedule(part.instance, own, self._context)
        if isinstance(found, Impossible):
            self._rollout, self.nodes = rollout, part.nodes
            self.no = Impossible(found.reason, part.nodes[found.nodes])
        return found
