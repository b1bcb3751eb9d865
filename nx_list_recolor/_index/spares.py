"""Index an instance whose lists are widened by spare colors."""

from collections.abc import Collection
from typing import TypeAlias

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexed_graph import adjacency_of
from nx_list_recolor._index.indexing import (
    LabeledInstance,
    check_slot_count,
    index_problem,
)
from nx_list_recolor._index.long_lists import cut_long_lists
from nx_list_recolor._index.rule_numbers import ruled_edges
from nx_list_recolor._read.edge_rules import is_distance
from nx_list_recolor._read.labels import difference, in_stable_order, warn
from nx_list_recolor._read.node_lists import node_lists
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.rule_checks import check_rules
from nx_list_recolor._read.shared_lists import SharedLists, in_list, share_lists
from nx_list_recolor._read.types import Color, Lists

_Lists: TypeAlias = list[Collection[Color]]


def spare_lists(
    problem: Problem, spare: Lists, budget: Budget
) -> tuple[SharedLists, set[int]]:
    return node_lists(
        problem.graph,
        problem.nodes,
        spare,
        "spare",
        allow_empty=True,
        budget=budget,
        colorings=list(problem.colorings.values()),
    )


def with_spares(
    problem: Problem, offered: SharedLists, spare_off: set[int], budget: Budget
) -> tuple[LabeledInstance, Array]:
    """Return the widened instance, and for each slot whether it is a spare one."""
    graph, nodes, old, new = problem.graph, problem.nodes, problem.lists, offered.listed
    if match := old.listed.near_match(new.spelled_out) or new.near_match(
        old.listed.spelled_out
    ):
        warn(f"spare: two colors count as different, but {difference(*match)}")
    given, spares = old.by_position(), offered.by_position()
    if all(map(is_distance, problem.rules.rules)):
        given, spares = _cut(problem, offered, budget)
    check_slot_count(sum(map(len, given)) + sum(map(len, spares)), "lists and spare")
    both: _Lists = []
    for colors, extra in zip(given, spares):
        budget.check()
        both.append([*in_stable_order(colors), *in_stable_order(extra)])
    wide = share_lists(both, budget)
    check_rules(graph, nodes, problem.rules, wide, budget, without_spares=given)
    labeled = index_problem(
        problem._replace(lists=wide, may_be_off=problem.may_be_off | spare_off),
        budget,
        "colors",
    )

    instance = labeled.instance
    is_spare = np.zeros(len(instance.color), bool)
    bounds = instance.list_start.tolist()
    as_sets = [x if isinstance(x, range) else set(x) for x in problem.lists.distinct]
    for which, low, high in zip(problem.lists.which.tolist(), bounds, bounds[1:]):
        budget.check()
        own = as_sets[which]
        numbers = instance.color[low:high].tolist()
        is_spare[low:high] = [not in_list(labeled.colors[x], own) for x in numbers]
    if labeled.off is not None:
        is_spare[labeled.off[list(problem.may_be_off)]] = False
    return labeled, is_spare


def _cut(
    problem: Problem, offered: SharedLists, budget: Budget
) -> tuple[_Lists, _Lists]:
    """Cut the spare lists, then the own ones, which must suit any of those spares."""
    adjacency, own = adjacency_of(problem.given, budget), problem.lists
    edges = ruled_edges(problem.rules, adjacency)
    rest = sizes(adjacency.arc_start), edges, problem.rules
    ends = list(problem.colorings.values())
    if problem.rules.rules:
        check_slot_count(sum(map(len, offered.distinct)), "spare")
    extra = cut_long_lists(offered, *rest, ends, budget, beside=own.distinct).shared
    cut = cut_long_lists(own, *rest, ends, budget, beside=extra.distinct)
    given = cut.shared.by_position()
    for v, color in zip(cut.owners, cut.owned):
        given[v] = [*given[v], color]
    return given, extra.by_position()
