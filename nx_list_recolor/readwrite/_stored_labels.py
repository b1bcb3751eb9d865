"""Spell labels in cells so that they read back unchanged and never run as formulas.

This is a stored format: what `encode_label` has ever written must still decode.
"""

import json
import math
import re
from collections.abc import Hashable, Mapping
from numbers import Integral, Real
from typing import Any

from nx_list_recolor._read.off import OFF
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._cells import (
    OFF_CELL,
    as_integer,
    as_real,
    check_decoding,
    check_loose_number,
    check_point,
    check_visible,
    is_formatted_number,
    is_number,
    is_off,
    looks_missing,
    looks_spoiled,
    printed_label,
)
from nx_list_recolor.readwrite._table import Table
from nx_list_recolor.readwrite._text import Text, quote

MAX_CELL_LENGTH = 131_072  # the csv module's default
MAX_INTEGER = 10**640 - 1
_LONGEST_DATE = 64  # more would only slow the search for one

# Where semicolons are the delimiter, a spreadsheet starts a new cell at one.
_INNER_FORMULA = re.compile(r';[ "]*[=+\-@]')
# Text that begins with a letter, and that a spreadsheet converts in some language.
_CONVERTED = re.compile(
    r"""(?:true|false|wahr|falsch|vrai|faux|verdadei?ro|falso|vero|(?:on)?waar|san[dnt]
        |usann|falskt?|(?:epä)?tosi|prawda|fałsz|(?:ne)?pravda|igaz|hamis|истина|ложь)$
    | (?:j[aä]n|ene|gen|f[eé][bv]|m[aä][rgiyj]|mr[tz]|mei|a[bpv]r|ju[iln]|giu|lug|aug
        |ao[uû]|ago|se[pt]|o[ckut]t|nov|d[eéi][csz]).*\d  # a month
    | (?:mon|tue|wed|thu|fri|sat|sun)\w*\W+\w+\W+.*\d  # a weekday, then a date
    | (?:usd|eur|gbp|chf|kr|r[mps]?|\w*[$£¥€])\W*\d[\d\s.,]*$  # money
    | \D*\d+(?::\d|[-./]\d+[-./]\d)  # a time or a date, after a word or an era
    | [a-z]*[^\0-\xff].*\d  # any of these in another script
    """,
    re.IGNORECASE | re.VERBOSE,
)


def encode_label(label: Hashable) -> str:
    if label is OFF:
        return OFF_CELL
    value = _storable(label)
    if isinstance(value, int | float):
        cell = repr(value)
    elif isinstance(value, list) or _needs_escapes(value):
        cell = json.dumps(value).replace(";", r"\u003b")
    else:
        is_safe = value[:1].isalpha() and not _CONVERTED.match(value[:_LONGEST_DATE])
        cell = value if is_safe else f"'{value}"
    if len(cell) > MAX_CELL_LENGTH:
        raise InvalidInstance(
            f"label {quote(value)} needs more than {MAX_CELL_LENGTH:,} characters"
        )
    return cell


def _needs_escapes(label: str) -> bool:
    # Editors and readers trim cells and translate line ends.
    fragile = not label.isprintable() or label.endswith(" ")
    return fragile or _INNER_FORMULA.search(label) is not None


def _storable(label: Any) -> int | float | str | list[Any]:
    if isinstance(label, tuple):
        return list(map(_storable, label))
    if isinstance(label, Integral):
        if abs(int(label)) > MAX_INTEGER:
            raise InvalidInstance("an integer label has more than 640 digits")
        return int(label)
    if isinstance(label, Real) and math.isfinite(label) and float(label) == label:
        return float(label)
    # str() would give the name of an enum member that equals a string.
    return str.__str__(label) if isinstance(label, str) else str(label)


def decode_label(table: Table, line: int, cell: str, role: str) -> Hashable:
    """Return a cell's label. Only what `encode_label` never writes is doubted."""
    text = table.text
    if not cell:
        raise text.error(line, f"the {role} is missing")
    check_decoding(text, line, cell)
    check_visible(text, line, cell, role, "spell it as a JSON string to keep it")
    if is_off(cell):
        return OFF
    if cell[0] == "'":
        return cell[1:]
    if cell[0] in '["':
        try:
            return _hashable(json.loads(cell))
        except (ValueError, RecursionError):
            labeled = "is not a JSON string or array"
    elif (real := as_real(cell)) is not None:
        # A spreadsheet that saves with semicolons writes 1234 as 1.234.
        if table.delimiter != "," or cell != repr(real):
            check_point(text, line, cell)
        return real
    elif (integer := as_integer(cell)) is not None:
        return integer
    elif is_formatted_number(cell):
        labeled = "is a number in an ambiguous format"
    elif cell[0].isalpha():
        return cell
    else:
        if looks_missing(cell):
            message = f"{role} {quote(cell)} looks like a missing value"
            text.warn_once(
                "missing", line, f"{message}; if it is text, put ' before it"
            )
        check_loose_number(text, line, cell, role, "put ' before it")
        advice = "write a tuple as a JSON array, or put ' before text"
        return printed_label(text, line, cell, role, advice)
    raise text.error(
        line, f"{role} {quote(cell)} {labeled}; if it is text, put ' before it"
    )


def check_colors(text: Text, first_lines: Mapping[str, int]) -> None:
    """Warn if all color cells are numbers but for some like ``NaN`` or ``about 5``."""
    words = [c for c in first_lines if not is_number(c)]
    if 0 < len(words) < len(first_lines) and all(
        c[0].isalpha() and (looks_missing(c) or looks_spoiled(c)) for c in words
    ):
        text.warn(
            first_lines[words[0]],
            f"read color {quote(words[0])} as text, though others are numbers; "
            "correct it, or put ' before it",
        )


def _hashable(value: Any) -> Hashable:
    if isinstance(value, dict):
        raise ValueError("a JSON object is not a label")
    return tuple(map(_hashable, value)) if isinstance(value, list) else value
