"""Moves as *jobs*, and what they need of a round, in flat arrays for the kernels.

A job is a move, or the linked moves of one round, which may need each other.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import filled, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.rollout import MOST_ROUNDS, NEVER, NO_CAP, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.schedules import Schedule


class Jobs(NamedTuple):
    start: Array  # by job: its run of moves
    move: Array  # by move: its place in the schedule
    slot: Array  # by move
    left: Array  # by move: the slot that it leaves
    previous: Array  # by move: the one before it of its node, or -1
    together: Array  # by node: its group, or -1


class Needs(NamedTuple):
    """Jobs of one kind need the same."""

    kind: Array  # by job
    window_start: Array  # by kind: its run of windows, which must all be open
    window: Array
    start: Array  # by kind: its run of groups, each with a number of moves
    group: Array
    moves: Array
    most: Array  # by group; the last has all the nodes


class Openings(NamedTuple):
    start: Array  # by window: its run of rounds
    round: Array  # for a range, only the first and the last
    step: Array  # by window: that of a range, or else 0
    is_endless: Array  # by window
    end: Array  # by node: the round from which it can move no more
    horizon: int = MOST_ROUNDS


def jobs_of(instance: Instance, schedule: Schedule, rollout: Rollout) -> Jobs:
    together = rollout.together
    if together is None:
        together = filled(len(instance.source), -1)
    # Each move joins the job of the first one with its round and its group.
    group = together[instance.owner[schedule.moves]]
    keys = schedule.round.astype(np.int64) * (int(together.max()) + 1) + group
    keys = np.where(group < 0, ~np.arange(len(group)), keys)
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    move = first[which].argsort(kind="stable")
    start = starts(np.bincount(which)[first.argsort()])

    slot = schedule.moves[move].astype(np.int32)
    node = instance.owner[slot]
    by_node = node.argsort(kind="stable")
    follows = node[by_node[1:]] == node[by_node[:-1]]
    previous = filled(len(slot), -1)
    previous[by_node[1:][follows]] = by_node[:-1][follows]
    left = np.where(previous < 0, instance.source[node], slot[previous])
    return Jobs(start, move, slot, left, previous, together)


def needs_of(instance: Instance, jobs: Jobs, rollout: Rollout, budget: Budget) -> Needs:
    n = len(instance.source)
    windows: list[tuple[int, ...]] = [()] * n
    if rollout.windows is not None:
        windows = list(zip(rollout.windows.which.tolist()))
    groups: list[tuple[int, ...]] = [()] * n
    most = [rollout.per_round]
    if rollout.capacity is not None:
        groups = _runs(rollout.capacity.start, rollout.capacity.group)
        most = [*rollout.capacity.most.tolist(), rollout.per_round]
    if rollout.per_round < NO_CAP:
        groups = [(*own, len(most) - 1) for own in groups]

    of_node = list(zip(windows, groups))
    kinds: dict[tuple[tuple[tuple[int, ...], tuple[int, ...]], ...], int] = {}
    kind = [
        kinds.setdefault(tuple(map(of_node.__getitem__, nodes)), len(kinds))
        for nodes in budget.paced(_runs(jobs.start, instance.owner[jobs.slot]))
    ]
    open_in = [sorted({x for own, _ in nodes for x in own}) for nodes in kinds]
    room = [Counter(x for _, own in nodes for x in own) for nodes in kinds]
    return Needs(
        np.array(kind, np.int32),
        *_flat(open_in),
        *_flat(room),
        _flat([counts.values() for counts in room])[1],
        np.array(most, np.int32),
    )


def openings_of(rollout: Rollout, nodes: int) -> Openings:
    windows = rollout.windows.distinct if rollout.windows else []
    rounds: list[Sequence[int]] = []
    steps = []
    for own, _ in windows:
        if isinstance(own, range) and len(own) > 1:
            rounds.append([own[0], own[-1]])
            steps.append(own.step)
        else:
            rounds.append(own)
            steps.append(0)
    end = rollout.windows.ends() if rollout.windows else filled(nodes, NEVER)
    return Openings(
        *_flat(rounds),
        np.array(steps, np.int32),
        np.array([window.is_endless for window in windows], bool),
        end.astype(np.int32),
    )


def _runs(start: Array, values: Array) -> list[tuple[int, ...]]:
    listed = values.tolist()
    return [tuple(listed[low:high]) for low, high in pairwise(start.tolist())]


def _flat(runs: Sequence[Collection[int]]) -> tuple[Array, Array]:
    """Return where each run starts, and all their items."""
    lengths = np.fromiter(map(len, runs), np.int32, len(runs))
    return starts(lengths), np.fromiter(chain.from_iterable(runs), np.int32)
