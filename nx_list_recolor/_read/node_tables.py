"""Turn tables, views and pairs that are keyed by node into mappings.

pandas is recognized by its methods and never imported. Where a table has two
sensible readings, a warning says which one was taken.
"""

from collections.abc import Callable, Collection, ItemsView, Iterable, Mapping
from typing import Any

import networkx as nx
from networkx.classes.reportviews import DiDegreeView, NodeDataView

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.labels import is_blank, is_hashable, warn
from nx_list_recolor._read.types import Node
from nx_list_recolor.exceptions import InvalidInstance

_ROWS_PER_CHUNK = 1 << 16


def is_table(given: object) -> bool:
    """Tell whether `given` is a Series or a DataFrame."""
    return hasattr(type(given), "iloc")


def is_frame(given: Any) -> bool:
    return is_table(given) and given.ndim == 2


def is_grouped(given: object) -> bool:
    return hasattr(type(given), "ngroups")


def node_keys(given: Any) -> Collection[Node]:
    """Return the nodes that an argument speaks of, which may be more than G has."""
    if is_table(given):
        return set().union(*(axis for axis in given.axes if not is_default(axis)))
    if isinstance(given, NodeDataView):
        return given._nodes
    if isinstance(given, list | tuple) and all(map(is_pair, given)):
        return {node for node, _ in given}
    return plain_mapping(given, "") or ()


def is_numbered(index: Any) -> bool:
    """Tell whether an index may be mere row numbers, perhaps after filtering."""
    return index.name is None and index.dtype.kind in "iu"


def is_default(index: Any) -> bool:
    """Tell whether an index is the one that pandas makes when it is given none."""
    steps = getattr(index, "start", None), getattr(index, "step", None)
    return index.name is None and steps == (0, 1)


def is_empty(cell: object) -> bool:
    return cell is None or is_blank(cell)


def is_pair(item: Any) -> bool:
    return isinstance(item, tuple | list) and len(item) == 2 and is_hashable(item[0])


def rows(frame: Any) -> Iterable[tuple[Any, ...]]:
    # Unlike `values`, this leaves each column its own type.
    return frame.itertuples(index=False, name=None)


def keys_and_cells(column: Any, budget: Budget) -> tuple[list[Any], list[Any]]:
    """List a Series in parts, as pandas takes seconds over a long MultiIndex."""
    keys: list[Any] = []
    cells: list[Any] = []
    for low in range(0, len(column), _ROWS_PER_CHUNK):
        budget.check()
        part = column.iloc[low : low + _ROWS_PER_CHUNK]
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


def plain_mapping(given: Any, argument: str) -> Mapping[Any, Any] | None:
    """Read the forms that are keyed by node beyond doubt."""
    if isinstance(given, Mapping):
        return given
    if isinstance(given, NodeDataView):
        name = given._data
        if isinstance(name, bool):
            raise InvalidInstance(
                f"{argument}: name the attribute, as in G.nodes(data='color')"
            )
        # The view reports None for a node without the attribute.
        found = {v: x for v, x in given if x is not None or name in given._nodes[v]}
        if len(given) and not found:
            raise InvalidInstance(f"{argument}: no node has the attribute {name!r}")
        return found
    if isinstance(given, ItemsView | DiDegreeView) or is_grouped(given):
        return dict(iter(given))
    if hasattr(type(given), "items") and not is_table(given):
        return dict(given.items())
    return None


def nodes_down(
    frame: Any, G: nx.Graph, argument: str, fits: Callable[[Any], bool] | None = None
) -> Any:
    """Return a DataFrame with the nodes in its index.

    If both axes have the nodes, `fits` may tell which way round makes sense.
    """
    down, across = (sum(v in G for v in set(x)) for x in (frame.index, frame.columns))
    if frame.index.name is not None and down:
        return frame
    if across > down or (across == down > 0 and not is_numbered(frame.columns)):
        return frame.T
    if is_numbered(frame.index) and frame.shape[1] > 1:
        for name, column in frame.items():
            if isinstance(name, str) and _holds_the_nodes(name, column, G):
                raise InvalidInstance(
                    f"{argument}: column {name!r} seems to hold the nodes; "
                    f"use set_index({name!r}) if so, or else rename_axis('node')"
                )
    if not across == down > 0 or frame.shape == (1, 1):
        return frame
    if fits and (rows_fit := fits(frame)) != fits(frame.T):
        return frame if rows_fit else frame.T
    if len(frame) == down < frame.shape[1] or frame.shape[1] == 1:
        return frame
    by_column = frame.shape[1] == across < len(frame)
    warn(
        f"{argument}: both the rows and the columns are labeled like the nodes, and "
        f"the {'columns' if by_column else 'rows'} were taken; to be sure, put the "
        "nodes in the index and use rename_axis('node')"
    )
    return frame.T if by_column else frame


def _holds_the_nodes(name: str, column: Iterable[Any], G: nx.Graph) -> bool:
    cells = set(filter(is_hashable, column))
    return name.lower() == "node" or (len(G) > 0 and cells.issuperset(G))


def as_mapping(given: Any, G: nx.Graph, argument: str) -> Mapping[Any, Any] | None:
    """Read an argument that has one value for each node. None means another form."""
    if (mapping := plain_mapping(given, argument)) is not None:
        return mapping
    if isinstance(given, list | tuple) and given and all(map(is_pair, given)):
        return from_pairs(given, argument)
    if not is_table(given):
        return None
    if is_frame(given):
        given = nodes_down(given, G, argument)
        if given.shape[1] != 1:
            raise InvalidInstance(
                f"{argument}: the table has {given.shape[1]} columns; pass one of "
                "them, with the nodes as its index"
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
