"""Make a public function dispatchable to networkx backends."""

from collections.abc import Callable
from typing import Any, ParamSpec, Protocol, TypeVar, overload

import networkx as nx
from networkx.utils.backends import _registered_algorithms

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result", covariant=True)
PREFIX = "list_recolor_"


class Dispatchable(Protocol[_Arguments, _Result]):
    """For type checkers: a function that also takes networkx's ``backend``."""

    __name__: str

    @overload
    def __call__(
        self, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> _Result: ...
    @overload
    def __call__(self, *args: Any, backend: str | None, **kwargs: Any) -> _Result: ...


def dispatchable(
    graph: str = "G", *, returns_graph: bool = False
) -> Callable[[Callable[_Arguments, _Result]], Dispatchable[_Arguments, _Result]]:
    """Register a function whose first argument, named `graph`, is a graph."""

    def register(function: Callable[..., Any]) -> Any:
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
