"""The two ways to run a table of strategies: `race` and `improve`.

Both count steps and never seconds, so a seed fixes the result. `improve` does the same
work in the same order at every effort, and only stops sooner or later. That is why
more effort is never worse.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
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
    def split(self: _Best, budget: Budget) -> Sequence[_Best]:
        """Return independent pieces that may gain; with fewer than two, it stays whole."""

    @abstractmethod
    def join(self: _Best, pieces: Sequence[_Best], budget: Budget) -> None:
        """Adopt what has been found on the first of the pieces from `split`."""

    @property
    def restart_factor(self) -> int:
        """Scale a search that starts anew in each pass: by 1, 2, 1, 4, 1, 2, 1, 8..."""
        number = self.passes + 1
        return number & -number


def improve(table: Table, best: Best, context: Context) -> Steps[None]:
    """Make one *pass* over the table for each unit of effort, until `best` is proved.

    Where the task falls into pieces, each piece's pass is a job. Elsewhere passes
    build on each other while they gain, and otherwise several seeds try at once.
    `best` keeps all gains if the timeout cuts in.
    """
    with closing(_passes(table, best, context)) as passes:
        try:
            _publish(best, context.budget)
            for steps in passes:
                _publish(best, context.budget)
                yield steps
        finally:
            _publish(best, context.budget)


def _publish(best: Best, budget: Budget) -> None:
    budget.lower_bound = best.lower_bound
    if best.result is not budget.best:
        budget.keep_best(best.result, best.summary())


def _passes(table: Table, best: Best, context: Context) -> Steps[None]:
    tries = 1
    while best.passes < context.effort and not best.is_proved():
        left = context.effort - best.passes
        before = best.summary()
        pieces = best.split(context.budget)
        if len(pieces) > 1:
            yield from _on_pieces(table, best, pieces, min(left, 1), context)
            best.passes += 1
        elif tries > 1:
            yield from _with_seeds(table, best, min(left, tries), context)
            best.passes += tries
        else:
            yield from _one_pass(best, table, min(left, 1), context)
            best.passes += 1
        has_gained = best.summary() != before
        tries = 1 if has_gained else min(2 * tries, _MOST_TRIES)
        yield 0


def _one_pass(
    best: Best, table: Table, portion: float, context: Context
) -> Steps[None]:
    """Give each strategy in turn its share, but stop after that `portion` of all."""

    def in_order() -> Steps[None]:
        for strategy in table:
            if not best.is_proved() and (steps := strategy.share_for(best, context)):
                logger.debug("%s: %s", table.task, strategy.name)
                yield from run_for(strategy.run(best, context), steps)

    steps = math.inf
    if portion < 1:
        steps = portion * sum(strategy.share_for(best, context) for strategy in table)
    return run_for(in_order(), steps)


def _on_pieces(
    table: Table, best: Best, pieces: Sequence[Best], portion: float, context: Context
) -> Steps[None]:
    chosen = list(pieces[: math.ceil(portion * len(pieces))])
    for piece in chosen:
        piece.passes = best.passes
    try:
        yield from side_by_side(_one_pass, chosen, [(table, 1)] * len(chosen), context)
    finally:
        # Each effort sees all that a lower one would have seen.
        for count in range(1, len(chosen) + 1):
            best.join(chosen[:count], Budget())


def _with_seeds(
    table: Table, best: Best, effort: float, context: Context
) -> Steps[None]:
    copies = [copy(best) for _ in range(math.ceil(effort))]
    for number, other in enumerate(copies):
        other.passes += number
    arguments = [(table, min(effort - number, 1)) for number in range(len(copies))]
    try:
        yield from side_by_side(_one_pass, copies, arguments, context)
    finally:
        for other in copies:
            best.take(other)
