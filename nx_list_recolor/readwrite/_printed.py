"""Parse values as Python, numpy and pandas print them, without evaluating any.

pandas saves a cell that holds a collection as its `str`. `ast` cannot read those:
to Python, numpy's ``['a' 'b']`` is one string and ``[1 -2]`` is one number.
"""

import math
import re
from typing import Any, NamedTuple

from nx_list_recolor._read.off import OFF

_STRING = r"""(?P<quote>['"])(?:(?!(?P=quote))[^\\]|\\[\\'"tnrxuU])*(?P=quote)"""
_NUMBER = r"[+-]?(?:[0-9]{1,640}(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,3})?(?![\w.+-])"
_TOKEN = re.compile(
    rf"\s*(?:(?P<string>{_STRING})|(?P<number>{_NUMBER})"
    r"|(?P<word><NA>|<OFF>|[A-Za-z_][\w.]*\(?)|(?P<mark>\d+|\S))"
)
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_CONSTANTS: dict[str, Any] = {"True": True, "False": False, "None": None, "<OFF>": OFF}
_CONSTANTS |= {"np.True_": True, "np.False_": False}
_BLANKS = ("nan", "NaN", "NaT", "<NA>")
_SCALAR_TYPE = re.compile(r"(?:np|numpy)\.(?:u?int\d+|float\d+|str_)\(")
_COLLECTION_TYPE = re.compile(
    r"(?:frozenset|set|deque|dict_keys|dict_values|(?:np\.)?array|Index)\("
)
# What numpy and pandas print around the items of an array.
_ARRAY_DETAILS = re.compile(
    r",\s+dtype=[\w'<>|]+(?=\)$)|^<\w+Array\w*>\s+|\s+Length: \d+, dtype: \S+$"
)
_MOST_LEVELS = 20  # more reads deeper tuples, nearer the recursion limit

BLANK = object()


class Item(NamedTuple):
    """A label, or a collection of them, with its text."""

    spelling: str
    value: Any  # a scalar, BLANK, a range, or a tuple or list of items


def parse(cell: str) -> Item | None:
    """Return what `cell` prints, or None if it is not printed in a known way."""
    parser = _Parser(_ARRAY_DETAILS.sub("", cell))
    try:
        item = parser.item(0)
    except (ValueError, IndexError):
        return None
    return None if parser.tokens else item


def as_label(item: Item) -> Any:
    """Return the hashable value of `item`, or raise ValueError."""
    if isinstance(item.value, tuple):
        return tuple(map(as_label, item.value))
    if item.value is BLANK or isinstance(item.value, list | range):
        raise ValueError("not a label")
    return item.value


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text.strip()
        self.tokens = list(_TOKEN.finditer(self.text))[::-1]
        self.end = 0

    def take(self, expected: str) -> bool:
        if self.tokens[-1]["mark"] != expected:
            return False
        self.end = self.tokens.pop().end()
        return True

    def item(self, level: int) -> Item:
        token = self.tokens.pop()
        word = token[0].lstrip()
        if token["string"]:
            text = _unescaped(word[1:-1])
            return Item(text, text)
        if token["number"]:
            return Item(word, _number(word))
        if word in _BLANKS or word in _CONSTANTS:
            return Item(word, _CONSTANTS.get(word, BLANK))
        if word[-1] not in _CLOSERS or level > _MOST_LEVELS:
            raise ValueError(word)
        items, has_comma = self.items(_CLOSERS[word[-1]], level + 1)
        if _SCALAR_TYPE.fullmatch(word):
            (item,) = items
            return item
        spelling = self.text[token.end() - len(word) : self.end]
        return Item(spelling, _collection(word, items, has_comma))

    def items(self, closer: str, level: int) -> tuple[list[Item], bool]:
        """Read up to `closer`. Commas divide all of the items, or none of them."""
        items, commas = [], []
        while not self.take(closer):
            items.append(self.item(level))
            commas.append(self.take(","))
        if len(set(commas[:-1])) > 1:
            raise ValueError("mixed dividers")
        return items, any(commas)


def _collection(opener: str, items: list[Item], has_comma: bool) -> Any:
    values = [item.value for item in items]
    if opener in "[{":
        return items
    if opener == "(" and (has_comma or not items):
        return tuple(items)
    if opener == "range(" and {*map(type, values)} == {int} and len(values) <= 3:
        return range(*values)
    if _COLLECTION_TYPE.fullmatch(opener):
        (inner,) = values or [[]]
        if isinstance(inner, list):
            return inner
    raise ValueError(opener)


def _number(word: str) -> float:
    if word.lstrip("+-").isdigit():
        return int(word)
    if not math.isfinite(number := float(word)):
        raise ValueError(word)
    # As in a plain cell, 7.0 is the int 7.
    return int(number) if number.is_integer() and "e" not in word else number


def _unescaped(body: str) -> str:
    text = body.encode("latin-1", "backslashreplace").decode("unicode_escape")
    # JSON spells a rare character as two surrogates.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
