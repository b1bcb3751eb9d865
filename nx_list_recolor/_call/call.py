"""Run the solver for one public call, and turn its outcome into results or errors."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from decimal import Decimal
from functools import lru_cache, partial
from itertools import chain
from numbers import Integral, Real
from random import Random
from typing import Any, TypeVar, cast

import networkx as nx
import numpy as np

from nx_list_recolor._call.reasons import no_sequence
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import (
    MOST_MOVES,
    Context,
    Engine,
    Impossible,
    Outcome,
    Possible,
    Steps,
    collected,
    run_for,
)
from nx_list_recolor._core.types import Array
from nx_list_recolor._core.workers import Workers
from nx_list_recolor._index.indexing import LabeledInstance, index_problem
from nx_list_recolor._read.labels import is_blank
from nx_list_recolor._read.problem import Problem, read_problem
from nx_list_recolor._read.types import Coloring, Conflicts, Lists, Move
from nx_list_recolor._solver.executor import on_executor
from nx_list_recolor._solver.pipeline import check_method, solve
from nx_list_recolor._solver.relapses import sequence_without_relapses
from nx_list_recolor._tasks.shortest.fewer_moves import shorten, tidy_sequence
from nx_list_recolor._tasks.shortest.proof import prove_shortest
from nx_list_recolor._tasks.shortest.sequence import BestSequence
from nx_list_recolor.exceptions import (
    InvalidInstance,
    RecoloringUndecided,
)

STEPS_TO_TRY = 1 << 28  # about a second, to avoid one return to a tolerated clash
_Result = TypeVar("_Result")


class Call:
    def __init__(self, context: Context, engine: Engine) -> None:
        self.context, self.budget, self.engine = context, context.budget, engine

    def read(
        self, G: Any, lists: Lists, conflicts: Conflicts, **colorings: Coloring
    ) -> Problem:
        return read_problem(
            G, lists, conflicts, self.budget, partial=False, **colorings
        )

    def index(self, problem: Problem, keep: str = "answer") -> LabeledInstance:
        return index_problem(problem, self.budget, keep)

    def run(self, computation: Steps[_Result]) -> _Result:
        return self.context.run(computation)

    @contextmanager
    def keeping_best(self, in_labels: Callable[[Any], Any]) -> Iterator[None]:
        """Hand the budget's best result to a `RecoloringUndecided` that passes."""
        try:
            with self.budget.watching_memory():
                yield
        except RecoloringUndecided as error:
            if self.budget.best is not None:
                error.best = in_labels(self.budget.best)
            error.lower_bound = self.budget.lower_bound
            raise

    def decide(self, instance: Instance) -> Outcome:
        outcome = self.run(self.engine(instance, self.context))
        if outcome is None:
            raise self.budget.undecided("every engine reached its limit")
        return outcome

    def is_possible(self, labeled: LabeledInstance) -> bool:
        return isinstance(self.decide(labeled.instance), Possible)

    def _solution(self, labeled: LabeledInstance) -> Possible:
        outcome = self.decide(labeled.instance)
        if isinstance(outcome, Impossible):
            raise no_sequence(outcome, labeled, budget=self.budget)
        return outcome

    def first_sequence(self, labeled: LabeledInstance) -> BestSequence:
        """Decide the instance, and tidy the sequence that this gives."""
        solution = self._solution(labeled)
        self.budget.begin("building the sequence, though one is known to exist")
        moves = self._collect(solution.moves, solution.shortest_length or 0)
        if solution.shortest_length is None and not solution.is_short:
            return tidy_sequence(labeled.instance, moves, self.context)
        best = BestSequence(labeled.instance, moves)
        best.need(solution.shortest_length or 0)
        best.is_parked = True
        return best

    def _collect(self, chunks: Iterable[Array], known_length: int) -> Array:
        collecting = collected(chunks, MOST_MOVES)
        if known_length <= MOST_MOVES and (moves := self.run(collecting)) is not None:
            return moves
        self.budget.engine_reports.clear()
        raise self.budget.undecided(
            f"a sequence exists, but the one found is past the limit of "
            f"{MOST_MOVES:,} moves for a list; stream it with "
            "iter_recoloring_sequence or iter_rerouting_sequence"
        )

    def sequence(self, labeled: LabeledInstance) -> list[Move]:
        moves = shorten(self.first_sequence(labeled), self.context)
        if labeled.tolerated:
            moves = sequence_without_relapses(
                labeled.instance, labeled.tolerated, moves, self.try_sequence
            )
        return list(labeled.moves(moves))

    def try_sequence(self, instance: Instance) -> Array | None:
        """Return a short sequence, unless there is none or it is hard to find."""
        search = self.engine(instance, self.context)
        outcome = self.run(run_for(search, STEPS_TO_TRY + 256 * size_of(instance)))
        if not isinstance(outcome, Possible):
            return None
        context = self.context.aside()
        moves = self._collect(outcome.moves, 0)
        return shorten(tidy_sequence(instance, moves, context), context)

    def shortest_sequence(self, labeled: LabeledInstance) -> list[Move]:
        instance = labeled.instance
        changing = np.count_nonzero(instance.source != instance.target)
        self.budget.lower_bound = int(changing)
        try:
            with self.keeping_best(lambda moves: list(labeled.moves(moves))):
                best = self.first_sequence(labeled)
                shorten(best, self.context)
                moves = prove_shortest(best, self.context)
        except RecoloringUndecided as error:
            error.best_sequence = error.best
            raise
        return list(labeled.moves(moves))

    def stream(self, labeled: LabeledInstance) -> Iterator[Move]:
        if labeled.tolerated:
            return iter(self.sequence(labeled))
        solution = self._solution(labeled)
        # The caller sets the pace from here on.
        self.budget.deadline = math.inf
        return chain.from_iterable(map(labeled.moves, solution.moves))


