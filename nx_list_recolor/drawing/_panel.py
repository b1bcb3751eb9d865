"""Paint one colored graph on one set of axes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.drawing import _canvas as canvas
from nx_list_recolor.drawing import _keys as keys
from nx_list_recolor.drawing import _marks as marks
from nx_list_recolor.drawing._edges import Edges
from nx_list_recolor.drawing._fit import Fit, Labels, Reserved, fit
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._marks import Look, Marks
from nx_list_recolor.drawing._palette import Palette
from nx_list_recolor.drawing._style import Style
from nx_list_recolor.drawing._text import (
    LARGEST_FONT,
    LITERAL,
    SMALLEST_FONT,
    width_in_ems,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NODES_ALIKE = 15  # more keeps paints strong, but hides what changes
_MOST_NAMED = 12  # ringed nodes, where not all can be named; more would overlap
_LEAST_RINGED_RADIUS = 2.8  # in points; more is easier to find, but covers others
_CAPTION_FONT = 9


@dataclass
class Panel:
    """What all the frames of a picture share."""

    layout: Layout
    palette: Palette
    style: Style
    edges: Edges
    names: Mapping[Node, str] = field(default_factory=dict)  # above the nodes
    notes: Mapping[Node, str] = field(default_factory=dict)  # below them
    caption: str = ""

    @property
    def is_large(self) -> bool:
        """Whether what stays must recede for what changes to be seen."""
        return len(self.layout.nodes) > _MOST_NODES_ALIKE

    def prepare(
        self, axes: list[Axes], *, is_split: bool = False, headroom: float = 0
    ) -> list[Fit]:
        """Add the caption, and a key to the colors unless they fit on the nodes.

        With no layout engine, the next panel may begin where this one ends. Both
        then take their room from the graph. `headroom` is for the names of a few
        nodes, should not all fit.
        """
        for ax in axes:
            ax.set(xticks=[], yticks=[], frame_on=False)
        is_confined = not canvas.has_layout_engine(axes[0])
        reserved = Reserved(top=headroom)
        if self.caption:
            reserved = reserved._replace(bottom=self._add_caption(axes[0], is_confined))

        def fit_all(labels: Labels, reserved: Reserved) -> list[Fit]:
            given = self.layout, labels, self.style.radii, reserved
            return [fit(ax, *given, is_split=is_split) for ax in axes]

        labels = Labels(self.palette.text.values(), self.names, self.notes)
        fits = fit_all(labels, reserved)
        if all(found.labels.inside for found in fits):
            return fits
        if not is_confined or len(axes) > 1:  # frames would all shrink for one key
            keys.add_color_key(axes, self.palette)
            return fits
        width = keys.add_color_key(axes, self.palette, inside_above=reserved.bottom)
        return fit_all(labels._replace(inside=()), reserved._replace(right=width))

    def _add_caption(self, ax: Axes, is_inside: bool) -> float:
        """Write the caption, and return the points of height that it takes of `ax`."""
        style = {"c": self.style.gray(0.75), **LITERAL}
        if not is_inside:
            ax.set_xlabel(self.caption, size=_CAPTION_FONT, **style)
            return 0
        fitting = canvas.size_in_points(ax)[0] / width_in_ems([self.caption])
        font = float(np.clip(fitting, SMALLEST_FONT, _CAPTION_FONT))
        height = 1.2 * font + canvas.title_overhang(ax)
        ax.set_xlabel(self.caption, size=font, labelpad=-height, **style)
        return height + font / 3

    def paint(
        self,
        ax: Axes,
        fitted: Fit,
        looks: Mapping[Node, Look],
        source: Mapping[Node, Color],
        target: Mapping[Node, Color],
    ) -> None:
        nodes = self.layout.nodes
        ordered = [looks.get(v, marks.PLAIN) for v in nodes]
        strengths = [x.strength if x == marks.FADED else 1 for x in ordered]
        self.edges.paint(ax, np.array(strengths))
        if not fitted.labels.inside and self.style.radii is None:
            radii = fitted.radii * [x.size for x in ordered]
            # A few ringed dots among very many would be lost.
            ringed = [i for i, x in enumerate(ordered) if x == marks.RINGED]
            radii[ringed] = radii[ringed].clip(_LEAST_RINGED_RADIUS)
            fitted = fitted._replace(radii=radii)
        Marks(ax, self.layout, self.palette, fitted, ordered, self.style).paint(
            [source[v] for v in nodes], [target[v] for v in nodes]
        )

    def paint_still(
        self,
        ax: Axes,
        source: Mapping[Node, Color],
        target: Mapping[Node, Color],
        looks: Mapping[Node, Look] | None = None,
    ) -> None:
        """Paint a whole picture. By default, the nodes that change stand out."""
        staying = [v for v, color in source.items() if color in (target[v],)]
        is_split = len(staying) < len(source)
        ringed = [v for v, look in (looks or {}).items() if look == marks.RINGED]
        names_ringed = bool(self.names) and 0 < len(ringed) <= _MOST_NAMED
        headroom = 1.2 * LARGEST_FONT * names_ringed
        (fitted,) = self.prepare([ax], is_split=is_split, headroom=headroom)
        entries: list[tuple] = []
        if is_split and not fitted.labels.inside:
            entries.append((marks.PLAIN, "source | target", True))
        if looks is None and is_split and staying and self.is_large:
            looks = dict.fromkeys(staying, marks.AT_REST)
            entries.append((marks.AT_REST, "no change"))
        if names_ringed and not fitted.labels.above:
            labels = fitted.labels._replace(above={v: self.names[v] for v in ringed})
            fitted = fitted._replace(font=0.9 * LARGEST_FONT, labels=labels)
        self.paint(ax, fitted, looks or {}, source, target)
        self.explain([ax], entries)

    def explain(self, axes: list[Axes], looks: list[tuple]) -> None:
        """Add a key to the edges, and to `looks`, which come with their labels."""
        if OFF in self.palette.paint:
            looks = [*looks, (marks.OFF_AIR, str(OFF))]
        entries = [marks.key_entry(self.style, *look) for look in looks]
        keys.add_mark_key(axes, entries + self.edges.key())
