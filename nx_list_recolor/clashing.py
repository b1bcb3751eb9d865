"""Plans that already have clashes: find those, and plan from them all the same."""

from collections import defaultdict
from typing import Any

from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._read.edge_rules import Predicate, TolerantRule
from nx_list_recolor._read.problem import OWN_COLORS, read_problem
from nx_list_recolor._read.types import Coloring, Conflicts, Graph

__all__ = ["TolerantRule", "clashes", "tolerate_clashes"]


@dispatchable()
def clashes(
    G: Graph, coloring: Coloring, *, conflicts: Conflicts = None
) -> list[tuple[Any, Any]]:
    """Return every edge whose ends clash under `coloring`.

    Parameters
    ----------
    G, conflicts
        As for `is_list_recolorable`.
    coloring : mapping, Series or str
        A color for each node, in any form that a source takes.

    Returns
    -------
    list of (node, node) tuples
        In the order of ``G.edges``, with parallel edges once.

    Notes
    -----
    The time is linear in the graph and the rules.

    Examples
    --------
    >>> nlr.clashes(nx.path_graph("abc"), {"a": 1, "b": 2, "c": 5}, conflicts=2)
    [('a', 'b')]
    """
    problem = read_problem(G, OWN_COLORS, conflicts, coloring=coloring)
    return [(u, v) for (u, _), (v, _) in problem.clashes("coloring")]


@dispatchable()
def tolerate_clashes(
    G: Graph, *colorings: Coloring, conflicts: Conflicts = None
) -> dict[tuple[Any, Any], Any]:
    """Return rules under which `colorings` are proper, and no other clash is allowed.

    Parameters
    ----------
    G, conflicts
        As for `is_list_recolorable`.
    colorings : mappings, Series or strs
        Such as today's plan. Each pair of colors with which one of them makes an edge
        clash is allowed on that edge.

    Returns
    -------
    dict
        A value for ``conflicts``, with a `TolerantRule` on each edge that clashed.

    Notes
    -----
    Once a clash is gone, it should stay gone. So where a sequence or a schedule
    would return to a tolerated pair, the rest is planned again without it. The
    return stays only if the target has the pair, if no other way is found, or if the
    result must be optimal or obey ``windows`` and the like. Checkers accept it.

    The time is linear in the graph and the rules.

    Examples
    --------
    >>> G, today = nx.path_graph("abc"), {"a": 1, "b": 1, "c": 2}
    >>> rules = nlr.tolerate_clashes(G, today)
    >>> nlr.recoloring_sequence(G, 3, today, today | {"b": 0}, conflicts=rules)
    [('b', 0)]
    """
    named: dict[str, Any] = {f"colorings[{i}]": x for i, x in enumerate(colorings)}
    problem = read_problem(G, OWN_COLORS, conflicts, **named)
    known = [x.function if isinstance(x, Predicate) else x for x in problem.rules.rules]
    rules = {edge: known[k] for edge, k in problem.rules.edges(problem.graph)}
    tolerated = defaultdict(set)
    for name in named:
        for ends in problem.clashes(name):
            (u, a), (v, b) = ends[::-1] if (ends[1][0], ends[0][0]) in rules else ends
            tolerated[u, v].add((a, b))
    return rules | {e: TolerantRule(rules.get(e), x) for e, x in tolerated.items()}
