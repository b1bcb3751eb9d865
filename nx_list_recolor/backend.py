"""The networkx backend ``list_recolor``, whose graph class is `IndexedGraph`."""

from collections.abc import Callable
from typing import Any

import networkx as nx

from nx_list_recolor._call.dispatch import implementation
from nx_list_recolor._index.indexed_graph import IndexedGraph

__all__ = ["IndexedGraph"]


class _Backend:
    """What networkx loads through the entry point."""

    def convert_from_nx(self, G: nx.Graph, **attributes_to_keep: Any) -> IndexedGraph:
        # Attributes stay on `G`, so a cached conversion never holds stale lists.
        # This must not raise: networkx would cache the failure, and hide its cause.
        return IndexedGraph._unchecked(G)

    def convert_to_nx(self, result: Any, *, name: str | None = None) -> Any:
        return result.networkx_graph if isinstance(result, IndexedGraph) else result

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if (function := implementation(name)) is None:
            raise AttributeError(f"the list_recolor backend has no {name!r}")
        return function


_interface = _Backend()
