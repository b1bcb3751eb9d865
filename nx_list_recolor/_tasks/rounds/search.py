"""Local search on whole rounds: squeeze one out, and then thin out the moves.

To lose a round, two are merged, and the clashes that this makes are repaired. A node
in a clash takes its cheapest route through the rounds, by dynamic programming. If
that is no cheaper, its clashes get heavier, until some neighbor makes way.

To lose a move, a node is forced onto a shorter route, and a few neighbors may answer.
All is undone unless the clashes go and the moves are no more than before.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Steps, run_kernel
from nx_list_recolor._core.rollout import Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.rounds.schedules import Schedule, from_routes, loosened
from nx_list_recolor._tasks.rounds.search_kernel import RoundSearch

_MOST_CELLS = 1 << 26  # slots and arcs, times rounds
_WINDOW = 16
_THINNING_WINDOW = 64
_GROWTH = 1.4  # of the effort, after each failure
_EFFORT_TO_LEAP = 12
_KICKS_PER_NODE = 64
_STEPS_TO_SET_UP = 1 << 16


class _Window(NamedTuple):
    """Some consecutive rounds of a schedule, as a table of routes."""

    whole: Schedule
    low: int
    high: int
    routes: Array

    def replaced(self, routes: Array) -> Schedule:
        whole, inner = self.whole, from_routes(routes)
        before = whole.between(0, self.low)
        return before.then(inner).then(whole.between(self.high, whole.rounds))


def _window(instance: Instance, whole: Schedule, low: int, high: int) -> _Window:
    start = instance.source.copy()
    earlier = whole.between(0, low).moves
    start[instance.owner[earlier]] = earlier  # a node's last move is what stays
    routes = whole.between(low, high).routes(instance._replace(source=start))
    return _Window(whole, low, high, routes)


class LocalSearch:
    def __init__(self, instance: Instance, rollout: Rollout, context: Context) -> None:
        self._instance, self._rollout, self._context = instance, rollout, context
        self._widest = _MOST_CELLS // size_of(instance)
        self._effort, self._may_leap = 1.0, True
        self.heat = np.zeros(len(instance.source))  # by node: how hard it is to please

    @property
    def applies(self) -> bool:
        return self._widest >= 2

    def squeeze(self, schedule: Schedule) -> Steps[Schedule]:
        """Return a schedule with fewer rounds, or try for ever."""
        instance, context = self._instance, self._context
        width = min(schedule.rounds, _WINDOW, self._widest + 1)
        self.heat /= 4
        if self._may_leap and (shorter := (yield from self._leap(schedule))):
            return shorter
        self._may_leap = False
        while True:
            loose, cut = loosened(instance, schedule, self._rollout, context)
            low = max(0, min(cut - width // 2, schedule.rounds - width))
            window = _window(instance, loose, low, low + width)
            kernel = self._kernel(np.delete(window.routes, cut - low, axis=1))
            yield self._steps_to_set_up(schedule, width)
            steps = 2 * (1 + self._effort) * size_of(instance) * width
            if (yield from run_kernel(kernel, steps)):
                self._effort = max(self._effort / 2, 1)
                return window.replaced(self._routes(kernel))
            self._effort *= _GROWTH
            self.heat += kernel.arrays["heat"]

    def _leap(self, schedule: Schedule) -> Steps[Schedule | None]:
        """Try for half the rounds at once, which saves much where colors abound."""
        rounds = min(schedule.rounds // 2, _WINDOW, self._widest)
        if rounds < 2 or len(schedule.moves) > rounds * self._rollout.per_round:
            return None
        merged = schedule.round.astype(np.int64) * rounds // schedule.rounds
        kernel = self._kernel(Schedule(schedule.moves, merged).routes(self._instance))
        yield self._steps_to_set_up(schedule, rounds)
        steps = _EFFORT_TO_LEAP * size_of(self._instance) * rounds
        if (yield from run_kernel(kernel, steps)):
            return from_routes(self._routes(kernel))
        return None

    def thin(self, schedule: Schedule, steps: int) -> Iterator[Schedule]:
        """Yield schedules with fewer moves and no more rounds, for about `steps`."""
        width = min(schedule.rounds, _THINNING_WINDOW, self._widest)
        # From the last window back, so that an emptied round renumbers none to come.
        lows = [*range(schedule.rounds - width, 0, -max(width // 2, 1)), 0]
        for_kicks = steps // (2 * len(lows))
        for low in lows:
            high = min(low + width, schedule.rounds)
            window = _window(self._instance, schedule, low, high)
            kernel = self._kernel(window.routes)
            for routes in self._thinner_routes(kernel, for_kicks):
                yield (schedule := window.replaced(routes))
            steps -= kernel.steps + self._steps_to_set_up(schedule, width)
            if steps < 0:
                return

    def _thinner_routes(self, kernel: RoundSearch, for_kicks: int) -> Iterator[Array]:
        routes, moves = self._routes(kernel), kernel.move_count
        least = np.count_nonzero(routes[:, 0] != routes[:, -1])
        for kicks in 0, _KICKS_PER_NODE * len(routes), 0:
            kernel.begin_thinning(kicks)
            for _ in run_kernel(kernel, for_kicks if kicks else np.inf):
                if kernel.move_count < moves:
                    moves = kernel.move_count
                    yield routes
                if moves == least:
                    return

    def _kernel(self, routes: Array) -> RoundSearch:
        check, seed = self._context.budget.check, self._context.new_seed()
        return fastest(RoundSearch)(
            self._instance, check, seed, routes, self._rollout.per_round
        )

    def _routes(self, kernel: RoundSearch) -> Array:
        return kernel.arrays["route"].reshape(len(self._instance.source), -1)

    def _steps_to_set_up(self, schedule: Schedule, width: int) -> int:
        instance = self._instance
        per_move = 64 + 4 * len(instance.head) // len(instance.source)
        cells = size_of(instance) * width
        return _STEPS_TO_SET_UP + per_move * len(schedule.moves) + cells // 4
