"""Run searches side by side, in turns or on an executor, with the same results."""

import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from copy import deepcopy
from dataclasses import dataclass
from random import Random
from typing import Any

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Context, Steps
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor.exceptions import RecoloringUndecided

_TURN = 1 << 22  # steps; shorter turns are fairer at the timeout, but switching costs
_SECONDS_TO_RETURN = 0.1  # a job stops so much early, for its gains to come back


@dataclass
class _Job:
    search: Callable[..., Steps[Any]]
    state: Any
    arguments: tuple[Any, ...]
    seed: int
    wants_moves: bool
    deadline: float  # by the wall clock, since a job may wait in a queue

    def __call__(self) -> Steps[tuple[Any, int]]:
        """Return the state after the search, and the steps that it took."""
        budget = Budget(max(self.deadline - time.time(), 0))
        context = Context(budget, Random(self.seed), self.wants_moves)
        # Arrays may arrive as unaligned or read-only views of a network buffer.
        state, arguments = deepcopy((self.state, self.arguments))
        spent = 0
        with suppress(RecoloringUndecided):
            budget.check()
            with closing(self.search(state, *arguments, context)) as search:
                for steps in search:
                    spent += steps
                    budget.check()
                    yield steps
        return state, spent


def side_by_side(
    search: Callable[..., Steps[Any]],
    states: list[Any],
    arguments: Sequence[tuple[Any, ...]],
    context: Context,
) -> Steps[int]:
    """Run ``search(state, *arguments, context)`` for each state, with its own seed.

    A search must be bounded, must pickle, and leaves what it finds in its state.
    Afterwards `states` holds those, also if the timeout has cut in.

    The steps are returned, for the caller to yield once it has used the results. Only
    then can a limit on steps cut it off, and so at one place with or without workers.
    """
    seeds = [context.new_seed() for _ in states]
    if context.workers is None or len(states) < 2:
        return (yield from _in_turns(search, states, arguments, seeds, context))
    deadline = time.time() + context.budget.remaining() - _SECONDS_TO_RETURN
    jobs = [
        _Job(search, *each, context.wants_moves, deadline)
        for each in zip(states, arguments, seeds)
    ]
    total = 0
    for index, (state, spent) in context.workers.results(jobs):
        states[index] = state
        total += spent
    if time.time() >= deadline:  # the jobs were cut off, so let nothing build on them
        time.sleep(max(context.budget.remaining(), 0))
        context.budget.check()
    return total


def _in_turns(
    search: Callable[..., Steps[Any]],
    states: list[Any],
    arguments: Sequence[tuple[Any, ...]],
    seeds: list[int],
    context: Context,
) -> Steps[int]:
    # A search that is alone may hand out jobs of its own.
    workers = context.workers if len(states) == 1 else None
    tasks = []
    for state, own, seed in zip(states, arguments, seeds):
        budget = context.budget.part()
        apart = Context(budget, Random(seed), context.wants_moves, workers=workers)
        tasks.append(search(state, *own, apart))
    total = 0
    with closing(take_turns(tasks, [1] * len(tasks), _TURN)) as events:
        for event in events:
            total += event if isinstance(event, int) else 0
            yield 0
    return total
