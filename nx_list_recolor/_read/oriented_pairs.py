"""Forbidden color pairs that remember which end of their edge comes first."""

from collections.abc import Iterable
from typing import Any

import networkx as nx

from nx_list_recolor._read.edge_rules import BadRule
from nx_list_recolor._read.labels import is_blank, is_hashable
from nx_list_recolor._read.types import Color, Node

FACILITY = "fcc_facility"
"""The node attribute that keeps a station's name when its node is relabeled."""
STORED = "conflicts"
"""The graph attribute that names the edge attribute of rules, and our own such name."""
FIRST = "_first"
"""The suffix of the edge attribute that names the first end of another's pairs."""


class OrientedPairs(frozenset[tuple[Color, Color]]):
    """A frozenset of forbidden ``(color of u, color of v)`` pairs for one edge.

    An undirected edge has no first end. Plain pairs in an edge attribute are
    read in the order in which ``G.edges`` reports the edge, and that order
    changes when the nodes are reordered. These pairs carry their own order.

    They name their ends, so rebuild them after relabeling nodes. JSON keeps only
    the pairs: to store plain pairs of the attribute ``"clash"``, name their first
    end in the edge attribute ``"clash_first"``.

    Parameters
    ----------
    edge : tuple
        The two ends ``(u, v)``.
    pairs : iterable of 2-tuples
        The forbidden ``(color of u, color of v)`` pairs.

    Attributes
    ----------
    edge : tuple
        The two ends, in the order of the pairs.

    Examples
    --------
    >>> G = nx.Graph([("a", "b")])
    >>> G.edges["a", "b"]["clash"] = nlr.OrientedPairs(("b", "a"), [(1, 2)])
    >>> nlr.is_list_coloring(G, 3, {"b": 1, "a": 2}, conflicts="clash")
    False
    >>> nlr.is_list_coloring(G, 3, {"b": 2, "a": 1}, conflicts="clash")
    True
    """

    __module__ = "nx_list_recolor"  # for pickles
    __slots__ = ("_names_facilities", "edge")
    edge: tuple[Node, Node]
    _names_facilities: bool  # `edge` holds values of FACILITY, not nodes

    def __new__(
        cls, edge: tuple[Node, Node], pairs: Iterable[tuple[Color, Color]]
    ) -> "OrientedPairs":
        self = super().__new__(cls, pairs)
        u, v = edge
        self.edge, self._names_facilities = (u, v), False
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        state = None, {"_names_facilities": self._names_facilities}
        return type(self), (self.edge, list(self)), state

    def __repr__(self) -> str:
        return f"OrientedPairs({self.edge!r}, {sorted(self, key=repr)!r})"


def _facilities(G: nx.Graph, u: Node, v: Node) -> tuple[Node, Node] | None:
    ids = G._node[u].get(FACILITY), G._node[v].get(FACILITY)
    return ids if is_hashable(ids) and len({*ids, None}) == 3 else None


def store_pairs(
    G: nx.Graph, u: Node, v: Node, pairs: Iterable[tuple[Color, Color]]
) -> None:
    """Put pairs in the attribute "conflicts", so that copies keep their direction."""
    data, facilities = G._adj[u][v], _facilities(G, u, v)
    stored = data[STORED] = OrientedPairs(facilities or (u, v), pairs)
    stored._names_facilities = facilities is not None
    data[STORED + FIRST] = stored.edge[0]


def starts_at(G: nx.Graph, u: Node, v: Node, pairs: Any, first: Any) -> bool | None:
    """Tell whether `u` is the first end of its edge's pairs, or None if unknown.

    `first` is the value of the attribute that ends in `FIRST`, if there is one.
    """
    if isinstance(pairs, OrientedPairs):
        facilities = _facilities(G, u, v) if pairs._names_facilities else None
        for ends in facilities, (u, v):
            if ends and pairs.edge in (ends, ends[::-1]):
                return pairs.edge == ends
        raise BadRule(
            f"holds pairs made for edge {pairs.edge!r}; rebuild them after "
            "relabeling nodes"
        )
    if first is None or is_blank(first):
        return None
    first = _with_tuples(first)
    for ends in _facilities(G, u, v), (u, v):
        if ends and first in ends:
            return first in ends[:1]
    raise BadRule(
        f"has pairs that start at {first!r}, which is neither of its ends; name "
        "that end anew after relabeling nodes"
    )


def _with_tuples(name: Any) -> Any:
    """Undo JSON, as `networkx.node_link_graph` does for the nodes themselves."""
    return tuple(map(_with_tuples, name)) if isinstance(name, list) else name
