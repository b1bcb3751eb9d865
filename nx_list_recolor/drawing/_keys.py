"""Say what paints and marks stand for, outside the picture."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color
from nx_list_recolor.drawing._canvas import figure_of, size_in_points
from nx_list_recolor.drawing._palette import Palette
from nx_list_recolor.drawing._text import LITERAL, width_in_ems

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_FONT = 8
_MOST_LEGEND_ENTRIES = 16  # more names more colors, but outgrows the axes
_MOST_TICKS = 10  # more are more exact, and more crowded
_PLAIN: dict[str, Any] = {"frameon": False, "fontsize": _FONT}


def add_color_key(axes: list[Axes], palette: Palette) -> None:
    """Name the colors to the right of `axes`, in a legend or on a color bar.

    OFF has no paint, so it belongs in the key of marks.
    """
    colors = [color for color in palette.colors if color is not OFF]
    if len(colors) > _MOST_LEGEND_ENTRIES or (palette.is_numeric and palette.is_ramp):
        _add_color_bar(axes, palette, colors)
    elif colors:
        _add_color_legend(axes[-1], palette, colors)


def _add_color_legend(ax: Axes, palette: Palette, colors: list[Color]) -> None:
    from matplotlib.patches import Patch

    legend = ax.legend(
        [Patch(facecolor=palette.paint[color]) for color in colors],
        ["color"] * len(colors),  # set below: legend() may skip a leading "_"
        loc="center left",
        bbox_to_anchor=(1, 0.5),
        labelspacing=0.2,
        handlelength=1,
        **_PLAIN,
    )
    for entry, color in zip(legend.get_texts(), colors):
        entry.set(text=palette.text[color], **LITERAL)


def _add_color_bar(axes: list[Axes], palette: Palette, colors: list[Color]) -> None:
    """Give each color an equal band, so that an outlier does not flatten the rest."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize

    from nx_list_recolor.drawing._ticks import label_rows

    bands = ScalarMappable(
        Normalize(-0.5, len(colors) - 0.5),
        ListedColormap([palette.paint[color] for color in colors]),
    )
    # An inset leaves the caller's axes, and any layout engine, as they are.
    corner = max(axes, key=lambda ax: (ax.bbox.x1, ax.bbox.y1))
    point = 1 / max(size_in_points(corner)[0], 1)
    inset = corner.inset_axes((1 + 8 * point, 0.05, 9 * point, 0.9))
    bar = figure_of(corner).colorbar(bands, cax=inset)
    bar.outline.set_visible(False)
    bar.ax.tick_params(labelsize=_FONT, length=2)
    most = _MOST_TICKS if palette.is_numeric else _MOST_LEGEND_ENTRIES
    stride, last = -(-len(colors) // most), len(colors) - 1
    rows = [*range(0, last - stride // 2, stride), last]
    label_rows(bar.ax, rows, [palette.text[colors[row]] for row in rows])


def add_mark_key(axes: list[Axes], entries: list[Artist]) -> None:
    """Explain marks and lines in a legend under `axes`."""
    from matplotlib.legend import Legend
    from matplotlib.transforms import offset_copy

    if not entries:
        return
    ax, figure = axes[-1], figure_of(axes[-1])
    labels = [str(entry.get_label()) for entry in entries]
    is_whole = all(x in axes or not x.axison for x in figure.axes)
    is_shared = len(axes) > 1 and is_whole and figure.get_constrained_layout()
    room = figure.get_figwidth() * 72 if is_shared else size_in_points(ax)[0]
    fitting = max(int(room / _FONT / (width_in_ems(labels) + 2.5)), 1)
    rows = -(-len(entries) // fitting)
    options = {"ncols": -(-len(entries) // rows), "columnspacing": 1.2, **_PLAIN}
    options |= {"handletextpad": 0.5, "handlelength": 1.8}
    if is_shared:
        figure.legend(entries, labels, loc="outside lower center", **options)
        return
    below = offset_copy(
        ax.transAxes, figure, y=-15 * bool(ax.get_xlabel()), units="points"
    )
    options |= {"bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    options |= {"loc": "upper center", "borderaxespad": 0, "labelspacing": 0.2}
    if ax.get_legend() is None:
        ax.legend(entries, labels, **options)
    else:
        ax.add_artist(Legend(ax, entries, labels, **options)).set_clip_on(False)
