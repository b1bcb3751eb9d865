"""Choose the node and color columns of a file or a table, by their names."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from nx_list_recolor.readwrite._cells import LabelReader, as_integer, is_off
from nx_list_recolor.readwrite._table import (
    Column,
    Row,
    Table,
    find_row,
    find_table,
    header_key,
    missing_header,
    split_rows,
)
from nx_list_recolor.readwrite._text import Text, quote

NODE = Column("the node", ["node", "nodeid|vertex|station|facid|facilityid", "id"])
COLOR = Column("the color", ["colou?r", "channel"])
COLORS = Column("the colors", [r"colou?rs?\d*", r"channels?\d*|list|domain"])

_COLOR_HEADING = re.compile(
    r".*(colou?r|channel|freq|slot|period|pci|plan|source|target|value|allowed).*"
    r"|(day|time|room|old|new|before|after|list|domain)s?"
)
_TOTAL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)
# As pandas, polars and R name an index that they make a column of.
_SAVED_INDEX = re.compile(r"|Unnamed: 0(\.\d+)?|index|level_0|row_nr")
_ARROW_INDEX = re.compile(r"__index_level_\d+__")


def is_total(name: object) -> bool:
    return isinstance(name, str) and _TOTAL.fullmatch(name.strip()) is not None


def saved_indexes(names: Sequence[object]) -> list[str]:
    """Return the names of columns that hold the labels or numbers of the rows.

    Each saving puts one more in front, except that Arrow puts its own last.
    """
    texts = [name if isinstance(name, str) else "?" for name in names]
    leading = takewhile(_SAVED_INDEX.fullmatch, texts)
    return [*leading, *filter(_ARROW_INDEX.fullmatch, texts)]


def choose_columns(
    text: Text, node: Column, colors: Sequence[Column], *, by_default: bool
) -> tuple[Table, int, list[int]]:
    """Return the table, its node column and its color columns.

    `by_default` means that the caller named no column.
    """
    columns = [node, *colors]
    if table := find_table(text, columns):
        positions = [i for column in colors for i in column.positions(table.header)]
        return table, table.position(node), positions
    if by_default and (table := _two_column_table(text)):
        return table, 0, [1]
    advice = "; name the header's columns with node= and color="
    raise missing_header(text, columns, advice)


def _two_column_table(text: Text) -> Table | None:
    """Read two columns as node and color, if it is plain where the data starts."""
    found = find_row(text, lambda row: len(row.cells) > 1)
    if found is None:
        return None
    first, delimiter = found
    if len(first.cells) != 2 or 1 in NODE.positions(first):
        return None
    if 0 in COLORS.positions(first):
        return None
    every_row = list(split_rows(text, delimiter))
    below = [row for row in every_row if row.line > first.line]

    def all_integers(rows: list[Row], column: int) -> bool:
        cells = (row.cell(column) for row in rows)
        return all(as_integer(cell) is not None or is_off(cell) for cell in cells)

    if all_integers(every_row, 0) and all_integers(every_row, 1):
        return Table(text, Row(0, ["node", "color"]), delimiter)
    has_names = not all_integers([first], 0) and not all_integers([first], 1)
    has_known_name = NODE.positions(first) or COLORS.positions(first)
    has_numbers = below and (all_integers(below, 0) or all_integers(below, 1))
    if has_names and (has_known_name or has_numbers):
        if not _is_plainly_header(first, below):
            text.warn(
                first.line,
                f"took {quote(first.cells)} for the header; if it is, name its "
                "columns with node= and color=, and if it is data, put the row "
                "'node,color' above it",
            )
        return Table(text, first, delimiter)
    return None


def _is_plainly_header(first: Row, below: list[Row]) -> bool:
    def stem(row: Row) -> str:
        return header_key(row.cell(1)).rstrip("0123456789")

    is_named = NODE.positions(first) or _COLOR_HEADING.fullmatch(stem(first))
    # "slot 1" above "slot 2" is a color.
    others = (row for row in below if row.cells != first.cells)
    return bool(is_named) and stem(first) not in map(stem, others)


def rows_by_node(
    table: Table, column: int, read_node: LabelReader, *, allow_long: bool = False
) -> Iterator[tuple[object, Row]]:
    """Yield each row with its node."""
    row = None
    for row in table.rows(allow_long=allow_long):
        yield read_node(row.line, row.cell(column)), row
    if row and read_node.convert is None and is_total(row.cell(column)):
        raise read_node.refusal(row.line, row.cell(column), "looks like a sum")
