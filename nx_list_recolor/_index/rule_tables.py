"""Turn pairs and functions into tables, so that the solver calls no user code."""

import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from copy import copy
from functools import cache
from itertools import chain, count, filterfalse, islice, repeat
from operator import itemgetter
from typing import Any

import numpy as np

from nx_list_recolor._core.arrays import distinct, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._read import edge_rules
from nx_list_recolor._read.distances import Number, as_distance, as_number, close_pairs
from nx_list_recolor._read.edge_rules import (
    BadRule,
    EdgeRules,
    Pairs,
    Predicate,
    TolerantRule,
    tolerant,
)
from nx_list_recolor._read.shared_lists import (
    SHORT,
    SharedLists,
    in_list,
    in_order,
)
from nx_list_recolor._read.types import Color, Node

_NOTHING = np.zeros((0, 2), np.int32)
_SECONDS_PER_CHUNK = 0.01  # of calls to a user's function, between looks at the clock


def tabulate(
    given: EdgeRules,
    edges: Array,
    nodes: Sequence[Node],
    lists: SharedLists,
    budget: Budget,
) -> EdgeRules:
    """Return the rules with each as the plainest of its kind, on these lists.

    Every rule that is no distance has a table, but for those that only ask the ends to
    differ, which become None. `edges` has the rows tail, head and rule. Where two
    functions forbid the same pairs, it is changed to name the first.
    """
    ruled = copy(given)
    rules: list[Any] = list(given.rules)
    ruled.rules, ruled.tables = rules, {k: x for k, x in given.tables.items() if len(x)}
    ruled.place = defaultdict(count(len(given.place)).__next__, given.place)
    tabulator = _Tabulator(lists, ruled.place, budget)
    alias = np.arange(len(rules), dtype=np.int64)
    known: dict[bytes, int] = {}
    order = cache(lambda: edges[2].argsort(kind="stable"))
    bounds = starts(np.bincount(edges[2], minlength=len(rules))).tolist()
    are_whole = cache(lambda: set(map(type, lists.listed.numbers)) <= {int, type(None)})

    def ends(number: int) -> Array:
        return edges[:2, order()[bounds[number] : bounds[number + 1]]]

    for number, rule in enumerate(given.rules):
        if isinstance(rule, Predicate):
            try:
                if lenient := tolerant(rule):
                    ruled.tables[number] = tabulator.of_tolerant(lenient, *ends(number))
                    continue
                table = tabulator.of_function(rule, *ends(number))
            except BadRule as error:
                u, v = tabulator.culprit(rule, *ends(number))
                raise error.on((nodes[u], nodes[v])) from error.__cause__
            if table is None:
                rules[number] = None
            elif (first := known.setdefault(table.tobytes(), number)) == number:
                ruled.tables[number] = table
            else:
                alias[number] = first
        elif isinstance(rule, frozenset):
            is_diagonal = rule and all(map(_is_twice, rule))
            if is_diagonal and tabulator.covers(rule, *ends(number)):
                rules[number] = None
                del ruled.tables[number]
        elif 0 < rule <= 1 and are_whole():
            rules[number] = None
    edges[2] = alias[edges[2]]
    return ruled


def _is_twice(pair: tuple[Color, Color]) -> bool:
    return len(set(pair)) == 1


