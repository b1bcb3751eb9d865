"""Rounds of moves that can be carried out in parallel: find them, or group moves."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from functools import partial
from itertools import count, islice
from typing import Any

import numpy as np

from nx_list_recolor._call.call import Call, open_call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._call.reasons import no_sequence
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._core.rollout import MOST_ROUNDS, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.constraints import index_constraints, move_weights
from nx_list_recolor._index.indexing import LabeledInstance, index_problem
from nx_list_recolor._read.constraints import (
    GivenCapacity,
    GivenGroups,
    GivenLimit,
    GivenWindows,
    read_constraints,
)
from nx_list_recolor._read.labels import show
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import read_problem
from nx_list_recolor._read.shared_lists import share_lists
from nx_list_recolor._read.types import Coloring, Conflicts, Graph, Lists, Move
from nx_list_recolor._solver.relapses import without_relapses
from nx_list_recolor._tasks.rounds.best import BestSchedule
from nx_list_recolor._tasks.rounds.blame import Inquiry
from nx_list_recolor._tasks.rounds.constrained import TOO_LONG, narrowed
from nx_list_recolor._tasks.rounds.delays import Placer, one_by_one
from nx_list_recolor._tasks.rounds.planner import few_rounds, fewer_rounds
from nx_list_recolor._tasks.rounds.schedules import Schedule, grouped
from nx_list_recolor._verify.checker import Checker
from nx_list_recolor._verify.moves import replay
from nx_list_recolor.exceptions import (
    InvalidInstance,
    NoRecoloringSequence,
    RecoloringUndecided,
)
from nx_list_recolor.rollouts import is_recoloring_schedule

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
    windows: GivenWindows = None,
    capacity: GivenCapacity = None,
    max_moves: GivenLimit = None,
    max_off: GivenLimit = None,
    together: GivenGroups = None,
    weight: Any = None,
    optimal: bool = False,
    effort: float = 1,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> list[list[Move]]:
    """Return few rounds of moves that turn `source` into `target`.

    Within a round no node moves twice and no move waits for another, so the
    crews that carry them out need not coordinate. The search first seeks few rounds,
    and then few moves within that many rounds.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout, seed, progress, executor
        As for `is_list_recolorable`.
    effort
        As for `recoloring_sequence`. Here, best means with the fewest rounds.
    max_per_round : int, optional
        The most moves that one round may hold.
    windows : mapping, Series or str, optional
        For some nodes, the rounds in which they may move, counted from 1: a
        collection such as ``[2, 5]`` or ``range(4, 10**9)``. A string names a node
        attribute.
    capacity : iterable of (nodes, k) pairs, optional
        At most k of these nodes move in one round. The groups may overlap.
    max_moves : int, mapping, Series or str, optional
        How often a node may move: one number for all, or one for each of some nodes.
    max_off : int, mapping, Series or str, optional
        How many rounds a node may end on `OFF`, in the forms of `max_moves`. It does
        not bind a node whose source or target is `OFF`.
    together : iterable of iterables of nodes, optional
        Disjoint groups that switch at one instant. Two nodes of a group that move in
        one round need suit only each other's new color.
    weight : mapping, Series or str, optional
        The cost of a node's move, 1 by default. The total is lowered after the rounds.
    optimal : bool, default False
        Whether to prove that no schedule has fewer rounds. Otherwise the search
        spends its `effort`, and returns its best also if the timeout cuts in.

    Returns
    -------
    list of lists of (node, new_color) tuples
        Only `windows` can leave a round empty. Unless the timeout cuts in, the same
        input and `seed` give the same rounds. With no constraint but `max_per_round`,
        and an `effort` from 1, they are no more than `recoloring_schedule` makes of
        `recoloring_sequence` at its default effort.

    Raises
    ------
    NoRecoloringSequence
        If no schedule of any length obeys the constraints. The message names those
        to blame, and ``nodes`` has the nodes.
    RecoloringUndecided
        If time or memory runs out before there is a schedule or, with `optimal`,
        a proof. Its ``best`` and ``lower_bound`` hold what was found. Also, at
        once, if `windows` make a node wait past round 1,000,000.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    schedule_violations, recoloring_schedule, write_schedule, draw_schedule

    Notes
    -----
    This costs what `recoloring_sequence` does, plus at most a few seconds and a bounded
    number of passes over the instance for each unit of `effort`. A local search merges
    two rounds at a time, and repairs the clashes. A SAT solver shows when no further
    round can go, which is exponential at worst. `optimal` says nothing of the number of
    moves.

    Under constraints, even a first schedule can take exponential time. If there is
    none and no proof of that is found, the search goes on until the timeout.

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

    Two neighbors can swap two colors only at one instant, here not before round 2.

    >>> G, source, target = nx.path_graph("ab"), {"a": 0, "b": 1}, {"a": 1, "b": 0}
    >>> nlr.recoloring_rounds(
    ...     G, 2, source, target, together=[["a", "b"]], windows={"a": [2, 4]}
    ... )
    [[], [('a', 1), ('b', 0)]]
    """
    with open_call(
        "auto", timeout, seed, progress, executor, wants_moves=True, effort=effort
    ) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        given = windows, capacity, max_moves, max_off, together
        constraints = read_constraints(problem, max_per_round, *given, call.budget)
        weights = move_weights(problem, weight)
        # A cut that keeps the shortest length lets each cut node wait on a color of
        # its own from its first move to its last. That keeps the fewest rounds too,
        # and breaks no constraint, since it adds no move to any round.
        keep = "length" if optimal or any(constraints[1:]) else "answer"
        labeled = call.index(problem, keep)
        rollout = index_constraints(constraints, labeled)._replace(weight=weights)
        instance = labeled.instance
        call.budget.lower_bound = int((instance.source != instance.target).any())
        if not call.budget.lower_bound:
            return []
        if not rollout.is_plain:
            return _constrained_rounds(call, labeled, rollout, optimal)
        with call.keeping_best(partial(_in_labels, labeled)):
            sequence = call.first_sequence(labeled)
            best = few_rounds(sequence, rollout, optimal, call.context)
        if labeled.tolerated and not optimal:
            best = _without_relapses(call, labeled, rollout, best)
        return _in_labels(labeled, best)


def _without_relapses(
    call: Call, labeled: LabeledInstance, rollout: Rollout, schedule: Schedule
) -> Schedule:
    def split(found: Schedule) -> list[Array]:
        return np.split(found.moves, np.diff(found.round).nonzero()[0] + 1)

    def plan(rest: Instance) -> list[Array] | None:
        if (moves := call.try_sequence(rest)) is None or not len(moves):
            return None if moves is None else []
        first = grouped(rest, moves, rollout, call.budget)
        best = BestSchedule(rest, rollout, first)
        return split(fewer_rounds(best, False, call.context.aside()))

    rounds = without_relapses(
        labeled.instance, labeled.tolerated, split(schedule), plan
    )
    numbers = np.arange(len(rounds)).repeat(list(map(len, rounds)))
    return Schedule(np.concatenate(rounds), numbers)


def _constrained_rounds(
    call: Call, whole: LabeledInstance, given: Rollout, optimal: bool
) -> list[list[Move]]:
    part, rollout = narrowed(whole.instance, given)
    labeled = whole._replace(instance=part.instance, off=rollout.off)
    with call.keeping_best(partial(_in_labels, labeled)):
        inquiry = Inquiry(whole.instance, given, call.context)
        if (first := inquiry.answer()) is None:
            raise call.budget.undecided("every way to a schedule reached its limit")
        if isinstance(first, Impossible):
            raise _no_schedule(whole, inquiry, call.budget)
        best = BestSchedule(part.instance, rollout, first)
        return _in_labels(labeled, fewer_rounds(best, optimal, call.context))


def _no_schedule(
    labeled: LabeledInstance, inquiry: Inquiry, budget: Budget
) -> NoRecoloringSequence:
    no = inquiry.blame.no
    nodes = inquiry.blame.nodes
    labels = labeled.labels(nodes)
    culprits = [name.replace("per_", "max_per_") for name in inquiry.culprits()]
    if culprits:
        *others, last = culprits
        names = f"{', '.join(others)} and {last}" if others else last
        lead = f"No schedule obeys {names}"
    else:
        lead = "No schedule exists, whatever the limits"
        if inquiry.rollout.together is None:
            # It is a plain no, so it gets the reasons and the advice of one.
            return no_sequence(no, labeled, lead, within=nodes, budget=budget)
        lead += ","
    if set(no.nodes) == set(nodes):
        no = no._replace(reason=no.reason.replace("nodes {}", "these nodes"))
    return NoRecoloringSequence(
        f"{lead} for nodes {show(labels)}: {labeled.describe(no)}.",
        nodes=labels,
    )


def _in_labels(labeled: LabeledInstance, schedule: Schedule) -> list[list[Move]]:
    moves = labeled.moves(schedule.moves[np.lexsort((schedule.moves, schedule.round))])
    return [list(islice(moves, size)) for size in np.bincount(schedule.round).tolist()]


@dispatchable()
def recoloring_schedule(
    G: Graph,
    lists: Lists,
    source: Coloring,
    moves: Iterable[Move],
    *,
    conflicts: Conflicts = None,
    max_per_round: int | None = None,
    windows: GivenWindows = None,
    capacity: GivenCapacity = None,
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
    max_per_round, windows, capacity
        As for `recoloring_rounds`.

    Returns
    -------
    list of lists of (node, new_color) tuples

    Raises
    ------
    InvalidInstance
        If the input is malformed, a move is not allowed, or the moves that it waits
        for leave it no round in its window. The message names the move and its fault.
    RecoloringUndecided
        If that happens under a cap, since another grouping may then exist.

    See Also
    --------
    recoloring_rounds : Chooses the moves too, which often saves rounds.
    is_recoloring_schedule, write_schedule, draw_schedule

    Notes
    -----
    A move must follow its node's previous move, and each earlier move by which
    a neighbor left a clashing color. With no cap, the number of rounds is the
    fewest that keep this order. With a cap, moves at the head of the longest
    chains go first [1]_, and so do those whose windows close soon. The time is
    O(s (d + log s)) for s moves and degree d, times the list size on edges with
    conflicts. Each distinct window and group may add a pass over the rounds.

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
    problem, budget = read_problem(G, lists, conflicts, source=source), Budget()
    constraints = read_constraints(problem, max_per_round, windows, capacity)
    checker = Checker(problem)
    coloring = checker.coloring("source")
    used = {node: [color] for node, color in coloring.items()}
    checked = list(replay(checker, coloring, moves))
    for node, color in checked:
        used[node].append(color)
    problem = problem._replace(
        lists=share_lists(
            [[x for x in own if x is not OFF] for own in used.values()], budget
        ),
        may_be_off={v for v, own in enumerate(used.values()) if OFF in own},
        colorings=problem.colorings | {"target": list(coloring.values())},
    )
    labeled = index_problem(problem, budget, "colors")
    slot_of = dict(zip(labeled.moves(np.arange(len(labeled.instance.color))), count()))
    slots = np.fromiter(map(slot_of.__getitem__, checked), np.int32)
    rollout = index_constraints(constraints, labeled)
    if rollout.is_plain:
        return _in_labels(labeled, grouped(labeled.instance, slots, rollout, budget))
    placer = Placer(labeled.instance, one_by_one(slots), rollout, budget)
    if (found := placer.best()) is not None:
        if found.rounds > MOST_ROUNDS and rollout.windows is not None:
            raise InvalidInstance(f"windows: {TOO_LONG}")
        return _in_labels(labeled, found)
    # Unless a cap binds, each move was placed as early as it can be.
    error = RecoloringUndecided if rollout.caps(len(coloring)) else InvalidInstance
    raise error(
        f"moves[{placer.stuck}] is {checked[placer.stuck]!r}, but no round was left "
        "for it; recoloring_rounds chooses moves that fit"
    )
