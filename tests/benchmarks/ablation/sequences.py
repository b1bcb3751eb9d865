"""Deciding, shortening, and proving a sequence shortest."""

import random

import networkx as nx

import nx_list_recolor as nlr

from ...helpers import instances
from ...helpers.brute_force import Example
from ..growth import Network, triangles
from ..tight import defragmentation
from .suite import Suite


def dense(size, density, spare=0):
    return lambda seed: instances.two_greedy_colorings(
        nx.gnp_random_graph(size, density, seed=seed), spare, seed
    )


def optical(lightpaths, spare):
    return lambda seed: defragmentation(12, lightpaths, spare, seed)


def clique(seed):
    G = nx.complete_graph(120)
    target = dict(enumerate(random.Random(seed).sample(range(120), 120)))
    return instances.with_colors(G, 121, {v: v for v in G}, target)


def many_triangles(seed):
    return Example(*Network(triangles, 9_000 + 3 * seed).instance())


def winding_path(seed):
    """A path with a fixed end must unwind, under rules that hide its three colors."""
    size = 30 + seed
    example = instances.unwinding_path(size)
    example.lists |= {0: [0], size - 1: [0, 1, 2, 3]}
    pairs = {(a, b) for a in range(4) for b in range(4) if a % 3 == b % 3}
    example.conflicts = dict.fromkeys(example.graph.edges, pairs)
    return example


def few_colorings(seed):
    """Pairs in a clique swap, where a rule leaves one order but many sets of moves."""
    G = nx.complete_graph(8)
    target = dict(enumerate(random.Random(seed).sample(range(8), 8)))
    example = instances.with_colors(G, 9, {v: v for v in G}, target)
    for v in G:
        example.lists[v] = sorted({v, target[v], *range(v % 2, 9, 2), 8})
    return example


def odd_antihole(seed):
    """Two colors swap in the complement of an odd ring, with too many for `degree`."""
    G = nx.complement(nx.cycle_graph(41))
    source = {v: v // 2 for v in G}
    target = {v: {0: 1, 1: 0}.get(color, color) for v, color in source.items()}
    return instances.with_colors(G, 21, source, target)


def jammed_link(seed):
    """Twelve blocks fill a band but for less than the two that must swap."""
    rng = random.Random(seed)
    radius = [5, 4, *rng.choices([1, 2, 3], k=10)]
    G = nx.complete_graph(len(radius))
    top = 2 * sum(radius) + 7

    def packed(order):
        return {
            v: 2 * sum(radius[u] for u in order[:i]) + radius[v]
            for i, v in enumerate(order)
        }

    lists = {v: range(radius[v], top - radius[v] + 1) for v in G}
    gaps = {(u, v): radius[u] + radius[v] for u, v in G.edges}
    return Example(G, lists, packed(list(G)), packed([1, 0, *list(G)[2:]]), gaps)


def _deciding(build):
    def case(seed):
        example = build(seed)
        return lambda: (
            1 + 0 * example.call(nlr.is_list_recolorable, seed=seed, timeout=3)
        )

    return case


def _length(build, function=nlr.recoloring_sequence, **options):
    def case(seed):
        example = build(seed)
        return lambda: len(example.call(function, seed=seed, **options))

    return case


def _shortest(build):
    return _length(build, nlr.shortest_recoloring_sequence, timeout=2)


SUITES = [
    Suite(
        "deciding",
        {
            "dense, no spare color": _deciding(dense(150, 0.5)),
            "optical, tight": _deciding(optical(150, 10)),
            "Mycielski, swapped": _deciding(lambda _: instances.swapped_mycielski(6)),
            "a jammed link": _deciding(jammed_link),
            "a hidden ring": _deciding(lambda x: instances.hidden_ring(31, x)[0]),
            "a joined clique": _deciding(
                lambda _: instances.joined_to_clique(instances.swapped_mycielski(4), 70)
            ),
        },
    ),
    Suite(
        "fewer moves",
        {
            "dense": _length(dense(100, 0.6)),
            "a clique": _length(clique),
            "many triangles": _length(many_triangles),
            "optical, tight": _length(optical(100, 10)),
            "optical, cut off": _length(optical(300, 10), effort=0.1),
            "small, at effort 8": _length(dense(30, 0.4), effort=8),
        },
    ),
    Suite(
        "shortest sequence",
        {
            "sparse": _shortest(dense(80, 0.1)),
            "a winding path": _shortest(winding_path),
            "a packed band": _shortest(lambda x: instances.packed_band(7, 6, x)),
        },
    ),
]
