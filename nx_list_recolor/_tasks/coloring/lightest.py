"""Prove that no lighter changes reach a goal, looking only near those that do.

Leaving nodes out can only lower the cost. So solve each connected part of the *region*
of changed nodes and their neighbors by itself. A part's result stands if it changes no
node with a neighbor outside. Otherwise the region grows by those neighbors.
"""

from collections.abc import Callable
from contextlib import closing

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, first_slots, restrict
from nx_list_recolor._core.outcome import Impossible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import Formula, TooLarge
from nx_list_recolor._sat.maxsat import Minimizer
from nx_list_recolor._tasks.coloring.by_sat import encode
from nx_list_recolor._tasks.coloring.gap import Gap, exact

_STEPS_PER_PART = 1 << 16  # of Python, around the solvers


def close_by_parts(
    gap: Gap, solve: Callable[[Gap, Budget], Steps[object]], budget: Budget
) -> Steps[None]:
    """Let `solve` close the gap of each part. Stop at the first that it cannot."""
    instance = gap.instance
    in_region = np.zeros(len(gap.weights), bool)
    in_region[_around(instance, gap.result)] = True
    while not gap.is_proved():
        budget.begin("proving that nothing is cheaper")
        region = restrict(instance, in_region.nonzero()[0].astype(np.int32))
        components = find_components(region.instance, budget)
        label = np.full(len(in_region), -1)
        label[region.nodes] = components.label
        bound = gap.unavoidable  # rises by what each part needs beyond its share of it
        for number in range(components.number):
            part = gap.on(restrict(instance, region.nodes[components.nodes(number)]))
            before = part.result
            yield _STEPS_PER_PART + 4 * len(gap.result)
            if part.is_proved():
                continue
            bound -= part.unavoidable
            try:
                with closing(solve(part, budget)) as solving:
                    for steps in solving:
                        gap.need(bound + part.bound)
                        yield steps
            finally:
                bound += part.bound
                gap.need(bound)
            if not part.is_proved():
                return
            if part.result is not before:
                around = _around(instance, part.slots[part.result])
                if (label[around] == number).all():
                    gap.offer(gap.with_changes_of([part]))
                in_region[around] = True


def _around(instance: Instance, changes: Array) -> Array:
    """Return the nodes that change, and their neighbors."""
    nodes = instance.owner[changes]
    arcs = gather(instance.arc_start, np.unique(nodes))[0]
    return np.append(nodes, instance.head[arcs])


def lightest_coloring(gap: Gap, budget: Budget) -> Steps[Array | None]:
    """Raise the bound by MaxSAT. Return a coloring on it, if that beats the result."""
    part = restrict(gap.instance, np.arange(len(gap.weights)), gap.is_goal)
    home = part.instance.source
    would_stay = (home >= 0) & (gap.weights > 0)
    try:
        with Formula(budget) as formula:
            holds = yield from encode(part.instance, formula, budget, False)
            assert not isinstance(holds, Impossible)
            wishes = holds[home[would_stay]].tolist()
            minimizer = Minimizer(formula)
            for literal, weight in zip(wishes, gap.weights[would_stay].tolist()):
                minimizer.penalize(-literal, exact(weight))
            with closing(minimizer.optimum()) as search:
                for steps in search:
                    gap.need(gap.unavoidable + minimizer.lower_bound)
                    if gap.is_proved():
                        return None
                    yield steps + 4 * len(wishes)
            is_held = formula.values(holds)
    except TooLarge:
        return None
    is_home = (home >= 0) & is_held[home]
    return part.slots[np.where(is_home, home, first_slots(part.instance, is_held))]
