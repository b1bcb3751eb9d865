"""Turn a table into lists of colors, given what its rows and columns mean."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.labels import is_hashable
from nx_list_recolor._read.node_tables import is_empty
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.exceptions import InvalidInstance

_WORDS = dict.fromkeys(["x", "y", "yes", "true", "1", "✓", "✔"], True)
_WORDS |= dict.fromkeys(["", "-", "n", "no", "false", "0"], False)


def from_rows(
    nodes: Iterable[Node], rows: Iterable[Iterable[Any]], budget: Budget
) -> dict[Node, list[Color]]:
    """Give each node the filled cells of all its rows."""
    lists: dict[Node, list[Color]] = {}
    for node, row in zip(nodes, rows):
        budget.check()
        lists.setdefault(node, []).extend(x for x in row if not is_empty(x))
    return lists


def marked(
    colors: Sequence[Color], rows: Iterable[Any], says_yes: Callable[[Any], Any]
) -> Iterable[list[Color]]:
    """Replace each row of yes and no by the colors that it says yes to."""
    for row in rows:
        yield [
            c for c, cell in zip(colors, row) if not is_empty(cell) and says_yes(cell)
        ]


def is_yes(cell: Any) -> bool:
    if isinstance(cell, Real | Decimal | np.bool_) and float(cell) >= 0:
        return bool(cell)
    if isinstance(cell, str) and (word := cell.strip().lower()) in _WORDS:
        return _WORDS[word]
    raise InvalidInstance(
        f"table: the cell {cell!r} says neither yes nor no; if its column is no "
        "color, name the columns that are with color=[...]"
    )


def without_repeats(lists: dict[Node, list[Color]]) -> dict[Node, list[Color]]:
    for node, colors in lists.items():
        if not is_hashable(tuple(colors)):
            raise InvalidInstance(
                f"table: a color of node {node!r} is not hashable; a compound color "
                "must be a tuple, which a dict of lists or a pandas table can hold"
            )
    return {node: list(dict.fromkeys(colors)) for node, colors in lists.items()}
