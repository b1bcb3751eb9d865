"""A `concurrent.futures` executor that may be slow, busy or broken.

A *job* is a function that pickles and returns `Steps`. It gives the same result
anywhere, so the caller's process does a job itself if the executor fails or keeps it
waiting. The result of a call therefore does not depend on which executor it gets.
"""

import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from contextlib import closing
from typing import Any, TypeAlias

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Steps, finish
from nx_list_recolor.exceptions import InvalidInstance

Job: TypeAlias = Callable[[], Steps[Any]]

_PATIENCE_SECONDS = 4  # more lets a pool start, but waits longer on a busy one
_GRACE_SECONDS = 0.4  # for jobs to end with the call; less returns sooner
_POLL_SECONDS = 0.05  # less stops sooner, and wakes the caller more


def _work(job: Job) -> Any:
    return finish(job())


class Workers:
    """The executor of one call. It is dropped with a warning once it fails."""

    def __init__(self, executor: Executor, budget: Budget) -> None:
        self._executor = executor
        self._budget = budget
        self._unfinished: list[Future[Any]] = []
        self._is_alive = True
        self._is_busy = False  # this process did the last job sooner than the executor

    def submit(self, jobs: Sequence[Job]) -> list[Future[Any]]:
        """Return a future for each job. Where the executor fails, it is cancelled."""
        futures = []
        for job in jobs:
            future: Future[Any] = Future()
            future.cancel()
            try:
                if self._is_alive:
                    future = self._executor.submit(_work, job)
            except Exception as error:
                self._drop(error)
            futures.append(future)
        self._unfinished = [x for x in self._unfinished + futures if not x.done()]
        return futures

    def results(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Any]]:
        """Yield each job's index and result, in the order in which they come in."""
        pending = dict(enumerate(self.submit(jobs)))
        while pending:
            self.await_any(list(pending.values()))
            done = [index for index, future in pending.items() if future.done()]
            # The last job is the one that the executor would get to last.
            for index in done or [max(pending)]:
                yield index, self.result(jobs[index], pending.pop(index))

    def await_any(self, futures: list[Future[Any]]) -> None:
        """Wait until one is done, but only briefly while none of ours is running."""
        patience = min(_PATIENCE_SECONDS, self._budget.remaining() / 4)
        until = time.monotonic() + (0 if self._is_busy else patience)
        while not any(future.done() for future in futures):
            is_running = any(future.running() for future in self._unfinished)
            if time.monotonic() >= until and not is_running:
                return
            wait(futures, timeout=_POLL_SECONDS, return_when=FIRST_COMPLETED)
            if not any(future.done() for future in futures):
                self._budget.check()

    def result(self, job: Job, future: Future[Any]) -> Any:
        """Return the job's result, from whichever process has it first."""
        with closing(job()) as here:
            while not self._has_succeeded(future):
                self._budget.check()
                try:
                    next(here)
                except StopIteration as stop:
                    self._is_busy = True
                    future.cancel()
                    return stop.value
        self._is_busy = False
        return future.result()

    def _has_succeeded(self, future: Future[Any]) -> bool:
        if not future.done():
            return False
        try:
            future.result()
        except InvalidInstance:
            raise
        except (Exception, CancelledError) as error:
            self._drop(error)
            return False
        return True

    def _drop(self, error: BaseException) -> None:
        if self._is_alive:
            message = f"the executor failed with {error!r}; continuing without it"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        self._is_alive = False

    def close(self) -> None:
        # Dask cancels even a running job, without stopping it, so wait first. A
        # process pool cannot take back the jobs next in line, so do not wait long.
        unfinished = [future for future in self._unfinished if not future.done()]
        wait(unfinished, timeout=0 if self._is_busy else _GRACE_SECONDS)
        for future in unfinished:
            future.cancel()
