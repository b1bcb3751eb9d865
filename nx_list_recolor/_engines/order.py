"""A no under distances: two nodes of a clique are too wide to pass one another.

Give each node of a clique a positive *radius*, so that no two radii add up to more than
the distance that their nodes must keep. A node's *block* is the open interval of that
radius around its color. In every coloring the blocks are then disjoint, and they lie
in the *band* from the lowest to the highest point that the lists let a block reach.

If two nodes swap sides, then in some move one of them jumps over the other. Its old and
its new block both avoid all the others, and they avoid each other, since a block lies
between them. So the band holds every block of the clique, and the jumper's twice. If
the room that the clique leaves is less than either node's block, the answer is no.

Any such radii are sound. They are chosen greedily, and are the true ones if distances
are sums of half widths. The clique is grown greedily too, once from each node that
swaps sides with a neighbor, at a cost of about the square of that node's degree.
"""

from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import filled, gather, run_numbers
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.entry import Entry

_MOST_NEIGHBORS = 1 << 11  # more finds larger cliques, with quadratic memory and pauses
_MARGIN = 1e-9  # of the band: far above all rounding, and far below a real block
_STEPS_PER_MEMBER = 1 << 13  # of Python, around numpy
_SHARE = 1  # more finds a no sooner, but delays every yes until all nodes are tried


class Jam(NamedTuple):
    """A clique whose first two nodes swap sides, though neither can jump."""

    nodes: Array
    radii: Array


def order(instance: Instance, context: Context) -> Steps[Impossible | None]:
    jam = yield from find_jam(instance)
    return jam and Impossible(
        "nodes {} must all keep their distances, which leaves the first two no room "
        "to pass one another, yet those swap sides",
        jam.nodes,
    )


def has_distances(instance: Instance) -> bool:
    return bool(instance.rules.gap[instance.rule].any())


ORDER = Entry(order, lambda instance, context: _SHARE * has_distances(instance))


def find_jam(instance: Instance) -> Steps[Jam | None]:
    """Return None if it finds none, which proves nothing."""
    if not has_distances(instance):
        return None
    yield _STEPS_PER_MEMBER + 4 * size_of(instance)
    cliques = _Cliques(instance)
    for seed in cliques.seeds().tolist():
        if jam := (yield from cliques.grow(seed)):
            return jam
    return None


class _Cliques:
    def __init__(self, instance: Instance) -> None:
        self._instance, rules = instance, instance.rules
        value = rules.value[instance.color]
        self._source, self._target = value[instance.source], value[instance.target]
        self._low = np.minimum.reduceat(value, instance.list_start[:-1])
        self._high = np.maximum.reduceat(value, instance.list_start[:-1])
        # Colors that only have to differ are still as far apart as the closest two.
        gap = rules.gap.copy()
        gap[DIFFER] = np.diff(rules.value[np.isfinite(rules.value)]).min(initial=np.inf)
        # A node with a color that is no number could pass by way of that.
        is_bound = np.isfinite(self._low) & np.isfinite(self._high)
        self._tail = run_numbers(instance.arc_start)
        counts = is_bound[self._tail] & is_bound[instance.head]
        self._gap = np.where(counts, gap[instance.rule], 0)  # by arc
        self._place = filled(len(is_bound), -1)

    def _swap(self, a: Array, b: Array) -> Array:
        source, target = self._source, self._target
        return (source[a] < source[b]) != (target[a] < target[b])

    def seeds(self) -> Array:
        """Return the nodes that swap sides, those with the widest distances first."""
        swaps = self._swap(self._tail, self._instance.head)
        widest = np.zeros(len(self._place))
        np.maximum.at(widest, self._tail[swaps], self._gap[swaps])
        return (-widest).argsort(kind="stable")[: np.count_nonzero(widest)]

    def _around(self, seed: int) -> Steps[tuple[Array, Array]]:
        """Return `seed` and its neighbors, and the distance of each two, or else 0."""
        start, head = self._instance.arc_start, self._instance.head
        arcs = np.arange(start[seed], start[seed + 1])
        arcs = arcs[(-self._gap[arcs]).argsort(kind="stable")[:_MOST_NEIGHBORS]]
        nodes = np.append(seed, head[arcs]).astype(np.int32)
        arcs, rows = gather(start, nodes)
        self._place[nodes] = np.arange(len(nodes))
        gaps = np.zeros((len(nodes), len(nodes) + 1))  # the last column takes outsiders
        gaps[rows, self._place[head[arcs]]] = self._gap[arcs]
        self._place[nodes] = -1
        yield _STEPS_PER_MEMBER + 4 * len(arcs) + 2 * gaps.size
        return nodes, gaps[:, :-1]

    def grow(self, seed: int) -> Steps[Jam | None]:
        """Keep adding the node that, with its possible fellows, leaves least room."""
        nodes, gaps = yield from self._around(seed)
        # Measuring from the seed keeps rounding small against the band.
        low, high = (x[nodes] - self._low[seed] for x in (self._low, self._high))
        radius = np.full(len(nodes), np.inf)  # final for members, else the most allowed
        radius[0] = _first_radius(gaps)
        members, left, bottom, top = [0], np.arange(1, len(nodes)), np.inf, -np.inf
        while True:
            new = members[-1]
            bottom = min(bottom, low[new] - radius[new])
            top = max(top, high[new] + radius[new])
            room = (top - bottom) * (1 + _MARGIN) - 2 * radius[members].sum()
            if jam := self._jam(Jam(nodes[members], radius[members]), room):
                return jam
            radius[left] = np.minimum(radius[left], gaps[new, left] - radius[new])
            if not len(left := left[radius[left] > 0]):
                return None
            r = radius[left]
            filling = 2 * (r + (gaps[left][:, left] > 0) @ r)
            band = np.maximum(top, high[left] + r) - np.minimum(bottom, low[left] - r)
            best = (filling - band).argmax()
            members.append(int(left[best]))
            left = np.delete(left, best)
            yield _STEPS_PER_MEMBER + 2 * len(left) * len(nodes)

    def _jam(self, clique: Jam, room: float) -> Jam | None:
        """Put first two nodes that swap sides and are wider than `room`, if any."""
        (wide,) = (2 * clique.radii > room).nonzero()
        wide = wide[self._source[clique.nodes[wide]].argsort()]
        (swaps,) = self._swap(clique.nodes[wide[:-1]], clique.nodes[wide[1:]]).nonzero()
        if not len(swaps):
            return None
        pair = wide[swaps[0] : swaps[0] + 2]
        first = np.append(pair, np.delete(np.arange(len(clique.nodes)), pair))
        return Jam(clique.nodes[first], clique.radii[first])


def _first_radius(gaps: Array) -> float:
    """Return the radius of node 0 at which the blocks of a triangle can all touch.

    The triangle has node 1, the farthest neighbor, and the longest other sides.
    """
    third = np.where(gaps[:2].all(0), gaps[0] + gaps[1], 0).argmax()
    radius = (gaps[0, 1] + gaps[0, third] - gaps[1, third]) / 2
    return float(radius if 0 < radius < gaps[0, 1] else gaps[0, 1] / 2)
