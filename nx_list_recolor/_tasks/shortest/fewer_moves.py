"""Spend the caller's effort on a shorter sequence.

A tidied sequence that stays far above its lower bound has often gone astray as a
whole, so it is planned afresh, with a share that grows with the gap. The first pass
leaves alone what is near the bound, so that easy calls stay quick.
"""

import math
from contextlib import suppress

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, restrict, size_of
from nx_list_recolor._core.outcome import Context, Steps, concatenated
from nx_list_recolor._core.rollout import UNCONSTRAINED
from nx_list_recolor._core.runners import improve
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.direct import direct
from nx_list_recolor._engines.reroute import STEADY, THRIFTY, moves_in, plan
from nx_list_recolor._solver.confining import confined
from nx_list_recolor._solver.shortening import tidied
from nx_list_recolor._tasks.shortest.proof import close_gap
from nx_list_recolor._tasks.shortest.sequence import BestSequence
from nx_list_recolor.exceptions import RecoloringUndecided

# A sequence is *near* with so many moves for each changing node, plus a few. Less would
# slow down easy calls.
_NEAR = 1.15
_FEW = 24
# Past this size, parking would double the time of a call unless it is this far off.
_SMALL = 1 << 11
_FAR = 1.35
_WIDEST_GAP = 3  # in moves for each changing node; a wider one earns no more work
_LEAST_LATER_GAP = 0.1  # more lets later passes plan even what is near, for longer

_PASSES_FOR_RINGS = 16
_PARKING_STEPS = 1 << 20  # enough for cliques, with the next
_PARKING_STEPS_PER_SIZE = 1 << 10
_MOST_PARKING_STEPS = 1 << 29
_PLANNING_STEPS_PER_SIZE = 1 << 17  # for each unit of gap; more plans tighter cases
_MOST_PLANNING_STEPS = 2 << 30  # 2 s, and as much again for each unit of gap
_LEAST_PLANNING_STEPS_PER_SIZE = 1 << 11  # with less, a plan is seldom finished
_ANNEALING_SHARE = 1 / 24  # of the steps for planning; more gains little
_LONG = 3  # times the bound; less also sweeps what a timeout could not spoil
_LEAST_GAIN = 0.01  # of one sweep; less goes on for longer, and delays planning
_SWEEPS = 512  # more cools the search more slowly
_PROOF_STEPS = 1 << 27  # more proves larger cases in fewer passes


def _gap(best: BestSequence) -> float:
    """Return by how many times its lower bound the sequence is too long to keep."""
    if best.passes:
        gap = max(len(best.result) / best.lower_bound - 1, _LEAST_LATER_GAP)
    else:
        gap = (len(best.result) - _FEW) / best.lower_bound - _NEAR
    return min(gap, _WIDEST_GAP)


def count_rings(instance: Instance, budget: Budget) -> int:
    """Count some disjoint rings of nodes that each wait for the next one's source.

    In each ring, some node must move twice.
    """
    every_node = np.arange(len(instance.source), dtype=np.int32)
    is_end = np.zeros(len(instance.color), bool)
    is_end[instance.source] = True
    is_end[instance.target] = True
    straight = restrict(instance, every_node, is_end).instance
    # A node that cannot go straight waits for another such, so each group has a ring.
    is_stuck = confined(straight, budget).instance.target < 0
    if not is_stuck.any():
        return 0
    return find_components(
        restrict(straight, every_node[is_stuck]).instance, budget
    ).number


def _by_rings(best: BestSequence, context: Context) -> Steps[None]:
    best.need(best.changing + count_rings(best.instance, context.budget))
    yield _PASSES_FOR_RINGS * size_of(best.instance)


def _by_parking(best: BestSequence, context: Context) -> Steps[None]:
    found = yield from direct(best.instance, context)
    if found is None:
        return
    moves = concatenated(found.moves)
    if len(moves) <= len(best.result):
        best.offer(tidied(best.instance, moves, context))
        best.is_parked = True


def _parking_steps(best: BestSequence, context: Context) -> float:
    size = size_of(best.instance)
    enough = _NEAR * best.changing
    if size > _SMALL:
        enough = min(enough + _FEW, _FAR * best.changing)
    steps = _PARKING_STEPS + _PARKING_STEPS_PER_SIZE * size
    steps = min(steps, int(best.fraction * _MOST_PARKING_STEPS))
    # Each parking passes over the nodes.
    needed = 16 * best.changing * (len(best.result) - best.changing)
    return steps if len(best.result) > enough and needed < steps else 0


def _by_sweeps(best: BestSequence, context: Context) -> Steps[None]:
    """Sweep while that gains fast, since a plan that is cut off gains nothing."""
    length = len(best.result)
    for steps in best.anneal(context, length, math.inf, has_detours=False):
        yield steps
        if len(best.result) > (1 - _LEAST_GAIN) * length:
            return
        length = len(best.result)


def _afresh(best: BestSequence, context: Context) -> Steps[None]:
    context.budget.begin("planning afresh")
    prices = STEADY if len(best.result) > 2 * best.changing else THRIFTY
    table = yield from plan(best.instance, UNCONSTRAINED, context, prices)
    if table is not None:
        best.offer(tidied(best.instance, moves_in(table), context))


def _planning_steps(best: BestSequence, context: Context) -> float:
    if (best.is_parked or best.is_rigid) and not best.passes:
        return 0
    size = size_of(best.instance)
    gap = _gap(best)
    most = best.fraction * _MOST_PLANNING_STEPS * (1 + gap)
    steps = min(gap * _PLANNING_STEPS_PER_SIZE * size, most) * best.restart_factor
    return steps if steps >= _LEAST_PLANNING_STEPS_PER_SIZE * size else 0


def _annealing_steps(best: BestSequence, context: Context) -> float:
    return _ANNEALING_SHARE * _planning_steps(best, context)


def _by_annealing(best: BestSequence, context: Context) -> Steps[None]:
    sweeps = min(len(best.result), _SWEEPS) * best.restart_factor
    return best.anneal(context, sweeps, _annealing_steps(best, context))


FEWER_MOVES = Table(
    "fewer moves",
    Strategy(
        "rings",
        _by_rings,
        lambda best, _: _PASSES_FOR_RINGS * size_of(best.instance),
        lambda best, context: _planning_steps(best, context) > 0,
    ),
    Strategy(
        "sweeps",
        _by_sweeps,
        _annealing_steps,
        lambda best, _: len(best.result) > _LONG * best.lower_bound,
    ),
    # It draws no random numbers, so a second pass would only repeat the first.
    Strategy(
        "parking",
        _by_parking,
        _parking_steps,
        lambda best, _: not (best.passes or best.is_parked),
    ),
    Strategy("afresh", _afresh, _planning_steps),
    Strategy("annealing", _by_annealing, _annealing_steps),
    Strategy(
        "proof",
        close_gap,
        lambda best, _: best.fraction * _PROOF_STEPS * best.restart_factor,
        lambda best, _: best.passes > 0,
    ),
)


def tidy_sequence(instance: Instance, moves: Array, context: Context) -> BestSequence:
    best = BestSequence(instance, tidied(instance, moves, context))
    is_long = len(moves) > _FEW + (_NEAR + _WIDEST_GAP) * best.changing
    best.is_rigid = is_long and len(best.result) == len(moves)
    return best


def shorten(best: BestSequence, context: Context) -> Array:
    """Return a sequence that is no longer; at the timeout, the best so far."""
    with suppress(RecoloringUndecided):
        context.run(improve(FEWER_MOVES, best, context))
    return best.result
