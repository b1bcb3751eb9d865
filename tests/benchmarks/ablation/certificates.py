"""Noes that each suit one argument. A certificate's size is that of its file."""

import io
from dataclasses import replace
from itertools import combinations

import networkx as nx

import nx_list_recolor as nlr

from ...helpers import instances
from ...helpers.certificates import numbered, rings_of_pairs
from .space import shuffled
from .suite import Suite


def certified(make, timeout):
    def case(seed):
        example = make(seed)
        example = replace(example, graph=shuffled(example.graph, seed))

        def call():
            proof = example.call(nlr.recoloring_certificate, seed=seed, timeout=timeout)
            nlr.write_certificate(proof, file := io.StringIO())
            return len(file.getvalue())

        return call

    return case


def crowded_link(seed):
    """Two blocks of 3 slots swap sides, where 9 blocks of one leave 2 slots free."""
    widths = [3, 3] + [1] * 9
    G = nx.complete_graph(len(widths))
    room = 2 * (sum(widths) + 2)
    lists = [range(width, room - width + 1, 2) for width in widths]
    gaps = {(u, v): widths[u] + widths[v] for u, v in combinations(G, 2)}
    rest = list(range(13, 31, 2))
    return numbered(G, lists, [3, 9, *rest], [9, 3, *rest], gaps)


def twisted_path(seed):
    lists = [[0, 1], *[range(3)] * 58, [0, 1]]
    return numbered(nx.path_graph(60), lists, [0, 1] * 30, [1, 0] * 30)


def swap_on_a_dense_graph(seed):
    """The complement of an odd ring is wide, but has few colorings in reach."""
    G = nx.complement(nx.cycle_graph(11))
    source = {v: v // 2 for v in G}
    target = {v: {0: 1, 1: 0}.get(color, color) for v, color in source.items()}
    return instances.with_colors(G, 6, source, target)


def under_a_rotating_clique(G, source):
    """The clique would have to move, and the two ends have equal degrees."""
    colors = max(source.values()) + 1
    part = instances.with_colors(G, colors, source, source)
    example = instances.joined_to_clique(part, 3)
    example.target |= {("clique", i): colors + (i + 1) % 3 for i in range(3)}
    return example


def over_a_wound_ring(seed):
    G = nx.cycle_graph(100)
    return under_a_rotating_clique(G, {v: v % 3 if v < 6 else v % 2 for v in G})


def over_a_squared_ring(seed):
    """It needs four colors, since 3 does not divide its length."""
    G = nx.circulant_graph(25, [1, 2])
    return under_a_rotating_clique(G, {v: v % 3 for v in G} | {24: 3})


def decided(make, timeout):
    def case(seed):
        example = make(seed)
        example = replace(example, graph=shuffled(example.graph, seed))

        def call():
            example.call(nlr.is_list_recolorable, seed=seed, timeout=timeout)
            return 1

        return call

    return case


SUITES = [
    Suite(
        "certificate",
        {
            "twisted path": certified(twisted_path, 1.5),
            "crowded link": certified(crowded_link, 0.5),
            "Mycielski graph": certified(lambda _: instances.swapped_mycielski(5), 1),
            "clique over a squared ring": certified(over_a_squared_ring, 1.5),
            "small dense graph": certified(swap_on_a_dense_graph, 0.5),
            "long ring, pairs": certified(lambda _: rings_of_pairs(21), 1),
        },
    ),
    Suite(
        "pinning",
        {
            "clique over a wound ring": decided(over_a_wound_ring, 1),
            "clique over a squared ring": decided(over_a_squared_ring, 0.7),
        },
    ),
]
