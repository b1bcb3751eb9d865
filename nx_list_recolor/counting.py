"""Count list colorings, and draw one at random."""

from __future__ import annotations

from typing import Any

from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._call.space import colored, limited_call, with_all_colors
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._read.node_lists import EmptyList
from nx_list_recolor._read.types import Color, Coloring, Conflicts, Graph, Lists, Node
from nx_list_recolor._tasks.space.counting import count_colorings, draw_coloring
from nx_list_recolor._tasks.space.parts import with_source
from nx_list_recolor._tasks.space.sizes import count_reachable

__all__ = ["number_of_list_colorings", "random_list_coloring"]


@dispatchable()
def number_of_list_colorings(
    G: Graph,
    lists: Lists,
    *,
    source: Coloring | None = None,
    conflicts: Conflicts = None,
    use_theorems: bool = True,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> int:
    """Count the proper list colorings, or those that `source` can reach.

    Parameters
    ----------
    G, lists, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    source
        As for `reconfiguration_diameter`.
    use_theorems
        As for `is_mixing`. It matters only with `source`.

    Returns
    -------
    int
        The exact number. It is 1 for a graph without nodes, and 0 if a list is empty.

    Raises
    ------
    RecoloringUndecided, InvalidInstance
        As for `is_mixing`.

    Notes
    -----
    Each component of `G` is counted alone. On a narrow one, such as a tree or a
    strip of a grid, nodes are summed out one at a time: with k colors and width w,
    each costs ``k ** (w + 1)`` operations, and ``k ** w`` may be about 2 million.
    On a wide one, the time grows with the colorings, divided by the ways to rename
    interchangeable colors. With `source`, the cost is at most that of
    `reconfiguration_component_sizes`.

    Examples
    --------
    >>> nlr.number_of_list_colorings(nx.cycle_graph(100), 3) == 2**100 + 2
    True
    >>> G, source = nx.cycle_graph(5), dict(enumerate([0, 1, 0, 1, 2]))
    >>> nlr.number_of_list_colorings(G, 3, source=source)  # half of the 30
    15
    """
    with limited_call(timeout, seed, progress) as call:
        try:
            instance = with_all_colors(call, G, lists, conflicts, source).instance
        except EmptyList:
            if source is not None:
                raise
            return 0
        if source is not None:
            return count_reachable(instance, call.context, use_theorems)
        # SAT refutes far sooner than counting does.
        if isinstance(call.run(with_source(instance, call.context)), Impossible):
            return 0
        return count_colorings(instance, call.budget)


@dispatchable()
def random_list_coloring(
    G: Graph,
    lists: Lists,
    *,
    conflicts: Conflicts = None,
    timeout: float | None = 60,
    seed: Any = None,
    progress: bool = False,
) -> dict[Node, Color]:
    """Draw a proper list coloring, each with exactly the same probability.

    Parameters
    ----------
    G, lists, conflicts, timeout, progress
        As for `is_list_recolorable`.
    seed : int, random state or None, default None
        The source of randomness, as in networkx.

    Returns
    -------
    dict
        A color for each node.

    Raises
    ------
    networkx.NetworkXUnfeasible, RecoloringUndecided, InvalidInstance
        As for `is_mixing`.

    See Also
    --------
    list_color : Some coloring, also of a graph that is too wide to count.

    Notes
    -----
    Each call counts the colorings, so it takes up to twice the time of
    `number_of_list_colorings`. It also keeps all the tables, in up to 1 GiB.

    Examples
    --------
    >>> G = nx.grid_2d_graph(4, 30)
    >>> coloring = nlr.random_list_coloring(G, 3, seed=1)
    >>> nlr.is_list_coloring(G, 3, coloring)
    True
    """
    with limited_call(timeout, seed, progress) as call:
        labeled = with_all_colors(call, G, lists, conflicts)
        colored(labeled, call)
        held = draw_coloring(labeled.instance, call.context.random, call.budget)
    return dict(labeled.moves(held))
