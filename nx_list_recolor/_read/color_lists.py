"""Take blanks out of lists of colors, and flag colors that look like mistakes."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from itertools import chain, filterfalse, islice
from numbers import Integral
from typing import Any

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.labels import (
    can_be_blank,
    difference,
    is_blank,
    is_collection,
    near_match,
    spelling,
    warn,
)
from nx_list_recolor._read.shared_lists import (
    MOST_SPELLED,
    ListedColors,
    SharedLists,
    share_lists,
)
from nx_list_recolor._read.types import Color

_PLAIN = {list, tuple, set, frozenset, range}
# These are colors, but more often padding.
_FILLERS = None, "", " ", "nan", "NaN", "<NA>", "NaT", "None", "null", "NULL", "N/A"


def each_once(lists: Iterable[Any]) -> Collection[Any]:
    return {id(colors): colors for colors in lists}.values()


def blanks_among(colors: Collection[Any]) -> list[Any]:
    if not any(map(can_be_blank, set(map(type, colors)))):
        return []
    return list(filter(is_blank, colors))


def _without_blanks(colors: Any, budget: Budget) -> Collection[Color]:
    """Return a collection in which ``in`` looks at the colors, and none is blank."""
    kind = type(colors)
    budget.check()
    if kind is range or (kind is np.ndarray and colors.dtype.kind in "iu"):
        return colors
    kept: list[Color] = []
    for chunk in budget.chunks(colors):
        kept += filterfalse(is_blank, chunk) if blanks_among(chunk) else chunk
    return frozenset(kept) if isinstance(colors, set | frozenset) else kept


def cleaned(lists: list[Any], kinds: set[type], budget: Budget) -> SharedLists:
    """Return the lists without blanks."""
    if kinds <= _PLAIN:
        with suppress(TypeError):
            if not blanks_among(
                (shared := share_lists(lists, budget)).listed.spelled_out
            ):
                return shared
    clean = {id(x): _without_blanks(x, budget) for x in each_once(lists)}
    return share_lists(list(map(clean.__getitem__, map(id, lists))), budget)


def flag_mistakes(
    shared: SharedLists, colorings: Iterable[list[Color]], argument: str
) -> None:
    """Warn of colors that look like a mask, an empty cell, or each other."""
    listed, lists = shared.listed, shared.distinct
    kinds = set(map(type, colors := listed.spelled_out))
    is_binary = len(colors) <= 2 and colors.keys() <= {0, 1} and not listed.ranges
    if is_binary and (np.bool_ in kinds or min(map(len, lists), default=0) > 2):
        warn(
            f"{argument}: True and False, or 0 and 1, were taken for colors; if they "
            "mark the allowed ones, use numpy.flatnonzero or lists_from_table"
        )
    if all(issubclass(kind, Integral) for kind in kinds):
        return
    _flag_twins(listed, argument)
    odd: list[Color] = [color for color in _FILLERS if color in colors]
    if any(issubclass(kind, tuple) for kind in kinds):
        odd += (x for x in colors if isinstance(x, tuple) and any(map(is_blank, x)))
    used = set().union(*colorings) if odd else set()
    for filler in filterfalse(used.__contains__, odd):
        warn(
            f"{argument}: {filler!r} counts as a color that nodes may move to; "
            "if it stands for an empty cell, remove it or write NaN"
        )
        return


def _flag_twins(listed: ListedColors, argument: str) -> None:
    """Warn of two colors that differ, and so never clash, but nearly match."""
    match = near_match(listed.spelled_out, listed.span)
    seen: dict[Any, Color] = {}
    for color in () if match else islice(listed.spelled_out, MOST_SPELLED):
        if (twin := seen.setdefault(spelling(color), color)) is not color:
            match = min(twin, color, key=repr), max(color, twin, key=repr)
            break
    if match:
        warn(f"{argument}: two colors count as different, but {difference(*match)}")


def flag_records(lists: Sequence[Any], attributes: Any, argument: str) -> None:
    """Warn of mappings whose keys are unlikely to be the colors.

    Such are the rows of a table, yes or no for each color, and the `attributes`
    of the first node.
    """
    first, distinct = lists[0], each_once(lists)
    are_rows = all(x.keys() == first.keys() for x in distinct) and any(
        value is not None for value in first.values()
    )
    values = chain.from_iterable(x.values() for x in distinct)
    if are_rows or first is attributes or any(map(_belies_its_key, values)):
        warn(
            f"{argument}: each node has a mapping, whose keys "
            f"{list(islice(first, 3))!r} were taken for its colors; pass a list of "
            "the keys or of the values, or the name of a node attribute"
        )


def _belies_its_key(value: Any) -> bool:
    is_no = value is False or value is np.False_
    return is_no or is_blank(value) or is_collection(type(value))


def flag_unlisted(colors: Iterable[Color], lists: SharedLists, argument: str) -> None:
    """Warn if one of `colors` is in no list, but nearly matches a color that is."""
    if match := lists.listed.near_match(dict.fromkeys(colors)):
        warn(f"{argument}: color {match[0]!r} is in no list; {difference(*match)}")
