"""Narrow down why no schedule exists: to few constraints, and to few nodes.

Whatever the no can be proved without is dropped. The work is bounded, so more may be
left than is needed, but what is left has no schedule by itself.
"""

from contextlib import closing, suppress

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for
from nx_list_recolor._core.rollout import UNCONSTRAINED, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.constrained import first_schedule, narrowed
from nx_list_recolor._tasks.ways_out.minimize import drop_needless
from nx_list_recolor.exceptions import RecoloringUndecided

# `together` only ever helps, so it is not among them.
_SUSPECTS = "per_round", "capacity", "windows", "max_off", "max_moves"
_STEPS_PER_TRIAL, _STEPS_PER_SIZE = 1 << 26, 1 << 8  # more blames less, but later
_HOPS = 3  # from the nodes of the first proof; more rarely finds a small part
_TRIALS = 8  # in all, if each takes its most steps


def blame(
    instance: Instance, rollout: Rollout, no: Impossible, context: Context
) -> tuple[list[str], Array, Impossible]:
    """Return the fields of `rollout` and the nodes to blame, and the last proof."""
    case = _Case(instance, rollout, no, context)
    with suppress(RecoloringUndecided), closing(case.narrow()) as narrowing:
        context.budget.begin("seeking what is to blame")
        context.run(run_for(narrowing, _TRIALS * case.steps))
    return case.suspects(), case.nodes, case.no


class _Case:
    def __init__(
        self, instance: Instance, rollout: Rollout, no: Impossible, context: Context
    ) -> None:
        self._instance, self._rollout, self._context = instance, rollout, context
        self.no, self.nodes = no, np.arange(len(instance.source), dtype=np.int32)
        self.steps = _STEPS_PER_TRIAL + _STEPS_PER_SIZE * size_of(instance)

    def suspects(self) -> list[str]:
        given = self._rollout._asdict()
        return [x for x in _SUSPECTS if given[x] is not getattr(UNCONSTRAINED, x)]

    def narrow(self) -> Steps[None]:
        instance, near = self._instance, np.unique(self.no.nodes)
        for _ in range(_HOPS):
            if (yield from self._proves(self._rollout, near)):
                break
            near = np.union1d(near, instance.head[gather(instance.arc_start, near)[0]])
        for name in self.suspects():
            without = self._rollout._replace(**{name: getattr(UNCONSTRAINED, name)})
            yield from self._proves(without, self.nodes)
        yield from drop_needless(
            self.nodes,
            lambda chunk: self._proves(self._rollout, np.setdiff1d(self.nodes, chunk)),
        )

    def _proves(self, rollout: Rollout, nodes: Array) -> Steps[bool]:
        part, own = narrowed(self._instance, rollout, nodes.astype(np.int32))
        with closing(first_schedule(part.instance, own, self._context)) as trial:
            found = yield from run_for(trial, self.steps)
        if isinstance(found, Impossible):
            self._rollout, self.nodes = rollout, part.nodes
            self.no = Impossible(found.reason, part.nodes[found.nodes])
        return isinstance(found, Impossible)
