"""A schedule in its two forms: moves with their rounds, and a table of routes."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.precedences_kernel import RoundGrouper


class Schedule(NamedTuple):
    moves: Array  # slots
    round: Array  # by move: ascending from 0; only windows make it skip any

    @property
    def rounds(self) -> int:
        return int(self.round[-1]) + 1 if len(self.round) else 0

    @property
    def size(self) -> tuple[int, int]:
        return self.rounds, len(self.moves)

    def between(self, low: int, high: int) -> "Schedule":
        first, end = self.round.searchsorted(np.array([low, high], np.int32))
        return Schedule(self.moves[first:end], self.round[first:end] - low)

    def then(self, later: "Schedule") -> "Schedule":
        return Schedule(
            np.concatenate([self.moves, later.moves]),
            np.concatenate([self.round, later.round + self.rounds]),
        )

    def routes(self, instance: Instance) -> Array:
        """Return each node's slot before each round, and after the last."""
        table = np.full((self.rounds + 1, len(instance.source)), -1, np.int32)
        table[0] = instance.source
        table[self.round + 1, instance.owner[self.moves]] = self.moves
        for before, after in pairwise(table):
            np.copyto(after, before, where=after < 0)
        return table.T


def from_routes(routes: Array, keep_gaps: bool = False) -> Schedule:
    r, node = (routes[:, 1:] != routes[:, :-1]).T.nonzero()
    if keep_gaps:
        return Schedule(routes[node, r + 1], r.astype(np.int32))
    without_gaps = np.cumsum(np.diff(r, prepend=-1) > 0, dtype=np.int32) - 1
    return Schedule(routes[node, r + 1], without_gaps)


def _group(
    instance: Instance, start: Array, moves: Array, cap: int, budget: Budget
) -> dict[str, Array]:
    moves = moves.astype(np.int32)
    kernel = fastest(RoundGrouper)(instance, budget.check, start, moves, cap)
    kernel.run()
    return kernel.arrays


def _rounds_after(instance: Instance, left: Array, budget: Budget) -> Array:
    """Return by move the longest chain that waits for it: its round on the way back."""
    return _group(instance, instance.target, left[::-1], NO_CAP, budget)["round"][::-1]


def in_order(moves: Array, rounds: Array) -> Schedule:
    order = rounds.argsort(kind="stable")
    return Schedule(moves[order], rounds[order])


def grouped(
    instance: Instance, moves: Array, rollout: Rollout, budget: Budget
) -> Schedule:
    """Group a sequence into rounds under `per_round` alone, longest chains first."""
    cap = rollout.per_round
    found = _group(instance, instance.source, moves, NO_CAP, budget)
    if np.bincount(found["round"]).max(initial=0) > cap:
        chains = _rounds_after(instance, found["left"], budget)
        urgent = moves[(-chains).argsort(kind="stable")]
        found = _group(instance, instance.source, urgent, cap, budget)
    return in_order(found["moves"], found["round"])


def loosened(
    instance: Instance, schedule: Schedule, rollout: Rollout, context: Context
) -> tuple[Schedule, int]:
    """Pick a random quiet time between two rounds, and move what can away from it."""
    found = _group(instance, instance.source, schedule.moves, NO_CAP, context.budget)
    early = found["round"]
    late = schedule.rounds - 1 - _rounds_after(instance, found["left"], context.budget)
    has_slack = early.max() < schedule.rounds - 1
    pinned = np.bincount(schedule.round if has_slack else early[early == late])
    chance = np.random.RandomState(context.new_seed()).uniform(1, 4, len(pinned) - 1)
    cut = 1 + int(((pinned[:-1] + pinned[1:]) * chance).argmin())
    rounds = np.where(early < cut, early, late)
    if has_slack or np.bincount(rounds).max() > rollout.per_round:
        return schedule, cut
    return in_order(schedule.moves, rounds), cut
