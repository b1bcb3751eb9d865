"""Decide on an executor: components, and restarts with other seeds.

Work goes out in rounds of bounded jobs, and answers are taken in the jobs' order, so a
seed still fixes the result. A job cannot be resumed, so from the second round on the
caller's process also works on each batch, without ever starting over.
"""

import time
from contextlib import ExitStack, closing
from copy import deepcopy
from dataclasses import dataclass
from itertools import chain, count, cycle, islice
from random import Random

from nx_list_recolor._core.budget import Budget, logger
from nx_list_recolor._core.components import batches, changing, find_components
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Engine,
    Impossible,
    Outcome,
    Possible,
    Steps,
    collected,
    outcome_for_whole,
    resume,
    run_for,
)
from nx_list_recolor._core.workers import Workers
from nx_list_recolor.exceptions import RecoloringUndecided

_FEWEST_JOBS = 4  # in later rounds; more restarts get lucky sooner, at more CPU
# For one job. More restart less, but stop later.
_FIRST_STEPS = 1 << 22
_MOST_STEPS = 1 << 27
_PASSES = 128  # over the batch, on top of that, so that a large one gets as far
_MOST_MOVES_SENT = 1 << 23  # more lets workers answer more, in larger messages


@dataclass
class _Attempt:
    engine: Engine
    instance: Instance
    seed: int
    wants_moves: bool
    steps: int
    deadline: float  # by the wall clock, since a job may wait in a queue

    def __call__(self) -> Steps[Outcome | None]:
        budget = Budget(max(self.deadline - time.time(), 0))
        context = Context(budget, Random(self.seed), self.wants_moves)
        try:
            budget.check()
            # Arrays may arrive as unaligned or read-only views of a network buffer.
            attempt = self.engine(deepcopy(self.instance), context)
            outcome = yield from run_for(attempt, self.steps)
            if not isinstance(outcome, Possible):
                return outcome
            if not self.wants_moves:
                return Possible()
            # Only the caller's process can stream a longer sequence.
            moves = yield from collected(outcome.moves, _MOST_MOVES_SENT)
            return None if moves is None else Possible([moves])
        except RecoloringUndecided:
            return None


def on_executor(
    workers: Workers, engine: Engine, instance: Instance, context: Context
) -> Steps[Outcome | None]:
    """Run `engine` on batches of the components that must change."""
    components = find_components(instance, context.budget)
    parts = batches(instance, components, changing(instance, components))
    answers: dict[int, Outcome] = {}

    def here(batch: int) -> Steps[None]:
        outcome = yield from engine(parts[batch].instance, context)
        del local[batch]
        if outcome is not None:
            answers[batch] = outcome

    def attempt_at(batch: int, steps: int) -> _Attempt:
        piece = parts[batch].instance
        steps += _PASSES * size_of(piece)
        deadline = time.time() + context.budget.remaining()
        seed = context.new_seed()
        return _Attempt(engine, piece, seed, context.wants_moves, steps, deadline)

    with ExitStack() as stack:
        local = {i: stack.enter_context(closing(here(i))) for i in range(len(parts))}
        for number in count():
            left = [batch for batch in range(len(parts)) if batch not in answers]
            if not any(batch in local for batch in left):
                break
            steps = min(_FIRST_STEPS << 2 * min(number, 8), _MOST_STEPS)
            job_count = max(len(left), _FEWEST_JOBS) if number else len(left)
            chosen = list(islice(cycle(left), job_count))
            jobs = [attempt_at(batch, steps) for batch in chosen]
            logger.debug("round %d: %d jobs of %d steps", number, len(jobs), steps)
            futures = workers.submit(jobs)
            for batch in left if number else ():
                if batch in local:
                    yield from resume(local[batch], steps / len(left))
            for batch, job, future in zip(chosen, jobs, futures):
                workers.await_any([future])
                if batch not in answers:
                    outcome = workers.result(job, future)
                    if outcome is not None:
                        answers[batch] = outcome
            yield steps * len(jobs)
            for batch, outcome in answers.items():
                if isinstance(outcome, Impossible):
                    return outcome_for_whole(outcome, parts[batch])
    if len(answers) < len(parts):
        return None
    lifted = [outcome_for_whole(answers[i], part) for i, part in enumerate(parts)]
    chunks = (outcome.moves for outcome in lifted if isinstance(outcome, Possible))
    return Possible(chain.from_iterable(chunks))
