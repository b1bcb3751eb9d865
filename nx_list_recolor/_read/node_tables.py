"""Turn tables, views and pairs that are keyed by node into mappings.

pandas is recognized by its methods and never imported.
"""

from collections.abc import ItemsView, Iterable, Mapping
from typing import Any

import networkx as nx
from networkx.classes.reportviews import DiDegreeView, NodeDataView

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.graphs import attribute_default
from nx_list_recolor._read.labels import (
    foreign_advice,
    is_blank,
    is_foreign,
    is_hashable,
    warn,
)
from nx_list_recolor._read.types import Node
from nx_list_recolor.exceptions import InvalidInstance


def is_table(given: object) -> bool:
    """Tell whether `given` is a Series or a DataFrame."""
    return hasattr(type(given), "iloc")


def is_frame(given: Any) -> bool:
    return is_table(given) and given.ndim == 2


def refuse_foreign(given: Any, argument: str) -> None:
    kind: type = type(given)
    if is_foreign(kind):
        raise InvalidInstance(f"{argument}: {foreign_advice(kind)}")


def is_numbered(index: Any) -> bool:
    """Tell whether an index may be mere row numbers, perhaps after filtering."""
    return index.name is None and index.dtype.kind in "iu"


def is_default(index: Any) -> bool:
    """Tell whether an index is the one that pandas makes when it is given none."""
    steps = getattr(index, "start", None), getattr(index, "step", None)
    return index.name is None and steps == (0, 1)


def is_empty(cell: object) -> bool:
    return cell is None or is_blank(cell)


def is_nameless(key: object) -> bool:
    return is_empty(key) or (isinstance(key, str) and not key.strip())


def warn_of_nameless_rows(argument: str) -> None:
    warn(
        f"{argument}: rows without a node were ignored; if they stood under a merged "
        "cell, fill the column of nodes with ffill(), and otherwise drop them"
    )


def is_pair(item: Any) -> bool:
    return isinstance(item, tuple | list) and len(item) == 2 and is_hashable(item[0])


def rows(frame: Any) -> Iterable[tuple[Any, ...]]:
    # Unlike `values`, this leaves each column its own type.
    return frame.itertuples(index=False, name=None)


def keys_and_cells(column: Any, budget: Budget) -> tuple[list[Any], list[Any]]:
    """List a Series in parts, as pandas takes seconds over a long MultiIndex."""
    keys: list[Any] = []
    cells: list[Any] = []
    for low in range(0, len(column), budget.chunk_size):
        budget.check()
        part = column.iloc[low : low + budget.chunk_size]
        keys.extend(part.index)
        cells.extend(part)
    return keys, cells


def from_pairs(pairs: Iterable[Any], argument: str) -> dict[Node, Any]:
    result: dict[Node, Any] = {}
    for node, value in pairs:
        known = result.setdefault(node, value)
        if known is value or is_empty(value):
            continue
        if is_empty(known):
            result[node] = value
        elif not (is_hashable(known) and is_hashable(value) and known in {value}):
            raise InvalidInstance(
                f"{argument} has two entries for node {node!r}: {known!r} and {value!r}"
            )
    return result


def plain_mapping(
    given: Any, G: nx.Graph, argument: str, budget: Budget | None = None
) -> Mapping[Any, Any] | None:
    """Read the forms that are keyed by node beyond doubt."""
    refuse_foreign(given, argument)
    if isinstance(given, Mapping):
        return given
    if isinstance(given, NodeDataView):
        name = given._data
        if isinstance(name, bool):
            raise InvalidInstance(
                f"{argument}: name the attribute, as in G.nodes(data='color')"
            )
        # The view reports None for a node without the attribute.
        default = attribute_default(G, "node", name)
        filled = ((v, default if x is None else x) for v, x in given)
        found = {v: x for v, x in filled if x is not None or name in given._nodes[v]}
        if len(given) and not found:
            raise InvalidInstance(f"{argument}: no node has the attribute {name!r}")
        return found
    if isinstance(given, ItemsView | DiDegreeView):
        return dict(iter(given))
    if hasattr(type(given), "ngroups"):
        groups = {}
        for key, group in given:  # grouping by a list of one column gives 1-tuples
            (budget or Budget()).check()
            is_wrapped = isinstance(key, tuple) and len(key) == 1 and key not in G
            groups[key[0] if is_wrapped else key] = group
        # pandas leaves the rows without a key out of all groups.
        if given.ngroup().isna().any():
            warn_of_nameless_rows(argument)
        return groups
    if hasattr(type(given), "items") and not is_table(given):
        return dict(given.items())
    return None


def as_mapping(given: Any, G: nx.Graph, argument: str) -> Mapping[Any, Any] | None:
    """Read an argument that has one value for each node. None means another form."""
    if (mapping := plain_mapping(given, G, argument)) is not None:
        return mapping
    if isinstance(given, list | tuple) and given and all(map(is_pair, given)):
        return from_pairs(given, argument)
    if not is_table(given):
        if hasattr(given, "to_frame") and hasattr(given, "to_list"):  # as in polars
            raise InvalidInstance(
                f"{argument}: this {type(given).__name__} has no index to name the "
                "nodes; with the nodes in the same order, pass "
                "dict(zip(nodes, x.to_list()))"
            )
        return None
    if is_frame(given):
        down, across = (sum(v in G for v in set(x)) for x in given.axes)
        if len(given) == 1 and across > down:
            given = given.T
        if given.shape[1] != 1:
            raise InvalidInstance(
                f"{argument}: the table has {given.shape[1]} columns; pass one of "
                "them, with the nodes as its index, as set_index puts them"
            )
        given = given.iloc[:, 0]
    mapping = from_pairs(zip(given.index, given), argument)
    shifted = is_default(given.index) and 0 not in G and len(given) == len(G)
    if shifted and any(v in G for v in mapping):
        warn(
            f"{argument}: the index holds row numbers from 0, and they were taken "
            "for nodes; use set_index to put the nodes there"
        )
    return mapping
