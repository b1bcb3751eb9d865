"""Cut long lists down to the few colors that a node can need.

Two colors of a node are *alike* if they have equal rows in every table on its
edges, so that only distances and the rule "differ" tell them apart. Of colors
that lie s apart, a neighbor at distance d blocks at most 2d / s + 1: that is the
edge's *weight*, which is 1 for "differ". A node's *load* is the sum of them.

The answer stays if a class of alike colors is cut to load + heaviest weight + 1.
The node then follows any sequence class by class: whenever a neighbor wants a
color that is in its way, some kept color of the class suits all its neighbors and
the new color too. If the class is that of the colors which no table mentions, the
node never has to leave it, and needs no other class.

The length of a shortest sequence stays if the node keeps load + 1 unmentioned
colors that clash with no color of an end coloring or of an uncut list. Each cut
node can then be given one that clashes with no other's, and wait on it from its
first move to its last.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, compress, filterfalse
from typing import Any, NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.raster import on_raster
from nx_list_recolor._index.rule_tables import RuledEdges, Tables
from nx_list_recolor._read.distances import (
    Number,
    as_number,
    as_numbers,
    rounded_up,
    separation,
)
from nx_list_recolor._read.node_lists import in_list
from nx_list_recolor._read.shared_lists import SHORT, SharedLists, in_order
from nx_list_recolor._read.types import Color

_FEW_SLOTS, _MANY_SLOTS = 1 << 14, 1 << 21
_MOST_TO_CLASSIFY = 1 << 22
_MARGIN = 1e-6  # far more than a difference of floats is rounded by


class CutLists(NamedTuple):
    """Each node's list is its shared one, with the colors it owns besides."""

    shared: SharedLists
    owners: list[int]
    owned: list[Color]


class _Needs(NamedTuple):
    """By node: how many colors it must keep, and how far apart they must lie."""

    spacing: Array  # 0 without a distance
    reach: Array  # the widest distance
    least: Array
    wanted: Array  # more than `least` keeps sequences short


class _Kind(NamedTuple):
    """Nodes of one kind choose from the same colors, in the same order."""

    which: int  # the list
    sides: tuple[int, ...]  # 2 * rule, plus 1 for a table's second column
    spacing: float


def cut_long_lists(
    lists: SharedLists,
    degrees: Array,
    edges: RuledEdges,
    tables: Tables,
    colorings: Sequence[Sequence[Color]],
    budget: Budget,
    *,
    keep_length: bool,
) -> CutLists:
    rest = degrees, edges, tables, colorings, budget, keep_length
    cut = _cut(lists, *rest)
    if (
        cut.shared.lengths().sum() > _FEW_SLOTS
        and 2 * len(edges.rule) == degrees.sum()
        and not (tables.pairs or tables.differ)
        and (thinned := on_raster(lists, tables.gaps.values(), colorings, budget))
    ):
        return min(cut, _cut(thinned, *rest), key=lambda x: x.shared.lengths().sum())
    return cut


def _cut(
    lists: SharedLists,
    degrees: Array,
    edges: RuledEdges,
    tables: Tables,
    colorings: Sequence[Sequence[Color]],
    budget: Budget,
    keep_length: bool,
) -> CutLists:
    lengths = lists.lengths()
    # Cutting a list of one's own takes longer than keeping a short one.
    is_shared = 8 * len(lists.distinct) < len(lengths)
    are_many = lengths.sum() > _MANY_SLOTS * (1 if is_shared else 8)
    is_long = lengths > (4 if are_many else SHORT)
    if is_long.any():
        needs = _needs(degrees, edges, tables, keep_length)
        is_long &= lengths > needs.wanted + len(colorings)
    while is_long.any():
        taken = set().union(*colorings)
        if keep_length:
            uncut = distinct(lists.which[~is_long]).tolist()
            if sum(len(lists.distinct[i]) for i in uncut) > _MOST_TO_CLASSIFY:
                break
            taken.update(*(lists.distinct[i] for i in uncut))
        cutter = _Cutter(lists, tables, taken, budget, keep_length)
        cut = cutter.cut(_kinds(is_long, lists, edges, tables, needs.spacing), needs)
        is_cut = cut.which >= len(lists.distinct)
        if not keep_length or (is_cut == is_long).all():
            return _with_own_colors(lists, cut, is_cut, colorings, budget)
        is_long = is_cut  # the others' colors are now taken too
    return CutLists(lists, [], [])


