"""The arguments of one call, read once. Solver, checkers and drawing all take this."""

from itertools import compress, count, repeat
from operator import is_
from typing import Any, NamedTuple

import networkx as nx

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.by_node import read_by_node
from nx_list_recolor._read.conflicts import read_conflicts
from nx_list_recolor._read.edge_rules import EdgeRules
from nx_list_recolor._read.graphs import ordered_nodes, undirected
from nx_list_recolor._read.node_lists import node_lists
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.rule_checks import check_rules
from nx_list_recolor._read.shared_lists import SharedLists
from nx_list_recolor._read.types import Color, Coloring, Conflicts, Lists, Node


class Problem(NamedTuple):
    """A graph with lists, rules and colorings, in the caller's labels.

    The parts may be the caller's own objects, so nothing may modify them. Whether the
    colorings are proper is not yet known: solver and checkers each see to that.
    """

    given: Any  # the argument G, which may bring its own index
    graph: nx.Graph
    nodes: list[Node]
    lists: SharedLists  # without OFF
    may_be_off: set[int]  # positions
    rules: EdgeRules
    colorings: dict[str, list[Color]]  # by the argument's name, then by position


def read_problem(
    G: Any,
    lists: Lists,
    conflicts: Conflicts = None,
    budget: Budget | None = None,
    *,
    partial: bool = False,
    **colorings: Coloring,
) -> Problem:
    """Read the arguments. With `partial`, a node without a color gets MISSING."""
    budget = budget or Budget()
    budget.check()
    graph = undirected(G)
    nodes = ordered_nodes(graph)
    held = {
        name: read_by_node(graph, nodes, given, name, partial=partial, noun="color")
        for name, given in colorings.items()
    }
    budget.check()
    ends = [colors for name, colors in held.items() if name != "close_to"]
    shared, off = node_lists(graph, nodes, lists, colorings=ends, budget=budget)
    for colors in () if partial else held.values():
        off.update(compress(count(), map(is_, colors, repeat(OFF))))
    rules = read_conflicts(graph, conflicts, [lists, *colorings.values()], budget)
    check_rules(graph, nodes, rules, shared, budget)
    return Problem(G, graph, nodes, shared, off, rules, held)
