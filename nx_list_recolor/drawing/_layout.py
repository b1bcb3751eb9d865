"""Where the nodes and edges of a picture go."""

from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor._read.by_node import MISSING, node_values
from nx_list_recolor._read.graphs import ordered_nodes, undirected
from nx_list_recolor._read.labels import node_hint
from nx_list_recolor._read.node_tables import is_frame, is_table, plain_mapping, rows
from nx_list_recolor._read.types import Node
from nx_list_recolor.drawing._stress import stress_layout
from nx_list_recolor.exceptions import InvalidInstance

_MOST_NODES = 10_000  # more draws larger graphs, slowly and as a blot
_MOST_EDGES = 100_000  # likewise
_MOST_NODES_TO_PLACE = 2_000  # more spares the caller pos, in cubic time
_MOST_NODES_IN_A_SMALL_PANEL = 400  # more saves paper, and crowds the nodes


class Layout:
    """The nodes of `G`, their points, and the edges as pairs of indices.

    The default layout has the first node on its left side, or the first whose
    attribute `left` is true.
    """

    def __init__(self, G: Any, pos: Any, *, left: str | None = None) -> None:
        self.graph = graph = undirected(G)
        _check_size(len(graph), _MOST_NODES, "nodes", "draw a subgraph")
        _check_size(graph.number_of_edges(), _MOST_EDGES, "edges", "draw a subgraph")
        self.nodes = ordered_nodes(graph)
        self.index = index = {node: i for i, node in enumerate(self.nodes)}
        ends = (sorted((index[u], index[v])) for u, v in graph.edges())
        places = {(i, j): place for place, (i, j) in enumerate(ends) if i != j}
        pairs = sorted(places)
        self.edges = np.array(pairs, dtype=int).reshape(-1, 2)
        # Where each stands in ``G.edges`` and ``G.nodes``, for options given as lists.
        self.edge_places = np.array([places[pair] for pair in pairs], dtype=int)
        self.node_places = np.argsort([index[node] for node in graph])
        # The caller's positions fill the axes, as in networkx.
        self.stretches = pos is not None
        if pos is None:
            _check_size(len(graph), _MOST_NODES_TO_PLACE, "nodes", "pass pos")
            marked = (i for v, i in index.items() if graph.nodes[v].get(left))
            self.points = stress_layout(len(graph), self.edges, next(marked, 0))
        else:
            self.points = _given_points(graph, self.nodes, pos)
        corners = self.points if self.nodes else np.zeros((1, 2))
        self.extent = np.ptp(corners, axis=0)
        self.center = corners.min(axis=0) + self.extent / 2

    def panel_inches(self, least_width: float) -> tuple[float, float]:
        """Return a width and a height that suit the number of nodes and the shape."""
        count = len(self.nodes)
        most = (2 if count > _MOST_NODES_IN_A_SMALL_PANEL else 1.5) * least_width
        width = float(np.clip(count**0.5, least_width, most))
        across, up = self.extent
        shape = np.clip(up / across, 0.25, 1) if across else 1
        return width, float(0.85 * width * shape + 0.8)


def _check_size(count: int, most: int, what: str, advice: str) -> None:
    if count > most:
        raise InvalidInstance(
            f"the graph has {count:,} {what}, which is past the limit of {most:,} "
            f"for this picture; {advice}"
        )


def _given_points(G: nx.Graph, nodes: list[Node], pos: Any) -> Array:
    if is_table(pos):
        pos = dict(zip(pos.index, rows(pos) if is_frame(pos) else pos))
    pos = plain_mapping(pos, G, "pos") or pos
    if not isinstance(pos, Mapping | str):
        raise InvalidInstance(
            "pos must be a mapping from node to (x, y) or the name of a node "
            f"attribute, not {type(pos).__name__}"
        )
    points = np.zeros((len(nodes), 2))
    for node, given, point in zip(nodes, node_values(G, nodes, pos), points):
        if given is MISSING:
            hint = "" if isinstance(pos, str) else node_hint(node, pos)
            raise InvalidInstance(f"pos has no position for node {node!r}{hint}")
        try:
            point[:] = np.asarray(given, dtype=float).reshape(2)
        except (TypeError, ValueError, OverflowError):
            point[:] = np.nan
        if not np.isfinite(point).all():
            raise InvalidInstance(
                f"pos: node {node!r} is at {given!r}, not at two finite numbers"
            )
    return points
