"""Collections of forbidden pairs as arrays of color numbers."""

import struct
from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from itertools import count, islice
from operator import iconcat, itemgetter
from typing import TypeAlias

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._read.types import Color

Pairs: TypeAlias = frozenset[tuple[Color, Color]]

_PAIRS_PER_CHUNK = 1 << 16


class PairTables:
    """Numbers colors as it meets them, and converts equal pairs once."""

    def __init__(self, budget: Budget) -> None:
        self.place: dict[Color, int] = defaultdict(count().__next__)
        self._tables: dict[Pairs, Array] = {}
        self._budget = budget

    def of(self, pairs: Pairs) -> Array:
        """Return a row of two places for each pair."""
        if (table := self._tables.get(pairs)) is None:
            rest, starts = iter(pairs), range(0, len(pairs), _PAIRS_PER_CHUNK)
            chunks = [self._packed(islice(rest, _PAIRS_PER_CHUNK)) for _ in starts]
            table = np.frombuffer(b"".join(chunks), np.int32).reshape(-1, 2)
            self._tables[pairs] = table
        return table

    def _packed(self, pairs: Iterable[tuple[Color, Color]]) -> bytes:
        self._budget.check()
        # Each step is one loop in C, which together beat `np.fromiter` by a third.
        colors: list[Color] = reduce(iconcat, pairs, [])
        return struct.pack(f"={len(colors)}i", *itemgetter(*colors)(self.place))
