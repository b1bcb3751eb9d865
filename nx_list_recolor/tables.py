"""Lists of colors from tables."""

from typing import Any, Literal, get_args

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read import table_layouts
from nx_list_recolor._read.labels import is_hashable, show
from nx_list_recolor._read.node_tables import is_empty, is_frame, is_table
from nx_list_recolor.exceptions import InvalidInstance

__all__ = ["lists_from_table"]

_Layout = Literal["long", "rows", "columns", "marks"]
_Columns = list[tuple[Any, list[Any]]]  # names may repeat


def lists_from_table(
    table: Any, layout: _Layout, *, node: Any = None, color: Any = None
) -> dict[Any, list[Any]]:
    """Return the lists of colors that a table holds.

    A table of several columns has several meanings, so you say which one it has.

    Parameters
    ----------
    table : DataFrame, Series, Arrow table or 2-D array
        From pandas, polars, Arrow or numpy. Empty cells are skipped.
    layout : {"long", "rows", "columns", "marks"}
        "long" has a row for each node and color. "rows" has each node's colors in a
        row, and "columns" in a column that is named after the node. In "marks", each
        row is a node and each column a color. A cell says yes with True, a positive
        number, "x" or "yes", and no with False, 0, "no" or nothing.
    node : column name, optional
        The column, or level of the index, that holds the nodes. The default is the
        column "node", or else the index, or else the row numbers. Not for "columns".
    color : column name or list of them, optional
        The columns that speak of colors. The default is all the others; for "long",
        the column "color" or the only other one. Not for "columns".

    Returns
    -------
    dict
        Each node's list, in the table's order and without repeats.

    Raises
    ------
    InvalidInstance
        If a column is missing or in doubt, or a cell does not suit the layout.

    Notes
    -----
    The time is linear in the cells. Whole numbers that empty cells have turned into
    floats become ints again.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"mast": ["a", "a", "b"], "channel": [21, 22, 22]})
    >>> nlr.lists_from_table(table, "long", node="mast", color="channel")
    {'a': [21, 22], 'b': [22]}
    >>> table = pd.DataFrame({21: ["x", ""], 22: ["x", "x"], "kW": [5, 9]}, ["a", "b"])
    >>> nlr.lists_from_table(table, "marks", color=[21, 22])
    {'a': [21, 22], 'b': [22]}
    """
    if not isinstance(layout, str) or layout not in get_args(_Layout):
        raise InvalidInstance(f"layout must be one of {get_args(_Layout)}: {layout!r}")
    index, levels, columns = _parts(table)
    if layout == "columns":
        if node is not None or color is not None:
            raise InvalidInstance("the layout 'columns' takes neither node nor color")
        nodes, rows = [name for name, _ in columns], [cells for _, cells in columns]
        return table_layouts.without_repeats(
            table_layouts.from_rows(nodes, rows, Budget())
        )

    names = [name for name, _ in columns + levels]
    if node is not None or "node" in names:
        node = "node" if node is None else node
        index = _column(columns + levels, node, "node")
        columns = [x for x in columns if x[0] != node]
    if color is None and layout == "long" and len(columns) != 1:
        color = "color"
    if color is not None:
        is_one = is_hashable(color) and (color in names or not np.iterable(color))
        chosen = [color] if is_one or isinstance(color, str) else color
        columns = [(name, _column(columns + levels, name, "color")) for name in chosen]
    cells: Any = zip(*(cells for _, cells in columns)) if columns else [()] * len(index)
    if layout == "marks":
        cells = table_layouts.marked(
            [x for x, _ in columns], cells, table_layouts.is_yes
        )
    if not is_hashable(tuple(index)):
        raise InvalidInstance("table: the nodes must be hashable")
    lists = table_layouts.from_rows(index, cells, Budget())
    for blank in list(filter(is_empty, lists)):
        if colors := lists.pop(blank):
            raise InvalidInstance(f"table: a row has no node, but has {show(colors)}")
    return table_layouts.without_repeats(lists)


def _parts(table: Any) -> tuple[list[Any], _Columns, _Columns]:
    """Return a table's index, the named levels of that, and its columns."""
    if is_table(table):
        frame = table if is_frame(table) else table.to_frame()
        names = (name for name in frame.index.names if name is not None)
        levels = [(x, _restored(frame.index.get_level_values(x))) for x in names]
        return list(frame.index), levels, [(x, _restored(y)) for x, y in frame.items()]
    if isinstance(table, np.ndarray) and table.ndim == 2:
        columns = list(enumerate(table.T.tolist()))
    elif hasattr(table, "to_pydict"):  # Arrow
        columns = [
            (x, y.to_pylist()) for x, y in zip(table.schema.names, table.columns)
        ]
    elif hasattr(table, "get_columns"):  # polars
        columns = [(x.name, x.to_list()) for x in table.get_columns()]
    else:
        raise InvalidInstance(
            "table must be a DataFrame, a Series, an Arrow table or a dense 2-D array, "
            f"not {type(table).__name__}"
        )
    return list(range(len(table))), [], [(x, _restored(y)) for x, y in columns]


def _restored(column: Any) -> list[Any]:
    cells = list(column)
    filled = [cell for cell in cells if not is_empty(cell)]
    if len(filled) < len(cells) and all(
        type(x) is float and x % 1 == 0 for x in filled
    ):
        return [cell if is_empty(cell) else int(cell) for cell in cells]
    return cells


def _column(columns: _Columns, name: Any, argument: str) -> list[Any]:
    found = [cells for other, cells in columns if is_hashable(name) and other in {name}]
    if not found or any(cells != found[0] for cells in found):
        raise InvalidInstance(
            f"table: {'several columns are' if found else 'no column is'} called "
            f"{name!r}; set {argument} to one of {show([x for x, _ in columns])}"
        )
    return found[0]
