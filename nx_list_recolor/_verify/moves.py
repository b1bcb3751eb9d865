"""Read the moves that a caller hands in, and check them one by one."""

from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from operator import itemgetter
from typing import Any

import numpy as np

from nx_list_recolor._read import node_tables
from nx_list_recolor._read.labels import (
    is_collection,
    is_hashable,
    node_hint,
    type_hint,
)
from nx_list_recolor._read.types import Color, Move, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor.exceptions import InvalidInstance


class IllegalMove(InvalidInstance):
    """The instance is well formed, but one of the moves is not allowed."""

    def __reduce__(self) -> tuple[Any, ...]:
        return InvalidInstance, self.args  # this class is private


class MisspelledMove(IllegalMove):
    """A move that is not allowed, probably just for the way it is written."""


def replay(checker: Checker, coloring: dict[Node, Color], moves: Any) -> Iterator[Move]:
    """Yield each move once it is checked, and then apply it to `coloring`."""
    moves = as_moves(moves)
    if isinstance(moves, str | bytes | Mapping) or not isinstance(moves, Iterable):
        raise InvalidInstance(
            "moves must be an iterable of (node, new_color) pairs, "
            f"not {type(moves).__name__}"
        )
    for index, move in enumerate(moves):
        if (objection := _objection(checker, coloring, move)) is not None:
            kind = (
                MisspelledMove
                if (hint := spelling_hint(checker, move))
                else IllegalMove
            )
            raise kind(f"moves[{index}] is {move!r}, but {objection}{hint}")
        node, color = move
        yield node, color
        coloring[node] = color


def _objection(checker: Checker, coloring: dict[Node, Color], move: Any) -> str | None:
    if not (is_collection(type(move)) and len(move) == 2 and is_hashable(tuple(move))):
        return "a move is a pair (node, new_color)"
    node, color = move
    if node not in coloring:
        return f"node {node!r} is not in G"
    if not checker.allows(node, color):
        return f"color {color!r} is not in the node's list"
    if coloring[node] == color:
        return "the node already has that color"
    for other in checker.blockers(node, color, coloring):
        return f"it clashes with color {coloring[other]!r} of node {other!r}"
    return None


def as_moves(given: Any) -> Any:
    """Turn a table or an array into pairs, and leave any other form as it is."""
    node_tables.refuse_foreign(given, "moves")
    if node_tables.is_table(given):
        return _table_moves(given)
    if isinstance(given, np.ndarray) and given.dtype.names:
        return given.tolist()  # records, which are no collections
    return given


def _table_moves(table: Any) -> Any:
    if table.ndim == 1:
        are_pairs = all(is_collection(type(cell)) for cell in table)
        return table if are_pairs else table.items()
    if {"node", "color"} <= (columns := named_columns(table)).keys():
        return [move for _, move in numbered_moves(columns, "moves") if move]
    if table.shape[1] != 2 and len(table):
        raise InvalidInstance(
            "moves: the table needs the columns 'node' and 'color', or just two columns"
        )
    return node_tables.rows(table)


def named_columns(table: Any) -> dict[Any, Any]:
    """Return the columns and the index's levels. As in a file, case does not count."""
    index = table.index
    levels = ((name, index.get_level_values(i)) for i, name in enumerate(index.names))
    given = [*levels, *table.items()]
    # Later entries win: a column over the index, and an exact name over the others.
    return {str(name).lower(): cells for name, cells in given} | dict(given)


def numbered_moves(
    columns: dict[Any, Any], argument: str
) -> list[tuple[tuple[Any, ...], Move | None]]:
    """Sort the rows by round and step. One without a move stands for an empty round."""
    units = [unit for unit in ("round", "step") if unit in columns]
    rows = []
    for node, color, *numbers in zip(
        *map(columns.__getitem__, ["node", "color", *units])
    ):
        for unit, number in zip(units, numbers):
            # As text, step 10 would go before step 2.
            if not isinstance(number, Real) or node_tables.is_empty(number):
                raise InvalidInstance(
                    f"{argument}: the column {unit!r} must hold numbers, not {number!r}"
                )
        is_blank = node_tables.is_empty(node) and node_tables.is_empty(color)
        rows.append((tuple(numbers), None if is_blank else (node, color)))
    return sorted(rows, key=itemgetter(0))


def _is_round(checker: Checker, move: Any) -> bool:
    return len(move) > 0 and all(
        node_tables.is_pair(x) and x[0] in checker.graph and x not in checker.graph
        for x in move
    )


def spelling_hint(checker: Checker, move: Any) -> str:
    if isinstance(move, Mapping | set | frozenset):
        return f"; write each move as a tuple, not as a {type(move).__name__}"
    if isinstance(move, list) and _is_round(checker, move):
        return "; it looks like a whole round, and is_recoloring_schedule checks those"
    if not is_collection(type(move)) or len(move) != 2:
        return ", with nothing else in it"
    node, color = move
    if node not in checker.graph:
        if color in checker.graph and is_hashable(node) and checker.allows(color, node):
            return "; write the node first, and then the color"
        return node_hint(node, checker.nodes)
    return type_hint(color, checker.lists[node])
