"""Compare the rules with the lists, to catch what would be misread in silence."""

import math
import sys
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from itertools import chain, filterfalse, islice, product
from typing import Any

import networkx as nx

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.distances import as_number, rounding_clash, separation
from nx_list_recolor._read.edge_rules import (
    BadRule,
    EdgeRules,
    Pairs,
    Predicate,
    forbids,
    is_distance,
    is_symmetric,
    not_a_number,
)
from nx_list_recolor._read.labels import (
    difference,
    is_collection,
    is_hashable,
    show,
    stable_key,
    warn,
)
from nx_list_recolor._read.shared_lists import (
    ListedColors,
    SharedLists,
    in_list,
    in_order,
)
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.exceptions import InvalidInstance

ListOf = Mapping[Node, Collection[Color]]
_PROBED = 32  # functions, and colors for each: enough to catch most slips at no cost
_CURE = "write pairs for it too, or give the rule as a distance or a function"


def check_rules(
    G: nx.Graph,
    nodes: Sequence[Node],
    ruled: EdgeRules,
    shared: SharedLists,
    budget: Budget,
    without_spares: Sequence[Collection[Color]] | None = None,
) -> None:
    """Refuse or warn of rules that do not fit the lists."""
    if not ruled.rules:
        return
    lists, listed = dict(zip(nodes, shared.by_position())), shared.listed
    if gaps := list(ruled.gaps.values()):
        _check_distances(G, ruled, lists, listed, gaps)
    if mentioned := set(ruled.place):
        if unlisted := list(filterfalse(listed.__contains__, mentioned)):
            unlisted.sort(key=stable_key)
            _check_spelling(G, ruled, listed, unlisted, budget)
        if without_spares is None:
            _warn_of_forgotten_colors(G, ruled, lists, listed, mentioned, budget)
        else:
            own_lists = dict(zip(nodes, without_spares))
            _warn_of_unmentioned_spares(G, ruled, lists, own_lists, budget)


def probe_functions(G: nx.Graph, ruled: EdgeRules, lists: ListOf) -> None:
    """Try a few functions on a few colors, where no table of them is needed."""
    untried = {k: x for k, x in enumerate(ruled.rules) if isinstance(x, Predicate)}
    untried = dict(islice(untried.items(), _PROBED))
    for edge, number in ruled.edges(G) if untried else ():
        if (rule := untried.pop(number, None)) is not None:
            ends = (islice(in_order(lists[node]), _PROBED) for node in edge)
            try:
                for a, b in product(*ends):
                    forbids(rule, a, b)
            except BadRule as error:
                raise error.on(edge) from error.__cause__
        if not untried:
            return


def _check_distances(
    G: nx.Graph, ruled: EdgeRules, lists: ListOf, listed: ListedColors, gaps: list[Any]
) -> None:
    is_clipped = any(len(colors) == sys.maxsize for colors in listed.ranges)
    if is_clipped and math.inf > 4 * len(lists) * max(gaps) > sys.maxsize:
        raise InvalidInstance(
            f"lists: under such distances, a list has a limit of {sys.maxsize:,} colors"
        )
    numbers = zip(listed.spelled_out, listed.numbers)
    if others := {color for color, number in numbers if number is None}:
        checked = set()
        for edge, k in ruled.edges(G):
            gap: Any = ruled.rules[k]
            for colors in map(
                lists.__getitem__, edge if is_distance(gap) and gap else ()
            ):
                if id(colors) not in checked and not isinstance(colors, range):
                    checked.add(id(colors))
                    for color in filter(others.__contains__, in_order(colors)):
                        raise not_a_number(color, gap).on(edge)
    ascending = sorted(x for x in listed.numbers if x is not None)
    if found := rounding_clash(ascending, gaps):
        a, b, gap = found
        given = dict(zip(listed.numbers, listed.spelled_out))
        warn(
            f"conflicts: colors {given[a]!s} and {given[b]!s} are "
            f"{float(separation(a, b))} apart, so they clash under the distance {gap} "
            "through rounding alone; use whole numbers, Decimals throughout, or a "
            "slightly smaller distance"
        )


