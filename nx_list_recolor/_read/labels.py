"""Helpers for users' labels, which may be of any type and cannot be compared."""

import re
import sys
import unicodedata
import warnings
from collections.abc import Callable, Collection, Hashable, Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from numbers import Real
from types import FrameType
from typing import Any

import numpy as np

_MOST_CANDIDATES = 100_000  # searched for a hint; more would slow an error down
_KINDS_WITH_NAN = float, complex, Decimal, np.inexact, np.datetime64, np.timedelta64
_BLANK_KINDS = "NAType", "NaTType", "MaskedConstant"  # by name: pandas is optional
_WRAP_THEIR_ITEMS = "dask", "pyarrow", "tensorflow", "torch", "xarray"
_CONVERTING_METHODS = "to_pylist", "toarray", "to_pandas", "compute", "numpy"
_NUMBER = re.compile(r"[-+]?(\d{1,99}(\.\d*)?|\.\d+)([eE][-+]?\d\d?)?")
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:\.0*)?)?")


def stable_key(label: Hashable) -> str:
    """Return a sort key that does not depend on ``PYTHONHASHSEED``."""
    if isinstance(label, frozenset):
        return "{" + ",".join(sorted(map(stable_key, label))) + "}"
    if isinstance(label, tuple):
        return "(" + ",".join(map(stable_key, label)) + ")"
    # The length puts 9 before 10.
    text = repr(label)
    return f"{type(label).__name__}:{len(text):06}:{text}"


def in_stable_order(labels: Collection[Hashable]) -> Collection[Hashable]:
    """Return the labels in their own order, or sorted if they are a set."""
    return (
        sorted(labels, key=stable_key)
        if isinstance(labels, set | frozenset)
        else labels
    )


@lru_cache(maxsize=256)
def can_be_blank(kind: type) -> bool:
    """Tell whether a type has a value that tables use for an empty cell."""
    return issubclass(kind, _KINDS_WITH_NAN) or kind.__name__ in _BLANK_KINDS


