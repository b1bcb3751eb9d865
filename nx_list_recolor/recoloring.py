"""Can one list coloring become another, one node at a time? If so, how?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from typing import Any

from nx_list_recolor._call.call import open_call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._read.labels import warn
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import Coloring, Conflicts, Graph, Lists, Method, Move
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import IllegalMove, MisspelledMove, replay

__all__ = [
    "is_list_recolorable",
    "is_recoloring_sequence",
    "iter_recoloring_sequence",
    "recoloring_sequence",
    "shortest_recoloring_sequence",
]


@dispatchable()
def is_list_recolorable(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    conflicts: Conflicts = None,
    method: Method = "auto",
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> bool:
    """Tell whether `source` can become `target`, one node at a time.

    After every move, each node must have a color from its list, and the two
    ends of each edge must not clash. Both True and False are exact.

    Parameters
    ----------
    G : networkx.Graph or IndexedGraph
        An undirected graph or multigraph. Self-loops are ignored.
    lists : mapping, Series, str, int or collection
        The colors that each node may take, which are any hashable objects. Give
        anything keyed by node, the name of a node attribute, a number k for
        ``range(k)``, or one collection for all nodes. Convert a table with
        `lists_from_table`. Repeats and blanks (NaN, ``pandas.NA``, NaT) are skipped,
        but None is a color. :doc:`/arguments` lists every form.
    source : mapping, Series or str
        The proper coloring to start from: anything keyed by node, or the name of a
        node attribute. A blank is a missing color. Keys that are not in `G` are
        ignored, with a warning if one nearly matches a node, as ``"1"`` does ``1``.
    target : mapping, Series or str
        The proper coloring to end on, in any form that `source` takes.
    conflicts : mapping, str, number or function, optional
        Rules that replace "the ends of an edge differ": a mapping from an edge
        ``(u, v)`` to its rule, the name of an edge attribute that holds it, or one
        distance or function for all edges. Color a of u and color b of v clash
        under a distance d if ``abs(a - b) < d``, under a function f if ``f(a, b)``
        is true, and under a collection of pairs if ``(a, b)`` is in it. Only a
        mapping's key tells u from v, so elsewhere a function must be symmetric, and
        one-way pairs should be `OrientedPairs`. On an edge with no rule, None or
        NaN, the ends must differ. The default is the edge attribute that
        ``G.graph["conflicts"]`` names, if any, as after `read_fcc`.
    method : str, default "auto"
        The algorithm to use. By default, all that suit the instance take turns.
        Their names, such as ``"walk"`` and ``"exhaustive"``, are in :doc:`/engines`.
    timeout : float or None, default 60
        Seconds after which to give up, or None for no limit.
    seed : int, random state or None, default 0
        The source of randomness, as in networkx. It can change the time taken and
        which result is found, but never a yes or a no.
    progress : bool, default False
        Whether to show, on standard error, the time spent and any best result.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Workers for separate components, and for more tries with other seeds. Their
        kind and number do not change the result. If they are busy or fail, this
        process does their jobs; a failure warns.

    Returns
    -------
    bool

    Raises
    ------
    InvalidInstance
        If an argument is malformed, a coloring is not proper, or
        `method` does not apply.
    RecoloringUndecided
        If time or memory runs out.
    networkx.NetworkXNotImplemented
        If `G` is directed.

    See Also
    --------
    recoloring_sequence : How, if the answer is yes.
    recoloring_obstruction : Why not, if the answer is no.

    Notes
    -----
    With no `conflicts`, the problem takes polynomial time on caterpillars [1]_ and
    with three colors in all [2]_; this implementation of the latter is near linear.
    It is PSPACE-complete already at pathwidth two [1]_, so in general the time is
    exponential at worst.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), theorems 1 and 3. See :doc:`/paper`.
    .. [2] L. Cereceda, J. van den Heuvel and M. Johnson, "Finding paths between
       3-colorings", Journal of Graph Theory 67(1), 69-82, 2011.

    Examples
    --------
    Two neighbors can swap colors only if one of them has a third to wait on.

    >>> G = nx.path_graph(["a", "b"])
    >>> source, target = {"a": 1, "b": 2}, {"a": 2, "b": 1}
    >>> nlr.is_list_recolorable(G, [1, 2], source, target)
    False
    >>> nlr.is_list_recolorable(G, {"a": [1, 2, 3], "b": [1, 2]}, source, target)
    True

    If adjacent channels interfere too, a third channel may not be enough.

    >>> source, target = {"a": 1, "b": 3}, {"a": 3, "b": 1}
    >>> nlr.is_list_recolorable(G, [1, 2, 3], source, target, conflicts=2)
    False
    """
    with open_call(method, timeout, seed, progress, executor) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        return call.is_possible(call.index(problem))


@dispatchable()
def recoloring_sequence(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    conflicts: Conflicts = None,
    method: Method = "auto",
    effort: float = 1,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> list[Move]:
    """Return a short list of moves that turns `source` into `target`.

    Parameters
    ----------
    G, lists, source, target, conflicts, method, timeout, seed, progress, executor
        As for `is_list_recolorable`.
    effort : number, default 1
        A factor on the work that goes into improving the result. With 0 the first
        result is only tidied, in about linear time. With ``math.inf`` the work goes on
        until the result is proved best, or to the timeout. Work is counted, not timed,
        and with one `seed` more effort never gives a worse result.

    Returns
    -------
    list of (node, new_color) tuples
        The same input and `seed` give the same moves, unless the timeout cuts
        the shortening off. Then the best sequence so far is returned.

    Raises
    ------
    NoRecoloringSequence
        If there is none. The message says why, and ``nodes`` says where.
    RecoloringUndecided
        If time or memory runs out, or the sequence has over 10 million moves.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    shortest_recoloring_sequence, iter_recoloring_sequence, recoloring_schedule

    Notes
    -----
    This costs what `is_list_recolorable` does, plus about linear time to plan every
    node's moves again, with the fewest that avoid its neighbors. If many moves are left
    for the nodes that change, each unit of `effort` adds up to about ten seconds of
    planning afresh. The result need not be a shortest sequence.

    Examples
    --------
    >>> G = nx.path_graph(["a", "b"])
    >>> lists = {"a": ["red", "blue", "gray"], "b": ["red", "blue"]}
    >>> source, target = {"a": "red", "b": "blue"}, {"a": "blue", "b": "red"}
    >>> nlr.recoloring_sequence(G, lists, source, target)
    [('a', 'gray'), ('b', 'red'), ('a', 'blue')]
    """
    with open_call(
        method, timeout, seed, progress, executor, wants_moves=True, effort=effort
    ) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        return call.sequence(call.index(problem))


@dispatchable()
def iter_recoloring_sequence(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    conflicts: Conflicts = None,
    method: Method = "auto",
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> Iterator[Move]:
    """Return an iterator over the moves of a sequence too long to hold.

    The instance is decided by this call, which raises any error. The moves are
    then made on demand, with no timeout. They are not shortened, so prefer
    `recoloring_sequence` for a sequence that fits in memory.

    Parameters
    ----------
    G, lists, source, target, conflicts, method, timeout, seed, progress, executor
        As for `is_list_recolorable`.

    Returns
    -------
    iterator of (node, new_color) tuples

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
    This costs what `is_list_recolorable` does. When the engine ``three_color``,
    ``caterpillar`` or ``encoding`` answers, memory does not grow with the number
    of moves.

    Examples
    --------
    Unwinding this path takes a quarter of a million moves.

    >>> G = nx.path_graph(1000)
    >>> source, target = {v: v % 3 for v in G}, {v: -v % 3 for v in G}
    >>> moves = nlr.iter_recoloring_sequence(G, 3, source, target)
    >>> node, color = next(moves)
    >>> node in (0, 999)
    True
    """
    with open_call(method, timeout, seed, progress, executor, wants_moves=True) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        return call.stream(call.index(problem))


@dispatchable()
def shortest_recoloring_sequence(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    conflicts: Conflicts = None,
    method: Method = "auto",
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> list[Move]:
    """Return a list of moves that is proved to be shortest.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    method, executor
        As for `is_list_recolorable`. It serves only to find a first sequence.

    Returns
    -------
    list of (node, new_color) tuples

    Raises
    ------
    NoRecoloringSequence
        If there is none.
    RecoloringUndecided
        If time or memory runs out. Its ``best`` and ``lower_bound`` hold
        what was found.
    InvalidInstance
        If the input is malformed.

    Notes
    -----
    With three colors in all and no `conflicts`, the problem takes polynomial time
    [1]_, and this implementation is near linear in the graph and the sequence.
    Otherwise the time is exponential at worst: a SAT solver and a breadth-first
    search raise a lower bound until it meets the best sequence.

    References
    ----------
    .. [1] M. Johnson, D. Kratsch, S. Kratsch, V. Patel and D. Paulusma, "Finding
       shortest paths between graph colourings", Algorithmica 75(2), 295-321, 2016.
       https://arxiv.org/abs/1403.6347

    Examples
    --------
    To rotate the colors of a triangle, one node must step aside.

    >>> G = nx.cycle_graph(3)
    >>> source, target = {0: 0, 1: 1, 2: 2}, {0: 1, 1: 2, 2: 0}
    >>> len(nlr.shortest_recoloring_sequence(G, 4, source, target))
    4
    """
    with open_call(method, timeout, seed, progress, executor, wants_moves=True) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        labeled = call.index(problem, "length")
        return call.shortest_sequence(labeled)


@dispatchable()
def is_recoloring_sequence(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    moves: Iterable[Move],
    *,
    conflicts: Conflicts = None,
) -> bool:
    """Tell whether `moves` turn `source` into `target`, staying proper throughout.

    Parameters
    ----------
    G, lists, source, target, conflicts
        As for `is_list_recolorable`.
    moves : iterable of (node, new_color) pairs, or DataFrame
        They are read once, so an iterator will do. A table has two columns, or
        the columns ``node`` and ``color``. A move that leaves its node's color
        as it is does not count as valid.

    Returns
    -------
    bool

    Raises
    ------
    InvalidInstance
        If the instance is malformed. A bad move gives False, with a warning if
        its node or color nearly matches one of the instance.
        `recoloring_schedule` says what is wrong with any bad move.

    Notes
    -----
    This replays the definition and shares no logic with the solvers. Each
    move takes time proportional to its node's degree.

    Examples
    --------
    >>> G = nx.path_graph(["a", "b"])
    >>> source, target = {"a": 0, "b": 1}, {"a": 1, "b": 2}
    >>> nlr.is_recoloring_sequence(G, 3, source, target, [("b", 2), ("a", 1)])
    True
    >>> nlr.is_recoloring_sequence(G, 3, source, target, [("a", 1), ("b", 2)])
    False
    """
    checker = Checker(read_problem(G, lists, conflicts, source=source, target=target))
    coloring = checker.coloring("source")
    goal = checker.coloring("target")
    try:
        for _ in replay(checker, coloring, moves):
            pass
    except IllegalMove as error:
        if isinstance(error, MisspelledMove):
            warn(str(error))
        return False
    return coloring == goal
