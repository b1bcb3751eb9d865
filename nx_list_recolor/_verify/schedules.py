"""Read the rounds that a caller hands in, and find their faults from the definition.

A faulty move is carried out all the same, so that one slip does not make faults of
all the moves that count on it.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from nx_list_recolor._core.rollout import MOST_ROUNDS
from nx_list_recolor._read import node_tables
from nx_list_recolor._read.constraints import Constraints
from nx_list_recolor._read.labels import is_collection, is_hashable, show, warn
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color, Move, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import (
    as_moves,
    named_columns,
    numbered_moves,
    spelling_hint,
)
from nx_list_recolor.exceptions import InvalidInstance

_Skipped = Literal["empty", "ignored", "dropped with a warning"]


class Violation(NamedTuple):
    """One fault of a schedule, as `schedule_violations` lists them.

    Attributes
    ----------
    round : int or None
        Counted from 1. None if the node does not end on its target.
    node, color : hashable
        The move at fault, or the node and the color that it is left on.
    other : node or None
        The neighbor in the way, if there is one.
    reason : str
        What is wrong, in words.

    Examples
    --------
    >>> G = nx.path_graph("a")
    >>> nlr.schedule_violations(G, 2, {"a": 0}, {"a": 1}, [])
    [Violation(round=None, node='a', color=0, other=None,
               reason="node 'a' ends on color 0, but its target is 1")]
    """

    round: int | None
    node: Any
    color: Any
    other: Any
    reason: str


Violation.__module__ = "nx_list_recolor"  # for pickles


def as_rounds(given: Any, skipped: _Skipped = "ignored") -> Iterable[Any]:
    """`skipped` says what becomes of the numbers that a table's rounds leave out."""
    node_tables.refuse_foreign(given, "rounds")
    if node_tables.is_frame(given):
        return _table_rounds(given, skipped)
    if isinstance(given, str | bytes | Mapping | set | frozenset) or not isinstance(
        given, Iterable
    ):
        raise InvalidInstance(
            "rounds must be the lists of moves in their order, "
            f"not {type(given).__name__}"
        )
    return given


def _table_rounds(table: Any, skipped: _Skipped) -> list[list[Move]]:
    columns = named_columns(table)
    if not {"round", "node", "color"} <= columns.keys():
        raise InvalidInstance(
            "rounds: the table needs the columns 'round', 'node' and 'color'"
        )
    rounds: dict[Any, list[Move]] = defaultdict(list)
    for numbers, move in numbered_moves(columns, "rounds"):
        rounds[numbers[0]] += [move] if move else []
    odd = [number for number in rounds if not 1 <= number <= MOST_ROUNDS or number % 1]
    last = 0 if odd else int(max(rounds, default=0))
    if skipped == "empty":
        if odd:
            raise InvalidInstance(
                f"rounds: the table has a round {odd[0]!r}, but rounds are integers "
                f"from 1 to {MOST_ROUNDS:,}"
            )
        return [rounds[i + 1] for i in range(last)]
    if skipped != "ignored" and last > len(rounds):
        warn(
            f"rounds: the table skips some numbers, so its round {last} becomes round "
            f"{len(rounds)}. To keep an empty round, as windows may need, give it a "
            "row with no node and no color"
        )
    return list(rounds.values())


def as_round(given: Any) -> Iterable[Any]:
    moves = as_moves(given.items() if isinstance(given, Mapping) else given)
    if isinstance(moves, str | bytes) or not isinstance(moves, Iterable):
        raise InvalidInstance(
            "a round must be an iterable of (node, new_color) pairs, "
            f"not {type(moves).__name__}"
        )
    return moves


