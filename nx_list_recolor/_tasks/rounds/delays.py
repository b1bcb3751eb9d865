"""Put given moves in the earliest rounds that the constraints allow.

Each move in turn takes the first round that is late enough, open and not full. An
outage that comes out too long is begun later, and all is placed again. One pass
takes a step of Python for each move and each move that it waits for.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.rollout import NEVER, NO_CAP, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.schedules import Schedule, grouped, in_order

_PASSES = 16  # more shortens outages that depend on one another, and takes longer
_MOST_TRIES_TO_MEET = 1 << 12  # more lets the rarer windows of linked nodes coincide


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


class _Needs(NamedTuple):
    """What a round must offer to the nodes of one job."""

    windows: frozenset[int]  # places in `Windows.distinct`, which must all be open
    room: tuple[tuple[int, int], ...]  # groups, each with its number of moves


def _needs(jobs: list[list[int]], rollout: Rollout, budget: Budget) -> list[_Needs]:
    which = rollout.windows.which.tolist() if rollout.windows else None
    if rollout.capacity is not None:
        start = rollout.capacity.start.tolist()
        group = rollout.capacity.group.tolist()
    found = []
    for nodes in budget.paced(jobs):
        room = {-1: len(nodes)} if rollout.per_round < NO_CAP else {}
        for node in nodes if rollout.capacity else ():
            for number in group[start[node] : start[node + 1]]:
                room[number] = room.get(number, 0) + 1
        windows = frozenset(which[node] for node in nodes) if which else frozenset()
        found.append(_Needs(windows, tuple(room.items())))
    return found


class Placer:
    """Places *jobs*: a move, or linked moves of a round, which may need each other."""

    def __init__(
        self, instance: Instance, schedule: Schedule, rollout: Rollout, budget: Budget
    ) -> None:
        self._rollout, self._budget, self._moves = rollout, budget, schedule.moves
        self.stuck = -1  # the last move that found no round
        owners = instance.owner[schedule.moves]
        linked = np.full(len(owners), -1)
        if rollout.together is not None:
            linked = rollout.together[owners]
        members = defaultdict(list)
        for move, key in enumerate(zip(schedule.round.tolist(), linked.tolist())):
            members[move if key[1] < 0 else key].append(move)
        self._jobs = list(members.values())
        self._nodes = [owners[job].tolist() for job in self._jobs]
        self._needs = _needs(self._nodes, rollout, budget)
        self._waits: list[dict[int, int]] = []  # by job: earlier jobs, and by how much
        self._outages = defaultdict(list)  # by node: the jobs that begin and end each

        clashes, held = clashes_in(instance), instance.source.tolist()
        groups = [int(linked[job[0]]) for job in self._jobs]
        left_by: dict[int, int] = {}  # by slot: the last job to move off it
        last: dict[int, int] = {}  # by node
        for job, (moves, nodes) in enumerate(zip(self._jobs, self._nodes)):
            budget.check()
            slots, group = schedule.moves[moves].tolist(), groups[job]
            in_way = left_by.keys() & chain.from_iterable(map(clashes.of, slots))
            earlier = map(left_by.__getitem__, in_way)
            waits = {x: int(group < 0 or groups[x] != group) for x in earlier}
            for node, slot in zip(nodes, slots):
                if node in last:
                    waits[last[node]] = 1
                    if rollout.off is not None and held[node] == rollout.off[node]:
                        self._outages[node].append((last[node], job))
                left_by[held[node]] = last[node] = job
                held[node] = slot
            self._waits.append(waits)

    def best(self) -> Schedule | None:
        """Try the most urgent first, and also the given order."""
        urgent = self._by_urgency()
        given = list(range(len(self._jobs)))
        found = map(self._in_order, [given] if urgent == given else [urgent, given])
        return min(filter(None, found), key=lambda x: x.rounds, default=None)

    def _by_urgency(self) -> list[int]:
        latest = [NEVER] * len(self._jobs)
        if self._rollout.windows is not None:
            ends = self._rollout.windows.ends().tolist()
            latest = [min(ends[node] for node in nodes) for nodes in self._nodes]
        for job in reversed(range(len(latest))):
            for other, gap in self._waits[job].items():
                latest[other] = min(latest[other], latest[job] - gap)
        return sorted(range(len(latest)), key=latest.__getitem__)

    def _in_order(self, order: Sequence[int]) -> Schedule | None:
        release = [0] * len(order)
        for _ in range(_PASSES):
            calendar, rounds = _Calendar(self._rollout, self._budget), release.copy()
            for job in order:
                after = (rounds[x] + gap for x, gap in self._waits[job].items())
                first = max(release[job], max(after, default=0))
                rounds[job] = calendar.book(self._needs[job], first)
                if rounds[job] == NEVER:
                    self.stuck = self._jobs[job][0]
                    return None
            if not self._postpone_outages(rounds, release):
                numbers = np.repeat(rounds, list(map(len, self._jobs)))
                if self._rollout.windows is None:
                    numbers = np.unique(numbers, return_inverse=True)[1]
                moves = self._moves[list(chain.from_iterable(self._jobs))]
                return in_order(moves, numbers.astype(np.int32))
        return None

    def _postpone_outages(self, rounds: list[int], release: list[int]) -> bool:
        """Raise `release` so that no node is off too long; tell whether one was."""
        if (max_off := self._rollout.max_off) is None:
            return False
        is_late = False
        for node, own in self._outages.items():
            lengths = [rounds[up] - rounds[down] for down, up in own]
            excess = sum(lengths) - int(max_off[node])
            is_late |= excess > 0
            for (down, _), length in zip(own, lengths):
                if (delay := min(excess, length - 1)) > 0:
                    release[down], excess = rounds[down] + delay, excess - delay
        return is_late


class _Calendar:
    """Counts the moves of each round, in all (as group -1) and by group."""

    def __init__(self, rollout: Rollout, budget: Budget) -> None:
        self._windows = rollout.windows
        self._budget = budget
        self._most = [rollout.per_round]
        if rollout.capacity is not None:
            self._most = [*rollout.capacity.most.tolist(), rollout.per_round]
        self._taken: list[dict[int, int]] = [defaultdict(int) for _ in self._most]
        # By what is needed, and by a round that lacks it: a later one to try. Rounds
        # only fill up, so no search has to pass the same round twice.
        self._onward: dict[Hashable, dict[int, int]] = defaultdict(dict)

    def book(self, needs: _Needs, first: int) -> int:
        """Take the first round from `first` that meets these needs, or return NEVER."""
        if any(count > self._most[group] for group, count in needs.room):
            return NEVER
        windows = [self._windows.distinct[i] for i in needs.windows if self._windows]
        onward = self._onward[needs]
        passed: list[int] = []
        while first != NEVER:
            self._budget.check()
            if len(windows) > 1 and len(passed) > _MOST_TRIES_TO_MEET:
                return NEVER
            later = onward.get(first, first)
            for window in windows:
                later = window.next_open(later)
            for group, count in needs.room:
                later = self._next_with_room(group, count, later)
            if later == first:
                break
            passed.append(first)
            first = later
        onward.update(dict.fromkeys(passed, first))
        for group, count in needs.room:
            self._taken[group][first] += count
        return first

    def _next_with_room(self, group: int, count: int, first: int) -> int:
        taken = self._taken[group]
        fullest = self._most[group] - count
        if taken.get(first, 0) <= fullest:
            return first
        onward = self._onward[group, count]
        passed = []
        while taken.get(first, 0) > fullest:
            passed.append(first)
            first = onward.get(first, first + 1)
        onward.update(dict.fromkeys(passed, first))
        return first
