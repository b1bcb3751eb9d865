"""Read an argument that gives each node a list of colors."""

import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import filterfalse, repeat
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read import color_lists
from nx_list_recolor._read.by_node import (
    MISSING,
    Keyed,
    absent_nodes,
    check_hashable,
    check_keys,
    node_values,
)
from nx_list_recolor._read.labels import (
    can_be_blank,
    in_stable_order,
    is_blank,
    is_collection,
    type_hint,
    warn,
)
from nx_list_recolor._read.list_forms import lists_or_list
from nx_list_recolor._read.node_tables import is_frame, refuse_foreign
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.shared_lists import SharedLists, share_lists
from nx_list_recolor._read.types import Color, Lists, Node
from nx_list_recolor.exceptions import InvalidInstance


class EmptyList(InvalidInstance, nx.NetworkXUnfeasible):
    """A mistake beside a coloring. Without one, it is the answer that there is none."""

    def __init__(self, message: str, *nodes: Node) -> None:
        super().__init__(message)
        self.nodes = list(nodes)


def node_lists(
    G: nx.Graph,
    nodes: Sequence[Node],
    lists: Lists,
    argument: str = "lists",
    *,
    allow_empty: bool = False,
    colorings: Sequence[list[Color]] = (),
    budget: Budget | None = None,
) -> tuple[SharedLists, set[int]]:
    """Return the list of each of `nodes` without OFF, and the positions that have it.

    Blanks are left out. With `allow_empty`, some nodes may also have no entry.
    `colorings` serve warnings, and tables that were not converted.
    """

    budget = budget or Budget()
    if type(lists) is not dict and not isinstance(lists, str | int):
        lists = lists_or_list(G, nodes, lists, argument, allow_empty, colorings, budget)
    if isinstance(lists, Mapping | str):
        found, kinds = _own_lists(G, nodes, lists, argument, allow_empty)
        if kinds and all(issubclass(kind, Mapping) for kind in kinds):
            color_lists.flag_records(found, G._node[nodes[0]], argument)
        if any(hasattr(kind, "iloc") for kind in kinds) and any(map(is_frame, found)):
            raise InvalidInstance(
                f"{argument}: each list must be one column, not a whole table"
            )
    else:
        found = [_shared_list(lists, argument)]
        kinds = {type(found[0])}
    uncut = {}
    if range in kinds:
        uncut = {v: x for v, x in enumerate(found) if _is_uncountable(x)}
    if uncut:
        warn(
            f"{argument}: only the first {sys.maxsize:,} colors of a list are searched"
        )
        found = [x[: sys.maxsize] if v in uncut else x for v, x in enumerate(found)]
    try:
        shared = color_lists.cleaned(found, kinds, budget)
        color_lists.flag_mistakes(shared, colorings, argument)
    except TypeError:
        _check_lists_hashable(nodes, found, argument)
        raise
    if len(found) != len(nodes):
        shared.which = np.zeros(len(nodes), np.int64)
        uncut = dict.fromkeys(range(len(nodes)), uncut[0]) if uncut else {}
    shared.uncut = uncut
    if nodes and not allow_empty and not all(map(len, shared.distinct)):
        node = nodes[int(shared.lengths().argmin())]
        raise EmptyList(f"{argument}: the list of node {node!r} is empty", node)
    if OFF not in shared.listed.spelled_out:
        return shared, set()
    has_off = [
        not isinstance(x, range | np.ndarray) and OFF in x for x in shared.distinct
    ]
    rest = [
        [color for color in in_stable_order(x) if color is not OFF] if has else x
        for x, has in zip(shared.distinct, has_off)
    ]
    off = np.array(has_off)[shared.which].nonzero()[0].tolist()
    shared = share_lists([rest[i] for i in shared.which.tolist()], budget)
    shared.uncut = uncut
    return shared, set(off)


def _is_uncountable(colors: Any) -> bool:
    return type(colors) is range and bool(colors[sys.maxsize :])


def _shared_list(lists: Any, argument: str) -> Collection[Color]:
    if isinstance(lists, Integral) and not isinstance(lists, bool):
        if int(lists) < 0:
            raise InvalidInstance(f"{argument}: {lists} is a negative number of colors")
        return range(int(lists))
    if isinstance(lists, Iterator):
        raise InvalidInstance(
            f"{argument} must be a collection, which can be read twice; wrap the "
            "iterator in list(...), or in dict(...) if it gives (node, colors)"
        )
    if not is_collection(type(lists)):
        raise InvalidInstance(
            f"{argument} must be a mapping from node to colors, the name of a node "
            f"attribute, a number of colors or a collection of colors, not {lists!r}"
        )
    return lists


def _own_lists(
    G: nx.Graph, nodes: Sequence[Node], lists: Keyed, argument: str, partial: bool
) -> tuple[list[Any], set[type]]:
    """Return a collection for each node, and the types among them."""
    found = node_values(G, nodes, lists)
    kinds = set(map(type, found))
    absent = absent_nodes(nodes, found) if object in kinds else []
    hint = "; a string names an attribute, so pass colors as a list or a set"
    check_keys(G, nodes, lists, absent, argument, partial, hint)
    if np.ndarray in kinds:
        # An array with no dimension is one value.
        found = [x[()] if type(x) is np.ndarray and not x.ndim else x for x in found]
        kinds = set(map(type, found))
    if all(is_collection(k) and not can_be_blank(k) for k in kinds):
        return found, kinds
    for index, (node, colors) in enumerate(zip(nodes, found)):
        if colors is MISSING or colors is None or is_blank(colors):
            if not partial:
                raise InvalidInstance(
                    f"{argument}: the list of node {node!r} is missing ({colors!r})"
                )
            found[index] = ()
        elif isinstance(colors, str | bytes):
            raise InvalidInstance(
                f"{argument}: the list of node {node!r} is the string {colors!r}; "
                f"write [{colors!r}] for one color, or split the string"
            )
        elif not is_collection(type(colors)):
            refuse_foreign(colors, argument)
            raise InvalidInstance(
                f"{argument}: the list of node {node!r} must be a collection "
                f"of colors, not {colors!r}"
            )
    return found, set(map(type, found))


def _check_lists_hashable(
    nodes: Sequence[Node], lists: list[Collection[Color]], argument: str
) -> None:
    seen = set()
    for node, colors in zip(nodes, lists):
        if not isinstance(colors, range) and id(colors) not in seen:
            seen.add(id(colors))
            check_hashable(repeat(node), filterfalse(is_blank, colors), argument)


def outside_list(
    argument: str, node: Node, color: Color, colors: Collection[Color]
) -> InvalidInstance:
    advice = type_hint(color, colors)
    if not advice and color is None:
        advice = "; None may mean that its color is missing"
    elif not advice and argument == "source":
        advice = (
            "; if the node must leave that color, add it to the node's list, "
            "and the sequence may then use it"
        )
    return InvalidInstance(
        f"{argument}: color {color!r} of node {node!r} is not in its list{advice}"
    )
