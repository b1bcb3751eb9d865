"""A picture of an encoding graph."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from nx_list_recolor._read.by_node import read_by_node
from nx_list_recolor._read.graphs import undirected
from nx_list_recolor._read.types import Graph
from nx_list_recolor.drawing import _canvas as canvas
from nx_list_recolor.drawing import _marks as marks
from nx_list_recolor.drawing._edges import Edges
from nx_list_recolor.drawing._layout import Layout
from nx_list_recolor.drawing._palette import Palette
from nx_list_recolor.drawing._panel import Panel
from nx_list_recolor.drawing._scenes import e_node_name, encoding_notes
from nx_list_recolor.drawing._style import Sizes, Style
from nx_list_recolor.drawing._text import label_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["draw_encoding"]


def draw_encoding(
    H: Graph,
    *,
    pos: Mapping[Any, Any] | str | None = None,
    ax: Axes | None = None,
    palette: Mapping[Any, Any] | None = None,
    node_size: Sizes | None = None,
    edge_color: Any = None,
    width: Sizes | None = None,
    alpha: float | None = None,
) -> Axes:
    """Draw an encoding graph of the dynamic program on caterpillars.

    Each e-node shows the color of the spine node, with a letter above: A for
    e-node 0, B for 1, and so on. Those that hold the source or the target are
    ringed, and say ``initial`` or ``target`` below. After a spine step, ``EN``
    lists the e-nodes merged. They belong to the encoding graph of the step
    before, so their letters have a prime.

    Parameters
    ----------
    H : networkx.Graph
        From `caterpillar_encoding` or `caterpillar_encodings`.
    pos, ax, node_size, edge_color, width, alpha
        As for `draw_instance`.
    palette : mapping, optional
        As for `draw_instance`. Unless the colors are integers from 0 to 9, pass
        one `palette` to paint several encodings alike.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InvalidInstance
        As for `draw_instance`. Also if an e-node has no ``color``.
    ImportError
        If matplotlib is not installed.

    Notes
    -----
    The labels are those of [1]_. The time is near linear with `pos`, and cubic
    without.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), sections 4.1 and 4.2. See :doc:`/paper`.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> G = nx.path_graph("ab")
    >>> H = nlr.caterpillar_encoding(G, 3, {"a": 0, "b": 1}, {"a": 1, "b": 2})
    >>> nlr.draw_encoding(H).get_xlabel()
    'colors of spine node b'
    >>> plt.close()
    """
    canvas.require_matplotlib()
    layout = Layout(H, pos, left="initial")
    style = Style(layout, node_size, edge_color, width, alpha)
    H, nodes = undirected(H), layout.nodes
    coloring = dict(zip(nodes, read_by_node(H, nodes, "color", "H", noun="color")))
    names = {x: e_node_name(x) for x in nodes}
    notes, ringed = encoding_notes(H, nodes)
    paints = Palette(coloring.values(), (), palette)
    panel = Panel(layout, paints, style, Edges(layout, style), names, notes)
    if "spine_node" in H.graph:
        panel.caption = f"colors of spine node {label_text(H.graph['spine_node'])}"
    ax = canvas.axes_or_current(ax)
    panel.paint_still(ax, coloring, coloring, dict.fromkeys(ringed, marks.RINGED))
    return ax
