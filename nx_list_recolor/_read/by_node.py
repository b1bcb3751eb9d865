"""Read an argument that gives each node one value, such as a coloring."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import filterfalse, islice, repeat
from operator import methodcaller
from typing import Any

import networkx as nx

from nx_list_recolor._read import color_lists, node_tables
from nx_list_recolor._read.graphs import attribute_default, viewed_graph
from nx_list_recolor._read.labels import (
    difference,
    is_blank,
    is_collection,
    is_hashable,
    near_match,
    warn,
)
from nx_list_recolor._read.types import Coloring, Node
from nx_list_recolor.exceptions import InvalidInstance

MISSING = object()
Keyed = Mapping[Any, Any] | str
_MOST_STRAY_KEYS = 1_000  # searched for a misspelled node; more slows small subgraphs


def _keyed(G: nx.Graph, given: Any, argument: str, noun: str) -> Keyed:
    if type(given) is dict or isinstance(given, str):
        return given
    if (mapping := node_tables.as_mapping(given, G, argument)) is None:
        raise InvalidInstance(
            f"{argument} must be a mapping from node to {noun}, a Series indexed by "
            f"node or the name of a node attribute, not {type(given).__name__}"
        )
    return mapping


def node_values(
    G: nx.Graph, nodes: Sequence[Node], values: Coloring, argument: str = "values"
) -> list[Any]:
    """Look up each node, with MISSING where absent. This checks nothing."""
    values = _keyed(G, values, argument, "value")
    if isinstance(values, str):
        attributes = map(G._node.__getitem__, nodes)
        default = attribute_default(G, "node", values, MISSING)
        return list(map(methodcaller("get", values, default), attributes))
    # Lookups miss the processor's cache on a large graph, and a scan does not.
    if type(values) is dict and len(values) == len(nodes) and _same(values, nodes):
        return list(values.values())
    # Indexing would add keys to a defaultdict.
    return list(map(values.get, nodes, repeat(MISSING)))


def _same(keys: Iterable[Node], nodes: Sequence[Node]) -> bool:
    try:
        return list(keys) == nodes
    except (TypeError, ValueError):  # as from comparing a numpy scalar to a tuple
        return False


def check_keys(
    G: nx.Graph,
    nodes: Sequence[Node],
    values: Keyed,
    absent: Sequence[Node],
    argument: str,
    partial: bool,
    hint: str = "",
) -> None:
    """Refuse `absent` nodes unless allowed, and flag keys that were meant for one."""
    # No node at all is a wrong attribute name or a wrong type of key.
    if absent and (not partial or (values and len(absent) == len(nodes))):
        if isinstance(values, str):
            raise InvalidInstance(
                f"{argument}: node {absent[0]!r} has no attribute {values!r}{hint}"
            )
        raise InvalidInstance(_mismatch(G, values, absent, argument, partial))
    if isinstance(values, str) or len(values) == len(nodes) - len(absent):
        return
    # A small subgraph must not pay for all the keys of a large mapping.
    keys = islice(values, 2 * len(nodes) + _MOST_STRAY_KEYS)
    unknown = filterfalse(viewed_graph(G)._node.__contains__, keys)
    strays = list(islice(unknown, _MOST_STRAY_KEYS))
    for key in filter(node_tables.is_nameless, strays):
        value = values[key]
        if (
            len(value)
            if is_collection(type(value))
            else not node_tables.is_empty(value)
        ):
            node_tables.warn_of_nameless_rows(argument)
            break
    kinds = set(map(type, nodes))
    match = near_match(strays, absent, either_way=True) or near_match(
        (key for key in strays if type(key) not in kinds), nodes
    )
    if match:
        warn(
            f"{argument}: key {match[0]!r} is not in G and was ignored; "
            f"{difference(*match)}"
        )


def _mismatch(
    G: nx.Graph,
    values: Mapping[Any, Any],
    absent: Sequence[Node],
    argument: str,
    partial: bool,
) -> str:
    """Blame a key where nodes may be left out, and otherwise a node."""
    match = near_match(absent, values, either_way=True)
    node, key = match or (absent[0], next(iter(values), None))
    hint = f"; {difference(*match)}" if match else ""
    if partial:
        others = ", nor is any other key" if len(values) > 1 else ""
        return f"{argument}: key {key!r} is not in G{others}{hint}"
    if not match:
        strays = filterfalse(viewed_graph(G)._node.__contains__, values)
        hint = "".join(f"; its key {key!r} is not in G" for key in islice(strays, 1))
    return f"{argument} has no entry for node {node!r}{hint}"


def absent_nodes(nodes: Sequence[Node], found: list[Any]) -> list[Node]:
    return [node for node, value in zip(nodes, found) if value is MISSING]


def read_by_node(
    G: nx.Graph,
    nodes: Sequence[Node],
    given: Any,
    argument: str,
    *,
    partial: bool = False,
    noun: str = "value",
) -> list[Any]:
    """Return one hashable value for each of `nodes`, from anything keyed by node.

    A node with no entry, or a blank one, is an error. With `partial` it gets
    MISSING instead. `noun` says in messages what the values are.
    """
    values = _keyed(G, given, argument, noun)
    found = node_values(G, nodes, values)
    try:
        distinct = set(found)
    except TypeError:
        distinct = set(filter(is_hashable, found))
        filled = [None if is_blank(value) else value for value in found]
        check_hashable(nodes, filled, argument, noun)
        distinct.add(float("nan"))  # stands for the blanks that have no hash
    absent = absent_nodes(nodes, found) if MISSING in distinct else []
    check_keys(G, nodes, values, absent, argument, partial)
    if not color_lists.blanks_among(distinct):
        return found
    if not partial:
        node, blank = next(x for x in zip(nodes, found) if is_blank(x[1]))
        raise InvalidInstance(
            f"{argument}: the {noun} of node {node!r} is missing ({blank!r})"
        )
    return [MISSING if is_blank(value) else value for value in found]


def check_hashable(
    nodes: Iterable[Node], colors: Iterable[Any], argument: str, noun: str = "color"
) -> None:
    for node, color in zip(nodes, colors):
        if not is_hashable(color):
            hint = "; if JSON made it of a tuple, convert it back"
            raise InvalidInstance(
                f"{argument}: {noun} {color!r} of node {node!r} is not hashable"
                + (hint if isinstance(color, list) else "")
            ) from None
