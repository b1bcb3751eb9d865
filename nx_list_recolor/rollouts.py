"""Check a schedule, list its faults, and tell which move waits for which."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import networkx as nx

from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._read.constraints import (
    GivenCapacity,
    GivenGroups,
    GivenLimit,
    GivenWindows,
    read_constraints,
)
from nx_list_recolor._read.labels import warn
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.types import (
    Color,
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Move,
    Node,
)
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import replay
from nx_list_recolor._verify.schedules import Inspector, Violation, as_rounds

__all__ = [
    "Violation",
    "is_recoloring_schedule",
    "move_dependencies",
    "schedule_violations",
]


@dispatchable()
def is_recoloring_schedule(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    rounds: Iterable[Iterable[Move]],
    *,
    conflicts: Conflicts = None,
    max_per_round: int | None = None,
    windows: GivenWindows = None,
    capacity: GivenCapacity = None,
    max_moves: GivenLimit = None,
    max_off: GivenLimit = None,
    together: GivenGroups = None,
) -> bool:
    """Tell whether `rounds` turn `source` into `target`, each safely in any order.

    In a safe round no node moves twice, and each new color suits both the old and
    the new color of every neighbor.

    Parameters
    ----------
    G, lists, source, target, conflicts
        As for `is_list_recolorable`.
    rounds : iterable of rounds, or DataFrame
        A round is an iterable of ``(node, new_color)`` pairs or a mapping from node
        to new color, and may be empty. A table has the columns ``round``, ``node``
        and ``color``, and a number that it skips is an empty round. A move must
        change its node's color.
    max_per_round, windows, capacity, max_moves, max_off, together
        As for `recoloring_rounds`.

    Returns
    -------
    bool

    Raises
    ------
    InvalidInstance
        If the instance is malformed, or `rounds` has none of these forms. A bad move
        gives False, with a warning if only its spelling seems wrong.

    See Also
    --------
    schedule_violations : Says what is wrong.
    recoloring_rounds, is_recoloring_sequence

    Notes
    -----
    This replays the definition and shares no logic with the solvers. Each move takes
    time proportional to its node's degree.

    Examples
    --------
    These moves are valid in this order only, so they cannot share a round.

    >>> G = nx.path_graph(["a", "b"])
    >>> source, target = {"a": 0, "b": 1}, {"a": 1, "b": 2}
    >>> nlr.is_recoloring_schedule(G, 3, source, target, [[("b", 2), ("a", 1)]])
    False
    >>> nlr.is_recoloring_schedule(G, 3, source, target, [[("b", 2)], [("a", 1)]])
    True
    """
    problem = read_problem(G, lists, conflicts, source=source, target=target)
    given = max_per_round, windows, capacity, max_moves, max_off, together
    inspector = Inspector(Checker(problem), read_constraints(problem, *given))
    is_timed = windows is not None or max_off is not None
    for fault in inspector.faults(
        as_rounds(rounds, "empty" if is_timed else "ignored")
    ):
        if inspector.has_misspelling:
            where = f"rounds[{inspector.round - 1}]"
            warn(f"in {where}, which must be a list of moves, {fault.reason}")
        return False
    return True


@dispatchable()
def schedule_violations(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    rounds: Iterable[Iterable[Move]],
    *,
    conflicts: Conflicts = None,
    max_per_round: int | None = None,
    windows: GivenWindows = None,
    capacity: GivenCapacity = None,
    max_moves: GivenLimit = None,
    max_off: GivenLimit = None,
    together: GivenGroups = None,
) -> list[Violation]:
    """List every fault of a schedule, such as one that was edited by hand.

    Parameters
    ----------
    G, lists, source, target, conflicts
        As for `is_list_recolorable`.
    rounds
        As for `is_recoloring_schedule`.
    max_per_round, windows, capacity, max_moves, max_off, together
        As for `recoloring_rounds`.

    Returns
    -------
    list of Violation
        Named tuples ``(round, node, color, other, reason)``, by round. The list is
        empty exactly when `is_recoloring_schedule` is True.

    Raises
    ------
    InvalidInstance
        If the instance or a constraint is malformed, `rounds` has none of its forms,
        or a table does not number its rounds by integers from 1.

    Notes
    -----
    A faulty move counts as made, so later moves that rely on it are no faults. Each
    move takes time proportional to its node's degree.

    Examples
    --------
    >>> G = nx.path_graph(["a", "b"])
    >>> source, target = {"a": 0, "b": 1}, {"a": 1, "b": 2}
    >>> rounds = [[("b", 2), ("a", 1)]]
    >>> for fault in nlr.schedule_violations(
    ...     G, 3, source, target, rounds, windows={"b": [3]}
    ... ):
    ...     print(fault.round, fault.reason)
    1 node 'a' must wait for node 'b' to leave color 1 a round sooner
    1 node 'b' moves outside its window; it next opens in round 3
    """
    problem = read_problem(G, lists, conflicts, source=source, target=target)
    given = max_per_round, windows, capacity, max_moves, max_off, together
    inspector = Inspector(Checker(problem), read_constraints(problem, *given))
    return list(inspector.faults(as_rounds(rounds, "empty")))


@dispatchable(returns_graph=True)
def move_dependencies(
    G: Graph,
    lists: Lists,
    source: Coloring,
    moves: Iterable[Move],
    *,
    conflicts: Conflicts = None,
) -> nx.DiGraph:
    """Return the graph of which move must be done before which.

    Parameters
    ----------
    G, lists, source, conflicts
        As for `is_list_recolorable`.
    moves
        As for `recoloring_schedule`.

    Returns
    -------
    networkx.DiGraph
        Its nodes are the positions in `moves`, with the attributes ``node`` and
        ``color``. An edge leads from a move to one that waits for it. Every
        topological order is a valid sequence with the same end.

    Raises
    ------
    InvalidInstance
        If the input is malformed or a move is not allowed.

    See Also
    --------
    recoloring_schedule

    Notes
    -----
    A move waits for its node's previous move, and for the last move by which each
    neighbor left a clashing color. It takes time proportional to the number of
    colors that the neighbors have left.

    Examples
    --------
    >>> G = nx.star_graph(["hub", "a", "b"])
    >>> source = {"hub": 0, "a": 1, "b": 1}
    >>> D = nlr.move_dependencies(G, 3, source, [("a", 2), ("b", 2), ("hub", 1)])
    >>> list(D.edges), D.nodes[2]
    ([(0, 2), (1, 2)], {'node': 'hub', 'color': 1})
    """
    checker = Checker(read_problem(G, lists, conflicts, source=source))
    coloring, D = checker.coloring("source"), nx.DiGraph()
    left: dict[Node, dict[Color, int]] = defaultdict(dict)  # the last move off each
    for index, (node, color) in enumerate(replay(checker, coloring, moves)):
        D.add_node(index, node=node, color=color)
        for other in node, *checker.neighbors(node):
            in_way = [
                move
                for old, move in left[other].items()
                if other is node or checker.clash(node, color, other, old)
            ]
            if in_way:
                D.add_edge(max(in_way), index)
        left[node][coloring[node]] = index
    return D
