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
    kinds: dict[Hashable, int] = {}
    kind = [kinds.setdefault(tuple(x), len(kinds)) for x in lists]
    tail, gap, blocked = run_numbers(instance.arc_start), instance.rules.gap, None
    rules: list[Any] = []
    numbers: dict[Hashable, int] = {}
    edges = []
    for arc in budget.paced((tail < instance.head).nonzero()[0].tolist()):
        u, v, rule = int(tail[arc]), int(instance.head[arc]), instance.rule[arc]
        is_table = rule != DIFFER and not gap[rule]
        key = (rule, kind[u], kind[v]) if is_table else rule
        if numbers.setdefault(key, len(rules)) == len(rules):
            rules.append(None if rule == DIFFER else plain_numbers(gap[[rule]])[0])
            if is_table:
                blocked, rules[-1] = blocked or clashes_in(instance).along, []
                for slot, a in enumerate(lists[u], instance.list_start[u]):
                    budget.check()
                    rules[-1] += ([a, b] for b in color[blocked(arc, slot)].tolist())
        edges.append([u, v, numbers[key]])
    has_values = gap[instance.rule].any()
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
