"""Give each arc the number of its rule, and store the rules by color number."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import Any, NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct, run_numbers, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.rules import (
    DIFFER,
    NO_RULES,
    Rules,
    add_tables,
    distance_rules,
)
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexed_graph import Adjacency
from nx_list_recolor._read import edge_rules
from nx_list_recolor._read.distances import Number, as_floats, as_numbers, close_pairs
from nx_list_recolor._read.edge_rules import EdgeRules
from nx_list_recolor._read.types import Color
from nx_list_recolor.exceptions import InvalidInstance

_FREE = -1  # in place of a rule number, if the rule forbids nothing
_PAIRS_PER_BATCH = 1 << 21  # larger batches copy the rules less often, but take memory


class Arcs(NamedTuple):
    arc_start: Array
    head: Array
    rule: Array | None = None
    rules: Rules = NO_RULES


def ruled_edges(ruled: EdgeRules, adjacency: Adjacency) -> Array:
    """Return the rows tail, head and rule, for the edges that have a rule."""
    if not ruled.rules:
        return np.zeros((3, 0), np.int64)
    nodes, arc_start, head = adjacency
    if ruled.numbers is None:
        tail = run_numbers(arc_start)
        ends = np.stack([tail, head])[:, tail < head].astype(np.int64)
        rule = np.zeros(ends.shape[1], np.int64)
    else:
        position = dict(zip(nodes, range(len(nodes))))
        places = map(position.__getitem__, chain.from_iterable(ruled.numbers))
        ends = np.fromiter(places, np.int64).reshape(-1, 2).T
        rule = np.fromiter(ruled.numbers.values(), np.int64)
    return np.vstack([ends, rule])


def ascending(colors: list[Color], budget: Budget) -> list[Color]:
    """Sort the colors that are numbers, and put the others after them."""
    if set(map(type, colors)) <= {int}:
        return sorted(colors)  # type: ignore[type-var]
    numbers: dict[Color, Any] = dict(zip(colors, as_numbers(colors, budget)))
    others = [color for color in colors if numbers[color] is None]
    numeric = (color for color in colors if numbers[color] is not None)
    return [*sorted(numeric, key=numbers.__getitem__), *others]


def number_rules(
    adjacency: Adjacency,
    edges: Array,
    ruled: EdgeRules,
    number: dict[Color, int],
    budget: Budget,
) -> Arcs:
    """Return the arcs that forbid anything. With distances, `number` must ascend."""
    differs = [rule is None for rule in ruled.rules]
    if all(differs):
        return Arcs(*adjacency[1:])
    renumbered = np.where(differs, DIFFER, _FREE).astype(np.int32)
    rules = NO_RULES
    inexact: dict[int, Array] = {}
    if gaps := ruled.gaps:
        rules, inexact = _distances(gaps, list(number), renumbered, budget)
    new_color = np.fromiter(map(number.get, ruled.place, repeat(-1)), np.int32)
    for which, table, pairs in _in_batches(ruled.tables):
        budget.check()
        rules = _with_tables(rules, which, table, new_color[pairs], renumbered, budget)
    for which, table, pairs in _in_batches(inexact):
        budget.check()
        rules = _with_tables(rules, which, table, pairs, renumbered, budget)
    budget.check()
    return _arcs(adjacency, edges, renumbered[edges[2]], rules)


def _distances(
    gaps: dict[int, Number], colors: list[Color], renumbered: Array, budget: Budget
) -> tuple[Rules, dict[int, Array]]:
    """Number the distances, or return their pairs if floats cannot stand for them."""
    numbers = [x for x in as_numbers(colors, budget) if x is not None]
    floats = as_floats(numbers, list(gaps.values()))
    if floats is None:
        return NO_RULES, {k: _close_pairs(numbers, x, budget) for k, x in gaps.items()}
    value, gap = floats
    is_wide = gap > np.diff(value).min(initial=np.inf)
    wide = distinct(gap[is_wide])
    renumbered[list(gaps)] = np.where(is_wide, 1 + wide.searchsorted(gap), DIFFER)
    value = np.append(value, np.full(len(colors) - len(value), np.nan))
    return distance_rules(value, wide) if len(wide) else NO_RULES, {}


def _close_pairs(numbers: Sequence[Number], gap: Number, budget: Budget) -> Array:
    room = edge_rules.MOST_PAIRS

    def spend(count: int) -> None:
        nonlocal room
        room -= count
        if room < 0:
            raise InvalidInstance(
                f"conflicts: floats cannot hold these colors exactly, and the distance "
                f"{gap} forbids more than the limit of {edge_rules.MOST_PAIRS:,} pairs "
                "of them; use smaller whole numbers"
            )

    return close_pairs(numbers, numbers, gap, spend, budget)


def _in_batches(tables: dict[int, Array]) -> Iterator[tuple[Array, Array, Array]]:
    """Yield some rules, the position among them of each of their pairs, and those."""
    if not tables:
        return
    which, pairs = np.fromiter(tables, np.int64), list(tables.values())
    lengths = np.fromiter(map(len, pairs), np.int64)
    batch = lengths.cumsum() // _PAIRS_PER_BATCH
    firsts = np.diff(batch, prepend=-1).nonzero()[0].tolist()
    for part in map(slice, firsts, [*firsts[1:], len(pairs)]):
        yield which[part], run_numbers(starts(lengths[part])), np.vstack(pairs[part])


def _with_tables(
    rules: Rules,
    which: Array,
    table: Array,
    pairs: Array,
    renumbered: Array,
    budget: Budget,
) -> Rules:
    a, b = pairs.T
    is_listed = (a >= 0) & (b >= 0)
    table, a, b = table[is_listed], a[is_listed], b[is_listed]
    rules, numbers = add_tables(rules, len(which), table, a, b, budget.check)
    renumbered[which] = np.where(rules.widest[numbers] > 0, numbers, _FREE)
    return rules


def _arcs(adjacency: Adjacency, edges: Array, rule: Array, rules: Rules) -> Arcs:
    nodes, arc_start, head = adjacency
    n, tail = len(nodes), run_numbers(arc_start)
    keys = tail.astype(np.int64) * n + head
    by_arc = np.full(len(head), DIFFER, np.int32)
    by_arc[keys.searchsorted(edges[0] * n + edges[1])] = rule
    mirrored = np.where(rule == _FREE, _FREE, rules.mirror[rule])
    by_arc[keys.searchsorted(edges[1] * n + edges[0])] = mirrored
    if not (is_kept := by_arc != _FREE).all():
        arc_start = starts(np.bincount(tail[is_kept], minlength=n))
        head, by_arc = head[is_kept], by_arc[is_kept]
    if (by_arc == DIFFER).all():
        return Arcs(arc_start, head)
    return Arcs(arc_start, head, by_arc, rules)
