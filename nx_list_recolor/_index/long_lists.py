"""Cut long lists down to the few colors that a node can need.

A node with two more colors than neighbors can always step aside: whichever color a
neighbor wants next, one of the node's colors is still free. More colors than that never
change the answer, so a list of a million may as well be cut. This module finds such a
number for each node under every kind of rule, and chooses the colors to keep.

Distances. One neighbor now blocks a stretch of colors, so keep colors that lie some
*spacing* s apart. A neighbor at distance d blocks at most 2d / s + 1 of those, which is
its edge's *weight*. The weights at a node add up to its *load*. Keep load + the
heaviest weight + 1 colors, since the neighbor that moves blocks with its old and its
new color.

Tables. If enough colors appear in no table at the node, keep only those. Otherwise sort
the colors into *classes* that the tables cannot tell apart, and cut each class as
above. The node can then follow any sequence class by class.

Shortest sequences. To keep their length too, keep load + 1 colors that no table
mentions and that clash with no color of an end or of an uncut list. Each cut node then
has a color of its own on which to wait, from its first move to its last.

Where the distances are so wide that a list has too few colors to spare, see `raster`.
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
from nx_list_recolor._read.distances import (
    Number,
    as_number,
    as_numbers,
    rounded_up,
    separation,
)
from nx_list_recolor._read.edge_rules import EdgeRules
from nx_list_recolor._read.shared_lists import SHORT, SharedLists, in_list, in_order
from nx_list_recolor._read.types import Color

_FEW_SLOTS = 1 << 14  # below this, a raster takes longer than it saves
_MANY_SLOTS = 1 << 21  # above this, even short lists are worth the time to cut them
_MOST_TO_CLASSIFY = 1 << 22  # colors; more could be cut, but would take seconds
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


def may_be_cut(lists: SharedLists) -> bool:
    return lists.total > _MANY_SLOTS or max(map(len, lists.distinct), default=0) > SHORT


def cut_long_lists(
    lists: SharedLists,
    degrees: Array,
    edges: Array,
    ruled: EdgeRules,
    colorings: Sequence[Sequence[Color]],
    budget: Budget,
    keep_length: bool = False,
    beside: Sequence[Collection[Color]] = (),
) -> CutLists:
    """Cut under tabulated rules. The lists `beside` these may join them later."""
    rest = degrees, edges, ruled, colorings, budget, keep_length
    cut = cut_by_load(lists, *rest)
    if not ruled.gaps or cut.shared.total <= _FEW_SLOTS:
        return cut
    has_differ = 2 * edges.shape[1] < degrees.sum() or None in ruled.rules
    gaps = {*ruled.gaps.values(), *([1] if has_differ else [])}
    mentioned = [x for x in as_numbers(ruled.place, budget) if x is not None]
    anchors = set().union(*colorings, mentioned, (x + 1 for x in mentioned))
    # Without the colorings' anchors there are fewer sums, but sequences get longer.
    tries = [(anchors, math.inf), (anchors, len(degrees) + 1)]
    if not mentioned and cut.shared.total > _MANY_SLOTS:
        tries.append((set(), len(degrees) + 1))
    for some, depth in tries[: 1 if keep_length else None]:
        if thinned := on_raster(lists, gaps, some, beside, depth, budget):
            shorter = cut_by_load(thinned, *rest).shared
            if shorter.total < cut.shared.total:
                return _with_own_colors(lists, shorter, degrees >= 0, colorings, budget)
    return cut


def cut_by_load(
    lists: SharedLists,
    degrees: Array,
    edges: Array,
    ruled: EdgeRules,
    colorings: Sequence[Sequence[Color]],
    budget: Budget,
    keep_length: bool,
) -> CutLists:
    lengths = lists.lengths()
    # Cutting a list of one's own takes longer than keeping a short one.
    is_shared = 8 * len(lists.distinct) < len(lengths)
    are_many = lists.total > _MANY_SLOTS * (1 if is_shared else 8)
    is_long = lengths > (4 if are_many else SHORT)
    if is_long.any():
        needs = _needs(degrees, edges, ruled, keep_length)
        is_long &= lengths > needs.wanted + len(colorings)
    while is_long.any():
        taken = set().union(*colorings)
        if keep_length:
            uncut = distinct(lists.which[~is_long]).tolist()
            if sum(len(lists.distinct[i]) for i in uncut) > _MOST_TO_CLASSIFY:
                break
            taken.update(*(lists.distinct[i] for i in uncut))
        cutter = _Cutter(lists, ruled, taken, budget, keep_length)
        cut = cutter.cut(_kinds(is_long, lists, edges, ruled, needs.spacing), needs)
        is_cut = cut.which >= len(lists.distinct)
        if not keep_length or (is_cut == is_long).all():
            return _with_own_colors(lists, cut, is_cut, colorings, budget)
        is_long = is_cut  # the others' colors are now taken too
    return CutLists(lists, [], [])


def _needs(degrees: Array, edges: Array, ruled: EdgeRules, keep_length: bool) -> _Needs:
    n = len(degrees)
    gaps = np.zeros(len(ruled.rules))
    # An infinite distance leaves no coloring, whichever colors are kept.
    finite = {k: gap for k, gap in ruled.gaps.items() if gap != math.inf}
    gaps[list(finite)] = list(map(rounded_up, finite.values()))
    is_ruled = np.array([rule is not None for rule in ruled.rules], bool)
    ends, rule = edges[:2].ravel(), np.tile(edges[2], 2)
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
    is_long: Array, lists: SharedLists, edges: Array, ruled: EdgeRules, gaps: Array
) -> dict[_Kind, list[int]]:
    is_table = np.zeros(len(ruled.rules), bool)
    is_table[list(ruled.tables)] = True
    ends, side = edges[:2].ravel(), np.concatenate([2 * edges[2], 2 * edges[2] + 1])
    width = 2 * len(ruled.rules)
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
        ruled: EdgeRules,
        taken: set[Color],
        budget: Budget,
        keep_length: bool,
    ) -> None:
        self._lists, self._ruled, self._taken = lists, ruled, taken
        self._budget, self._keep_length = budget, keep_length
        self._mentioned = list(ruled.place)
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
            table, width = self._ruled.tables[side // 2], len(self._mentioned)
            keys = table[:, side % 2].astype(np.int64) * width + table[:, ~side % 2]
            own, others = np.divmod(np.sort(keys), max(width, 1))
            firsts = np.diff(own, prepend=-1).nonzero()[0].tolist()
            numbers: dict[bytes, int] = {}
            rows = self._rows[side] = {}
            for low, high in zip(firsts, [*firsts[1:], len(own)]):
                number = numbers.setdefault(others[low:high].tobytes(), len(numbers))
                rows[self._mentioned[own[low]]] = number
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
