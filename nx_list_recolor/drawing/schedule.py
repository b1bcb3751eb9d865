"""A schedule as a chart."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any

from nx_list_recolor._read.constraints import GivenGroups
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import (
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Move,
    Node,
)
from nx_list_recolor.drawing import _canvas as canvas
from nx_list_recolor.drawing._history import History
from nx_list_recolor.drawing._palette import Palette
from nx_list_recolor.drawing._round_chart import RoundChart
from nx_list_recolor.drawing._scenes import node_set
from nx_list_recolor.exceptions import InvalidInstance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_schedule"]


def draw_schedule(
    G: Graph,
    lists: Lists,
    source: Coloring,
    schedule: Iterable[Iterable[Move]],
    *,
    outages: Iterable[Node] | None = None,
    target: Coloring | None = None,
    together: GivenGroups = None,
    conflicts: Conflicts = None,
    ax: Axes | None = None,
    palette: Mapping[Any, Any] | None = None,
) -> Axes:
    """Draw a schedule as a chart of the color that each node holds.

    There is a column for each round, and a row for each node that moves, in the
    order of their first moves. Where rows are too many to name, they are counted
    and stay pale until that move, so that the rollout forms a staircase. A node
    on `OFF` is hatched.

    Parameters
    ----------
    G, lists, source, conflicts
        As for `is_list_recolorable`.
    schedule : iterable of iterables of (node, new_color) pairs
        The rounds, as `recoloring_rounds` or `recoloring_schedule` returns them.
        For a plain sequence, pass ``[[move] for move in moves]``.
    outages : iterable of nodes, optional
        Nodes of `G` that are off air during all rounds, as `recoloring_outages`
        returns them. They get hatched rows at the top, and clash with nothing.
    target : mapping, Series or str, optional
        The coloring on which the rounds must end. With it, a last column shows
        the color on which each of the `outages` comes back.
    together
        As for `recoloring_rounds`.
    ax, palette
        As for `draw_instance`.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InvalidInstance
        If the input is malformed, a round is not safe in any order, the rounds
        miss `target`, or there are over 200,000 moves or rounds.
    ImportError
        If matplotlib is not installed.

    Notes
    -----
    The graph may have any size. The time is linear in it, plus the degree of
    each move's node, to check the move. When bars are too small for text, a
    legend or a color bar names the colors.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> G = nx.star_graph(["hub", "a", "b"])
    >>> source = {"hub": 0, "a": 1, "b": 1}
    >>> ax = nlr.draw_schedule(G, 3, source, [[("a", 2), ("b", 2)], [("hub", 1)]])
    >>> [text.get_text() for text in ax.get_yticklabels()]
    ['a', 'b', 'hub']
    >>> plt.close()

    With the hub off air, the others can take its color at once:

    >>> rounds = [[("a", 0), ("b", 0)]]
    >>> ax = nlr.draw_schedule(G, 3, source, rounds, outages={"hub"})
    >>> [text.get_text() for text in ax.texts][-1]
    'off air'
    >>> plt.close()
    """
    canvas.require_matplotlib()
    ends: dict[str, Any] = {} if target is None else {"target": target}
    problem = read_problem(G, lists, conflicts, source=source, **ends)
    off = node_set(problem.graph, () if outages is None else outages, "outages")
    history = History(problem, schedule, rounds=True, together=together, outages=off)
    checker, returns = history.checker, {}
    if target is not None:
        goal = checker.coloring("target")
        for node, color in history.end.items():
            if color not in (goal[node],):
                raise InvalidInstance(
                    f"the schedule leaves node {node!r} on color {color!r}, but its "
                    f"target is {goal[node]!r}"
                )
        returns = {node: goal[node] for node in history.outages}
    shown = chain(history.colors(), returns.values())
    paints = Palette(
        (color for color in shown if color is not OFF), checker.lists.values(), palette
    )
    ax = canvas.axes_or_current(ax)
    RoundChart(history, paints, returns).paint(ax)
    return ax
