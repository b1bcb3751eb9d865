"""Split delimited text into rows, and find the header among them."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import NamedTuple

from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._text import Text, quote

DELIMITERS = ",;\t|"
MAX_TITLE_ROWS = 100  # more finds lower headers, and refuses later


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def split_rows(text: Text, delimiter: str) -> Iterator[Row]:
    """Yield the rows that are not blank, trimmed, without trailing empty cells."""
    pending: list[str] = []

    def remembered_lines() -> Iterator[str]:
        for content in text.lines():
            pending.append(content)
            # Joining files leaves a byte-order mark at the start of a line.
            yield content.lstrip("\ufeff")
        # An open quote on the last line now spans two lines, like any other.
        pending.append("\n")
        yield "\n"

    line = 1
    try:
        for cells in csv.reader(
            remembered_lines(), delimiter=delimiter, skipinitialspace=True
        ):
            if len(pending) > 1:
                # A stray quote would silently swallow the rows after it.
                next(
                    csv.reader(
                        pending, delimiter=delimiter, skipinitialspace=True, strict=True
                    )
                )
            cells = list(map(str.strip, cells))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells)
            line += len(pending)
            pending.clear()
    except csv.Error as error:
        raise text.error(line, f"broken row ({error}); check its quotes") from None


def find_row(text: Text, accept: Callable[[Row], bool]) -> tuple[Row, str] | None:
    """Return the first accepted row, and the delimiter that makes it so."""
    found = []
    errors = []
    for delimiter in DELIMITERS:
        rows = islice(split_rows(text, delimiter), MAX_TITLE_ROWS + 1)
        try:
            if row := next(filter(accept, rows), None):
                found.append((row, delimiter))
        except InvalidInstance as error:
            errors.append(error)
    if len(errors) == len(DELIMITERS):
        raise errors[0]
    return min(found, key=lambda match: match[0].line, default=None)


def header_key(name: str) -> str:
    """Return what is left of a column's name without case and spacing."""
    return re.sub(r"[\s_\-\u200b]+", "", name).lstrip("#").casefold()


@dataclass
class Column:
    """The names that a column may have, as patterns in order of preference."""

    description: str
    patterns: Sequence[str]

    @classmethod
    def named(cls, name: str) -> "Column":
        if not isinstance(name, str):
            raise InvalidInstance(f"a column's name must be a string, not {name!r}")
        return cls(repr(name), [re.escape(header_key(name))])

    def positions(self, header: Row) -> list[int]:
        keys = list(map(header_key, header.cells))
        for pattern in self.patterns:
            if found := [i for i, key in enumerate(keys) if re.fullmatch(pattern, key)]:
                return found
        return []


@dataclass
class Table:
    """The rows below a header."""

    text: Text
    header: Row
    delimiter: str

    def position(self, column: Column) -> int:
        return self.only(column.positions(self.header), column)

    def only(self, positions: list[int], column: Column) -> int:
        first, *others = positions
        if others:
            names = [self.header.cells[i] for i in positions]
            raise self.text.error(
                self.header.line,
                f"each of the columns {quote(names)} could be {column.description}",
            )
        return first

    def rows(self, *, allow_long: bool = False) -> Iterator[Row]:
        width = len(self.header.cells)
        for row in split_rows(self.text, self.delimiter):
            # Joining files repeats the header.
            if row.line <= self.header.line or row.cells == self.header.cells:
                continue
            if len(row.cells) > width and not allow_long:
                raise self.text.error(
                    row.line,
                    f"{len(row.cells)} cells under a header of {width}; put quotes "
                    f"around a cell that contains {self.delimiter!r}",
                )
            yield row


def find_table(text: Text, columns: Sequence[Column]) -> Table | None:
    """Return the table whose header has all of `columns`."""
    found = find_row(text, lambda row: all(c.positions(row) for c in columns))
    if found is None:
        return None
    table = Table(text, *found)
    _check_title(table, [column.positions(table.header)[0] for column in columns])
    return table


def _check_title(table: Table, positions: list[int]) -> None:
    """Warn if the row just above the header is like data, as after a sort."""

    def shape(row: Row) -> list[tuple[bool, bool]]:
        return [(not x, x[:1].isdigit()) for x in map(row.cell, positions)]

    header = table.header
    rows = split_rows(table.text, table.delimiter)
    above = list(takewhile(lambda row: row.line < header.line, rows))
    if not above or above[-1].line < header.line - 1:
        return
    row = above[-1]
    is_remark = row.cell(0).startswith("#") or row.cell(0).endswith(":")
    if is_remark or not all(map(row.cell, positions)):
        return
    below = list(map(shape, islice(rows, MAX_TITLE_ROWS)))
    if not below or shape(row) in below:
        table.text.warn_once(
            "title",
            row.line,
            f"skipped {quote(row.cells)} as a title, but it looks like data; move "
            "the header above it, or put a blank row after it",
        )


def missing_header(
    text: Text, columns: Sequence[Column], advice: str = ""
) -> InvalidInstance:
    """Return an error that shows the row most likely to be the header."""
    found = (
        find_row(
            text,
            lambda row: len(row.cells) > 1 and any(c.positions(row) for c in columns),
        )
        or find_row(text, lambda row: len(row.cells) > 1)
        or find_row(text, lambda row: True)
    )
    if found is None:
        return text.error(1, "the file has no rows")
    row = found[0]
    missing = " or ".join(c.description for c in columns if not c.positions(row))
    return text.error(
        row.line, f"no column for {missing} among {quote(row.cells)}{advice}"
    )
