"""Read a goal: for some nodes, the colors on which they may end."""

from collections.abc import Collection, Mapping
from itertools import filterfalse
from typing import NamedTuple

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.by_node import MISSING, node_values
from nx_list_recolor._read.labels import node_hint, type_hint
from nx_list_recolor._read.list_forms import lists_or_list
from nx_list_recolor._read.node_lists import node_lists
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.shared_lists import (
    SharedLists,
    in_list,
    in_order,
)
from nx_list_recolor._read.types import Color, Lists
from nx_list_recolor.exceptions import InvalidInstance


class Goal(NamedTuple):
    named: list[int]  # positions; the other nodes are left out
    lists: SharedLists  # by place in `named`, without OFF
    may_end_off: set[int]  # positions, of all nodes


def read_goal(problem: Problem, goal: Lists, budget: Budget) -> Goal:
    graph, nodes = problem.graph, problem.nodes
    named = list(range(len(nodes)))
    if type(goal) is not dict and not isinstance(goal, str | int):
        goal = lists_or_list(graph, nodes, goal, "goal", True, (), budget)
    if isinstance(goal, Mapping | str):
        for key in () if isinstance(goal, str) else goal:
            if key not in graph:
                hint = node_hint(key, nodes)
                raise InvalidInstance(f"goal: node {key!r} is not in G{hint}")
        found = node_values(graph, nodes, goal)
        named = [v for v in named if found[v] is not MISSING]
        if isinstance(goal, str) and nodes and not named:
            raise InvalidInstance(f"goal: no node has the attribute {goal!r}")
        goal = {nodes[v]: [OFF] if found[v] is OFF else found[v] for v in named}
    lists, off = node_lists(
        graph, [nodes[v] for v in named], goal, "goal", budget=budget
    )
    pairs = zip(lists.which.tolist(), problem.lists.which[named].tolist())
    for (which, _), v in budget.paced(dict(zip(pairs, named)).items()):
        listed = problem.lists[v]
        if (color := _first_outside(lists.distinct[which], listed)) is not MISSING:
            raise InvalidInstance(
                f"goal: color {color!r} of node {nodes[v]!r} is not in its list"
                + (type_hint(color, listed) or "; name only colors that it may take")
            )
    source = problem.colorings["source"]
    began_off = {v for v in problem.may_be_off if source[v] is OFF}
    return Goal(named, lists, began_off.difference(named) | {named[i] for i in off})


def _first_outside(colors: Collection[Color], listed: Collection[Color]) -> Color:
    if not isinstance(listed, range):
        if not isinstance(listed, set | frozenset | dict):
            listed = set(listed)
        if isinstance(colors, set | frozenset) and not colors.issubset(listed):
            colors = in_order(colors)
        return next(filterfalse(listed.__contains__, colors), MISSING)
    if isinstance(colors, range):
        colors = [*colors[:2], *colors[-1:]]  # these settle it for all between
    return next((color for color in colors if not in_list(color, listed)), MISSING)
