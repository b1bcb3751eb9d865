"""Find one list coloring: greedily where that works, else by local search or SAT."""

from contextlib import suppress

import numpy as np

from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, nodes_without, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    run_for,
)
from nx_list_recolor._core.turns import first_result
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import PAST_THE_LIMIT, TooLarge
from nx_list_recolor._tasks.coloring.by_sat import color_by_sat
from nx_list_recolor._tasks.coloring.ejection import completion
from nx_list_recolor._tasks.coloring.greedy import greedy_coloring

_FIRST_PASSES = 32  # of search alone: more spares SAT's setup oftener, but delays a no
_LAST_PASSES = 4096  # where SAT cannot help: more finds more, but gives up later
# SAT's share against the search, and the size up to which it leads. More of either
# refutes sooner, but delays a coloring.
_SAT_SHARE, _SMALL = 1 / 8, 1 << 11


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
    instance = instance._replace(
        source=np.where(held < 0, instance.list_start[:-1], held)
    )
    components = find_components(instance, budget)
    for component in np.unique(components.label[held < 0]).tolist():
        part = restrict(instance, components.nodes(component))
        guess = np.where(held[part.nodes] < 0, -1, part.instance.source)
        result = yield from _complete(part.instance, guess, context)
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
    if len(lost := nodes_without(instance, is_goal)):
        return NoColoring("node {} has no color left", lost[:1])
    part = restrict(instance, np.arange(len(instance.source), dtype=np.int32), is_goal)
    wished = np.where(instance.source < 0, -1, part.instance.source)
    held = yield from first_coloring(part.instance, wished, context)
    return held if isinstance(held, Impossible) else part.slots[held]


def _complete(
    instance: Instance, guess: Array, context: Context
) -> Steps[Array | Impossible]:
    """Let the local search, which finds most colorings, race SAT, which can refute."""
    budget, size, n = context.budget, size_of(instance), len(guess)
    search = completion(instance, guess, context)
    if (yield from search.complete(_FIRST_PASSES * size)):
        return search.held

    share = max(_SAT_SHARE, _SMALL / size)

    def by_search() -> Steps[Array | Impossible]:
        """Now and then, give SAT only the nodes that were ejected most often."""
        effort = size
        while not (yield from search.complete(4 * (effort := 2 * effort))):
            troubled, count = search.troubled(), 2
            while count < len(troubled) and 2 * (count := 2 * count) < n:
                own, nodes, _ = restrict(instance, np.sort(troubled[:count]))
                attempt = color_by_sat(own, own.source, budget)
                with suppress(TooLarge):
                    if (result := (yield from run_for(attempt, effort))) is None:
                        break
                    if isinstance(result, Impossible):
                        return Impossible(result.reason, nodes[result.nodes])
        return search.held

    def by_sat() -> Steps[Array | Impossible]:
        with suppress(TooLarge):
            return (yield from color_by_sat(instance, guess, budget))
        yield int(_LAST_PASSES * size * share)  # gives the search a last turn
        raise budget.undecided(PAST_THE_LIMIT)

    result = yield from first_result([by_search(), by_sat()], [1, share])
    assert result is not None
    return result
