"""Index a problem with a goal, which becomes a flag for each slot."""

from itertools import chain

import numpy as np

from nx_list_recolor._core.arrays import gather, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import LabeledInstance, index_problem
from nx_list_recolor._read.goal import Goal
from nx_list_recolor._read.problem import Problem


def index_goal(
    problem: Problem, goal: Goal, budget: Budget
) -> tuple[LabeledInstance, Array]:
    """Return the instance, and for each slot whether its node may end on it."""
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
