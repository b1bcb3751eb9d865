"""Tables that may mean several things, passed as ``lists`` without a converter.

Programs that do this must keep their results, so the readings here are frozen. This is
the only code in which the colorings bear on what an argument means, and it always
warns.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.by_node import MISSING
from nx_list_recolor._read.labels import is_collection, is_hashable, warn
from nx_list_recolor._read.node_tables import (
    from_pairs,
    is_default,
    is_empty,
    is_numbered,
    keys_and_cells,
    rows,
)
from nx_list_recolor._read.table_layouts import from_rows, marked
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.exceptions import InvalidInstance

EITHER = "pass list(...) for one shared list, or a dict from node to list of colors"


class Unconverted:
    def __init__(
        self,
        G: nx.Graph,
        nodes: Sequence[Node],
        argument: str,
        partial: bool,
        colorings: Sequence[list[Color]],
        budget: Budget,
    ) -> None:
        self._graph, self._nodes = G, nodes
        self._colorings = () if partial else colorings  # they need not keep to spares
        self._argument, self._partial, self._budget = argument, partial, budget

    def _held(self) -> list[tuple[Node, Color]]:
        entries = chain.from_iterable(zip(self._nodes, x) for x in self._colorings)
        return [entry for entry in entries if entry[1] is not MISSING]

    def _fits(self, lists: Mapping[Node, Iterable[Any]]) -> bool:
        """Tell whether there are colorings, and they keep to `lists`."""
        return bool(held := self._held()) and all(
            color in set(filter(is_hashable, lists.get(node, ())))
            for node, color in self._budget.paced(held)
        )

    def _are_held(self, colors: Iterable[Color]) -> bool:
        return bool(held := self._held()) and {x for _, x in held}.issubset(colors)

    def _taken(
        self, lists: Any, reading: str, layout: str = "", table: str = "table"
    ) -> Any:
        """Warn of a reading, and name the layout that gives it, if one does."""
        call = f"say what it means with lists_from_table({table}, {layout!r}), or "
        warn(
            f"{self._argument}: this table may mean several things, and {reading}; "
            f"{call if layout else ''}{EITHER}"
        )
        return lists

    def _by_row(self, frame: Any) -> dict[Node, list[Color]]:
        return from_rows(frame.index, rows(frame), self._budget)

    def frame(self, frame: Any) -> Any:
        is_turned = self._has_nodes_across(frame)
        frame, line = (frame.T, "column") if is_turned else (frame, "row")
        if frame.shape[1] == 1 and (
            is_numbered(frame.index)
            or any(is_collection(type(cell)) for cell in frame.iloc[:, 0])
        ):
            return self.column(
                frame.index, *keys_and_cells(frame.iloc[:, 0], self._budget)
            )
        lists = self._by_row(frame)
        try:
            filled = set(chain.from_iterable(lists.values()))
        except TypeError:
            raise InvalidInstance(
                f"{self._argument}: the table has lists in its cells and "
                f"{frame.shape[1]} columns; pass the column that holds the lists"
            ) from None
        are_bools = filled and all(isinstance(x, bool | np.bool_) for x in filled)
        if are_bools or (len(filled - {0}) == 1 and not self._fits(lists)):
            marks = marked(list(frame.columns), rows(frame), bool)
            ticked = from_rows(frame.index, marks, self._budget)
            if are_bools or self._fits(ticked):
                reading = f"each {line} was taken to mark the colors of a node"
                table = "table.T" if is_turned else "table"
                return self._taken(ticked, reading, "marks", table)
        reading = f"all cells of each {line} were taken for the colors of a node"
        return self._taken(lists, reading, f"{line}s")

    def _has_nodes_across(self, frame: Any) -> bool:
        G = self._graph
        down, across = (sum(v in G for v in set(x)) for x in frame.axes)
        if frame.index.name is not None and down:
            return False
        if across > down or (across == down > 0 and not is_numbered(frame.columns)):
            return True
        may_hold_nodes = is_numbered(frame.index) and frame.shape[1] > 1
        for name, column in frame.items() if may_hold_nodes else ():
            cells = set(filter(is_hashable, column)) if isinstance(name, str) else None
            if cells is not None and (
                name.lower() == "node" or (G and cells >= set(G))
            ):
                raise InvalidInstance(
                    f"{self._argument}: column {name!r} seems to hold the nodes; use "
                    f"lists_from_table(..., node={name!r}), or set_index({name!r})"
                )
        if not across == down > 0 or frame.shape == (1, 1):
            return False
        rows_fit, columns_fit = (self._fits(self._by_row(x)) for x in (frame, frame.T))
        if rows_fit != columns_fit:
            return columns_fit
        return 1 < frame.shape[1] == across < len(frame)

    def column(self, index: Any, keys: list[Any], cells: list[Any]) -> Any:
        G, partial = self._graph, self._partial
        distinct = set(keys)
        hits, repeats = sum(key in G for key in distinct), len(distinct) < len(keys)
        filled = [cell for cell in cells if not is_empty(cell)]
        hold_lists = not all(map(is_hashable, filled)) or range in set(
            map(type, filled)
        )
        are_tuples = filled and all(is_collection(type(cell)) for cell in filled)
        firsts = {key[0] for key in keys} if index.nlevels > 1 and not hits else set()
        found = sum(node in G for node in firsts)
        table = "table"
        if found and (partial or found == len(G)):  # as from DataFrame.stack
            keys, are_tuples = [key[0] for key in keys], False
            table = f"table.droplevel({list(range(1, index.nlevels))})"
            by_node = partial or len(firsts) < len(keys)
        elif are_tuples and not repeats and not hold_lists:
            by_node = self._are_tuples_lists(index, filled, hits)
        elif repeats and hits == len(G):
            by_node = True
        else:
            is_whole = repeats or hits == len(keys) or index.dtype.kind not in "iu"
            by_node = bool(hits and partial and is_whole) and not is_numbered(index)
        if hold_lists or (by_node and are_tuples and not repeats):
            lists = from_pairs(zip(keys, cells), self._argument)
            return self._taken(lists, "each cell was taken for a node's list")
        if by_node:
            lists = from_rows(keys, zip(cells), self._budget)
            return self._taken(
                lists, "each color went to its row's node", "long", table
            )
        reading = "although the index holds nodes, " if hits else ""
        return self._taken(cells, f"{reading}the cells were taken for one list")

    def _are_tuples_lists(self, index: Any, cells: list[Any], hits: int) -> bool:
        """Tell lists written as tuples from compound colors like ``("Mon", 9)``."""
        if self._held():
            return not self._are_held(cells)
        if not hits or not is_numbered(index) or are_lists(cells):
            return bool(hits)
        shapes = {tuple(isinstance(part, str) for part in cell) for cell in cells}
        if len(shapes) == 1 and len(set(*shapes)) > 1:
            return False
        is_short = is_default(index) and hits < len(index)
        return not is_short and (self._partial or hits == len(self._graph))

    def pairs(self, given: Any) -> Any:
        is_shared = self._are_held(given)
        reading = "a color" if is_shared else "a node and its list"
        warn(f"{self._argument}: each pair was taken for {reading}; {EITHER}")
        return given if is_shared else from_pairs(given, self._argument)


def are_lists(cells: Collection[Any]) -> bool:
    """Tell whether hashable collections are surely lists, and not compound colors."""
    if not all(map(is_hashable, cells)):
        return False
    lengths = set(map(len, cells))
    return len(lengths) > 1 or lengths == {1} or range in set(map(type, cells))
