"""Run components, and restarts with other seeds, on a `concurrent.futures` executor.

Work goes out in rounds of bounded jobs, and answers are taken in the jobs' order.
A job gives the same outcome anywhere, so the caller's process does one itself if
the executor keeps it waiting, and a seed still fixes the result. A job cannot be
resumed, so from the second round on the caller's process also works on each
batch, without ever starting over. That also covers for workers that die.
"""

import time
import warnings
from concurrent.futures import CancelledError, Executor, Future, wait
from contextlib import ExitStack, closing
from copy import deepcopy
from itertools import chain, count, cycle, islice
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget, logger
from nx_list_recolor._core.components import changing, find_components
from nx_list_recolor._core.instance import Instance, Part, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Engine,
    Impossible,
    Outcome,
    Possible,
    Steps,
    collected,
    finish,
    outcome_for_whole,
    resume,
    run_for,
)
from nx_list_recolor.exceptions import InvalidInstance, RecoloringUndecided

_MOST_BATCHES = 16  # more keep more workers busy, and send more messages
_FEWEST_JOBS = 4  # in later rounds; more restarts get lucky sooner, at more CPU
_FIRST_STEPS, _MOST_STEPS = 1 << 22, 1 << 27  # more restart less, but stop later
_MOST_MOVES_SENT = 1 << 23  # more lets workers answer more, in larger messages
_PATIENCE_SECONDS = 4  # more lets a pool start, but waits longer on a busy one
_GRACE_SECONDS, _POLL_SECONDS = 0.4, 0.05  # less returns sooner, and polls more


class _Job(NamedTuple):
    engine: Engine
    instance: Instance
    seed: int
    wants_moves: bool
    steps: int
    deadline: float  # by the wall clock, since a job may wait in a queue


_Future: TypeAlias = "Future[Outcome | None]"


def _work(job: _Job) -> Outcome | None:
    return finish(_work_in_steps(job))


def _work_in_steps(job: _Job) -> Steps[Outcome | None]:
    budget = Budget(max(job.deadline - time.time(), 0))
    context = Context(budget, Random(job.seed), job.wants_moves)
    try:
        budget.check()
        # Arrays may arrive as unaligned or read-only views of a network buffer.
        attempt = job.engine(deepcopy(job.instance), context)
        outcome = yield from run_for(attempt, job.steps)
        if not isinstance(outcome, Possible):
            return outcome
        if not job.wants_moves:
            return Possible()
        # Only the caller's process can stream a longer sequence.
        moves = yield from collected(outcome.moves, _MOST_MOVES_SENT)
        return None if moves is None else Possible([moves])
    except RecoloringUndecided:
        return None


def _batches(instance: Instance, budget: Budget) -> list[Part]:
    """Deal the components that must change into batches, largest first."""
    components = find_components(instance, budget)
    changed = changing(instance, components)
    by_size = np.argsort(-sizes(components.start), kind="stable")
    by_size = by_size[changed[by_size]]
    batch = np.full(components.number, -1)
    batch[by_size] = np.arange(len(by_size)) % _MOST_BATCHES
    return [
        restrict(instance, components.nodes_where(batch == number))
        for number in range(batch.max() + 1)
    ]


class _Workers:
    """An executor that may be busy, and is dropped with a warning once it fails."""

    def __init__(self, executor: Executor, budget: Budget) -> None:
        self._executor, self._budget = executor, budget
        self._unfinished: list[_Future] = []
        self._is_alive, self._is_busy = True, False

    def _drop(self, error: BaseException) -> None:
        if self._is_alive:
            message = f"the executor failed with {error!r}; continuing without it"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        self._is_alive = False

    def submit(self, jobs: list[_Job]) -> list[_Future]:
        """Return a future for each job, or for fewer if the executor fails."""
        self._unfinished = [x for x in self._unfinished if not x.done()]
        first = len(self._unfinished)
        try:
            for job in jobs if self._is_alive else ():
                self._unfinished.append(self._executor.submit(_work, job))
        except Exception as error:
            self._drop(error)
        return self._unfinished[first:]

    def await_briefly(self, future: _Future) -> None:
        patience = min(_PATIENCE_SECONDS, self._budget.remaining() / 4)
        until = time.monotonic() + (0 if self._is_busy else patience)
        while not future.done() and time.monotonic() < until:
            wait([future], timeout=_POLL_SECONDS)
            self._budget.check()

    def outcome(self, job: _Job, future: _Future) -> Outcome | None:
        """Return the job's outcome, from whichever process has it first."""
        self.await_briefly(future)
        with closing(_work_in_steps(job)) as here:
            while not future.done():
                self._budget.check()
                try:
                    next(here)
                except StopIteration as stop:
                    self._is_busy = True
                    future.cancel()
                    return stop.value
        self._is_busy = False
        try:
            return future.result()
        except InvalidInstance:
            raise
        except (Exception, CancelledError) as error:
            self._drop(error)
            return None

    def close(self) -> None:
        # Dask cancels even a running job, without stopping it, so wait first. A
        # process pool cannot take back the jobs next in line, so do not wait long.
        unfinished = [x for x in self._unfinished if not x.done()]
        wait(unfinished, timeout=0 if self._is_busy else _GRACE_SECONDS)
        for future in unfinished:
            future.cancel()


def on_executor(
    executor: Executor, engine: Engine, instance: Instance, context: Context
) -> Steps[Outcome | None]:
    budget = context.budget
    parts = _batches(instance, budget)
    answers: dict[int, Outcome] = {}

    def here(batch: int) -> Steps[None]:
        outcome = yield from engine(parts[batch].instance, context)
        del local[batch]
        if outcome is not None:
            answers[batch] = outcome

    with ExitStack() as stack:
        workers = stack.enter_context(closing(_Workers(executor, budget)))
        local = {i: stack.enter_context(closing(here(i))) for i in range(len(parts))}
        for number in count():
            left = [batch for batch in range(len(parts)) if batch not in answers]
            if not any(batch in local for batch in left):
                break
            steps = min(_FIRST_STEPS << 2 * min(number, 8), _MOST_STEPS)
            deadline = time.time() + budget.remaining()
            chosen = list(
                islice(cycle(left), max(len(left), _FEWEST_JOBS * (number > 0)))
            )
            jobs = []
            for piece in (parts[batch].instance for batch in chosen):
                effort, seed = steps + 128 * size_of(piece), context.new_seed()
                jobs.append(
                    _Job(engine, piece, seed, context.wants_moves, effort, deadline)
                )
            logger.debug("round %d: %d jobs of %d steps", number, len(jobs), steps)
            futures = workers.submit(jobs)
            for batch in left if number else ():
                if batch in local:
                    yield from resume(local[batch], steps / len(left))
            for batch, job, future in zip(chosen, jobs, futures):
                if batch in answers:
                    workers.await_briefly(future)
                elif (found := workers.outcome(job, future)) is not None:
                    answers[batch] = found
            yield steps * len(futures)
            for batch, outcome in answers.items():
                if isinstance(outcome, Impossible):
                    return outcome_for_whole(outcome, parts[batch])
    if len(answers) < len(parts):
        return None
    lifted = (
        outcome_for_whole(answers[batch], part) for batch, part in enumerate(parts)
    )
    return Possible(
        chain.from_iterable(x.moves for x in lifted if isinstance(x, Possible))
    )
