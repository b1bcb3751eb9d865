"""The constraints on a schedule, in the numbering of an `Instance`.

Rounds count from 0 here. A constraint that is not given is None.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import gather, run_numbers, sizes, starts
from nx_list_recolor._core.instance import Instance, Part, restrict
from nx_list_recolor._core.types import Array

NO_CAP = NEVER = 2**31 - 1
MOST_ROUNDS = 1_000_000
"""The longest schedule under windows, since even an empty round is a list."""


class Window(NamedTuple):
    """An endless one counts as always open past `MOST_ROUNDS`, so a no stays sound."""

    rounds: Sequence[int]  # ascending, and below MOST_ROUNDS
    is_endless: bool

    @property
    def end(self) -> int:
        """The round from which it is closed for good."""
        if self.is_endless:
            return NEVER
        return self.rounds[-1] + 1 if self.rounds else 0

    def next_open(self, earliest: int) -> int:
        place = bisect_left(self.rounds, earliest)
        if place < len(self.rounds):
            return self.rounds[place]
        return max(earliest, MOST_ROUNDS) if self.is_endless else NEVER

    def between(self, low: int, high: int) -> Sequence[int]:
        first, end = bisect_left(self.rounds, low), bisect_left(self.rounds, high)
        return self.rounds[first:end]


ALWAYS = Window(range(MOST_ROUNDS), True)


class Windows(NamedTuple):
    which: Array  # by node: a place in `distinct`
    distinct: list[Window]

    def ends(self) -> Array:
        return np.array([window.end for window in self.distinct])[self.which]


class Capacity(NamedTuple):
    start: Array  # node v is in the groups group[start[v]:start[v + 1]]
    group: Array
    most: Array  # by group: how many of its nodes may move in one round

    def by_group(self) -> tuple[Array, Array]:
        """Return where each group's run of nodes starts, and those runs."""
        nodes = run_numbers(self.start)[self.group.argsort(kind="stable")]
        return starts(np.bincount(self.group, minlength=len(self.most))), nodes

    def members(self) -> list[Array]:
        """Return the nodes of each group."""
        start, nodes = self.by_group()
        return [nodes[low:high] for low, high in pairwise(start.tolist())]


class Rollout(NamedTuple):
    per_round: int = NO_CAP  # the most moves in one round
    windows: Windows | None = None
    capacity: Capacity | None = None
    max_moves: Array | None = None  # by node, or NO_CAP
    max_off: Array | None = None  # by node: rounds that may end on `off`, or NO_CAP
    off: Array | None = None  # given with max_off; by node: its slot for OFF, or -1
    together: Array | None = None  # by node: its group, or -1
    weight: Array | None = None  # by node: the cost of a move, a finite float >= 0

    @property
    def is_plain(self) -> bool:
        """Tell whether nothing but `per_round` and `weight` is given."""
        given = self.windows, self.capacity, self.max_moves, self.max_off, self.together
        return all(constraint is None for constraint in given)

    def is_open(self, nodes: int, low: int, high: int) -> Array:
        """Tell by node and by round from `low` up to `high` whether it may move."""
        if self.windows is None:
            return np.ones((nodes, high - low), bool)
        table = np.zeros((len(self.windows.distinct), high - low), bool)
        for row, window in zip(table, self.windows.distinct):
            row[np.array(window.between(low, high), np.int64) - low] = True
        return table[self.windows.which]

    def caps(self, nodes: int) -> list[tuple[Array, int]]:
        """Return each group of nodes with its cap, that of `per_round` among them."""
        found = [(np.arange(nodes), self.per_round)]
        if self.capacity is not None:
            found += zip(self.capacity.members(), self.capacity.most.tolist())
        return [(group, most) for group, most in found if most < len(group)]

    def split(self, instance: Instance) -> tuple[Instance, Instance | None]:
        """Return the instance without the edges inside `together`, and with only those.

        Every schedule of the whole is one of the first in which no nodes are linked.
        """
        if self.together is None:
            return instance, None
        group = self.together[instance.head]
        inside = (group >= 0) & (
            group == self.together[run_numbers(instance.arc_start)]
        )
        nodes = np.arange(len(instance.source), dtype=np.int32)
        outer, inner = (restrict(instance, nodes, None, x) for x in (~inside, inside))
        return outer.instance, inner.instance

    def restricted(self, part: Part) -> "Rollout":
        """Return what a part must obey by itself."""
        nodes, changes = part.nodes, {}
        for name in "max_moves", "max_off", "together", "weight":
            if (values := getattr(self, name)) is not None:
                changes[name] = values[nodes]
        if self.off is not None:
            off = self.off[nodes]
            places = part.slots.searchsorted(off).astype(np.int32)
            changes["off"] = np.where(np.isin(off, part.slots), places, -1)
        if self.windows is not None:
            used, which = np.unique(self.windows.which[nodes], return_inverse=True)
            kept = [self.windows.distinct[i] for i in used.tolist()]
            changes["windows"] = Windows(which.astype(np.int32), kept)
        if self.capacity is not None:
            start, group, most = self.capacity
            used, group = np.unique(group[gather(start, nodes)[0]], return_inverse=True)
            start = starts(sizes(start)[nodes])
            changes["capacity"] = Capacity(start, group.astype(np.int32), most[used])
        return self._replace(**changes)


UNCONSTRAINED = Rollout()
