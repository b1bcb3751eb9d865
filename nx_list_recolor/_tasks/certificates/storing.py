"""Write an indexed instance in the form that a certificate holds."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from nx_list_recolor._core.arrays import distinct, run_numbers
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array


def plain_numbers(values: Array) -> list[float]:
    """Drop needless points. A color that is no number meets no distance; it gets 0."""
    return [int(x) if x % 1 == 0 else x for x in np.nan_to_num(values).tolist()]


def stored(instance: Instance, budget: Budget) -> dict[str, Any]:
    """Return the instance's fields, with its own numbers for labels."""
    colors = distinct(instance.color)
    color = colors.searchsorted(instance.color)  # by slot
    lists = [x.tolist() for x in np.split(color, instance.list_start[1:-1])]
    rules, edges = _rules_and_edges(instance, lists, color, budget)
    has_values = instance.rules.gap[instance.rule].any()
    return {
        "nodes": list(range(len(lists))),
        "colors": colors.tolist(),
        "values": plain_numbers(instance.rules.value[colors]) if has_values else [],
        "lists": lists,
        "source": color[instance.source].tolist(),
        "target": color[instance.target].tolist(),
        "rules": rules,
        "edges": edges,
    }


def _rules_and_edges(
    instance: Instance, lists: list[list[int]], color: Array, budget: Budget
) -> tuple[list[Any], list[list[int]]]:
    """Return each distinct rule once, and each edge with the number of its rule.

    A rule is None for "differ", a distance, or the pairs that clash in the two lists.
    """
    kinds: dict[Hashable, int] = {}
    kind = [kinds.setdefault(tuple(own), len(kinds)) for own in lists]
    tail = run_numbers(instance.arc_start)
    gap = instance.rules.gap
    blocked = clashes_in(instance).along

    def written(arc: int) -> Any:
        rule = instance.rule[arc]
        if rule == DIFFER:
            return None
        if gap[rule]:
            return plain_numbers(gap[[rule]])[0]
        pairs: list[list[int]] = []
        for slot, a in enumerate(lists[tail[arc]], instance.list_start[tail[arc]]):
            budget.check()
            pairs += ([a, b] for b in color[blocked(arc, slot)].tolist())
        return pairs

    rules = []
    numbers: dict[Hashable, int] = {}
    edges = []
    for arc in budget.paced((tail < instance.head).nonzero()[0].tolist()):
        u = int(tail[arc])
        v = int(instance.head[arc])
        rule = instance.rule[arc]
        is_table = rule != DIFFER and not gap[rule]
        key = (rule, kind[u], kind[v]) if is_table else rule
        if key not in numbers:
            numbers[key] = len(numbers)
            rules.append(written(arc))
        edges.append([u, v, numbers[key]])
    return rules, edges
