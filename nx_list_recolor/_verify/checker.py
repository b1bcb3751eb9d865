"""An instance in the caller's labels, read straight from the definition.

The checkers rest on this and on nothing in the engines.
"""

from collections.abc import Iterator, Mapping

from nx_list_recolor._read.edge_rules import BadRule, Rule, forbids
from nx_list_recolor._read.node_lists import outside_list
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.rule_checks import improper, probe_functions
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
        self._colorings = problem.colorings
        self.lists = dict(zip(self.nodes, problem.lists.by_position()))
        as_sets = [
            x if isinstance(x, range | set | frozenset | dict) else set(x)
            for x in problem.lists.distinct
        ]
        allowed = map(as_sets.__getitem__, problem.lists.which.tolist())
        self._allowed = dict(zip(self.nodes, allowed))
        self.may_be_off = {self.nodes[v] for v in problem.may_be_off}
        self.has_rules = bool(self._ruled.rules)
        probe_functions(self.graph, self._ruled, self.lists)

    def allows(self, node: Node, color: Color) -> bool:
        if color is OFF:
            # Moves that come without a target may retire any node.
            return node in self.may_be_off or list(self._colorings) == ["source"]
        return in_list(color, self._allowed[node])

    def rule(self, u: Node, v: Node) -> tuple[Rule | None, bool]:
        """Return the edge's own rule, if any, and whether its first end is `v`."""
        rules, numbers = self._ruled.rules, self._ruled.numbers
        if numbers is None:
            return rules[0], False
        if (u, v) in numbers:
            return rules[numbers[u, v]], False
        return (rules[numbers[v, u]], True) if (v, u) in numbers else (None, False)

    def clash(self, u: Node, a: Color, v: Node, b: Color) -> bool:
        """Tell whether color `a` on `u` clashes with `b` on its neighbor `v`."""
        if a is OFF or b is OFF:
            return False
        if self.has_rules:
            rule, is_turned = self.rule(u, v)
            if rule is not None:
                try:
                    return forbids(rule, b, a) if is_turned else forbids(rule, a, b)
                except BadRule as error:
                    raise error.on((u, v)) from error.__cause__
        return a is b or bool(a == b)

    def neighbors(self, node: Node) -> list[Node]:
        return [other for other in self.graph._adj[node] if other != node]

    def blockers(
        self, node: Node, color: Color, coloring: Mapping[Node, Color]
    ) -> Iterator[Node]:
        """Yield the neighbors that `coloring` colors so as to forbid `color`."""
        for other in self.neighbors(node):
            if other in coloring and self.clash(node, color, other, coloring[other]):
                yield other

    def fault(
        self, coloring: Mapping[Node, Color], argument: str
    ) -> InvalidInstance | None:
        """Return the error that says why `coloring` is no list coloring, if any."""
        for node, color in coloring.items():
            if not self.allows(node, color):
                return outside_list(argument, node, color, self.lists[node])
        for node, color in coloring.items():
            for other in self.blockers(node, color, coloring):
                ends = (node, color), (other, coloring[other])
                both = self.lists[node], self.lists[other]
                return improper(self.graph, self._ruled, argument, *ends, both)
        return None

    def coloring(self, argument: str) -> dict[Node, Color]:
        """Return a copy of one of the problem's colorings, if it is proper."""
        result = dict(zip(self.nodes, self._colorings[argument]))
        if (error := self.fault(result, argument)) is not None:
            raise error
        return result
