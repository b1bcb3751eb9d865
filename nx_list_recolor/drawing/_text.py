"""Users' labels as short, literal text."""

from collections.abc import Collection, Hashable, Iterable
from itertools import islice
from typing import Any

from nx_list_recolor._read.labels import in_stable_order

# Keeps matplotlib from reading "$" and "\" as markup.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}

LARGEST_FONT = 10.0
SMALLEST_FONT = 5.5  # less keeps text on larger graphs, but is hard to read

_LONGEST_LABEL = 20  # more tells labels apart, and takes room
_MOST_LISTED = 6  # more shows lists whole, and takes room
_EMS_PER_CHARACTER = 0.6


def label_text(label: Hashable) -> str:
    text = _spelled(label)
    if not text.isprintable():
        text = repr(text)[1:-1]
    if len(text) <= _LONGEST_LABEL:
        return text
    # Similar labels tend to differ at one of their ends.
    half = _LONGEST_LABEL // 2
    return f"{text[: half - 1]}…{text[-half:]}"


def _spelled(label: Hashable) -> str:
    if isinstance(label, tuple | frozenset):
        inner = ", ".join(map(_spelled, in_stable_order(label)))
        return f"({inner})" if isinstance(label, tuple) else f"{{{inner}}}"
    return str(label)


def set_text(labels: Collection[Hashable]) -> str:
    shown = list(map(label_text, islice(in_stable_order(labels), _MOST_LISTED)))
    if len(labels) > _MOST_LISTED:
        shown[3:] = [f"… {len(labels) - 3:,} more"]
    return f"{{{', '.join(shown)}}}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def width_in_ems(texts: Iterable[str]) -> float:
    """Estimate the widest line, which saves rendering it to find out."""
    lengths = (len(line) for text in texts for line in text.splitlines())
    return _EMS_PER_CHARACTER * max(lengths, default=0)
