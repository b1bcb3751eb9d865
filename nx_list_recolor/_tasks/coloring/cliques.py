"""Cliques whose nodes need a color each, and how many their colors have room for."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from nx_list_recolor._core.arrays import distinct, gather, run_numbers, sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.rules import DIFFER, Rules
from nx_list_recolor._core.types import Array

_WORK_ON_CLIQUES = 1 << 25  # more finds more of them, but delays the solver


def cliques(instance: Instance, budget: Budget) -> Iterator[list[int]]:
    """Grow cliques greedily, two from each node, each along an edge not yet in one."""
    heads = np.where(_ends_differ(instance, budget), instance.head, -1).data
    neighbors = []
    uncovered = []  # by node: the neighbors that share no clique with it yet
    for low, high in pairwise(instance.arc_start.data):
        budget.check()
        neighbors.append(set(heads[low:high]) - {-1})
        uncovered.append(neighbors[-1].copy())
    by_degree = np.argsort(-sizes(instance.arc_start), kind="stable")
    work = 0
    for node in by_degree.repeat(2).tolist():
        if work >= _WORK_ON_CLIQUES:
            return
        clique = [node]
        candidates = neighbors[node]
        choices = uncovered[node]
        while choices and work < _WORK_ON_CLIQUES:
            budget.check()
            shared = {v: len(neighbors[v] & candidates) for v in sorted(choices)}
            work += sum(shared.values()) + 16 * len(shared)
            clique.append(max(shared, key=shared.__getitem__))
            choices = candidates = candidates & neighbors[clique[-1]]
        for member in clique:
            uncovered[member].difference_update(clique)
        if len(clique) > 2:
            yield clique


def _ends_differ(instance: Instance, budget: Budget) -> Array:
    """Tell for each arc whether each color of both its ends clashes with itself."""
    rules, start = instance.rules, instance.list_start
    differ = (instance.rule == DIFFER) | (rules.gap[instance.rule] > 0)
    if differ.all():
        return differ
    row = run_numbers(rules.row_start)
    row = row[rules.row_color[row] == rules.clashing]
    ends = run_numbers(rules.first_row)[row].searchsorted(np.arange(len(rules.gap) + 1))
    diagonal, color = rules.row_color[row].data, instance.color.data
    colors = [set(color[low:high]) for low, high in pairwise(start.data)]
    tail = run_numbers(instance.arc_start)
    for arc in (~differ).nonzero()[0].tolist():
        budget.check()
        rule, common = (
            instance.rule[arc],
            colors[tail[arc]] & colors[instance.head[arc]],
        )
        differ[arc] = not common.difference(diagonal[ends[rule] : ends[rule + 1]])
    return differ


def color_classes(
    instance: Instance, clique: list[int], budget: Budget
) -> dict[int, int]:
    """Put the clique's colors in classes that each have room for one of its nodes."""
    nodes, rules = np.array(clique), instance.rules
    colors = distinct(instance.color[gather(instance.list_start, nodes)[0]]).tolist()
    arcs = gather(instance.arc_start, nodes)[0]
    used = distinct(instance.rule[arcs[np.isin(instance.head[arcs], nodes)]])
    gap, class_of = rules.gap[used].min(), dict(zip(colors, colors))
    if gap > 0:
        for below, color in pairwise(colors):
            if rules.value[color] - rules.value[class_of[below]] < gap:
                class_of[color] = class_of[below]
    elif DIFFER not in used and not rules.gap[used].any():
        fitting: dict[int, set[int]] = {}  # by class: what clashes with all of it
        for color in colors:
            budget.check()
            own = class_of[color] = next(
                (x for x in fitting if color in fitting[x]), color
            )
            row = set.intersection(*(_row(rules, rule, color) for rule in used))
            fitting[own] = fitting.get(own, row) & row
            if len(fitting) > len(clique):
                break
    return class_of


def _row(rules: Rules, rule: int, color: int) -> set[int]:
    low, high = rules.first_row[rule : rule + 2]
    row = low + rules.row_color[low:high].searchsorted(color)
    if row == high or rules.row_color[row] != color:
        return set()
    return set(rules.clashing[rules.row_start[row] : rules.row_start[row + 1]].tolist())