def _needs(
    degrees: Array, edges: RuledEdges, tables: Tables, keep_length: bool
) -> _Needs:
    n = len(degrees)
    gaps = np.zeros(len(edges.rules))
    # An infinite distance leaves no coloring, whichever colors are kept.
    finite = {k: gap for k, gap in tables.gaps.items() if gap != math.inf}
    gaps[list(finite)] = list(map(rounded_up, finite.values()))
    is_ruled = np.ones(len(gaps), bool)
    is_ruled[tables.differ] = False
    ends = np.concatenate([edges.tail, edges.head])
    rule = np.tile(edges.rule, 2)
    differing = degrees - np.bincount(ends[is_ruled[rule]], minlength=n)
    gap = gaps[rule]
    ends, gap = ends[gap > 0], gap[gap > 0]

    distances = np.bincount(ends, minlength=n)
    reach = np.zeros(n)
    np.maximum.at(reach, ends, gap)
    # At the mean distance a node needs a few colors per edge, however wide they are.
    with np.errstate(all="ignore"):
        spacing = np.bincount(ends, gap, n) / np.maximum(distances, 1)
        spacing = np.where(spacing > 1, np.ceil(spacing), spacing)
        weights = np.floor(2 * gap / spacing[ends] + _MARGIN) + 1
        heaviest = np.floor(2 * reach / np.where(reach, spacing, 1) + _MARGIN) + 1
        load = differing + np.bincount(ends, weights, n)
        least = load + 1 if keep_length else load + heaviest + 1
        # The reductions weigh a node's source and target color against it as well.
        spread = load + heaviest + 2 * distances + 3
        wanted = np.where(reach, spread + differing, 2 * load + 2)
    wanted[~np.isfinite(spacing + wanted)] = math.inf
    return _Needs(spacing, reach, least, wanted)


