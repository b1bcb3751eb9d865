"""Paint a schedule: a row for each node that moves, a column for each round."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.drawing import _keys as keys
from nx_list_recolor.drawing._canvas import size_in_points
from nx_list_recolor.drawing._history import History
from nx_list_recolor.drawing._palette import Palette, faded, paper_gray
from nx_list_recolor.drawing._text import (
    LARGEST_FONT,
    LITERAL,
    SMALLEST_FONT,
    counted,
    label_text,
    width_in_ems,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_UNMOVED_STRENGTH = 0.25
_LEAST_OUTAGE_SHARE = 0.05  # of the height, for one among many rows to be seen


class _Bar(NamedTuple):
    top: float
    bottom: float
    start: int
    stop: int
    color: Color


class RoundChart:
    """The nodes that are off air come first. `returns` has their colors at the end."""

    def __init__(
        self, history: History, palette: Palette, returns: Mapping[Node, Color]
    ) -> None:

        self.history, self.palette, self.returns = history, palette, returns
        self.paper = paper_gray()
        self.changes: dict[Node, list[tuple[int, Color]]] = {}
        for number, step in enumerate(history.steps, 1):
            for node, color in step:
                held = self.changes.setdefault(node, [(0, history.start[node])])
                held.append((number, color))
        # An outage takes time even if nothing else happens.
        self.end = max(len(history.steps), bool(history.outages)) + 1
        self.columns = self.end + bool(returns)
        self.rows = max(len(history.outages) + len(self.changes), 1)

    def paint(self, ax: Axes) -> None:
        column_width, row_height = size_in_points(ax) / (self.columns, self.rows)
        font = min(LARGEST_FONT, 0.7 * row_height)
        ax.set(xlim=(-0.5, self.columns - 0.5), frame_on=False)
        ax.tick_params(length=0)
        self._label_columns(ax)
        if font >= SMALLEST_FONT:
            self._paint_named(ax, font, column_width)
        else:
            self._paint_crowded(ax, column_width)

    def _paint_named(self, ax: Axes, font: float, column_width: float) -> None:
        from nx_list_recolor.drawing._ticks import label_rows

        nodes = [*self.history.outages, *self.changes]
        spans = {v: (row - 0.42, row + 0.42) for row, v in enumerate(nodes)}
        bars = list(self._bars(spans))
        self._fill(ax, bars, 1, outline=column_width > SMALLEST_FONT)
        labeled = 0
        for top, bottom, start, stop, color in bars:
            text = "off" if color is OFF else self.palette.text[color]
            needed = font * (width_in_ems([text]) + 0.5) / column_width
            if needed <= stop - start:
                # Under the round in which the color is taken, if that is wide enough.
                place = start - 0.5 + max(1, needed) / 2, (top + bottom) / 2
                ink = (
                    self._backing() if color is OFF else {"c": self.palette.ink(color)}
                )
                style = {"size": font, **ink, **LITERAL}
                ax.text(*place, text, ha="center", va="center_baseline", **style)
                labeled += 1
        if labeled < len(bars):
            keys.add_color_key([ax], self.palette)
        for node in self.history.outages:
            self._paint_outage(ax, *spans[node], "off air", font)
        ax.tick_params("y", labelsize=font)
        label_rows(ax, range(len(nodes)), list(map(label_text, nodes)))
        ax.set(ylim=(self.rows - 0.5, -0.5), ylabel="node")

    def _paint_crowded(self, ax: Axes, column_width: float) -> None:
        """Count the rows in place of naming them, and order them to form stairs."""
        from matplotlib.ticker import MaxNLocator

        rank = {color: i for i, color in enumerate(self.palette.colors)}

        def stair(node: Node) -> tuple[int, ...]:
            _, (first, color), *_ = held = self.changes[node]
            return first, held[-1][0], rank.get(color, -1)

        spans: dict[Node, tuple[float, float]] = {}
        outages = self.history.outages
        height = max(1, _LEAST_OUTAGE_SHARE * self.rows / max(len(outages), 1))
        for row, node in enumerate(outages, -len(outages)):
            spans[node] = row * height, (row + 1) * height
        for row, node in enumerate(sorted(self.changes, key=stair)):
            spans[node] = row, row + 1
        self._fill(ax, list(self._bars(spans)), _UNMOVED_STRENGTH, outline=False)

        keys.add_color_key([ax], self.palette)
        hatched = ", hatched off air" if OFF in set(self.history.colors()) else ""
        ax.set_xlabel(f"round (pale before a node's first move{hatched})")
        if outages:
            names = ", ".join(map(label_text, outages))
            who = names if len(names) <= 40 else counted(len(outages), "node")
            self._paint_outage(ax, -height * len(outages), 0, f"off air: {who}", 8)
        count = len(self.changes)
        ticks = MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]).tick_values(0, count)
        ax.set_yticks([tick for tick in ticks if 0 <= tick <= count])
        ax.set_ylim(count, -height * len(outages))
        ax.set_ylabel(f"{counted(count, 'node')}, by first move")
        sizes = [f"{len(step):,}" for step in self.history.steps]
        if sizes and 8 * width_in_ems(sizes) < column_width:
            top = ax.secondary_xaxis("top")
            top.set_xticks(range(len(sizes) + 1), ["moves", *sizes], size=8)
            top.get_xticklabels()[0].set_horizontalalignment("right")
            top.tick_params(length=0)
            top.spines[:].set_visible(False)

    def _bars(self, spans: Mapping[Node, tuple[float, float]]) -> Iterator[_Bar]:
        for node, span in spans.items():
            if held := self.changes.get(node):
                stops = [number for number, _ in held[1:]] + [self.columns]
                for (start, color), stop in zip(held, stops):
                    yield _Bar(*span, start, stop, color)
                continue
            yield _Bar(*span, 0, 1, self.history.start[node])
            if node in self.returns:
                yield _Bar(*span, self.end, self.columns, self.returns[node])

    def _fill(self, ax: Axes, bars: list[_Bar], at_first: float, outline: bool) -> None:
        """Paint the bars, with the strength `at_first` before a node's first move."""
        if dark := [bar[:4] for bar in bars if bar.color is OFF]:
            _add_boxes(ax, dark, gid="off", **self._hatching())
        bars = [bar for bar in bars if bar.color is not OFF]
        strengths = np.reshape([1 if bar.start else at_first for bar in bars], (-1, 1))
        paints = np.reshape([self.palette.paint[bar.color] for bar in bars], (-1, 4))
        _add_boxes(
            ax,
            [bar[:4] for bar in bars],
            facecolors=faded(paints, strengths, self.paper),
            edgecolors=str(self.paper),
            linewidths=float(outline),
            antialiased=outline,  # seams between thin rows would wash them out
            gid="bars",
        )

    def _paint_outage(
        self, ax: Axes, top: float, bottom: float, text: str, font: float
    ) -> None:
        _add_boxes(ax, [(top, bottom, 1, self.end)], gid="outages", **self._hatching())
        style = {"size": font, **self._backing(), **LITERAL}
        ax.text(
            self.end / 2, (top + bottom) / 2, text, ha="center", va="center", **style
        )

    def _hatching(self) -> dict[str, Any]:
        paints = {"facecolor": str(self.paper), "edgecolor": "0.55"}
        return {"hatch": "////", "linewidth": 0, **paints}

    def _backing(self) -> dict[str, Any]:
        return {"bbox": {"facecolor": str(self.paper), "linewidth": 0, "pad": 1}}

    def _label_columns(self, ax: Axes) -> None:
        from matplotlib.ticker import MaxNLocator

        last = len(self.history.steps)
        found = MaxNLocator(nbins=20 if last <= 20 else 8, integer=True)
        stride = max(int(np.diff(found.tick_values(0, max(last, 1)))[0]), 1)
        names = {number: f"{number:,}" for number in range(0, last + 1, stride)}
        names[0] = "start"
        if self.returns:
            names = {x: name for x, name in names.items() if x <= self.end - stride / 2}
            names[self.end] = "end"
        ax.set_xticks(list(names), list(names.values()))
        ax.set_xlabel("round")


def _add_boxes(ax: Axes, boxes: Sequence[tuple[float, ...]], **style: Any) -> None:
    from matplotlib.collections import PolyCollection

    top, bottom, start, stop = np.reshape(boxes, (-1, 4)).T
    x = np.column_stack([start, stop, stop, start]) - 0.5
    y = np.column_stack([top, top, bottom, bottom])
    ax.add_collection(PolyCollection(list(np.dstack([x, y])), **style), autolim=False)
