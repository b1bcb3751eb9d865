"""Get hold of matplotlib, and of axes to draw on."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor.exceptions import InvalidInstance

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_COLUMNS = 4  # more saves height, and shrinks each frame on a page


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        raise ImportError(
            "Drawing needs matplotlib. Install the draw extra from a checkout of "
            'nx-list-recolor: pip install ".[draw]"',
            name="matplotlib",
        ) from error


def axes_or_current(ax: Any) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        return plt.gca()
    return checked_axes(ax)


def checked_axes(ax: Any) -> Axes:
    from matplotlib.axes import Axes

    if not isinstance(ax, Axes):
        raise InvalidInstance(f"ax: expected matplotlib Axes, got {type(ax).__name__}")
    return ax


def axes_list(ax: Any) -> list[Axes]:
    return list(map(checked_axes, np.asarray(ax, dtype=object).flat))


def new_axes(count: int, width: float, height: float) -> list[Axes]:
    """Return at least `count` axes of a size in inches, in a grid on a new figure."""
    import matplotlib.pyplot as plt

    rows = -(-count // _MOST_COLUMNS)
    columns = -(-count // rows)
    size = columns * width, rows * height
    # Text is sized before the layout engine runs, so start near where it will end.
    grid = {"left": 0.01, "right": 0.99, "bottom": 0.06, "top": 0.94, "wspace": 0.04}
    figure = plt.figure(figsize=size, layout="constrained")
    return axes_list(figure.subplots(rows, columns, gridspec_kw=grid))


def figure_of(ax: Axes) -> Figure:
    assert ax.figure is not None
    return ax.figure.figure  # also from within a subfigure


def has_layout_engine(ax: Axes) -> bool:
    """Tell whether the figure will make room for what lies outside `ax`."""
    figure = figure_of(ax)
    return figure.get_constrained_layout() or figure.get_tight_layout()


def title_overhang(ax: Axes) -> float:
    """Return how many points the title of a panel below would reach into `ax`."""
    from matplotlib import rcParams

    figure = figure_of(ax)
    tops = [
        other.bbox.y1
        for other in figure.axes
        if other.bbox.y1 <= ax.bbox.y0 + 1  # rounding may put a neighbor a pixel up
    ]
    if not tops:
        return 0
    gap = (ax.bbox.y0 - max(tops)) * 72 / figure.dpi
    return max(rcParams["axes.titlepad"] + float(ax.title.get_fontsize()) - gap, 0)


def size_in_points(ax: Axes) -> Array:
    return np.array(ax.bbox.size) * 72 / figure_of(ax).dpi
