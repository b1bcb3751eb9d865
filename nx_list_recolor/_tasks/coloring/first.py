"""Find one list coloring: greedily where that works, else by local search or SAT."""

import math
from contextlib import closing, suppress

import numpy as np

from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, Part, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    run_for,
    run_kernel,
)
from nx_list_recolor._core.turns import first_result
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import MOST_CLAUSES, TooLarge
from nx_list_recolor._tasks.coloring.by_sat import color_by_sat
from nx_list_recolor._tasks.coloring.ejection import Ejection
from nx_list_recolor._tasks.coloring.greedy import greedy_coloring
from nx_list_recolor._tasks.coloring.repair_kernel import ClashRepairer

_STEPS_PER_SIZE = 64
_FURTHER_TRIES = 64  # as long as the first, where SAT cannot help


class NoColoring(Impossible):
    """These nodes have no coloring at all, reachable or not."""


def first_coloring(
    instance: Instance, wished: Array, context: Context
) -> Steps[Array | Impossible]:
    """Return a slot for each node. `wished` has each one's favorite, or -1."""
    budget = context.budget
    budget.begin("coloring greedily")
    held = greedy_coloring(instance, wished[wished >= 0], context)
    if (held >= 0).all():
        return held

    budget.begin("coloring by local search and SAT")
    components = find_components(instance, budget)
    for component in np.unique(components.label[held < 0]).tolist():
        part = restrict(instance, components.nodes(component))
        guess, wishes = _within(part, held), _within(part, wished)
        result = yield from _complete(part.instance, guess, wishes, context)
        if isinstance(result, Impossible):
            return NoColoring(result.reason, part.nodes[result.nodes])
        held[part.nodes] = part.slots[result]

    return held


def coloring_in(
    instance: Instance, is_goal: Array, context: Context
) -> Steps[Array | Impossible]:
    """Return a slot that `is_goal` for each node. Its source is its favorite, or -1."""
    if is_goal.all():
        return (yield from first_coloring(instance, instance.source, context))
    has_goal = np.logical_or.reduceat(is_goal, instance.list_start[:-1])
    if not has_goal.all():
        return NoColoring("node {} has no color left", (~has_goal).nonzero()[0][:1])
    part = restrict(instance, np.arange(len(has_goal), dtype=np.int32), is_goal)
    wished = np.where(instance.source < 0, -1, part.instance.source)
    held = yield from first_coloring(part.instance, wished, context)
    return held if isinstance(held, Impossible) else part.slots[held]


def _within(part: Part, slots: Array) -> Array:
    own = slots[part.nodes]
    return np.where(own < 0, -1, part.slots.searchsorted(own)).astype(np.int32)


def _complete(
    instance: Instance, guess: Array, wished: Array, context: Context
) -> Steps[Array | Impossible]:
    """Let the local search, which finds most colorings, race those that can refute."""
    budget, steps = context.budget, _STEPS_PER_SIZE * size_of(instance)
    seed = context.new_seed()
    repairer = fastest(ClashRepairer)(instance, budget.check, seed, guess, wished)
    if (yield from run_kernel(repairer, steps)):
        return repairer.arrays["held"]

    def searches() -> Steps[Array | Impossible | None]:
        yield from run_kernel(repairer, math.inf)
        return repairer.arrays["held"]

    def by_sat() -> Steps[Array | Impossible]:
        try:
            return (yield from color_by_sat(instance, guess, budget))
        except TooLarge:
            yield _FURTHER_TRIES * steps  # the others' turn
        cause = f"the formula passed the limit of {MOST_CLAUSES:,} clauses"
        raise budget.undecided(cause)

    tasks = [_by_ejection(instance, guess, context), by_sat(), searches()]
    result = yield from first_result(tasks, [2, 1, 1])
    assert result is not None
    return result


def _by_ejection(
    instance: Instance, guess: Array, context: Context
) -> Steps[Array | Impossible]:
    """Search, and now and then give SAT the nodes that were ejected most often."""
    n, effort = len(guess), size_of(instance)
    instance = instance._replace(
        source=np.where(guess < 0, instance.list_start[:-1], guess)
    )
    every_slot = np.ones(len(instance.color), bool)
    search = Ejection(
        instance, guess, every_slot, np.zeros(n), context, is_ordered=False
    )
    while not (yield from search.complete(effort := 2 * effort)):
        troubled, size = search.troubled(), 2
        while size < len(troubled) and 2 * (size := 2 * size) < n:
            part = restrict(instance, np.sort(troubled[:size]))
            attempt = color_by_sat(part.instance, part.instance.source, context.budget)
            with closing(attempt), suppress(TooLarge):
                if (result := (yield from run_for(attempt, effort))) is None:
                    break
                if isinstance(result, Impossible):
                    return Impossible(result.reason, part.nodes[result.nodes])
    return search.held
