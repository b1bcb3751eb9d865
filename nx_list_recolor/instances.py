"""An instance as one object, and how to simplify it."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import networkx as nx

from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._index.indexing import index_problem
from nx_list_recolor._read.edge_rules import Predicate, is_distance, is_symmetric
from nx_list_recolor._read.labels import in_stable_order
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.oriented_pairs import STORED, store_pairs
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import (
    Color,
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Node,
)
from nx_list_recolor._solver.reductions import Level, Reduction, reduce
from nx_list_recolor._verify.checker import Checker

__all__ = ["RecoloringInstance", "reduce_lists"]

_FEW_PAIRS = 4096  # up to here, each edge gets its own copy


class RecoloringInstance(NamedTuple):
    """A graph with its lists and two colorings, ready to be unpacked into a call.

    Examples
    --------
    >>> instance = nlr.RecoloringInstance(
    ...     nx.path_graph(2), {0: [1, 2], 1: [2, 3]}, {0: 1, 1: 2}, {0: 2, 1: 3}
    ... )
    >>> nlr.recoloring_sequence(*instance)
    [(1, 3), (0, 2)]
    """

    graph: nx.Graph
    """The graph."""
    lists: dict[Node, list[Color]]
    """The colors that each node may take."""
    source: dict[Node, Color]
    """The coloring to start from."""
    target: dict[Node, Color]
    """The coloring to end on."""


@dispatchable()
def reduce_lists(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    conflicts: Conflicts = None,
) -> RecoloringInstance:
    """Return an instance with the same answer and ``2 <= list size <= degree + 1``.

    A node with one color is deleted, and its neighbors lose that color. A node
    with ``degree + 2`` colors is deleted, since it can always step aside. Both
    rules repeat until neither applies.

    Parameters
    ----------
    G, lists, source, target
        As for `is_list_recolorable`.
    conflicts : mapping, str, number or function, optional
        As for `is_list_recolorable`. A node with conflicts may keep a longer
        list. Every edge of the result then has its rule in the attribute
        ``"conflicts"``, which later calls use by default. The rule "differ", and a
        function that had a first end, become forbidden pairs.

    Returns
    -------
    RecoloringInstance
        Its graph is a copy of a subgraph of `G`, and may have no nodes.

    Raises
    ------
    InvalidInstance
        If the input is malformed.

    Notes
    -----
    The rules are from [1]_, and take near linear time. They keep the answer
    but not the length of a shortest sequence.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), lemma 2. See :doc:`/paper`.

    Examples
    --------
    >>> G = nx.path_graph("abcd")
    >>> lists = {"a": [1], "b": [1, 2, 3], "c": [2, 3], "d": [1, 2, 3]}
    >>> source, target = dict(zip(G, [1, 2, 3, 1])), dict(zip(G, [1, 3, 2, 1]))
    >>> nlr.reduce_lists(G, lists, source, target).lists
    {'b': [2, 3], 'c': [2, 3]}
    """
    budget = Budget()
    problem = read_problem(G, lists, conflicts, source=source, target=target)
    labeled = index_problem(problem, budget)
    reduction = reduce(labeled.instance, budget, Level.PAPER)
    assert isinstance(reduction, Reduction)  # these rules never answer
    kept: dict[Node, set[Color]] = {}
    for node, color in labeled.moves(reduction.core.slots) if reduction.core else ():
        kept.setdefault(node, set()).add(color)

    checker = Checker(problem)
    graph, nodes = checker.graph, list(kept)
    short = {v: _in_order_of(checker.lists[v], kept[v]) for v in nodes}
    reduced = nx.Graph()
    reduced.graph.update(graph.graph)
    reduced.add_nodes_from((node, graph.nodes[node]) for node in nodes)
    edges = graph.edges(nodes, data=True)
    reduced.add_edges_from(e for e in edges if e[1] in kept and e[0] != e[1])
    if conflicts is not None or problem.rules.rules:
        reduced.graph[STORED] = STORED
        _store_rules(reduced, checker, short)
    start, goal = (
        {node: color for node, color in zip(problem.nodes, colors) if node in kept}
        for colors in problem.colorings.values()
    )
    return RecoloringInstance(reduced, short, start, goal)


def _store_rules(G: nx.Graph, checker: Checker, lists: dict[Node, list[Color]]) -> None:
    """Put each edge's rule in the attribute "conflicts", where it has no direction."""
    sets = {v: set(colors) for v, colors in lists.items()}
    is_shareable = cache(lambda x: len(x) > _FEW_PAIRS and is_symmetric(x, Budget()))
    for u, v, data in G.edges(data=True):
        rule, _ = checker.rule(u, v)
        if rule is None:
            store_pairs(
                G, u, v, ((a, a) for a in lists[u] if a in sets[v] and a is not OFF)
            )
        elif isinstance(rule, Predicate) and not rule.is_directed:
            data[STORED] = rule.function
        elif is_distance(rule) or (isinstance(rule, frozenset) and is_shareable(rule)):
            data[STORED] = rule
        else:
            pairs = product(lists[u], lists[v])
            store_pairs(G, u, v, (x for x in pairs if checker.clash(u, x[0], v, x[1])))


def _in_order_of(given: Collection[Color], kept: set[Any]) -> list[Color]:
    if OFF in kept:
        return [*_in_order_of(given, kept - {OFF}), OFF]
    if isinstance(given, range):
        return sorted(kept, key=given.index)
    return [color for color in dict.fromkeys(in_stable_order(given)) if color in kept]
