"""Read a goal: for some nodes, the colors on which they may end."""

from collections.abc import Collection, Mapping
from itertools import filterfalse
from typing import Any, NamedTuple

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
from nx_list_recolor._read.types import Color, Lists, Node
from nx_list_recolor.exceptions import InvalidInstance


class Goal(NamedTuple):
    named: list[int]  # positions; the other nodes are left out
    lists: SharedLists  # by place in `named`, without OFF
    may_end_off: set[int]  # positions, of all nodes


def read_goal(problem: Problem, goal: Lists, budget: Budget) -> Goal:
    """Read a goal in any form of `lists`, and check it against the nodes' lists."""
    graph = problem.graph
    nodes = problem.nodes
    if type(goal) is not dict and not isinstance(goal, str | int):
        goal = lists_or_list(graph, nodes, goal, "goal", True, (), budget)
    if isinstance(goal, Mapping | str):
        named, goal = _by_node(problem, goal)
    else:
        named = list(range(len(nodes)))
    lists, places_with_off = node_lists(
        graph, [nodes[v] for v in named], goal, "goal", budget=budget
    )
    _check_within_lists(problem, named, lists, budget)

    # A node that is left out may stay off air, but may not go there.
    source = problem.colorings["source"]
    began_off = {v for v in problem.may_be_off if source[v] is OFF}
    named_with_off = {named[place] for place in places_with_off}
    return Goal(named, lists, began_off.difference(named) | named_with_off)


def _by_node(
    problem: Problem, goal: Mapping[Any, Any] | str
) -> tuple[list[int], dict[Node, Any]]:
    """Return the positions that a mapping or an attribute names, and their goals."""
    nodes = problem.nodes
    if not isinstance(goal, str):
        for key in goal:
            if key not in problem.graph:
                hint = node_hint(key, nodes)
                raise InvalidInstance(f"goal: node {key!r} is not in G{hint}")
    found = node_values(problem.graph, nodes, goal)
    named = [v for v in range(len(nodes)) if found[v] is not MISSING]
    if isinstance(goal, str) and nodes and not named:
        raise InvalidInstance(f"goal: no node has the attribute {goal!r}")
    return named, {nodes[v]: [OFF] if found[v] is OFF else found[v] for v in named}


def _check_within_lists(
    problem: Problem, named: list[int], goals: SharedLists, budget: Budget
) -> None:
    """Refuse a color outside its node's list. One node stands for all alike."""
    pairs = zip(goals.which.tolist(), problem.lists.which[named].tolist())
    node_by_pair = dict(zip(pairs, named))
    for (which_goal, _), v in budget.paced(node_by_pair.items()):
        listed = problem.lists[v]
        color = _first_outside(goals.distinct[which_goal], listed)
        if color is not MISSING:
            node = problem.nodes[v]
            hint = type_hint(color, listed) or "; name only colors that it may take"
            raise InvalidInstance(
                f"goal: color {color!r} of node {node!r} is not in its list{hint}"
            )


def _first_outside(colors: Collection[Color], listed: Collection[Color]) -> Color:
    """Return one of `colors` that is not `listed`, or MISSING."""
    if not isinstance(listed, range):
        if not isinstance(listed, set | frozenset | dict):
            listed = set(listed)
        if isinstance(colors, set | frozenset) and not colors.issubset(listed):
            colors = in_order(colors)  # so that the message is the same in each run
        return next(filterfalse(listed.__contains__, colors), MISSING)
    if isinstance(colors, range):
        colors = [*colors[:2], *colors[-1:]]  # these settle it for all between
    return next((color for color in colors if not in_list(color, listed)), MISSING)
