"""Divide the cells of a table of lists into colors."""

import re
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from nx_list_recolor._read.off import OFF
from nx_list_recolor.readwrite import _printed
from nx_list_recolor.readwrite._cells import (
    LabelReader,
    check_decoding,
    is_formatted_number,
    is_number,
    is_off,
)
from nx_list_recolor.readwrite._text import quote

MAX_COLORS_IN_RANGES = 20_000_000  # more lets a small file take more memory

_PUNCTUATION = re.compile(r"[,;|\t\r\n]")
_RANGE = re.compile(r"\d+\s*(?:[-/\u2013]|\.{2,3}|\u2026)\s*\d+")
_ELLIPSIS = re.compile(r"(?<![\w.])(?:\.\.\.|\u2026)(?![\w.])")
_PRINTED_CELL = re.compile(
    r"^(?:range|frozenset|set|array|deque|dict_\w+|\w*Index|(?:np|numpy)\.\w+)\("
    r"|^<\w.* at 0x|\bdtype[:=]|^Categories \(",
    re.MULTILINE,
)
_PRINTED_ITEM = re.compile(r"""\w\(|(?:^|,)\s*(?:[\[({]|<(?!(?i:off)>)|b?['"])|\d: """)
# numpy prints at most eight decimals.
_ROUNDED = re.compile(r"\.\d{8}(?!\d)")
_THOUSANDS = re.compile(r"\d{1,3}(?:[,\s]\d{3})+(?:\.\d+)?")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")


class Entry(NamedTuple):
    line: int
    node: Any
    cell: str


