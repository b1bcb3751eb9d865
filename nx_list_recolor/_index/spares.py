"""Index an instance whose lists are widened by spare colors."""

from collections.abc import Collection, Sequence
from itertools import chain, filterfalse, islice
from typing import TypeAlias

import networkx as nx
import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import (
    LabeledInstance,
    check_slot_count,
    index_problem,
)
from nx_list_recolor._read import color_lists
from nx_list_recolor._read.labels import difference, in_stable_order, warn
from nx_list_recolor._read.node_lists import node_lists
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.rule_checks import check_rules
from nx_list_recolor._read.shared_lists import SHORT, in_order, share_lists
from nx_list_recolor._read.types import Color, Lists, Node

_Lists: TypeAlias = list[Collection[Color]]


def spare_lists(
    problem: Problem, spare: Lists, budget: Budget
) -> tuple[_Lists, set[int]]:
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
    problem: Problem, spares: _Lists, spare_off: set[int], budget: Budget
) -> tuple[LabeledInstance, Array]:
    """Return the widened instance, and for each slot whether it is a spare one."""
    graph, nodes, given = problem.graph, problem.nodes, problem.lists.by_position()
    _flag_spares(given, spares, budget)
    if not problem.rules.rules:
        ends = list(problem.colorings.values())
        given, spares = _cut(graph, nodes, given, spares, ends, budget)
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
    for v, (colors, low, high) in enumerate(zip(given, bounds, bounds[1:])):
        budget.check()
        own = {*colors, OFF} if v in problem.may_be_off else set(colors)
        numbers = instance.color[low:high].tolist()
        is_spare[low:high] = [labeled.colors[number] not in own for number in numbers]
    return labeled, is_spare


def _flag_spares(given: _Lists, spares: _Lists, budget: Budget) -> None:
    """Warn of a spare color that may be a listed one, misspelled."""
    offered = color_lists.listed_colors(spares, budget.check)
    own = color_lists.listed_colors(given, budget.check)
    if match := own.near_match(offered.colors) or offered.near_match(own.colors):
        warn(f"spare: two colors count as different, but {difference(*match)}")


def _cut(
    G: nx.Graph,
    nodes: Sequence[Node],
    given: _Lists,
    spares: _Lists,
    ends: list[list[Color]],
    budget: Budget,
) -> tuple[_Lists, _Lists]:
    """Shorten long lists: with degree + 2 colors, a node can always step aside."""
    if max(map(len, chain(given, spares))) <= SHORT:
        return given, spares
    ordered = {id(x): in_order(x) for x in color_lists.each_once(chain(given, spares))}
    own_lists: _Lists = []
    extra_lists: _Lists = []
    for node, colors, extra, *held in zip(nodes, given, spares, *ends):
        budget.check()
        enough = len(G._adj[node]) + 2
        colors, extra = ordered[id(colors)], ordered[id(extra)]
        if len(colors) > max(enough, SHORT):
            colors, extra = dict.fromkeys([*islice(colors, enough), *held]), ()
        elif len(extra) > SHORT:
            extra = list(islice(filterfalse(set(colors).__contains__, extra), enough))
        own_lists.append(colors)
        extra_lists.append(extra)
    return own_lists, extra_lists
