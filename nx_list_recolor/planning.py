"""Rounds of moves that can be carried out in parallel: find, group and check them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import count, islice
from typing import Any

import numpy as np

from nx_list_recolor._call.call import open_call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._index.indexing import LabeledInstance, index_problem
from nx_list_recolor._read.labels import warn
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.shared_lists import share_lists
from nx_list_recolor._read.types import (
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Move,
)
from nx_list_recolor._tasks.rounds.planner import few_rounds
from nx_list_recolor._tasks.rounds.schedules import Schedule, grouped
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import IllegalMove, MisspelledMove, replay
from nx_list_recolor._verify.schedules import as_rounds, read_cap, replay_round

__all__ = ["is_recoloring_schedule", "recoloring_rounds", "recoloring_schedule"]


@dispatchable()
def recoloring_rounds(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    conflicts: Conflicts = None,
    max_per_round: int | None = None,
    optimal: bool = False,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
) -> list[list[Move]]:
    """Return few rounds of moves that turn `source` into `target`.

    Within a round no node moves twice and no move waits for another, so the
    crews that carry them out need not coordinate. The search first seeks few rounds,
    and then few moves within that many rounds.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    max_per_round : int, optional
        The most moves that one round may hold.
    optimal : bool, default False
        Whether to prove that no schedule has fewer rounds. Otherwise the search
        spends a bounded effort, and returns its best also if the timeout cuts in.

    Returns
    -------
    list of lists of (node, new_color) tuples
        No round is empty. Unless the timeout cuts in, the same input and `seed` give
        the same rounds, and never more than `recoloring_schedule` makes of the
        result of `recoloring_sequence`.

    Raises
    ------
    NoRecoloringSequence
        If there is no sequence. `recoloring_outages` finds a way through.
    RecoloringUndecided
        If time or memory runs out before there is a schedule or, with `optimal`,
        a proof. Its ``best`` and ``lower_bound`` hold what was found.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    is_recoloring_schedule, recoloring_schedule, write_schedule, draw_schedule

    Notes
    -----
    This costs what `recoloring_sequence` does, plus at most a few seconds and a
    bounded number of passes over the instance. A local search merges two rounds at
    a time, and repairs the clashes. A SAT solver shows when no further round can go,
    which is exponential at worst. `optimal` says nothing of the number of moves.

    Examples
    --------
    Each node wants the color of the next. With one move each, they go one by one.

    >>> G = nx.path_graph(5)
    >>> source, target = {v: v for v in G}, {v: v + 1 for v in G}
    >>> moves = nlr.shortest_recoloring_sequence(G, 6, source, target)
    >>> len(moves), len(nlr.recoloring_schedule(G, 6, source, moves))
    (5, 5)

    If some step aside first, two rounds will do.

    >>> rounds = nlr.recoloring_rounds(G, 6, source, target, optimal=True)
    >>> len(rounds)
    2
    >>> nlr.is_recoloring_schedule(G, 6, source, target, rounds)
    True
    """
    cap = read_cap(max_per_round)
    with open_call("auto", timeout, seed, progress, wants_moves=True) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        # A cut that keeps the shortest length lets each cut node wait on a color of
        # its own from its first move to its last, so it keeps the fewest rounds too.
        keep = "length" if optimal else "answer"
        labeled = call.index(problem, keep)
        instance = labeled.instance
        call.budget.lower_bound = int((instance.source != instance.target).any())
        with call.keeping_best(partial(_in_labels, labeled)):
            moves, is_shortest = call.short_solution(labeled)
            if not len(moves):
                return []
            rollout = Rollout(cap if cap and cap < len(labeled.nodes) else NO_CAP)
            best = few_rounds(
                instance, moves, is_shortest, rollout, optimal, call.context
            )
        return _in_labels(labeled, best)


def _in_labels(labeled: LabeledInstance, schedule: Schedule) -> list[list[Move]]:
    moves = labeled.moves(schedule.moves[np.lexsort((schedule.moves, schedule.round))])
    return [list(islice(moves, size)) for size in np.bincount(schedule.round).tolist()]


@dispatchable()
def is_recoloring_schedule(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    rounds: Iterable[Iterable[Move]],
    *,
    conflicts: Conflicts = None,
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
        and ``color``. A move must change its node's color.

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
    checker = Checker(read_problem(G, lists, conflicts, source=source, target=target))
    coloring = checker.coloring("source")
    goal = checker.coloring("target")
    for index, moves in enumerate(as_rounds(rounds)):
        try:
            for _ in replay_round(checker, coloring, moves):
                pass
        except IllegalMove as error:
            if isinstance(error, MisspelledMove):
                warn(f"in rounds[{index}], which must be a list of moves, {error}")
            return False
    return coloring == goal


@dispatchable()
def recoloring_schedule(
    G: Graph,
    lists: Lists,
    source: Coloring,
    moves: Iterable[Move],
    *,
    conflicts: Conflicts = None,
    max_per_round: int | None = None,
) -> list[list[Move]]:
    """Group `moves` into few rounds, each of which is safe in any order.

    Within a round no node moves twice and no move waits for another, so the
    crews that carry them out need not coordinate.

    Parameters
    ----------
    G, lists, source, conflicts
        As for `is_list_recolorable`.
    moves : iterable of (node, new_color) pairs, or DataFrame
        A valid sequence from `source`, as `recoloring_sequence` returns.
    max_per_round : int, optional
        The most moves that one round may hold.

    Returns
    -------
    list of lists of (node, new_color) tuples

    Raises
    ------
    InvalidInstance
        If the input is malformed or a move is not allowed. The message names
        the first such move and its fault.

    See Also
    --------
    recoloring_rounds : Chooses the moves too, which often saves rounds.
    is_recoloring_schedule, write_schedule, draw_schedule

    Notes
    -----
    A move must follow its node's previous move, and each earlier move by which
    a neighbor left a clashing color. With no cap, the number of rounds is the
    fewest that keep this order. With a cap, moves at the head of the longest
    chains go first [1]_. The time is O(s (d + log s)) for s
    moves and degree d, times the list size on edges with conflicts.

    References
    ----------
    .. [1] T. C. Hu, "Parallel sequencing and assembly line problems",
       Operations Research 9(6), 841-848, 1961.

    Examples
    --------
    >>> G = nx.star_graph(["hub", "a", "b"])
    >>> source = {"hub": 0, "a": 1, "b": 1}
    >>> moves = [("a", 2), ("b", 2), ("hub", 1)]
    >>> nlr.recoloring_schedule(G, 3, source, moves)
    [[('a', 2), ('b', 2)], [('hub', 1)]]
    >>> nlr.recoloring_schedule(G, 3, source, moves, max_per_round=1)
    [[('a', 2)], [('b', 2)], [('hub', 1)]]
    """
    cap = read_cap(max_per_round)
    problem, budget = read_problem(G, lists, conflicts, source=source), Budget()
    checker = Checker(problem)
    coloring = checker.coloring("source")
    used = {node: [color] for node, color in coloring.items()}
    checked = list(replay(checker, coloring, moves))
    for node, color in checked:
        used[node].append(color)
    problem = problem._replace(
        lists=share_lists(list(used.values()), budget),
        colorings=problem.colorings | {"target": list(coloring.values())},
    )
    labeled = index_problem(problem, budget, "colors")
    slot_of = dict(zip(labeled.moves(np.arange(len(labeled.instance.color))), count()))
    slots = np.fromiter(map(slot_of.__getitem__, checked), np.int32)
    rollout = Rollout(min(cap or NO_CAP, NO_CAP))
    return _in_labels(labeled, grouped(labeled.instance, slots, rollout, budget))
