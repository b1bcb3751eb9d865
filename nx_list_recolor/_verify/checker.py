"""An instance in the caller's labels, read straight from the definition.

The checkers rest on this and on nothing in the engines.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from nx_list_recolor._read.edge_rules import BadRule, Rule, forbids
from nx_list_recolor._read.labels import is_collection, is_hashable, type_hint
from nx_list_recolor._read.node_lists import in_list, outside_list
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.rule_checks import improper, probe_functions
from nx_list_recolor._read.types import Color, Move, Node
from nx_list_recolor.exceptions import InvalidInstance


class IllegalMove(InvalidInstance):
    """The instance is well formed, but one of the moves is not allowed."""

    def __reduce__(self) -> tuple[Any, ...]:
        return InvalidInstance, self.args  # this class is private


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
        rules, numbers, _ = self._ruled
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

    def replay(
        self, coloring: dict[Node, Color], moves: Iterable[Move]
    ) -> Iterator[Move]:
        """Yield each move once it is checked, and then apply it to `coloring`."""
        if isinstance(moves, str | bytes | Mapping) or not isinstance(moves, Iterable):
            raise InvalidInstance(
                "moves must be an iterable of (node, new_color) pairs, "
                f"not {type(moves).__name__}"
            )
        for index, move in enumerate(moves):
            if (objection := self._objection(coloring, move)) is not None:
                raise IllegalMove(f"moves[{index}] is {move!r}, but {objection}")
            node, color = move
            yield node, color
            coloring[node] = color

    def _objection(self, coloring: dict[Node, Color], move: Any) -> str | None:
        is_pair = is_collection(type(move)) and len(move) == 2
        if not is_pair or not is_hashable(tuple(move)):
            return "a move is a pair (node, new_color)"
        node, color = move
        if node not in coloring:
            return f"node {node!r} is not in G{type_hint(node, coloring)}"
        if not self.allows(node, color):
            hint = type_hint(color, self.lists[node])
            return f"color {color!r} is not in the node's list{hint}"
        if coloring[node] == color:
            return "the node already has that color"
        for other in self.blockers(node, color, coloring):
            return f"it clashes with color {coloring[other]!r} of node {other!r}"
        return None
