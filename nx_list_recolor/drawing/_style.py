"""Read the options that the pictures share with `networkx.draw_networkx`."""

import reprlib
from collections.abc import Collection, ValuesView
from typing import Any, TypeAlias

import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._palette import paper_gray
from nx_list_recolor.drawing._text import counted
from nx_list_recolor.exceptions import InvalidInstance

Sizes: TypeAlias = float | Collection[float]


class Style:
    """The caller's choices, by the layout's nodes and edges. None leaves one open."""

    def __init__(
        self,
        layout: Layout,
        node_size: Any = None,
        edge_color: Any = None,
        width: Any = None,
        alpha: Any = None,
    ) -> None:
        # Kept, since an animation is painted after the caller's style has ended.
        self.paper = paper_gray()
        self.radii: Array | None = None
        self.edge_paints: Array | None = None
        self.edge_widths: Array | None = None
        nodes, edges = len(layout.graph), layout.graph.number_of_edges()
        if node_size is not None:
            areas = _numbers(node_size, "node_size", nodes, "node")
            self.radii = np.sqrt(areas[layout.node_places]) / 2
        if edge_color is not None:
            self.edge_paints = _paints(edge_color, edges)[layout.edge_places]
        if width is not None:
            widths = _numbers(width, "width", edges, "edge")
            self.edge_widths = widths[layout.edge_places]
        opacity = _as_floats(1 if alpha is None else alpha)
        if opacity.ndim or not 0 <= opacity <= 1:
            raise InvalidInstance(f"alpha must be a number from 0 to 1, not {alpha!r}")
        self.alpha = float(opacity)

    def gray(self, ink: float) -> str:
        """Return the paint that is `ink` of the way from the paper to its opposite."""
        return str(abs(self.paper - ink))


def _as_floats(given: Any) -> Array:
    """Return `given` as an array, or NaN if it is not made of numbers."""
    try:
        if np.asarray(given).dtype.kind not in "SU":
            return np.asarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        pass
    return np.array(np.nan)


def _listed(given: Any) -> Any:
    """Unpack a view such as ``dict.values()``, which numpy takes for one object."""
    return list(given) if isinstance(given, ValuesView) else given


def _numbers(given: Any, argument: str, count: int, noun: str) -> Array:
    values = _as_floats(_listed(given))
    if values.ndim > 1 or not (np.isfinite(values) & (values >= 0)).all():
        raise InvalidInstance(
            f"{argument} must be a number that is not negative, or a list of one "
            f"for each {noun}, not {reprlib.repr(given)}"
        )
    return _for_each(values.reshape(-1), argument, count, noun)


def _paints(given: Any, count: int) -> Array:
    from matplotlib import colormaps
    from matplotlib.colors import Normalize, to_rgba, to_rgba_array

    values = _as_floats(given := _listed(given))
    try:
        # As in networkx, a number for each edge goes through a color map.
        if values.shape == (count,) and np.isfinite(values).all() and count:
            paints = colormaps["viridis"](Normalize()(values))
        elif isinstance(given, str):
            paints = np.array([to_rgba(given)])
        else:
            paints = to_rgba_array(given)
    except (TypeError, ValueError, KeyError):
        raise InvalidInstance(
            "edge_color must be a matplotlib color, or a list of a color or a number "
            f"for each edge, not {reprlib.repr(given)}"
        ) from None
    return _for_each(paints, "edge_color", count, "edge")


def _for_each(values: Array, argument: str, count: int, noun: str) -> Array:
    if len(values) not in (1, count):
        raise InvalidInstance(
            f"{argument} has {len(values):,} values for {counted(count, noun)}"
        )
    return np.broadcast_to(values, (count, *values.shape[1:]))
