"""Paint the frames of a sequence, side by side or one after another."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from nx_list_recolor.drawing import _marks as marks
from nx_list_recolor.drawing._canvas import figure_of
from nx_list_recolor.drawing._fit import Fit
from nx_list_recolor.drawing._history import Frame
from nx_list_recolor.drawing._panel import Panel
from nx_list_recolor.drawing._text import LARGEST_FONT, LITERAL, counted

if TYPE_CHECKING:
    from matplotlib.animation import FuncAnimation
    from matplotlib.axes import Axes


def paint_strip(panel: Panel, axes: list[Axes], frames: list[Frame]) -> None:
    for ax, fitted, frame in zip(axes, _prepare(panel, axes), frames):
        _paint_frame(panel, ax, fitted, frame)


def animate(
    panel: Panel, ax: Axes, frames: list[Frame], interval: float
) -> FuncAnimation:
    from matplotlib.animation import FuncAnimation

    figure = figure_of(ax)
    # Text is sized to the axes, so let a layout engine settle them first.
    ax.set(xticks=[], yticks=[])
    _set_title(panel, ax, frames[0])
    figure.draw_without_rendering()
    (fitted,) = _prepare(panel, [ax])
    painted: list[Any] = []

    def show(frame: Frame) -> list[Any]:
        while painted:
            painted.pop().remove()
        background = {*ax.collections, *ax.texts}
        _paint_frame(panel, ax, fitted, frame)
        painted.extend(x for x in (*ax.collections, *ax.texts) if x not in background)
        return painted

    show(frames[0])
    return FuncAnimation(figure, show, frames, interval=interval)


def _prepare(panel: Panel, axes: list[Axes]) -> list[Fit]:
    fits = panel.prepare(axes)
    entries = []
    if panel.is_large:
        entries = [(marks.RINGED, "just moved")]
        if not all(fitted.labels.inside for fitted in fits):
            entries += [(marks.WAITING, "moves later"), (marks.AT_REST, "done")]
    panel.explain(axes, entries)
    return fits


def _paint_frame(panel: Panel, ax: Axes, fitted: Fit, frame: Frame) -> None:
    looks = {}
    if panel.is_large and not frame.is_start:
        looks = dict.fromkeys(frame.coloring, marks.AT_REST)
        if not fitted.labels.inside:
            looks |= dict.fromkeys(frame.waiting, marks.WAITING)
    looks |= dict.fromkeys(frame.moved, marks.RINGED)
    panel.paint(ax, fitted, looks, frame.coloring, frame.coloring)
    _set_title(panel, ax, frame)


def _set_title(panel: Panel, ax: Axes, frame: Frame) -> None:
    title = frame.title
    if panel.is_large:
        left = f"{counted(len(frame.waiting), 'node')} to go"
        title += f"\n{left if frame.waiting else 'all done'}"
    ax.set_title(title, size=LARGEST_FONT, **LITERAL)
