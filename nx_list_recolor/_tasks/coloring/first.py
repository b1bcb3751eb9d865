"""Find one list coloring: greedily where that works, else by local search or SAT."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, nodes_without, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    run_for,
    tallied,
)
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.subgraph import growing_subgraphs
from nx_list_recolor._sat.formula import PAST_THE_LIMIT, TooLarge
from nx_list_recolor._tasks.coloring.by_sat import color_by_sat
from nx_list_recolor._tasks.coloring.ejection import Ejection, completion
from nx_list_recolor._tasks.coloring.greedy import greedy_coloring

_FIRST_PASSES = 32  # of search alone: more spares SAT's setup oftener, but delays a no
_LAST_PASSES = 4096  # where SAT cannot help: more finds more, but gives up later
_SAT_SHARE = 1 / 8  # against the search: more refutes sooner, but delays a coloring
_SMALL = 1 << 11  # the size up to which SAT leads, with the same trade
_TROUBLE_SHARE = 1 / 4  # more finds a small no sooner, but delays a coloring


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


class _Component(NamedTuple):
    """A component that the greedy pass has left unfinished."""

    instance: Instance
    guess: Array  # the greedy pass's slots, or -1
    search: Ejection


def _complete(
    instance: Instance, guess: Array, context: Context
) -> Steps[Array | Impossible]:
    """Let the local search, which finds most colorings, race SAT, which can refute."""
    search = completion(instance, guess, context)
    if (yield from search.complete(_FIRST_PASSES * size_of(instance))):
        return search.held
    return (yield from race(COLORINGS, _Component(instance, guess, search), context))


def _by_ejections(component: _Component, context: Context) -> Steps[Array]:
    yield from component.search.complete()
    return component.search.held


def _by_sat(component: _Component, context: Context) -> Steps[Array | Impossible]:
    instance = component.instance
    with suppress(TooLarge):
        return (yield from color_by_sat(instance, component.guess, context.budget))
    # Nothing can refute the whole now, so the others get a last turn.
    yield int(_LAST_PASSES * size_of(instance) * _sat_share(component, context))
    raise context.budget.undecided(PAST_THE_LIMIT)


def _sat_share(component: _Component, context: Context) -> float:
    return max(_SAT_SHARE, _SMALL / size_of(component.instance))


def _by_trouble(component: _Component, context: Context) -> Steps[Impossible]:
    """Now and then, with ever more effort, look for a no where the search is stuck."""
    effort = 2 * size_of(component.instance)
    spent = 0
    while True:
        yield max(effort - spent, 0)  # lets the search learn more first
        no, spent = yield from tallied(_no_among_troubled(component, effort, context))
        if no is not None:
            return no
        effort *= 2


def _no_among_troubled(
    component: _Component, effort: int, context: Context
) -> Steps[Impossible | None]:
    """Give SAT ever more of the nodes that were ejected most, until it needs longer."""
    instance = component.instance
    troubled = component.search.troubled().tolist()
    for nodes in growing_subgraphs(instance, troubled):
        if 2 * len(nodes) >= len(instance.source):
            break
        part = restrict(instance, np.sort(nodes))
        attempt = color_by_sat(part.instance, part.instance.source, context.budget)
        result = None
        with suppress(TooLarge):
            result = yield from run_for(attempt, effort)
        if isinstance(result, Impossible):
            return Impossible(result.reason, part.nodes[result.nodes])
        if result is None or len(nodes) >= len(troubled):
            break
    return None


COLORINGS = Table(
    "first coloring",
    Strategy("ejections", _by_ejections),
    Strategy("SAT", _by_sat, _sat_share),
    Strategy("troubled nodes", _by_trouble, _TROUBLE_SHARE),
)
