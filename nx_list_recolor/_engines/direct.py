"""A quick yes on a small instance: move straight to the target, or park once.

When every node waits for another, one of them is *parked* on a color that is in
nobody's way. On a few nodes this is faster than setting up any other engine.
"""

from collections.abc import Callable

import numpy as np

from nx_list_recolor._core.instance import Instance, clashes_in, size_of
from nx_list_recolor._core.outcome import Context, Possible, Steps
from nx_list_recolor._engines.entry import Entry


def direct(instance: Instance, context: Context) -> Steps[Possible | None]:
    yield size_of(instance)
    return move_or_park(instance)


DIRECT = Entry(direct)


def move_or_park(instance: Instance) -> Possible | None:
    """Return None if no node can be parked. The time is quadratic."""
    clashing = clashes_in(instance).of
    source, target = instance.source.tolist(), instance.target.tolist()
    held = set(source)
    left = {v: slot for v, slot in enumerate(source) if slot != target[v]}
    in_the_way = {v: set(clashing(target[v])) for v in left}
    moves, parked = [], 0
    while left:
        node = next((v for v in left if held.isdisjoint(in_the_way[v])), None)
        if node is not None:
            slot = target[node]
            held.remove(left.pop(node))
        elif (slot := _parking_slot(instance, clashing, held, left, in_the_way)) >= 0:
            node = int(instance.owner[slot])
            held.remove(left[node])
            left[node] = slot
            parked += 1
        else:
            return None
        held.add(slot)
        moves.append(slot)
    # The first deadlock proves that one extra move is needed.
    shortest_length = len(moves) if parked <= 1 else None
    return Possible([np.array(moves, np.int32)], shortest_length, is_short=True)


def _parking_slot(
    instance: Instance,
    clashing: Callable[[int], list[int]],
    held: set[int],
    left: dict[int, int],
    in_the_way: dict[int, set[int]],
) -> int:
    """Find a harmless slot for the node that is likely to be on most cycles, or -1."""
    unwanted = {slot for node in left for slot in in_the_way[node]}
    cycles = {
        node: len(in_the_way[node] & held) * sum(slot in in_the_way[v] for v in left)
        for node, slot in left.items()
    }
    for node in sorted(filter(cycles.get, left), key=cycles.__getitem__, reverse=True):
        for slot in range(instance.list_start[node], instance.list_start[node + 1]):
            if slot not in unwanted and held.isdisjoint(clashing(slot)):
                return slot
    return -1
