"""Shorten a sequence by replanning one node at a time around all the others.

Replanning never adds a move, except for the rare detour that lets the search leave a
local minimum. A *sweep* replans every node that might gain.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.timelines import Timelines
from nx_list_recolor.exceptions import RecoloringUndecided

# To tidy a sequence. More cool the search more slowly, and save a few moves.
_SWEEPS = 32
_STEPS = 1 << 25
_STEPS_PER_SIZE = 16
_DETOUR_ODDS = 0.15  # higher leaves local minima sooner, and takes longer to settle
_PLAIN_SWEEPS = 2  # with no detour, at the start, where most is gained
_STEPS_PER_SWEEP = 1 << 10  # of Python, around the kernel


def annealed(
    instance: Instance,
    moves: Array,
    context: Context,
    sweeps: int,
    most_steps: float,
    *,
    has_detours: bool = True,
) -> Iterator[tuple[Array, int]]:
    """Yield after each sweep the shortest sequence so far, and the sweep's steps.

    Detours get rarer as the sweeps or the steps run out.
    """
    changing = np.count_nonzero(instance.source != instance.target)
    if len(moves) == changing:
        return
    timelines = Timelines(instance, moves, context)
    nodes = _movable(instance, moves)
    excess_when_chosen = len(moves) - changing
    for sweep in range(sweeps):
        before = timelines.steps
        done = max((sweep + 1) / sweeps, before / most_steps)
        # The last third has no detours, so that the search ends in a minimum.
        odds = _DETOUR_ODDS * max(1 - 1.5 * done, 0)
        timelines.replan(nodes, odds if has_detours and sweep >= _PLAIN_SWEEPS else 0)
        if len(timelines) < len(moves):
            moves = timelines.sequence()
        yield moves, timelines.steps - before + _STEPS_PER_SWEEP
        excess = len(moves) - changing
        if not excess or timelines.steps > most_steps:
            return
        if 2 * excess < excess_when_chosen:
            nodes = _movable(instance, moves)
            excess_when_chosen = excess


def _movable(instance: Instance, moves: Array) -> Array:
    """Return the nodes with a move too many, and the moving nodes around them."""
    counts = np.bincount(instance.owner[moves], minlength=len(instance.source))
    near = counts > (instance.source != instance.target)
    for _ in range(2):
        arcs = gather(instance.arc_start, near.nonzero()[0])[0]
        near[instance.head[arcs]] = True
    return (near & (counts > 0)).nonzero()[0].astype(np.int32)


def tidied(instance: Instance, moves: Array, context: Context) -> Array:
    """Sweep for about linear time. At the timeout, return the best so far."""
    steps = _STEPS + _STEPS_PER_SIZE * size_of(instance)
    sweeps = annealed(instance, moves, context, min(len(moves), _SWEEPS), steps)
    with suppress(RecoloringUndecided):
        context.budget.begin("shortening")
        for shorter, _ in sweeps:
            moves = shorter
    return moves
