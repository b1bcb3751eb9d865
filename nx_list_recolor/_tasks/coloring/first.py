"""Find one list coloring: greedily where that works, else by local search or SAT."""

import math
from contextlib import closing, suppress
from typing import Any

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, Part, clashes_in, restrict, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_kernel
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import MOST_CLAUSES, TooLarge
from nx_list_recolor._tasks.coloring.by_sat import closest_by_sat, color_by_sat
from nx_list_recolor._tasks.coloring.greedy import greedy_coloring
from nx_list_recolor._tasks.coloring.repair_kernel import ClashRepairer
from nx_list_recolor.exceptions import RecoloringUndecided

_STEPS_PER_SIZE = 64
_FURTHER_TRIES = 64  # as long as the first, where SAT cannot help


def first_coloring(
    instance: Instance, wished: Array, context: Context
) -> Steps[Array | Impossible]:
    """Return a slot for each node. `wished` has each one's favorite, or -1."""
    budget = context.budget
    budget.begin("coloring greedily")
    held = greedy_coloring(instance, wished[wished >= 0], context)
    if np.where(wished < 0, held >= 0, held == wished).all():
        return held

    budget.begin("coloring by local search and SAT")
    components = find_components(instance, budget)
    for component in np.unique(components.label[held < 0]).tolist():
        part = restrict(instance, components.nodes(component))
        guess, wishes = _within(part, held), _within(part, wished)
        result = yield from _complete(part.instance, guess, wishes, context)
        if isinstance(result, Impossible):
            return Impossible(result.reason, part.nodes[result.nodes])
        held[part.nodes] = part.slots[result]

    # From here on the coloring is valid, and a timeout only costs wishes.
    unhappy = (wished >= 0) & (held != wished)
    with suppress(RecoloringUndecided):
        for component in np.unique(components.label[unhappy]).tolist():
            part = restrict(instance, components.nodes(component))
            guess, wishes = _within(part, held), _within(part, wished)
            with suppress(TooLarge):
                best = yield from closest_by_sat(part.instance, guess, wishes, budget)
                held[part.nodes] = part.slots[best]
    with suppress(RecoloringUndecided):
        _grant_wishes(instance, held, wished, budget.with_grace())
    return held


def _within(part: Part, slots: Array) -> Array:
    own = slots[part.nodes]
    return np.where(own < 0, -1, part.slots.searchsorted(own))


def _complete(
    instance: Instance, guess: Array, wished: Array, context: Context
) -> Steps[Array | Impossible]:
    """Let the local search, which finds most colorings, race SAT, which can refute."""
    budget, steps = context.budget, _STEPS_PER_SIZE * size_of(instance)
    seed = context.new_seed()
    repairer = fastest(ClashRepairer)(instance, budget.check, seed, guess, wished)
    if (yield from run_kernel(repairer, steps)):
        return repairer.arrays["held"]
    tasks: list[Steps[Any]] = [
        color_by_sat(instance, guess, budget),
        run_kernel(repairer, math.inf),
    ]
    try:
        with closing(take_turns(tasks, [1, 2], 1)) as events:
            while isinstance(event := next(events), int):
                yield event
    except TooLarge:
        if (yield from run_kernel(repairer, _FURTHER_TRIES * steps)):
            return repairer.arrays["held"]
        cause = f"the formula passed the limit of {MOST_CLAUSES:,} clauses"
        raise budget.undecided(cause) from None
    return repairer.arrays["held"] if event[0] else event[1]


def _grant_wishes(
    instance: Instance, held: Array, wished: Array, budget: Budget
) -> None:
    """Move nodes to their wished slots until none is free to."""
    clashing, owner = clashes_in(instance).of, instance.owner.data
    waiting = ((wished >= 0) & (held != wished)).nonzero()[0].tolist()
    while waiting:
        budget.check()
        node = waiting.pop()
        in_the_way = clashing(int(wished[node]))
        if held[node] != wished[node] and all(held[owner[s]] != s for s in in_the_way):
            freed = clashing(int(held[node]))
            waiting += (owner[s] for s in freed if wished[owner[s]] == s)
            held[node] = wished[node]
