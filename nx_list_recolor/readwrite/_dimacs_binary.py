"""The binary form of a DIMACS graph, as in ``.col.b`` files.

A first line gives the length in bytes of a preamble in the text form. The lower
triangle of the adjacency matrix follows, with its diagonal. Each row fills whole
bytes, from the highest bit down.
"""

import re
from collections.abc import Iterator

import numpy as np

from nx_list_recolor.exceptions import InvalidInstance

_LENGTH = re.compile(rb" *(\d{1,9})\r?\n")
_HEADER = re.compile(rb"^p[ \t]+\w+[ \t]+\d", re.MULTILINE)
_NOT_TEXT = re.compile(rb"[\0\x80]")


def split_binary(data: bytes) -> tuple[bytes, bytes | None]:
    """Return the text of a file, and its matrix if it is binary."""
    if length := _LENGTH.match(data):
        end = length.end() + int(length[1])
        # The matrix begins with one of these bytes; a text file's title does not.
        is_there = _NOT_TEXT.match(data, end) and _HEADER.search(data, 0, end)
        if is_there and b"\0" not in data[:end]:
            return data[:end], data[end:]
        # DIMACS's own converter prints the preamble as a format, so a "%" in a comment
        # makes the length wrong. Line ends that were translated spoil the matrix too.
        if (end := data.find(b"\0")) >= 0:
            return data[:end], b"" if b"\r" in length[0] else data[end:]
    return data, None


def matrix_edges(name: str, matrix: bytes, nodes: int) -> Iterator[tuple[int, int]]:
    """Yield the edges between the nodes 1 to `nodes`, without self-loops."""
    size = sum(row // 8 + 1 for row in range(nodes))
    if len(matrix) < size or matrix[size:].strip(b"\r\n\x1a"):
        raise InvalidInstance(
            f"{name}: a binary graph of {nodes:,} nodes needs {size:,} bytes after "
            f"its preamble, but {len(matrix):,} were found; the file was cut short, "
            "or copied as text"
        )
    start = 0
    for row in range(nodes):
        packed = np.frombuffer(matrix, np.uint8, row // 8 + 1, start)
        start += len(packed)
        columns = np.flatnonzero(np.unpackbits(packed)).tolist()
        if columns and columns[-1] > row:
            raise InvalidInstance(
                f"{name}: the binary row of node {row + 1} has a bit past the "
                "diagonal; the file is damaged"
            )
        yield from ((row + 1, column + 1) for column in columns if column != row)
