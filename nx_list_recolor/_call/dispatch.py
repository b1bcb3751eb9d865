"""Make a function public: dispatchable to backends, and undecided without memory."""

from collections.abc import Callable, Iterator
from functools import update_wrapper
from typing import Any, ParamSpec, Protocol, TypeVar, overload

import networkx as nx
from networkx.utils.backends import _registered_algorithms

from nx_list_recolor._core.budget import Budget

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
            _watching_memory(function),
            name=name,
            graphs=graph,
            preserve_all_attrs=True,
            returns_graph=returns_graph,
        )

    return register


def _watching_memory(function: Callable[..., Any]) -> Callable[..., Any]:
    """Cover the work outside a call's budget: building results, and iterating."""

    def watched(*args: Any, **kwargs: Any) -> Any:
        with Budget().watching_memory():
            result = function(*args, **kwargs)
        return _watched_items(result) if isinstance(result, Iterator) else result

    # networkx reads these, and `update_wrapper` does not copy them.
    watched.__defaults__ = function.__defaults__
    watched.__kwdefaults__ = function.__kwdefaults__
    return update_wrapper(watched, function)


def _watched_items(items: Iterator[Any]) -> Iterator[Any]:
    with Budget().watching_memory():
        yield from items


def implementation(name: str) -> Callable[..., Any] | None:
    """Return this package's own code for a dispatch name."""
    found = _registered_algorithms.get(name) if name.startswith(PREFIX) else None
    return None if found is None else found.orig_func
