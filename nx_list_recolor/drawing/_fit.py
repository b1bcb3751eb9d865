"""Size nodes and text to the axes, and leave out the text that has no room."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor._read.types import Node
from nx_list_recolor.drawing._canvas import size_in_points
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._text import LARGEST_FONT, SMALLEST_FONT, width_in_ems

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NODES_WITH_TEXT = 200  # more labels larger graphs, in quadratic time
_SMALLEST_RADIUS = 1.2  # in points; less overlaps less, but hides the paint
# Lengths in ems. A node's radius is one, so that it scales with its text.
NOTE_SIZE = 0.85
_LINE = 1.2
_GAP = 0.3


class Labels(NamedTuple):
    inside: Collection[str]  # the colors, which are written on the nodes
    above: Mapping[Node, str]
    below: Mapping[Node, str]


class Reserved(NamedTuple):
    """Strips along the sides of the axes that the graph leaves free, in points."""

    right: float = 0
    bottom: float = 0
    top: float = 0  # only if there is no room to name all nodes


class Fit(NamedTuple):
    font: float
    radii: Array  # in points
    width: float  # of a node or a half of one, in radii
    labels: Labels  # those that have room


def fit(
    ax: Axes,
    layout: Layout,
    labels: Labels,
    radii: Array | None,
    reserved: Reserved,
    *,
    is_split: bool,
) -> Fit:
    """Set the limits of `ax`, and return as much text as there is room for."""
    whole = size_in_points(ax)
    inside, names, notes = labels
    if radii is not None and radii.min(initial=np.inf) < SMALLEST_FONT:
        inside = ()
    options = [
        Labels(inside, names, notes),
        Labels(inside, names, {}),
        Labels((), names, {}),
        Labels(inside, {}, {}),
        Labels((), {}, {}),
    ]
    for labels in options:
        strips = reserved.right, reserved.bottom + reserved.top * (not labels.above)
        room = np.maximum(whole - strips, whole / 4)
        width = max(2, width_in_ems(labels.inside) + 1.2)
        node = np.array([width * (2 if is_split and labels.inside else 1), 2])
        lines = max((note.count("\n") + 1 for note in labels.below.values()), default=0)
        above, below = _LINE * bool(labels.above), _LINE * lines
        aside = width_in_ems([*labels.above.values(), *labels.below.values()])
        box = np.array([max(node[0], NOTE_SIZE * aside), 2 + above + below]) + _GAP
        font = _largest_font(layout, room, box)
        if radii is not None and labels.inside and not any(labels[1:]):
            font = LARGEST_FONT  # the caller's nodes are large enough
        if font >= SMALLEST_FONT:
            break
    if not any(labels):
        font = _dot_radius(room, len(layout.nodes))
    if radii is None:
        radii = np.full(len(layout.nodes), font)

    margins = box * font + node * max(radii.max(initial=0) - font, 0)
    scale = _scale(layout, room, margins)
    center = layout.center + np.array([0, (above - below) / 2]) * font / scale
    left, bottom = center - (room / 2 + (0, reserved.bottom)) / scale
    right, top = (left, bottom) + whole / scale
    ax.set(xlim=(left, right), ylim=(bottom, top))
    return Fit(font, radii, width, labels)


def _dot_radius(room: Array, count: int) -> float:
    """Return a radius at which `count` nodes without text leave each other room."""
    spacing = np.sqrt(room.prod() / max(count, 1))
    return float(np.clip(spacing / 4.4, _SMALLEST_RADIUS, SMALLEST_FONT))


def _scale(layout: Layout, room: Array, margins: Array) -> Array:
    """Return the points per unit of x and of y."""
    usable, extent = np.maximum(room - margins, room / 4), layout.extent
    flat = extent <= 1e-6 * extent.max()
    scale = usable / np.where(flat, extent.max() or 1, extent)
    if layout.stretches or flat.all():
        return scale
    return np.full(2, scale[~flat].min())


def _largest_font(layout: Layout, room: Array, box: Array) -> float:
    """Return the largest size at which few nodes' boxes overlap, or else 0."""
    if len(layout.nodes) > _MOST_NODES_WITH_TEXT:
        return 0
    if len(layout.nodes) < 2:
        return LARGEST_FONT
    gaps = np.abs(layout.points[:, None] - layout.points) / box
    font = LARGEST_FONT
    while font >= SMALLEST_FONT:
        clearance = (gaps * _scale(layout, room, box * font)).max(axis=2)
        np.fill_diagonal(clearance, np.inf)
        if np.quantile(clearance.min(axis=1), 0.25) >= font:
            return font
        font -= 0.5
    return 0
