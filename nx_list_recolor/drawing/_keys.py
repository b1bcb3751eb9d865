"""Say what paints and marks stand for, beside the graph."""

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

# Lengths in points.
_FONT = 8
_LINE = 1.25 * _FONT
_BAR_GAP = 8
_BAR_WIDTH = 9

_MOST_LEGEND_ENTRIES = 16  # more names more colors, but outgrows the axes
_MOST_TICKS = 10  # more are more exact, and more crowded
_PLAIN: dict[str, Any] = {"frameon": False, "fontsize": _FONT}


def add_color_key(
    axes: list[Axes], palette: Palette, *, inside_above: float | None = None
) -> float:
    """Name the colors to the right of `axes`, in a legend or on a color bar.

    With `inside_above`, the key lies within the axes, and leaves that many points
    free at the bottom. Return its width in points. OFF has no paint, so it belongs
    in the key of marks.
    """
    colors = [color for color in palette.colors if color is not OFF]
    rows = (size_in_points(axes[-1])[1] - (inside_above or 0)) / _LINE
    most = min(rows, _MOST_LEGEND_ENTRIES)
    if len(colors) > max(most, 1) or (palette.is_numeric and palette.is_ramp):
        corner = max(axes, key=lambda ax: (ax.bbox.x1, ax.bbox.y1))
        return _add_color_bar(corner, palette, colors, inside_above)
    if colors:
        return _add_color_legend(axes[-1], palette, colors, inside_above)
    return 0


def _add_color_legend(
    ax: Axes, palette: Palette, colors: list[Color], inside_above: float | None
) -> float:
    from matplotlib.patches import Patch

    height = max(size_in_points(ax)[1], 1)
    floor = inside_above or 0
    legend = ax.legend(
        [Patch(facecolor=palette.paint[color]) for color in colors],
        ["color"] * len(colors),  # set below: legend() may skip a leading "_"
        loc="center left" if inside_above is None else "center right",
        bbox_to_anchor=(1, 0.5 + floor / height / 2),
        borderaxespad=0.5 if inside_above is None else 0,
        labelspacing=0.2,
        handlelength=1,
        **_PLAIN,
    )
    for entry, color in zip(legend.get_texts(), colors):
        entry.set(text=palette.text[color], **LITERAL)
    return legend.get_window_extent().width * 72 / figure_of(ax).dpi


def _add_color_bar(
    ax: Axes, palette: Palette, colors: list[Color], inside_above: float | None
) -> float:
    """Give each color an equal band, so that an outlier does not flatten the rest."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize

    from nx_list_recolor.drawing._ticks import label_rows

    width, height = size_in_points(ax).clip(1)
    floor = inside_above or 0
    margin = max(0.05 * height, _FONT / 2)  # the outer labels overhang the bar
    length = max(height - floor - 2 * margin, 1)

    most = _MOST_TICKS if palette.is_numeric else _MOST_LEGEND_ENTRIES
    most = max(min(most, int(length / _LINE)), 1)
    stride = -(-len(colors) // most)
    last = len(colors) - 1
    # The last color is always named, so the label before it may have to go.
    crowded = max(stride // 2, int(_FONT * len(colors) / length))
    rows = [*range(0, last - crowded, stride), last]
    labels = [palette.text[colors[row]] for row in rows]

    needed = _BAR_GAP + _BAR_WIDTH + _FONT * (width_in_ems(labels) + 1)
    left = width + _BAR_GAP - (0 if inside_above is None else needed)
    # An inset leaves the caller's axes, and any layout engine, as they are.
    inset = ax.inset_axes(
        (left / width, (floor + margin) / height, _BAR_WIDTH / width, length / height)
    )
    bands = ScalarMappable(
        Normalize(-0.5, len(colors) - 0.5),
        ListedColormap([palette.paint[color] for color in colors]),
    )
    bar = figure_of(ax).colorbar(bands, cax=inset)
    bar.outline.set_visible(False)
    bar.ax.tick_params(labelsize=_FONT, length=2)
    label_rows(bar.ax, rows, labels)
    return needed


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
    has_label_below = bool(ax.get_xlabel()) and ax.xaxis.labelpad >= 0
    below = offset_copy(ax.transAxes, figure, y=-15 * has_label_below, units="points")
    options |= {"bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    options |= {"loc": "upper center", "borderaxespad": 0, "labelspacing": 0.2}
    if ax.get_legend() is None:
        ax.legend(entries, labels, **options)
    else:
        ax.add_artist(Legend(ax, entries, labels, **options)).set_clip_on(False)
