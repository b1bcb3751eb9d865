"""Number the colors, and then each color of each node."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct, gather, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.long_lists import CutLists
from nx_list_recolor._read.labels import stable_key
from nx_list_recolor._read.shared_lists import SharedLists, in_list, spelled_out
from nx_list_recolor._read.types import Color

_INTS_PER_CHECK = 1 << 20  # a few hundredths of a second


def read_ints(values: Iterator[int], count: int, budget: Budget) -> Array:
    if count <= _INTS_PER_CHECK:
        return np.fromiter(values, np.int64, count)
    result = np.empty(count, np.int64)
    for first in range(0, count, _INTS_PER_CHECK):
        budget.check()
        chunk = result[first : first + _INTS_PER_CHECK]
        chunk[:] = np.fromiter(values, np.int64, len(chunk))
    return result


class SlotFinder(NamedTuple):
    keys: Array  # sorted ``node * width + color``, so a key's position is its slot
    width: int

    def find(self, colors: Array) -> Array:
        """Return each node's slot for its one of `colors`, or -1 if it has none."""
        wanted = (
            np.arange(0, len(colors) * self.width, self.width, dtype=np.int64) + colors
        )
        slots = self.keys.searchsorted(wanted).astype(np.int32)
        slots[(self.keys.take(slots, mode="clip") != wanted) | (colors < 0)] = -1
        return slots

    def lists(self, node_count: int) -> tuple[Array, Array]:
        """Return where each node's slots start, and each slot's color."""
        first_keys = np.arange(
            0, node_count * self.width + 1, self.width, dtype=np.int64
        )
        list_start = self.keys.searchsorted(first_keys).astype(np.int32)
        return list_start, (self.keys % self.width).astype(np.int32)


def all_colors(
    given: SharedLists, cut: CutLists, colorings: Iterable[list[Color]], budget: Budget
) -> list[Color]:
    """List the colors as the lists spell them, in an order that no hash affects."""
    lists = cut.shared.distinct
    used = {color: color for color in dict.fromkeys(chain(*colorings, cut.owned))}
    if cut.owned:  # a cut may have left these to their owners
        span, spelled = given.listed.span, budget.paced(given.listed.spelled_out)
        used.update((x, int(x)) for x in list(used) if in_list(x, span))  # type: ignore[call-overload]
        used.update((x, x) for x in spelled if x in used)
    is_whole = cut.shared is given and not given.listed.ranges
    listed = given.listed.spelled_out if is_whole else spelled_out(lists, budget)
    unused = []
    for color in budget.paced(listed):
        if color in used:
            used[color] = color
        else:
            unused.append(color)
    if any(issubclass(kind, set | frozenset) for kind in set(map(type, lists))):
        unused.sort(key=stable_key)
    return [*used.values(), *unused]


def number_slots(cut: CutLists, number: dict[Color, int], budget: Budget) -> SlotFinder:
    lists, which = cut.shared.distinct, cut.shared.which
    if is_unshared := len(lists) == len(which):
        lists = cut.shared.by_position()
    width, lengths = max(len(number), 1), list(map(len, lists))
    colors = map(number.__getitem__, chain.from_iterable(lists))
    numbers = read_ints(colors, sum(lengths), budget)

    first_key = np.arange(0, len(which) * width, width, dtype=np.int64)
    if is_unshared:
        keys = first_key.repeat(lengths) + numbers
    elif len(lists) == 1:
        keys = np.add.outer(first_key, np.sort(numbers)).ravel()
    else:
        positions, owners = gather(starts(np.array(lengths, np.int64)), which)
        keys = first_key[owners]
        keys += numbers[positions]
    budget.check()
    if cut.owners:
        owned = np.fromiter(map(number.__getitem__, cut.owned), np.int64)
        keys = np.concatenate([keys, first_key[cut.owners] + owned])
    return SlotFinder(distinct(keys), width)
