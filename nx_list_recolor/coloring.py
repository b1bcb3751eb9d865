"""List colorings: check one, or find one."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from itertools import compress
from typing import Any

import numpy as np

from nx_list_recolor._call.call import Call, open_call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._call.no_coloring import no_coloring
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import LabeledInstance, index_problem
from nx_list_recolor._read import color_lists
from nx_list_recolor._read.by_node import MISSING
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import (
    Color,
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Node,
)
from nx_list_recolor._read.weights import node_weights
from nx_list_recolor._tasks.coloring.closest import closest_coloring
from nx_list_recolor._tasks.coloring.first import coloring_in, first_coloring
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.instances import RecoloringInstance, reduce_lists
from nx_list_recolor.space import reconfiguration_graph

# The imported names are public here too, and stored pickles look for them here.
__all__ = [
    "RecoloringInstance",
    "is_list_coloring",
    "list_color",
    "reconfiguration_graph",
    "reduce_lists",
]


@dispatchable()
def is_list_coloring(
    G: Graph, lists: Lists, coloring: Coloring, *, conflicts: Conflicts = None
) -> bool:
    """Tell whether every node has a color from its list, with no clash on any edge.

    Parameters
    ----------
    G, lists, conflicts
        As for `is_list_recolorable`.
    coloring : mapping, Series or str
        A color for each node: anything keyed by node, or the name of a node
        attribute.

    Returns
    -------
    bool
        False also if some node has no color, or a blank such as NaN.

    Raises
    ------
    InvalidInstance
        If an argument is malformed.

    Notes
    -----
    This checks the definition in linear time, and shares no logic with the
    solvers.

    Examples
    --------
    >>> G = nx.cycle_graph(5)
    >>> nlr.is_list_coloring(G, 3, nx.greedy_color(G))
    True
    >>> nlr.is_list_coloring(G, 2, nx.greedy_color(G))
    False
    """
    problem = read_problem(G, lists, conflicts, partial=True, coloring=coloring)
    checker, colors = Checker(problem), problem.colorings["coloring"]
    if checker.fault("coloring") is None:
        return True
    color_lists.flag_unlisted(colors, problem.lists, "coloring")
    return False


@dispatchable()
def list_color(
    G: Graph,
    lists: Lists,
    *,
    conflicts: Conflicts = None,
    close_to: Coloring | None = None,
    weight: Mapping[Any, float] | str | None = None,
    optimal: bool = False,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
    effort: float = 1,
) -> dict[Node, Color]:
    """Return a list coloring of `G`, or prove that there is none.

    Parameters
    ----------
    G, lists, conflicts, timeout, progress
        As for `is_list_recolorable`.
    close_to : mapping, Series or str, optional
        Colors to keep where possible, such as today's plan. It may leave nodes
        out, clash, or use colors outside the lists. No node of the result could
        go back to its color alone.
    weight : mapping, Series or str, optional
        With `close_to`: what it costs to change each node, or the name of the node
        attribute that says so. Weights are nonnegative, and ``math.inf`` means
        "never this one". A node that is left out weighs 1.
    optimal : bool, default False
        If true, prove that no coloring changes a lighter set of nodes. Otherwise
        the set is the lightest unless the `effort` does not settle that.
    seed : int, random state or None, default 0
        Breaks ties, so another seed may give another coloring.
    executor : concurrent.futures.Executor or distributed.Client, optional
        As for `is_list_recolorable`. They only have work with `close_to`.
    effort : number, default 1
        As for `recoloring_sequence`.
        Without `close_to`, there is nothing to improve.

    Returns
    -------
    dict
        A color for each node.

    Raises
    ------
    networkx.NetworkXUnfeasible
        If there is no list coloring that keeps the nodes of infinite weight. Its
        ``nodes`` lists a few nodes that have none even by themselves.
    RecoloringUndecided
        If time runs out, or the formula passes 10 million clauses. With `optimal`,
        it has the ``best`` coloring so far, and a ``lower_bound`` on the weight.
    InvalidInstance
        If the input is malformed.

    Notes
    -----
    A greedy pass colors the most constrained node first [1]_, in near linear
    time. Where it fails, a local search takes turns with a SAT solver. The problem
    is NP-complete, so that is exponential at worst. A distance costs the solver one
    clause for each edge and color, however wide it is. For a no, it also tries the
    nodes where the search has most trouble alone, and counts the room in cliques.

    To go from today's plan to the new one move by move, use `nearest_coloring`.

    References
    ----------
    .. [1] D. Brélaz, "New methods to color the vertices of a graph",
       Communications of the ACM 22(4), 251-256, 1979.

    Examples
    --------
    >>> G = nx.path_graph("abc")
    >>> nlr.list_color(G, {"a": [1, 2], "b": [1, 2], "c": [1]})
    {'a': 1, 'b': 2, 'c': 1}

    Color 3 is withdrawn. Find a new plan that changes little.

    >>> nlr.list_color(G, [1, 2], close_to={"a": 2, "b": 3, "c": 2})
    {'a': 2, 'b': 1, 'c': 2}

    Two colors are too few for the triangle at the end of this path.

    >>> try:
    ...     nlr.list_color(nx.lollipop_graph(3, 50), 2)
    ... except nx.NetworkXUnfeasible as error:
    ...     print(error.nodes)
    [0, 1, 2]
    """
    if weight is not None and close_to is None:
        raise InvalidInstance("weight is the cost of a change, so it needs close_to")
    with open_call(
        timeout=timeout, seed=seed, progress=progress, executor=executor, effort=effort
    ) as call:
        named = {} if close_to is None else {"close_to": close_to}
        problem = read_problem(G, lists, conflicts, call.budget, partial=True, **named)
        keep = "length" if optimal or weight is not None else "answer"
        labeled = index_problem(problem, call.budget, keep, wished=True)
        wishes = problem.colorings.get("close_to")
        if wishes:
            wished = labeled.slots(wishes)
            if wished.min() < 0:
                unmet = compress(wishes, (wished < 0).tolist())
                color_lists.flag_unlisted(unmet, problem.lists, "close_to")
            weights = node_weights(problem, weight)
            weights[[color is MISSING for color in wishes]] = 0
            return _closest(labeled, wished, weights, optimal, call)
        none = np.full(len(problem.nodes), -1)
        held = call.run(first_coloring(labeled.instance, none, call.context))
        if isinstance(held, Impossible):
            raise no_coloring(held, labeled, call.context)
        return dict(labeled.moves(held))


def _closest(
    labeled: LabeledInstance, wished: Array, weights: Array, optimal: bool, call: Call
) -> dict[Node, Color]:
    """Color with the nodes of infinite weight tied down, and then change less."""
    is_fixed = np.isinf(weights)
    allowed = ~is_fixed[labeled.instance.owner]
    allowed[wished[wished >= 0]] = True
    instance = labeled.instance._replace(source=wished)
    held = call.run(coloring_in(instance, allowed, call.context))
    if isinstance(held, Impossible):
        lead = "No list coloring keeps the nodes of infinite weight"
        if is_fixed.any():
            raise no_coloring(held, labeled, call.context, lead, allowed)
        raise no_coloring(held, labeled, call.context)
    weights[is_fixed] = 0
    with call.keeping_best(lambda held: dict(labeled.moves(held))):
        held = closest_coloring(instance, held, allowed, weights, optimal, call.context)
    return dict(labeled.moves(held))