def is_blank(value: Any) -> bool:
    """Tell whether `value` is NaN, NaT, ``pandas.NA`` or masked. None is not."""
    kind: type = type(value)
    if kind is int or kind is str or not can_be_blank(kind):
        return False
    if isinstance(value, Decimal):
        return value.is_nan()  # comparing a signaling one raises
    return kind.__name__ in _BLANK_KINDS or bool(value != value)


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and _is_library(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def _is_library(frame: FrameType) -> bool:
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    return package in ("nx_list_recolor", "networkx", "contextlib")


def spelling(label: object) -> Hashable:
    """Return what is left of a label after a trip through a table or JSON.

    ``1``, ``1.0`` and ``" 1"`` have one spelling, and so do ``(1, "a")``,
    ``[1, "a"]`` and ``"(1, 'a')"``, or a date and its midnight.
    """
    if type(label) is int:
        return label
    if isinstance(label, np.ndarray):
        label = label.tolist()
    if isinstance(label, set | frozenset):
        label = sorted(label, key=stable_key)
    if isinstance(label, tuple | list):
        return tuple(map(spelling, label))
    if isinstance(label, bytes):
        label = label.decode(errors="replace")
    text = " ".join(unicodedata.normalize("NFC", str(label)).split())
    if text[:1] + text[-1:] in ("()", "[]"):
        parts = (part.strip(" '\"") for part in text[1:-1].split(","))
        return tuple(spelling(part) for part in parts if part)
    if _NUMBER.fullmatch(text):
        # Twelve digits forgive the rounding that adds up along a grid.
        return int(text) if text.isdigit() else float(f"{float(text):.12g}")
    if moment := _MOMENT.fullmatch(text):
        return f"{moment[1]} {moment[2] or '00:00'}{moment[3] or ':00'}"
    return text


def near_match(
    labels: Iterable[Any], candidates: Iterable[Any], *, either_way: bool = False
) -> tuple[Any, Any] | None:
    """Return one of `labels` and a candidate that it spells but does not equal.

    With `either_way`, a pair also matches its reverse, as the name of an edge.
    """
    spelled: dict[Hashable, Any] = {}
    for label in islice(labels, _MOST_CANDIDATES):
        spelled.setdefault(key := spelling(label), label)
        if either_way and isinstance(key, tuple) and len(key) in (2, 3):
            spelled.setdefault((key[1], key[0], *key[2:]), label)
    if not spelled:
        return None
    if isinstance(candidates, range):
        numbers = (k for k in spelled if isinstance(k, int | float) and k % 1 == 0)
        candidates = list(filter(candidates.__contains__, map(int, numbers)))
    for other in islice(candidates, _MOST_CANDIDATES):
        if (key := spelling(other)) in spelled:
            label = spelled[key]
            if not (is_hashable(label) and is_hashable(other) and label in {other}):
                return label, other
    return None


def difference(label: Any, other: Any) -> str:
    """Say how the two labels of a `near_match` differ, and what to do about it."""
    if spelling(label) != spelling(other):
        return f"{label!r} and {other!r} differ only in order, so turn one side round"
    if isinstance(label, Real) and isinstance(other, Real) and label != other:
        exact = " and ".join(repr(float(x)) for x in (label, other))
        return f"{exact} nearly match, but for rounding, so round both sides alike"
    if type(label) is type(other):
        return f"{label!r} and {other!r} nearly match, so write both sides alike"
    return (
        f"{label!r} ({type(label).__name__}) and {other!r} "
        f"({type(other).__name__}) differ only in type, so convert one side"
    )


def type_hint(label: object, candidates: Iterable[object]) -> str:
    """Return a remark if `label` nearly matches one of the candidates."""
    match = near_match([label], candidates)
    return f"; {difference(*match)}" if match else ""


def node_hint(node: object, candidates: Iterable[object]) -> str:
    """Like `type_hint`, and mindful that a line graph's nodes are edges."""
    match = near_match([node], candidates, either_way=True)
    return f"; {difference(*match)}" if match else ""


def show(labels: Collection[object], most: int = 8) -> str:
    """Return the first few labels as text for a message."""
    text = ", ".join(map(repr, islice(labels, most)))
    return text if len(labels) <= most else f"{text} and {len(labels) - most:,} more"


def is_hashable(label: object) -> bool:
    try:
        hash(label)
    except TypeError:
        return False
    return True


@lru_cache(maxsize=256)
def _is_collection(kind: type) -> bool:
    is_iterable = issubclass(kind, Collection) and not issubclass(kind, str | bytes)
    return is_iterable and not is_foreign(kind)


is_collection: Callable[[type], bool] = _is_collection


@lru_cache(maxsize=256)
def is_foreign(kind: type) -> bool:
    """Tell whether iterating over a library's frame or array would misread it.

    Frames give their columns, sparse arrays omit zeros, and tensors give objects that
    equal no color.
    """
    is_frame = hasattr(kind, "columns") and not hasattr(kind, "iloc")
    library = kind.__module__.partition(".")[0]
    return is_frame or hasattr(kind, "toarray") or library in _WRAP_THEIR_ITEMS


def foreign_advice(kind: type) -> str:
    """Say how to convert `x`, an object of a kind that `is_foreign`."""
    library = kind.__module__.partition(".")[0]
    if library == "polars":
        frame = "x.collect()" if hasattr(kind, "collect") else "x"
        how = _frame_advice(
            pairs=f"{frame}.rows()",
            column=f"{frame}[name].to_list()",
            pandas=f"pandas.DataFrame({frame}.rows(named=True))",
        )
    elif hasattr(kind, "to_pydict"):
        how = _frame_advice(
            pairs="list(zip(*x.to_pydict().values()))",
            column="x[name].to_pylist()",
            pandas="x.to_pandas()",
        )
    else:
        methods = [name for name in _CONVERTING_METHODS if hasattr(kind, name)]
        how = f"with x.{methods[0]}()" if methods else "to lists, a dict or pandas"
    return f"a {kind.__name__} of {library} is not read; convert it {how}"


def _frame_advice(pairs: str, column: str, pandas: str) -> str:
    return (
        f"with lists_from_table(x, layout) for lists by node, {pairs} for the pairs "
        f"in two columns, {column} for one list, or {pandas} for moves and rounds"
    )