def _kinds(
    is_long: Array, lists: SharedLists, edges: RuledEdges, tables: Tables, gaps: Array
) -> dict[_Kind, list[int]]:
    is_table = np.zeros(len(edges.rules), bool)
    is_table[list(tables.pairs)] = True
    ends = np.concatenate([edges.tail, edges.head])
    side = np.concatenate([2 * edges.rule, 2 * edges.rule + 1])
    width = 2 * len(edges.rules)
    keys = (ends * width + side)[is_long[ends] & is_table[side // 2]]
    node, side = np.divmod(distinct(keys), max(width, 1))

    (nodes,) = is_long.nonzero()
    spans = (node.searchsorted(nodes, end).tolist() for end in ("left", "right"))
    sides = map(tuple(side.tolist()).__getitem__, map(slice, *spans))
    members = defaultdict(list)
    kinds = zip(lists.which[nodes].tolist(), sides, gaps[nodes].tolist())
    for v, kind in zip(nodes.tolist(), kinds):
        members[kind].append(v)
    return {_Kind(*kind): found for kind, found in members.items()}


class _Cutter:
    def __init__(
        self,
        lists: SharedLists,
        tables: Tables,
        taken: set[Color],
        budget: Budget,
        keep_length: bool,
    ) -> None:
        self._lists, self._tables, self._taken = lists, tables, taken
        self._budget, self._keep_length = budget, keep_length
        self._rows: dict[int, dict[Color, int]] = {}
        self._ordered: dict[int, Collection[Color]] = {}

    def cut(self, kinds: dict[_Kind, list[int]], needs: _Needs) -> SharedLists:
        """Return the lists with the cut ones added, and chosen where they exist."""
        found, which = list(self._lists.distinct), self._lists.which.copy()
        places: dict[Hashable, int] = {}
        for kind, members in kinds.items():
            by_need = defaultdict(list)
            counts = (x[members].astype(np.int64).tolist() for x in needs[2:])
            for v, need in zip(members, zip(*counts)):
                by_need[need].append(v)
            reach = float(needs.reach[members].max())
            choices = self._choices(kind, list(by_need), reach)
            for nodes, colors in zip(by_need.values(), choices):
                if colors is not None:
                    which[nodes] = place = places.setdefault(colors, len(found))
                    if place == len(found):
                        found.append(colors)
        return SharedLists(found, which, self._budget)

    def _choices(
        self, kind: _Kind, needs: list[tuple[int, int]], reach: float
    ) -> Iterator[tuple[Color, ...] | None]:
        """Yield the colors to keep for each need, or None to keep them all."""
        if kind.which not in self._ordered:
            self._ordered[kind.which] = in_order(self._lists.distinct[kind.which])
        colors = self._ordered[kind.which]
        rows = list(map(self._rows_of, kind.sides))
        mentioned = rows[0] if len(rows) == 1 else set().union(*rows)
        most = max(wanted for _, wanted in needs)
        plain = self._pick(colors, mentioned, kind.spacing, reach, most)
        classes = None
        for least, wanted in needs:
            if len(plain) >= least:
                yield plain[:wanted]
            elif self._keep_length or not rows or len(colors) > _MOST_TO_CLASSIFY:
                yield None
            else:
                classes = classes or [
                    (alike, self._pick(alike, (), kind.spacing, reach, most))
                    for alike in _classes(colors, rows)
                ]
                kept = (x[:least] if len(x) >= least else all_ for all_, x in classes)
                yield tuple(chain.from_iterable(kept))

    def _rows_of(self, side: int) -> dict[Color, int]:
        """Number a table's distinct rows, for each color that it mentions."""
        if side not in self._rows:
            self._budget.check()
            table, width = self._tables.pairs[side // 2], len(self._tables.colors)
            keys = table[:, side % 2].astype(np.int64) * width + table[:, ~side % 2]
            own, others = np.divmod(np.sort(keys), max(width, 1))
            firsts = np.diff(own, prepend=-1).nonzero()[0].tolist()
            numbers: dict[bytes, int] = {}
            rows = self._rows[side] = {}
            for low, high in zip(firsts, [*firsts[1:], len(own)]):
                number = numbers.setdefault(others[low:high].tobytes(), len(numbers))
                rows[self._tables.colors[own[low]]] = number
        return self._rows[side]

    def _pick(
        self,
        colors: Collection[Color],
        left_out: Collection[Color],
        spacing: float,
        reach: float,
        most: int,
    ) -> tuple[Color, ...]:
        """Choose colors `spacing` apart, first those that clash with no taken one."""
        self._budget.check()
        if isinstance(colors, range):
            stride = max(-(-math.ceil(spacing) // abs(colors.step)), 1)
            colors = colors[::stride]
        candidates: Iterable[Color] = filterfalse(left_out.__contains__, colors)
        if spacing and not isinstance(colors, range):
            candidates = _spaced(list(candidates), spacing, self._budget)
        clear: list[Color] = []
        others: list[Color] = []
        for index, color in enumerate(candidates, 1):
            if not index % 4096:
                self._budget.check()
            if not (self._is_near(color, reach) if reach else color in self._taken):
                clear.append(color)
                if len(clear) == most:
                    break
            elif len(others) < most and not self._keep_length:
                others.append(color)
            elif index > _MANY_SLOTS and len(others) == most:
                break
        return (*clear, *others)[:most]

    @cached_property
    def _taken_numbers(self) -> list[Number]:
        return sorted(x for x in map(as_number, self._taken) if x is not None)

    def _is_near(self, color: Color, reach: float) -> bool:
        number: Any = as_number(color)
        place = bisect_left(self._taken_numbers, number)
        nearest = self._taken_numbers[max(place - 1, 0) : place + 1]
        return any(separation(number, x) < reach * (1 + _MARGIN) for x in nearest)


def _spaced(colors: list[Color], spacing: float, budget: Budget) -> Iterator[Color]:
    by_number: dict[Any, Color] = dict(zip(as_numbers(colors, budget), colors))
    last = None
    for index, number in enumerate(sorted(by_number)):
        if not index % 4096:
            budget.check()
        if last is None or separation(number, last) >= spacing:
            last = number
            yield by_number[number]


def _classes(
    colors: Collection[Color], rows: list[dict[Color, int]]
) -> Iterable[list[Color]]:
    classes = defaultdict(list)
    for color, key in zip(colors, zip(*(map(row.get, colors) for row in rows))):
        classes[key].append(color)
    return classes.values()


def _with_own_colors(
    given: SharedLists,
    cut: SharedLists,
    is_cut: Array,
    colorings: Sequence[Sequence[Color]],
    budget: Budget,
) -> CutLists:
    nodes = is_cut.nonzero()[0].tolist()
    lists = list(map(given.distinct.__getitem__, given.which[nodes].tolist()))
    owners: list[int] = []
    owned: list[Color] = []
    for coloring in colorings:
        budget.check()
        colors = list(map(coloring.__getitem__, nodes))
        is_listed = list(map(in_list, colors, lists))
        owners += compress(nodes, is_listed)
        owned += compress(colors, is_listed)
    used = distinct(cut.which)
    lists = [cut.distinct[i] for i in used.tolist()]
    return CutLists(
        SharedLists(lists, used.searchsorted(cut.which), budget), owners, owned
    )
