"""The arguments of one call, read once. Solver, checkers and drawing all take this."""

from collections.abc import Iterator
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
from nx_list_recolor._read.rule_checks import check_rules, unused_rule
from nx_list_recolor._read.shared_lists import SharedLists
from nx_list_recolor._read.types import Color, Coloring, Conflicts, Lists, Move, Node
from nx_list_recolor.exceptions import InvalidInstance

OWN_COLORS: Any = object()
"""In place of lists: each node has the colors that the colorings give it."""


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

    def clashes(self, argument: str) -> Iterator[tuple[Move, Move]]:
        """Yield the two ends of each edge that clashes, each with its color."""
        left, clash = dict(zip(self.nodes, self.colorings[argument])), self.rules.clash
        for u in self.nodes:
            a = left.pop(u)
            for v in filter(left.__contains__, self.graph._adj[u]):
                if clash(u, a, v, left[v]):
                    yield (u, a), (v, left[v])

    def improper(self, argument: str) -> InvalidInstance | None:
        """Return the error for a coloring that has clashes, if it has any."""
        if not (found := list(self.clashes(argument))):
            return None
        (u, a), (v, b) = found[0]
        lists = [self.lists[self.nodes.index(x)] for x in (u, v)]
        hint = "" if self.rules.rules else unused_rule(self.graph, u, v, lists)
        total = f"In all, {len(found):,} edges clash" if found[1:] else "1 edge clashes"
        return InvalidInstance(
            f"{argument} is not proper: on edge {(u, v)!r}, color {a!r} clashes with "
            f"color {b!r}{hint}. {total}. The function clashes lists them, and "
            "tolerate_clashes lets them pass."
        )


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
    if are_own := lists is OWN_COLORS:
        lists = {v: [*dict.fromkeys(own)] for v, *own in zip(nodes, *ends)}
    shared, off = node_lists(
        graph, nodes, lists, allow_empty=are_own, colorings=ends, budget=budget
    )
    for colors in () if partial else held.values():
        off.update(compress(count(), map(is_, colors, repeat(OFF))))
    rules = read_conflicts(graph, conflicts, [lists, *colorings.values()], budget)
    check_rules(graph, nodes, rules, shared, budget)
    return Problem(G, graph, nodes, shared, off, rules, held)
