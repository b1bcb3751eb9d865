"""Colors as numbers, and the rule ``abs(a - b) < gap`` between them.

A float and a number that a float holds are subtracted as Python does it. Every other
pair is subtracted exactly, and the comparison with the gap is always exact.
"""

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise, product
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array

Number: TypeAlias = int | float | Fraction

_LARGEST_PLAIN = 2**52  # a float holds the difference of two such ints
_ROUNDING = 1e-9  # a relative miss below this is taken for a rounding error
_MOST_RESTORED = 1 << 14  # a warning about rounding is worth only so much time


def is_number_kind(kind: type) -> bool:
    # numpy registers its time spans as integers.
    return issubclass(kind, Real | Decimal) and not issubclass(kind, np.timedelta64)


def as_number(value: Any) -> Number | None:
    """Return a finite number's exact value in a built-in type, or else None."""
    if type(value) is int:
        return value
    if type(value) is not float and not is_number_kind(type(value)):
        return None
    if isinstance(value, float | np.float32 | np.float16):
        if not math.isfinite(value):
            return None
        return int(value) if value % 1 == 0 else float(value)
    if isinstance(value, Integral):
        return int(value)
    try:
        if isinstance(value, Rational):
            exact = Fraction(int(value.numerator), int(value.denominator))
        elif hasattr(value, "as_integer_ratio"):
            exact = Fraction(*value.as_integer_ratio())
        else:
            return as_number(float(value))
    except (ValueError, OverflowError):
        return None
    return exact.numerator if exact.denominator == 1 else exact


def as_distance(value: Any) -> Number:
    """Return the exact value of a number that may be infinite."""
    gap = as_number(value)
    return float(value) if gap is None else gap


def as_numbers(values: Iterable[Any], budget: Budget) -> list[Number | None]:
    numbers: list[Number | None] = []
    for chunk in budget.chunks(values):
        are_whole = set(map(type, chunk)) <= {int, np.int64, np.int32}
        numbers += map(int if are_whole else as_number, chunk)
    return numbers


def _is_plain(x: Number) -> bool:
    return type(x) is float or (type(x) is int and abs(x) <= _LARGEST_PLAIN)


def _fits_a_float(x: Number) -> bool:
    return -_LARGEST_PLAIN <= x <= _LARGEST_PLAIN and float(x) == x


def separation(a: Number, b: Number) -> Number:
    # Values decide, not types, since 0.5 and Fraction(1, 2) are one color.
    if type(a) is not type(b) and not (_fits_a_float(a) and _fits_a_float(b)):
        a, b = Fraction(a), Fraction(b)
    return a - b if a > b else b - a


def close_pairs(
    first: Sequence[Number],
    second: Sequence[Number],
    gap: Number,
    spend: Callable[[int], None],
    budget: Budget,
) -> Array:
    """Return the rows i, j where ``first[i]`` and ``second[j]`` clash under `gap`.

    `spend` is told how many rows come next, and may raise before they take memory.
    """
    found = [np.zeros((0, 2), np.int64)]
    for here, there in product(_by_arithmetic(first), _by_arithmetic(second)):
        others = [second[j] for j in there]
        lows = []
        counts = []
        low = high = 0
        for i in here:
            budget.check()
            x = first[i]
            while low < len(others) and others[low] < x:
                if separation(x, others[low]) < gap:
                    break
                low += 1
            high = max(high, low)
            while high < len(others) and separation(x, others[high]) < gap:
                high += 1
            lows.append(low)
            counts.append(high - low)
        spend(sum(counts))
        start = starts(np.array(counts, np.int64))
        row = run_numbers(start)
        column = np.array(lows)[row] + np.arange(len(row)) - start[row]
        found.append(np.stack([np.array(here)[row], np.array(there)[column]], axis=1))
    return np.concatenate(found)


def _by_arithmetic(numbers: Sequence[Number]) -> Iterable[list[int]]:
    """Group the positions of numbers that are subtracted alike, in ascending order.

    Across groups, a rounded difference may pass an exact one that is really larger.
    """
    groups = defaultdict(list)
    for i in sorted(range(len(numbers)), key=numbers.__getitem__):
        groups[type(numbers[i]), _fits_a_float(numbers[i])].append(i)
    return groups.values()


def rounded_up(gap: Number) -> float:
    """Return the float that the same floats are less than."""
    if gap > sys.float_info.max:
        return math.inf
    nearest = float(gap)
    return nearest if nearest >= gap else math.nextafter(nearest, math.inf)


def as_floats(
    numbers: Sequence[Number], gaps: Sequence[Number]
) -> tuple[Array, Array] | None:
    """Return floats under which the ascending `numbers` clash alike, if any do."""
    if not all(map(_is_plain, numbers)):
        if float in map(type, numbers):
            return None
        exact = [Fraction(x) for x in numbers]
        scale = math.lcm(*{x.denominator for x in exact})
        gaps = [g if g == math.inf else math.ceil(Fraction(g) * scale) for g in gaps]
        # A step past the widest gap is as good as any longer one.
        widest = max((g for g in gaps if g != math.inf), default=1)
        steps = (min(int((b - a) * scale), widest) for a, b in pairwise(exact))
        numbers = list(accumulate(steps, initial=0))
        if numbers[-1] > _LARGEST_PLAIN:
            return None
    value = np.array(numbers, np.float64)
    float_gaps = np.fromiter(map(rounded_up, gaps), np.float64, len(gaps))
    return value, float_gaps if float in map(type, numbers) else np.ceil(float_gaps)


def _as_written(values: Array) -> Array:
    """Undo the rounding of values that went through 32 bits, as tables' columns do."""
    with np.errstate(all="ignore"):
        narrow = values.astype(np.float32)
        (some,) = ((narrow == values) & (values % 1 > 0)).nonzero()
    some, written = some[:_MOST_RESTORED], values.copy()
    written[some] = narrow[some].astype(str).astype(np.float64)
    return written


def rounding_clash(
    numbers: Sequence[Number], gaps: Sequence[Number]
) -> tuple[Number, Number, Number] | None:
    """Find two ascending `numbers` that miss one of `gaps` by a rounding error."""
    if float not in {*map(type, numbers), *map(type, gaps)}:
        return None
    numbers = [x for x in numbers if -_LARGEST_PLAIN <= x <= _LARGEST_PLAIN]
    value = _as_written(np.array(numbers, np.float64))
    gaps = gaps[: 1 + 2**18 // (len(value) + 256)]
    reaches = _as_written(np.fromiter(map(rounded_up, gaps), np.float64))
    for gap, reach in zip(gaps, reaches.tolist()):
        low = value.searchsorted(value + reach * (1 - _ROUNDING))
        high = value.searchsorted(value + reach * (1 + _ROUNDING), "right")
        for i in (low < high).nonzero()[0].tolist():
            a, b = numbers[i], numbers[low[i]]
            if float in map(type, (a, b, gap)) and 0 < separation(a, b) < gap:
                return a, b, gap
    return None
