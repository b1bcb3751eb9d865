"""Index a problem with a goal, which becomes a flag for each slot.

Long lists are cut as for a shortest sequence, in which a cut node waits on a color that
is in nobody's way. If its goal has such a color, it goes there and needs no other. Any
other goal is kept whole, and its colors count as those of an end coloring.
"""

from collections.abc import Collection
from functools import cache
from itertools import chain

import numpy as np

from nx_list_recolor._core.arrays import distinct, gather, sizes, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexed_graph import adjacency_of
from nx_list_recolor._index.indexing import LabeledInstance, index_problem
from nx_list_recolor._index.long_lists import cut_by_load
from nx_list_recolor._index.rule_numbers import ruled_edges
from nx_list_recolor._index.rule_tables import tabulate
from nx_list_recolor._read.goal import Goal
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.shared_lists import (
    SharedLists,
    in_list,
    in_order,
    share_lists,
)
from nx_list_recolor._read.types import Color

# Fewer slots, or a shorter list, take longer to cut than to keep.
_MANY_SLOTS, _LONG_LIST = 1 << 22, 1 << 11


def index_goal(
    problem: Problem, goal: Goal, budget: Budget
) -> tuple[LabeledInstance, Array]:
    """Return the instance, and for each slot whether its node may end on it."""
    lengths = problem.lists.lengths()
    if lengths.sum() > _MANY_SLOTS or lengths.max(initial=0) > _LONG_LIST:
        problem, goal = _shortened(problem, goal, budget)
    problem = problem._replace(may_be_off=problem.may_be_off | goal.may_end_off)
    labeled = index_problem(problem, budget, "colors")
    instance, width = labeled.instance, len(labeled.colors)
    number = dict(zip(labeled.colors, range(width)))
    lists, named = goal.lists.distinct, np.array(goal.named, np.int64)
    numbers = np.fromiter(map(number.__getitem__, chain.from_iterable(lists)), np.int64)
    lengths = np.fromiter(map(len, lists), np.int64)
    positions, which = gather(starts(lengths), goal.lists.which)
    slots = gather(instance.list_start, named)[0]
    keys = instance.owner[slots].astype(np.int64) * width + instance.color[slots]
    is_goal = np.ones(len(instance.color), bool)
    is_goal[slots] = False
    is_goal[slots[keys.searchsorted(named[which] * width + numbers[positions])]] = True
    if labeled.off is not None:
        is_goal[labeled.off[labeled.off >= 0]] = False
        is_goal[labeled.off[list(goal.may_end_off)]] = True
    return labeled, is_goal


def _shortened(problem: Problem, goal: Goal, budget: Budget) -> tuple[Problem, Goal]:
    own, source = problem.lists, problem.colorings["source"]
    adjacency = adjacency_of(problem.given, budget)
    edges, degrees = ruled_edges(problem.rules, adjacency), sizes(adjacency.arc_start)
    rules = tabulate(problem.rules, edges, problem.nodes, own, budget)
    every_list, ends = [*own.distinct, *goal.lists.distinct], own.which.copy()
    ends[goal.named] = goal.lists.which + len(own.distinct)
    which = ends.copy()  # by node: the list that is cut, at first its goal
    while True:
        whole = [every_list[i] for i in distinct(ends[which != ends]).tolist()]
        if sum(map(len, whole)) > _MANY_SLOTS:
            return problem, goal
        taken = [*source, *chain.from_iterable(whole)]
        tried = SharedLists(every_list, which, budget)
        cut = cut_by_load(tried, degrees, edges, rules, [taken], budget, True).shared
        is_cut = cut.lengths() < tried.lengths()
        if (is_cut | (which == own.which)).all():
            break
        which = np.where(is_cut, which, own.which)

    @cache
    def kept(
        chosen: int, listed: int, end: int, color: Color
    ) -> tuple[list[Color], ...]:
        colors = [*in_order(cut.distinct[chosen])]
        colors += [color] if in_list(color, every_list[listed]) else []
        return colors, [x for x in colors if in_list(x, every_list[end])]

    lists: list[Collection[Color]] = own.by_position()
    goals: list[Collection[Color]] = [every_list[i] for i in ends.tolist()]
    for v in budget.paced(is_cut.nonzero()[0].tolist()):
        lists[v], within = kept(cut.which[v], own.which[v], ends[v], source[v])
        if which[v] == ends[v]:
            goals[v] = within
        else:
            lists[v] = [*lists[v], *in_order(goals[v])]
    named = share_lists([goals[v] for v in goal.named], budget)
    return problem._replace(lists=share_lists(lists, budget)), goal._replace(
        lists=named
    )
