"""Find nodes that are a no by themselves.

The nodes that an engine names are only at or near the cause: the reductions have
deleted those that blocked their other colors.
"""

import numpy as np

from nx_list_recolor._core.arrays import distinct, sizes
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, restrict
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for, tallied
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._engines.order import find_jam
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._tasks.ways_out.deadlocks import from_both_ends, small_deadlock
from nx_list_recolor._tasks.ways_out.obstruction import Obstruction, grown_from
from nx_list_recolor._tasks.ways_out.trials import FIRST_EFFORT

_TRIALS = 32  # of full effort, for a certificate: more gives fewer nodes, but later
_MOST_BITS = 32  # of a coloring: more finds larger searches again, or wastes the effort


def few_nodes(instance: Instance, context: Context) -> Steps[Array | None]:
    """Decide the instance; return the nodes for a certificate, or None for a yes."""
    outcome, spent = yield from tallied(solve(instance, context))
    effort = FIRST_EFFORT + 2 * spent  # the cause alone should be no harder to prove
    if outcome is None:
        raise context.budget.undecided("every engine reached its limit")
    if not isinstance(outcome, Impossible):
        return None
    context.budget.begin("narrowing down a no")
    nodes = yield from small_deadlock(instance, context)
    if nodes is None:
        most = _TRIALS * effort
        nodes = yield from nodes_around(instance, outcome, context, effort, most)
    return nodes


def any_deadlock(instance: Instance, context: Context) -> Array | None:
    """Return the nodes of one deadlock, blockers included, in near linear time."""
    for deadlocks in from_both_ends(instance, context):
        for around in deadlocks.among(np.arange(len(instance.source), dtype=np.int32)):
            return deadlocks.needed(around)
    return None


def whole_components(instance: Instance, no: Impossible, context: Context) -> Array:
    """Return the components in which `no` was proved, which always suffice."""
    components = find_components(instance, context.budget)
    return components.nodes_where(components.containing(no.nodes))


def nodes_around(
    instance: Instance, no: Impossible, context: Context, effort: int, most: float
) -> Steps[Array]:
    """Grow the nodes of `no` until they suffice, and shrink them again.

    Growing gets `most` steps, of which a trial gets `effort`. Shrinking gets no more.
    """
    growing = _grown(instance, no, context, effort)
    found = yield from run_for(growing, most)
    if found is None:
        return whole_components(instance, no, context)
    shrinking = found.shrink(found.nodes, min(effort, FIRST_EFFORT))
    yield from run_for(shrinking, min(most, _TRIALS * FIRST_EFFORT))
    return found.nodes


def _grown(
    instance: Instance, no: Impossible, context: Context, effort: int
) -> Steps[Obstruction]:
    """Return the nodes of `no` if they suffice, and else a set grown from them."""
    # These two name all that they need, and a trial would give them too small a share.
    named = restrict(instance, distinct(no.nodes))
    if (yield from run_for(find_jam(named.instance), 8 * effort)):
        return Obstruction(instance, named.nodes, context)
    if np.log2(sizes(named.instance.list_start)).sum() <= _MOST_BITS:
        search = exhaustive(named.instance, context)
        if isinstance((yield from run_for(search, effort)), Impossible):
            return Obstruction(instance, named.nodes, context)
    return (yield from grown_from(instance, no, context, effort))
