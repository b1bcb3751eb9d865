"""Read tables as lists of colors: one for each node, or one that all share.

Some tables have two readings. Where only one of them puts the caller's colorings
inside the lists, that one is meant. Otherwise a warning says which was taken.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import chain, groupby
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.color_lists import each_once
from nx_list_recolor._read.labels import (
    difference,
    is_collection,
    is_hashable,
    near_match,
    warn,
)
from nx_list_recolor._read.node_tables import (
    from_pairs,
    is_default,
    is_empty,
    is_frame,
    is_grouped,
    is_numbered,
    is_pair,
    is_table,
    keys_and_cells,
    nodes_down,
    plain_mapping,
    rows,
)
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.exceptions import InvalidInstance

_LIST_AS_TEXT = re.compile(r"[\[{].*[\]}]|\w+([,;|] ?\w+)+")
_EITHER = "pass list(...) for one shared list, or a dict from node to list of colors"
_SHARED = "the cells were taken for one list that all nodes share"


class ListReader:
    """Reads one argument. With `partial`, it may leave nodes out."""

    def __init__(
        self,
        G: nx.Graph,
        argument: str,
        partial: bool,
        read_colorings: Callable[[], list[tuple[Node, Color]]],
        budget: Budget,
    ) -> None:
        self._graph, self._argument, self._partial = G, argument, partial
        self._read_colorings, self._budget = read_colorings, budget

    def read(self, given: Any) -> Any:
        """Return a mapping from node to colors, or else a shared list."""
        if is_grouped(given):
            return dict(self._checked(given))
        if (mapping := plain_mapping(given, self._argument)) is not None:
            return mapping
        if is_frame(given):
            return self._frame(given)
        if is_table(given):
            return self._column(given)
        if is_collection(type(given)) and not isinstance(given, range):
            return self._collection(given)
        return given

    @cached_property
    def _held(self) -> list[tuple[Node, Color]]:
        return self._read_colorings()

    def _fits(self, lists: Mapping[Node, Iterable[Any]]) -> bool:
        """Tell whether there are colorings, and they keep to `lists`."""
        return bool(self._held) and all(
            color in set(filter(is_hashable, lists.get(node, ())))
            for node, color in self._checked(self._held)
        )

    def _warn(self, message: str) -> None:
        warn(f"{self._argument}: {message}")

    def _checked(self, items: Iterable[Any]) -> Iterator[Any]:
        """Keep the timeout in a loop that takes long over each item."""
        for item in items:
            self._budget.check()
            yield item

    def _rows(self, frame: Any) -> Iterator[tuple[Any, ...]]:
        return self._checked(rows(frame))

    def _grouped(
        self, keys: Collection[Node], parts: Iterable[Any]
    ) -> dict[Node, list[Any]]:
        result: dict[Node, list[Any]] = {}
        for node, cells in zip(self._budget.paced(keys), parts):
            result.setdefault(node, []).extend(x for x in cells if x is not None)
        return result

    def _ticked(self, frame: Any) -> dict[Node, list[Any]]:
        """Read a table whose columns are the colors, and whose cells say yes or no."""
        colors = list(frame.columns)
        lists = (
            [color for color, cell in zip(colors, row) if not is_empty(cell) and cell]
            for row in self._rows(frame)
        )
        return self._grouped(frame.index, lists)

    def _collection(self, given: Any) -> Any:
        G = self._graph
        if getattr(given, "ndim", 1) != 1:
            raise InvalidInstance(
                f"{self._argument}: an array of {given.ndim} dimensions is no list of "
                "colors; for one row per node, pass dict(zip(G, array))"
            )
        if not len(given) or not all(is_collection(type(item)) for item in given):
            return given
        if all(map(is_hashable, given)) and self._holds_colorings(given):
            return given
        if all(map(is_pair, given)) and any(node in G for node, _ in given):
            if all(is_collection(type(colors)) for _, colors in given):
                return from_pairs(given, self._argument)
            if all(node in G and not isinstance(node, Integral) for node, _ in given):
                self._warn(f"the pairs (node, x) were taken for colors; {_EITHER}")
        elif len(given) == len(G) and _are_lists(given):
            self._warn(f"each inner collection was taken for a color; {_EITHER}")
        if len(given) == len(G) and not any(map(is_hashable, given)):
            raise InvalidInstance(
                f"{self._argument}: color {next(iter(given))!r} is not hashable; for "
                "one list per node, pass dict(zip(G, lists)), and for compound "
                "colors, which JSON makes lists, use tuples"
            )
        return given

    def _holds_colorings(self, colors: Iterable[Color]) -> bool:
        return bool(self._held) and {x for _, x in self._held}.issubset(colors)

    def _frame(self, frame: Any) -> Any:
        def fits(turned: Any) -> bool:
            return self._fits(self._grouped(turned.index, self._rows(turned)))

        frame = nodes_down(frame, self._graph, self._argument, fits)
        if frame.shape[1] == 1:
            column = frame.iloc[:, 0]
            if is_numbered(frame.index) or any(is_collection(type(x)) for x in column):
                return self._column(column)
        table = list(self._rows(frame))
        try:
            cells = set(chain.from_iterable(self._checked(table)))
        except TypeError:
            raise InvalidInstance(
                f"{self._argument}: the table has lists in its cells and "
                f"{frame.shape[1]} columns; pass the column that holds the lists"
            ) from None
        filled = {cell for cell in cells if not is_empty(cell)}
        if filled and all(isinstance(cell, bool | np.bool_) for cell in filled):
            return self._ticked(frame)
        lists = self._grouped(frame.index, self._checked(table))
        may_be_marks = len(filled) <= 2
        if may_be_marks and self._fits(lists) != self._fits(
            ticked := self._ticked(frame)
        ):
            if not self._fits(lists) and len(filled - {0}) == 1:
                return ticked
        elif may_be_marks:
            repeats = (
                sum(x in filled for x in r) > len(filled & {*r})
                for r in self._checked(table)
            )
            if any(repeats) or (filled == {0, 1} and not is_default(frame.columns)):
                self._warn(
                    "the cells were taken for colors; if they only mark the columns "
                    "that a node may use, convert them to bool"
                )
        self._flag_lists_as_text(filled)
        self._flag_odd_column(frame)
        return lists

    def _flag_odd_column(self, frame: Any) -> None:
        if not any(x.dtype.kind in "iuf" and x.count() for _, x in frame.items()):
            return
        for name, column in frame.items():
            if column.dtype.kind in "iuf":
                continue
            filled = {cell for cell in self._budget.paced(column) if not is_empty(cell)}
            is_text = filled and all(isinstance(cell, str) for cell in filled)
            if is_text and filled.isdisjoint(color for _, color in self._held):
                self._warn(
                    f"column {name!r} holds text among numbers, and was taken for "
                    "colors too; drop it if it only describes the nodes"
                )
                return

    def _flag_lists_as_text(self, cells: Iterable[Any]) -> None:
        texts = (cell for cell in cells if isinstance(cell, str))
        text = next(filter(_LIST_AS_TEXT.fullmatch, texts), None)
        if text and text not in {color for _, color in self._held}:
            self._warn(
                f"the text {text!r} was taken for one color; if it is a list, split "
                "it, or read the file with read_lists"
            )

    def _column(self, column: Any) -> Any:
        """Read a Series: of lists by node, of colors by node, or just of colors."""
        keys, cells = keys_and_cells(column, self._budget)
        if column.index.nlevels > 1 and self._starts_with_nodes(keys):
            return self._stacked(keys, cells)
        # Many nodes may hold one long tuple, which is slow to hash.
        paced = self._budget.paced
        filled = [cell for cell in paced(each_once(cells)) if not is_empty(cell)]
        kinds = set(map(type, filled))
        if not all(map(is_hashable, paced(filled))) or range in kinds:
            return from_pairs(zip(keys, cells), self._argument)
        are_tuples = kinds and all(map(is_collection, kinds))
        if are_tuples and len(set(keys)) == len(keys):
            by_node = self._are_tuples_lists(column.index, filled)
            return dict(zip(keys, cells)) if by_node else cells
        self._flag_lists_as_text(filled)
        by_node = self._are_colors_by_node(column.index)
        return self._grouped(keys, zip(cells)) if by_node else cells

    def _starts_with_nodes(self, keys: list[Any]) -> bool:
        """Tell whether the nodes are the first of an index's several levels."""
        G, paced = self._graph, self._budget.paced
        if not keys or any(key in G for key in paced(keys)):
            return False
        hits = sum(node in G for node in {key[0] for key in paced(keys)})
        return hits == len(G) or (self._partial and hits > 0)

    def _stacked(self, keys: list[Any], cells: list[Any]) -> Any:
        """Read a column with several rows to a node, as ``DataFrame.stack`` gives."""
        nodes = [key[0] for key in keys]
        if any(
            isinstance(cell, list | set | np.ndarray)
            for cell in self._budget.paced(cells)
        ):
            return from_pairs(zip(nodes, cells), self._argument)
        lists = self._grouped(nodes, zip(cells))
        if len(lists) == len(nodes) and not self._partial:
            self._warn(f"the index holds nodes, but {_SHARED}; {_EITHER}")
            return cells
        if not self._fits(lists):
            self._warn(
                f"each color went to the node in its index's first level; {_EITHER}"
            )
        return lists

    def _are_tuples_lists(self, index: Any, cells: list[Any]) -> bool:
        """Tell lists written as tuples from compound colors like ``("Mon", 9)``."""
        if self._held:
            return not self._holds_colorings(cells)
        hits = sum(key in self._graph for key in index)
        if not hits:
            if not self._flag_index_near_nodes(index) and not is_numbered(index):
                self._warn(f"{_SHARED}, as the index holds no node; {_EITHER}")
            return False
        if not is_numbered(index) or _are_lists(cells):
            return True
        is_plain = is_default(index)
        if _are_compound(cells) or (is_plain and hits < len(index)):
            if hits in (len(index), len(self._graph)):
                self._warn(f"the index holds nodes, but {_SHARED}; {_EITHER}")
            return False
        by_node = self._partial or hits == len(self._graph)
        reading = "each tuple was taken for a node's list" if by_node else _SHARED
        self._warn(f"the index may be nodes or row numbers, and {reading}; {_EITHER}")
        return by_node

    def _are_colors_by_node(self, index: Any) -> bool:
        G, partial = self._graph, self._partial
        distinct = set(self._budget.paced(index))
        hits = sum(key in G for key in distinct)
        numbered, default = is_numbered(index), is_default(index)
        if not hits:
            self._flag_index_near_nodes(index)
            return False
        covers = hits == len(G)
        if numbered and not (covers or partial):
            return False
        if len(distinct) < len(index) and (covers or (partial and not numbered)):
            if numbered and sum(1 for _ in groupby(self._budget.paced(index))) > len(
                distinct
            ):
                self._warn(f"each color went to the node in its index; {_EITHER}")
            return True
        if partial and not numbered:
            if hits == len(index) or index.dtype.kind not in "iu":
                return True
        elif default and not (partial and covers and hits == len(index)):
            return False
        self._warn(f"the index holds nodes, but {_SHARED}; {_EITHER}")
        return False

    def _flag_index_near_nodes(self, index: Any) -> bool:
        """Warn, and say so, if an index with no node seems meant to have some."""
        G = self._graph
        if is_default(index) or not len(index):
            return False
        if match := near_match(index, G, either_way=True):
            self._warn(f"{_SHARED}, as the index holds no node; {difference(*match)}")
        elif all(isinstance(key, tuple) and key and key[0] in G for key in index):
            self._warn(
                f"{_SHARED}; if the index's first level is the node, drop the others"
            )
        else:
            return False
        return True


def check_tables_as_lists(lists: Iterable[Any], argument: str) -> None:
    """Look at the Series and DataFrames that stand for one node's list each."""
    for table in filter(is_table, lists):
        if is_frame(table):
            raise InvalidInstance(
                f"{argument}: each list must be one column, not a whole table"
            )
        if table.dtype.kind == "b" and not is_default(table.index):
            warn(
                f"{argument}: True and False were taken for colors; if they mark the "
                "colors in the index, pass the whole DataFrame, or row.index[row]"
            )
            return


def _are_lists(cells: Collection[Any]) -> bool:
    """Tell whether hashable collections are surely lists, and not compound colors."""
    if not all(map(is_hashable, cells)):
        return False
    lengths = set(map(len, cells))
    return len(lengths) > 1 or lengths == {1} or range in set(map(type, cells))


def _are_compound(cells: Iterable[Any]) -> bool:
    """Tell whether all cells mix text and other things, in the same places."""
    shapes = {tuple(isinstance(part, str) for part in cell) for cell in cells}
    return len(shapes) == 1 and len(set(*shapes)) > 1
