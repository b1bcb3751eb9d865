"""Shortest path rerouting as a path whose lists are the layers of the graph."""

from collections.abc import Iterable, Mapping
from itertools import chain, pairwise
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_list_recolor._core.arrays import gather, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import build_instance
from nx_list_recolor._core.rules import NO_RULES, add_tables
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._read.graphs import ordered_nodes, undirected
from nx_list_recolor._read.labels import node_hint
from nx_list_recolor._read.node_tables import refuse_foreign
from nx_list_recolor._read.types import Node
from nx_list_recolor.exceptions import InvalidInstance

MOST_PAIRS = 20_000_000


class Layers(NamedTuple):
    graph: nx.Graph
    source: list[Node]
    target: list[Node]
    members: list[list[Node]]  # by position: the nodes on some shortest path

    def count_pairs(self) -> int:
        return sum(len(a) * len(b) for a, b in pairwise(self.members))


def _checked_path(H: nx.Graph, path: Any, argument: str) -> list[Node]:
    refuse_foreign(path, argument)
    unordered = str | bytes | Mapping | set | frozenset
    if isinstance(path, unordered) or not isinstance(path, Iterable):
        raise InvalidInstance(
            f"{argument} must be a list of nodes, not {type(path).__name__}"
        )
    nodes = list(path)
    if not nodes:
        raise InvalidInstance(f"{argument} is empty")
    for node in nodes:
        if node not in H:
            raise InvalidInstance(
                f"{argument}: node {node!r} is not in H{node_hint(node, H)}"
            )
    for edge in pairwise(nodes):
        if not H.has_edge(*edge):
            raise InvalidInstance(f"{argument}: {edge!r} is not an edge of H")
    return nodes


def find_layers(H: Any, source_path: Any, target_path: Any) -> Layers:
    graph = undirected(H)
    source = _checked_path(graph, source_path, "source_path")
    target = _checked_path(graph, target_path, "target_path")
    ends = source[0], source[-1]
    if (target[0], target[-1]) != ends:
        raise InvalidInstance(
            f"the paths do not share their ends: source_path has {ends!r} and "
            f"target_path has {(target[0], target[-1])!r}"
        )
    from_start, from_end = (
        nx.single_source_shortest_path_length(graph, end, len(source) - 1)
        for end in ends
    )
    distance = from_start[ends[1]]
    for argument, path in ("source_path", source), ("target_path", target):
        if len(path) - 1 != distance:
            raise InvalidInstance(
                f"{argument} is not a shortest path: it has {len(path) - 1} edges, "
                f"but its ends {ends!r} are at distance {distance}"
            )
    members: list[list[Node]] = [[] for _ in source]
    for node in ordered_nodes(graph):
        if node in from_start and from_end.get(node) == distance - from_start[node]:
            members[from_start[node]].append(node)
    return Layers(graph, source, target, members)


def index_rerouting(
    H: Any, source_path: Any, target_path: Any, budget: Budget
) -> LabeledInstance:
    """Index positions as nodes, `H`'s nodes as colors and its non-edges as pairs."""
    budget.check()
    layers = find_layers(H, source_path, target_path)
    budget.check()
    if (count := layers.count_pairs()) > MOST_PAIRS:
        raise InvalidInstance(
            f"H has {count:,} pairs of nodes in consecutive layers, which is past "
            f"the limit of {MOST_PAIRS:,}"
        )
    colors = list(chain.from_iterable(layers.members))
    slot_of = dict(zip(colors, range(len(colors))))
    n = len(layers.members)
    list_start = starts(np.array(list(map(len, layers.members))))
    position = np.arange(n, dtype=np.int32).repeat(np.diff(list_start))

    # Every slot gets a row with one cell for each slot of the next layer.
    other, slot = gather(list_start, position[: list_start[-2]] + 1)
    budget.check()
    first_cell = slot.searchsorted(np.arange(len(colors))).tolist()
    forbidden = np.ones(len(slot), bool)
    bounds = list_start.tolist()
    for layer, low, high in zip(layers.members, bounds[1:], bounds[2:]):
        budget.check()
        for node in layer:
            slots = (slot_of.get(v, -1) for v in layers.graph._adj[node])
            row = first_cell[slot_of[node]] - low
            forbidden[[row + s for s in slots if low <= s < high]] = False
    slot, other = slot[forbidden], other[forbidden]

    # Arc 2i runs from position i to i + 1, and arc 2i + 1 runs back.
    arcs = np.arange(2 * n - 2, dtype=np.int32)
    # A color is in one list only, so one table serves all edges.
    table = np.zeros_like(slot)
    rules, (forward,) = add_tables(NO_RULES, 1, table, slot, other, budget.check)
    instance = build_instance(
        list_start,
        np.arange(len(colors), dtype=np.int32),
        np.array([slot_of[node] for node in layers.source], np.int32),
        np.array([slot_of[node] for node in layers.target], np.int32),
        starts(np.bincount((arcs + 1) // 2, minlength=n)),
        arcs // 2 + 1 - arcs % 2,
        np.where(arcs % 2, rules.mirror[forward], forward).astype(np.int32),
        rules,
    )
    glossary = " Here a node is a position on the path, and a color is a node of H."
    return LabeledInstance(instance, range(n), colors, glossary)
