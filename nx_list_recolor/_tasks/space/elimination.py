"""Count the colorings of a narrow instance, and draw one, by dynamic programming.

Nodes are summed out one at a time. Each leaves a table over its neighbors' colors,
which makes them neighbors of one another. With k colors, and w neighbors at most, a
node costs k ** (w + 1) operations on Python's integers. To draw, go back through the
nodes, and pick each color in proportion to the ways to color those summed out before.
"""

import heapq
import math
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate, count
from random import Random
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.components import find_components, from_far_end
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.space.exploration import ENUMERATION, OutOfMemory

_MOST_ENTRIES = 1 << 21  # more admit wider graphs, but a pass cannot be interrupted
_MOST_TABLE_BYTES = 1 << 27  # more admit larger counts, at the same price
_MOST_NEIGHBORS = 30  # numpy 1 has 32 axes
_BYTES_PER_ENTRY = 40  # a pointer and a small integer


class Plan(NamedTuple):
    neighbors: dict[int, set[int]]  # the nodes in order, each with those it has by then
    work: int  # entries to fill


class _Table(NamedTuple):
    """For each way to color some nodes, the ways to color the summed-out ones."""

    nodes: list[int]  # one for each axis, the next to be summed out first
    ways: Array  # of Python ints
    bits: int  # of the largest


def best_plan(instance: Instance, budget: Budget) -> Plan | None:
    """Return the cheaper of two orders, or None if both need too large a table.

    The fewest neighbors first suits what is like a tree. A sweep suits a strip.
    """
    sweep = from_far_end(instance, find_components(instance, budget), budget)
    place = sweep.order.argsort().tolist()
    plans = [
        _plan(instance, lambda node, degree: degree, budget),
        _plan(instance, lambda node, degree: -place[node], budget),
    ]
    return min(filter(None, plans), key=lambda plan: plan.work, default=None)


def _plan(
    instance: Instance, rank: Callable[[int, int], int], budget: Budget
) -> Plan | None:
    """Always sum out the node of least `rank`. Give up if a table is too large."""
    lengths = sizes(instance.list_start).tolist()
    arc_start = instance.arc_start.data
    neighbors = []
    for node in range(len(lengths)):
        budget.check()
        neighbors.append(set(instance.head.data[arc_start[node] : arc_start[node + 1]]))
    queue = sorted((rank(node, len(own)), node) for node, own in enumerate(neighbors))
    order: dict[int, set[int]] = {}
    work = 0
    while queue:
        budget.check()
        queued_at, node = heapq.heappop(queue)
        own = neighbors[node]
        if node in order or queued_at != rank(node, len(own)):  # an outdated entry
            continue
        if len(own) > _MOST_NEIGHBORS:
            return None
        entries = math.prod(lengths[v] for v in own)
        if entries > _MOST_ENTRIES:
            return None
        order[node] = own
        work += lengths[node] * entries
        for other in own:
            neighbors[other] |= own
            neighbors[other] -= {node, other}
            heapq.heappush(queue, (rank(other, len(neighbors[other])), other))
    return Plan(order, work)


class Tables:
    """The colorings of an instance, counted along a plan. May raise `OutOfMemory`."""

    def __init__(
        self, instance: Instance, plan: Plan, budget: Budget, *, will_draw: bool
    ) -> None:
        self._instance = instance
        self._plan = plan
        self._budget = budget
        self._lengths = lengths = sizes(instance.list_start).tolist()
        self._clashes = clashes_in(instance)
        self._tables: dict[int, list[_Table]] = {}  # by their first node
        self.total = 1
        stored = 0
        place = dict(zip(plan.neighbors, count()))
        with Reservation(budget, ENUMERATION) as memory:
            for node, neighbors in plan.neighbors.items():
                rest = sorted(neighbors, key=place.__getitem__)
                tables = self._tables.setdefault(node, [])
                bits = sum(table.bits for table in tables) + lengths[node].bit_length()
                size = _bytes(math.prod(lengths[v] for v in rest), bits)
                if size > _MOST_TABLE_BYTES or not memory.resize(stored + 3 * size):
                    raise OutOfMemory
                ways = self._sum_out(node, rest)
                bits = max(ways.flat).bit_length()
                stored += _bytes(ways.size, bits)
                if not will_draw:
                    stored -= sum(_bytes(old.ways.size, old.bits) for old in tables)
                    del self._tables[node]
                if rest:
                    table = _Table(rest, ways, bits)
                    self._tables.setdefault(rest[0], []).append(table)
                else:
                    self.total *= ways.item()

    def _sum_out(self, node: int, rest: list[int]) -> Array:
        """Multiply the tables that wait for `node`, and sum over its colors."""
        instance = self._instance
        lengths = self._lengths
        check = self._budget.check
        list_start = instance.list_start.data
        head = instance.head.data
        arcs = range(*instance.arc_start.data[node : node + 2])
        later = [(arc, head[arc]) for arc in arcs if head[arc] in rest]
        factors = [
            table.ways.reshape(
                [lengths[v] if v in table.nodes else 1 for v in [node, *rest]]
            )
            for table in self._tables[node]
        ]
        total = np.zeros([lengths[v] for v in rest], object)
        ways = np.empty_like(total)
        for position in range(lengths[node]):
            ways.fill(1)
            for arc, other in later:
                clashing = self._clashes.along(arc, list_start[node] + position)
                axis = ways.swapaxes(0, rest.index(other))
                axis[[slot - list_start[other] for slot in clashing]] = 0
            for factor in factors:
                check()
                ways *= factor[position, ...]
            check()
            total += ways
        return total

    def draw(self, random: Random) -> Array:
        """Return the slots of a uniformly random coloring. There must be one."""
        list_start = self._instance.list_start[:-1]
        positions = [0] * len(list_start)
        blocked: set[int] = set()
        for node in reversed(self._plan.neighbors):
            first = int(list_start[node])
            slots = range(first, first + self._lengths[node])
            ways = np.array([int(slot not in blocked) for slot in slots], object)
            for table in self._tables[node]:
                self._budget.check()
                chosen = tuple(positions[v] for v in table.nodes[1:])
                ways *= np.moveaxis(table.ways, 0, -1)[chosen]
            ends = list(accumulate(ways))
            positions[node] = bisect_right(ends, random.randrange(ends[-1]))
            blocked.update(self._clashes.of(first + positions[node]))
        return list_start + np.array(positions, np.int32)


def _bytes(entries: int, bits: int) -> int:
    return entries * (_BYTES_PER_ENTRY + bits // 7)
