"""When the answer is no: which nodes block it, and the ways through."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import Any

import numpy as np

from nx_list_recolor._call.call import no_sequence, open_call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.spares import spare_lists, with_spares
from nx_list_recolor._read.labels import warn
from nx_list_recolor._read.types import (
    Color,
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Method,
    Node,
)
from nx_list_recolor._read.weights import node_weights
from nx_list_recolor._tasks.ways_out.cores import NoWayOut
from nx_list_recolor._tasks.ways_out.first_outages import first_outages
from nx_list_recolor._tasks.ways_out.obstruction import minimal_obstruction
from nx_list_recolor._tasks.ways_out.outages import lighten
from nx_list_recolor._tasks.ways_out.repair import minimal_repair
from nx_list_recolor.exceptions import RecoloringUndecided

__all__ = ["recoloring_obstruction", "recoloring_outages", "recoloring_repair"]


@dispatchable()
def recoloring_obstruction(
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
) -> set[Node] | None:
    """Return a minimal set of nodes that already makes recoloring impossible.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    method, executor
        As for `is_list_recolorable`. It serves only to decide the whole instance.

    Returns
    -------
    set of nodes or None
        None if `source` can become `target`. Otherwise, nodes whose induced
        instance is impossible, and becomes possible if any one is dropped.
        There may be other such sets, and smaller ones.

    Raises
    ------
    RecoloringUndecided
        If time or memory runs out, also while proving the set minimal. Once the
        answer is known to be no, its ``best`` is the smallest impossible set found.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    recoloring_repair, recoloring_outages, draw_obstruction

    Notes
    -----
    A sequence for a graph also works on every induced subgraph [1]_, so a no on a
    subgraph is a no. The search starts from the nodes that the solver's proof points
    to, adds more until they are impossible, and then drops those not needed. For k
    nodes in the result, it decides about k log n subgraphs, each in exponential time
    at worst.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), lemma 3. See :doc:`/paper`.

    Examples
    --------
    A triangle on three colors is frozen, whatever hangs from it.

    >>> G = nx.lollipop_graph(3, 2)
    >>> source = {0: 0, 1: 1, 2: 2, 3: 0, 4: 1}
    >>> target = {0: 1, 1: 0, 2: 2, 3: 1, 4: 0}
    >>> nlr.recoloring_obstruction(G, 3, source, target)
    {0, 1, 2}
    >>> nlr.recoloring_obstruction(G, 4, source, target) is None
    True
    """
    with open_call(method, timeout, seed, progress, executor) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        labeled = call.index(problem)
        outcome = call.decide(labeled.instance)
        if not isinstance(outcome, Impossible):
            return None
        search = minimal_obstruction(labeled.instance, outcome, call.context)
        with call.keeping_best(lambda nodes: set(labeled.labels(nodes))):
            return set(labeled.labels(call.run(search)))


@dispatchable()
def recoloring_repair(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    spare: Lists,
    *,
    conflicts: Conflicts = None,
    method: Method = "auto",
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> dict[Node, list[Color]]:
    """Return spare colors to add to some lists, so that recoloring is possible.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    spare : mapping, str, int or collection
        The colors that each node could be granted, in any form that `lists`
        takes. A node that a mapping or attribute leaves out has none.
    method, executor
        As for `is_list_recolorable`. It serves only to decide the given instance.

    Returns
    -------
    dict
        For each node that needs any, the list of colors to add. None of them
        can be dropped, though another repair may be smaller. The dict is empty
        if recoloring is already possible.

    Raises
    ------
    NoRecoloringSequence
        If even all the spare colors are not enough.
    RecoloringUndecided
        If time or memory runs out. Its ``best`` is the smallest repair that is
        known to work, if any, though some of its colors may be needless. No repair
        has fewer colors than its ``lower_bound``.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    recoloring_outages, recoloring_obstruction

    Notes
    -----
    Every repair gives a color to some node of every obstruction [1]_. So the search
    tries a small set of colors that does this for the obstructions known so far.
    That either works or shows another obstruction. Each trial can take exponential
    time.

    To prove that a color is needed, the solver must get a no without it. On a tight
    plan, time can run out there long after a good repair is known, so look at the
    error's ``best``.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), lemma 3. See :doc:`/paper`.

    Examples
    --------
    >>> G = nx.path_graph("abc")
    >>> source, target = {"a": 1, "b": 2, "c": 1}, {"a": 2, "b": 1, "c": 2}
    >>> nlr.recoloring_repair(G, [1, 2], source, target, {"a": [9], "b": [9]})
    {'b': [9]}
    """
    with open_call(method, timeout, seed, progress, executor) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        given = call.index(problem)
        spares = spare_lists(problem, spare, call.budget)
        no = call.decide(given.instance)
        if not isinstance(no, Impossible):
            return {}
        labeled, is_spare = with_spares(problem, *spares, call.budget)

        def by_node(granted: Array) -> dict[Node, list[Color]]:
            repair: dict[Node, list[Color]] = {}
            for node, color in labeled.moves(granted):
                repair.setdefault(node, []).append(color)
            return repair

        search = minimal_repair(labeled.instance, is_spare, no, call.context)
        try:
            with call.keeping_best(by_node):
                return by_node(call.run(search))
        except NoWayOut as error:
            lead = "The spare colors are not enough"
            raise no_sequence(error.no, labeled, lead, budget=call.budget) from None


@dispatchable()
def recoloring_outages(
    G: Graph,
    lists: Lists,
    source: Coloring,
    target: Coloring,
    *,
    weight: Mapping[Any, float] | str | None = None,
    optimal: bool = False,
    conflicts: Conflicts = None,
    effort: float = 1,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
) -> set[Node]:
    """Return few nodes to switch off, so that the rest can be recolored.

    They go off before the first move, and come back on their target colors after
    the last.

    Parameters
    ----------
    G, lists, source, target, conflicts, timeout, seed, progress, executor
        As for `is_list_recolorable`.
    weight : mapping, Series or str, optional
        What it costs to switch off each node, or the name of the node attribute
        that says so. Weights are nonnegative, and ``math.inf`` means "never this
        one". A node that is left out weighs 1.
    optimal : bool, default False
        If true, prove that no set is lighter. Otherwise, spend the `effort`
        and return the best set found, also if the timeout cuts in.
    effort
        As for `recoloring_sequence`. Nodes of infinite weight can make even the first
        set hard to find. With `optimal`, the proof begins once the effort is spent.

    Returns
    -------
    set of nodes
        Without them, recoloring is provably possible. The set is empty if it
        already is; should that stay undecided, a warning says so.

    Raises
    ------
    NoRecoloringSequence
        If the nodes of infinite weight are impossible even on their own.
    RecoloringUndecided
        If time or memory runs out before any set is known to work or, with
        `optimal`, before the proof. Its ``best`` is the lightest set that works,
        and no set weighs less than its ``lower_bound``.
    InvalidInstance
        If the input is malformed.

    See Also
    --------
    recoloring_repair, recoloring_obstruction

    Notes
    -----
    The set must hold a node of every obstruction [1]_. So the search tries a lightest
    set that does this for the obstructions known so far. That either works or shows
    another obstruction. Where a trial stays undecided, more nodes are switched off.
    Each trial can take exponential time, and so can the choice of a lightest set.

    Total weights that agree to eleven digits count as equal.

    References
    ----------
    .. [1] Hatanaka, Ito and Zhou (2015), lemma 3. See :doc:`/paper`.

    Examples
    --------
    Three nodes on two colors cannot swap them, unless the middle one goes off.

    >>> G = nx.path_graph("abc")
    >>> source, target = {"a": 1, "b": 2, "c": 1}, {"a": 2, "b": 1, "c": 2}
    >>> off = nlr.recoloring_outages(G, [1, 2], source, target)
    >>> off
    {'b'}
    >>> nlr.recoloring_sequence(G.subgraph(set(G) - off), [1, 2], source, target)
    [('a', 2), ('c', 2)]

    If that one must stay on, both others have to go.

    >>> weight = {"b": float("inf")}
    >>> sorted(nlr.recoloring_outages(G, [1, 2], source, target, weight=weight))
    ['a', 'c']
    """
    with open_call("auto", timeout, seed, progress, executor, effort=effort) as call:
        problem = call.read(G, lists, conflicts, source=source, target=target)
        labeled = call.index(problem)
        weights = node_weights(problem, weight)
        best = None
        advice = "is_list_recolorable may tell"
        try:
            with call.keeping_best(lambda nodes: set(labeled.labels(nodes))):
                best = call.run(first_outages(labeled.instance, weights, call.context))
                call.run(lighten(best, call.context, optimal))
                off = set(labeled.labels(best.result))
        except NoWayOut as error:
            lead = "The nodes of infinite weight leave no way"
            fixed = np.isinf(weights).nonzero()[0]
            raise no_sequence(
                error.no, labeled, lead, within=fixed, budget=call.budget
            ) from None
        except RecoloringUndecided as error:
            if optimal or error.best is None:
                raise
            off = error.best
            advice = _advice_after(error, call.budget) or advice
        if off and not (best and best.is_no):
            warn(
                "these outages work, but it stayed undecided whether any is needed; "
                + advice
            )
        return off


def _advice_after(error: RecoloringUndecided, budget: Budget) -> str | None:
    """Say what ran out, if it was the memory or the time."""
    if isinstance(error.__cause__, MemoryError | ImportError):
        return "the memory ran out, and is_list_recolorable with more of it may tell"
    if budget.remaining() <= 0:
        return "is_list_recolorable with a longer timeout may tell"
    return None
