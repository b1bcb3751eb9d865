"""Take apart a table of pandas, polars, Arrow or numpy, and choose its columns.

The names of columns mean what they mean in a file. No library is imported.
"""

from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np

from nx_list_recolor._read.labels import (
    foreign_advice,
    is_foreign,
    is_hashable,
    show,
    warn,
)
from nx_list_recolor._read.node_tables import is_empty, is_frame, is_numbered, is_table
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._cells import LabelReader
from nx_list_recolor.readwrite._columns import COLORS, NODE, is_total, saved_indexes
from nx_list_recolor.readwrite._table import DELIMITERS, MAX_TITLE_ROWS, Column, Row

Columns = list[tuple[Any, list[Any]]]  # names may repeat

_MARGIN = "All"  # as pandas names its totals, but also a likely label


class Frame:
    """The label of each row of a table, and the columns that may hold colors."""

    def __init__(self, table: Any) -> None:
        self.columns: Columns = []
        self._aside: Columns = []  # colors only if the caller names them
        self._before_nodes: Columns = []
        self._is_numbered = True  # the index may be mere row numbers
        if is_table(table):
            self._read_pandas(table if is_frame(table) else table.to_frame())
        else:
            self._read_columns(table)
        # The innermost is the oldest, and so the one that may name the nodes.
        for name in reversed(saved_indexes([name for name, _ in self.columns])):
            self._set_index_aside([name])
        self._check_parsing()

    def _read_pandas(self, frame: Any) -> None:
        self.index = list(frame.index)
        self._is_numbered = is_numbered(frame.index) and frame.index.is_unique
        self.columns = [(name, restored(cells)) for name, cells in frame.items()]
        self._aside = [
            (name, restored(frame.index.get_level_values(level)))
            for level, name in enumerate(frame.index.names)
            if name is not None
        ]

    def _read_columns(self, table: Any) -> None:
        if hasattr(type(table), "sink_csv"):  # a LazyFrame of polars
            table = table.collect()
        self.columns = [(name, restored(cells)) for name, cells in _columns_of(table)]
        self.index = list(range(len(table)))
        # Arrow notes what the index of a pandas table was.
        notes = getattr(getattr(table, "schema", None), "pandas_metadata", None) or {}
        levels = notes.get("index_columns", [])
        for level in levels:
            if isinstance(level, dict):
                steps = range(level["start"], level["stop"], level["step"])
                if len(steps) == len(table):  # the note outlives a filter
                    self.index = list(steps)
                    if level["name"] is not None:
                        self._aside.append((level["name"], self.index))
                        self._is_numbered = False
        self._set_index_aside(levels)

    def _check_parsing(self) -> None:
        """Warn of a table that was loaded with the wrong header or delimiter."""
        columns = [self.index, *(cells for _, cells in self.columns)]
        for line, across in enumerate(islice(zip(*columns), MAX_TITLE_ROWS), 1):
            row = Row(line, [cell for cell in across if isinstance(cell, str)])
            if NODE.positions(row) and COLORS.positions(row):
                warn(
                    f"table, row {line}: {show(row.cells)} looks like a header, but "
                    "was read as data; load the file with that row as its header"
                )
                break
        if len(self.columns) != 1 or not self.index:
            return
        name, cells = self.columns[0]
        if isinstance(name, str) and isinstance(cells[0], str):
            for mark in DELIMITERS:
                if mark in name and mark in cells[0]:
                    warn(
                        f"table: its only column is {name!r}; if that is several, "
                        f"load the file with {mark!r} as its separator"
                    )

    def _set_index_aside(self, names: list[Any]) -> None:
        """Make the index of columns that were one, unless there is a better index."""
        found = self._set_aside(names)
        if found and self._is_numbered:
            levels = [cells for _, cells in found]
            self.index = levels[0] if len(levels) == 1 else list(zip(*levels))
            is_unnamed = len(saved_indexes(names)) == len(names)
            are_integers = all(type(x) is int for cells in levels for x in cells)
            self._is_numbered = is_unnamed and are_integers

    def _set_aside(self, names: list[Any]) -> Columns:
        found = [column for column in self.columns if column[0] in names]
        self.columns = [column for column in self.columns if column[0] not in names]
        self._aside += found
        return found

    def _names(self) -> list[Any]:
        return [name for name, _ in self.columns + self._aside]

    def _called(self, column: Column) -> list[Any]:
        """Return the names that a file's reader would take for `column`."""
        names = [name for name, _ in self.columns if isinstance(name, str)]
        return [names[i] for i in column.positions(Row(0, names))]

    def _cells(self, name: Any, argument: str) -> list[Any]:
        found = [
            cells
            for other, cells in self.columns + self._aside
            if is_hashable(name) and other in {name}
        ]
        if not found or any(cells != found[0] for cells in found):
            raise InvalidInstance(
                f"table: {'several columns are' if found else 'no column is'} called "
                f"{name!r}; set {argument} to one of {show(self._names())}"
            )
        return found[0]

    def choose_nodes(self, name: Any, *, may_guess: bool) -> None:
        """Make the column of nodes the index, if there is such a column."""
        if name is None and "node" in self._names():
            name = "node"
        is_open = name is None and self._is_numbered and len(self.columns) > 1
        likely = self._called(NODE) if is_open else []
        if may_guess and len(likely) == 1:
            name = likely[0]
        elif likely:
            warn(
                f"table: the row numbers were taken for the nodes; if column "
                f"{likely[0]!r} holds them, pass node={likely[0]!r}, or else drop it"
            )
        if name is not None:
            self.index = self._cells(name, "node")
            names = [other for other, _ in self.columns]
            if name in names:
                self._before_nodes = self.columns[: names.index(name)]
            self._set_aside([name])

    def drop_totals(self, read_node: LabelReader) -> None:
        """Set aside columns of totals, and drop a last row that matches one."""
        names = [name for name, _ in self.columns]
        last = self.index[-1] if self.index else None
        is_sum = is_total(last) or (isinstance(last, str) and last == _MARGIN)
        totals = list(filter(is_total, names))
        if is_sum and (totals or last in names[-1:]):
            self._set_aside([last])
            self.index = self.index[:-1]
            self.columns = [(name, cells[:-1]) for name, cells in self.columns]
            self._aside = [(name, cells[:-1]) for name, cells in self._aside]
        elif is_sum and read_node.convert is None:
            read_node.doubt(len(self.index), str(last), "looks like a sum")
        self._set_aside(totals)

    def color_columns(self, given: Any, layout: str) -> Columns:
        """Return the columns that the caller named, or else the default ones."""
        if given is None and layout == "long" and len(self.columns) != 1:
            likely = [] if "color" in self._names() else self._called(COLORS)
            given = likely or "color"
        if given is None:
            if doubtful := self._doubtful_names():
                warn(
                    f"table: column {doubtful[0]!r} was taken to speak of colors, but "
                    "may not; name the columns that do with color=[...]"
                )
            return self.columns
        is_name = is_hashable(given) and given in self._names()
        is_one = is_name or isinstance(given, str) or not np.iterable(given)
        names = [given] if is_one else given
        return [(name, self._cells(name, "color")) for name in names]

    def _doubtful_names(self) -> list[Any]:
        """Return the columns that a file's reader would skip, or that count rows."""
        named = set(self._called(COLORS))
        doubtful = [
            name
            for name, _ in self.columns
            if (named and name not in named) or name in {_MARGIN}
        ]
        doubtful += self._called(NODE) if len(self.columns) > 1 else []
        return doubtful + [x for x, cells in self._before_nodes if _counts_rows(cells)]


