"""Look for a cycle of faces on which two colorings differ in degree.

A *chain* is a sum of faces. Its boundary is a sum of *ridges*, which have one node
fewer, and a cycle is a chain with no boundary. The pairing only guides the search:
each face is checked, and each boundary is computed in full.
"""

import heapq
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Outcome,
    Steps,
    in_batches,
    run_for,
)
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._engines.degree.pairing import Face, Tree, pair_faces
from nx_list_recolor._engines.entry import Entry

_MOST_COLORS = 64  # more covers more graphs, but each face costs its square
_MOST_STEPS_TO_PAIR = 1 << 30  # more covers more graphs, and gives up later
_MOST_ENTRIES = 2_000_000  # more covers more graphs, in more memory
_PRIME = 2**31 - 1
_STEPS_PER_ENTRY, _STEPS_PER_RIDGE = 32, 512  # this runs as plain Python

Sum = dict[Face, int]
"""Faces, or ridges, each with a factor other than 0."""


def degree(instance: Instance, context: Context) -> Steps[Outcome | None]:
    used, color = np.unique(instance.color, return_inverse=True)
    ends = color[instance.source].tolist(), color[instance.target].tolist()
    context.report("degree", "looking for a cycle")
    differ = yield from in_batches(degrees_differ(instance, len(used), *ends))
    if differ:
        return Impossible(
            f"on nodes {{}}, the two colorings wrap around their {len(used)} "
            "colors a different number of times, which no move can change",
            np.arange(len(instance.source)),
        )
    state = "hit its size cap" if differ is None else "found no difference in degree"
    context.report("degree", state)
    return None


def degrees_differ(
    instance: Instance,
    colors: int,
    first: list[int],
    second: list[int],
    cycle: Sum | None = None,
) -> Steps[bool | None]:
    """Compare two maps from nodes to ``range(colors)``; None means a size cap.

    If they differ, the faces that show it are put in `cycle`.
    """
    if not 3 <= colors <= _MOST_COLORS:
        return None if colors > _MOST_COLORS else False
    neighbors, seeing_all = [], (set[int](), set[int]())
    for node in range(len(first)):
        arcs = slice(*instance.arc_start[node : node + 2])
        around = frozenset(instance.head[arcs][instance.rule[arcs] == DIFFER].tolist())
        neighbors.append(around)
        for coloring, found in zip((first, second), seeing_all):
            if len({coloring[v] for v in around}) == colors - 1:
                found.add(coloring[node])
        yield 1024 + 32 * len(around)
    # A map that misses part of the sphere has degree 0 on every cycle.
    if max(map(len, seeing_all)) < colors:
        return False

    unpaired: list[Face] = []
    pairing = pair_faces(neighbors, colors - 1, unpaired)
    tree = yield from run_for(pairing, _MOST_STEPS_TO_PAIR)
    if tree is None:
        return None

    # Gaussian elimination of boundaries, each carrying its difference in degree.
    pivots: dict[Face, _Chain] = {}
    room = _MOST_ENTRIES
    for face in unpaired:
        chain = _Chain(neighbors, tree, (first, second), cycle is not None)
        if not (yield from chain.grow_from(face, room)):
            return None
        boundary = chain.boundary
        while boundary and (top := max(boundary)) in pivots:
            other = pivots[top]
            factor = -boundary[top] * pow(other.boundary[top], -1, _PRIME) % _PRIME
            _add_to(boundary, other.boundary, factor)
            _add_to(chain.faces, other.faces, factor)
            chain.difference = (chain.difference + factor * other.difference) % _PRIME
            entries = len(other.boundary) + len(other.faces) + len(boundary) // 4
            yield _STEPS_PER_ENTRY * (4 + entries)
        if boundary:
            pivots[top] = chain
            room -= len(boundary) + len(chain.faces)
        elif chain.difference:
            if cycle is not None:
                cycle.update(chain.faces)
            return True
    return False


class _Chain:
    """A sum of faces, known by its boundary and by its difference in degree."""

    def __init__(
        self,
        neighbors: list[frozenset[int]],
        tree: Tree,
        ends: Sequence[list[int]],
        keeps_faces: bool,
    ) -> None:
        self._neighbors, self._tree, self._ends = neighbors, tree, ends
        self._paired: list[tuple[list[int], Face, int]] = []  # a heap of ridges
        self._keeps_faces = keeps_faces
        self.faces: Sum = {}
        self.boundary: Sum = {}
        self.difference = 0

    def grow_from(self, face: Face, room: int) -> Steps[bool]:
        """Add `face`, then cancel each ridge that is paired with a larger face.

        That brings in only ridges from later leaves of the decision tree, so it ends.
        Return whether the chain stayed within `room`.
        """
        self._add(face, 1)
        yield _STEPS_PER_RIDGE * len(face)
        while self._paired and len(self.boundary) < room:
            _, ridge, apex = heapq.heappop(self._paired)
            if value := self.boundary.get(ridge):
                face = tuple(sorted((*ridge, apex)))
                self._add(face, value if face.index(apex) % 2 else -value)
                yield _STEPS_PER_RIDGE * len(face)
        return len(self.boundary) < room

    def _add(self, face: Face, factor: int) -> None:
        if not frozenset.intersection(*map(self._neighbors.__getitem__, face)):
            return
        if self._keeps_faces:
            _add_to(self.faces, {face: 1}, factor)
        first, second = self._ends
        self.difference += factor * (_sign(face, first) - _sign(face, second))
        self.difference %= _PRIME
        for i in range(len(face)):
            ridge = face[:i] + face[i + 1 :]
            old = self.boundary.pop(ridge, 0)
            if new := (old - factor if i % 2 else old + factor) % _PRIME:
                self.boundary[ridge] = new
            if not old:
                turns, apex = self._tree.locate(ridge)
                if apex is not None and apex not in ridge:
                    heapq.heappush(self._paired, (turns, ridge, apex))


def _add_to(total: Sum, other: Sum, factor: int) -> None:
    for face, value in other.items():
        if new := (total.pop(face, 0) + factor * value) % _PRIME:
            total[face] = new


def _sign(face: Sequence[int], coloring: list[int]) -> int:
    """Return the sign of the face's colors as a permutation of 1..k-1, or 0."""
    colors = [coloring[node] for node in face]
    if 0 in colors or len(set(colors)) < len(colors):
        return 0
    return -1 if sum(a > b for a, b in combinations(colors, 2)) % 2 else 1


DEGREE = Entry(degree, lambda instance, context: 2)
