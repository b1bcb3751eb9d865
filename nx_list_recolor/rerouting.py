"""Turn one shortest path into another, changing one node at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from typing import Any

from nx_list_recolor._call.call import open_call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._index.layers import index_rerouting
from nx_list_recolor._read.types import Graph, Method, Move, Node

__all__ = [
    "is_reroutable",
    "iter_rerouting_sequence",
    "rerouting_sequence",
    "shortest_rerouting_sequence",
]


@dispatchable("H")
def is_reroutable(
    H: Graph,
    source_path: Sequence[Node],
    target_path: Sequence[Node],
    *,
    method: Method = "auto",
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> bool:
    """Tell whether one shortest path can become another, one node at a time.

    After every move, the nodes must again form a shortest path between the same
    two ends. Both True and False are exact.

    Parameters
    ----------
    H : networkx.Graph
        An undirected graph. Edge weights are ignored.
    source_path : sequence of nodes
        The shortest path to start from.
    target_path : sequence of nodes
        The shortest path to end on, with the same first and last nodes.
    method, timeout, seed, progress, executor
        As for `is_list_recolorable`.

    Returns
    -------
    bool

    Raises
    ------
    InvalidInstance
        If a path is not a shortest path, the ends differ, or consecutive layers
        have over 20 million pairs of nodes in all.
    RecoloringUndecided
        If time or memory runs out.

    Notes
    -----
    The problem is PSPACE-complete (see [1]_), so the time is exponential at worst.
    It is solved by recoloring a path whose nodes are the positions on the two
    paths. The colors of position i are its *layer*: the nodes of `H` that
    some shortest path visits there. Two colors clash unless they are adjacent in `H`.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), section 3.1. See :doc:`/paper`.

    Examples
    --------
    A path can flip across a square, but not across a hexagon.

    >>> nlr.is_reroutable(nx.cycle_graph(4), [0, 1, 2], [0, 3, 2])
    True
    >>> nlr.is_reroutable(nx.cycle_graph(6), [0, 1, 2, 3], [0, 5, 4, 3])
    False
    """
    with open_call(method, timeout, seed, progress, executor) as call:
        return call.is_possible(
            index_rerouting(H, source_path, target_path, call.budget)
        )


@dispatchable("H")
def rerouting_sequence(
    H: Graph,
    source_path: Sequence[Node],
    target_path: Sequence[Node],
    *,
    method: Method = "auto",
    effort: float = 1,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> list[Move]:
    """Return a short list of moves that turns one shortest path into another.

    Parameters
    ----------
    H, source_path, target_path, method, timeout, seed, progress, executor
        As for `is_reroutable`.
    effort
        As for `recoloring_sequence`.

    Returns
    -------
    list of (position, new_node) tuples
        Each move means ``path[position] = new_node``.

    Raises
    ------
    NoRecoloringSequence
        If there is none.
    RecoloringUndecided
        If time or memory runs out, or the sequence has over 10 million moves.
    InvalidInstance
        If the input is malformed.

    Notes
    -----
    The time is exponential at worst, and so is the number of moves.

    Examples
    --------
    >>> H = nx.grid_2d_graph(2, 3)
    >>> upper = [(0, 0), (0, 1), (0, 2), (1, 2)]
    >>> lower = [(0, 0), (1, 0), (1, 1), (1, 2)]
    >>> nlr.rerouting_sequence(H, upper, lower)
    [(2, (1, 1)), (1, (1, 0))]
    """
    with open_call(
        method, timeout, seed, progress, executor, wants_moves=True, effort=effort
    ) as call:
        return call.sequence(index_rerouting(H, source_path, target_path, call.budget))


@dispatchable("H")
def iter_rerouting_sequence(
    H: Graph,
    source_path: Sequence[Node],
    target_path: Sequence[Node],
    *,
    method: Method = "auto",
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> Iterator[Move]:
    """Return an iterator over the moves of a rerouting too long to hold.

    The instance is decided by this call, which raises any error. The moves are
    then made on demand, with no timeout, and are not shortened.

    Parameters
    ----------
    H, source_path, target_path, method, timeout, seed, progress, executor
        As for `is_reroutable`.

    Returns
    -------
    iterator of (position, new_node) tuples

    Raises
    ------
    NoRecoloringSequence
        If there is none.
    RecoloringUndecided
        If time or memory runs out before the instance is decided.
    InvalidInstance
        If the input is malformed.

    Notes
    -----
    Deciding takes exponential time at worst. When the engine ``encoding`` answers,
    memory does not grow with the number of moves.

    Examples
    --------
    >>> H = nx.grid_2d_graph(2, 3)
    >>> upper = [(0, 0), (0, 1), (0, 2), (1, 2)]
    >>> lower = [(0, 0), (1, 0), (1, 1), (1, 2)]
    >>> next(nlr.iter_rerouting_sequence(H, upper, lower))
    (2, (1, 1))
    """
    with open_call(method, timeout, seed, progress, executor, wants_moves=True) as call:
        return call.stream(index_rerouting(H, source_path, target_path, call.budget))


@dispatchable("H")
def shortest_rerouting_sequence(
    H: Graph,
    source_path: Sequence[Node],
    target_path: Sequence[Node],
    *,
    method: Method = "auto",
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> list[Move]:
    """Return a list of rerouting moves that is proved to be shortest.

    Parameters
    ----------
    H, source_path, target_path, method, timeout, seed, progress, executor
        As for `is_reroutable`.

    Returns
    -------
    list of (position, new_node) tuples

    Raises
    ------
    NoRecoloringSequence
        If there is none.
    RecoloringUndecided
        If time or memory runs out. Its ``best`` and ``lower_bound``
        hold what was found.
    InvalidInstance
        If the input is malformed.

    Notes
    -----
    The method is that of `shortest_recoloring_sequence`, and the time is exponential
    at worst.

    Examples
    --------
    Across a grid, the path flips over each square once.

    >>> H = nx.grid_2d_graph(3, 3)
    >>> upper = [(0, 0), (0, 1), (0, 2), (1, 2), (2, 2)]
    >>> lower = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2)]
    >>> len(nlr.shortest_rerouting_sequence(H, upper, lower))
    4
    """
    with open_call(method, timeout, seed, progress, executor, wants_moves=True) as call:
        labeled = index_rerouting(H, source_path, target_path, call.budget)
        return call.shortest_sequence(labeled)