class _Tabulator:
    def __init__(
        self, lists: SharedLists, place: dict[Color, int], budget: Budget
    ) -> None:
        self._lists, self._place, self._budget = lists, place, budget
        self._calls_left = edge_rules.MOST_PAIRS
        self._listed: dict[int, Color] = {}  # by place; pairs may spell 1 as 1.0
        self._sets: dict[int, frozenset[int]] = {}
        self._known_sets: dict[frozenset[int], frozenset[int]] = {}
        self._behind: dict[Any, Array] = {}
        self._failed_on: tuple[Color, Color] | None = None

    def covers(self, pairs: Pairs, tail: Array, head: Array) -> bool:
        """Tell whether `pairs` forbid each color that both ends of an edge have."""
        covered, lists = set(map(itemgetter(0), pairs)), self._lists.distinct
        for facing in self._facing_lists(tail, head):
            short, long = sorted(map(lists.__getitem__, facing), key=len)
            if len(short) > len(pairs) + SHORT:
                return False
            if any(in_list(x, long) for x in filterfalse(covered.__contains__, short)):
                return False
        return True

    def _facing_lists(self, tail: Array, head: Array) -> Iterator[tuple[int, int]]:
        which, width = self._lists.which, len(self._lists.distinct)
        for key in distinct(which[tail] * width + which[head]).tolist():
            self._budget.check()
            yield divmod(key, width)

    def of_function(
        self, predicate: Predicate, tail: Array, head: Array
    ) -> Array | None:
        """Try each pair that the edges can meet. None says that equal ones clash."""
        self._failed_on = None
        if not predicate.is_directed:
            tail, head = np.concatenate([tail, head]), np.concatenate([head, tail])
        blocks = self._meetings(tail, head)
        colors, found, is_equality = self._listed, [_NOTHING], True
        for rows, columns in blocks:
            first, second = ([colors[i] for i in x] for x in (rows, columns))
            i, j = np.divmod(self._call(predicate.function, first, second), len(second))
            a, b = np.array(rows, np.int32)[i], np.array(columns, np.int32)[j]
            equal = len(set(rows).intersection(columns))
            is_equality = is_equality and len(a) == equal and bool((a == b).all())
            found.append(np.stack([a, b], axis=1))
        table = np.concatenate(found)
        if not predicate.is_directed:
            self._check_symmetry(table)
        return None if is_equality else table

    def of_tolerant(self, lenient: TolerantRule, tail: Array, head: Array) -> Array:
        """List the pairs of the rule behind it, which is far faster than calling it."""
        found = []
        for here, there in self._facing_lists(tail, head):
            self._spend(
                len(self._lists.distinct[here]) + len(self._lists.distinct[there])
            )
            key = lenient.rule, self._set_of(here), self._set_of(there)
            if (known := (id(key[0]), *key[1:])) not in self._behind:
                self._behind[known] = self._pairs_of(*key, tail, head)
            found.append(self._behind[known])
        table = np.concatenate(found)
        for a, b in lenient.pairs:
            table = table[(table != (self._place[a], self._place[b])).any(axis=1)]
        return table

    def _pairs_of(
        self, rule: Any, first: frozenset[int], second: frozenset[int], *ends: Array
    ) -> Array:
        table = (
            self.of_function(Predicate(rule, True), *ends) if callable(rule) else None
        )
        if table is not None:
            return table
        if isinstance(rule, frozenset):
            pairs = [(self._place[a], self._place[b]) for a, b in rule]
        elif rule is None or callable(rule):
            pairs = [(x, x) for x in sorted(first & second)]
        else:
            return self._near_pairs(as_distance(rule), sorted(first), sorted(second))
        return np.array(pairs, np.int32).reshape(-1, 2)

    def _near_pairs(self, gap: Number, first: list[int], second: list[int]) -> Array:
        """Return the pairs of places whose colors the distance `gap` forbids."""
        if not gap:
            return _NOTHING

        def value(place: int) -> Number:
            number = as_number(self._listed[place])
            if number is None:
                raise edge_rules.not_a_number(self._listed[place], gap)
            return number

        here = list(map(value, self._budget.paced(first)))
        there = list(map(value, self._budget.paced(second)))
        i, j = close_pairs(here, there, gap, self._spend, self._budget).T
        ends = np.array(first, np.int32)[i], np.array(second, np.int32)[j]
        return np.stack(ends, axis=1)

    def culprit(self, rule: Predicate, tail: Array, head: Array) -> tuple[int, int]:
        """Return an edge that meets the colors on which `of_function` failed."""
        if self._failed_on is None:
            lengths = self._lists.lengths()
            worst = (lengths[tail] * lengths[head]).argmax()
            return tail[worst], head[worst]
        has_a, has_b = (
            np.array([in_list(x, colors) for colors in self._lists.distinct])
            for x in self._failed_on
        )
        u, v = self._lists.which[tail], self._lists.which[head]
        meets = has_a[u] & has_b[v]
        if not rule.is_directed:
            meets |= has_a[v] & has_b[u]
        return tail[meets.argmax()], head[meets.argmax()]

    def _spend(self, calls: int) -> None:
        self._calls_left -= calls
        if self._calls_left < 0:
            raise BadRule(
                "has a function, and the pairs of colors to call functions on are "
                f"past the limit of {edge_rules.MOST_PAIRS:,}; shorten the lists, "
                "let edges share one function, or give a distance"
            )

    def _set_of(self, which: int) -> frozenset[int]:
        if which not in self._sets:
            self._budget.check()
            colors = in_order(self._lists.distinct[which])
            places = list(map(self._place.__getitem__, colors))
            self._listed.update(zip(places, colors))
            self._sets[which] = self._shared(places)
        return self._sets[which]

    def _shared(self, places: Iterable[int]) -> frozenset[int]:
        found = frozenset(places)
        return self._known_sets.setdefault(found, found)

    def _union(self, sets: Collection[frozenset[int]]) -> frozenset[int]:
        self._budget.check()
        if len(sets) == 1:
            return next(iter(sets))
        union: set[int] = set()
        for places in sets:
            union |= places
            if len(union) == len(self._place):
                break
        return self._shared(union)

    def _meetings(self, tail: Array, head: Array) -> list[tuple[list[int], list[int]]]:
        """Return disjoint products of colors that hold just the pairs that meet."""
        lists = self._lists.distinct
        facing: dict[frozenset[int], set[frozenset[int]]] = defaultdict(set)
        for here, there in self._facing_lists(tail, head):
            if (calls := len(lists[here]) * len(lists[there])) > self._calls_left:
                self._spend(calls)
            facing[self._set_of(here)].add(self._set_of(there))

        met: dict[int, set[frozenset[int]]] = defaultdict(set)
        for places, others in facing.items():
            partners = self._union(others)
            for place in places:
                met[place].add(partners)
        rows: dict[frozenset[int], list[int]] = defaultdict(list)
        for place in sorted(met):
            partners = self._union(met[place])
            self._spend(len(partners))
            rows[partners].append(place)
        return [(places, sorted(partners)) for partners, places in rows.items()]

    def _call(
        self, function: Callable[[Any, Any], Any], first: list[Any], second: list[Any]
    ) -> Array:
        """Return the positions in the lists' product at which `function` is true."""
        left = chain.from_iterable(map(repeat, first, repeat(len(second))))
        calls = map(bool, map(function, left, chain.from_iterable(repeat(second))))
        results, total, chunk = bytearray(), len(first) * len(second), 16
        while len(results) < total:
            self._budget.check()
            began, chunk = time.perf_counter(), min(chunk, total - len(results))
            done: list[bool] = []
            try:
                done.extend(islice(calls, chunk))
                if len(done) < chunk:  # `map` takes this for the end of its input
                    raise StopIteration
            except MemoryError:  # no fault of the function
                raise
            except Exception as error:
                i, j = divmod(len(results) + len(done), len(second))
                self._failed_on = first[i], second[j]
                raise edge_rules.failed_call(*self._failed_on, error) from error
            results += bytes(done)
            is_quick = time.perf_counter() - began < _SECONDS_PER_CHUNK
            chunk = 2 * chunk if is_quick else max(chunk // 4, 1)
        return np.frombuffer(results, bool).nonzero()[0]

    def _check_symmetry(self, table: Array) -> None:
        a, b = table.T.astype(np.int64)
        width = len(self._place)
        forward, backward = np.sort(a * width + b), np.sort(b * width + a)
        self._budget.check()
        if (differs := forward != backward).any():
            i = differs.argmax()
            x, y = divmod(int(min(forward[i], backward[i])), width)
            if backward[i] < forward[i]:
                x, y = y, x
            self._failed_on = self._listed[x], self._listed[y]
            raise edge_rules.asymmetric(*self._failed_on)
