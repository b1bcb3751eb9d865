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


def hard_tree(seed):
    """Lists of three out of four colors, and a target far along a random walk."""
    rng = random.Random(seed)
    G = nx.random_labeled_tree(150, seed=rng)
    example = Example(G, {v: rng.sample(range(4), 3) for v in G}, {}, {})
    for plan, nodes in (example.source, nx.bfs_tree(G, 0)), (example.target, None):
        plan.update(example.source)
        for v in nodes or rng.choices(list(G), k=30_000):
            plan[v] = rng.choice(
                [c for c in example.lists[v] if example.fits(plan, v, c)]
            )
    return example


def small_and_tight(seed):
    """The farthest of the few colorings that a source can reach."""
    example = dense(13, 0.45)(seed)
    example.target = dict(zip(example.graph, list(example.distances())[-1]))
    return example


def ladder(seed):
    """A path that cannot be rerouted along the many nodes of the reduction."""
    rng = random.Random(seed)
    G = nx.power(nx.path_graph(150), 2)
    example = Example(G, {v: rng.sample(range(5), 4) for v in G}, {}, {})
    for plan in example.source, example.target:
        for v in G:
            plan[v] = rng.choice(
                [c for c in example.lists[v] if example.fits(plan, v, c)]
            )
    return example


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
            "a narrow graph": _deciding(ladder),
            "small and tight": _deciding(small_and_tight),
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
            "a tree": _shortest(hard_tree),
            "small and tight": _shortest(small_and_tight),
            "a packed band": _shortest(lambda x: instances.packed_band(7, 6, x)),
        },
    ),
]
