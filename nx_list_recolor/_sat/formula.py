"""A growing formula, solved in slices so that the timeout and Ctrl-C hold.

The solver is MiniSat, which looks at its budget before every decision. Of the
others in python-sat, Glucose looks only at restarts, which can be a minute apart,
and CaDiCaL holds the GIL and answers Ctrl-C by jumping out of its own code.

Slices are counted in propagations, so that the clock never changes a model. One
propagation can take a thousand times as long as another, so all but the briefest
slices run on a second thread, while the caller's watches the clock.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Future, wait
from queue import SimpleQueue
from threading import Thread

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.types import Array

TRUE = 1
FALSE = -1
MOST_CLAUSES = 10_000_000  # more proves larger instances, and takes more memory
PAST_THE_LIMIT = f"the formula passed the limit of {MOST_CLAUSES:,} clauses"
STEPS_PER_CLAUSE = 128  # clauses are written by plain Python
_STEPS_PER_PROPAGATION = 16  # more gives SAT less time in its turns
_PROPAGATIONS_PER_SLICE = 1 << 18  # more restarts less, but others wait longer
_CLAUSES_WITHOUT_THREAD = 1 << 12  # more saves threads, but may miss the timeout
_LITERALS_PER_CLAUSE = 8  # a longer clause counts as several
_CLAUSES_BETWEEN_CHECKS = 1 << 13  # fewer stop sooner, and read the clock more
_SECONDS_BETWEEN_CHECKS = 0.05  # less stops sooner, and wakes the caller more


class TooLarge(Exception):
    """The formula has passed `MOST_CLAUSES`."""


class Formula:
    """Literals are nonzero integers. Leaving the block frees the solver."""

    def __init__(self, budget: Budget) -> None:
        from pysat.solvers import Minisat22

        self._budget = budget
        self._solver = Minisat22()
        self._job: Future[bool | None] = Future()
        self._jobs: SimpleQueue[tuple[Future, Sequence[int]] | None] = SimpleQueue()
        # A pool would refuse work once the main thread has ended.
        self._thread = Thread(target=self._serve, name="nx_list_recolor", daemon=True)
        self.variables = TRUE
        self.clauses = 0
        self._propagations = self._checked_at = 0
        self._solver.add_clause([TRUE])

    def __enter__(self) -> "Formula":
        return self

    def __exit__(self, *exception: object) -> None:
        self._jobs.put(None)
        self._stop_job()
        if self._thread.is_alive():
            self._thread.join()
        try:
            self._solver.delete()
        finally:
            # Ctrl-C can strike before python-sat forgets the memory that it has
            # freed, and its destructor would then free it again.
            self._solver.minisat = None

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def new_variables(self, count: int) -> Array:
        self.variables += count
        return np.arange(self.variables - count, self.variables, dtype=np.int32) + 1

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)
        self.clauses += 1 + len(clause) // _LITERALS_PER_CLAUSE
        if self.clauses - self._checked_at >= _CLAUSES_BETWEEN_CHECKS:
            self._checked_at = self.clauses
            self._budget.check()
        check_size(self.clauses)

    def add_all(self, *columns: Array) -> None:
        """Add a clause for each row of these columns of literals, unless it holds."""
        needed = np.logical_and.reduce([column != TRUE for column in columns])
        columns = tuple(column[needed] for column in columns)
        self.clauses += len(columns[0])
        check_size(self.clauses)
        add = self._solver.add_clause
        for low in range(0, len(columns[0]), _CLAUSES_BETWEEN_CHECKS):
            self._budget.check()
            chunk = slice(low, low + _CLAUSES_BETWEEN_CHECKS)
            for clause in zip(*(column[chunk].tolist() for column in columns)):
                add(clause)

    def prefer(self, literals: Sequence[int]) -> None:
        """Make the solver try these literals first."""
        for low in range(0, len(literals), _PROPAGATIONS_PER_SLICE):
            self._budget.check()
            self._solver.set_phases(literals[low : low + _PROPAGATIONS_PER_SLICE])

    def solve(
        self, assumptions: Sequence[int] = (), propagations: float = math.inf
    ) -> Steps[bool | None]:
        """Return whether there is a model, or None after so many `propagations`."""
        # A slice that cannot assign every variable would never find a model.
        shortest = _PROPAGATIONS_PER_SLICE + 4 * self.variables
        spent = 0
        while spent < propagations:
            self._budget.check()
            # Slices grow, since each resets how many learnt clauses may be kept.
            length = int(min(propagations - spent, max(shortest, spent // 4)))
            answer = self._solve_for(length, assumptions)
            done = self._solver.accum_stats()["propagations"] - self._propagations
            self._propagations += done
            spent += done + 1
            yield 1024 + _STEPS_PER_PROPAGATION * (done + len(assumptions))
            if answer is not None:
                return bool(answer)
        return None

    def _solve_for(self, propagations: int, assumptions: Sequence[int]) -> bool | None:
        """Run one slice, on the second thread unless it is sure to be brief."""
        self._solver.prop_budget(propagations)
        is_small = self.clauses <= _CLAUSES_WITHOUT_THREAD
        if is_small and propagations <= 2 * _PROPAGATIONS_PER_SLICE:
            return self._solve_here(assumptions)
        if self._thread.ident is None:
            try:
                self._thread.start()
            except RuntimeError:  # as Python 3.12 does once the main thread has ended
                return self._solve_here(assumptions)
        job = self._job = Future()
        try:
            self._jobs.put((job, assumptions))
            while not wait([job], _SECONDS_BETWEEN_CHECKS).done:
                self._budget.check()
        except BaseException:
            self._stop_job()
            raise
        return job.result()

    def _solve_here(self, assumptions: Sequence[int]) -> bool | None:
        # With expect_interrupt, python-sat drops the GIL and leaves SIGINT alone.
        return self._solver.solve_limited(assumptions, expect_interrupt=True)

    def _serve(self) -> None:
        """Be the second thread: run each slice that comes, until None does."""
        for job, assumptions in iter(self._jobs.get, None):
            if job.set_running_or_notify_cancel():
                try:
                    job.set_result(self._solve_here(assumptions))
                except BaseException as error:
                    job.set_exception(error)

    def _stop_job(self) -> None:
        if not self._job.cancel():
            self._solver.interrupt()
            wait([self._job])
            self._solver.clear_interrupt()

    def model(self) -> set[int]:
        """Return the true literals. A variable in no clause is false."""
        known = self._solver.get_model()
        return {*known, *range(-self.variables, -len(known))}

    def values(self, literals: Array) -> Array:
        """Tell for each of `literals` whether it is in the model."""
        known = np.array(self._solver.get_model(), np.int32)
        is_true = np.zeros(self.variables + 1, bool)
        is_true[known[known > 0]] = True
        return is_true[np.abs(literals)] == (literals > 0)

    def core(self) -> list[int]:
        """Return assumptions that cannot all hold."""
        return list(self._solver.get_core() or ())


def check_size(clauses: int) -> None:
    if clauses > MOST_CLAUSES:
        raise TooLarge
