"""Confirm that a certificate's instance is a part of the caller's.

That holds if each of the caller's sequences, seen on the stored nodes, is a sequence of
the stored instance: every color has a stored color that stands for it, the ends agree,
and whatever clashes in the stored instance does clash.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping
from itertools import product
from operator import index
from typing import Any

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.distances import as_number, is_number_kind
from nx_list_recolor._read.edge_rules import is_distance
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.shared_lists import in_list
from nx_list_recolor._read.types import Color, Node
from nx_list_recolor.check_certificate import Instance

_Members = dict[int, Any]  # the caller's colors, by stored color
_JSON_SCALARS = {type(None), bool, int, float, str}
_DEEPEST = 5  # arrays and objects within one another, as in a step's faces
_LABEL_DEPTHS = {"nodes": 1, "colors": 1, "groups": 3}
_NO_JSON = object()  # whoever tries to read this finds the certificate malformed


def snapshot(data: Any, tick: Callable[[], object] = int) -> dict[str, Any]:
    """Copy `data` into JSON's types, but for its labels, reading each part once.

    The checks read a field several times, and are sound only if it stays the same.
    An iterator does not, and nor need an object with methods of its own.
    """

    def copied(value: Any, depth: int, has_labels: bool) -> Any:
        if type(value) in _JSON_SCALARS or (has_labels and not depth):
            return value
        tick()
        if depth and isinstance(value, list | tuple):
            return [copied(x, depth - 1, has_labels) for x in value]
        if depth and not has_labels and isinstance(value, Mapping):
            return {x: copied(value[x], depth - 1, False) for x in _names(value)}
        if is_number_kind(type(value)):
            number = as_number(value)
            return int(number) if isinstance(number, int) else float(value)
        return _NO_JSON

    return {
        name: copied(
            data[name], _LABEL_DEPTHS.get(name, _DEEPEST), name in _LABEL_DEPTHS
        )
        for name in _names(data)
    }


def _names(fields: Mapping[Any, Any]) -> list[str]:
    return [name for name in fields if type(name) is str]


def is_part_of(problem: Problem, data: Any, budget: Budget) -> bool:
    """Check a `snapshot`. It may raise what `check_certificate.MALFORMED` lists."""
    stored = Instance(data, budget.check)
    position = dict(zip(problem.nodes, range(len(problem.nodes))))
    nodes = []  # the caller's own labels, which cannot pass for another node later
    members = []
    for v in stored.nodes:
        # Popping refuses a node that is stored twice, which would move twice at once.
        if (place := position.pop(data["nodes"][v], None)) is None:
            return False
        nodes.append(problem.nodes[place])
        members.append(found := _members(data, v, problem.lists[place], budget))
        for name in "source", "target":
            own = found.get(getattr(stored, name)[v], ())
            if not in_list(problem.colorings[name][place], own):
                return False
        if place in problem.may_be_off:
            return False
    return _clashes_are_real(problem, stored, data, nodes, members)


def _members(data: Any, v: int, colors: Collection[Color], budget: Budget) -> _Members:
    """Share out the caller's `colors` of a node; return nothing if one is left over."""
    listed, groups = data["lists"][v], data["groups"][v]
    labels = [data["colors"][color] for color in listed]
    if groups == "runs":
        labels = list(map(index, labels))
        ends: Any = (colors[0], colors[-1]) if isinstance(colors, range) else colors
        if set(map(type, ends)) != {int} or labels[0] > min(ends):
            return {}
        runs = list(map(range, labels, [*labels[1:], max(ends) + 1]))
        return dict(zip(listed, runs)) if all(runs) else {}
    owner, members = {}, defaultdict(list)
    for color, group in zip(listed, groups or zip(labels)):
        for label in group:
            budget.check()
            owner[label] = color
    for label in colors:
        budget.check()
        if label not in owner:
            return {}
        members[owner[label]].append(label)
    return dict(members)


def _clashes_are_real(
    problem: Problem, stored: Instance, data: Any, nodes: list[Node], members: list[Any]
) -> bool:
    groups = data["groups"]
    kinds: dict[Hashable, int] = {}
    kind, has_true_values, confirmed = [], [], set()
    for own in members:
        for color, x in own.items():
            stored.tick()
            # Two runs whose ends are all too near are too near throughout.
            own[color] = (x[0], x[-1]) if isinstance(x, range) else tuple(x)
        kind.append(kinds.setdefault(tuple(own.items()), len(kinds)))
        values = ((stored.values[c : c + 1], map(as_number, own[c])) for c in own)
        has_true_values.append(all(claim == list(real) for claim, real in values))
    for u, v, _ in data["edges"]:
        stored.tick()
        if not problem.graph.has_edge(x := nodes[u], y := nodes[v]):
            return False
        claimed, is_first = stored.edges[u][v]
        rule: Any
        rule, is_turned = problem.rules.of(x, y)
        if is_distance(rule):
            is_plain = isinstance(claimed, float) and claimed <= rule
            is_plain = is_plain and has_true_values[u] and has_true_values[v]
        elif "runs" in (groups[u], groups[v]):
            return False
        else:
            is_plain = rule is claimed is None and not (groups[u] or groups[v])
        key = id(rule), is_turned, id(claimed), is_first, kind[u], kind[v]
        if is_plain or key in confirmed:
            continue
        for a, b in product(members[u], members[v]):
            if stored.clash(u, a, v, b):
                for here, there in product(members[u][a], members[v][b]):
                    stored.tick()
                    if not problem.rules.clash(x, here, y, there):
                        return False
        confirmed.add(key)
    return True
