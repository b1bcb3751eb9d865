"""A permutation group that grows by one generator at a time (Schreier and Sims).

Level i holds the members that fix all points below i, as one *coset*
representative for each image of i. Every member is a unique product of those.
Permutations are tables for `bytes.translate`, which composes them.
"""

import math

import numpy as np

from nx_list_recolor._core.budget import Budget

MOST_POINTS = 64  # more colors shrink the search, but the tables here are cubic
_IDENTITY = bytes(range(256))


class Stabilizer:
    def __init__(self, points: int, most: int, budget: Budget) -> None:
        """`most` bounds the order: work stops once the group has reached it."""
        self._points = points
        self._most = most
        self._budget = budget
        self.has_coset = np.zeros((points, points), bool)
        self.coset_inverse = np.zeros((points, points, points), np.int32)
        self.clear()

    def clear(self) -> None:
        self.order = 1
        self.has_coset.fill(False)
        self._generators: list[list[bytes]] = [[] for _ in range(self._points)]
        self._cosets = [{point: _IDENTITY} for point in range(self._points)]

    @property
    def is_whole(self) -> bool:
        return self.order == self._most

    def has_swap(self, a: int, b: int) -> bool:
        return self._contains(bytes.maketrans(bytes([a, b]), bytes([b, a])), 0)

    def add(self, images: list[int]) -> None:
        """Add a generator, and close the group under products again."""
        new = bytes(images) + _IDENTITY[len(images) :]
        pending = [(new, 0, True)]
        while pending and not self.is_whole:
            self._budget.check()
            member, level, is_generator = pending.pop()
            if self._contains(member, level):
                continue
            cosets = self._cosets[level]
            image = member[level]
            if is_generator:
                self._generators[level].append(member)
                products = (x.translate(member) for x in cosets.values())
                pending += ((x, level, False) for x in products)
            elif image in cosets:
                pending.append((_divided(member, cosets[image]), level + 1, True))
            else:
                self._add_coset(level, member)
                products = (member.translate(x) for x in self._generators[level])
                pending += ((x, level, False) for x in products)

    def _add_coset(self, level: int, member: bytes) -> None:
        self._cosets[level][member[level]] = member
        self.order = math.prod(map(len, self._cosets))
        inverse = _divided(_IDENTITY, member)[: self._points]
        self.has_coset[level, member[level]] = True
        self.coset_inverse[level, member[level]] = list(inverse)

    def _contains(self, member: bytes, first_level: int) -> bool:
        """Divide by one coset on each level; a member ends as the identity."""
        for level in range(first_level, self._points):
            if member[level] != level:
                if member[level] not in self._cosets[level]:
                    return False
                member = _divided(member, self._cosets[level][member[level]])
        return True


def _divided(member: bytes, other: bytes) -> bytes:
    """Return `member` followed by the inverse of `other`."""
    return member.translate(bytes.maketrans(other, _IDENTITY))
