"""Read the rounds that a caller hands in, and check each from the definition."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral
from typing import Any

from nx_list_recolor._read import node_tables
from nx_list_recolor._read.types import Color, Move, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import (
    IllegalMove,
    named_columns,
    numbered_moves,
    replay,
)
from nx_list_recolor.exceptions import InvalidInstance


def read_cap(cap: Any) -> int | None:
    if cap is not None and (
        isinstance(cap, bool) or not isinstance(cap, Integral) or cap < 1
    ):
        raise InvalidInstance(f"max_per_round must be a positive integer, not {cap!r}")
    return None if cap is None else int(cap)


def as_rounds(given: Any) -> Iterable[Any]:
    node_tables.refuse_foreign(given, "rounds")
    if node_tables.is_frame(given):
        return _table_rounds(given)
    if isinstance(given, str | bytes | Mapping | set | frozenset) or not isinstance(
        given, Iterable
    ):
        raise InvalidInstance(
            "rounds must be the lists of moves in their order, "
            f"not {type(given).__name__}"
        )
    return given


def _table_rounds(table: Any) -> list[list[Move]]:
    columns = named_columns(table)
    if not {"round", "node", "color"} <= columns.keys():
        raise InvalidInstance(
            "rounds: the table needs the columns 'round', 'node' and 'color'"
        )
    rounds: dict[Any, list[Move]] = defaultdict(list)
    for numbers, move in numbered_moves(columns, "rounds"):
        if move:
            rounds[numbers[0]].append(move)
    return list(rounds.values())


def replay_round(
    checker: Checker, coloring: dict[Node, Color], moves: Any
) -> Iterator[Move]:
    """Like `replay`, but each move must also suit the colors that the round vacates."""
    vacated: dict[Node, Color] = {}
    moves = moves.items() if isinstance(moves, Mapping) else moves
    for node, color in replay(checker, coloring, moves):
        if node in vacated:
            raise IllegalMove(f"node {node!r} moves twice")
        for other in checker.blockers(node, color, vacated):
            raise IllegalMove(f"node {node!r} must wait for node {other!r}")
        vacated[node] = coloring[node]
        yield node, color
