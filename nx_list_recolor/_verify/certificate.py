"""Confirm that a certificate's instance is a part of the caller's.

That holds if each of the caller's sequences, seen on the stored nodes, is a sequence of
the stored instance: every color has a stored color that stands for it, the ends agree,
and whatever clashes in the stored instance does clash.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable
from itertools import product
from typing import Any

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._read.distances import as_number
from nx_list_recolor._read.edge_rules import is_distance
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.shared_lists import in_list
from nx_list_recolor._read.types import Color
from nx_list_recolor.check_certificate import Instance

_Members = dict[int, Any]  # the caller's colors, by stored color


def is_part_of(problem: Problem, data: Any, budget: Budget) -> bool:
    """Malformed `data` may raise what `check_certificate.MALFORMED` lists."""
    stored = Instance(data, budget.check)
    nodes, position = data["nodes"], dict(zip(problem.nodes, range(len(problem.nodes))))
    members = []
    for v in stored.nodes:
        # Popping refuses a node that is stored twice, which would move twice at once.
        if (place := position.pop(nodes[v], None)) is None:
            return False
        members.append(found := _members(data, v, problem.lists[place], budget))
        for name in "source", "target":
            own = found.get(getattr(stored, name)[v], ())
            if not in_list(problem.colorings[name][place], own):
                return False
        if place in problem.may_be_off:
            return False
    return _clashes_are_real(problem, stored, data, members)


def _members(data: Any, v: int, colors: Collection[Color], budget: Budget) -> _Members:
    """Share out the caller's `colors` of a node; return nothing if one is left over."""
    listed, groups = data["lists"][v], data["groups"][v]
    labels = [data["colors"][color] for color in listed]
    if groups == "runs":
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
    problem: Problem, stored: Instance, data: Any, members: list[Any]
) -> bool:
    nodes, groups = data["nodes"], data["groups"]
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
