"""Paint one colored graph on one set of axes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.drawing import _keys as keys
from nx_list_recolor.drawing import _marks as marks
from nx_list_recolor.drawing._edges import Edges
from nx_list_recolor.drawing._fit import Fit, Labels, fit
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._marks import Look, Marks
from nx_list_recolor.drawing._palette import Palette
from nx_list_recolor.drawing._style import Style
from nx_list_recolor.drawing._text import LARGEST_FONT, LITERAL

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NODES_ALIKE = 15  # more keeps paints strong, but hides what changes
_MOST_NAMED = 12  # ringed nodes, where not all can be named; more would overlap
_LEAST_RINGED_RADIUS = 2.8  # in points; more is easier to find, but covers others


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

    def prepare(self, axes: list[Axes], *, is_split: bool = False) -> list[Fit]:
        """Add the caption, and a key to the colors unless they fit on the nodes."""
        for ax in axes:
            ax.set(xticks=[], yticks=[], frame_on=False)
        if self.caption:
            axes[0].set_xlabel(self.caption, size=9, c=self.style.gray(0.75), **LITERAL)
        labels = Labels(self.palette.text.values(), self.names, self.notes)
        radii = self.style.radii
        fits = [fit(ax, self.layout, labels, radii, is_split=is_split) for ax in axes]
        if not all(found.labels.inside for found in fits):
            keys.add_color_key(axes, self.palette)
        return fits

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
        (fitted,) = self.prepare([ax], is_split=is_split)
        entries: list[tuple] = []
        if is_split and not fitted.labels.inside:
            entries.append((marks.PLAIN, "source | target", True))
        if looks is None and is_split and staying and self.is_large:
            looks = dict.fromkeys(staying, marks.AT_REST)
            entries.append((marks.AT_REST, "no change"))
        ringed = [v for v, look in (looks or {}).items() if look == marks.RINGED]
        if self.names and not fitted.labels.above and 0 < len(ringed) <= _MOST_NAMED:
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