class Inspector:
    """Carries out round after round on the coloring `held`, and tells what is wrong."""

    def __init__(
        self, checker: Checker, constraints: Constraints, absent: Container[Node] = ()
    ) -> None:
        self._checker, self._constraints = checker, constraints
        source = checker.coloring("source")
        self.held = {node: source[node] for node in source if node not in absent}
        # Without the colors that are in no list, which a rule need not know.
        self._listed = self.held.copy()
        self.round, self.has_misspelling = 0, False
        self._moves: Counter[Node] = Counter()
        self._rounds_off: Counter[Node] = Counter()
        self._dark: dict[Node, None] = {}  # those off air and still within max_off
        self._groups_of = defaultdict(list)
        for index, (nodes, _) in enumerate(constraints.capacity):
            for node in nodes:
                self._groups_of[node].append(index)

    def faults(self, rounds: Iterable[Any]) -> Iterator[Violation]:
        target = self._checker.coloring("target")
        for moves in rounds:
            yield from self.faults_of_round(as_round(moves))
        for node, color in self.held.items():
            if color not in (target[node],):
                reason = f"ends on color {color!r}, but its target is {target[node]!r}"
                yield Violation(None, node, color, None, f"node {node!r} {reason}")

    def faults_of_round(self, moves: Iterable[Any]) -> Iterator[Violation]:
        self.round += 1
        new: dict[Node, Color] = {}
        for move in moves:
            is_pair = is_collection(type(move)) and len(move) == 2
            if not is_pair or not is_hashable(tuple(move)):
                reason = f"a move is a pair (node, new_color), not {move!r}"
                reason += self._hint(move)
                yield Violation(self.round, None, None, None, reason)
                continue
            node, color = move
            if node not in self.held:
                yield self._fault(node, color, f"is not in G{self._hint(move)}")
            elif self.held[node] in (color,) and node not in new:
                yield self._fault(node, color, f"already has color {color!r}")
            else:
                if node in new:
                    yield self._fault(node, color, "moves twice in one round")
                if not self._checker.allows(node, color):
                    reason = f"has no color {color!r} in its list{self._hint(move)}"
                    yield self._fault(node, color, reason)
                new[node] = color
        yield from self._clashes(new)
        yield from self._node_faults(new)
        yield from self._crowding(new)
        self.held.update(new)

    def _hint(self, move: Any) -> str:
        hint = spelling_hint(self._checker, move)
        self.has_misspelling = bool(hint)
        return hint

    def _fault(
        self, node: Node, color: Color, reason: str, other: Node = None
    ) -> Violation:
        return Violation(self.round, node, color, other, f"node {node!r} {reason}")

    def _clashes(self, new: dict[Node, Color]) -> Iterator[Violation]:
        checker, group = self._checker, self._constraints.together
        taken: dict[Node, Color] = {}
        for node, color in new.items():
            if not checker.allows(node, color):
                continue
            refusal = f"cannot take color {color!r}"
            for other in checker.blockers(node, color, self._listed):
                held = f"color {self.held[other]!r}"
                if other not in new:
                    reason = f"{refusal}: it clashes with {held} of node {other!r}"
                    yield self._fault(node, color, reason, other)
                elif group.get(node, -1) != group.get(other, -2):
                    wait = (
                        f"must wait for node {other!r} to leave {held} a round sooner"
                    )
                    yield self._fault(node, color, wait, other)
            for other in checker.blockers(node, color, taken):
                reason = f"{refusal} as node {other!r} takes {new[other]!r}"
                yield self._fault(node, color, reason, other)
            taken[node] = color
        for node in new:
            self._listed.pop(node, None)
        self._listed.update(taken)

    def _node_faults(self, new: dict[Node, Color]) -> Iterator[Violation]:
        _, windows, _, max_moves, max_off, _ = self._constraints
        for node, color in new.items():
            if node in windows and self.round not in windows[node]:
                advice = _nearest_open(windows[node], self.round)
                yield self._fault(node, color, f"moves outside its window; {advice}")
            self._moves[node] += 1
            if node in max_moves and (count := self._moves[node]) > max_moves[node]:
                reason = f"makes move {count}, but its max_moves is {max_moves[node]}"
                yield self._fault(node, color, reason)
            self._dark.pop(node, None)
            if color is OFF and node in max_off:
                self._dark[node] = None
        self._rounds_off.update(self._dark.keys())
        for node in [v for v in self._dark if self._rounds_off[v] > max_off[v]]:
            del self._dark[node]
            reason = f"is off air for longer than its max_off of {max_off[node]}"
            yield self._fault(node, OFF, reason)

    def _crowding(self, new: dict[Node, Color]) -> Iterator[Violation]:
        moving = defaultdict(list)
        for node in new:
            for index in self._groups_of.get(node, ()):
                moving[index].append(node)
        cap, capacity = self._constraints.max_per_round, self._constraints.capacity
        limits = [(f"capacity[{i}]", x, capacity[i][1]) for i, x in moving.items()]
        limits.append(("max_per_round", list(new), cap or len(new)))
        for name, nodes, most in limits:
            if len(nodes) > most:
                node = nodes[int(most)]
                reason = (
                    f"is one too many: {name} allows {most:,} in a round, and this one "
                    f"moves {show(nodes)}"
                )
                yield self._fault(node, new[node], reason)


def _nearest_open(window: range | frozenset[int], number: int) -> str:
    if not window:
        return "it has no round to move in"
    near: Iterable[int] = window
    if isinstance(window, range):
        place = max((number - window.start) // window.step, 0)
        near = [*window[place : place + 2], window[-1]]
    if later := [x for x in near if x > number]:
        return f"it next opens in round {min(later):,}"
    return f"it closed after round {max(near):,}"
