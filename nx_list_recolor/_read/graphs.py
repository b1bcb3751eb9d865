"""Find the networkx graph in the argument ``G``, and fix an order of its nodes."""

from typing import Any

import networkx as nx

from nx_list_recolor._read.types import Node
from nx_list_recolor.exceptions import InvalidInstance


def undirected(G: Any) -> nx.Graph:
    """Return the networkx graph that `G` is, or that it indexes."""
    if getattr(G, "__networkx_backend__", None) == "list_recolor":
        G = G.networkx_graph
    if not isinstance(G, nx.Graph):
        raise InvalidInstance(f"expected a networkx graph, got {type(G).__name__}")
    if G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    return G


def viewed_graph(G: nx.Graph) -> nx.Graph:
    """Return the graph behind any number of views."""
    while hasattr(G, "_graph"):
        G = G._graph
    return G


def ordered_nodes(G: nx.Graph) -> list[Node]:
    # A small subgraph view iterates over a set, in an order set by hashes.
    whole = viewed_graph(G)
    return list(G) if whole is G else list(filter(set(G).__contains__, whole))


def attribute_default(G: nx.Graph, kind: str, name: str, otherwise: Any = None) -> Any:
    """Return what a GraphML or GEXF file gives each "node" or "edge" without `name`."""
    defaults = G.graph.get(f"{kind}_default")
    return defaults.get(name, otherwise) if isinstance(defaults, dict) else otherwise
