"""A graph's nodes and edges as arrays."""

from itertools import chain
from operator import is_
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_list_recolor._core.arrays import run_numbers, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.slots import read_ints
from nx_list_recolor._read.by_node import node_values
from nx_list_recolor._read.graphs import ordered_nodes, undirected, viewed_graph
from nx_list_recolor._read.types import Node

_FEWEST_ARCS_TO_MATCH = 1 << 10  # on fewer, hashing the labels is faster than sorting


class Adjacency(NamedTuple):
    nodes: list[Node]
    arc_start: Array
    head: Array


def _heads_from_edge_data(
    neighbors: list[Any], tails: Array, budget: Budget
) -> Array | None:
    """Match the two arcs of each edge by the attribute dict that they share.

    That is much faster than hashing labels. Return None if the dicts do not come
    in pairs, as with self-loops or a subclass that has one dict for all edges.
    """
    if len(tails) < _FEWEST_ARCS_TO_MATCH or len(tails) % 2:
        return None
    if set(map(type, neighbors)) != {dict}:
        return None
    data = chain.from_iterable(map(dict.values, neighbors))
    identity = read_ints(map(id, data), len(tails), budget)
    first, second = identity.argsort().reshape(-1, 2).T
    shared = identity[first]
    if (shared != identity[second]).any() or (shared[1:] == shared[:-1]).any():
        return None
    heads = np.empty_like(tails)
    heads[first], heads[second] = tails[second], tails[first]
    return heads


def _neighbors(G: nx.Graph, nodes: list[Node], budget: Budget) -> list[Any]:
    if viewed_graph(G) is G:
        return node_values(G, nodes, G._adj)
    # In a filtered view of a multigraph, `len` counts the hidden neighbors too.
    found = []
    for node in nodes:
        budget.check()
        found.append(list(iter(G._adj[node])))
    return found


def _index_adjacency(
    nodes: list[Node], neighbors: list[Any], budget: Budget
) -> Adjacency:
    n = len(nodes)
    degrees = np.fromiter(map(len, neighbors), np.int32, n)
    arc_start = starts(degrees)
    tails = run_numbers(arc_start)
    ends = chain.from_iterable(neighbors)
    if nodes == list(range(n)):
        heads: Array | None = read_ints(ends, len(tails), budget)
    else:
        heads = _heads_from_edge_data(neighbors, tails, budget)
    if heads is None:
        position = dict(zip(nodes, range(n)))
        heads = read_ints(map(position.__getitem__, ends), len(tails), budget)
    keys = tails.astype(np.int64) * n + heads
    keys.sort()
    head = (keys % max(n, 1)).astype(np.int32)
    if np.count_nonzero(loops := head == tails):
        degrees[head[loops]] -= 1
        arc_start, head = starts(degrees), head[~loops]
    return Adjacency(nodes, arc_start, head)


def adjacency_of(G: Any, budget: Budget) -> Adjacency:
    if isinstance(G, IndexedGraph):
        return G._current_adjacency(budget)
    graph = undirected(G)
    nodes = ordered_nodes(graph)
    return _index_adjacency(nodes, _neighbors(graph, nodes, budget), budget)


class _Snapshot(NamedTuple):
    """An index, with the very objects that it was made from."""

    adjacency: Adjacency
    degrees: list[int]
    labels: list[list[Node]]  # the nodes and then their neighbors, in chunks

    def shows(self, nodes: list[Node], neighbors: list[Any], budget: Budget) -> bool:
        if self.degrees != list(map(len, neighbors)):
            return False
        labels = chain(nodes, chain.from_iterable(neighbors))
        for chunk in self.labels:
            budget.check()
            if not all(map(is_, chunk, labels)):
                return False
        return True


class IndexedGraph:
    """A graph that is indexed once, for many queries.

    It is accepted wherever this package takes ``G``, and is the graph class of
    the networkx backend ``list_recolor``.

    Parameters
    ----------
    G : networkx.Graph
        An undirected graph. It is referred to, not copied.

    Attributes
    ----------
    networkx_graph : networkx.Graph
        The graph that was given.

    Notes
    -----
    Indexing takes O(n + m log m) time. Only nodes and edges are
    indexed: lists, colorings and conflicts are read afresh by every call, also
    from attributes. Each call also compares the nodes and edges with those
    that were indexed, in one quick pass, and indexes `G` again if they differ.
    So no change to `G` goes unnoticed.

    Examples
    --------
    >>> G = nx.path_graph(3)
    >>> indexed = nlr.IndexedGraph(G)
    >>> source, target = {0: 0, 1: 1, 2: 2}, {0: 1, 1: 2, 2: 0}
    >>> nlr.is_list_recolorable(indexed, 3, source, target)
    True
    >>> G.add_edge(0, 2)
    >>> nlr.is_list_recolorable(indexed, 3, source, target)
    False
    """

    __module__ = "nx_list_recolor"  # for pickles
    __networkx_backend__ = "list_recolor"
    _snapshot: _Snapshot | None = None

    def __init__(self, G: "nx.Graph | IndexedGraph") -> None:
        self.networkx_graph = undirected(G)
        self._current_adjacency(Budget())

    @classmethod
    def _unchecked(cls, G: nx.Graph) -> "IndexedGraph":
        """Wrap `G`, and leave checking and indexing it to the first query."""
        indexed = cls.__new__(cls)
        indexed.networkx_graph = G
        return indexed

    def _current_adjacency(self, budget: Budget) -> Adjacency:
        G = undirected(self)
        nodes = ordered_nodes(G)
        neighbors = _neighbors(G, nodes, budget)
        known = self._snapshot
        if known is None or not known.shows(nodes, neighbors, budget):
            labels = chain(nodes, chain.from_iterable(neighbors))
            known = self._snapshot = _Snapshot(
                _index_adjacency(nodes, neighbors, budget),
                list(map(len, neighbors)),
                list(budget.chunks(labels)),
            )
        return known.adjacency

    def __getstate__(self) -> dict[str, Any]:
        # The snapshot compares by identity, which a pickle does not keep.
        return {"networkx_graph": self.networkx_graph}

    def is_directed(self) -> bool:
        """Tell whether the indexed graph is directed, as networkx asks."""
        return bool(self.networkx_graph.is_directed())

    def is_multigraph(self) -> bool:
        """Tell whether the indexed graph is a multigraph."""
        return bool(self.networkx_graph.is_multigraph())

    def __len__(self) -> int:
        return len(self.networkx_graph)

    def __repr__(self) -> str:
        return f"<IndexedGraph of {self.networkx_graph}>"