class CellSplitter:
    """Reads the cells of one file, which as a whole may show how they divide.

    `expects_one` means that the header suggests one color in each cell.
    """

    def __init__(
        self,
        entries: list[Entry],
        read_color: LabelReader,
        separator: str | None,
        *,
        delimiter: str,
        expects_one: bool,
    ) -> None:
        self.read_color, self.text = read_color, read_color.text
        self.separator = separator
        self.delimiter = delimiter
        self.spread = len({entry.node for entry in entries}) < len(entries)
        self.expects_one = expects_one or self.spread
        self.room = MAX_COLORS_IN_RANGES
        self.lines = {entry.cell: entry.line for entry in reversed(entries)}
        self.punctuated = any(map(_PUNCTUATION.search, self.lines))
        self.separated = separator is not None and any(
            separator in cell for cell in self.lines
        )
        self.known: dict[str, list[Hashable] | range] = {}
        if separator is None:
            self._check_numbers(",")
            self._check_numbers(" ")

    def __call__(self, line: int, cell: str) -> Iterable[Hashable]:
        if cell not in self.known:
            self.known[cell] = self._read(line, cell)
        colors = self.known[cell]
        if not isinstance(colors, range):
            return colors
        if colors[self.room :]:
            raise self.text.error(
                line,
                f"with {quote(cell)}, the file's ranges pass the limit of "
                f"{MAX_COLORS_IN_RANGES:,} colors; give the solvers a range instead",
            )
        self.room -= len(colors)
        if self.read_color.convert is None:
            return colors
        return [self.read_color(line, str(color)) for color in colors]

    def _read(self, line: int, cell: str) -> list[Hashable] | range:
        if self.separator == "":
            return [self._typed_color(line, cell)]
        item = _printed.parse(cell)
        if item and isinstance(item.value, range):
            return item.value
        if item and isinstance(item.value, tuple):
            if self.separated and str(self.separator) not in cell and item.value[1:]:
                return [self.read_color(line, cell)]
            if self.expects_one and self.separator is None:
                self._doubt(line, cell)
        if item and isinstance(item.value, tuple | list):
            if _ROUNDED.search(cell) and "," not in cell:
                message = f"numpy may have rounded {quote(cell)}; save it as a list"
                self.text.warn_once("rounded", line, message)
            filled = (x for x in item.value if x.value is not _printed.BLANK)
            return [self._printed_color(line, x) for x in filled]
        return [self._typed_color(line, part) for part in self._parts(line, cell)]

    def _printed_color(self, line: int, item: _printed.Item) -> Hashable:
        try:
            value = _printed.as_label(item)
        except ValueError:
            raise self._unreadable(line, item.spelling) from None
        spelling = item.spelling
        if isinstance(value, str) and is_off(value):  # in quotes, it is text
            return self.read_color.converted(line, value)
        if self.read_color.convert is not None or value is None or value is OFF:
            return self.read_color(line, spelling)
        check_decoding(self.text, line, spelling)
        if isinstance(value, float | int) and not isinstance(value, bool):
            # Python prints 1.234, but only a person writes 1.200.
            typed = is_formatted_number(spelling) and spelling != repr(value)
            return self.read_color(line, spelling) if typed else value
        if isinstance(value, tuple):
            return value
        # A coloring's cells cannot mark 7 as text, or True as none. Match them.
        if isinstance(value, bool) or is_number(value):
            color = self.read_color(line, str(value))
            message = f"read {value!r} as {color!r}; pass colortype= to settle its type"
            self.text.warn_once("type", line, message)
            return color
        return self.read_color.text_label(line, value)

    def _typed_color(self, line: int, part: str) -> Hashable:
        if self.read_color.convert is None and _RANGE.fullmatch(part):
            raise self.read_color.refusal(line, part, "may stand for several colors")
        return self.read_color(line, part)

    def _parts(self, line: int, cell: str) -> list[str]:
        """Divide a cell that a person typed, perhaps within brackets."""
        if _ELLIPSIS.search(cell):
            raise self.text.error(
                line,
                f"{quote(cell)} leaves out some colors; write them all, as "
                "array.tolist() does for numpy",
            )
        inner = cell[1:-1]
        enclosed = cell[0] + cell[-1] in ("[]", "{}", "()") and _is_balanced(inner)
        if _PRINTED_CELL.search(cell) or (enclosed and _PRINTED_ITEM.search(inner)):
            raise self._unreadable(line, cell)
        parts = list(filter(None, self._split(line, inner if enclosed else cell)))
        if not all(map(_is_balanced, parts)):
            raise self.text.error(
                line,
                f"dividing {quote(cell)} leaves a bracket unmatched; put quotes "
                "around the whole list, or say what divides it with separator=",
            )
        return parts

    def _split(self, line: int, cell: str) -> Iterator[str]:
        if self.separator is not None:
            # A space stands for a no-break space and a wrapped line too.
            divider = None if self.separator == " " else self.separator
            yield from map(str.strip, cell.split(divider))
            return
        for part in _PUNCTUATION.split(cell):
            words = part.split()
            if all(is_number(word) or is_off(word) for word in words):
                yield from words
            elif len(words) == 1 or self.spread or self.punctuated:
                yield part.strip()
            else:
                raise self.text.error(
                    line,
                    f"{quote(cell)} may be one color or several; pass separator='' "
                    "for one, or separator=' ' for several",
                )

    def _check_numbers(self, mark: str) -> None:
        """Warn if `mark` is only ever where it could be inside a number."""
        others = r"[;|\s]+" if mark == "," else r"\s*[,;|\t\r\n]\s*"
        inside = re.compile("," if mark == "," else r"\s")
        suspects = []
        for cell, line in self.lines.items():
            pieces = [piece.removesuffix(",") for piece in re.split(others, cell)]
            for piece in filter(inside.search, pieces):
                thousands = _THOUSANDS.fullmatch(piece)
                decimals = self.delimiter != "," and _DECIMAL_COMMA.fullmatch(piece)
                if not (thousands or decimals):
                    return
                # 1,200 is an odd list, and 100,200 is an odd number.
                likely = thousands and (len(piece) % 4 == 1 or not piece.isascii())
                if likely or self.expects_one or len(pieces) > 1:
                    suspects.append((line, piece))
        if suspects:
            self._doubt(*min(suspects))

    def _doubt(self, line: int, cell: str) -> None:
        self.text.warn_once(
            "divided",
            line,
            f"read {quote(cell)} as several colors, but it may be one; say what "
            "divides colors with separator=, or pass separator='' if nothing does",
        )

    def _unreadable(self, line: int, cell: str) -> Exception:
        return self.text.error(
            line,
            f"cannot read colors from {quote(cell)}; save each list as a plain list "
            "of numbers, strings or tuples",
        )


def spells_several(cell: str) -> bool:
    """Tell whether text has the form of a printed list, a range or several numbers."""
    item = _printed.parse(cell)
    if item and isinstance(item.value, tuple | list | range):
        return True
    words = _PUNCTUATION.sub(" ", cell).split()
    if len(words) > 1 and all(is_number(word) or is_off(word) for word in words):
        return True
    return _RANGE.fullmatch(cell) is not None


def _is_balanced(text: str) -> bool:
    depth = 0
    for bracket in re.findall(r"[()\[\]{}]", text):
        depth += 1 if bracket in "([{" else -1
        if depth < 0:
            return False
    return depth == 0
