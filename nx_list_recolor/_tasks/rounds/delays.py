"""Put given moves in the earliest rounds that the constraints allow.

Each move in turn takes the first round that is late enough, open and not full. An
outage that comes out too long is begun later, and all is placed again. One pass
takes a step of Python for each move and each slot that clashes with it.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.rollout import ALWAYS, NEVER, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.schedules import (
    Schedule,
    by_urgency,
    grouped,
    in_order,
)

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
    found = []
    for order in by_urgency(instance, moves, budget), moves:
        singly = Schedule(order, np.arange(len(order), dtype=np.int32))
        found.append(_earliest(instance, singly, rollout, budget))
    return min(filter(None, found), key=lambda x: x.rounds, default=None)


def compacted(
    instance: Instance, schedule: Schedule, rollout: Rollout, budget: Budget
) -> Schedule:
    """Return the moves of a schedule that obeys `rollout`, in no more rounds."""
    if rollout.together is None:
        found = delayed(instance, schedule.moves, rollout, budget)
    else:
        found = _earliest(instance, schedule, rollout, budget)
    return found if found and found.rounds <= schedule.rounds else schedule


def _earliest(
    instance: Instance, schedule: Schedule, rollout: Rollout, budget: Budget
) -> Schedule | None:
    release = [0] * len(schedule.moves)
    for _ in range(_PASSES):
        rounds = placed(instance, schedule, rollout, release, budget)
        if NEVER in rounds:
            break
        if not _postpone_outages(instance, schedule.moves, rollout, rounds, release):
            numbers = np.array(rounds, np.int32)
            if rollout.windows is None:
                numbers = np.unique(numbers, return_inverse=True)[1].astype(np.int32)
            return in_order(schedule.moves, numbers)
    return None


def placed(
    instance: Instance,
    schedule: Schedule,
    rollout: Rollout,
    release: list[int],
    budget: Budget,
) -> list[int]:
    """Return each move's new round. The first that finds none gets NEVER."""
    clashes, calendar = clashes_in(instance), _Calendar(rollout, budget)
    slots, owners = schedule.moves.tolist(), instance.owner[schedule.moves].tolist()
    label = [-1] * len(slots)
    if rollout.together is not None:
        label = rollout.together[owners].tolist()
    # Linked moves of one round may need each other, so they stay side by side.
    bundles = defaultdict(list)
    for move, (number, group) in enumerate(zip(schedule.round.tolist(), label)):
        bundles[move if group < 0 else (number, group)].append(move)

    rounds, held = [0] * len(slots), instance.source.tolist()
    left_by: dict[int, int] = {}  # by slot: the last move off it
    idle_from = [0] * len(held)
    for bundle in bundles.values():
        first, group = 0, label[bundle[0]]
        for move in bundle:
            first = max(first, release[move], idle_from[owners[move]])
            for slot in left_by.keys() & clashes.of(slots[move]):
                other = left_by[slot]
                first = max(first, rounds[other] + (group < 0 or label[other] != group))
        first = calendar.book([owners[move] for move in bundle], first)
        for move in bundle:
            node = owners[move]
            rounds[move], left_by[held[node]] = first, move
            held[node], idle_from[node] = slots[move], first + 1
        if first == NEVER:
            break
    return rounds


def _postpone_outages(
    instance: Instance,
    moves: Array,
    rollout: Rollout,
    rounds: list[int],
    release: list[int],
) -> bool:
    """Raise `release` so that no node is off too long, and tell whether one was."""
    if rollout.max_off is None or rollout.off is None:
        return False
    owners = instance.owner[moves]
    (limited,) = (rollout.max_off[owners] < NEVER).nonzero()
    order = limited[owners[limited].argsort(kind="stable")]
    (places,) = (moves[order] == rollout.off[owners[order]]).nonzero()
    outages = defaultdict(list)
    for down, up in zip(order[places].tolist(), order[places + 1].tolist()):
        outages[owners[down]].append((down, rounds[up] - rounds[down]))
    is_late = False
    for node, own in outages.items():
        excess = sum(length for _, length in own) - int(rollout.max_off[node])
        is_late |= excess > 0
        for down, length in own:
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
        onward, passed = self._onward[which, tuple(needs.items())], []
        while first != NEVER:
            self._budget.check()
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
