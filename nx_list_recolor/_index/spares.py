"""Index an instance whose lists are widened by spare colors."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, filterfalse, islice
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import (
    LabeledInstance,
    check_slot_count,
    index_instance,
)
from nx_list_recolor._read import arguments, color_lists, node_tables
from nx_list_recolor._read.labels import difference, in_stable_order, warn
from nx_list_recolor._read.node_lists import ReadLists, held_colors
from nx_list_recolor._read.shared_lists import SHORT, in_order
from nx_list_recolor._read.types import Color, Coloring, Conflicts, Lists, Node

_Lists: TypeAlias = list[Collection[Color]]


def spare_lists(G: Any, nodes: Sequence[Node], spare: Lists, budget: Budget) -> _Lists:
    graph = arguments.undirected(G)
    return arguments.node_lists(
        graph, nodes, spare, "spare", allow_empty=True, budget=budget
    )


def with_spares(
    G: Any,
    lists: Lists,
    spares: _Lists,
    colorings: Mapping[str, Coloring],
    conflicts: Conflicts,
    budget: Budget,
) -> tuple[LabeledInstance, Array]:
    """Return the widened instance, and for each slot whether it is a spare one."""
    graph = arguments.undirected(G)
    nodes = arguments.ordered_nodes(graph)
    given = arguments.node_lists(
        graph, nodes, lists, colorings=colorings.values(), budget=budget
    )
    _flag_spares(graph, nodes, given, spares, colorings.values(), budget)
    if conflicts is None:
        ends = [arguments.node_values(graph, nodes, x) for x in colorings.values()]
        given, spares = _cut(graph, nodes, given, spares, ends, budget)
    check_slot_count(sum(map(len, given)) + sum(map(len, spares)), "lists and spare")
    # Other keys stay, since they tell which nodes `conflicts` may mention.
    wide = ReadLists(dict.fromkeys(node_tables.node_keys(lists), ()))
    for node, colors, extra in zip(nodes, given, spares):
        budget.check()
        wide[node] = [*in_stable_order(colors), *in_stable_order(extra)]
    labeled = index_instance(
        G, wide, colorings, conflicts, budget, keep="colors", without_spares=given
    )

    instance = labeled.instance
    is_spare = np.zeros(len(instance.color), bool)
    bounds = instance.list_start.tolist()
    for colors, low, high in zip(given, bounds, bounds[1:]):
        budget.check()
        own = set(colors)
        numbers = instance.color[low:high].tolist()
        is_spare[low:high] = [labeled.colors[number] not in own for number in numbers]
    return labeled, is_spare


def _flag_spares(
    G: nx.Graph,
    nodes: Sequence[Node],
    given: _Lists,
    spares: _Lists,
    colorings: Iterable[Coloring],
    budget: Budget,
) -> None:
    """Warn of a spare color that may be an empty cell, or a listed color misspelled."""
    offered = color_lists.listed_colors(spares, budget.check)
    color_lists.flag_fillers(offered, lambda: held_colors(G, nodes, colorings), "spare")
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
