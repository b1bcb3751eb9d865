"""Local search on whole rounds: squeeze one out, and then thin out the moves.

To lose a round, two are merged, and the faults that this makes are repaired as in
`_engines.reroute`. That engine also builds a schedule from nothing.

To lose a move, a node is forced onto a shorter route, and a few neighbors may answer.
All is undone unless the faults go and the moves cost no more than before.
"""

from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.instance import Instance, end_of, size_of
from nx_list_recolor._core.outcome import Context, Steps, in_batches, run_kernel
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.reroute import plan
from nx_list_recolor._engines.reroute.routes import Prices, Routes, most_rounds
from nx_list_recolor._tasks.rounds.schedules import Schedule, from_routes, loosened

# Repairs take turns with these. The first is faster, and the second gets stuck less.
_FIRM = Prices(base=384, rise=16, memory=24, is_eager=True)
_SOFT = Prices(base=192, rise=16, memory=24, is_eager=False)
_WINDOW = 40  # rounds around a merge; more make room from further off, more slowly
_THINNING_WINDOW = 64  # more sees longer detours, and each kick costs more
_PASSES = 16  # of the first effort; more gives up on a merge later
_GROWTH = 1.4  # of the effort, after each failure; more tries fewer merges
_KICKS_PER_NODE = 64  # more saves a few moves
_STEPS_TO_SET_UP = 1 << 17  # of Python, around the kernel


class _Window(NamedTuple):
    """Some consecutive rounds of a schedule, as a table of routes."""

    whole: Schedule
    low: int
    high: int
    routes: Array

    def replaced(self, routes: Array, keep_gaps: bool) -> Schedule:
        """Return the whole schedule, with `routes` in place of these rounds."""
        whole = self.whole
        inner = from_routes(routes, keep_gaps)
        before = whole.between(0, self.low)
        return before.then(inner).then(whole.between(self.high, whole.rounds))


def _window(instance: Instance, whole: Schedule, low: int, high: int) -> _Window:
    start = end_of(instance, whole.between(0, low).moves)
    routes = whole.between(low, high).routes(instance._replace(source=start))
    return _Window(whole, low, high, routes)


class LocalSearch:
    def __init__(self, instance: Instance, rollout: Rollout, context: Context) -> None:
        self._instance = instance
        self._rollout = rollout
        self._context = context
        self._widest = most_rounds(instance, rollout)
        self._has_gaps = rollout.windows is not None
        self._effort = 1.0  # for a merge: it rises with each failure, and then falls
        self.heat = np.zeros(len(instance.source))  # by node: how hard it is to please

    @property
    def applies(self) -> bool:
        return self._widest >= 2

    def can_improve(self, schedule: Schedule) -> bool:
        """Constraints tie distant rounds together, so then all must fit in memory."""
        return self._widest >= (2 if self._rollout.is_plain else schedule.rounds)

    def _width(self, schedule: Schedule, wanted: int) -> int:
        if not self._rollout.is_plain:
            return schedule.rounds
        return min(schedule.rounds, wanted, self._widest)

    def build(self, least: int = 1, most: int = NO_CAP) -> Steps[Schedule | None]:
        """Plan from nothing, in `least` to `most` rounds. It may try for ever."""
        table = yield from plan(
            self._instance,
            self._rollout,
            self._context,
            least=least,
            most=most,
            heat=self.heat,
        )
        return None if table is None else from_routes(table, self._has_gaps)

    def squeeze(self, schedule: Schedule) -> Steps[Schedule]:
        """Return a schedule with fewer rounds, or try for ever."""
        instance = self._instance
        width = self._width(schedule, _WINDOW)
        self.heat /= 4
        prices = cycle([_FIRM, _SOFT])
        while True:
            loose, cut = self._loosened(schedule)
            low = max(0, min(cut - width // 2, schedule.rounds - width))
            window = _window(instance, loose, low, low + width)
            merged = np.delete(window.routes, cut - low, axis=1)
            routes = self._routes(merged, next(prices))
            yield self._steps_to_set_up(schedule, width)
            steps = _PASSES * (1 + self._effort) * size_of(instance) * width
            if (yield from run_kernel(routes.kernel, steps)):
                self._effort = max(self._effort / 2, 1)
                return window.replaced(routes.table, self._has_gaps)
            self._effort *= _GROWTH
            self.heat += routes.kernel.arrays["heat"]

    def _loosened(self, schedule: Schedule) -> tuple[Schedule, int]:
        """Pick the time between two rounds that is to go."""
        if self._rollout.is_plain:
            return loosened(self._instance, schedule, self._rollout, self._context)
        if self._has_gaps:  # any earlier one would shift moves out of their windows
            return schedule, schedule.rounds - 1
        return schedule, self._context.random.randrange(1, schedule.rounds)

    def thin(self, schedule: Schedule, steps: int) -> Iterator[Schedule]:
        """Yield schedules with cheaper moves and no more rounds, for about `steps`."""
        width = self._width(schedule, _THINNING_WINDOW)
        # From the last window back, so that an emptied round renumbers none to come.
        lows = [*range(schedule.rounds - width, 0, -max(width // 2, 1)), 0]
        for_kicks = steps // (2 * len(lows))
        for low in lows:
            high = min(low + width, schedule.rounds)
            window = _window(self._instance, schedule, low, high)
            routes = self._routes(window.routes)
            for table in _thinner_tables(routes, for_kicks):
                schedule = window.replaced(table, self._has_gaps)
                yield schedule
            steps -= routes.kernel.steps + self._steps_to_set_up(schedule, width)
            if steps < 0:
                return

    def _routes(self, table: Array, prices: Prices = _FIRM) -> Routes:
        routes = Routes(self._instance, self._rollout, self._context, table, prices)
        routes.kernel.admit(np.arange(len(table)), ())
        return routes

    def _steps_to_set_up(self, schedule: Schedule, width: int) -> int:
        instance = self._instance
        per_move = 64 + 4 * len(instance.head) // len(instance.source)
        cells = len(instance.head) + 8 * len(instance.source) * width
        return _STEPS_TO_SET_UP + per_move * len(schedule.moves) + cells


def _moves_by_node(table: Array) -> Array:
    return (table[:, 1:] != table[:, :-1]).sum(axis=1)


def _thinner_tables(routes: Routes, for_kicks: int) -> Iterator[Array]:
    """Replan each node, then kick for a while, and replan again. Yield each gain."""
    table = routes.table
    kernel = routes.kernel
    least = table[:, 0] != table[:, -1]
    moves = _moves_by_node(table)
    for kicks in 0, _KICKS_PER_NODE * len(table), 0:
        kernel.begin_thinning(kicks)
        thinning = run_kernel(kernel, for_kicks if kicks else np.inf)
        for _ in in_batches(thinning, table.size * 16):
            before = moves
            moves = _moves_by_node(table)
            if (moves != before).any():
                yield table
            if (moves == least).all():
                return
