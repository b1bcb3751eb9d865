"""Paint the nodes of one frame, and the text on and around them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.drawing._fit import NOTE_SIZE, Fit
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._palette import Palette, faded
from nx_list_recolor.drawing._style import Style
from nx_list_recolor.drawing._text import LARGEST_FONT, LITERAL

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.path import Path


class Look(NamedTuple):
    """How much a node stands out. Looks compare from the back to the front."""

    strength: float = 1  # of its paint
    size: float = 1  # unless it holds text, or the caller chose the size
    outline: float = 0.06  # in radii
    is_hollow: bool = False  # unless it holds text


PLAIN = Look()
RINGED = Look(outline=0.25)
FADED = Look(0.25, 0.6)
OFF_AIR = Look(1.8, outline=0.15, is_hollow=True)  # as the key shows it
# On a large graph:
AT_REST = Look(0.4, 0.6, 0)
WAITING = Look(0.95, 0.65, 0.4, is_hollow=True)


@dataclass
class Marks:
    ax: Axes
    layout: Layout
    palette: Palette
    fit: Fit
    looks: Sequence[Look]
    style: Style

    def paint(self, source: Sequence[Color], target: Sequence[Color]) -> None:
        """Paint every node, split in two if its colors differ."""
        is_split = [a not in (b,) for a, b in zip(source, target)]
        order = list(range(len(source)))
        if not self.fit.labels.inside:  # dots may overlap
            order.sort(key=self.looks.__getitem__)
        whole = [i for i in order if not is_split[i]]
        split = [i for i in order if is_split[i]]
        width = self.fit.width
        self._fill(whole, source, _pill(width), "nodes")
        if self.fit.labels.inside:
            self._fill(split, target, _pill(2 * width), "targets")
            self._fill(split, source, _pill(2 * width, _ARROW), "sources")
            for i in order:
                if is_split[i]:
                    self._inscribe(i, source[i], -0.45 * width)
                self._inscribe(i, target[i], 0.5 * width * is_split[i])
        else:
            self._fill(split, target, _pill(2, _STRAIGHT, mirrored=True), "targets")
            self._fill(split, source, _pill(2, _STRAIGHT), "sources")
        self._annotate(self.fit.labels.above, 1, 1, va="bottom", weight="bold")
        self._annotate(self.fit.labels.below, -1, 0.75, va="top")

    def _fill(
        self, nodes: list[int], colors: Sequence[Color], shape: Path, gid: str
    ) -> None:
        if not nodes:
            return
        strength, _, outline, is_hollow = np.array([self.looks[i] for i in nodes]).T
        paints = np.array([self.palette.paint[colors[i]] for i in nodes])
        is_off = np.array([colors[i] is OFF for i in nodes])
        outline[is_off] = outline[is_off].clip(OFF_AIR.outline)  # all that shows it
        paper, hollow = self.style.paper, is_hollow.astype(bool) & ~is_off
        faces = faded(paints, strength[:, None], paper)
        borders = faded(np.array([1 - paper] * 3 + [1]), strength[:, None], paper)
        borders[hollow] = faded(faces[hollow], np.array(0.75), 1 - paper)
        faces[hollow] = [paper, paper, paper, 1]
        radii, opacity = self.fit.radii[nodes], [1, 1, 1, self.style.alpha]
        x, y = self.layout.points[nodes].T
        self.ax.scatter(
            x,
            y,
            s=(2 * radii * np.abs(shape.vertices).max()) ** 2,
            marker=shape,
            facecolors=faces * opacity,
            edgecolors=(borders * opacity).tolist(),
            linewidths=np.minimum(radii, LARGEST_FONT) * outline,
            zorder=3,
            clip_on=False,
            gid=gid,
        )

    def _inscribe(self, node: int, color: Color, shift: float) -> None:
        radius = self.fit.radii[node]
        is_pale = self.looks[node].strength < 0.6
        self._write(
            node,
            self.palette.text[color],
            (shift * radius, 0),
            size=min(radius, 1.4 * LARGEST_FONT),
            color=self.style.gray(1) if is_pale else self.palette.ink(color),
            va="center_baseline",
            zorder=4,
        )

    def _annotate(
        self, texts: Mapping[Node, str], side: int, ink: float, **style: Any
    ) -> None:
        style["bbox"] = {"fc": self.style.gray(0), "alpha": 0.8, "lw": 0, "pad": 0.4}
        style |= {"color": self.style.gray(ink), "size": NOTE_SIZE * self.fit.font}
        style["zorder"] = 2 if self.fit.labels.inside else 4  # under a color's text
        for node, text in texts.items():
            i = self.layout.index[node]
            offset = side * (self.fit.radii[i] + 0.25 * self.fit.font)
            self._write(i, text, (0, offset), **style)

    def _write(
        self, node: int, text: str, offset: tuple[float, float], **style: Any
    ) -> None:
        self.ax.annotate(
            text,
            tuple(self.layout.points[node]),
            offset,
            textcoords="offset points",
            ha="center",
            alpha=min(self.looks[node].strength + 0.25, 1),
            **style,
            **LITERAL,
        ).set_in_layout(False)


def key_entry(style: Style, look: Look, label: str, is_split: bool = False) -> Artist:
    """Return a gray node for a legend."""
    from matplotlib.lines import Line2D

    gray = style.gray(0.55 * look.strength)
    return Line2D(
        [],
        [],
        linestyle="none",
        marker="o",
        markersize=8 * look.size,
        fillstyle="left" if is_split else "full",
        markerfacecolor=style.gray(0) if look.is_hollow else gray,
        markerfacecoloralt=style.gray(0.15),
        markeredgecolor=gray if look.is_hollow else style.gray(1),
        markeredgewidth=4 * look.size * look.outline,
        label=label,
    )


_ARROW = (-0.2, -1), (0.25, 0), (-0.2, 1)
_STRAIGHT = (0, -1), (0, 1)


def _pill(width: float, cut: Any = None, *, mirrored: bool = False) -> Path:
    """Return a shape with round ends, or the part of it to the left of `cut`."""
    from matplotlib.path import Path

    angles = np.linspace(np.pi / 2, 3 * np.pi / 2, 25)
    left = np.column_stack([np.cos(angles) + 1 - width / 2, np.sin(angles)])
    outline = np.vstack([left, -left if cut is None else cut, left[:1]])
    return Path(-outline if mirrored else outline, closed=True)
