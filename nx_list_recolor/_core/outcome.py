"""What an engine is given and what it gives back."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from random import Random
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, Part
from nx_list_recolor._core.kernel import DONE, Kernel
from nx_list_recolor._core.types import Array

if TYPE_CHECKING:
    from nx_list_recolor._core.workers import Workers

_Result = TypeVar("_Result")
LONGEST_SLICE = 1 << 23
"""The most steps of work that an engine does in one turn."""

MOST_MOVES = 10_000_000
"""The longest sequence that is held in memory."""


class Context(NamedTuple):
    budget: Budget
    random: Random
    wants_moves: bool
    is_trial: bool = False  # on a subgraph, whose progress says nothing of the whole
    solver: "Engine | None" = None  # for an engine that has subgraphs decided
    effort: float = 1  # the passes that `runners.improve` makes
    workers: "Workers | None" = None

    def report(self, engine: str, state: str) -> None:
        if not self.is_trial:
            self.budget.report(engine, state)

    def run(self, computation: "Steps[_Result]") -> _Result:
        """Run a computation to its end, or to the timeout."""
        with closing(computation):
            return finish(computation, self.budget.check)

    def aside(self) -> "Context":
        """Return the context for a side task, which has one pass at most."""
        return self._replace(budget=self.budget.part(), effort=min(self.effort, 1))

    def new_seed(self) -> int:
        return self.random.getrandbits(31)


class Possible(NamedTuple):
    """A yes. `moves` gives arrays of slots, lazily, if the context wants them."""

    moves: Iterable[Array] = ()
    shortest_length: int | None = None  # set if the moves are known to be shortest
    is_short: bool = False  # shortening them would not be worth its cost


class Impossible(NamedTuple):
    """A no. `reason` has a ``{}`` for `nodes`, which are at or near the cause.

    The reason is only for people to read. What code needs to know is in the fields.
    """

    reason: str
    nodes: Array
    searched_end: Literal["source", "target"] | None = None  # if all it reaches was met


Outcome: TypeAlias = Possible | Impossible
Steps: TypeAlias = Generator[int, None, _Result]
"""A computation that yields the steps of work done since it last paused."""
Engine: TypeAlias = Callable[[Instance, Context], Steps[Outcome | None]]
"""An algorithm. It returns None if it has to give up."""


def slices() -> Iterator[int]:
    """Yield how much work to do before each pause: little at first."""
    steps = 1 << 10
    while True:
        yield steps
        steps = min(2 * steps, LONGEST_SLICE)


def finish(
    computation: Steps[_Result], on_pause: Callable[[], object] = int
) -> _Result:
    """Run a computation to its end, calling `on_pause` at each pause."""
    while True:
        try:
            next(computation)
        except StopIteration as stop:
            return stop.value
        on_pause()


def run_for(computation: Steps[_Result], steps: float) -> Steps[_Result | None]:
    """Give a computation about `steps`, and close it. None means: not done."""
    with closing(computation):
        return (yield from resume(computation, steps))


def resume(computation: Steps[_Result], steps: float) -> Steps[_Result | None]:
    """Do as `run_for`, but leave the computation open, so that it can go on later."""
    while steps > 0:
        try:
            spent = next(computation)
        except StopIteration as stop:
            return stop.value
        steps -= spent
        yield spent
    return None


def in_batches(computation: Steps[_Result], steps: int = 1 << 16) -> Steps[_Result]:
    """Pause less often than a computation does, since each pause has its own cost."""
    with closing(computation):
        spent = 0
        try:
            while True:
                if (spent := spent + next(computation)) >= steps:
                    yield spent
                    spent = 0
        except StopIteration as stop:
            yield spent + 1
            return stop.value


def tallied(computation: Steps[_Result]) -> Steps[tuple[_Result, int]]:
    """Also return the steps that a computation took."""
    with closing(computation):
        spent = 0
        try:
            while True:
                spent += (steps := next(computation))
                yield steps
        except StopIteration as stop:
            return stop.value, spent


def run_kernel(kernel: Kernel, steps: float) -> Steps[bool]:
    """Advance a kernel by about `steps`, and return whether it is done."""
    for length in slices():
        before = kernel.steps
        status = kernel.run(int(min(steps, length)))
        steps -= kernel.steps - before
        yield kernel.steps - before
        if status == DONE or steps < 1:
            break
    return status == DONE


def spliced(moves: Array, slots: int, parts: Sequence[tuple[Array, Array]]) -> Array:
    """Put some parts' moves in place of the whole's own moves on those parts.

    The whole has so many `slots`. A part is its slots in the whole, and its moves.
    """
    is_outside = np.ones(slots, bool)
    for in_whole, _ in parts:
        is_outside[in_whole] = False
    inside = (in_whole[own] for in_whole, own in parts)
    return concatenated([moves[is_outside[moves]], *inside])


def outcome_for_whole(outcome: Outcome, part: Part) -> Outcome:
    """Renumber a part's outcome for the instance that the part was cut from."""
    if isinstance(outcome, Impossible):
        return outcome._replace(nodes=part.nodes[outcome.nodes])
    return Possible(map(part.slots.__getitem__, outcome.moves))


def concatenated(chunks: Iterable[Array]) -> Array:
    return np.concatenate([np.zeros(0, np.int32), *chunks])


def collected(chunks: Iterable[Array], most: int) -> Steps[Array | None]:
    """Return all the moves, or None as soon as there are over `most`."""
    held, length = [], 0
    for chunk in chunks:
        held.append(chunk)
        if (length := length + len(chunk)) > most:
            return None
        yield len(chunk)
    return concatenated(held)
