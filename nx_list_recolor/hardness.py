"""Hatanaka, Ito and Zhou's two hardness constructions, from shortest path rerouting."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, product
from typing import Any

import networkx as nx

from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._index.layers import find_layers
from nx_list_recolor._read.graphs import ordered_nodes, undirected
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import Color, Graph, Move, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import replay
from nx_list_recolor.exceptions import InvalidInstance
from nx_list_recolor.instances import RecoloringInstance

__all__ = [
    "recoloring_to_rerouting",
    "rerouting_to_recoloring",
    "shortest_path_rerouting_reduction",
    "threshold_extension",
]

_MOST_FORBIDDEN_NODES = 1_000_000
_MOST_THRESHOLD_EDGES = 10_000_000


@dispatchable("H")
def shortest_path_rerouting_reduction(
    H: Graph, source_path: Sequence[Node], target_path: Sequence[Node]
) -> RecoloringInstance:
    """Return a list coloring instance that has the same answer as a rerouting.

    Each inner position ``i`` of the paths becomes a *layer* node ``i``, whose
    colors are the nodes of `H` that a shortest path can visit there. Each pair
    ``x, y`` of non-adjacent nodes in layers ``i`` and ``i + 1`` becomes a
    *forbidden* node ``(i, x, y)`` with the list ``[x, y]``, joined to both.

    Parameters
    ----------
    H, source_path, target_path
        As for `is_reroutable`.

    Returns
    -------
    RecoloringInstance
        The graph's node attribute ``kind`` is ``"layer"`` or ``"forbidden"``.
        For paths of under two edges, the graph has no nodes.

    Raises
    ------
    InvalidInstance
        If a path is not a shortest path, the ends differ, or there would be
        over a million forbidden nodes.

    See Also
    --------
    threshold_extension, rerouting_to_recoloring, recoloring_to_rerouting

    Notes
    -----
    The graph is bipartite and series-parallel, with pathwidth at most two, so
    recoloring is PSPACE-complete on such graphs [1]_. Size and time are at most
    quadratic in the number of nodes of `H`.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), section 3.2. See :doc:`/paper`.

    Examples
    --------
    >>> H = nx.cycle_graph(6)
    >>> instance = nlr.shortest_path_rerouting_reduction(H, [0, 1, 2, 3], [0, 5, 4, 3])
    >>> instance.lists
    {1: [1, 5], 2: [2, 4], (1, 1, 4): [1, 4], (1, 5, 2): [5, 2]}
    >>> nlr.is_list_recolorable(*instance)
    False
    """
    layers = find_layers(H, source_path, target_path)
    adjacent = layers.graph._adj
    count = 0
    for here, there in pairwise(map(set, layers.members)):
        count += sum(len(there) - len(there.intersection(adjacent[x])) for x in here)
    if count > _MOST_FORBIDDEN_NODES:
        raise InvalidInstance(
            f"the reduction would have {count:,} forbidden nodes, which is past the "
            f"limit of {_MOST_FORBIDDEN_NODES:,}; is_reroutable does not need them"
        )

    positions = range(1, len(layers.members) - 1)
    G = nx.Graph()
    G.add_nodes_from(positions, kind="layer")
    lists: dict[Node, list[Color]] = {i: layers.members[i] for i in positions}
    source: dict[Node, Color] = {i: layers.source[i] for i in positions}
    target: dict[Node, Color] = {i: layers.target[i] for i in positions}
    for i in positions[:-1]:
        for x, y in product(layers.members[i], layers.members[i + 1]):
            if y not in adjacent[x]:
                node = i, x, y
                G.add_node(node, kind="forbidden")
                G.add_edges_from([(i, node), (node, i + 1)])
                lists[node] = [x, y]
                for coloring in source, target:
                    coloring[node] = y if coloring[i] == x else x
    return RecoloringInstance(G, lists, source, target)


@dispatchable(returns_graph=True)
def threshold_extension(G: Graph | RecoloringInstance) -> Any:
    """Extend the rerouting reduction to a threshold graph.

    Every layer node is joined to every other node. The ends of a new edge have
    no color in common, so the list colorings stay the same.

    Parameters
    ----------
    G : RecoloringInstance or networkx.Graph
        The instance from `shortest_path_rerouting_reduction`, or its graph.

    Returns
    -------
    RecoloringInstance or networkx.Graph
        For a graph, a new graph on the same nodes. Two nodes are adjacent exactly
        when their ``weight`` attributes sum to at least the graph's ``threshold``.
        For an instance, one with that graph and the same answer. It shares the
        lists and the colorings with `G`.

    Raises
    ------
    InvalidInstance
        If `G` is not from the reduction, or the result would have over 10 million
        edges. Also if an instance was edited so that its answer might change.

    Notes
    -----
    This shows that recoloring is PSPACE-complete on threshold graphs [1]_. The
    time is linear in the size of the result, and for an instance also in the
    length of its lists.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), section 3.3. See :doc:`/paper`.

    Examples
    --------
    >>> from networkx.algorithms.threshold import is_threshold_graph
    >>> H = nx.cycle_graph(6)
    >>> instance = nlr.shortest_path_rerouting_reduction(H, [0, 1, 2, 3], [0, 5, 4, 3])
    >>> extended = nlr.threshold_extension(instance)
    >>> is_threshold_graph(extended.graph)
    True
    >>> nlr.is_list_recolorable(*extended)
    False
    """
    if isinstance(G, RecoloringInstance):
        extended = threshold_extension(G.graph)
        _check_same_colorings(G, extended)
        return G._replace(graph=extended)

    G = undirected(G)
    layer, forbidden = _nodes_by_kind(G)
    count = len(layer) * (len(layer) - 1) // 2 + len(layer) * len(forbidden)
    if count > _MOST_THRESHOLD_EDGES:
        raise InvalidInstance(
            f"the threshold graph would have {count:,} edges, which is past the "
            f"limit of {_MOST_THRESHOLD_EDGES:,}"
        )
    T = nx.Graph()
    T.graph.update(G.graph, threshold=1)
    for node in ordered_nodes(G):
        data = G.nodes[node]
        T.add_nodes_from([(node, {**data, "weight": int(data["kind"] == "layer")})])
    T.add_edges_from(combinations(layer, 2))
    T.add_edges_from(product(layer, forbidden))
    return T


def rerouting_to_recoloring(
    instance: RecoloringInstance, moves: Iterable[Move]
) -> list[Move]:
    """Translate rerouting moves into moves on the reduction's instance.

    Before a layer node takes a color, the forbidden nodes that hold it switch to
    their other one. If the moves end on the target path, the forbidden nodes
    then take their target colors.

    Parameters
    ----------
    instance : RecoloringInstance
        From `shortest_path_rerouting_reduction`. Its `threshold_extension` will
        do as well.
    moves : iterable of (position, new_node) pairs
        A valid rerouting from the source path.

    Returns
    -------
    list of (node, new_color) tuples

    Raises
    ------
    InvalidInstance
        If a move does not leave a shortest path.

    Notes
    -----
    This is one direction of the proof in [1]_. Each move takes time
    proportional to the degree of its layer node.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), lemma 1. See :doc:`/paper`.

    Examples
    --------
    >>> H = nx.Graph(["sa", "sb", "ac", "bc", "bd", "ct", "dt"])
    >>> paths = list("sact"), list("sbdt")
    >>> instance = nlr.shortest_path_rerouting_reduction(H, *paths)
    >>> nlr.rerouting_to_recoloring(instance, [(1, "b"), (2, "d")])
    [(1, 'b'), ((1, 'a', 'd'), 'a'), (2, 'd')]
    """
    G, lists, source, target = instance
    checker = Checker(read_problem(G, lists, None, source=source, target=target))
    layer, forbidden = _nodes_by_kind(checker.graph)
    now = checker.coloring("source")
    goal = checker.coloring("target")
    # The forbidden nodes are left out, as they give way to every valid move.
    result: list[Move] = []
    layers_only = {position: now[position] for position in layer}
    for index, (position, new) in enumerate(replay(checker, layers_only, moves)):
        for node in list(checker.blockers(position, new, now)):
            (other,) = set(checker.lists[node]) - {new}
            if list(checker.blockers(node, other, now)):
                raise InvalidInstance(
                    f"moves[{index}] is {(position, new)!r}, but {new!r} is not "
                    f"adjacent to {other!r}, which is beside it on the path"
                )
            now[node] = other
            result.append((node, other))
        now[position] = new
        result.append((position, new))
    if all(now[position] == goal[position] for position in layer):
        result += [(node, goal[node]) for node in forbidden if now[node] != goal[node]]
    return result


def recoloring_to_rerouting(
    instance: RecoloringInstance, moves: Iterable[Move]
) -> list[Move]:
    """Translate moves on the reduction's instance into rerouting moves.

    Parameters
    ----------
    instance
        As for `rerouting_to_recoloring`.
    moves : iterable of (node, new_color) pairs
        A valid sequence from the instance's source.

    Returns
    -------
    list of (position, new_node) tuples
        The moves of the layer nodes.

    Raises
    ------
    InvalidInstance
        If a move is not allowed.

    Notes
    -----
    This is the other direction of the proof in [1]_. Checking each move takes
    time proportional to its node's degree.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), lemma 1. See :doc:`/paper`.

    Examples
    --------
    >>> H = nx.Graph(["sa", "sb", "ac", "bc", "bd", "ct", "dt"])
    >>> instance = nlr.shortest_path_rerouting_reduction(H, list("sact"), list("sbdt"))
    >>> nlr.recoloring_to_rerouting(instance, nlr.recoloring_sequence(*instance))
    [(1, 'b'), (2, 'd')]
    """
    G, lists, source, target = instance
    checker = Checker(read_problem(G, lists, None, source=source, target=target))
    layer = set(_nodes_by_kind(checker.graph)[0])
    replayed = replay(checker, checker.coloring("source"), moves)
    return [move for move in replayed if move[0] in layer]


def _check_same_colorings(instance: RecoloringInstance, extended: nx.Graph) -> None:
    """Refuse an instance whose list colorings might not be those of `extended`."""
    G, lists, source, target = instance
    checker = Checker(read_problem(G, lists, source=source, target=target))
    if checker.has_rules:
        raise InvalidInstance("G has conflicts, which the extension would not keep")
    for edge in extended.edges:
        if checker.graph.has_edge(*edge):
            continue
        u, v = sorted(edge, key=lambda node: len(checker.lists[node]))
        for color in checker.lists[u]:
            if checker.allows(v, color):
                raise InvalidInstance(
                    f"nodes {u!r} and {v!r} share color {color!r}, so an edge between "
                    "them might change the answer; pass the instance from "
                    "shortest_path_rerouting_reduction"
                )


def _nodes_by_kind(G: nx.Graph) -> tuple[list[Node], list[Node]]:
    layer: list[Node] = []
    forbidden: list[Node] = []
    for node in ordered_nodes(G):
        kind = G.nodes[node].get("kind")
        if kind not in ("layer", "forbidden"):
            raise InvalidInstance(
                f"node {node!r} has kind {kind!r}, not 'layer' or 'forbidden'; pass "
                "the graph from shortest_path_rerouting_reduction"
            )
        (layer if kind == "layer" else forbidden).append(node)
    for edge in G.subgraph(forbidden).edges():
        if edge[0] != edge[1]:
            raise InvalidInstance(f"edge {edge!r} joins two forbidden nodes")
    return layer, forbidden
