"""Index a problem with a goal, which becomes a flag for each slot.

Long lists are cut as for a shortest sequence, in which a cut node waits on a color that
is in nobody's way. If its goal has such a color, it goes there and needs no other. Any
other goal is kept whole, and its colors count as those of an end coloring.
"""

from collections.abc import Collection
from functools import cache
from itertools import chain
from typing import NamedTuple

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

_MANY_SLOTS = 1 << 22  # fewer take longer to cut than to keep
_LONG_LIST = 1 << 11  # and so does a shorter list


def index_goal(
    problem: Problem, goal: Goal, budget: Budget
) -> tuple[LabeledInstance, Array]:
    """Return the instance, and for each slot whether its node may end on it."""
    lengths = problem.lists.lengths()
    if lengths.sum() > _MANY_SLOTS or lengths.max(initial=0) > _LONG_LIST:
        problem, goal = _shortened(problem, goal, budget)
    problem = problem._replace(may_be_off=problem.may_be_off | goal.may_end_off)
    labeled = index_problem(problem, budget, "colors")
    named = np.array(goal.named, np.int64)
    named_slots = gather(labeled.instance.list_start, named)[0]
    is_goal = np.ones(len(labeled.instance.color), bool)
    is_goal[named_slots] = False
    is_goal[_slots_of(goal.lists, named, named_slots, labeled)] = True
    if labeled.off is not None:
        is_goal[labeled.off[labeled.off >= 0]] = False
        is_goal[labeled.off[list(goal.may_end_off)]] = True
    return labeled, is_goal


def _slots_of(
    goals: SharedLists, nodes: Array, slots: Array, labeled: LabeledInstance
) -> Array:
    """Among all the `slots` of the `nodes`, return those that their `goals` name."""
    instance = labeled.instance
    width = len(labeled.colors)
    number = dict(zip(labeled.colors, range(width)))
    colors = chain.from_iterable(goals.distinct)
    numbers = np.fromiter(map(number.__getitem__, colors), np.int64)
    lengths = np.fromiter(map(len, goals.distinct), np.int64)
    positions, places = gather(starts(lengths), goals.which)
    # Slots are sorted by node and then by color, so these keys ascend.
    keys = instance.owner[slots].astype(np.int64) * width + instance.color[slots]
    wanted = nodes[places] * width + numbers[positions]
    return slots[keys.searchsorted(wanted)]


class _Cut(NamedTuple):
    """For each node one list, its goal or else its own, and what is left of that."""

    which: Array  # by node: the number of the list
    left: SharedLists
    is_shorter: Array  # by node


def _cut(
    problem: Problem, every_list: list[Collection[Color]], ends: Array, budget: Budget
) -> _Cut | None:
    """Cut each goal that is long enough, and each other node's own list.

    `ends` has each node's goal, as a number in `every_list`. A goal that is kept whole
    is in the way of more colors, so this repeats until no further one is. None means
    that those goals are too long for cutting to pay.
    """
    own = problem.lists
    adjacency = adjacency_of(problem.given, budget)
    edges = ruled_edges(problem.rules, adjacency)
    degrees = sizes(adjacency.arc_start)
    rules = tabulate(problem.rules, edges, problem.nodes, own, budget)
    which = ends.copy()
    while True:
        whole = [every_list[i] for i in distinct(ends[which != ends]).tolist()]
        if sum(map(len, whole)) > _MANY_SLOTS:
            return None
        taken = [*problem.colorings["source"], *chain.from_iterable(whole)]
        tried = SharedLists(every_list, which, budget)
        left = cut_by_load(tried, degrees, edges, rules, [taken], budget, True).shared
        is_shorter = left.lengths() < tried.lengths()
        if (is_shorter | (which == own.which)).all():
            return _Cut(which, left, is_shorter)
        which = np.where(is_shorter, which, own.which)


def _shortened(problem: Problem, goal: Goal, budget: Budget) -> tuple[Problem, Goal]:
    """Return shorter lists and goals that keep the cheapest sequence."""
    own = problem.lists
    source = problem.colorings["source"]
    every_list = [*own.distinct, *goal.lists.distinct]
    ends = own.which.copy()  # a node that is left out has its list for a goal
    ends[goal.named] = goal.lists.which + len(own.distinct)
    cut = _cut(problem, every_list, ends, budget)
    if cut is None:
        return problem, goal

    @cache
    def kept(
        left: int, listed: int, end: int, first: Color
    ) -> tuple[list[Color], list[Color]]:
        """Return the colors left, with the node's `first`, and those in its goal."""
        colors = [*in_order(cut.left.distinct[left])]
        if in_list(first, every_list[listed]):
            colors.append(first)
        return colors, [x for x in colors if in_list(x, every_list[end])]

    lists: list[Collection[Color]] = own.by_position()
    goals: list[Collection[Color]] = [every_list[i] for i in ends.tolist()]
    for v in budget.paced(cut.is_shorter.nonzero()[0].tolist()):
        colors, in_goal = kept(cut.left.which[v], own.which[v], ends[v], source[v])
        if cut.which[v] == ends[v]:
            lists[v] = colors
            goals[v] = in_goal
        else:
            lists[v] = [*colors, *in_order(goals[v])]
    named_goals = share_lists([goals[v] for v in goal.named], budget)
    problem = problem._replace(lists=share_lists(lists, budget))
    return problem, goal._replace(lists=named_goals)
