"""The rules that edges refer to by number, each stored once, by color.

Rule 0 is `DIFFER`. A *distance* makes two colors clash whose values are less than
its gap apart. Any other rule is a *table*, with a row for each color of the arc's
tail that forbids something. Memory grows with the distinct rules, not the edges.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import filled, starts, zeros
from nx_list_recolor._core.types import Array

DIFFER = 0
_CELLS_PER_CHECK = 1 << 20  # fewer stop sooner, and call numpy more


class Rules(NamedTuple):
    value: Array  # by color, if there are distances: ascending, NaN for non-numbers
    gap: Array  # by rule: above 0 for a distance
    mirror: Array  # by rule: the same rule, seen from the edge's other end
    widest: Array  # by rule: at least the most colors that one color forbids
    first_row: Array  # rule r has rows first_row[r]:first_row[r + 1]
    row_color: Array  # by row, ascending within a rule
    row_start: Array  # by row: where its part of `clashing` starts
    clashing: Array  # colors, ascending within a row


def distance_rules(value: Array, gaps: Array) -> Rules:
    """Return `DIFFER` followed by one distance for each of the positive `gaps`."""
    value, gaps = np.array(value, np.float64), np.array(gaps, np.float64)
    count = 1 + len(gaps)
    return Rules(
        value,
        np.append(0.0, gaps),
        np.arange(count, dtype=np.int32),
        np.append(1, _most_within(value[~np.isnan(value)], gaps)).astype(np.int32),
        zeros(count + 1),
        zeros(0),
        zeros(1),
        zeros(0),
    )


def _most_within(values: Array, gaps: Array) -> Array:
    """Bound how many of `values` are less than each gap from one of them."""
    if len(values) < 2:
        return filled(len(gaps), 1)
    with np.errstate(all="ignore"):
        spacing = np.diff(values).min()
        is_exact = (values % 1 == 0).all() and np.abs(values).max() < 2**52
        on_each_side = np.ceil(gaps / spacing) - is_exact  # else allow for rounding
    return np.fmin(2 * np.maximum(on_each_side, 0) + 1, len(values))


NO_RULES = distance_rules(np.zeros(0), np.zeros(0))


def add_tables(
    rules: Rules,
    count: int,
    table: Array,
    a: Array,
    b: Array,
    check: Callable[[], None] = lambda: None,
) -> tuple[Rules, Array]:
    """Add `count` tables, of which number ``table[i]`` forbids ``(a[i], b[i])``.

    Also return each table's rule number, for arcs whose tail has the color `a`.
    `check` is called between the long steps.
    """
    width = int(max(a.max(), b.max())) + 1 if len(a) else 1
    rows = np.empty(2 * len(a), np.int64)
    clashing = np.concatenate([b, a])
    for mirrored, (half, color) in enumerate(zip(np.split(rows, 2), (a, b))):
        for part in _parts(len(a), check):
            half[part] = (2 * table[part].astype(np.int64) + mirrored) * width
            half[part] += color[part]
    if 2 * count * width * width < 2**63:
        rows, clashing = _sorted_cells(rows, clashing, width, check)
    else:
        rows, clashing = np.unique(np.stack([rows, clashing]), axis=1)
    check()
    is_first = np.ones(len(rows) + 1, bool)
    is_first[1:-1] = rows[1:] != rows[:-1]
    (row_start,) = is_first.nonzero()
    check()
    row_rule, row_color = np.divmod(rows[row_start[:-1]], width)
    first_row = starts(np.bincount(row_rule, minlength=2 * count))
    widest = zeros(2 * count)
    (used,) = np.diff(first_row).nonzero()
    if len(used):
        widest[used] = np.maximum.reduceat(np.diff(row_start), first_row[used])

    def extended(old: Array, new: Array) -> Array:
        return np.concatenate([old, new.astype(old.dtype, copy=False)])

    first = len(rules.gap)
    more = Rules(
        rules.value,
        extended(rules.gap, zeros(2 * count)),
        extended(rules.mirror, first + (np.arange(2 * count) ^ 1)),
        extended(rules.widest, widest),
        extended(rules.first_row[:-1], first_row + len(rules.row_color)),
        extended(rules.row_color, row_color),
        extended(rules.row_start[:-1], row_start + len(rules.clashing)),
        extended(rules.clashing, clashing),
    )
    return more, np.arange(first, first + 2 * count, 2, dtype=np.int32)


def _parts(length: int, check: Callable[[], None]) -> Iterator[slice]:
    for low in range(0, length, _CELLS_PER_CHECK):
        check()
        yield slice(low, low + _CELLS_PER_CHECK)


def _sorted_cells(
    rows: Array, columns: Array, width: int, check: Callable[[], None]
) -> tuple[Array, Array]:
    """Return the distinct cells in order, in the memory of the two arrays given."""
    keys, length = rows, 0
    for part in _parts(len(keys), check):
        keys[part] = rows[part] * width + columns[part]
    check()
    keys.sort()
    check()
    is_new = np.append(True, keys[1:] != keys[:-1])[: len(keys)]
    for part in _parts(len(keys), check):
        new = keys[part][is_new[part]]
        kept = slice(length, length := length + len(new))
        rows[kept], columns[kept] = np.divmod(new, width)
    return rows[:length], columns[:length]
