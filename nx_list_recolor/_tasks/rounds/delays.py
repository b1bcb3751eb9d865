"""Put given moves in the earliest rounds that the constraints allow.

Each move in turn takes the first round that is late enough, open and not full. An
outage that comes out too long is begun later, and all is placed again. One pass
takes a step of Python for each move and each move that it waits for.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.rollout import ALWAYS, NEVER, Rollout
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
        found = map(self._in_order, [self._by_urgency(), range(len(self._jobs))])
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
                rounds[job] = calendar.book(self._nodes[job], first)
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
        self._rollout, self._budget = rollout, budget
        self._most = [rollout.per_round]
        if rollout.capacity is not None:
            self._most = [*rollout.capacity.most.tolist(), rollout.per_round]
        self._taken: Counter[tuple[int, int]] = Counter()
        # By what a move needs, and by a round that lacks it: a later one to try.
        self._onward: dict[Hashable, dict[int, int]] = defaultdict(dict)

    def book(self, nodes: list[int], first: int) -> int:
        """Take the first round from `first` in which all `nodes` can move."""
        windows, capacity = self._rollout.windows, self._rollout.capacity
        needs = Counter({-1: len(nodes)})
        if capacity is not None:
            start, group, _ = capacity
            for node in nodes:
                needs.update(group[start[node] : start[node + 1]].tolist())
        if any(count > self._most[group] for group, count in needs.items()):
            return NEVER
        which = frozenset(windows.which[nodes].tolist() if windows else ())
        own = [windows.distinct[i] for i in which] if windows else [ALWAYS]
        onward = self._onward[which, tuple(needs.items())]
        passed: list[int] = []
        while first != NEVER:
            self._budget.check()
            if len(own) > 1 and len(passed) > _MOST_TRIES_TO_MEET:
                return NEVER
            later = onward.get(first) or max(x.next_open(first) for x in own)
            if later == first and self._has_room(needs, first):
                break
            passed.append(first)
            first = max(later, first + 1)
        onward.update(dict.fromkeys(passed, first))
        self._taken.update({(group, first): count for group, count in needs.items()})
        return first

    def _has_room(self, needs: Counter[int], number: int) -> bool:
        return all(
            self._taken[group, number] + count <= self._most[group]
            for group, count in needs.items()
        )
