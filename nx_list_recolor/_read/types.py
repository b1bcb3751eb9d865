"""Type aliases for the arguments and results that all functions share."""

from collections.abc import Callable, Collection, Hashable, Mapping
from typing import Any, Protocol, TypeAlias


class Table(Protocol):
    """A pandas Series or DataFrame."""

    @property
    def iloc(self) -> Any: ...


Node: TypeAlias = Hashable
Color: TypeAlias = Hashable
Move: TypeAlias = tuple[Any, Any]
Lists: TypeAlias = Mapping[Any, Collection[Any]] | str | int | Collection[Any] | Table
Coloring: TypeAlias = Mapping[Any, Any] | str | Collection[tuple[Any, Any]] | Table
Rule: TypeAlias = Collection[Any] | float | Callable[[Any, Any], Any]
Conflicts: TypeAlias = (
    Mapping[Any, Rule] | str | float | Callable[[Any, Any], Any] | None
)
