"""Orders in which to eliminate nodes. They decide how large the encodings grow."""

import heapq
from collections.abc import Iterator
from math import log2

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.encoding.encoder import Encoder

_OFTEN_RESCORED_DEGREE = 16  # more gives better orders, but is slow at hubs
_POSTPONED = 1 << 20  # above every true score


def adaptive_order(
    instance: Instance, encoder: Encoder, first: int | None = None
) -> Iterator[tuple[Array, int]]:
    """Yield the node whose join looks smallest, with the work spent choosing it.

    Each choice sees the true sizes of the pieces built so far. Given a `first`
    node, only one piece grows, from there. A node whose join was abandoned waits
    until half its neighbors are gone.
    """
    arc_start, head = instance.arc_start.data, instance.head.data
    joiner = encoder.joiner
    bits = np.log2(sizes(instance.list_start)).tolist()
    merged_into, folded = joiner.arrays["merged_into"].data, encoder.is_folded_leaf.data
    waiting = sizes(instance.arc_start).tolist()  # roughly, neighbors not eliminated
    postponed_until: dict[int, int] = {}
    steps = 0
    if first is not None and folded[first]:
        first = head[arc_start[first]]

    def score(node: int) -> float:
        nonlocal steps
        if node in postponed_until and waiting[node] > postponed_until[node]:
            return _POSTPONED + waiting[node]
        touched, pieces, total = {node}, set(), 0.0
        for neighbor in head[arc_start[node] : arc_start[node + 1]]:
            steps += 32
            if merged_into[neighbor] >= 0:
                pieces.add(joiner.piece_holding(neighbor))
            elif not folded[neighbor]:
                touched.add(neighbor)
        for piece in pieces:
            boundary = joiner.boundary(piece)
            touched.update(boundary)
            total += log2(joiner.size(piece))
            total -= sum(bits[v] for v in boundary)
        return total + sum(bits[v] for v in touched)

    queue: list[tuple[float, int]] = []
    for node in range(len(bits)) if first is None else [first]:
        if not folded[node]:
            heapq.heappush(queue, (score(node), node))
        if steps > 1 << 18:
            yield np.zeros(0, np.int32), steps
            steps = 0
    while queue:
        expected, node = heapq.heappop(queue)
        if merged_into[node] >= 0:
            continue
        if (actual := score(node)) > expected + 1e-9:
            heapq.heappush(queue, (actual, node))
            continue
        yield np.array([node], np.int32), steps + 4096
        steps = 0
        if merged_into[node] < 0:
            postponed_until[node] = waiting[node] // 2
            heapq.heappush(queue, (score(node), node))
            continue
        for neighbor in head[arc_start[node] : arc_start[node + 1]]:
            waiting[neighbor] -= 1
        for other in joiner.boundary(joiner.piece_holding(node)):
            # Rescoring a hub after each of its neighbors would be quadratic.
            if waiting[other] <= _OFTEN_RESCORED_DEGREE:
                heapq.heappush(queue, (score(other), other))
            elif first is not None:
                heapq.heappush(queue, (expected + waiting[other], other))
