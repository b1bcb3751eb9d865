"""What an engine tells the solver about itself."""

from collections.abc import Callable
from typing import NamedTuple

from nx_list_recolor._core.components import Components
from nx_list_recolor._core.instance import Instance, Part
from nx_list_recolor._core.outcome import Context, Outcome, Steps
from nx_list_recolor._core.types import Array


class Shape(NamedTuple):
    """The components on which an engine is exact in polynomial time."""

    fits: Callable[[Instance, Components], Array]  # by component
    in_words: str  # completes "each component must"


class Entry(NamedTuple):
    """An engine, and when it applies.

    `run` may also return a `Part`: the instance with fewer colors, and the same answer.
    `share` is its part of the work on a component that no `Shape` fits. It is 0 where
    the engine does not apply, and only ratios count: `walk` has 4. Without one, the
    engine stays out of that race.
    """

    run: Callable[[Instance, Context], Steps[Outcome | Part | None]]
    share: Callable[[Instance, Context], float] | None = None
    shape: Shape | None = None

    @property
    def name(self) -> str:
        return self.run.__name__
