"""Read the constraints on a rollout. Rounds count from 1 here."""

import math
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read import node_tables
from nx_list_recolor._read.by_node import MISSING, absent_nodes, check_keys, node_values
from nx_list_recolor._read.labels import (
    in_stable_order,
    is_blank,
    is_collection,
    is_hashable,
    node_hint,
)
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.types import Node, Table
from nx_list_recolor.exceptions import InvalidInstance

GivenWindows: TypeAlias = Mapping[Any, Collection[int]] | str | Table | None
GivenCapacity: TypeAlias = Iterable[tuple[Iterable[Any], int]] | None
GivenLimit: TypeAlias = Mapping[Any, float] | int | str | Table | None
GivenGroups: TypeAlias = Iterable[Iterable[Any]] | None


class Constraints(NamedTuple):
    """A node that a constraint does not bind has no entry in it."""

    max_per_round: int | None
    windows: dict[Node, range | frozenset[int]]  # a range ascends
    capacity: list[tuple[list[Node], float]]  # an integer or infinity
    max_moves: dict[Node, int]
    max_off: dict[Node, int]
    together: dict[Node, int]  # the number of its group


def read_constraints(
    problem: Problem,
    max_per_round: int | None = None,
    windows: GivenWindows = None,
    capacity: GivenCapacity = None,
    max_moves: GivenLimit = None,
    max_off: GivenLimit = None,
    together: GivenGroups = None,
    budget: Budget | None = None,
) -> Constraints:
    if max_per_round is not None and (_whole(max_per_round) or 0) < 1:
        raise InvalidInstance(
            f"max_per_round must be a positive integer, not {max_per_round!r}"
        )
    off_limits = _limits(problem, max_off, "max_off")
    for colors in problem.colorings.values() if off_limits else ():
        for node, color in zip(problem.nodes, colors):
            if color is OFF:  # it is added or retired
                off_limits.pop(node, None)
    return Constraints(
        _whole(max_per_round),
        _windows(problem, windows, budget or Budget()),
        _capacity(problem, capacity),
        _limits(problem, max_moves, "max_moves"),
        off_limits,
        _together(problem, together),
    )


def _whole(value: Any) -> int | None:
    """Return the integer that `value` is. A table may have made a float of it."""
    if type(value) is int:
        return value
    if isinstance(value, bool | np.timedelta64):
        return None
    is_finite = isinstance(value, Real | Decimal) and not is_blank(value)
    if is_finite and abs(value) != math.inf and value == int(value):
        return int(value)
    return None


def _limit(value: Any, what: str) -> float:
    if isinstance(value, Real) and value == math.inf:
        return math.inf
    if (number := _whole(value)) is None or number < 0:
        raise InvalidInstance(f"{what} must be an integer from 0 up, not {value!r}")
    return number


def _check_node(problem: Problem, node: Any, argument: str) -> None:
    if node not in problem.graph:
        hint = node_hint(node, problem.nodes)
        raise InvalidInstance(f"{argument}: node {node!r} is not in G{hint}")


def entries_by_node(
    problem: Problem, given: Any, argument: str, noun: str
) -> dict[Node, Any]:
    G, nodes = problem.graph, problem.nodes
    if not isinstance(given, str):
        if (mapping := node_tables.as_mapping(given, G, argument)) is None:
            raise InvalidInstance(
                f"{argument} must be a mapping from node to {noun}, a Series indexed "
                f"by node or the name of a node attribute, not {type(given).__name__}"
            )
        for node in mapping:
            _check_node(problem, node, argument)
        given = mapping
    values = node_values(G, nodes, given)
    check_keys(G, nodes, given, absent_nodes(nodes, values), argument, partial=True)
    found = {v: value for v, value in zip(nodes, values) if value is not MISSING}
    for node, value in found.items():
        if node_tables.is_empty(value):
            raise InvalidInstance(
                f"{argument}: the entry of node {node!r} is missing ({value!r}); "
                "leave out the nodes that are not bound, as dropna() does"
            )
    return found


def _limits(problem: Problem, given: Any, argument: str) -> dict[Node, int]:
    if given is None:
        return {}
    if isinstance(given, Real | Decimal | np.bool_):
        found = dict.fromkeys(problem.nodes, _limit(given, argument))
    else:
        found = {
            node: _limit(value, f"{argument}: the limit of node {node!r}")
            for node, value in entries_by_node(
                problem, given, argument, "a number"
            ).items()
        }
    return {node: int(limit) for node, limit in found.items() if limit < math.inf}


def _windows(
    problem: Problem, given: Any, budget: Budget
) -> dict[Node, range | frozenset[int]]:
    if given is None:
        return {}
    found = entries_by_node(problem, given, "windows", "its rounds")
    # Many nodes often share one long list.
    read = {}
    for node, rounds in found.items():
        if id(rounds) not in read:
            budget.check()
            read[id(rounds)] = _window(node, rounds)
    return {node: read[id(rounds)] for node, rounds in found.items()}


def _window(node: Node, given: Any) -> range | frozenset[int]:
    what = f"windows: the rounds of node {node!r}"
    is_scalar = not is_collection(type(given)) or getattr(given, "ndim", 1) != 1
    if is_scalar or isinstance(given, Mapping):
        raise InvalidInstance(
            f"{what} must be a collection such as [3] or range(1, 4), not {given!r}"
        )
    if is_range := isinstance(given, range):
        given = given if given.step > 0 else given[::-1]
    for number in given[:1] if is_range else given:
        if (_whole(number) or 0) < 1:
            raise InvalidInstance(
                f"{what} must be integers that count from 1, but one is {number!r}"
            )
    return given if is_range else frozenset(map(int, given))


def _items(given: Any, argument: str, form: str) -> list[Any]:
    is_keyed = isinstance(given, Mapping) or node_tables.is_table(given)
    if is_keyed or isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InvalidInstance(
            f"{argument} must be a list of {form}, not {type(given).__name__}"
        )
    return list(in_stable_order(given) if isinstance(given, Collection) else given)


def _group(problem: Problem, given: Any, argument: str) -> list[Node]:
    if is_hashable(given) and given in problem.graph:
        raise InvalidInstance(
            f"{argument} must be a list of nodes, but {given!r} is itself a node"
        )
    nodes = _items(given, argument, "nodes")
    if nodes and all(isinstance(node, bool | np.bool_) for node in nodes):
        raise InvalidInstance(f"{argument} must be a list of nodes, not a mask")
    for node in nodes:
        _check_node(problem, node, argument)
    return list(dict.fromkeys(nodes))


def _capacity(problem: Problem, given: Any) -> list[tuple[list[Node], float]]:
    found = []
    pairs = () if given is None else _items(given, "capacity", "pairs (nodes, k)")
    for index, pair in enumerate(pairs):
        what = f"capacity[{index}]"
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InvalidInstance(f"{what} must be a pair (nodes, k), not {pair!r}")
        nodes = _group(problem, pair[0], f"the group of {what}")
        found.append((nodes, _limit(pair[1], f"the cap of {what}")))
    return found


def _together(problem: Problem, given: Any) -> dict[Node, int]:
    found: dict[Node, int] = {}
    groups = () if given is None else _items(given, "together", "groups of nodes")
    for index, group in enumerate(groups):
        for node in _group(problem, group, f"together[{index}]"):
            if found.setdefault(node, index) != index:
                raise InvalidInstance(
                    f"together: node {node!r} is in groups {found[node]} and {index}; "
                    "merge them if they all switch at one instant"
                )
    return found
