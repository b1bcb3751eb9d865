"""Shorten a sequence by replanning one node at a time around all the others.

Replanning never adds a move, except for the rare detour that lets the search
leave a local minimum. A sequence that stays far above its lower bound has often gone
astray as a whole, so `direct` and `reroute` then plan afresh, with an effort that grows
with the gap. Work is counted in steps, so a seed fixes the result.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Steps, concatenated, finish, run_for
from nx_list_recolor._core.rollout import UNCONSTRAINED
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.direct import direct
from nx_list_recolor._engines.reroute import STEADY, THRIFTY, moves_in, plan
from nx_list_recolor._solver.timelines import Timelines
from nx_list_recolor.exceptions import RecoloringUndecided

_SWEEPS, _FURTHER_SWEEPS = 32, 512  # more cools the search more slowly
_STEPS, _STEPS_PER_SIZE = 1 << 25, 16  # for the sweeps; more saves a few moves
_DETOUR_ODDS = 0.15  # higher leaves local minima sooner, and takes longer to settle
_NEAR, _FEW = 1.15, 24  # times the bound, plus moves: less would slow down easy calls
_SMALL, _FAR = 1 << 11, 1.35  # past that size, `direct` doubles the time for few moves
_DIRECT_STEPS, _DIRECT_STEPS_PER_SIZE = 1 << 20, 1 << 10  # enough for cliques
_PLANNING_STEPS_PER_SIZE = 1 << 17  # for twice the bound; more plans tighter cases
_PLANNING_STEPS, _WIDEST_GAP = 2 << 30, 3  # 2 s, and as much again for each unit of gap
_FURTHER_SHARE = 1 / 24  # of those steps, for further sweeps; more gains little
_LEAST_PLANNING_STEPS_PER_SIZE = 1 << 11  # with less, a plan is seldom finished


class Shortener:
    """Holds the `best` sequence so far."""

    def __init__(self, instance: Instance, moves: Array, context: Context) -> None:
        self._instance, self._context, self.best = instance, context, moves

    def _movable(self, moves: Array) -> Array:
        """Return the nodes with a move too many, and the moving nodes around them."""
        instance = self._instance
        counts = np.bincount(instance.owner[moves], minlength=len(instance.source))
        near = counts > (instance.source != instance.target)
        for _ in range(2):
            near[instance.head[gather(instance.arc_start, near.nonzero()[0])[0]]] = True
        return (near & (counts > 0)).nonzero()[0].astype(np.int32)

    def anneal(self, sweeps: int, most_steps: float) -> Steps[None]:
        """Sweep over the nodes, with fewer detours as the sweeps or steps run out."""
        instance, context = self._instance, self._context
        hamming = np.count_nonzero(instance.source != instance.target)
        if len(self.best) == hamming:
            return
        timelines = Timelines(instance, self.best, context)
        nodes, selected_at = self._movable(self.best), len(self.best)
        for sweep in range(sweeps):
            before = timelines.steps
            done = max((sweep + 1) / sweeps, before / most_steps)
            odds = _DETOUR_ODDS * max(1 - 1.5 * done, 0) if sweep > 1 else 0
            timelines.replan(nodes, odds)
            if len(timelines) < len(self.best):
                self.best = timelines.sequence()
            yield timelines.steps - before + 1024
            if len(self.best) == hamming or timelines.steps > most_steps:
                return
            if 2 * (len(self.best) - hamming) < selected_at - hamming:
                nodes, selected_at = self._movable(self.best), len(self.best)


def _swept(
    instance: Instance, moves: Array, context: Context, sweeps: int, steps: float
) -> Array:
    shortener = Shortener(instance, moves, context)
    with suppress(RecoloringUndecided):
        finish(shortener.anneal(min(len(moves), sweeps), steps))
    return shortener.best


def _shorter(instance: Instance, moves: Array, context: Context) -> Iterator[Array]:
    """Yield sequences that get no longer, while the last is far from the bound."""
    size, first_length = size_of(instance), len(moves)
    bound = int(np.count_nonzero(instance.source != instance.target))
    for_sweeps = _STEPS + _STEPS_PER_SIZE * size
    yield (moves := _swept(instance, moves, context, _SWEEPS, for_sweeps))
    enough = _NEAR * bound
    if size > _SMALL:
        enough = min(enough + _FEW, _FAR * bound)
    if len(moves) <= enough:
        return
    steps: float = _DIRECT_STEPS + _DIRECT_STEPS_PER_SIZE * size
    steps, found = min(steps, _PLANNING_STEPS / 4), None
    if 16 * bound * (len(moves) - bound) < steps:  # each parking passes over the nodes
        parking = direct(instance, context)
        found = context.run(run_for(parking, steps))
    if found is not None and len(parked := concatenated(found.moves)) <= len(moves):
        yield _swept(instance, parked, context, _SWEEPS, for_sweeps)
        return
    gap = (len(moves) - _FEW) / bound - _NEAR
    if gap > _WIDEST_GAP and len(moves) == first_length:
        return  # so long, yet with no move to spare: the bound is what is wrong
    gap = min(gap, _WIDEST_GAP)
    steps = min(gap * _PLANNING_STEPS_PER_SIZE * size, _PLANNING_STEPS * (1 + gap))
    if steps < _LEAST_PLANNING_STEPS_PER_SIZE * size:
        return
    context.budget.begin("planning afresh")
    prices = STEADY if len(moves) > 2 * bound else THRIFTY
    planning = plan(instance, UNCONSTRAINED, context, prices)
    table = context.run(run_for(planning, steps))
    if table is not None:
        fresh = _swept(instance, moves_in(table), context, _SWEEPS, for_sweeps)
        moves = min(moves, fresh, key=len)
    yield _swept(instance, moves, context, _FURTHER_SWEEPS, _FURTHER_SHARE * steps)


def shorten(
    instance: Instance, moves: Array, context: Context, *, is_quick: bool = False
) -> Array:
    """Return a sequence that is no longer; at the timeout, the best so far.

    A quick call only sweeps. Any other may take seconds on a long sequence.
    """
    with suppress(RecoloringUndecided):
        context.budget.begin("shortening")
        for shorter in _shorter(instance, moves, context):
            moves = shorter
            if is_quick:
                break
    return moves
