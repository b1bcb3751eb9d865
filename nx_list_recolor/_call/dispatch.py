"""Make a public function dispatchable to networkx backends."""

from collections.abc import Callable
from typing import Any, TypeVar

import networkx as nx
from networkx.utils.backends import _registered_algorithms

_Function = TypeVar("_Function", bound=Callable[..., Any])
PREFIX = "list_recolor_"


def dispatchable(
    graph: str = "G", *, returns_graph: bool = False
) -> Callable[[_Function], _Function]:
    """Register a function whose first argument, named `graph`, is a graph."""

    def register(function: _Function) -> _Function:
        name = PREFIX + function.__name__
        # The registry is global, and refuses a name that a reload brings again.
        _registered_algorithms.pop(name, None)
        return nx._dispatchable(
            function,
            name=name,
            graphs=graph,
            preserve_all_attrs=True,
            returns_graph=returns_graph,
        )

    return register


def implementation(name: str) -> Callable[..., Any] | None:
    """Return this package's own code for a dispatch name."""
    found = _registered_algorithms.get(name) if name.startswith(PREFIX) else None
    return None if found is None else found.orig_func
