"""Make a sequence into a goal cheap, and keep it from returning to tolerated clashes.

The searches do not see such returns, so they are planned away afterwards, at a cost
that is hard to foresee. To keep more effort from being worse, that is done with one
seed for the result of each whole pass, and the best outcome wins.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing, suppress
from random import Random

import numpy as np

from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context, run_for
from nx_list_recolor._core.runners import improve
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.maxsat import Exact
from nx_list_recolor._solver.relapses import sequence_without_relapses
from nx_list_recolor._tasks.coloring.gap import Gap, lower_cost
from nx_list_recolor._tasks.nearest.cheapest import CHEAPER_MOVES, first_gap
from nx_list_recolor._tasks.nearest.reach import reach_goal
from nx_list_recolor.exceptions import RecoloringUndecided

_Tolerated = Sequence[tuple[int, int, int, int]]  # two nodes, each with its color


def cheapen_without_relapses(
    gap: Gap, tolerated: _Tolerated, steps_to_replan: int, context: Context
) -> Array:
    """Return the moves with the fewest returns, and among those the cheapest."""
    seed = context.new_seed()

    def rank(moves: Array) -> tuple[int, Exact, int]:
        return _relapses(gap.instance, tolerated, moves), gap.cost(moves), len(moves)

    def mended(moves: Array, effort: float) -> Array:
        if not _relapses(gap.instance, tolerated, moves):
            return moves
        own = context.aside()._replace(random=Random(seed), effort=effort)
        return _replanned(gap, tolerated, moves, steps_to_replan, own)

    found = [mended(gap.result, 0)]
    seen: set[int] = set()

    def mend_passes_before(end: float) -> None:
        for number, moves in gap.by_pass.items():
            if number < end and number not in seen:
                seen.add(number)
                found.append(mended(moves, 1))

    passes = float(np.ceil(context.effort))
    search = improve(CHEAPER_MOVES, gap, context._replace(effort=passes))
    with suppress(RecoloringUndecided), closing(search):
        for _ in search:
            # At once, since the timeout would leave no time for it.
            mend_passes_before(gap.passes)
            context.budget.check()
    mend_passes_before(passes)
    return min(found, key=rank)


def _relapses(instance: Instance, tolerated: _Tolerated, moves: Array) -> int:
    """Count how often a move enters a tolerated clash."""
    partners = defaultdict(list)
    for u, a, v, b in tolerated:
        partners[u, a].append((v, b))
        partners[v, b].append((u, a))
    colors = instance.color[instance.source].tolist()
    count = 0
    for node, color in zip(
        instance.owner[moves].tolist(), instance.color[moves].tolist()
    ):
        colors[node] = color
        count += sum(colors[v] == b for v, b in partners.get((node, color), ()))
    return count


def _replanned(
    gap: Gap, tolerated: _Tolerated, moves: Array, steps: int, context: Context
) -> Array:
    """Plan the rest again from each return on, with so many `steps` to find a way."""

    def plan(rest: Instance) -> Array | None:
        search = reach_goal(rest, gap.is_goal, context, gap.weights)
        first = context.run(run_for(search, steps))
        if not isinstance(first, np.ndarray):
            return None
        own = first_gap(rest, gap.is_goal, gap.weights, first, context)
        lower_cost(CHEAPER_MOVES, own, context)
        return own.result

    no_target = np.full_like(gap.instance.source, -1)
    instance = gap.instance._replace(target=no_target)
    return sequence_without_relapses(instance, tolerated, moves, plan)
