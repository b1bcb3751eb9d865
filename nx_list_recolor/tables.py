"""Lists of colors from tables."""

from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any, Literal, get_args

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read import table_layouts
from nx_list_recolor._read.labels import in_stable_order, is_hashable, show
from nx_list_recolor._read.node_tables import is_empty
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._cells import Converter, LabelReader, is_off
from nx_list_recolor.readwrite._frames import Columns, Frame, restored
from nx_list_recolor.readwrite._list_cells import MAX_COLORS_IN_RANGES, spells_several
from nx_list_recolor.readwrite._text import Text

__all__ = ["lists_from_table"]

_Layout = Literal["long", "rows", "columns", "marks"]


def lists_from_table(
    table: Any,
    layout: _Layout,
    *,
    node: Any = None,
    color: Any = None,
    nodetype: Converter | None = None,
    colortype: Converter | None = None,
) -> dict[Any, list[Any]]:
    """Return the lists of colors that a table holds.

    A table of several columns has several meanings, so you say which one it has.

    Parameters
    ----------
    table : DataFrame, LazyFrame, Series, Arrow table or array, or 2-D array
        From pandas, polars, Arrow or numpy. Empty cells are skipped. A cell may hold
        a list, set, range or array of colors, but a tuple is one color.
    layout : {"long", "rows", "columns", "marks"}
        "long" has a row for each node and color. "rows" has each node's colors in a
        row, and "columns" in a column that is named after the node. In "marks", each
        row is a node and each column a color. A cell says yes with True, a positive
        number, "x" or "yes", and no with False, 0, "no" or nothing.
    node : column name, optional
        The column, or level of the index, that holds the nodes. The default is the
        column "node", or else the index, or else a column that `read_lists` would
        take, or else the row numbers. Not for "columns".
    color : column name or list of them, optional
        The columns that speak of colors. The default is all the others, less a saved
        index and totals; for "long", the only other one or the one that `read_lists`
        would take. Not for "columns".
    nodetype : callable, optional
        Turns a node that is text into a label. By default it stays text.
    colortype : callable, optional
        Turns a color that is text into a label, or into None to skip it. By default
        it stays text, but ``<OFF>`` is always `OFF`, and in a table that has one,
        the text of a number is that number.

    Returns
    -------
    dict
        Each node's list, in the table's order and without repeats.

    Raises
    ------
    InvalidInstance
        If a column is missing or in doubt, or a cell does not suit the layout.

    Warns
    -----
    UserWarning
        If text may mean something else, as ``NA`` or ``1, 2`` may, or if a column
        that was taken by default may hold no colors.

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
    if layout == "columns" and (node is not None or color is not None):
        raise InvalidInstance("the layout 'columns' takes neither node nor color")
    frame = Frame(table)
    text = Text("table", unit="row")
    read_node = LabelReader(text, "node", nodetype)
    read_color = LabelReader(text, "color", colortype)

    if layout != "columns":
        frame.choose_nodes(node, may_guess=color is None)
    frame.drop_totals(read_node)
    if layout == "columns":
        # The names of the columns count as row 0.
        nodes = [read_node.typed(0, name) for name, _ in frame.columns]
        rows = _colors(frame.columns, read_color)
    else:
        columns = frame.color_columns(color, layout)
        nodes = [read_node.typed(*entry) for entry in enumerate(frame.index, 1)]
        if layout == "marks":
            names = [read_color.typed(0, name) for name, _ in columns]
            cells = _by_row([cells for _, cells in columns], len(nodes))
            rows = table_layouts.marked(names, cells, table_layouts.is_yes)
        else:
            rows = _by_row(_colors(columns, read_color), len(nodes))
    if layout != "marks":
        rows = map(chain.from_iterable, rows)
    read_color.check_numbers()

    if not is_hashable(tuple(nodes)):
        raise InvalidInstance("table: the nodes must be hashable")
    lists = table_layouts.from_rows(nodes, rows, Budget())
    for blank in list(filter(is_empty, lists)):
        if colors := lists.pop(blank):
            raise InvalidInstance(
                f"table: a row has no node, but has {show(colors)}; if it stood under "
                "a merged cell, fill the column of nodes downward"
            )
    return table_layouts.without_repeats(lists)


def _by_row(columns: list[list[Any]], count: int) -> Iterable[Any]:
    return zip(*columns) if columns else [()] * count


def _colors(columns: Columns, read: LabelReader) -> Any:
    """Return, column by column, the list of colors in each cell."""
    items = [list(map(_items, cells)) for _, cells in columns]
    # One <OFF> in a CSV file makes text of all the numbers in its column.
    infer = any(
        isinstance(item, str) and is_off(item.strip())
        for item in chain.from_iterable(chain.from_iterable(items))
    )

    def color(row: int, item: Any) -> Any:
        is_new_text = isinstance(item, str) and item not in read.labels
        if is_new_text and read.convert is None and spells_several(item):
            read.doubt(row, item, "may stand for several colors")
            read.labels[item] = item
        return read.typed(row, item, infer=infer)

    return [
        [[color(row, item) for item in cell] for row, cell in enumerate(column, 1)]
        for column in items
    ]


def _items(cell: Any) -> Collection[Any]:
    """Return the items of a cell that holds a list. A tuple is one color."""
    if isinstance(cell, np.ndarray) and cell.ndim == 1:
        cell = cell.tolist()
    if isinstance(cell, range) and cell[MAX_COLORS_IN_RANGES:]:
        raise InvalidInstance(
            f"table: {cell!r} is too long to spell out; pass the column of ranges as "
            "it is, with the nodes as its index"
        )
    if isinstance(cell, list | set | range):
        return restored(in_stable_order(cell))
    return (cell,)
