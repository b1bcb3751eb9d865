"""The two ways to run a table of strategies: `race` and `improve`.

Both count steps and never seconds, so a seed fixes the result. `improve` does the same
work in the same order at every effort, and only stops sooner or later. That is why
more effort is never worse.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import closing
from copy import copy
from typing import Any, TypeVar

from nx_list_recolor._core.budget import Budget, logger
from nx_list_recolor._core.jobs import side_by_side
from nx_list_recolor._core.outcome import Context, Steps, run_for
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.turns import take_turns

_MOST_TRIES = 8  # at once; more keep more workers busy, but build less on each other
_Best = TypeVar("_Best", bound="Best")


def race(table: Iterable[Strategy], *arguments: Any) -> Steps[Any]:
    """Let the strategies take turns. Return the first answer that is not None."""
    shares = [(strategy, strategy.share_for(*arguments)) for strategy in table]
    entrants = [strategy for strategy, share in shares if share]
    tasks = [strategy.run(*arguments) for strategy in entrants]
    turns = take_turns(tasks, [share for _, share in shares if share], 1)
    with closing(turns) as events:
        for event in events:
            if isinstance(event, int):
                yield event
                continue
            index, answer = event
            if answer is not None:
                logger.debug("%s won a race", entrants[index].name)
                return answer
    return None


class Best(ABC):
    """A task, with its best result so far and a bound that no result beats.

    It may be sent to a worker, so it holds no context and no kernel. A shallow copy
    must be independent, so a better result replaces the old one and never edits it.
    """

    result: Any
    lower_bound: Any
    passes = 0  # that were begun before the present one
    vain_passes = 0  # in a row, just before the present one
    fraction = 1.0  # of the whole task, by which a piece scales its fixed efforts

    @abstractmethod
    def is_proved(self) -> bool:
        """Tell whether no result is better."""

    @abstractmethod
    def summary(self) -> str:
        """Describe the result in a few words, such as "12 moves"."""

    @abstractmethod
    def take(self: _Best, other: _Best) -> None:
        """Adopt what a copy has found: a better result, or a higher bound."""

    @abstractmethod
    def split(self: _Best, budget: Budget) -> list[_Best]:
        """Return independent pieces that may gain, or none if it is to stay whole."""

    @abstractmethod
    def join(self: _Best, pieces: list[_Best]) -> None:
        """Adopt what has been found on the pieces from `split`, in linear time."""

    def tidy(self, context: Context) -> Steps[None]:
        """Do what only the whole can, after a pass over all its pieces."""
        yield from ()

    @property
    def restart_factor(self) -> int:
        """Scale a search that fails and starts anew: by 1, 2, 1, 4, 1, 2, 1, 8..."""
        number = self.vain_passes + 1
        return number & -number


def improve(table: Table, best: Best, context: Context) -> Steps[None]:
    """Make one *pass* over the table for each unit of effort, until `best` is proved.

    Where the task falls into pieces, each piece's pass is a job. Elsewhere passes
    build on each other while they gain, and otherwise several seeds try at once.
    `best` keeps all gains if the timeout cuts in.
    """
    return published(best, _passes(table, best, context), context.budget)


def published(best: Best, work: Steps[object], budget: Budget) -> Steps[None]:
    """Keep the budget up to date on `best` during the work, for progress and errors."""
    with closing(work):
        try:
            _publish(best, budget)
            for steps in work:
                _publish(best, budget)
                yield steps
        finally:
            _publish(best, budget)


def _publish(best: Best, budget: Budget) -> None:
    budget.lower_bound = best.lower_bound
    if best.result is not budget.best:
        budget.keep_best(best.result, best.summary())


def _passes(table: Table, best: Best, context: Context) -> Steps[None]:
    pieces: list[Best] = []
    tries = 1
    while best.passes < context.effort and not best.is_proved():
        if best.passes == 0:
            pieces = best.split(context.budget)
        left = context.effort - best.passes
        before = best.summary()
        if pieces:
            yield (yield from _on_pieces(table, best, pieces, min(left, 1), context))
            if left >= 1:
                yield from best.tidy(context)
        elif tries > 1:
            yield (yield from _with_seeds(table, best, min(left, tries), context))
        else:
            yield from _one_pass(best, table, min(left, 1), context)
            yield 0  # for a look at the clock, even if no strategy applies
        best.passes += tries
        # The summary tells the size, which a result that is only as good leaves alone.
        is_vain = best.summary() == before
        best.vain_passes = best.vain_passes + tries if is_vain else 0
        tries = min(2 * tries, _MOST_TRIES) if is_vain and not pieces else 1


def _one_pass(
    best: Best, table: Table, portion: float, context: Context
) -> Steps[None]:
    """Give each strategy in turn its share, but stop after that `portion` of all."""

    def in_order() -> Steps[None]:
        for strategy in table:
            steps = 0 if best.is_proved() else strategy.share_for(best, context)
            if steps:
                logger.debug("%s: %s", table.task, strategy.name)
                yield from run_for(strategy.run(best, context), steps)

    most = math.inf
    if portion < 1:
        most = portion * sum(strategy.share_for(best, context) for strategy in table)
    return run_for(in_order(), most)


def _on_pieces(
    table: Table, best: Best, pieces: list[Best], portion: float, context: Context
) -> Steps[int]:
    """Make a pass over that `portion` of the pieces that are not proved yet."""
    places = [place for place, piece in enumerate(pieces) if not piece.is_proved()]
    places = places[: math.ceil(portion * len(places))]
    states = [copy(pieces[place]) for place in places]
    for state in states:
        state.passes = best.passes
        state.vain_passes = best.vain_passes
    arguments = [(table, 1)] * len(states)
    try:
        return (yield from side_by_side(_one_pass, states, arguments, context))
    finally:
        # One by one, so that each effort sees all that a lower one would have seen.
        for place, state in zip(places, states):
            pieces[place] = state
            best.join(pieces)


def _with_seeds(
    table: Table, best: Best, effort: float, context: Context
) -> Steps[int]:
    """Make so many passes at once, all from the same result."""
    states = [copy(best) for _ in range(math.ceil(effort))]
    for number, state in enumerate(states):
        state.passes += number
        state.vain_passes += number
    arguments = [(table, min(effort - number, 1)) for number in range(len(states))]
    try:
        return (yield from side_by_side(_one_pass, states, arguments, context))
    finally:
        for state in states:
            best.take(state)
