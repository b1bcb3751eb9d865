"""Read the weights of nodes."""

from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor._read.by_node import MISSING, node_values, read_by_node
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.types import Node
from nx_list_recolor.exceptions import InvalidInstance

_HEAVIEST = 1e100  # so that sums and products stay finite


def node_weights(problem: Problem, weight: Any) -> Array:
    """Return a float for each node. One with no entry weighs 1."""
    graph, nodes = problem.graph, problem.nodes
    if weight is None:
        return np.ones(len(nodes))
    found = read_by_node(graph, nodes, weight, "weight", partial=True, noun="weight")
    if any(value is MISSING for value in found):
        _check_not_blank(nodes, found, node_values(graph, nodes, weight))
        found = [1 if value is MISSING else value for value in found]
    for value, node in dict(zip(found, nodes)).items():
        if fault := _fault(value):
            raise InvalidInstance(f"weight: {value!r}, of node {node!r}, {fault}")
    return np.array(found, np.float64)


def _check_not_blank(nodes: Sequence[Node], found: list[Any], given: list[Any]) -> None:
    for node, value, cell in zip(nodes, found, given):
        if value is MISSING and cell is not MISSING:
            raise InvalidInstance(
                f"weight: the weight of node {node!r} is missing ({cell!r})"
            )


def _fault(value: Any) -> str:
    if not isinstance(value, Real | Decimal | np.bool_):
        return "is not a number"
    if value < 0:
        return "is negative"
    number: Any = value.item() if isinstance(value, np.generic) else value
    if _HEAVIEST < number < np.inf:
        return f"is past the limit of {_HEAVIEST:g}; math.inf means never"
    return ""