def _counts_rows(cells: list[Any]) -> bool:
    if len(cells) < 2 or any(type(cell) is not int for cell in cells):
        return False
    return cells[0] in (0, 1) and cells == list(range(cells[0], cells[0] + len(cells)))


def _columns_of(table: Any) -> Iterable[tuple[Any, list[Any]]]:
    """Return the columns of a table that has no index."""
    kind: type = type(table)
    if isinstance(table, np.ndarray) and table.ndim == 2:
        return enumerate(table.T.tolist())
    if hasattr(kind, "to_pydict"):  # an Arrow table
        return zip(table.schema.names, (x.to_pylist() for x in table.columns))
    if hasattr(kind, "to_pylist"):  # an Arrow array
        return [(0, table.to_pylist())]
    if hasattr(kind, "get_columns"):  # a polars frame
        return [(x.name, x.to_list()) for x in table.get_columns()]
    if hasattr(kind, "to_frame") and hasattr(kind, "to_list"):  # a polars Series
        return [(table.name or 0, table.to_list())]
    if is_foreign(kind):
        raise InvalidInstance(f"table: {foreign_advice(kind)}")
    raise InvalidInstance(
        "table must be a table or a column of pandas, polars or Arrow, or a 2-D array "
        f"of numpy, not {kind.__name__}"
    )


def restored(column: Iterable[Any]) -> list[Any]:
    """Return the cells, with ints for the floats that empty cells have caused."""
    cells = list(column)
    filled = [cell for cell in cells if not is_empty(cell)]
    if len(filled) < len(cells) and all(
        type(x) is float and x % 1 == 0 for x in filled
    ):
        return [cell if is_empty(cell) else int(cell) for cell in cells]
    return cells
