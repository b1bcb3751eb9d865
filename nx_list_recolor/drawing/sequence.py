"""Pictures of the graph as a sequence changes it, frame by frame."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import inf
from numbers import Real
from typing import TYPE_CHECKING, Any

from nx_list_recolor._read.constraints import GivenGroups
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import Coloring, Conflicts, Graph, Lists, Move
from nx_list_recolor.drawing import _canvas as canvas
from nx_list_recolor.drawing import _film as film
from nx_list_recolor.drawing._history import History, check_max_frames
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._scenes import instance_panel
from nx_list_recolor.drawing._style import Sizes, Style
from nx_list_recolor.exceptions import InvalidInstance

if TYPE_CHECKING:
    from matplotlib.animation import FuncAnimation
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["animate_sequence", "draw_sequence"]

_MOST_STRIP_FRAMES = 48
_MOST_ANIMATION_FRAMES = 1_000


def draw_sequence(
    G: Graph,
    lists: Lists,
    source: Coloring,
    moves: Iterable[Move] | Iterable[Iterable[Move]],
    *,
    rounds: bool = False,
    together: GivenGroups = None,
    max_frames: int = 12,
    conflicts: Conflicts = None,
    pos: Mapping[Any, Any] | str | None = None,
    ax: Iterable[Axes] | None = None,
    palette: Mapping[Any, Any] | None = None,
    with_labels: bool = True,
    node_size: Sizes | None = None,
    edge_color: Any = None,
    width: Sizes | None = None,
    alpha: float | None = None,
) -> Figure:
    """Draw a sequence as a filmstrip: the source, and a frame for each move.

    The nodes that moved since the previous frame are ringed. On a graph of over
    15 nodes the others fade, and those that have yet to move are hollow, unless
    their colors are written on them.

    Parameters
    ----------
    G, lists, source, conflicts
        As for `is_list_recolorable`.
    moves : iterable of (node, new_color) pairs
        A valid sequence from `source`. It is read once.
    rounds : bool, default False
        If True, `moves` is a schedule, as `recoloring_rounds` returns, and a
        frame shows a round.
    together
        As for `recoloring_rounds`.
    max_frames : int, default 12
        From 2 to 48. A longer sequence shows its start, its end, and evenly
        spaced frames between them.
    pos, palette, with_labels, node_size, edge_color, width, alpha
        As for `draw_instance`.
    ax : list or array of matplotlib.axes.Axes, optional
        At least two axes, one for each frame, which also caps the frames. Those
        left over are turned off. The default is a grid on a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Raises
    ------
    InvalidInstance
        As for `draw_instance`. Also if a move is not allowed, a round is not safe in
        any order, or there are over 200,000 moves.
    ImportError
        If matplotlib is not installed.

    See Also
    --------
    animate_sequence, draw_schedule

    Notes
    -----
    Every move is checked, in time proportional to its node's degree. The graph
    is laid out once, in cubic time unless `pos` is given, and painted once per frame.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> G = nx.path_graph("ab")
    >>> figure = nlr.draw_sequence(G, 3, {"a": 0, "b": 1}, [("b", 2), ("a", 1)])
    >>> [ax.get_title() for ax in figure.axes]
    ['start', 'move 1: b → 2', 'move 2: a → 1']
    >>> plt.close(figure)
    """
    canvas.require_matplotlib()
    check_max_frames(max_frames, _MOST_STRIP_FRAMES)
    layout = Layout(G, pos)
    style = Style(layout, node_size, edge_color, width, alpha)
    problem = read_problem(G, lists, conflicts, source=source)
    history = History(problem, moves, rounds, together)
    panel = instance_panel(
        layout, style, history.checker, history.colors(), palette, with_labels
    )
    count = min(max_frames, len(history.steps) + 1)
    if ax is None:
        axes = canvas.new_axes(count, *layout.panel_inches(2.6))
    elif len(axes := canvas.axes_list(ax)) < min(count, 2):
        raise InvalidInstance("ax must hold axes for the first and the last frame")
    frames = history.frames(min(count, len(axes)))
    for unused in axes[len(frames) :]:
        unused.set_axis_off()
    film.paint_strip(panel, axes[: len(frames)], frames)
    return canvas.figure_of(axes[0])


def animate_sequence(
    G: Graph,
    lists: Lists,
    source: Coloring,
    moves: Iterable[Move] | Iterable[Iterable[Move]],
    *,
    rounds: bool = False,
    together: GivenGroups = None,
    max_frames: int = 100,
    interval: float = 800,
    conflicts: Conflicts = None,
    pos: Mapping[Any, Any] | str | None = None,
    ax: Axes | None = None,
    palette: Mapping[Any, Any] | None = None,
    with_labels: bool = True,
    node_size: Sizes | None = None,
    edge_color: Any = None,
    width: Sizes | None = None,
    alpha: float | None = None,
) -> FuncAnimation:
    """Return an animation of a sequence, move by move or round by round.

    Parameters
    ----------
    G, lists, source, conflicts
        As for `is_list_recolorable`.
    moves, rounds, together
        As for `draw_sequence`.
    max_frames : int, default 100
        From 2 to 1,000. A longer sequence shows its start, its end, and evenly
        spaced frames between them.
    interval : float, default 800
        Milliseconds between frames.
    pos, palette, with_labels, node_size, edge_color, width, alpha
        As for `draw_instance`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. Whatever it already holds stays as a background. The
        default is a new figure.

    Returns
    -------
    matplotlib.animation.FuncAnimation
        Keep a reference to it for as long as it should play. Its ``save`` and
        ``to_jshtml`` methods export it.

    Raises
    ------
    InvalidInstance
        As for `draw_sequence`. Also if `interval` is not positive.
    ImportError
        If matplotlib is not installed.

    Notes
    -----
    This call checks every move, at the cost and within the limits of
    `draw_sequence`. Frames are painted as they are played.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> G = nx.star_graph(["hub", "a", "b"])
    >>> source = {"hub": 0, "a": 1, "b": 1}
    >>> schedule = [[("a", 2), ("b", 2)], [("hub", 1)]]
    >>> animation = nlr.animate_sequence(G, 3, source, schedule, rounds=True)
    >>> animation.to_jshtml().count("data:image/png")
    3
    >>> plt.close()
    """
    canvas.require_matplotlib()
    check_max_frames(max_frames, _MOST_ANIMATION_FRAMES)
    if not isinstance(interval, Real) or not 0 < float(interval) < inf:
        raise InvalidInstance(f"interval must be a positive number, not {interval!r}")
    layout = Layout(G, pos)
    style = Style(layout, node_size, edge_color, width, alpha)
    problem = read_problem(G, lists, conflicts, source=source)
    history = History(problem, moves, rounds, together)
    panel = instance_panel(
        layout, style, history.checker, history.colors(), palette, with_labels
    )
    if ax is None:
        (ax,) = canvas.new_axes(1, *layout.panel_inches(4.5))
    return film.animate(
        panel, canvas.checked_axes(ax), history.frames(max_frames), interval
    )
