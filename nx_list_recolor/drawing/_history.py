"""Check a sequence or a schedule, and cut it into frames."""

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import chain, islice, pairwise
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from nx_list_recolor._read.constraints import GivenGroups, read_constraints
from nx_list_recolor._read.node_tables import is_frame
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.types import Color, Move, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import IllegalMove, as_moves, replay
from nx_list_recolor._verify.schedules import Inspector, as_rounds
from nx_list_recolor.drawing._text import counted, label_text
from nx_list_recolor.exceptions import InvalidInstance

_MOST_MOVES = 200_000


class Frame(NamedTuple):
    title: str
    coloring: dict[Node, Color]
    moved: set[Node]
    waiting: set[Node]  # those that move in a later frame
    is_start: bool = False


class History:
    """A start and valid steps from it, each of which is one move or one round.

    The `outages` hold no color during the steps.
    """

    def __init__(
        self,
        problem: Problem,
        given: Any,
        rounds: bool,
        together: GivenGroups,
        outages: Container[Node] = (),
    ) -> None:
        self.checker = checker = Checker(problem)
        self.start = checker.coloring("source")
        self.rounds = rounds
        self.outages = [v for v in self.start if v in outages]
        self.end = {v: c for v, c in self.start.items() if v not in outages}
        if rounds:
            constraints = read_constraints(problem, together=together)
            inspector = Inspector(checker, constraints, outages)
            self.steps = list(_checked_rounds(inspector, given, outages))
            self.end = inspector.held
        else:
            self.steps = [[move] for move in _checked(checker, self.end, given)]

    def colors(self) -> Iterator[Color]:
        return chain(self.start.values(), (c for step in self.steps for _, c in step))

    def frames(self, most: int) -> list[Frame]:
        """Return the start, the end, and evenly spaced colorings between them."""
        count = min(most, len(self.steps) + 1)
        stops = np.linspace(0, len(self.steps), count).round().astype(int).tolist()
        last_step = {v: i for i, step in enumerate(self.steps) for v, _ in step}
        frames = [Frame("start", self.start, set(), set(last_step), is_start=True)]
        for done, stop in pairwise(stops):
            changes = dict(chain.from_iterable(self.steps[done:stop]))
            coloring = frames[-1].coloring | changes
            waiting = {v for v in frames[-1].waiting if last_step[v] >= stop}
            title = self._title(done, stop)
            frames.append(Frame(title, coloring, set(changes), waiting))
        return frames

    def _title(self, done: int, stop: int) -> str:
        unit = "round" if self.rounds else "move"
        if stop - done > 1:
            span = f"{unit}s {done + 1:,} to {stop:,}"
            moves = counted(sum(map(len, self.steps[done:stop])), "move")
            return f"{span}: {moves}" if self.rounds else span
        step = self.steps[done]
        if len(step) != 1:
            return f"{unit} {stop:,}: {counted(len(step), 'move')}"
        return f"{unit} {stop:,}: " + " → ".join(map(label_text, step[0]))


def check_max_frames(max_frames: Any, limit: int) -> None:
    if not isinstance(max_frames, Integral) or not 2 <= int(max_frames) <= limit:
        raise InvalidInstance(
            f"max_frames must be an integer from 2 to {limit:,}, not {max_frames!r}"
        )


def _read(items: Any, argument: str, room: int = _MOST_MOVES) -> list[Any]:
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
        raise InvalidInstance(f"{argument} must be a list, not {type(items).__name__}")
    found = list(islice(items, room + 1))
    if len(found) > room:
        raise InvalidInstance(
            f"a picture has a limit of {_MOST_MOVES:,} moves or rounds; "
            "draw a part of the sequence"
        )
    return found


def _checked(checker: Checker, coloring: dict[Node, Color], given: Any) -> list[Move]:
    moves = _read(as_moves(given), "moves")
    try:
        return list(replay(checker, coloring, moves))
    except IllegalMove as error:
        first = moves[0]
        if isinstance(first, list) and all(isinstance(x, tuple) for x in first):
            raise InvalidInstance(
                f"{error}; for a schedule, pass rounds=True"
            ) from None
        raise


def _checked_rounds(
    inspector: Inspector, schedule: Any, outages: Container[Node]
) -> Iterator[list[Move]]:
    room = _MOST_MOVES
    if is_frame(schedule):
        schedule = as_rounds(schedule, "dropped with a warning")
    for number, given in enumerate(_read(schedule, "a schedule"), 1):
        moves = _read(as_moves(given), f"round {number}", room)
        room -= len(moves)
        for _, node, _, _, reason in inspector.faults_of_round(moves):
            if node in outages:
                reason = f"node {node!r} moves, though it is among the outages"
            raise InvalidInstance(f"in round {number}, {reason}")
        yield [(node, color) for node, color in moves]
