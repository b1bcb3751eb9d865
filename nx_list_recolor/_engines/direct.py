"""A quick yes: move straight to the target, or park once on the way.

When every node waits for another, one of them is *parked* on a color that is in
nobody's way. On a few nodes this is faster than setting up any other engine, and on a
clique with a spare color it is optimal. Each parking takes a pass over the nodes.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.outcome import Context, Possible, Steps, finish, in_batches
from nx_list_recolor._engines.entry import Entry

_STEPS_PER_ITEM = 128  # what Python spends on a slot or a node, against a kernel's step


def direct(instance: Instance, context: Context) -> Steps[Possible | None]:
    return (yield from in_batches(_move_or_park(instance)))


DIRECT = Entry(direct)


def move_or_park(instance: Instance) -> Possible | None:
    """Run `direct` without a pause. Return None if no node can be parked."""
    return finish(_move_or_park(instance))


def _move_or_park(instance: Instance) -> Steps[Possible | None]:
    clashing = clashes_in(instance).of
    source, target = instance.source.tolist(), instance.target.tolist()
    held = set(source)
    left = {v: slot for v, slot in enumerate(source) if slot != target[v]}
    blocked_by = defaultdict(list)  # by slot: the nodes whose targets clash with it
    waits = {}  # by node: for how many others
    for node in left:
        for slot in (in_the_way := clashing(target[node])):
            blocked_by[slot].append(node)
        waits[node] = len(held.intersection(in_the_way))
        yield _STEPS_PER_ITEM * (4 + len(in_the_way))
    ready = [v for v in left if not waits[v]]
    moves, parked = [], 0
    while left:
        if ready:
            node = heapq.heappop(ready)
            old, slot = left.pop(node), target[node]
        else:
            slot = yield from _parking_slot(
                instance, clashing, held, left, waits, blocked_by
            )
            if slot < 0:
                return None
            node, parked = int(instance.owner[slot]), parked + 1
            old, left[node] = left[node], slot
        held.remove(old)
        held.add(slot)
        moves.append(slot)
        for other in filter(left.__contains__, blocked_by[old]):
            waits[other] -= 1
            if not waits[other]:
                heapq.heappush(ready, other)
        yield _STEPS_PER_ITEM * (4 + len(blocked_by[old]))
    # The first deadlock proves that one extra move is needed.
    return Possible([np.array(moves, np.int32)], len(moves) if parked <= 1 else None)


def _parking_slot(
    instance: Instance,
    clashing: Callable[[int], list[int]],
    held: set[int],
    left: dict[int, int],
    waits: dict[int, int],
    blocked_by: dict[int, list[int]],
) -> Steps[int]:
    """Find a harmless slot for the node that is likely to be on most cycles, or -1."""
    cycles = {node: waits[node] * len(blocked_by[slot]) for node, slot in left.items()}
    yield _STEPS_PER_ITEM * len(left)
    for node in sorted(filter(cycles.get, left), key=cycles.__getitem__, reverse=True):
        for slot in range(instance.list_start[node], instance.list_start[node + 1]):
            if left.keys().isdisjoint(blocked_by.get(slot, ())):
                if held.isdisjoint(in_the_way := clashing(slot)):
                    return slot
                yield _STEPS_PER_ITEM // 4 * len(in_the_way)
            yield _STEPS_PER_ITEM
    return -1
