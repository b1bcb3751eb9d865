"""A certificate as JSON. This is a stored format: whatever was written must still read.

Only the labels need converting, and one that would not read back equal is refused.
"""

import json
import math
import os
from collections.abc import Callable, Hashable
from datetime import date, datetime, time
from fractions import Fraction
from typing import Any

import numpy as np

from nx_list_recolor._read.distances import as_number
from nx_list_recolor._read.labels import in_stable_order
from nx_list_recolor._read.off import OFF
from nx_list_recolor.check_certificate import FORMAT, MALFORMED, MOST_BYTES, VERSION
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.readwrite._text import Input, quote, read_text

_MOMENTS = datetime, date, time  # a datetime is also a date
_READERS: dict[str, Callable[[Any], Hashable]] = {
    "off": lambda _: OFF,
    "frozenset": lambda items: frozenset(map(_decoded, items)),
    "fraction": lambda parts: Fraction(int(parts[0]), int(parts[1])),
    **{kind.__name__: kind.fromisoformat for kind in _MOMENTS},
}


def _encoded(label: Any) -> Any:
    if label is None or isinstance(label, bool | np.bool_):
        return label if label is None else bool(label)
    if isinstance(label, str):
        return str.__str__(label)  # str() would give the name of an enum member
    if isinstance(label, tuple):
        return list(map(_encoded, label))
    if isinstance(label, frozenset):
        return {"frozenset": list(map(_encoded, in_stable_order(label)))}
    if isinstance(label, float) and math.isfinite(label):
        return float(label)
    if isinstance(number := as_number(label), Fraction):
        return {"fraction": [number.numerator, number.denominator]}
    for kind in _MOMENTS:
        if isinstance(label, kind):
            return {kind.__name__: label.isoformat()}
    return {"off": None} if label is OFF else number


def _decoded(value: Any) -> Hashable:
    if isinstance(value, dict):
        ((kind, content),) = value.items()
        return _READERS[kind](content)
    return tuple(map(_decoded, value)) if isinstance(value, list) else value


def _faithfully_encoded(label: Hashable) -> Any:
    try:
        if _decoded(json.loads(json.dumps(value := _encoded(label)))) in {label}:
            return value
        shown = quote(label)
    except MALFORMED:  # even repr refuses an integer that is too long
        shown = "this one"
    raise InvalidInstance(
        f"a certificate's file cannot hold a label of type {type(label).__name__} "
        f"such as {shown}; relabel it as a string, a number or a tuple of those"
    )


def _converted(data: Any, convert: Callable[[Any], Any]) -> dict[str, Any]:
    labels = {name: list(map(convert, data[name])) for name in ("nodes", "colors")}
    groups = [
        [list(map(convert, group)) for group in own] if isinstance(own, list) else own
        for own in data["groups"]
    ]
    return {**data, **labels, "groups": groups}


def as_json(data: Any) -> str:
    """Return ASCII text with a line for each field."""
    lines = (
        f"{json.dumps(name)}: {json.dumps(value, separators=(',', ':'))}"
        for name, value in _converted(data, _faithfully_encoded).items()
    )
    if len(text := "{\n" + ",\n".join(lines) + "\n}\n") > MOST_BYTES:
        raise InvalidInstance(
            f"the certificate is past the limit of {MOST_BYTES:,} bytes"
        )
    return text


def read_json(path: Input) -> dict[str, Any]:
    is_huge = isinstance(path, str | os.PathLike) and os.path.getsize(path) > MOST_BYTES
    if is_huge or len((text := read_text(path, None)).content) > MOST_BYTES:
        raise InvalidInstance(f"the file is past the limit of {MOST_BYTES:,} bytes")
    try:
        data = json.loads(text.content)
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            fault = f"is not a certificate, whose field 'format' would be {FORMAT!r}"
        elif data["version"] != VERSION:
            fault = f"has version {quote(data['version'])}, but only {VERSION} is known"
        else:
            return _converted(data, _decoded)
    except json.JSONDecodeError as error:
        raise text.error(error.lineno, f"not valid JSON ({error.msg})") from None
    except (*MALFORMED, RecursionError) as error:
        fault = f"is a damaged certificate ({error!r:.200})"
    raise InvalidInstance(f"{text.name} {fault}")
