"""Searches with names, and the table in which each task lists its own.

`runners` has the two ways to run a table. Since all tables stand in `TABLES`, a test
can run each strategy alone, and the benchmark can leave each one out.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from nx_list_recolor._core.outcome import Steps

TABLES: dict[str, "Table"] = {}
"""By the name of the task."""


def _always(*arguments: Any) -> bool:
    return True


class Strategy(NamedTuple):
    """A search, when it applies, and how much work it gets.

    All three functions take the arguments that the table is run with. In a race,
    only the ratios of the shares count. In an improvement, a share is the most steps
    that the strategy gets in one pass.
    """

    name: str
    run: Callable[..., Steps[Any]]
    share: float | Callable[..., float] = 1
    applies: Callable[..., bool] = _always

    def share_for(self, *arguments: Any) -> float:
        """Return the share, or 0 if the strategy does not apply."""
        if not self.applies(*arguments):
            return 0
        return self.share(*arguments) if callable(self.share) else self.share


class Table:
    """The strategies of one task, in the order in which they start."""

    def __init__(self, task: str, *strategies: Strategy) -> None:
        self.task = task
        self.strategies = strategies
        TABLES[task] = self

    def __iter__(self) -> Iterator[Strategy]:
        return iter(self.strategies)

    def __reduce__(self) -> tuple[Any, ...]:
        """Go to a worker by name, since a table may hold lambdas."""
        return _table_of, (self.task,)


def _table_of(task: str) -> Table:
    return TABLES[task]
