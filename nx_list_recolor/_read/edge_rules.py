"""The rules of the edges, in labels: distances, forbidden pairs and functions."""

import struct
from collections import defaultdict
from collections.abc import (
    Callable,
    Collection,
    Hashable,
    Iterable,
    Mapping,
    Set,
)
from dataclasses import dataclass
from functools import partial, reduce
from itertools import chain, count
from operator import iconcat, itemgetter
from types import BuiltinMethodType, FunctionType, MethodType
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._read.distances import (
    Number,
    as_distance,
    as_number,
    is_number_kind,
    separation,
)
from nx_list_recolor._read.labels import (
    foreign_advice,
    is_blank,
    is_collection,
    is_foreign,
    is_hashable,
    warn,
)
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.exceptions import InvalidInstance

MOST_PAIRS = 30_000_000
"""The most pairs of colors in all distinct rules, and the most calls of functions."""


@dataclass(frozen=True, eq=False)
class Predicate:
    function: Callable[[Any, Any], Any]
    is_directed: bool  # if not, the function must be symmetric


Edge: TypeAlias = tuple[Node, Node]
Pairs: TypeAlias = frozenset[tuple[Color, Color]]
Rule: TypeAlias = Number | Pairs | Predicate

turned = itemgetter(1, 0)


class BadRule(Exception):
    """What is wrong with a rule, for a caller who knows its edge."""

    def on(self, edge: Edge | None) -> InvalidInstance:
        subject = "every edge" if edge is None else f"edge {edge!r}"
        return InvalidInstance(f"conflicts: {subject} {self}")


def failed_call(a: Color, b: Color, error: BaseException) -> BadRule:
    if isinstance(error, BadRule):
        return error
    return BadRule(f"has a function that raised {error!r} on colors {a!r} and {b!r}")


def asymmetric(a: Color, b: Color) -> BadRule:
    return BadRule(
        f"has a function that is true for {(a, b)!r} and false for {(b, a)!r}, but "
        "no first end; make the function symmetric, or pass conflicts as a mapping "
        "{(u, v): function}"
    )


def not_a_number(color: Color, gap: Number) -> BadRule:
    return BadRule(f"has the distance {gap}, but color {color!r} is no finite number")


def too_many_pairs() -> BadRule:
    return BadRule(
        f"takes the pairs of colors past the limit of {MOST_PAIRS:,}; a distance "
        "has no limit, and a rule that edges share counts once"
    )


def is_distance(rule: Rule | None) -> bool:
    return type(rule) not in (frozenset, Predicate, type(None))


def is_symmetric(pairs: Pairs, budget: Budget) -> bool:
    return all(map(pairs.__contains__, map(turned, budget.paced(pairs))))


def _call(predicate: Predicate, a: Color, b: Color) -> bool:
    try:
        return bool(predicate.function(a, b))
    except MemoryError:  # no fault of the function
        raise
    except Exception as error:
        raise failed_call(a, b, error) from error


def forbids(rule: Rule, a: Color, b: Color) -> bool:
    """Tell whether `a` at the rule's first end clashes with `b` at its second."""
    if isinstance(rule, frozenset):
        return (a, b) in rule
    if isinstance(rule, Predicate):
        result = _call(rule, a, b)
        if not rule.is_directed and _call(rule, b, a) != result:
            raise asymmetric(a, b) if result else asymmetric(b, a)
        return result
    if not rule:
        return False
    x, y = as_number(a), as_number(b)
    if x is None or y is None:
        raise not_a_number(a if x is None else b, rule)
    return separation(x, y) < rule


class TolerantRule:
    """An edge's rule less some pairs of colors, as `tolerate_clashes` makes it.

    Call it with two colors to learn whether they clash.

    Parameters
    ----------
    rule : number, collection of pairs, function or None
        The edge's own rule, as in ``conflicts``.
    pairs : iterable of 2-tuples
        The colors that it would forbid, but that are allowed.

    Examples
    --------
    >>> rule = nlr.TolerantRule(2, [(5, 6)])
    >>> rule(5, 6), rule(6, 5)
    (False, True)
    """

    __module__ = "nx_list_recolor"  # for pickles

    def __init__(self, rule: Any, pairs: Iterable[tuple[Color, Color]]) -> None:
        self.rule: Any = _rule_behind(rule)
        self.pairs: Pairs = frozenset(pairs)
        if isinstance(rule, TolerantRule):
            self.rule, self.pairs = rule.rule, self.pairs | rule.pairs

    def __call__(self, a: Color, b: Color) -> bool:
        if (a, b) in self.pairs or self.rule is None:
            return (a, b) not in self.pairs and a in {b}
        if callable(self.rule):
            return self.rule(a, b)
        if isinstance(self.rule, frozenset):
            return (a, b) in self.rule
        return forbids(as_distance(self.rule), a, b)

    def __repr__(self) -> str:
        return f"TolerantRule({self.rule!r}, {sorted(self.pairs, key=repr)!r})"


