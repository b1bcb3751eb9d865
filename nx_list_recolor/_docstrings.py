"""Describe a parameter once, and show that description in every function that has it.

In a numpydoc section of `_SECTIONS`, an entry may begin with "As for `f`.". That
sentence is replaced by what the public function `f` says of the same name, and any
text after it stays. Such an entry may list several names, and may leave out the type.
"""

import inspect
import re
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

_SECTIONS = "Parameters", "Raises", "Warns"
_POINTER = "As for `"
# Python 3.13 strips the margin of a docstring, and earlier versions keep it.
_SECTION = re.compile(rf"(?<=\n\n)( *)({'|'.join(_SECTIONS)})\n *-+\n((?:.+\n)+)")


class _Entry(NamedTuple):
    kind: str
    lines: list[str]


def fill_in(public: Mapping[str, Any]) -> None:
    """Expand the docstrings of these functions, which may point to one another."""
    # networkx's wrapper may add a section to its `__doc__`, so read the one inside.
    inner = {name: inspect.unwrap(function) for name, function in public.items()}
    texts = {name: function.__doc__ or "" for name, function in inner.items()}

    @cache
    def expanded(name: str, title: str) -> dict[str, _Entry]:
        section = next(x for x in _SECTION.finditer(texts[name]) if x[2] == title)
        result = {}
        for keys, entry in _entries(section):
            if not entry.lines[0].startswith(_POINTER):
                result[keys] = entry
                continue
            other, _, rest = entry.lines[0].removeprefix(_POINTER).partition("`.")
            own = [line for line in (rest.strip(), *entry.lines[1:]) if line]
            for key in keys.split(", "):
                kind, lines = expanded(other, title)[key]
                result[key] = _Entry(entry.kind or kind, lines + own)
        return result

    for name, function in inner.items():
        text = texts[name]
        for section in _SECTION.finditer(text):
            margin, title, body = section.groups()
            if _POINTER in body:
                entries = expanded(name, title)
                order = tuple(inspect.signature(function).parameters)
                order = order if title == "Parameters" else ()
                text = text.replace(body, _written(entries, order, margin), 1)
        if text != texts[name]:
            public[name].__doc__ = function.__doc__ = text


def _entries(section: re.Match[str]) -> list[tuple[str, _Entry]]:
    entries: list[tuple[str, _Entry]] = []
    margin = len(section[1])
    for line in section[3].splitlines():
        if line[margin] == " ":
            entries[-1][1].lines.append(line[margin + 4 :])
        else:
            keys, _, kind = line[margin:].partition(" : ")
            entries.append((keys, _Entry(kind, [])))
    return entries


def _written(entries: dict[str, _Entry], order: tuple[str, ...], margin: str) -> str:
    names = list(entries)
    if order:
        names.sort(key=lambda keys: order.index(keys.partition(",")[0]))
    text = []
    for keys in names:
        kind, lines = entries[keys]
        head = f"{keys} : {kind}" if kind else keys
        text.append(margin + f"\n{margin}    ".join([head, *lines]) + "\n")
    return "".join(text)
