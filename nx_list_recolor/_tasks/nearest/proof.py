"""Prove a sequence into a goal cheapest.

The nodes that change bound the cost from below, and MaxSAT finds the lightest such set.
It races a best-first search of the colorings, which is exact but only for few nodes.
"""

import heapq
from functools import cache, partial

import numpy as np

from nx_list_recolor._core.budget import MEMORY_CAP, Budget
from nx_list_recolor._core.instance import clashes_in, end_of
from nx_list_recolor._core.outcome import Context, Steps
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.coloring.gap import Gap, exact
from nx_list_recolor._tasks.coloring.lightest import close_by_parts, lightest_coloring
from nx_list_recolor._tasks.nearest.single_moves import single_moves

_BYTES_PER_STATE = 200  # besides its slots
_State = tuple[int, ...]  # a slot for each node


def _by_maxsat(gap: Gap, budget: Budget) -> Steps[bool | None]:
    """Find the lightest changes, and see whether one move for each is enough."""
    held = yield from lightest_coloring(gap, budget)
    if held is not None:
        moves = single_moves(gap.instance, held)
        if (end_of(gap.instance, moves) == held).all():
            gap.offer(moves)
    return gap.is_proved() or None


def _best_first(gap: Gap, budget: Budget) -> Steps[bool | None]:
    """Search by cost so far, plus the weight of the nodes outside the goal."""
    instance = gap.instance
    owner = instance.owner.tolist()
    is_goal = gap.is_goal.tolist()
    weights = list(map(exact, gap.weights.tolist()))
    clashing = cache(clashes_in(instance).of)
    source = tuple(instance.source.tolist())
    queue = [(gap.unavoidable, 0, source, source, -1)]
    came_by: dict[_State, tuple[_State, int]] = {}
    while queue and queue[0][0] < gap.total:
        cost, length, held, before, last = heapq.heappop(queue)
        if held in came_by:
            continue
        came_by[held] = before, last
        gap.need(cost)
        if all(is_goal[slot] for slot in held):
            gap.offer(_moves_between(source, held, came_by))
            return True
        blocked = set(held).union(*map(clashing, held))
        # Each slot may add a state. Pay first, as one coloring may cost all the effort.
        yield 1024 + (64 + len(held)) * len(owner)
        states = len(queue) + len(came_by) + len(owner)
        if states * (_BYTES_PER_STATE + 8 * len(held)) > MEMORY_CAP:
            return None
        for slot, node in enumerate(owner):
            if slot in blocked:
                continue
            # One move of a node outside the goal is in the cost already.
            rise = weights[node] * (is_goal[held[node]] + (not is_goal[slot]))
            after = (*held[:node], slot, *held[node + 1 :])
            if cost + rise < gap.total and after not in came_by:
                heapq.heappush(queue, (cost + rise, length + 1, after, held, slot))
    gap.need(gap.total)
    return True


def _moves_between(
    source: _State, end: _State, came_by: dict[_State, tuple[_State, int]]
) -> Array:
    moves = []
    while end != source:
        end, last = came_by[end]
        moves.append(last)
    return np.array(moves[::-1], np.int32)


PROOFS = Table(
    "cheapest way to a goal",
    Strategy("MaxSAT", _by_maxsat, 4),
    Strategy("best first", _best_first),
)


def close_gap(gap: Gap, context: Context) -> Steps[None]:
    """Raise the bound and lower the cost until they meet, or every prover gives up."""
    return close_by_parts(gap, partial(race, PROOFS), context.budget)
