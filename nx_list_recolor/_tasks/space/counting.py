"""Count the colorings of an instance without storing them.

Nodes are summed out one at a time, those with the fewest neighbors first. Each
leaves a table over its neighbors' colors, which makes them neighbors of one another.
That is polynomial on narrow graphs. On wide ones, backtracking counts the orbits.
"""

import heapq
import math
from itertools import count
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.space.backtracking_kernel import ColoringLister
from nx_list_recolor._tasks.space.exploration import ENUMERATION
from nx_list_recolor._tasks.space.interchangeable import ColorClasses

_MOST_ENTRIES = 1 << 20  # over the colors of a node and its neighbors
_MOST_NEIGHBORS = 30  # numpy 1 has 32 axes
_MOST_TABLE_BYTES = 1 << 27
_BYTES_PER_ENTRY = 40


class _Table(NamedTuple):
    """For each way to color some nodes, the ways to color the summed-out ones."""

    nodes: list[int]  # one for each axis, the next to be summed out first
    ways: Array  # of Python ints
    bits: int  # of the largest


def count_colorings(
    instance: Instance, order: Array, classes: ColorClasses, budget: Budget
) -> int:
    return by_elimination(instance, budget) or by_backtracking(
        instance, order, classes, budget
    )


def by_backtracking(
    instance: Instance, order: Array, classes: ColorClasses, budget: Budget
) -> int:
    lister = fastest(ColoringLister)(instance, budget.check, order, classes)
    lister.run()
    return classes.count_colorings(lister.arrays["tally"])


def by_elimination(instance: Instance, budget: Budget) -> int | None:
    """Return None if a table would be too large."""
    lengths = sizes(instance.list_start).tolist()
    if (plan := _plan(instance, lengths, budget)) is None:
        return None
    place = dict(zip(plan, count()))
    waiting: dict[int, list[_Table]] = {}  # by their first node
    along, list_start = clashes_in(instance).along, instance.list_start.tolist()
    stored, colorings = 0, 1
    with Reservation(budget, ENUMERATION) as memory:
        for node, neighbors in plan.items():
            rest = sorted(neighbors, key=place.__getitem__)
            shape = [lengths[v] for v in rest]
            tables = waiting.pop(node, [])
            bits = sum(table.bits for table in tables) + lengths[node].bit_length()
            size = _bytes(math.prod(shape), bits)
            if size > _MOST_TABLE_BYTES or not memory.resize(stored + 3 * size):
                return None
            arcs = range(*instance.arc_start[node : node + 2])
            later = [(a, v) for a in arcs if (v := int(instance.head[a])) in neighbors]
            total = np.zeros(shape, object)
            for position in range(lengths[node]):
                ways = np.ones(shape, object)
                for arc, other in later:
                    clashing = along(arc, list_start[node] + position)
                    axis = ways.swapaxes(0, rest.index(other))
                    axis[[slot - list_start[other] for slot in clashing]] = 0
                for table in tables:
                    budget.check()
                    own = [lengths[v] if v in table.nodes else 1 for v in rest]
                    ways *= table.ways[position, ...].reshape(own)
                budget.check()
                total += ways
            bits = max(total.flat).bit_length()
            stored += _bytes(total.size, bits)
            stored -= sum(_bytes(table.ways.size, table.bits) for table in tables)
            if rest:
                waiting.setdefault(rest[0], []).append(_Table(rest, total, bits))
            else:
                colorings *= total.item()
    return colorings


def _bytes(entries: int, bits: int) -> int:
    return entries * (_BYTES_PER_ENTRY + bits // 7)


def _plan(
    instance: Instance, lengths: list[int], budget: Budget
) -> dict[int, set[int]] | None:
    """Return the nodes in their order, each with the neighbors that it has by then."""
    neighbors = []
    for node in range(len(lengths)):
        budget.check()
        low, high = instance.arc_start[node : node + 2]
        neighbors.append(set(instance.head[low:high].tolist()))
    queue = sorted((len(own), node) for node, own in enumerate(neighbors))
    plan: dict[int, set[int]] = {}
    while queue:
        budget.check()
        degree, node = heapq.heappop(queue)
        if node in plan or degree != len(own := neighbors[node]):
            continue
        if degree > _MOST_NEIGHBORS:
            return None
        if lengths[node] * math.prod(lengths[v] for v in own) > _MOST_ENTRIES:
            return None
        plan[node] = own
        for other in own:
            neighbors[other] |= own
            neighbors[other] -= {node, other}
            heapq.heappush(queue, (len(neighbors[other]), other))
    return plan
