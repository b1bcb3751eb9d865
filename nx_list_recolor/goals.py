"""From the network as it is to a goal."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import suppress
from typing import Any

import numpy as np

from nx_list_recolor._call.call import STEPS_TO_TRY, Call, open_call
from nx_list_recolor._call.dispatch import dispatchable
from nx_list_recolor._call.no_coloring import no_coloring
from nx_list_recolor._core.instance import end_of, restrict
from nx_list_recolor._core.outcome import Impossible, run_for, tallied
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.goal import index_goal
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._read.goal import read_goal
from nx_list_recolor._read.labels import show
from nx_list_recolor._read.types import (
    Color,
    Coloring,
    Conflicts,
    Graph,
    Lists,
    Move,
    Node,
)
from nx_list_recolor._read.weights import node_weights
from nx_list_recolor._tasks.coloring.first import NoColoring, coloring_in
from nx_list_recolor._tasks.coloring.gap import Gap, lower_cost, prove
from nx_list_recolor._tasks.nearest.blame import blame_for_goal
from nx_list_recolor._tasks.nearest.cheapest import CHEAPER_MOVES, first_gap
from nx_list_recolor._tasks.nearest.proof import close_gap
from nx_list_recolor._tasks.nearest.reach import reach_goal
from nx_list_recolor._tasks.nearest.relapses import cheapen_without_relapses
from nx_list_recolor._tasks.ways_out.blame import Blame
from nx_list_recolor.exceptions import NoRecoloringSequence, RecoloringUndecided

__all__ = ["nearest_coloring"]

_STEPS_TO_EXPLAIN = 1 << 30  # more tells the two kinds of no apart oftener, but later


@dispatchable()
def nearest_coloring(
    G: Graph,
    lists: Lists,
    source: Coloring,
    goal: Lists,
    *,
    weight: Mapping[Any, float] | str | None = None,
    optimal: bool = False,
    conflicts: Conflicts = None,
    timeout: float | None = 60,
    seed: Any = 0,
    progress: bool = False,
    executor: Executor | None = None,
    effort: float = 1,
) -> tuple[dict[Node, Color], list[Move]]:
    """Return a coloring within `goal` that `source` can reach, and few moves to it.

    Parameters
    ----------
    G, lists, source, conflicts, timeout, seed, progress
        As for `is_list_recolorable`.
    goal : mapping, str, int or collection
        The colors on which each node may end, in any form of `lists`. They must be
        in the node's list, but `OFF` always counts as in it: a goal of ``OFF``
        retires the node. A node that is left out may end on any color of its list,
        but on `OFF` only if it began there.
    weight : mapping, Series or str, optional
        What one move of each node costs, or the name of the node attribute that
        says so. Weights are nonnegative, and ``math.inf`` means "never this one".
        A node that is left out weighs 1.
    optimal : bool, default False
        If true, prove that no sequence into the goal is cheaper. Otherwise, spend
        the `effort` and return the best found, also if the timeout cuts in.
    executor : concurrent.futures.Executor or distributed.Client, optional
        As for `is_list_recolorable`. They make the first sequence cheaper.
    effort : number, default 1
        As for `recoloring_sequence`.
        Under `tolerate_clashes` it is rounded up, and a result with fewer returns to
        a tolerated clash counts as better.

    Returns
    -------
    coloring : dict
        A color for each node. It can serve as a target for `recoloring_rounds`.
    moves : list of (node, color)
        A sequence from `source` to `coloring`.

    Raises
    ------
    NoRecoloringSequence
        If provably no coloring within the goal can be reached. The message says
        whether there is one at all, and ``nodes`` cannot reach it even by themselves.
    RecoloringUndecided
        If time or memory runs out before any sequence is found or, with `optimal`,
        before the proof. Its ``best`` is the cheapest ``(coloring, moves)`` so far,
        and no sequence costs less than its ``lower_bound``.
    InvalidInstance
        If the input is malformed, or `goal` has an unknown node or an empty list.

    See Also
    --------
    list_color : A coloring that changes little, but may be out of reach.

    Notes
    -----
    Each node outside its goal takes a color and ejects the neighbors in its way, which
    then do the same. Apart from a few passes over the input, only the nodes in these
    chains cost time. Where one move a node is not enough, the engines of
    `recoloring_sequence` take over. A no and `optimal` can take exponential time.

    Examples
    --------
    Clear color 3. Node "b" can take color 1 once "a" has made way.

    >>> G = nx.path_graph("abc")
    >>> source = {"a": 1, "b": 3, "c": 2}
    >>> nlr.nearest_coloring(G, [1, 2, 3], source, [1, 2], weight={"c": 5})
    ({'a': 2, 'b': 1, 'c': 2}, [('a', 2), ('b', 1)])

    Admit node "b", which is off air, and retire "c".

    >>> source["b"] = nlr.OFF
    >>> nlr.nearest_coloring(G, [1, 2], source, {"b": [1, 2], "c": nlr.OFF})
    ({'a': 1, 'b': 2, 'c': OFF}, [('c', OFF), ('b', 2)])
    """
    with open_call(
        timeout=timeout, seed=seed, progress=progress, executor=executor, effort=effort
    ) as call:
        problem = call.read(G, lists, conflicts, source=source)
        weights = node_weights(problem, weight)
        wanted = read_goal(problem, goal, call.budget)
        labeled, is_goal = index_goal(problem, wanted, call.budget)
        labeled, gap = _first_sequence(labeled, is_goal, weights, call)

        def in_labels(moves: Array) -> tuple[dict[Node, Color], list[Move]]:
            coloring = dict(labeled.moves(end_of(gap.instance, moves)))
            return coloring, list(labeled.moves(moves))

        context = call.context
        if labeled.tolerated and not optimal:
            return in_labels(
                cheapen_without_relapses(gap, labeled.tolerated, STEPS_TO_TRY, context)
            )
        gap.awaits_proof = optimal
        with call.keeping_best(in_labels):
            lower_cost(CHEAPER_MOVES, gap, context)
            if optimal:
                limit = "every method of proof reached its limit"
                prove(gap, close_gap(gap, context), limit, context)
        return in_labels(gap.result)


def _first_sequence(
    labeled: LabeledInstance, is_goal: Array, weights: Array, call: Call
) -> tuple[LabeledInstance, Gap]:
    """Tie down the nodes of infinite weight, and reach the goal with the others."""
    instance = labeled.instance
    in_reach = is_goal
    is_fixed = np.isinf(weights)
    has_fixed = bool(is_fixed.any())
    if has_fixed:
        kept = ~is_fixed[instance.owner]
        kept[instance.source] = True
        instance = restrict(instance, np.arange(len(weights)), kept).instance
        in_reach = is_goal[kept]
        weights = np.where(is_fixed, 0, weights)
    search = reach_goal(instance, in_reach, call.context, weights)
    found, spent = call.run(tallied(search))
    if not isinstance(found, Impossible):
        gap = first_gap(instance, in_reach, weights, found, call.context)
        return labeled._replace(instance=instance, off=None), gap

    held: Array | Impossible | None = found
    if has_fixed or not isinstance(found, NoColoring):
        held = _any_coloring(labeled, is_goal, call)
    if isinstance(held, Impossible):
        lead = "No coloring within the goal exists"
        error = no_coloring(held, labeled, call.context, lead, is_goal)
        raise NoRecoloringSequence(*error.args, nodes=error.nodes)
    blame = blame_for_goal(instance, in_reach, found, spent, call.context)
    raise _out_of_reach(blame, labeled, held is not None, has_fixed)


def _any_coloring(
    labeled: LabeledInstance, is_goal: Array, call: Call
) -> Array | Impossible | None:
    """Look for a coloring within the goal, reachable or not. None means: undecided."""
    search = coloring_in(labeled.instance, is_goal, call.context)
    with suppress(RecoloringUndecided):
        return call.run(run_for(search, _STEPS_TO_EXPLAIN))
    return None


def _out_of_reach(
    blame: Blame, labeled: LabeledInstance, has_coloring: bool, has_fixed: bool
) -> NoRecoloringSequence:
    exist = "exist" if has_coloring else "may or may not exist"
    how = " without moving a node of infinite weight" if has_fixed else ""
    text = f"Colorings within the goal {exist}, but none can be reached{how}: "
    text += f"{labeled.describe(blame.no)}."
    others = labeled.labels(np.setdiff1d(blame.nodes, blame.no.nodes))
    if others:
        text += f" The other nodes to blame are {show(others)}."
    return NoRecoloringSequence(text, nodes=labeled.labels(blame.no.nodes) + others)