def _rule_behind(given: Any) -> Any:
    """Return a `TolerantRule`'s own rule as None, a number, pairs or a function."""
    if given is None or is_blank(given):
        return None
    if callable(given) or type(given) is frozenset or is_number_kind(type(given)):
        return given
    ruled = EdgeRules(Budget())
    try:
        number = ruled.read(given)
    except BadRule as error:
        raise InvalidInstance(f"TolerantRule {error}") from None
    return None if number < 0 else ruled.rules[number]


def tolerant(rule: Rule | None) -> TolerantRule | None:
    function = (
        rule.function if isinstance(rule, Predicate) and rule.is_directed else None
    )
    return function if isinstance(function, TolerantRule) else None


class EdgeRules:
    """The distinct rules of one call, numbered as they are read, and their edges."""

    def __init__(self, budget: Budget, *, is_directed: bool = False) -> None:
        self.rules: list[Rule] = []
        # Each edge with a rule, first end first. None puts rule 0 on every edge.
        self.numbers: dict[Edge, int] | None = {}
        # By rule: its pairs, as rows of two places. Colors get a place as they are met.
        self.tables: dict[int, Array] = {}
        self.place: dict[Color, int] = defaultdict(count().__next__)
        self._known: dict[Hashable, int] = {}
        self._budget, self._is_directed, self._pair_count = budget, is_directed, 0

    def edges(self, G: nx.Graph) -> Iterable[tuple[Edge, int]]:
        if self.numbers is not None:
            return self.numbers.items()
        return (((u, v), 0) for u, v in G.edges() if u != v)

    def edge_with(self, G: nx.Graph, number: int) -> Edge | None:
        return next((edge for edge, k in self.edges(G) if k == number), None)

    def of(self, u: Node, v: Node) -> tuple[Rule | None, bool]:
        """Return the edge's own rule, if any, and whether its first end is `v`."""
        rules, numbers = self.rules, self.numbers
        if numbers is None:
            return rules[0], False
        if (u, v) in numbers:
            return rules[numbers[u, v]], False
        return (rules[numbers[v, u]], True) if (v, u) in numbers else (None, False)

    def clash(self, u: Node, a: Color, v: Node, b: Color) -> bool:
        """Tell whether color `a` on `u` clashes with `b` on its neighbor `v`."""
        if a is OFF or b is OFF:
            return False
        rule, is_turned = self.of(u, v) if self.rules else (None, False)
        if rule is None:
            return a in {b}  # numpy's == would round one of them
        try:
            return forbids(rule, b, a) if is_turned else forbids(rule, a, b)
        except BadRule as error:
            raise error.on((u, v)) from error.__cause__

    @property
    def gaps(self) -> dict[int, Any]:
        """The distances that forbid anything, by rule."""
        return {k: x for k, x in enumerate(self.rules) if is_distance(x) and x}

    def read(self, given: Any) -> int:
        """Return the number of the caller's rule, or -1 for a blank."""
        kind: type = type(given)
        if kind is set or kind is frozenset:
            return self._add_pairs(given)
        if kind is int or kind is float or is_number_kind(kind) or kind is np.bool_:
            return -1 if is_blank(given) else self.add(_read_distance(given))
        if given is None or is_blank(given):
            return -1
        if isinstance(given, np.ndarray) and not given.ndim:
            return self.read(given[()])
        if is_collection(kind):
            number = self._add_pairs(given)
            if kind is not list and kind is not tuple and _is_truth_table(given):
                warn(
                    "conflicts: a table of True and False is read as if it held the "
                    "forbidden pairs themselves; list those, or pass a function"
                )
            return number
        if is_foreign(kind):
            raise BadRule(f"has a rule, but {foreign_advice(kind)}")
        if callable(given):
            return self.add(Predicate(given, self._is_directed), _behavior(given))
        advice = "; convert text to one of these" if isinstance(given, str) else ""
        raise BadRule(
            "needs a collection of pairs of colors, a distance or a function, but "
            f"has {given!r}{advice}"
        )

    def merge(self, first: int, second: int, *, turn_second: bool) -> int:
        """Return the number of the rule that forbids what either of two does."""
        key = "either", first, second, turn_second
        if key not in self._known:
            self._budget.check()
            one, other = self.rules[first], self.rules[second]
            either = _either(one, other, turn_second, self._budget)
            self._known[key] = self.add(either)
        return self._known[key]

    def add(self, rule: Rule, key: Hashable = None) -> int:
        number = self._known.setdefault(rule if key is None else key, len(self.rules))
        if number == len(self.rules):
            self.rules.append(rule)
            if isinstance(rule, frozenset):  # now, while it is in the processor's cache
                self.tables[number] = self._table(rule)
        return number

    def _add_pairs(self, given: Collection[Any]) -> int:
        self._budget.check()
        if len(given) > MOST_PAIRS:
            raise too_many_pairs()
        # A set has its hashes at hand, and its equal may have been checked already.
        if isinstance(given, set | frozenset) and len(given) <= self._budget.chunk_size:
            pairs = frozenset(given)
            if (known := self._known.get(pairs)) is not None:
                return known
            if not _are_pairs(pairs):
                pairs = _as_pairs(list(pairs))
        elif len(given) <= self._budget.chunk_size:
            pairs = _as_pairs(_rows(given))
        else:
            pairs = self._read_in_chunks(given)
        new = len(self.rules)
        if (number := self.add(pairs)) == new:
            self._pair_count += len(pairs)
            if self._pair_count > MOST_PAIRS:
                raise too_many_pairs()
        return number

    def _read_in_chunks(self, given: Collection[Any]) -> Pairs:
        chunks = self._budget.chunks
        # Nothing interrupts a set while it grows, and a copy never has to grow.
        if isinstance(given, set | frozenset) and all(map(_are_pairs, chunks(given))):
            return frozenset(given)
        return frozenset(chain.from_iterable(map(_as_pairs, chunks(given))))

    def _table(self, pairs: Pairs) -> Array:
        packed = []
        for chunk in self._budget.chunks(pairs):
            # Each step is one loop in C, which together beat `np.fromiter` by a third.
            colors: list[Color] = reduce(iconcat, chunk, [])
            places = itemgetter(*colors)(self.place)
            packed.append(struct.pack(f"={len(colors)}i", *places))
        return np.frombuffer(b"".join(packed), np.int32).reshape(-1, 2)


