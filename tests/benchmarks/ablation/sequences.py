"""Deciding, shortening, and proving a sequence shortest."""

import random

import networkx as nx

import nx_list_recolor as nlr

from ...helpers import instances
from ...helpers.brute_force import Example
from ...helpers.certificates import rings_of_pairs
from ..growth import Network, triangles
from ..tight import defragmentation
from .certificates import over_a_squared_ring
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
    return Example(*Network(triangles, 45_000 + 3 * seed).instance())


def in_disguise(example, count):
    """Give the last node a second name for color 0, so that no theorem applies."""
    colors = range(count + 1)
    example.lists[max(example.graph)] = list(colors)
    pairs = {(a, b) for a in colors for b in colors if a % count == b % count}
    example.conflicts = dict.fromkeys(example.graph.edges, pairs)
    return example


def winding_path(size, has_fixed_end):
    example = in_disguise(instances.unwinding_path(size), 3)
    if has_fixed_end:
        example.lists[0] = [0]
    return lambda seed: example


def rotated(size, colors, degree):
    """A graph drawn around a coloring, whose colors are then to rotate."""

    def build(seed):
        rng = random.Random(seed)
        G = nx.empty_graph(size)
        while G.number_of_edges() < size * degree / 2:
            u, v = rng.sample(range(size), 2)
            if (u - v) % colors:
                G.add_edge(u, v)
        ends = ({v: (v + turn) % colors for v in G} for turn in (0, 1))
        return instances.with_colors(G, colors, *ends)

    return build


def odd_antihole(seed):
    """Two colors swap in the complement of an odd ring."""
    G = nx.complement(nx.cycle_graph(41))
    source = {v: v // 2 for v in G}
    target = {v: {0: 1, 1: 0}.get(color, color) for v, color in source.items()}
    return in_disguise(instances.with_colors(G, 21, source, target), 21)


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

        def call():
            example.call(nlr.is_list_recolorable, seed=seed, timeout=1)
            return 1

        return call

    return case


def _length(build, function=nlr.recoloring_sequence, **options):
    def case(seed):
        example = build(seed)
        return lambda: len(example.call(function, seed=seed, **options))

    return case


def _shortest(build):
    return _length(build, nlr.shortest_recoloring_sequence, timeout=1)


def left_open(build, function, **options):
    """The size is the best result over its bound, when the timeout ends the proof."""

    def case(seed):
        example = build(seed)

        def call():
            try:
                example.call(function, seed=seed, timeout=1, **options)
            except nlr.RecoloringUndecided as error:
                return len(error.best) / error.lower_bound
            return 1

        return call

    return case


SUITES = [
    Suite(
        "deciding",
        {
            "five colors rotate": _deciding(rotated(300, 5, 9)),
            "a narrow graph": _deciding(lambda x: rings_of_pairs(101 + 2 * x)),
            "an odd antihole": _deciding(odd_antihole),
            "optical, tight": _deciding(optical(150, 10)),
            "Mycielski, swapped": _deciding(lambda _: instances.swapped_mycielski(6)),
            "a jammed link": _deciding(jammed_link),
            "a hidden ring": _deciding(lambda x: instances.hidden_ring(31, x)[0]),
            "a pinned clique": _deciding(over_a_squared_ring),
        },
    ),
    Suite(
        "fewer moves",
        {
            "dense": _length(dense(100, 0.6)),
            "a clique": _length(clique),
            "many triangles": _length(many_triangles),
            "optical, tight": _length(optical(150, 10)),
            "optical, cut off": _length(optical(200, 10), effort=0.03),
            "small, at effort 8": _length(dense(30, 0.4), effort=8),
        },
    ),
    Suite(
        "shortest sequence",
        {
            "sparse": _shortest(dense(80, 0.1)),
            "a path with a fixed end": _shortest(winding_path(30, True)),
            "a path with free ends": _shortest(winding_path(14, False)),
            "cut off": left_open(dense(100, 0.6), nlr.shortest_recoloring_sequence),
        },
    ),
]
