"""Thin out intervals of whole numbers that are far finer than the distances.

Call a color an *anchor* if an interval starts on it, if it is in any other list or in a
coloring, or if a table mentions it or the color before it. Keep the colors that an
anchor reaches by adding distances, where "differ" is the distance 1.

If no further sum fits, round each color of a sequence down to the next kept one. Colors
that were far enough apart still are, so the result is a sequence, and no longer.

Sums of n + 1 distances already keep the answer, on n nodes. Push every node as low as
it goes without passing a neighbor, from the bottom up: each ends on such a sum. A move
can be pushed down with them, as if its node were there twice.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.distances import as_numbers
from nx_list_recolor._read.shared_lists import SHORT, SharedLists, spelled_out
from nx_list_recolor._read.types import Color

_MOST_SUMS = 1 << 21  # more would thin out more lists, but waste seconds on the others


def on_raster(
    lists: SharedLists,
    gaps: Iterable[Any],
    anchors: Iterable[Color],
    beside: Sequence[Collection[Color]],
    depth: float,
    budget: Budget,
) -> SharedLists | None:
    """Return far shorter lists, if there are any.

    The lists `beside` these may be given to the nodes too. `depth` is the most
    distances in a sum.
    """
    every = [_as_interval(x, budget) or x for x in (*lists.distinct, *beside)]
    ranges: list[Any] = [x for x in every if _is_interval(x)]
    others = [x for x in every if not _is_interval(x)]
    if not ranges or sum(map(len, others)) > _MOST_SUMS:
        return None
    listed: list[Any] = as_numbers(spelled_out(others, budget), budget)
    if not set(map(type, listed)) <= {int, type(None)}:
        return None
    numbers = chain(listed, as_numbers(anchors, budget), (x.start for x in ranges))
    kept = new = {x for x in numbers if type(x) is int}
    steps = {math.ceil(gap) for gap in gaps if gap != math.inf}
    end, most = max(x.stop for x in ranges), max(map(len, ranges)) // 2
    while new and depth > 0:
        if len(kept) > most or len(kept) * len(steps) > _MOST_SUMS:
            return None
        budget.check()
        new = {y for x in new for step in steps if (y := x + step) < end} - kept
        kept |= new
        depth -= 1
    ascending = sorted(kept)
    thinned = [
        dict.fromkeys(filter(x.__contains__, budget.paced(ascending)))
        if _is_interval(x)
        else x
        for x in every[: len(lists.distinct)]
    ]
    return SharedLists(thinned, lists.which, budget)


def _is_interval(colors: Collection[Color]) -> bool:
    return isinstance(colors, range) and colors.step == 1 and len(colors) > SHORT


def _as_interval(colors: Any, budget: Budget) -> range | None:
    if len(colors) <= SHORT:
        return None
    if isinstance(colors, range):
        return colors if colors.step > 0 else colors[::-1]
    if set(map(type, budget.paced(colors))) != {int}:
        return None
    span = range(min(colors), max(colors) + 1)
    return span if not span[len(colors) :] else None  # a long list has no repeats
