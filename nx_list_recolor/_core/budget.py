"""The time and memory that one call may spend, and its progress reports."""

import logging
import math
import time
import traceback
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from itertools import chain, islice
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from nx_list_recolor.exceptions import InvalidInstance, RecoloringUndecided

logger = logging.getLogger("nx_list_recolor")

MEMORY_CAP = 2**30
"""Bytes that one engine's tables may take, over all components. More decides more."""
_NO_ROOM_TO_LOAD = "failed to map segment"  # as the loader of glibc words it
_Item = TypeVar("_Item")


def _seconds(timeout: Any) -> float:
    # numpy registers its time spans as integers.
    is_number = isinstance(timeout, Real) and not isinstance(timeout, np.timedelta64)
    if not (is_number and timeout >= 0):
        raise InvalidInstance(
            f"timeout must be a number of seconds or None, not {timeout!r}"
        )
    try:
        return float(timeout)  # a narrow numpy float would round the deadline
    except OverflowError:
        return math.inf


class Budget:
    """A deadline, with a note of what is being done for the error message."""

    chunk_size = 1 << 16  # items between looks at the clock: some milliseconds

    def __init__(self, timeout: float | None = None, progress: bool = False) -> None:
        self.timeout = timeout = None if timeout is None else _seconds(timeout)
        self.deadline = math.inf if timeout is None else time.monotonic() + timeout
        self.activity = "reading the input"
        self.engine_reports: dict[str, str] = {}
        self.bytes_reserved: Counter[str] = Counter()
        # What a task that improves a result has so far, in its own numbering.
        self.best: Any = None
        self.best_summary = ""
        self.lower_bound: float | None = None
        self._whole: Budget | None = None  # of which this is a `part`
        self._progress = None
        if progress:
            from nx_list_recolor._core.progress import Progress

            self._progress = Progress(timeout)

    def __enter__(self) -> "Budget":
        return self

    def __exit__(self, error: type | None, *details: object) -> None:
        if self._progress is not None:
            state = self._state("done" if error is None else self.activity)
            self._progress.close(state, error is None)
            self._progress = None

    def _state(self, activity: str) -> str:
        if not self.best_summary:
            return activity
        bound = "" if self.lower_bound is None else f" (at least {self.lower_bound:,})"
        return f"best: {self.best_summary}{bound}, {activity}"

    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def with_grace(self) -> "Budget":
        """Return a budget that ends a moment later, for finishing off a result."""
        return Budget(max(self.remaining(), 0) + 0.4)

    def part(self) -> "Budget":
        """Return a budget for a piece of the work, which keeps a best of its own."""
        other = copy(self)
        other.best = other.lower_bound = None
        other.best_summary = ""
        other._whole = self._whole or self
        return other

    def check(self) -> None:
        if self._progress is not None:
            self._progress.show((self._whole or self)._state(self.activity))
        if time.monotonic() >= self.deadline:
            raise self.undecided(
                f"the timeout of {self.timeout:g} s ran out while {self.activity}"
            )

    def paced(self, items: Collection[_Item]) -> Iterable[_Item]:
        """Return `items` for one pass, during which the timeout and Ctrl-C hold."""
        if len(items) <= self.chunk_size:
            return items

        def chunks(rest: Iterator[_Item]) -> Iterator[Iterable[_Item]]:
            for _ in range(0, len(items), self.chunk_size):
                self.check()
                yield islice(rest, self.chunk_size)

        return chain.from_iterable(chunks(iter(items)))

    def chunks(self, items: Iterable[_Item]) -> Iterator[list[_Item]]:
        """Yield `items` in lists, between which the timeout and Ctrl-C hold."""
        rest = iter(items)
        while chunk := list(islice(rest, self.chunk_size)):
            self.check()
            yield chunk

    def undecided(self, cause: str) -> RecoloringUndecided:
        reports = "".join(f" {name}: {x}." for name, x in self.engine_reports.items())
        best = f" Best so far: {self.best_summary}." if self.best_summary else ""
        return RecoloringUndecided(f"Undecided: {cause}.{reports}{best}")

    @contextmanager
    def watching_memory(self) -> Iterator[None]:
        """Turn a lack of memory in the block into `RecoloringUndecided`."""
        try:
            yield
        except (MemoryError, ImportError) as error:
            # numpy and python-sat load some of their libraries at first use.
            if isinstance(error, ImportError) and _NO_ROOM_TO_LOAD not in str(error):
                raise
            # The traceback would keep alive all that the failed work had allocated.
            traceback.clear_frames(error.__traceback__)
            raise self.undecided("the memory ran out") from error

    def keep_best(self, best: Any, summary: str) -> None:
        """Record a valid result, so that it outlasts the timeout."""
        self.best, self.best_summary = best, summary
        logger.debug("best so far: %s", summary)

    def begin(self, activity: str) -> None:
        self.activity = activity
        logger.debug("%s", activity)
        self.check()

    def report(self, engine: str, state: str) -> None:
        """Record how far an engine has got."""
        self.engine_reports[engine] = state
        logger.debug("%s: %s", engine, state)


class Reservation:
    """One engine run's share of `MEMORY_CAP`, given back on leaving the block."""

    def __init__(self, budget: Budget, engine: str) -> None:
        self._budget, self._engine, self._bytes = budget, engine, 0

    def __enter__(self) -> "Reservation":
        return self

    def __exit__(self, *exception: object) -> None:
        self.resize(0)

    def resize(self, size: int) -> bool:
        """Reserve `size` bytes in all, unless that would pass the cap."""
        total = self._budget.bytes_reserved[self._engine] + size - self._bytes
        if total > MEMORY_CAP:
            return False
        self._budget.bytes_reserved[self._engine], self._bytes = total, size
        return True


def memory_cap_text() -> str:
    return f"the memory cap of {MEMORY_CAP / 2**20:,.0f} MiB"
