"""Read a coloring from two columns of a CSV file."""

from __future__ import annotations

from typing import Any

from nx_list_recolor.readwrite._cells import Converter, LabelReader
from nx_list_recolor.readwrite._columns import COLOR, NODE, choose_columns, rows_by_node
from nx_list_recolor.readwrite._table import Column
from nx_list_recolor.readwrite._text import Input, quote, read_text

__all__ = ["read_coloring"]


def read_coloring(
    path: Input,
    node: str | None = None,
    color: str | None = None,
    *,
    nodetype: Converter | None = None,
    colortype: Converter | None = None,
    encoding: str | None = None,
) -> dict[Any, Any]:
    r"""Read a coloring from two columns of a CSV file.

    Parameters
    ----------
    path : str, path-like or file
        The file, which may be gzipped. An open file is left open.
    node : str, optional
        The name of the node column, in any case and spacing. By default it is
        ``node``, a usual synonym such as ``station``, or the first of two columns.
    color : str, optional
        The name of the color column. By default it is ``color``, a usual synonym
        such as ``channel``, or the second of two columns.
    nodetype : callable, optional
        Turns the text of a node into a label; `str` keeps ``007`` as it is. By
        default, numbers become ints or floats, and the rest stays text.
    colortype : callable, optional
        Turns the text of a color into a label. By default, numbers become ints or
        floats, ``('Mon', 2)`` becomes a tuple, and the rest stays text.
        ``<OFF>`` is always `OFF`.
    encoding : str, optional
        The encoding of a file without a byte-order mark. Detected by default.

    Returns
    -------
    dict
        The color of each node, in the order of the file.

    Raises
    ------
    InvalidInstance
        If a column cannot be identified, a cell is empty or ambiguous, or a
        node has two different colors. A node may repeat with the same color.

    Warns
    -----
    UserWarning
        If the header or the encoding is a guess, a skipped row looks like
        data, a label holds an invisible character such as a no-break space, or
        a color is the text ``OFF``.

    See Also
    --------
    read_lists

    Notes
    -----
    The format is CSV (RFC 4180) with commas, semicolons, tabs or bars. Blank
    rows and rows above the header are skipped. Time and memory are linear in the
    size of the file.

    Examples
    --------
    >>> from io import StringIO
    >>> plan = "Mast;Old;New\n501;44;20\n502;21;22\n"
    >>> nlr.read_coloring(StringIO(plan), node="mast", color="old")
    {501: 44, 502: 21}
    >>> nlr.read_coloring(StringIO("node,color\na,red\nb,blue\n"))
    {'a': 'red', 'b': 'blue'}
    """
    node_column = NODE if node is None else Column.named(node)
    color_column = COLOR if color is None else Column.named(color)
    text = read_text(path, encoding)
    table, node_position, color_positions = choose_columns(
        text, node_column, [color_column], by_default=node is None and color is None
    )
    color_position = table.only(color_positions, color_column)
    read_node = LabelReader(text, "node", nodetype)
    read_color = LabelReader(text, "color", colortype)

    coloring: dict[Any, Any] = {}
    first_lines: dict[Any, int] = {}
    for v, row in rows_by_node(table, node_position, read_node):
        c = read_color(row.line, row.cell(color_position))
        first_line = first_lines.setdefault(v, row.line)
        if coloring.setdefault(v, c) != c:
            raise text.error(
                row.line,
                f"node {quote(v)} has color {quote(c)} here but "
                f"{quote(coloring[v])} on line {first_line}",
            )
    read_color.check_numbers()
    return coloring