@lru_cache(maxsize=16)  # seeding takes a tenth of a small call
def _first_draw(seed: int) -> float:
    return Random(seed).random()


def _own_random(seed: Any) -> Random:
    try:
        given = int(seed) if isinstance(seed, Integral) else seed
        if type(given) is int:
            return Random(_first_draw(given))
        return Random(nx.utils.create_py_random_state(given).random())
    except ValueError:
        raise InvalidInstance(
            f"seed must be an integer, a random state or None, not {seed!r}"
        ) from None


def _as_executor(given: Any) -> Executor:
    if hasattr(given, "get_executor") and not isinstance(given, Executor):
        # A Dask client has futures of its own kind, and would hash each job.
        given = given.get_executor(pure=False)
    if isinstance(given, type) or not callable(getattr(given, "submit", None)):
        raise InvalidInstance(
            "executor must be a concurrent.futures.Executor, a Dask Client or None, "
            f"not {type(given).__name__}"
        )
    return cast(Executor, given)


def _as_effort(given: Any) -> float:
    is_number = isinstance(given, Real | Decimal) and not isinstance(given, bool)
    if (
        not is_number
        or isinstance(given, np.timedelta64)
        or is_blank(given)
        or given < 0
    ):
        raise InvalidInstance(f"effort must be a number from 0 up, not {given!r}")
    return float(given) if given <= sys.float_info.max else math.inf


@contextmanager
def open_call(
    method: str = "auto",
    timeout: float | None = None,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
    *,
    wants_moves: bool = False,
    effort: float = 1,
) -> Iterator[Call]:
    """Check the options that all solvers share, and start the clock."""
    check_method(method)
    effort = _as_effort(effort)
    pool = None if executor is None else _as_executor(executor)
    random = _own_random(seed)
    with Budget(timeout, progress) as budget, budget.watching_memory():
        context = Context(budget, random, wants_moves, effort=effort)
        engine = partial(solve, method=method)
        if pool is None:
            yield Call(context, engine)
            return
        with closing(Workers(pool, budget)) as workers:
            engine = partial(engine, on_executor=partial(on_executor, workers))
            yield Call(context._replace(workers=workers), engine)
