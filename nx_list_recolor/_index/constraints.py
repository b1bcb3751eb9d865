"""Index `Constraints` as a `Rollout`, leaving out those that bind nothing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nx_list_recolor._core.arrays import starts
from nx_list_recolor._core.rollout import (
    ALWAYS,
    MOST_ROUNDS,
    NO_CAP,
    Capacity,
    Rollout,
    Window,
    Windows,
)
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._read.constraints import Constraints, entries_by_node
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.types import Node
from nx_list_recolor._read.weights import node_weights
from nx_list_recolor.exceptions import InvalidInstance


def index_constraints(constraints: Constraints, labeled: LabeledInstance) -> Rollout:
    def by_node(given: Mapping[Node, int], default: int) -> Array | None:
        if not given:
            return None
        values = (min(given.get(node, default), NO_CAP) for node in labeled.nodes)
        return np.fromiter(values, np.int32)

    cap = constraints.max_per_round
    rollout = Rollout(
        per_round=cap if cap and cap < len(labeled.nodes) else NO_CAP,
        windows=_windows(constraints, labeled),
        capacity=_capacity(constraints, labeled),
        max_moves=by_node(constraints.max_moves, NO_CAP),
        together=by_node(constraints.together, -1),
    )
    max_off = by_node(constraints.max_off, NO_CAP)
    if max_off is None or labeled.off is None:
        return rollout
    max_off[labeled.off < 0] = NO_CAP
    if (max_off == NO_CAP).all():
        return rollout
    return rollout._replace(max_off=max_off, off=labeled.off.astype(np.int32))


def move_weights(problem: Problem, weight: Any) -> Array | None:
    if weight is None:
        return None
    weights = node_weights(problem, entries_by_node(problem, weight, "weight", "cost"))
    if np.isinf(weights).any():
        raise InvalidInstance(
            f"weight: that of node {problem.nodes[weights.argmax()]!r} is infinite; "
            "to keep a node from moving, give it a max_moves of 0"
        )
    return weights


def _windows(constraints: Constraints, labeled: LabeledInstance) -> Windows | None:
    if not constraints.windows:
        return None
    number: dict[Any, int] = {None: 0}
    own = map(constraints.windows.get, labeled.nodes)
    which = np.fromiter((number.setdefault(x, len(number)) for x in own), np.int32)
    return Windows(which, [ALWAYS, *map(_window, list(number)[1:])])


def _window(given: range | frozenset[int]) -> Window:
    if isinstance(given, range):
        rounds = range(given.start - 1, min(given.stop - 1, MOST_ROUNDS), given.step)
        return Window(rounds, bool(given) and given[-1] > MOST_ROUNDS)
    early = tuple(sorted(number - 1 for number in given if number <= MOST_ROUNDS))
    return Window(early, len(early) < len(given))


def _capacity(constraints: Constraints, labeled: LabeledInstance) -> Capacity | None:
    binding = [(nodes, k) for nodes, k in constraints.capacity if k < len(nodes)]
    if not binding:
        return None
    position = {node: v for v, node in enumerate(labeled.nodes)}
    pairs = [(position[v], i) for i, (nodes, _) in enumerate(binding) for v in nodes]
    member, group = np.array(sorted(pairs), np.int32).T.copy()
    start = starts(np.bincount(member, minlength=len(position)))
    return Capacity(start, group, np.array([k for _, k in binding], np.int32))
