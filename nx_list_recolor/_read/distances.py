"""Colors as numbers, and the rule ``abs(a - b) < gap`` between them.

Floats and the ints that they hold are subtracted as Python does it. Every other
number is subtracted exactly.
"""

import math
import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias

import numpy as np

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


def as_numbers(values: Iterable[Any], budget: Budget) -> list[Number | None]:
    numbers: list[Number | None] = []
    for chunk in budget.chunks(values):
        are_whole = set(map(type, chunk)) <= {int, np.int64, np.int32}
        numbers += map(int if are_whole else as_number, chunk)
    return numbers


def _is_plain(x: Number) -> bool:
    return type(x) is float or (type(x) is int and abs(x) <= _LARGEST_PLAIN)


def separation(a: Number, b: Number) -> Number:
    if type(a) is not type(b) and not (_is_plain(a) and _is_plain(b)):
        a, b = Fraction(a), Fraction(b)
    return a - b if a > b else b - a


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
