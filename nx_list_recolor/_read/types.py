"""Type aliases for the arguments and results that all functions share."""

from collections.abc import Callable, Collection, Hashable, Mapping
from typing import Any, Literal, Protocol, TypeAlias

import networkx as nx


class Indexed(Protocol):
    """An `IndexedGraph`."""

    networkx_graph: nx.Graph


class Table(Protocol):
    """A pandas Series or DataFrame."""

    @property
    def iloc(self) -> Any: ...


Graph: TypeAlias = nx.Graph | Indexed
Node: TypeAlias = Hashable
Color: TypeAlias = Hashable
Move: TypeAlias = tuple[Any, Any]
Lists: TypeAlias = Mapping[Any, Collection[Any]] | str | int | Collection[Any] | Table
Coloring: TypeAlias = Mapping[Any, Any] | str | Collection[tuple[Any, Any]] | Table
_GivenRule: TypeAlias = Collection[Any] | float | Callable[[Any, Any], Any]
Conflicts: TypeAlias = (
    Mapping[Any, _GivenRule] | Table | str | float | Callable[[Any, Any], Any] | None
)
Method: TypeAlias = Literal[
    "auto", "direct", "three_color", "caterpillar", "walk", "reroute", "slide",
    "encoding", "degree", "order", "exhaustive", "subgraph", "pinning",
]  # fmt: skip
