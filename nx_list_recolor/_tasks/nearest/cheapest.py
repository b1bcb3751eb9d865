"""Make a sequence into a goal cheap, and on request prove it cheapest.

The nodes that change bound the cost from below, and an ordered search finds sequences
that cost just that. Where order stands in the way, an unordered search proposes the
coloring, and the solver finds the moves. A proof races MaxSAT on the changed nodes
against a best-first search of the colorings, which is exact but only for few nodes.
"""

import heapq
from contextlib import suppress
from functools import cache

import numpy as np

from nx_list_recolor._core.arrays import distinct
from nx_list_recolor._core.budget import MEMORY_CAP, Budget
from nx_list_recolor._core.instance import Instance, clashes_in, end_of, size_of
from nx_list_recolor._core.outcome import Context, Steps, run_for
from nx_list_recolor._core.turns import first_result
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.pipeline import route
from nx_list_recolor._solver.timelines import Timelines
from nx_list_recolor._tasks.coloring.ejection import Ejection
from nx_list_recolor._tasks.coloring.lightest import Gap, exact
from nx_list_recolor._tasks.nearest.single_moves import single_moves
from nx_list_recolor._tasks.shortest.fewer_moves import shorten, tidy_sequence
from nx_list_recolor.exceptions import RecoloringUndecided

_STEPS = 1 << 27  # for each search: more finds cheaper sequences, but later
_STEPS_PER_PAIR = 1 << 10  # of a move and a slot or arc, which keeps small cases brief
_RESTARTS = 32  # more miss an easy coloring less often, but are wasted if there is none
_BYTES_PER_STATE = 200  # besides its slots


def cheapen(gap: Gap, context: Context) -> None:
    """Lower the cost of `gap.best`, with a bounded effort."""
    instance = gap.instance
    steps = min(_STEPS, _STEPS_PER_PAIR * len(gap.best) * size_of(instance))

    def offer(moves: Array, is_quick: bool = True) -> None:
        if np.bincount(instance.owner[moves]).max() > 1:
            ends = instance._replace(target=end_of(instance, moves))
            best = tidy_sequence(ends, moves, context)
            shorter = best.result if is_quick else shorten(best, context.aside())
            moves = min(shorter, moves, key=gap.cost)
            moves = _with_free_ends(ends, moves, gap.is_goal, steps // 4, context)
        if (gap.cost(moves), len(moves)) < (gap.cost(gap.best), len(gap.best)):
            gap.best = moves
        context.budget.best_summary = f"{len(gap.best):,} moves"

    def search(held: Array, is_ordered: bool) -> Ejection:
        context.budget.begin("seeking a nearer coloring")
        return Ejection(
            instance, held, gap.is_goal, gap.weights, context, is_ordered=is_ordered
        )

    def in_order(held: Array, effort: int = steps // 4) -> bool:
        """Start from the nodes that can go straight to `held`."""
        straight = end_of(instance, single_moves(instance, held))
        ordered = search(np.where(straight == held, held, -1), True)
        if is_found := context.run(ordered.complete(effort)):
            offer(single_moves(instance, ordered.improve(steps)))
        return is_found

    if not gap.is_closed():
        offer(gap.best)
    starts = end_of(instance, gap.best), instance.source
    is_found = gap.is_closed() or any(map(in_order, starts))
    if gap.is_closed():
        return
    unordered = search(end_of(instance, gap.best), False)
    held = unordered.improve(steps // 4 if is_found else steps)
    if gap.weight_of(held != instance.source) < gap.cost(gap.best):
        run = route(instance._replace(target=held), context)
        moves = context.run(run_for(run, steps // 2))
        if isinstance(moves, np.ndarray):
            offer(moves)
        if not is_found:
            in_order(held)
    # With many moves for few changes, the coloring is to blame. Others may be far
    # easier to reach, and brief tries from many find one sooner than a long try.
    for _ in range(_RESTARTS):
        changes = np.count_nonzero(end_of(instance, gap.best) != instance.source)
        if len(gap.best) <= 2 * changes:
            break
        fresh = search(instance.source, False)
        if context.run(fresh.complete(steps // 4)):
            in_order(fresh.improve(steps // 16), steps // 16)
    offer(gap.best, is_quick=False)


def _with_free_ends(
    instance: Instance, moves: Array, is_goal: Array, steps: int, context: Context
) -> Array:
    """Drop the moves that only bring a node without a goal to its target."""
    is_free = np.logical_and.reduceat(is_goal, instance.list_start[:-1])
    goal = np.where(is_free, -1, instance.target)
    timelines, length = Timelines(instance, moves, context, goal=goal), np.inf
    with suppress(RecoloringUndecided):
        while len(timelines) < length and timelines.steps < steps:
            length = len(timelines)
            timelines.replan(distinct(instance.owner[moves]))
            moves = timelines.sequence()
    return moves


def prove_cheapest(gap: Gap, steps: float, context: Context) -> None:
    """Try for so many `steps` to close the gap."""
    budget = context.budget

    def solve(part: Gap) -> Steps[object]:
        return first_result([_by_changes(part, budget), _best_first(part)], [4, 1])

    budget.begin("proving that no sequence is cheaper")
    proof = gap.close(solve, budget)
    context.run(run_for(proof, steps))


def _by_changes(gap: Gap, budget: Budget) -> Steps[bool | None]:
    held = yield from gap.lightest_coloring(budget)
    if held is not None:
        moves = single_moves(gap.instance, held)
        if (end_of(gap.instance, moves) == held).all():
            gap.best = moves
    return gap.is_closed() or None


def _best_first(gap: Gap) -> Steps[bool | None]:
    """Search by cost so far, plus the weight of the nodes outside the goal."""
    instance, most = gap.instance, gap.cost(gap.best)
    owner, is_goal = instance.owner.tolist(), gap.is_goal.tolist()
    weights = list(map(exact, gap.weights.tolist()))
    clashing, source = cache(clashes_in(instance).of), tuple(instance.source.tolist())
    queue = [(gap.weight_of(~gap.is_goal[instance.source]), 0, source, source, -1)]
    came: dict[tuple[int, ...], tuple[tuple[int, ...], int]] = {}
    while queue and queue[0][0] < most:
        cost, length, held, before, last = heapq.heappop(queue)
        if held in came:
            continue
        came[held], gap.lower_bound = (before, last), max(gap.lower_bound, cost)
        if all(is_goal[slot] for slot in held):
            moves = []
            while held != source:
                held, last = came[held]
                moves.append(last)
            gap.best = np.array(moves[::-1])
            return True
        blocked = set(held).union(*map(clashing, held))
        # Each slot may add a state. Pay first, as one coloring may cost all the effort.
        yield 1024 + (64 + len(held)) * len(owner)
        states = len(queue) + len(came) + len(owner)
        if states * (_BYTES_PER_STATE + 8 * len(held)) > MEMORY_CAP:
            return None
        for slot, node in enumerate(owner):
            if slot not in blocked:
                rise = weights[node] * (is_goal[held[node]] + (not is_goal[slot]))
                after = (*held[:node], slot, *held[node + 1 :])
                if cost + rise < most and after not in came:
                    heapq.heappush(queue, (cost + rise, length + 1, after, held, slot))
    gap.lower_bound = most
    return True
