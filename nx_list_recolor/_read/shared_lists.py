"""The lists of all nodes, with each one that nodes share held once."""

from collections.abc import Collection, Hashable, Iterable
from functools import cached_property
from itertools import chain, filterfalse, islice
from typing import Any

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._read.distances import Number, as_numbers
from nx_list_recolor._read.labels import in_stable_order, near_match
from nx_list_recolor._read.types import Color

SHORT = 64
"""The length up to which a list is not worth comparing or cutting."""
_TINY = 8  # such lists are quicker to read again than to tell apart
MOST_SPELLED = 20_000  # colors searched for a misspelled one; more would take long


class SharedLists:
    def __init__(
        self, distinct: list[Collection[Color]], which: Array, budget: Budget
    ) -> None:
        self.distinct = distinct  # only a short one may repeat a color
        self.which = which  # by node: a position in `distinct`
        # By position: the whole of a range that is too long for `len`, and was cut.
        self.uncut: dict[int, range] = {}
        self._budget = budget

    def __getitem__(self, position: int) -> Collection[Color]:
        return self.distinct[self.which[position]]

    def by_position(self) -> list[Collection[Color]]:
        return list(map(self.distinct.__getitem__, self.which.tolist()))

    @cached_property
    def listed(self) -> "ListedColors":
        return ListedColors(self.distinct, self._budget)

    @property
    def total(self) -> int:
        if len(self.distinct) == 1:
            return len(self.distinct[0]) * len(self.which)
        return sum(map(len, self.by_position()))

    def lengths(self) -> Array:
        """Return the length of each node's list, as floats that cannot overflow."""
        return np.fromiter(map(len, self.distinct), np.float64)[self.which]


def share_lists(lists: list[Collection[Color]], budget: Budget) -> SharedLists:
    """Find the lists that are one object, or long and equal."""
    if lists and lists[0] is lists[-1] and len(set(map(id, lists))) == 1:
        distinct, which = lists[:1], np.zeros(len(lists), np.int64)
    elif max(map(len, lists), default=0) <= _TINY:
        return SharedLists(lists, np.arange(len(lists), dtype=np.int64), budget)
    else:
        by_id = dict(zip(map(id, lists), lists))
        place = dict(zip(by_id, range(len(by_id))))
        distinct = list(by_id.values())
        which = np.fromiter(map(place.__getitem__, map(id, lists)), np.int64)
    if max(map(len, distinct), default=0) <= SHORT:
        return SharedLists(distinct, which, budget)

    merged: list[Collection[Color]] = []
    places: dict[Hashable, int] = {}
    new_place = []
    for colors in distinct:
        found = len(merged)
        if len(colors) > SHORT:
            budget.check()
            if not isinstance(colors, range | set | frozenset):
                colors = spelled_out([colors], budget)
            found = places.setdefault(_content(colors), found)
        if found == len(merged):
            merged.append(colors)
        new_place.append(found)
    return SharedLists(merged, np.array(new_place, np.int64)[which], budget)


def _content(colors: Collection[Color]) -> Hashable:
    if isinstance(colors, range):
        return colors
    return frozenset(colors) if isinstance(colors, set | frozenset) else tuple(colors)


def in_order(colors: Collection[Color]) -> Collection[Color]:
    """Return a list without repeats, in an order that owes nothing to hashes."""
    if isinstance(colors, range | dict):
        return colors
    return dict.fromkeys(in_stable_order(colors))


def spelled_out(lists: list[Collection[Color]], budget: Budget) -> dict[Color, None]:
    """Return each color of `lists` once, in order."""
    found: dict[Color, None] = {}
    for chunk in budget.chunks(chain.from_iterable(lists)):
        found.update(dict.fromkeys(chunk))
    return found


class ListedColors:
    """All the colors in some lists, without walking through a long range."""

    def __init__(self, lists: list[Collection[Color]], budget: Budget) -> None:
        self.ranges: list[Any] = []
        if range in set(map(type, lists)):
            self.ranges = list(filter(_is_long_range, lists))
            lists = list(filterfalse(_is_long_range, lists))
        ends = [end for x in self.ranges for end in (x[0], x[-1])]
        self.span = range(min(ends), max(ends) + 1) if ends else range(0)
        self.spelled_out = spelled_out(lists, budget)
        self._budget = budget

    @cached_property
    def numbers(self) -> list[Number | None]:
        """The value of each color that is spelled out, if it is a finite number."""
        return as_numbers(self.spelled_out, self._budget)

    def __contains__(self, color: Color) -> bool:
        """Tell whether `color` is listed, or lies among the long ranges."""
        return color in self.spelled_out or in_list(color, self.span)

    def near_match(self, colors: Iterable[Color]) -> tuple[Color, Color] | None:
        """Return one of `colors` that is not listed, and a listed one like it."""
        unlisted = list(islice(filterfalse(self.__contains__, colors), MOST_SPELLED))
        return near_match(unlisted, self.spelled_out) or near_match(unlisted, self.span)


def _is_long_range(colors: Collection[Color]) -> bool:
    return type(colors) is range and len(colors) > SHORT


def in_list(color: Color, colors: Collection[Color]) -> bool:
    # A range tests anything but an int by scanning itself.
    if isinstance(colors, range) and type(color) is not int:
        try:
            number = int(color)  # type: ignore[call-overload]
        except (TypeError, ValueError, OverflowError):
            return False
        return number == color and number in colors
    return color in colors
