"""Write and read sequences and schedules of moves as CSV."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from nx_list_recolor._read.labels import is_blank, warn
from nx_list_recolor._read.node_tables import is_frame
from nx_list_recolor._read.types import Move
from nx_list_recolor._verify.moves import as_moves
from nx_list_recolor._verify.schedules import as_rounds
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._cells import is_off, read_integer
from nx_list_recolor.readwrite._output import write_rows
from nx_list_recolor.readwrite._stored_labels import (
    check_colors,
    decode_label,
    encode_label,
)
from nx_list_recolor.readwrite._table import Column, find_table, missing_header
from nx_list_recolor.readwrite._text import Input, Output, Text, quote, read_text

__all__ = ["read_schedule", "read_sequence", "write_schedule", "write_sequence"]


def write_sequence(
    moves: Iterable[Move], path: Output, *, encoding: str = "utf-8"
) -> None:
    """Write moves to a CSV file with the columns ``step,node,color``.

    Parameters
    ----------
    moves : iterable of ``(node, new_color)``
        The moves, which may come from a lazy iterator.
    path : str, path-like or file
        Where to write. A file at a path is replaced only when every move has
        been written, and is gzipped if its name ends in ``.gz``. An open file
        is left open.
    encoding : str, default "utf-8"
        Excel needs ``"utf-8-sig"`` to show labels that are not ASCII.

    Raises
    ------
    InvalidInstance
        If a move is not a pair, or a label cannot be stored.
    PermissionError
        On Windows, if another program has the file open.

    See Also
    --------
    read_sequence, write_schedule

    Notes
    -----
    Ints, finite floats, strings and tuples of them read back equal, and so does
    `OFF`, which is written ``<OFF>``. Any other label is stored as its `str`. A
    string gets an apostrophe before it if a spreadsheet might take it for a
    number, a date, a truth value or a formula [1]_.

    Time is linear in the number of moves, and memory is constant.

    References
    ----------
    .. [1] MITRE. CWE-1236: Improper Neutralization of Formula Elements in a
       CSV File. https://cwe.mitre.org/data/definitions/1236.html

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO()
    >>> nlr.write_sequence([("a", -3), ("=B2", "7")], file)
    >>> print(file.getvalue(), end="")
    step,node,color
    1,a,-3
    2,'=B2,'7
    """
    groups = ([move] for move in _iterate(as_moves(moves), "moves"))
    write_rows(_numbered_rows("step", groups), path, encoding)


def write_schedule(
    rounds: Iterable[Iterable[Move]], path: Output, *, encoding: str = "utf-8"
) -> None:
    """Write rounds of moves to a CSV file with the columns ``round,node,color``.

    Parameters
    ----------
    rounds : iterable of lists of ``(node, new_color)``, or DataFrame
        The rounds, as `recoloring_rounds` returns them. Those of a table are numbered
        anew from 1, with a warning if that closes a gap.
    path, encoding
        As for `write_sequence`.

    Raises
    ------
    InvalidInstance, PermissionError
        As for `write_sequence`.

    See Also
    --------
    read_schedule, write_sequence

    Notes
    -----
    Labels are stored as in `write_sequence`, so none runs as a formula.
    An empty round is a row with only its number.

    Time is linear in the number of moves, and memory is constant.

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO()
    >>> nlr.write_schedule([[("a", 2), ("c", 2)], [("b", 0)]], file)
    >>> print(file.getvalue(), end="")
    round,node,color
    1,a,2
    1,c,2
    2,b,0
    """
    if is_frame(rounds):
        rounds = as_rounds(rounds, "dropped with a warning")
    write_rows(_numbered_rows("round", _iterate(rounds, "rounds")), path, encoding)


def read_sequence(path: Input, *, encoding: str | None = None) -> list[Move]:
    r"""Read the moves that `write_sequence` wrote.

    Parameters
    ----------
    path, encoding
        As for `read_coloring`.

    Returns
    -------
    list of ``(node, new_color)``
        The moves in the order of their steps, however the rows are sorted.

    Raises
    ------
    InvalidInstance
        If a column or a step is missing, a step repeats, or a cell is malformed.

    Warns
    -----
    UserWarning
        If an edited file leaves doubt, as ``1.200`` between semicolons does,
        or ``NaN`` among numbers.

    See Also
    --------
    is_recoloring_sequence : Check the moves against an instance.

    Notes
    -----
    The format is CSV (RFC 4180); other columns are ignored. Time and memory are
    linear in the size of the file.

    Examples
    --------
    >>> from io import StringIO
    >>> nlr.read_sequence(StringIO("step,node,color\n1,a,-3\n2,'=B2,'7\n"))
    [('a', -3), ('=B2', '7')]
    """
    return [move for (move,) in _read_groups(read_text(path, encoding), "step")]


def read_schedule(path: Input, *, encoding: str | None = None) -> list[list[Move]]:
    r"""Read the rounds that `write_schedule` wrote.

    Parameters
    ----------
    path, encoding
        As for `read_coloring`.

    Returns
    -------
    list of lists of ``(node, new_color)``
        The rounds in the order of their numbers, however the rows are sorted.

    Raises
    ------
    InvalidInstance
        If a column or a round is missing, or a cell is malformed.

    Warns
    -----
    UserWarning
        As for `read_sequence`.

    Notes
    -----
    The format is CSV (RFC 4180); other columns are ignored. Time and memory are
    linear in the size of the file.

    Examples
    --------
    >>> from io import StringIO
    >>> nlr.read_schedule(StringIO("round,node,color\n1,a,2\n1,c,2\n2,b,0\n"))
    [[('a', 2), ('c', 2)], [('b', 0)]]
    """
    return _read_groups(read_text(path, encoding), "round")


def _iterate(items: Any, description: str) -> Iterator[Any]:
    # A string here is most likely the path, in the wrong place.
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise InvalidInstance(
            f"{description} must be a list or an iterator, not {quote(items)}"
        )
    return iter(items)


def _is_move(move: object) -> bool:
    if not isinstance(move, tuple | list) or len(move) != 2:
        return False
    # A list of two tuples is a round, passed where a sequence belongs.
    is_round = isinstance(move, list) and all(isinstance(x, tuple) for x in move)
    return not is_round and all(isinstance(label, Hashable) for label in move)


def _numbered_rows(unit: str, groups: Iterable[Any]) -> Iterator[tuple[object, ...]]:
    yield unit, "node", "color"
    for number, moves in enumerate(groups, 1):
        is_empty = True
        for move in _iterate(as_moves(moves), f"{unit} {number}"):
            if not _is_move(move):
                raise InvalidInstance(
                    f"{unit} {number}: {quote(move)} is not a move (node, new_color)"
                )
            if any(map(is_blank, move)):
                warn(f"{unit} {number}: {quote(move)} has a blank, written as text")
            is_empty = False
            yield number, *map(encode_label, move)
        if is_empty:
            yield number, "", ""


def _read_groups(text: Text, unit: str) -> list[list[Move]]:
    """Return the moves of each step or round."""
    columns = [Column.named(unit), Column.named("node"), Column("'color'", ["colou?r"])]
    table = find_table(text, columns)
    if table is None:
        raise missing_header(text, columns)
    positions = list(map(table.position, columns))

    groups: dict[int, list[Move]] = {}
    first_lines: dict[int, int] = {}
    color_lines: dict[str, int] = {}
    for row in table.rows():
        line = row.line
        counter, node, color = map(row.cell, positions)
        number = read_integer(text, line, counter, unit)
        if number < 1:
            raise text.error(line, f"{unit}s count from 1, not from {number}")
        if first_lines.setdefault(number, line) != line and unit == "step":
            raise text.error(
                line, f"step {number} is on line {first_lines[number]} too"
            )
        moves = groups.setdefault(number, [])
        if node or color or unit == "step":
            v = decode_label(table, line, node, "node")
            moves.append((v, decode_label(table, line, color, "color")))
            if not is_off(color):
                color_lines.setdefault(color, line)
    check_colors(text, color_lines)
    for number, line in first_lines.items():
        if number > 1 and number - 1 not in groups:
            raise text.error(
                line, f"{unit} {number} has no {unit} {number - 1} before it"
            )
    return [groups[number] for number in range(1, len(groups) + 1)]
