"""Pictures of an instance, whole or with some nodes singled out."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import TYPE_CHECKING, Any

from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import Coloring, Conflicts, Graph, Lists, Node
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor.certificates import Certificate
from nx_list_recolor.drawing import _canvas as canvas
from nx_list_recolor.drawing import _marks as marks
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._scenes import argument_of, instance_panel, node_set
from nx_list_recolor.drawing._style import Sizes, Style
from nx_list_recolor.exceptions import InvalidInstance

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_instance", "draw_obstruction"]


def draw_instance(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring | None = None,
    *,
    conflicts: Conflicts = None,
    pos: Mapping[Any, Any] | str | None = None,
    ax: Axes | None = None,
    palette: Mapping[Any, Any] | None = None,
    with_labels: bool = True,
    node_size: Sizes | None = None,
    edge_color: Any = None,
    width: Sizes | None = None,
    alpha: float | None = None,
) -> Axes:
    """Draw a graph with its lists and a coloring, or its source and target.

    Each node shows its color, with its name above and its list below. A list
    that all nodes share is written once, under the picture. A node that must
    change is split: its source color points to its target color. On a graph of
    over 15 nodes, those that do not change are pale.

    An edge is heavier the greater the distance that it demands, and a legend
    says which is which. Where kinds of rule are mixed, dashes tell them apart.

    Parameters
    ----------
    G, lists, source, conflicts
        As for `is_list_recolorable`.
    target : mapping, Series or str, optional
        The proper coloring to end on, in any form that `source` takes.
    pos : mapping or str, optional
        A mapping from node to ``(x, y)``, or the name of a node attribute. The
        default layout is the same on every call.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is the current axes.
    palette : mapping, optional
        A matplotlib color for some or all of the instance's colors.
    with_labels : bool, default True
        Whether to write the nodes' names and lists.
    node_size : float or list of floats, optional
        The area of a node in square points, or of each in the order of
        ``G.nodes``. The default suits the axes and the number of nodes.
    edge_color : color or list of colors, optional
        A matplotlib color, or a color or a number for each edge in the order of
        ``G.edges``. The default is a gray that is lighter the more edges there are.
    width : float or list of floats, optional
        The width of the edges in points, or of each in the order of ``G.edges``.
        The default is thinner the more edges there are.
    alpha : float, optional
        The opacity of nodes and edges, from 0 to 1.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InvalidInstance
        If the input is malformed or too large. The limits are 10,000 nodes and
        100,000 edges, and 2,000 nodes without `pos`.
    ImportError
        If matplotlib is not installed.

    Notes
    -----
    Up to ten colors get colorblind-safe paints, mostly from [1]_. Among those,
    the integers 0 to 9 keep theirs from picture to picture, and names such as
    ``"red"`` get a paint to match. More colors are spread over viridis.

    Lists of over six colors and labels of over 20 characters are abbreviated.
    Text shrinks to fit the axes. Where it cannot, the lists are left out, and
    then the names or the colors' labels, which move to a legend, or to a color
    bar if they are many. Past 200 nodes there is no text on the graph. More than
    four distances are drawn in four groups.

    The default layout takes cubic time, which is some seconds at its limit of 2,000
    nodes. Giving `pos` skips it. The rest is near linear.

    References
    ----------
    .. [1] M. Okabe and K. Ito, "Color universal design (CUD): how to make
       figures and presentations that are friendly to colorblind people",
       https://jfly.uni-koeln.de/color/

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> G = nx.path_graph("ab")
    >>> ax = nlr.draw_instance(G, {"a": [1, 3], "b": [1, 2]}, {"a": 1, "b": 2})
    >>> [text.get_text() for text in ax.texts]
    ['1', '2', 'a', 'b', '{1, 3}', '{1, 2}']
    >>> plt.close()
    """
    canvas.require_matplotlib()
    layout = Layout(G, pos)
    style = Style(layout, node_size, edge_color, width, alpha)
    ends: dict[str, Any] = {} if target is None else {"target": target}
    checker = Checker(read_problem(G, lists, conflicts, source=source, **ends))
    start = checker.coloring("source")
    goal = start if target is None else checker.coloring("target")
    shown = chain(start.values(), goal.values())
    panel = instance_panel(layout, style, checker, shown, palette, with_labels)
    ax = canvas.axes_or_current(ax)
    panel.paint_still(ax, start, goal)
    return ax


def draw_obstruction(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    nodes: Iterable[Node] | Certificate,
    *,
    conflicts: Conflicts = None,
    pos: Mapping[Any, Any] | str | None = None,
    ax: Axes | None = None,
    palette: Mapping[Any, Any] | None = None,
    with_labels: bool = True,
    node_size: Sizes | None = None,
    edge_color: Any = None,
    width: Sizes | None = None,
    alpha: float | None = None,
) -> Axes:
    """Draw an instance with `nodes` ringed, and everything else faded.

    Up to twelve of them are named even where the other nodes have no room for that.

    Parameters
    ----------
    G, lists, source, target, conflicts
        As for `is_list_recolorable`.
    nodes : iterable of nodes, or Certificate
        What `recoloring_obstruction` returns, or any other nodes of `G`. A certificate
        stands for its nodes, and a caption names its argument.
    pos, ax, palette, with_labels, node_size, edge_color, width, alpha
        As for `draw_instance`.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InvalidInstance
        As for `draw_instance`. Also if `nodes` is None or not within `G`.
    ImportError
        If matplotlib is not installed.

    Notes
    -----
    The time is near linear with `pos`, and cubic without. Nothing is solved, so
    this does not check that the instance induced by `nodes` is impossible.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> G = nx.lollipop_graph(3, 1)
    >>> source, target = {0: 0, 1: 1, 2: 2, 3: 0}, {0: 1, 1: 0, 2: 2, 3: 1}
    >>> nodes = nlr.recoloring_obstruction(G, 3, source, target)
    >>> nlr.draw_obstruction(G, 3, source, target, nodes).get_xlabel()
    'every list is {0, 1, 2}'
    >>> plt.close()
    """
    canvas.require_matplotlib()
    layout = Layout(G, pos)
    style = Style(layout, node_size, edge_color, width, alpha)
    checker = Checker(read_problem(G, lists, conflicts, source=source, target=target))
    start = checker.coloring("source")
    goal = checker.coloring("target")
    if nodes is None:
        raise InvalidInstance(
            "nodes is None; from recoloring_obstruction, that means that the "
            "instance is recolorable, so there is no obstruction to draw"
        )
    argument = ""
    if isinstance(nodes, Certificate):
        argument, nodes = argument_of(nodes.data), nodes.nodes
    looks = dict.fromkeys(start, marks.FADED)
    looks |= dict.fromkeys(node_set(checker.graph, nodes, "nodes"), marks.RINGED)
    shown = chain(start.values(), goal.values())
    panel = instance_panel(layout, style, checker, shown, palette, with_labels)
    panel.caption = "\n".join(filter(None, [panel.caption, argument]))
    ax = canvas.axes_or_current(ax)
    panel.paint_still(ax, start, goal, looks)
    return ax
