"""Find the colors that an instance cannot tell apart.

Two colors are *interchangeable* if swapping them everywhere keeps every list and
every clash. That is an equivalence, so each class may be permuted at will.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import filled, run_numbers, sizes, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in, has_rules
from nx_list_recolor._core.types import Array

_MOST_USAGES = 1 << 14  # more classes save work, but each multiplies the tally
_MOST_COMPARISONS = 16  # for each color; more find more classes, in quadratic time


class ColorClasses(NamedTuple):
    """The interchangeable colors, numbered as *points*, one class after another.

    The size of a coloring's orbit depends only on how many colors of each class it
    leaves unused. Its *usage* packs that into one number, with a digit for each class:
    the number of unused colors less one, but at least 0.
    """

    color: Array  # by point, ascending within a class
    start: Array  # by class

    @classmethod
    def of(cls, classes: Iterable[list[int]]) -> "ColorClasses":
        """Keep the largest classes, as long as their usages stay few enough."""
        kept: list[list[int]] = []
        usages = 1
        for colors in sorted(classes, key=len, reverse=True):
            if len(colors) > 1 and (not kept or usages * len(colors) <= _MOST_USAGES):
                kept.append(colors)
                usages *= len(colors)
        color = np.fromiter(chain.from_iterable(kept), np.int32)
        return cls(color, starts(np.fromiter(map(len, kept), np.int32)))

    @property
    def lists(self) -> list[list[int]]:
        return [self.color[a:b].tolist() for a, b in pairwise(self.start)]

    @property
    def class_of(self) -> Array:
        return run_numbers(self.start)

    @property
    def usage_unit(self) -> Array:
        """By class, the value of its digit in a usage; then the number of usages."""
        return np.cumprod([1, *sizes(self.start)], dtype=np.int32)

    @property
    def usages(self) -> int:
        return int(self.usage_unit[-1])

    @property
    def renamings(self) -> int:
        return math.prod(map(math.factorial, sizes(self.start).tolist()))

    def points_of(self, colors: Array) -> Array:
        """Return the point of each color, or -1."""
        if not len(self.color):
            return filled(len(colors), -1)
        by_color = self.color.argsort().astype(np.int32)
        places = self.color.searchsorted(colors, sorter=by_color)
        points = by_color.take(places, mode="clip")
        points[self.color[points] != colors] = -1
        return points

    def orbit_size(self, usage: int) -> int:
        """Count the renamings of a coloring that has this usage."""
        count = 1
        for size in sizes(self.start).tolist():
            usage, digit = divmod(usage, size)
            count *= math.perm(size, size - digit - 1)
        return count

    def count_colorings(self, tally: Array) -> int:
        """Count the colorings in some orbits, given how many have each usage."""
        usages = tally.nonzero()[0].tolist()
        return sum(int(tally[usage]) * self.orbit_size(usage) for usage in usages)

    def fixing(self, colors: Array) -> "ColorClasses":
        """Return the classes without the given colors."""
        fixed = set(colors.tolist())
        return self.of([c for c in own if c not in fixed] for own in self.lists)

    def at_most(self, points: int) -> "ColorClasses":
        """Return the classes of only the first so many points."""
        spans = pairwise(np.minimum(self.start, points))
        return self.of(self.color[a:b].tolist() for a, b in spans)


NO_CLASSES = ColorClasses.of([])


def color_classes(instance: Instance, budget: Budget) -> ColorClasses:
    """Return classes of interchangeable colors, which need not be the largest."""
    by_color = np.argsort(instance.color, kind="stable")
    bounds = np.diff(instance.color[by_color], prepend=-1, append=-1).nonzero()[0]
    by_holders: dict[bytes, list[Array]] = {}
    for low, high in pairwise(bounds.tolist()):
        budget.check()
        slots = by_color[low:high]
        by_holders.setdefault(instance.owner[slots].tobytes(), []).append(slots)
    classes: Iterable[list[Array]] = by_holders.values()
    if has_rules(instance):
        classes = _split_by_rules(instance, classes, budget)
    return ColorClasses.of([int(instance.color[x[0]]) for x in own] for own in classes)


def _split_by_rules(
    instance: Instance, groups: Iterable[list[Array]], budget: Budget
) -> Iterator[list[Array]]:
    """Split colors that are in the same lists, until a swap keeps every clash."""
    clashing = clashes_in(instance).of

    def can_swap(first: list[int], second: list[int]) -> bool:
        swap = dict(zip(first + second, second + first))
        for a, b in zip(first, second):
            budget.check()
            if {swap.get(x, x) for x in clashing(a)} != set(clashing(b)):
                return False
        return True

    for group in groups:
        classes: list[list[Array]] = []
        for slots in group:
            for own in classes[-_MOST_COMPARISONS:]:
                if can_swap(own[0].tolist(), slots.tolist()):
                    own.append(slots)
                    break
            else:
                classes.append([slots])
        yield from classes


def renamed(instance: Instance, held: Array, new_color: dict[int, int]) -> Array:
    """Return the slots of a coloring after some interchangeable colors are renamed."""
    colors = instance.color[held].tolist()
    wanted = np.fromiter(map(new_color.get, colors, colors), np.int32)
    return (instance.color == wanted[instance.owner]).nonzero()[0].astype(np.int32)
