"""An instance in the caller's labels, read straight from the definition.

The checkers rest on this and on nothing in the engines.
"""

from collections.abc import Iterator, Mapping

from nx_list_recolor._read.node_lists import outside_list
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.rule_checks import probe_functions
from nx_list_recolor._read.shared_lists import in_list
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.exceptions import InvalidInstance


class Checker:
    def __init__(self, problem: Problem) -> None:
        self.graph, self.nodes, self._ruled = (
            problem.graph,
            problem.nodes,
            problem.rules,
        )
        self._problem, self._colorings = problem, problem.colorings
        self.rule, self.clash = problem.rules.of, problem.rules.clash
        self.lists = dict(zip(self.nodes, problem.lists.by_position()))
        as_sets = [
            x if isinstance(x, range | set | frozenset | dict) else set(x)
            for x in problem.lists.distinct
        ]
        allowed = map(as_sets.__getitem__, problem.lists.which.tolist())
        self._allowed = dict(zip(self.nodes, allowed))
        self._allowed |= {self.nodes[v]: x for v, x in problem.lists.uncut.items()}
        self.may_be_off = {self.nodes[v] for v in problem.may_be_off}
        self.has_rules = bool(self._ruled.rules)
        probe_functions(self.graph, self._ruled, self.lists)

    def allows(self, node: Node, color: Color) -> bool:
        if color is OFF:
            # Moves that come without a target may retire any node.
            return node in self.may_be_off or list(self._colorings) == ["source"]
        return in_list(color, self._allowed[node])

    def neighbors(self, node: Node) -> list[Node]:
        return [other for other in self.graph._adj[node] if other != node]

    def blockers(
        self, node: Node, color: Color, coloring: Mapping[Node, Color]
    ) -> Iterator[Node]:
        """Yield the neighbors that `coloring` colors so as to forbid `color`."""
        for other in self.neighbors(node):
            if other in coloring and self.clash(node, color, other, coloring[other]):
                yield other

    def fault(self, argument: str) -> InvalidInstance | None:
        """Return the error that says why a coloring is no list coloring, if any."""
        for node, color in zip(self.nodes, self._colorings[argument]):
            if not self.allows(node, color):
                return outside_list(argument, node, color, self.lists[node])
        return self._problem.improper(argument)

    def coloring(self, argument: str) -> dict[Node, Color]:
        """Return a copy of one of the problem's colorings, if it is proper."""
        if (error := self.fault(argument)) is not None:
            raise error
        return dict(zip(self.nodes, self._colorings[argument]))
