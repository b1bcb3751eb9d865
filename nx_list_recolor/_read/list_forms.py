"""Tell lists by node from one shared list, by their type, their shape and the nodes.

Where those leave a doubt, `unconverted` takes over, and warns.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from numbers import Integral
from typing import Any

import networkx as nx
from networkx.classes.reportviews import NodeView, OutEdgeView

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.color_lists import each_once
from nx_list_recolor._read.labels import is_collection, is_hashable, near_match, warn
from nx_list_recolor._read.node_tables import (
    from_pairs,
    is_default,
    is_empty,
    is_frame,
    is_numbered,
    is_pair,
    is_table,
    keys_and_cells,
    plain_mapping,
)
from nx_list_recolor._read.table_layouts import from_rows
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor._read.unconverted import EITHER, Unconverted, are_lists
from nx_list_recolor.exceptions import InvalidInstance

_LIST_AS_TEXT = re.compile(r"[\[{].*[\]}]|\w+([,;|] ?\w+)+")


def lists_or_list(
    G: nx.Graph,
    nodes: Sequence[Node],
    given: Any,
    argument: str,
    partial: bool,
    colorings: Sequence[list[Color]],
    budget: Budget,
) -> Any:
    """Return a mapping from node to colors, or else a shared list."""
    if isinstance(given, NodeView | OutEdgeView):
        # These map to attributes, but as colors they are just the nodes or edges.
        return given if given is G.nodes and any(given.values()) else list(given)
    if (mapping := plain_mapping(given, G, argument, budget)) is not None:
        return mapping
    in_doubt = Unconverted(G, nodes, argument, partial, colorings, budget)
    if is_frame(given):
        if given.shape[1] != 1 or _may_mean_more(given, G):
            return in_doubt.frame(given)
        given = given.iloc[:, 0]
        if not (is_numbered(given.index) or any(map(is_collection, map(type, given)))):
            return from_rows(given.index, zip(given), budget)
    if is_table(given):
        keys, cells = keys_and_cells(given, budget)
        found = _column(G, given.index, keys, cells, argument, partial, budget)
        return in_doubt.column(given.index, keys, cells) if found is None else found
    if isinstance(given, range) or not is_collection(type(given)):
        return given
    found = _collection(G, given, argument)
    return in_doubt.pairs(given) if found is None else found


def _may_mean_more(frame: Any, G: nx.Graph) -> bool:
    """Tell whether a table's one column may be a node's, hold marks, or spell lists."""
    name, cells = frame.columns[0], frame.iloc[:, 0]
    is_of_a_node = name in G and sum(v in G for v in set(frame.index)) <= 1
    are_marks = cells.dtype.kind == "b" or (name and not isinstance(name, str))
    return bool(is_of_a_node or are_marks or _spell_lists(cells))


def _spell_lists(cells: Iterable[Any]) -> bool:
    return any(isinstance(x, str) and _LIST_AS_TEXT.fullmatch(x) for x in cells)


def _column(
    G: nx.Graph,
    index: Any,
    keys: list[Any],
    cells: list[Any],
    argument: str,
    partial: bool,
    budget: Budget,
) -> Any:
    """Read a Series, or return None if it may mean two things."""
    distinct = set(budget.paced(keys))
    hits = sum(key in G for key in budget.paced(distinct))
    if not hits and index.nlevels > 1 and any(key[0] in G for key in distinct):
        return None
    # Many nodes may hold one long tuple, which is slow to hash.
    filled = [cell for cell in budget.paced(each_once(cells)) if not is_empty(cell)]
    kinds = set(map(type, filled))
    if range in kinds or not all(map(is_hashable, budget.paced(filled))):
        return from_pairs(zip(keys, cells), argument)
    repeats, are_named = len(distinct) < len(keys), not is_numbered(index)
    if kinds and all(map(is_collection, kinds)) and not repeats:
        if hits and (index.name is not None or are_lists(filled)):
            return dict(zip(keys, cells))
        return cells if not hits and is_default(index) else None
    if str in kinds and _spell_lists(budget.paced(filled)):
        return None
    if not hits:
        return cells if is_default(index) or not near_match(index, G) else None
    is_long = repeats and hits == len(G)
    if are_named and (is_long or (partial and hits == len(distinct))):
        return from_rows(keys, zip(cells), budget)
    is_plain = is_default(index) and not (partial and hits == len(G) == len(keys))
    return cells if is_plain else None


def _collection(G: nx.Graph, given: Collection[Any], argument: str) -> Any:
    """Read colors or pairs ``(node, colors)``, or return None if it may be either."""
    if (dimensions := getattr(given, "ndim", 1)) != 1:
        raise InvalidInstance(
            f"{argument}: an array of {dimensions} dimensions is no list of colors; "
            "for one row per node, pass dict(zip(G, array)), or use lists_from_table"
        )
    if not len(given) or not all(is_collection(type(item)) for item in given):
        return given
    if all(map(is_pair, given)) and any(node in G for node, _ in given):
        if all(is_collection(type(colors)) for _, colors in given):
            return None if all(map(is_hashable, given)) else from_pairs(given, argument)
        if all(node in G and not isinstance(node, Integral) for node, _ in given):
            warn(f"{argument}: the pairs (node, x) were taken for colors; {EITHER}")
    elif len(given) == len(G) and are_lists(given):
        warn(f"{argument}: each inner collection was taken for a color; {EITHER}")
    if len(given) == len(G) and not any(map(is_hashable, given)):
        raise InvalidInstance(
            f"{argument}: color {next(iter(given))!r} is not hashable; for one list "
            "per node, pass dict(zip(G, lists)), and for compound colors, which JSON "
            "makes lists, use tuples"
        )
    return given
