"""Put given moves in the earliest rounds that the constraints allow.

Each move in turn takes the first round that is late enough, open and not full. An
outage that comes out too long is begun later, and all is placed again. One pass takes
about linear time in the moves, their nodes' edges and their groups.
"""

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, sizes, zeros
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.rollout import Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.delays_kernel import JobPlacer
from nx_list_recolor._tasks.rounds.jobs import jobs_of, needs_of, openings_of
from nx_list_recolor._tasks.rounds.schedules import Schedule, grouped, in_order

_PASSES = 16  # more shortens outages that depend on one another, and takes longer


def delayed(
    instance: Instance, moves: Array, rollout: Rollout, budget: Budget
) -> Schedule | None:
    """Group a sequence under all constraints. None does not prove that none can."""
    if rollout.is_plain:
        return grouped(instance, moves, rollout, budget)
    counts = np.bincount(instance.owner[moves], minlength=len(instance.source))
    if rollout.max_moves is not None and (counts > rollout.max_moves).any():
        return None
    return Placer(instance, one_by_one(moves), rollout, budget).best()


def compacted(
    instance: Instance, schedule: Schedule, rollout: Rollout, budget: Budget
) -> Schedule:
    """Return the moves of a schedule that obeys `rollout`, in no more rounds."""
    if rollout.is_plain:
        found: Schedule | None = grouped(instance, schedule.moves, rollout, budget)
    else:
        found = Placer(instance, schedule, rollout, budget).best()
    return found if found and found.rounds <= schedule.rounds else schedule


def one_by_one(moves: Array) -> Schedule:
    return Schedule(moves, np.arange(len(moves), dtype=np.int32))


class Placer:
    """Places the jobs of a schedule anew, and keeps the order of those that clash."""

    def __init__(
        self, instance: Instance, schedule: Schedule, rollout: Rollout, budget: Budget
    ) -> None:
        self._rollout = rollout
        self._jobs = jobs = jobs_of(instance, schedule, rollout)
        needs = needs_of(instance, jobs, rollout, budget)
        openings = openings_of(rollout, len(instance.source))
        self._kernel = fastest(JobPlacer)(instance, budget.check, needs, openings, jobs)
        self._bookings = int(sizes(needs.start)[needs.kind].sum(dtype=np.int64))
        self._job_of = run_numbers(jobs.start)  # by move
        self._node_of = instance.owner[jobs.slot]
        self.stuck = -1  # the last move that found no round

    def best(self) -> Schedule | None:
        """Try the most urgent first, and also the given order."""
        self._kernel.run()
        urgent = self._kernel.arrays["latest"].argsort(kind="stable").astype(np.int32)
        found = map(self._in_order, [urgent, np.sort(urgent)])
        return min(filter(None, found), key=lambda x: x.rounds, default=None)

    def _in_order(self, order: Array) -> Schedule | None:
        kernel = self._kernel
        release = zeros(len(order))  # by job: the earliest round that it may get
        for _ in range(_PASSES):
            kernel.begin(order, release, self._bookings)
            kernel.run()
            if kernel.stuck >= 0:
                self.stuck = int(self._jobs.move[self._jobs.start[kernel.stuck]])
                return None
            rounds = kernel.arrays["round"][self._job_of]
            if not self._postpone_outages(rounds, release):
                if self._rollout.windows is None:  # close the gaps
                    rounds = np.unique(rounds, return_inverse=True)[1]
                return in_order(self._jobs.slot, rounds.astype(np.int32))
        return None

    def _postpone_outages(self, rounds: Array, release: Array) -> bool:
        """Raise `release` so that no node is off too long; tell whether one was."""
        max_off = self._rollout.max_off
        if max_off is None or self._rollout.off is None:
            return False
        jobs = self._jobs
        is_return = jobs.left == self._rollout.off[self._node_of]
        (up,) = (is_return & (jobs.previous >= 0)).nonzero()
        up = up[self._node_of[up].argsort(kind="stable")]
        down = jobs.previous[up]
        node = self._node_of[up]
        lengths = rounds[up] - rounds[down]
        excess = np.bincount(node, lengths, len(max_off)) - max_off

        # Each outage of a node in turn gives up what it can, which is all but a round.
        slack = lengths - 1
        given = slack.cumsum() - slack
        given -= given[node.searchsorted(node)]
        delay = np.minimum(excess[node] - given, slack).astype(np.int64)
        is_delayed = delay > 0
        later = (rounds[down] + delay)[is_delayed]
        np.maximum.at(release, self._job_of[down[is_delayed]], later.astype(np.int32))
        return bool((excess > 0).any())