def _check_spelling(
    G: nx.Graph,
    ruled: EdgeRules,
    listed: ListedColors,
    unlisted: list[Color],
    budget: Budget,
) -> None:
    """Flag pairs that would be ignored only because of how a color is written."""
    if match := listed.near_match(unlisted):
        color, other = match
        number = next(
            k
            for k, rule in enumerate(ruled.rules)
            if isinstance(rule, frozenset)
            and color in set(chain.from_iterable(budget.paced(rule)))
        )
        message = (
            f"conflicts: color {color!r} on edge {ruled.edge_with(G, number)!r} is "
            f"in no list; {difference(color, other)}"
        )
        if str(color) == str(other) and type(color) is not type(other):
            raise InvalidInstance(message)
        warn(message)


def _is_interference(pairs: Pairs, budget: Budget) -> bool:
    """Tell whether pairs look like a rule such as a distance, written out."""
    if not all((a, a) in pairs for a, _ in budget.paced(pairs)):
        return False
    colors = {a for a, _ in budget.paced(pairs)}
    return 3 <= len(colors) < len(pairs) and is_symmetric(pairs, budget)


def _warn_of_forgotten_colors(
    G: nx.Graph,
    ruled: EdgeRules,
    lists: ListOf,
    listed: ListedColors,
    mentioned: set[Color],
    budget: Budget,
) -> None:
    """Warn if both ends of an interference rule may take a color that no pair has."""
    sample = chain(listed.spelled_out, listed.span[: len(mentioned) + 1])
    if not (forgotten := list(islice(filterfalse(mentioned.__contains__, sample), 16))):
        return
    suspects = set()
    for number, rule in enumerate(ruled.rules):
        budget.check()
        if isinstance(rule, frozenset) and _is_interference(rule, budget):
            suspects.add(number)
    for (u, v), number in ruled.edges(G) if suspects else ():
        if number in suspects:
            budget.check()
            for color in forgotten:
                if in_list(color, lists[u]) and in_list(color, lists[v]):
                    warn(
                        f"conflicts: no pair mentions color {color!r}, so it clashes "
                        f"with nothing on edge {(u, v)!r}, not even with itself; "
                        f"{_CURE}"
                    )
                    return


def _warn_of_unmentioned_spares(
    G: nx.Graph,
    ruled: EdgeRules,
    lists: ListOf,
    own_lists: ListOf,
    budget: Budget,
) -> None:
    """Warn of a spare color that the pairs at its node were not written for.

    Real pairs skip a color that the other end cannot come near. So a spare counts
    only if no edge at its node mentions it, or if an edge that mentions the whole
    of the node's own list lets both ends take the spare.
    """

    @cache
    def column(number: int, end: int) -> set[Color]:
        pairs: Any = ruled.rules[number]
        return {pair[end] for pair in budget.paced(pairs)}

    sides = defaultdict(list)
    for edge, number in ruled.edges(G):
        if isinstance(rule := ruled.rules[number], frozenset) and rule:
            for end, node in enumerate(edge):
                sides[node].append((edge, edge[1 - end], number, end))
    for node, found in sides.items():
        budget.check()
        own = set(own_lists[node])
        spares = [color for color in in_order(lists[node]) if color not in own]
        known = set().union(*(column(*side[2:]) for side in found)) if spares else ()
        for edge, other, number, end in found if spares else ():
            colors = column(number, end)
            shared = set(lists[other]) if own <= colors else ()
            if missed := [
                x for x in spares if x not in known or (x not in colors and x in shared)
            ]:
                warn(
                    f"conflicts: the pairs of edge {edge!r} never mention the spare "
                    f"color {show(missed)} of node {node!r}, which therefore clashes "
                    f"with nothing there; {_CURE}"
                )
                return


def unused_rule(
    G: nx.Graph, u: Node, v: Node, lists: Sequence[Collection[Color]]
) -> str:
    """Return a remark if the edge, whose ends have `lists`, seems to hold a rule."""
    for attributes in G._adj[u][v].values() if G.is_multigraph() else [G._adj[u][v]]:
        for name, value in attributes.items():
            if isinstance(name, str) and (
                name == "conflicts"
                or callable(value)
                or (value is not False and as_number(value) == 0)
                or _holds_pairs(value, lists)
            ):
                return f"; to use the edge's own rule, pass conflicts={name!r}"
    return ""


def _holds_pairs(value: Any, lists: Sequence[Collection[Color]]) -> bool:
    if not is_collection(type(value)) or not getattr(value, "ndim", 1):
        return False
    return any(
        is_collection(type(pair))
        and len(pair) == 2
        and is_hashable(tuple(pair))
        and all(any(in_list(color, x) for x in lists) for color in pair)
        for pair in islice(value, 10_000)
    )
