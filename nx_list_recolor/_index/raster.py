"""Thin out ranges of colors that are far finer than the distances on the edges.

Let every distance be a multiple of g. Mark the remainders mod g of all colors that
must stay, and round each color down to the next one with a marked remainder. That
keeps the order of colors and commutes with adding g, so colors that were far enough
apart still are. Any sequence rounds to one that is no longer.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any, TypeGuard

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.distances import Number, as_numbers
from nx_list_recolor._read.shared_lists import SHORT, SharedLists, spelled_out
from nx_list_recolor._read.types import Color

_MOST_COLORS = 1 << 20


def on_raster(
    lists: SharedLists,
    gaps: Iterable[Number],
    colorings: Sequence[Sequence[Color]],
    budget: Budget,
) -> SharedLists | None:
    """Return shorter lists, if there are any, where no edge has another rule."""
    period = math.gcd(*(math.ceil(gap) for gap in gaps if gap != math.inf))
    ranges = list(filter(_is_interval, lists.distinct))
    others = [colors for colors in lists.distinct if not _is_interval(colors)]
    if not (period and ranges) or sum(map(len, others)) > _MOST_COLORS:
        return None
    listed: list[Any] = as_numbers(spelled_out(others, budget), budget)
    if not set(map(type, listed)) <= {int}:
        return None
    # Any other color of a coloring is in no list, and is reported later.
    held = (x for x in as_numbers(set().union(*colorings), budget) if type(x) is int)
    marked = {x % period for x in chain(listed, held, (x.start for x in ranges))}
    most = len(marked) * sum(len(x) // period + 1 for x in ranges)
    if 2 * len(marked) > period or most > _MOST_COLORS:
        return None

    def thinned(colors: range) -> Collection[Color]:
        budget.check()
        kept = (colors[(x - colors.start) % period :: period] for x in marked)
        return dict.fromkeys(sorted(chain.from_iterable(kept)))

    found = [thinned(x) if _is_interval(x) else x for x in lists.distinct]
    return SharedLists(found, lists.which, budget)


def _is_interval(colors: Collection[Color]) -> TypeGuard[range]:
    return isinstance(colors, range) and colors.step == 1 and len(colors) > SHORT
