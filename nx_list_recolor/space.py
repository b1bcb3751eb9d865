"""Questions about all the list colorings of a graph at once."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

import networkx as nx

from nx_list_recolor._call.call import Call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._call.space import (
    colored,
    limited_call,
    read_space,
    with_all_colors,
)
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._read.graphs import undirected
from nx_list_recolor._read.node_lists import EmptyList
from nx_list_recolor._read.types import (
    Color,
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Node,
)
from nx_list_recolor._tasks.space.frozen import all_frozen
from nx_list_recolor._tasks.space.mixing import peels_away, unreachable_from_source
from nx_list_recolor._tasks.space.parts import with_source
from nx_list_recolor._tasks.space.reachable import reachable_slots
from nx_list_recolor._tasks.space.sizes import component_sizes
from nx_list_recolor._tasks.space.whole_graph import check_longest_list, whole_graph
from nx_list_recolor.eccentricity import (
    farthest_coloring,
    farthest_pair,
    reconfiguration_diameter,
    reconfiguration_radius,
)

__all__ = [
    "farthest_coloring",
    "farthest_pair",
    "frozen_colorings",
    "is_mixing",
    "reachable_colors",
    "reconfiguration_component_sizes",
    "reconfiguration_diameter",
    "reconfiguration_graph",
    "reconfiguration_radius",
    "unreachable_pair",
]


def _unreachable_pair(
    G: Graph, lists: Lists, conflicts: Conflicts, use_theorems: bool, call: Call
) -> tuple[dict[Node, Color], dict[Node, Color]] | None:
    # Cut lists will do: every coloring is a few moves from one that keeps to them.
    keep = "answer" if use_theorems else "colors"
    labeled = call.index(read_space(call, G, lists, conflicts), keep)
    if use_theorems and peels_away(labeled.instance, call.context):
        return None
    instance = colored(labeled, call)
    if (held := unreachable_from_source(instance, call.context, use_theorems)) is None:
        return None
    return dict(labeled.moves(instance.source)), dict(labeled.moves(held))


@dispatchable()
def is_mixing(
    G: Graph,
    lists: Lists,
    *,
    conflicts: Conflicts = None,
    use_theorems: bool = True,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> bool:
    """Tell whether every list coloring can be recolored into every other.

    Parameters
    ----------
    G, lists, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    use_theorems : bool, default True
        Whether known results may spare a search. Pass False to test such a result:
        the answer then rests on enumeration alone, which is often far slower. It
        still uses symmetries, and treats the components of `G` one by one.

    Returns
    -------
    bool
        Whether the reconfiguration graph is connected. Both answers are exact.

    Raises
    ------
    networkx.NetworkXUnfeasible
        If there is no list coloring, as when a list is empty.
    RecoloringUndecided
        If time runs out, or the search passes the memory cap of 1 GiB.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    unreachable_pair : The witness for False.

    Notes
    -----
    Deleting a node that can always step aside keeps the answer. In linear time,
    that shows a graph to be mixing if it has degeneracy + 2 colors [1]_. On what is
    left, three methods take turns, each exponential at worst:

    - A SAT solver looks for a coloring in which no node can move, which means
      False. If there is none, that means True for a connected graph of maximum
      degree 3 or more whose lists are longer than their nodes' degrees, and whose
      edges only ask for different colors [2]_ [3]_.
    - `is_list_recolorable` tries some pairs, such as a coloring and the same
      with two colors swapped.
    - The colorings are enumerated, up to renaming interchangeable colors.

    References
    ----------
    .. [1] L. Cereceda, J. van den Heuvel and M. Johnson, "Connectedness of the
       graph of vertex-colourings", Discrete Mathematics 308, 913-919, 2008.
    .. [2] C. Feghali, M. Johnson and D. Paulusma, "A reconfigurations analogue
       of Brooks' theorem and its consequences", Journal of Graph Theory 83(4),
       340-358, 2016. https://arxiv.org/abs/1501.05800
    .. [3] S. Cambie, W. Cames van Batenburg, D. W. Cranston, J. van den Heuvel
       and R. J. Kang, "Reconfiguration of list colourings", 2025.
       https://arxiv.org/abs/2505.08020

    Examples
    --------
    More colors need not help. The cube is mixing with three colors, but with
    four it has colorings in which no node can move.

    >>> [nlr.is_mixing(nx.cubical_graph(), k) for k in (2, 3, 4, 5)]
    [False, True, False, True]
    """
    with limited_call(timeout, seed, progress) as call:
        return _unreachable_pair(G, lists, conflicts, use_theorems, call) is None


@dispatchable()
def unreachable_pair(
    G: Graph,
    lists: Lists,
    *,
    conflicts: Conflicts = None,
    use_theorems: bool = True,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> tuple[dict[Node, Color], dict[Node, Color]] | None:
    """Return two list colorings with no sequence between them, if there are any.

    Parameters
    ----------
    G, lists, conflicts, use_theorems, timeout, seed, progress
        As for `is_mixing`.

    Returns
    -------
    tuple of two dicts, or None
        Each dict has a color for each node. None if `G` is mixing.

    Raises
    ------
    networkx.NetworkXUnfeasible, RecoloringUndecided, InvalidInstance
        As for `is_mixing`.

    Notes
    -----
    The methods and the cost are those of `is_mixing`.

    Examples
    --------
    >>> G = nx.cycle_graph(5)
    >>> source, target = nlr.unreachable_pair(G, 3)
    >>> nlr.is_list_recolorable(G, 3, source, target)
    False
    >>> print(nlr.unreachable_pair(G, 4))
    None
    """
    with limited_call(timeout, seed, progress) as call:
        return _unreachable_pair(G, lists, conflicts, use_theorems, call)


@dispatchable()
def frozen_colorings(
    G: Graph,
    lists: Lists,
    *,
    conflicts: Conflicts = None,
    use_theorems: bool = True,
    timeout: float | None = 60,
    progress: bool = False,
) -> Iterator[dict[Node, Color]]:
    """Return an iterator over the list colorings in which no node can move.

    Parameters
    ----------
    G, lists, conflicts, progress
        As for `is_list_recolorable`.
    use_theorems : bool, default True
        Whether an argument by counting may show that there are none, such as that
        the colors do not divide the nodes evenly. If False, the search decides.
    timeout : float or None, default 60
        Seconds for the call and the iterator together. The clock stands still
        while your code works on a coloring.

    Returns
    -------
    iterator of dicts
        Each frozen coloring once, with a color for each node. These are the
        isolated nodes of the reconfiguration graph.

    Raises
    ------
    RecoloringUndecided
        From the call or the iterator, if time runs out or the formula passes
        10 million clauses.
    InvalidInstance
        From the call, if the input is malformed.

    Notes
    -----
    If some node has more other colors than its neighbors can block, there are
    none, which takes linear time to see. Otherwise a SAT solver finds them as
    they are asked for, in exponential time at worst. It works on each component
    alone, and finds just one of the colorings that differ only in the names of
    interchangeable colors.

    Examples
    --------
    A cycle freezes on three colors when they repeat in order.

    >>> frozen = nlr.frozen_colorings(nx.cycle_graph(6), ["r", "g", "b"])
    >>> sorted("".join(coloring.values()) for coloring in frozen)
    ['bgrbgr', 'brgbrg', 'gbrgbr', 'grbgrb', 'rbgrbg', 'rgbrgb']
    >>> print(next(nlr.frozen_colorings(nx.cycle_graph(7), 3), None))
    None
    """

    def search() -> Iterator[dict[Node, Color] | None]:
        with limited_call(timeout, 0, progress) as call:
            budget = call.budget
            try:
                labeled = with_all_colors(call, G, lists, conflicts)
            except EmptyList:
                return
            with _clock_stopped(budget):
                yield None
            for held in all_frozen(labeled.instance, budget, use_theorems):
                coloring = dict(labeled.moves(held))
                with _clock_stopped(budget):
                    yield coloring

    colorings = search()
    next(colorings, None)  # reads the input now, so that later edits to it do not count
    return cast("Iterator[dict[Node, Color]]", colorings)


@contextmanager
def _clock_stopped(budget: Budget) -> Iterator[None]:
    remaining = budget.remaining()
    yield
    if math.isfinite(remaining):
        budget.deadline += remaining - budget.remaining()


@dispatchable()
def reconfiguration_component_sizes(
    G: Graph,
    lists: Lists,
    *,
    conflicts: Conflicts = None,
    use_theorems: bool = True,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> dict[int, int]:
    """Count the components of the reconfiguration graph, by their size.

    Parameters
    ----------
    G, lists, conflicts, use_theorems, timeout, seed, progress
        As for `is_mixing`.

    Returns
    -------
    dict
        Maps a number of colorings to the number of components that have so
        many, in ascending order. Empty if there is no list coloring.

    Raises
    ------
    RecoloringUndecided, InvalidInstance
        As for `is_mixing`.

    Notes
    -----
    Each component of `G` is searched alone, and the results multiply. Time and
    memory grow with its colorings, divided by the ways to rename interchangeable
    colors: up to k! if all nodes have the same k colors. Where the theorems of
    `is_mixing` show that the unfrozen colorings are connected, they are counted
    without being stored, in polynomial time if `G` is as narrow as a tree or a
    strip of a grid.

    Examples
    --------
    The cube has 24 frozen 4-colorings, and the others are all connected.

    >>> sizes = nlr.reconfiguration_component_sizes(nx.cubical_graph(), 4)
    >>> sizes
    {1: 24, 2628: 1}
    >>> sum(size * number for size, number in sizes.items())  # all colorings
    2652
    """
    with limited_call(timeout, seed, progress) as call:
        try:
            labeled = with_all_colors(call, G, lists, conflicts)
        except EmptyList:
            return {}
        instance = call.run(with_source(labeled.instance, call.context))
        if isinstance(instance, Impossible):
            return {}
        return component_sizes(instance, call.context, use_theorems)


@dispatchable()
def reachable_colors(
    G: Graph,
    lists: Lists,
    source: Coloring,
    *,
    conflicts: Conflicts = None,
    use_theorems: bool = True,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> dict[Node, set[Color]]:
    """Return the colors that each node can ever take, by moves from `source`.

    Parameters
    ----------
    G, lists, source, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    use_theorems : bool, default True
        Whether the engines of `is_list_recolorable` may help. If False, the answer
        rests on moves that were made, and on enumeration within subgraphs.

    Returns
    -------
    dict
        Maps each node to the exact set, which includes its color in `source`.

    Raises
    ------
    RecoloringUndecided, InvalidInstance
        As for `is_mixing`.

    See Also
    --------
    nearest_coloring : The moves that bring a node to one of these colors.

    Notes
    -----
    A walk shows most colors, and a pass in linear time rules out those behind
    neighbors that cannot make way. Each other color takes a search through the
    colorings of the nodes that jam it, whose time is exponential in their number.

    Examples
    --------
    Nodes a and c hold each other in place, and so keep b off their colors.

    >>> G = nx.cycle_graph("abc")
    >>> lists = {"a": [1, 2], "b": [1, 2, 3, 4], "c": [1, 2]}
    >>> nlr.reachable_colors(G, lists, {"a": 1, "b": 3, "c": 2})
    {'a': {1}, 'b': {3, 4}, 'c': {2}}
    """
    with limited_call(timeout, seed, progress) as call:
        labeled = call.index(call.read(G, lists, conflicts, source=source), "colors")
        slots = reachable_slots(labeled.instance, call.context, use_theorems)
        colors: dict[Node, set[Color]] = {node: set() for node in labeled.nodes}
        for _, (node, color) in zip(call.budget.paced(slots), labeled.moves(slots)):
            colors[node].add(color)
    return colors


@dispatchable(returns_graph=True)
def reconfiguration_graph(
    G: Graph, lists: Lists, *, conflicts: Conflicts = None
) -> nx.Graph:
    """Return the graph of all list colorings, joined when they differ in one node.

    Parameters
    ----------
    G, lists, conflicts
        As for `is_list_recolorable`.

    Returns
    -------
    networkx.Graph
        Each node is a tuple of colors, in the order of ``list(G)``.

    Raises
    ------
    InvalidInstance
        If the input is malformed or too large. The limits are 200,000 colorings,
        10 million colors in all their tuples, 2 million edges, and some seconds'
        worth of counted steps to search for them.

    See Also
    --------
    is_mixing, reconfiguration_component_sizes, reconfiguration_diameter

    Notes
    -----
    Time and memory grow with the result, whose size is exponential in that of `G`.
    The functions under See Also answer their questions without building it.

    Examples
    --------
    The six 3-colorings of an edge form a hexagon.

    >>> R = nlr.reconfiguration_graph(nx.path_graph(2), 3)
    >>> nx.is_isomorphic(R, nx.cycle_graph(6))
    True
    >>> sorted(R[0, 1])
    [(0, 2), (2, 1)]
    """
    with limited_call(None, 0, False) as call:
        try:
            problem = read_space(call, G, lists, conflicts)
        except EmptyList:
            return nx.Graph()
        check_longest_list(int(problem.lists.lengths().max(initial=0)))
        labeled = call.index(problem, "colors")
        rows, edges = whole_graph(labeled.instance, call.context)
    place = {node: index for index, node in enumerate(labeled.nodes)}
    rows = labeled.instance.color[rows[:, [place[node] for node in undirected(G)]]]
    colorings = [tuple(map(labeled.colors.__getitem__, row)) for row in rows.tolist()]
    R = nx.Graph()
    R.add_nodes_from(colorings)
    R.add_edges_from(zip(*(map(colorings.__getitem__, end) for end in edges.tolist())))
    return R
