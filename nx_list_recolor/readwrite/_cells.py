"""Read numbers and labels from cells that people typed or spreadsheets saved.

Files and tables in memory both read their cells here.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Hashable
from contextlib import suppress
from numbers import Real
from typing import Any, TypeAlias

from nx_list_recolor._read.labels import is_blank
from nx_list_recolor._read.off import OFF
from nx_list_recolor.readwrite import _printed
from nx_list_recolor.readwrite._text import Text, quote

Converter: TypeAlias = Callable[[str], Hashable]

OFF_CELL = "<OFF>"  # stored files have a bare OFF for the string

# Three zeros after the point may be a thousand. Python can be set to refuse
# integers of more than 640 digits.
_INTEGER = re.compile(r"([+-]?\d{1,640})(?:\.00?)?")
_SCIENTIFIC = re.compile(r"([+-]?\d)\.?(\d{0,15})E\+(\d\d)")
_REAL = re.compile(r"[+-]?(?:[0-9]+\.[0-9]+(?:e[+-][0-9]+)?|[0-9]+e[+-][0-9]+)")
# Such as 5e3 or .5, which float() reads, but which may be codes.
_LOOSE_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_FORMATTED_NUMBER = re.compile(
    r"""[+\-\u2212]?(?:
        \d{1,3}(?:[.,'\u2019\s]\d{3})+(?:[.,]\d+)?  # thousands, or three decimals
        | \d+,\d+                                   # a decimal comma
        | \d+(?:[.,]\d+)?E[+-]\d+                   # rounded by a spreadsheet
    ) | \u2212[\d.]+""",
    re.VERBOSE,
)
_NO_VALUE = re.compile(
    r"n/?a|nan|(?-i:NaT)|null|none|<na>|[-?]|#(?:n/a|name\?|div/0!|[a-z]+!|#+)",
    re.IGNORECASE,
)
# Western words seldom have three accents in a row; other scripts always do.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|\ufffd")
_POINT_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_INVISIBLE = "\xad\u200b\u200e\u200f\u2060\ufeff"
_HIDDEN = re.compile(f"[{_INVISIBLE}\xa0\u2000-\u200a\u202f]")
_FULL_WIDTH = {0xFEE0 + code: code for code in b"0123456789+-."}
_SPOILED_NUMBER = re.compile(
    r"[+-]?inf(?:inity)?|(?:[~<>=']|[^\W\d]+\.?\s)\s*[\d.]+|[\d.]+(?:[?*]|\s\D+)",
    re.IGNORECASE,
)


def _narrow(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_FULL_WIDTH)


def as_integer(cell: str) -> int | None:
    if match := _INTEGER.fullmatch(_narrow(cell)):
        return int(match[1])
    if match := _SCIENTIFIC.fullmatch(cell):
        # 5.01E+02 shows all of its digits, but 5.01E+11 may have been rounded.
        first, decimals, exponent = match[1], match[2], int(match[3])
        if len(decimals) >= exponent and not decimals[exponent:].strip("0"):
            return int(first + decimals[:exponent])
    return None


def as_real(cell: str) -> float | None:
    cell = _narrow(cell)
    if _REAL.fullmatch(cell) and math.isfinite(number := float(cell)):
        return number
    return None


def is_number(cell: str) -> bool:
    return as_integer(cell) is not None or as_real(cell) is not None


def is_formatted_number(cell: str) -> bool:
    """Tell whether `cell` is a number whose value depends on the locale."""
    return _FORMATTED_NUMBER.fullmatch(_narrow(cell)) is not None


def is_off(cell: str) -> bool:
    return cell.upper() == OFF_CELL


def looks_missing(cell: str) -> bool:
    return _NO_VALUE.fullmatch(cell) is not None


def looks_spoiled(cell: str) -> bool:
    """Tell whether `cell` is text that stands for a number, such as ``about 5``."""
    return _SPOILED_NUMBER.fullmatch(cell) is not None


def ambiguity(cell: str) -> str | None:
    """Return the reason why `cell` has no one reading as a label, if there is one."""
    if is_formatted_number(cell) and as_integer(cell) is None:
        return "is a number in an ambiguous format"
    return "looks like a missing value" if looks_missing(cell) else None


def check_loose_number(
    text: Text, line: int, cell: str, role: str, advice: str
) -> None:
    """Warn if `cell`, which is read as text, may be a number such as ``5e3``."""
    if _LOOSE_NUMBER.fullmatch(cell) and not is_number(cell):
        message = f"read {role} {quote(cell)} as text, but it may be a number"
        text.warn_once("loose", line, f"{message}; write it in full, or {advice}")


def check_point(text: Text, line: int, cell: str) -> None:
    """Warn that the point in `cell` was read as decimal, if it may mark thousands."""
    if _POINT_OR_THOUSANDS.fullmatch(cell := _narrow(cell)):
        whole = cell.replace(".", "")
        text.warn_once(
            "point",
            line,
            f"read {quote(cell)} as {float(cell)}, but it may mean {whole}; write "
            f"{whole} or {cell}0 to settle it",
        )


def check_visible(text: Text, line: int, cell: str, role: str, advice: str) -> None:
    if hidden := _HIDDEN.search(cell):
        name = unicodedata.name(hidden[0]).lower()
        message = f"{role} {quote(cell)} holds a {name}; retype it, or {advice}"
        text.warn_once("hidden", line, message)


def printed_label(text: Text, line: int, cell: str, role: str, advice: str) -> Hashable:
    """Return the tuple or numpy scalar that `cell` prints, or else `cell`."""
    item = _printed.parse(cell) if cell[-1] in ")]}" else None
    if item is None:
        return cell
    if role == "node" and isinstance(item.value, tuple):
        # The graph may have either: GraphML and edge lists turn tuples into text.
        message = f"read node {quote(cell)} as text, not as a tuple; {advice}"
    else:
        with suppress(ValueError):
            return _printed.as_label(item)
        message = f"read {quote(cell)} as the text of one {role}, not as several"
    text.warn_once(f"printed {role}", line, message)
    return cell


def _appearance(label: str) -> str:
    visible = re.sub(f"[{_INVISIBLE}]", "", label)
    return unicodedata.normalize("NFC", _HIDDEN.sub(" ", visible))


def read_integer(text: Text, line: int, cell: str, role: str) -> int:
    number = as_integer(cell)
    if number is None:
        raise text.error(line, f"the {role} must be an integer, not {quote(cell)}")
    return number


def check_decoding(text: Text, line: int, cell: str) -> None:
    """Object if the label in `cell` rests on a guessed encoding."""
    if not text.encoding_is_guessed or cell.isascii():
        return
    message = f"the file is not all UTF-8; a guess of Windows-1252 gives {quote(cell)}"
    if _NOT_WESTERN.search(cell):
        raise text.error(line, f"{message}; pass its encoding=")
    advice = "pass encoding= to confirm or correct that"
    text.warn_once("encoding", line, f"{message}; {advice}")


class LabelReader:
    """Reads the nodes, or the colors, of one file or table."""

    def __init__(self, text: Text, role: str, convert: Converter | None) -> None:
        self.text = text
        self.role = role
        self.convert = convert
        self.labels: dict[Any, Any] = {}
        self.first_seen: dict[Hashable, tuple[int, str]] = {}
        self.lookalikes: dict[str, tuple[int, str]] = {}

    def __call__(self, line: int, cell: str) -> Hashable:
        if cell not in self.labels:
            self.labels[cell] = self._read(line, cell.strip(f"{_INVISIBLE} \xa0"))
        return self.labels[cell]

    def _read(self, line: int, cell: str) -> Hashable:
        if not cell:
            raise self.text.error(line, f"the {self.role} is missing")
        if self.role == "color" and is_off(cell):
            return OFF
        check_decoding(self.text, line, cell)
        if self.convert is None:
            label = self._infer(line, cell)
            if isinstance(label, str):
                return self.text_label(line, label)
            if self.role == "node":
                self._check_spelling(line, cell, label)
            return label
        return self.converted(line, cell)

    def typed(self, line: int, cell: Any, *, infer: bool = False) -> Any:
        """Read a table's cell, which has a type already. None means that it is empty.

        Text stays text, unless `infer` lets it be a number. What a file would be
        refused for only gives a warning, since the type speaks for the text.
        """
        if not isinstance(cell, str):
            if isinstance(cell, Real) and not is_blank(cell):
                self.labels[cell] = cell  # for check_numbers
            return cell
        if cell not in self.labels:
            self.labels[cell] = self._read_typed(line, cell, infer)
        return self.labels[cell]

    def _read_typed(self, line: int, cell: str, infer: bool) -> Any:
        word = cell.strip(f"{_INVISIBLE} \xa0\t\r\n")
        if not word:
            return None
        if self.role == "color" and is_off(word):
            return OFF
        if self.convert is not None:
            return self.converted(line, cell)
        # A node such as 10.100.200.1 is a name, however much it is like a number.
        reason = (
            ambiguity(word) if self.role == "color" or looks_missing(word) else None
        )
        if reason:
            self.doubt(line, cell, reason)
        elif infer and is_number(word):
            return self._infer(line, word)
        elif word != cell and is_number(word):
            self.doubt(line, cell, "is text, but looks like a number with spaces")
        else:
            self._check_text(line, word)
            self.lookalikes.setdefault(word, (line, word))
        return cell

    def converted(self, line: int, cell: str) -> Hashable:
        try:
            return (self.convert or str)(cell)
        except (ValueError, LookupError, ArithmeticError) as error:
            raise self.text.error(
                line, f"{self.role}type failed on {quote(cell)}"
            ) from error

    def _infer(self, line: int, cell: str) -> Hashable:
        if (integer := as_integer(cell)) is not None:
            return integer
        if reason := ambiguity(cell):
            raise self.refusal(line, cell, reason)
        if (real := as_real(cell)) is not None:
            return real
        self._check_text(line, cell)
        advice = "settle it with nodetype=str or nodetype=ast.literal_eval"
        return printed_label(self.text, line, cell, self.role, advice)

    def _check_text(self, line: int, cell: str) -> None:
        """Warn of a color that is read as text, but may mean something else."""
        if self.role != "color":
            return
        advice = "pass colortype=float or colortype=str"
        check_loose_number(self.text, line, cell, self.role, advice)
        if cell == str(OFF):  # as pandas saves either
            self.text.warn_once(
                "off",
                line,
                f"read color {cell!r} as text; write {OFF_CELL} for a node that is off "
                "air, or pass colortype= to settle it",
            )

    def text_label(self, line: int, label: str) -> str:
        """Return the file's first spelling of the text that looks like `label`."""
        first_line, first = self.lookalikes.setdefault(
            _appearance(label), (line, label)
        )
        advice = f"pass {self.role}type=str to keep it as it is"
        if first == label:
            check_visible(self.text, line, label, self.role, advice)
        else:
            self.text.warn_once(
                "lookalike",
                line,
                f"read {self.role} {label!a} as {first!a}, which it looks like, on "
                f"line {first_line}; retype it, or {advice}",
            )
        return first

    def _check_spelling(self, line: int, cell: str, label: Hashable) -> None:
        # 1.1 and 1.10, or 7 and 007, may well be two nodes.
        first_line, first_cell = self.first_seen.setdefault(label, (line, cell))
        if first_cell != cell:
            raise self.refusal(
                line, cell, f"equals {quote(first_cell)} on line {first_line}"
            )

    def check_numbers(self) -> None:
        """Warn about a label such as ``12 MHz`` or ``inf`` among plain numbers."""
        if self.convert is None and any(
            isinstance(label, Real) for label in self.labels.values()
        ):
            for line, cell in self.lookalikes.values():
                if looks_spoiled(cell) or is_number(cell):
                    self.text.warn(
                        line,
                        f"read {self.role} {quote(cell)} as text, though others are "
                        f"numbers; correct it, or settle it with {self.role}type=",
                    )
                    return

    def refusal(self, line: int, cell: str, reason: str) -> Exception:
        return self.text.error(line, self._objection(cell, reason))

    def doubt(self, line: int, cell: str, reason: str) -> None:
        self.text.warn_once(self.role + reason, line, self._objection(cell, reason))

    def _objection(self, cell: str, reason: str) -> str:
        return (
            f"{self.role} {quote(cell)} {reason}; correct it, or say how to read it, "
            f"as in {self.role}type=str"
        )
