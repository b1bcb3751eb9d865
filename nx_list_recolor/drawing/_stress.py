"""Place nodes so that distances on paper match those in the graph.

This is stress majorization. Springs leave paths and cycles tangled, and networkx's
Kamada-Kawai needs scipy. The time is cubic in the nodes.
"""

import numpy as np

from nx_list_recolor._core.types import Array

_MOST_ITERATIONS = 200  # more untangles further, and takes longer
_MOST_PAIR_UPDATES = 60_000_000  # likewise, on large graphs
_MOST_LEFT_CLUMPED = 60  # nodes; more keeps symmetry, but lets nodes overlap
_SPREADINGS = 40  # more parts nodes further, and takes longer


def stress_layout(count: int, edges: Array, first: int) -> Array:
    """Return a point for each node, with node `first` on the left."""
    if count < 2:
        return np.zeros((count, 2))
    distance = _distances(count, edges)
    points = _classical_scaling(distance)
    # The noise parts nodes with equal neighbors.
    points += np.random.RandomState(0).normal(scale=1e-4, size=points.shape)

    np.fill_diagonal(distance, np.inf)
    closeness = 1 / distance
    weights = closeness**2
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    for _ in range(min(_MOST_ITERATIONS, _MOST_PAIR_UPDATES // count**2)):
        plane = points @ [1, 1j]
        pull = closeness / abs(plane[:, None] - plane).clip(1e-9)
        points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    if count > _MOST_LEFT_CLUMPED:
        points = _spread(points)
    return points * np.where(points[first] > 0, -1, 1)


def _distances(count: int, edges: Array) -> Array:
    # Floyd and Warshall's method; on short integers it beats a search from each node.
    hops = np.full((count, count), count, np.int16)
    hops[edges[:, 0], edges[:, 1]] = hops[edges[:, 1], edges[:, 0]] = 1
    np.fill_diagonal(hops, 0)
    for middle in range(count):
        np.minimum(hops, hops[middle, :, None] + hops[middle], out=hops)
    apart = hops == count
    return np.where(apart, 1 + hops[~apart].max() / 2, hops)


def _classical_scaling(distance: Array) -> Array:
    squares = distance**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1)[:, None]
    values, vectors = np.linalg.eigh(-squares / 2)
    return vectors[:, [-1, -2]] * np.sqrt(values[[-1, -2]].clip(0))


def _spread(points: Array) -> Array:
    """Push apart nodes that would cover each other, as those of one mast do."""
    plane = points @ [1, 1j]
    least = 0.6 * np.sqrt(np.ptp(points, axis=0).prod() / len(points))
    if not least:
        return points
    # No node goes far, so only pairs that start close can meet.
    i, j = np.nonzero(abs(plane[:, None] - plane) < 4 * least)
    for _ in range(_SPREADINGS):
        apart = plane[i] - plane[j]
        gap = abs(apart).clip(1e-12)
        push = np.zeros_like(plane)
        np.add.at(push, i, apart / gap * (least - gap).clip(0) / 3)
        plane += push / np.maximum(abs(push) / least, 1)
    return np.column_stack([plane.real, plane.imag])