def _read_distance(given: Any) -> Number:
    if isinstance(given, bool | np.bool_):
        raise BadRule(
            f"has the bool {given!r}, not a distance; write 0 for no constraint, or "
            "None for colors that differ"
        )
    if given < 0:
        raise BadRule(f"has the negative distance {given!r}")
    return as_distance(given)


def _is_truth_table(given: Any) -> bool:
    if isinstance(given, Mapping):
        return any(x is False or x is np.False_ for x in given.values())
    return isinstance(given, np.ndarray) and given.dtype == bool and len(given) == 2


def _rows(given: Collection[Any]) -> list[Any]:
    is_table = isinstance(given, np.ndarray) and given.dtype.kind in "iuU"
    return given.tolist() if is_table else list(given)  # type: ignore[attr-defined]


def _is_pair_kind(kind: type) -> bool:
    return is_collection(kind) and not issubclass(kind, Set | Mapping)


def _are_pairs(rows: Collection[Any]) -> bool:
    return set(map(type, rows)) == {tuple} and set(map(len, rows)) == {2}


def _as_pairs(rows: list[Any]) -> Pairs:
    try:
        if all(map(_is_pair_kind, set(map(type, rows)))) and set(map(len, rows)) <= {2}:
            return frozenset(map(tuple, rows))
    except TypeError:
        pass
    for row in rows:
        if not _is_pair_kind(type(row)) or len(row) != 2:
            raise BadRule(f"needs a collection of pairs of colors, but holds {row!r}")
    row = next(row for row in rows if not is_hashable(tuple(row)))
    raise BadRule(
        f"needs a collection of pairs of hashable colors, but holds {row!r}; if JSON "
        "made lists of tuples, convert them back"
    )


def _behavior(value: Any) -> Hashable:
    """Return a key that is equal for two values only if they act alike.

    A lambda in a comprehension is a new object for each edge, yet a single rule.
    """
    if type(value) is partial:
        held = *value.args, *value.keywords.values()
        return _behavior(value.func), tuple(value.keywords), *map(_identity, held)
    if type(value) is not FunctionType:
        return _identity(value)
    try:
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
    except ValueError:  # a variable that is not yet assigned
        return _identity(value)
    keywords = value.__kwdefaults__ or {}
    held = *cells, *(value.__defaults__ or ()), *keywords.values()
    code = id(value.__code__), id(value.__globals__)
    return code, tuple(keywords), *map(_identity, held)


def _identity(value: Any) -> Hashable:
    if type(value) in (int, float, str, np.int64, np.float64):
        return id(type(value)), repr(value)
    if type(value) in (MethodType, BuiltinMethodType) and is_hashable(value):
        return "method", value  # made anew by each look-up, but equal
    return object, id(value)


def _either(one: Rule, other: Rule, turn: bool, budget: Budget) -> Rule:
    if isinstance(one, frozenset) and isinstance(other, frozenset):
        more = budget.paced(other)
        return one.union(map(turned, more) if turn else more)
    if is_distance(one) and is_distance(other):
        return max(one, other)  # type: ignore[type-var]

    def either(a: Color, b: Color) -> bool:
        return forbids(one, a, b) | forbids(other, *((b, a) if turn else (a, b)))

    return Predicate(either, is_directed=True)
