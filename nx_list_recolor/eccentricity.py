"""How far apart list colorings can be: eccentricity, diameter and radius."""

from __future__ import annotations

from typing import Any

from nx_list_recolor._call.call import Call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._call.space import colored, limited_call, with_all_colors
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._read.types import Color, Coloring, Conflicts, Graph, Lists, Node
from nx_list_recolor._solver.confining import confined
from nx_list_recolor._tasks.space.distances import LARGEST, SMALLEST, extreme, farthest
from nx_list_recolor._tasks.space.mixing import unreachable_from_source
from nx_list_recolor.exceptions import NotMixing


def _one_component(
    call: Call,
    G: Graph,
    lists: Lists,
    source: Coloring | None,
    conflicts: Conflicts,
    use_theorems: bool,
) -> LabeledInstance:
    """Return an instance whose source lies in the component that is asked about."""
    call.budget.lower_bound = 0
    labeled = with_all_colors(call, G, lists, conflicts, source)
    instance = labeled.instance
    if source is None:
        instance = colored(labeled, call)
        if unreachable_from_source(instance, call.context, use_theorems) is not None:
            raise NotMixing(
                "The reconfiguration graph is not connected, so its diameter and its "
                "radius are infinite. unreachable_pair finds two colorings that show "
                "it. Pass source= to ask about one component."
            )
    elif use_theorems:
        instance = confined(instance, call.budget).instance
    return LabeledInstance(instance, labeled.nodes, labeled.colors)


@dispatchable()
def farthest_coloring(
    G: Graph,
    lists: Lists,
    source: Coloring,
    *,
    conflicts: Conflicts = None,
    timeout: float | None = 60,
    progress: bool = False,
) -> tuple[dict[Node, Color], int]:
    """Return the coloring that takes the most moves to reach from `source`.

    Parameters
    ----------
    G, lists, source, conflicts, timeout, progress
        As for `is_list_recolorable`.

    Returns
    -------
    coloring : dict
        One of the farthest among the colorings that `source` can reach. If
        `source` is frozen, a copy of it.
    distance : int
        The length of a shortest sequence from `source` to `coloring`.

    Raises
    ------
    RecoloringUndecided, InvalidInstance
        As for `is_mixing`.

    Notes
    -----
    This is a breadth-first search for each component of `G`, and the distances
    add up. Time and memory grow with the colorings that it reaches, divided by
    the ways to rename interchangeable colors that `source` does not use.

    Examples
    --------
    Swapping the colors of an edge takes a detour.

    >>> nlr.farthest_coloring(nx.path_graph(2), 3, {0: 0, 1: 1})
    ({0: 1, 1: 0}, 3)
    """
    with limited_call(timeout, 0, progress) as call:
        labeled = call.index(call.read(G, lists, conflicts, source=source), "colors")
        held, distance = farthest(labeled.instance, call.budget)
    return dict(labeled.moves(held)), distance


@dispatchable()
def reconfiguration_diameter(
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
    """Return the most moves that any two list colorings need between them.

    Parameters
    ----------
    G, lists, conflicts, use_theorems, timeout, seed, progress
        As for `is_mixing`.
    source : mapping, Series or str, optional
        A proper coloring, in any form that `is_list_recolorable` takes. If it is
        given, only the colorings that it can reach count.

    Returns
    -------
    int
        The diameter of the reconfiguration graph, or of the component of `source`.

    Raises
    ------
    NotMixing
        If there is no `source` and `G` is not mixing. It is a
        `networkx.NetworkXError`.
    networkx.NetworkXUnfeasible, InvalidInstance
        As for `is_mixing`.
    RecoloringUndecided
        As for `is_mixing`. The result is at least its ``lower_bound``.

    Notes
    -----
    The diameters for the components of `G` add up. Each takes a breadth-first
    search from every coloring, up to renaming interchangeable colors and up to
    the automorphisms that keep the lists and the rules. The time is quadratic in the
    number of colorings at worst, though 62 searches run at once, and a coloring
    is skipped if earlier searches show that it cannot raise the result.

    Examples
    --------
    With three colors, a star on n nodes has the diameter ``3 * n // 2``.

    >>> [nlr.reconfiguration_diameter(nx.star_graph(n - 1), 3) for n in (4, 5, 6)]
    [6, 7, 9]
    >>> nlr.reconfiguration_diameter(nx.petersen_graph(), 4)
    14
    """
    with limited_call(timeout, seed, progress) as call:
        labeled = _one_component(call, G, lists, source, conflicts, use_theorems)
        return extreme(labeled.instance, LARGEST, call.budget)[1]


@dispatchable()
def reconfiguration_radius(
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
    """Return the fewest moves in which some list coloring can reach any other.

    Parameters
    ----------
    G, lists, source, conflicts, use_theorems, timeout, seed, progress
        As for `reconfiguration_diameter`.

    Returns
    -------
    int
        The radius of the reconfiguration graph, or of the component of `source`.

    Raises
    ------
    NotMixing, networkx.NetworkXUnfeasible, RecoloringUndecided, InvalidInstance
        As for `reconfiguration_diameter`.

    Notes
    -----
    The method and the cost are those of `reconfiguration_diameter`.

    Examples
    --------
    >>> nlr.reconfiguration_radius(nx.path_graph(2), 3)  # a hexagon
    3
    """
    with limited_call(timeout, seed, progress) as call:
        labeled = _one_component(call, G, lists, source, conflicts, use_theorems)
        return extreme(labeled.instance, SMALLEST, call.budget)[1]


@dispatchable()
def farthest_pair(
    G: Graph,
    lists: Lists,
    *,
    source: Coloring | None = None,
    conflicts: Conflicts = None,
    use_theorems: bool = True,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> tuple[dict[Node, Color], dict[Node, Color], int]:
    """Return two list colorings that need the most moves between them.

    Parameters
    ----------
    G, lists, source, conflicts, use_theorems, timeout, seed, progress
        As for `reconfiguration_diameter`.

    Returns
    -------
    first, second : dict
        Each has a color for each node.
    distance : int
        The length of a shortest sequence between them, which is the diameter.

    Raises
    ------
    NotMixing, networkx.NetworkXUnfeasible, RecoloringUndecided, InvalidInstance
        As for `reconfiguration_diameter`.

    Notes
    -----
    It costs one `farthest_coloring` more than `reconfiguration_diameter`.

    Examples
    --------
    >>> G = nx.star_graph(3)
    >>> first, second, distance = nlr.farthest_pair(G, 3)
    >>> distance, len(nlr.shortest_recoloring_sequence(G, 3, first, second))
    (6, 6)
    """
    with limited_call(timeout, seed, progress) as call:
        labeled = _one_component(call, G, lists, source, conflicts, use_theorems)
        first, distance = extreme(labeled.instance, LARGEST, call.budget)
        second, _ = farthest(labeled.instance._replace(source=first), call.budget)
    return dict(labeled.moves(first)), dict(labeled.moves(second)), distance
