"""Pair off nearly all faces without listing them, by a decision tree.

The tree asks whether a face holds one node, then another, until the faces that fit
the answers form a *cone*: each of them can gain one fixed node, the *apex*. A face of
the cone is paired with itself plus the apex. This is a matching of discrete Morse
theory, so every cycle can be built from the faces that stay unpaired. On Mycielski's
graph of 95 nodes, one face among millions does.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Set
from typing import NamedTuple

from nx_list_recolor._core.outcome import Steps

Face = tuple[int, ...]  # ascending
_STEPS_PER_SET, _STEPS_PER_MEMBER = 96, 6  # this runs as plain Python


class Tree(NamedTuple):
    """The questions about a face, in their order."""

    # By node: its turn, and the tree for the rest of a face that holds it.
    questions: dict[int, tuple[int, "Tree"]]
    apex: int | None  # for the faces that hold none of those nodes

    def locate(self, face: Face) -> tuple[list[int], int | None]:
        """Return the turns that lead to a face's leaf, and that leaf's apex."""
        tree, turns = self, []
        # A node that was asked about does not recur further down.
        while asked := [tree.questions[v] for v in face if v in tree.questions]:
            turn, tree = min(asked)
            turns.append(turn)
        return [*turns, len(tree.questions)], tree.apex


class _Facets:
    """The largest faces, of at least `size` nodes, as nodes are taken away."""

    def __init__(self, size: int) -> None:
        self._size, self._steps = size, 0
        self.members: dict[int, set[int]] = {}  # by facet
        self.holding: dict[int, set[int]] = defaultdict(set)  # by node

    def take_steps(self) -> int:
        steps, self._steps = self._steps, 0
        return steps + _STEPS_PER_SET

    def _count(self, members: int) -> None:
        self._steps += _STEPS_PER_SET + _STEPS_PER_MEMBER * members

    def _is_needless(self, members: Set[int], number: int) -> bool:
        self._count(4 * len(members))
        if len(members) < self._size:
            return True
        others = min(map(self.holding.__getitem__, members), key=len)
        self._count(4 * len(others))
        return any(members <= self.members[x] for x in others if x != number)

    def add(self, members: Set[int]) -> None:
        """Add a face that is no larger than those before it."""
        if not self._is_needless(members, number := len(self.members)):
            self.members[number] = set(members)
            for node in members:
                self.holding[node].add(number)

    def remove(self, node: int) -> Steps[list[frozenset[int]]]:
        """Take a node away, and return the rest of each facet that held it."""
        rests = []
        for number in sorted(self.holding.pop(node)):
            members = self.members[number]
            members.remove(node)
            rests.append(frozenset(members))
            if self._is_needless(members, number):
                for other in self.members.pop(number):
                    self.holding[other].remove(number)
            yield self.take_steps()
        return rests

    def around(self, node: int) -> tuple[int, int | None]:
        """Count the nodes that share a face with `node`; name one that shares all."""
        facets = [self.members[number] for number in self.holding[node]]
        self._count(64 + sum(map(len, facets)))
        apex = min(set.intersection(*facets) - {node}, default=None)
        return (0 if apex is not None else len(set().union(*facets))), apex


def pair_faces(
    facets: Iterable[Set[int]], size: int, unpaired: list[Face], held: Face = ()
) -> Steps[Tree]:
    """Return a tree for the subsets of `facets`; list those of `size` left unpaired.

    `held` are the nodes that the questions so far have found in the face.
    """
    if not size:
        apex = min(set().union(*facets), default=None)
        if apex is None:
            unpaired.append(tuple(sorted(held)))
        return Tree({}, apex)
    left = _Facets(size)
    for members in sorted(facets, key=len, reverse=True):
        left.add(members)
        yield left.take_steps()

    questions: dict[int, tuple[int, Tree]] = {}
    around: dict[int, tuple[int, int | None]] = {}
    queue: list[tuple[int, int]] = []
    changed = set(left.holding)
    while left.members:
        # Ask first about the node with the smallest faces around it, a cone if any.
        for node in changed:
            if left.holding[node]:
                around[node] = left.around(node)
                if len(left.holding[node]) == len(left.members):
                    return Tree(questions, node)
                heapq.heappush(queue, (around[node][0], node))
                yield left.take_steps()
        changed.clear()
        while queue and not (changed and queue[0][0]):
            count, node = heapq.heappop(queue)
            if not left.holding.get(node) or around[node][0] != count:
                continue
            # A cone stays one while its apex is there, so cones go several at a time.
            if (apex := around[node][1]) in questions:
                continue
            rests = yield from left.remove(node)
            changed.update(*rests)
            changed.discard(node)
            below = Tree({}, apex)
            if apex is None:
                below = yield from pair_faces(rests, size - 1, unpaired, (*held, node))
            questions[node] = len(questions), below
    return Tree(questions, None)
