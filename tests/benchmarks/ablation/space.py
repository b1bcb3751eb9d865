"""Questions about the whole space, each of a kind that one strategy suits."""

import random
from itertools import count

import networkx as nx

import nx_list_recolor as nlr

from .suite import Suite


def shuffled(G, seed):
    """Return the graph with its nodes in another order."""
    H = nx.empty_graph(random.Random(seed).sample(list(G), len(G)))
    H.add_edges_from(G.edges)
    return H


def mixing(make_graph, colors, timeout):
    def case(seed):
        G = shuffled(make_graph(seed), seed)

        def call():
            nlr.is_mixing(G, colors, seed=seed, timeout=timeout)
            return 1

        return call

    return case


def reachable(make, timeout):
    def case(seed):
        G, lists, source, conflicts = make(seed)
        G = shuffled(G, seed)

        def call():
            nlr.reachable_colors(
                G, lists, source, conflicts=conflicts, seed=seed, timeout=timeout
            )
            return 1

        return call

    return case


def packed_band(seed):
    """Masts that keep distances, each on the lowest channel that was left for it."""
    rng = random.Random(seed)
    G = nx.random_geometric_graph(50, 0.33, seed=seed)
    gaps = {edge: rng.randint(1, 7) for edge in G.edges}
    nx.set_edge_attributes(G, gaps, "gap")
    source = {}
    for v in sorted(G, key=G.degree, reverse=True):
        near = [(source[u], G[v][u]["gap"]) for u in G[v] if u in source]
        source[v] = next(c for c in count() if all(abs(c - a) >= x for a, x in near))
    return G, max(source.values()) + 1, source, gaps


def hub_over_a_small_graph(seed):
    G = nx.mycielski_graph(4)
    nx.add_star(G, ["hub", *G])
    return G, 5, nx.greedy_color(G, "DSATUR"), None


def hub_over_a_long_ring(seed):
    """The hub waits for a color that the odd ring can never spare."""
    G = nx.cycle_graph(31)
    lists = dict.fromkeys(G, range(3)) | {"hub": [0, 3]}
    source = {v: v % 2 for v in G} | {30: 2, "hub": 3}
    nx.add_star(G, ["hub", *G])
    return G, lists, source, None


SUITES = [
    Suite(
        "mixing",
        {
            "circulant graph, 4 colors": mixing(
                lambda _: nx.circulant_graph(11, [1, 3]), 4, 0.5
            ),
            "cubic graph, 4 colors": mixing(
                lambda seed: nx.random_regular_graph(3, 60, seed), 4, 0.5
            ),
            "ring of 200, 3 colors": mixing(lambda _: nx.cycle_graph(200), 3, 0.5),
            "Mycielski graph, 7 colors": mixing(lambda _: nx.mycielski_graph(7), 7, 5),
        },
    ),
    Suite(
        "reachable colors",
        {
            "packed band": reachable(packed_band, 1),
            "hub over a small graph": reachable(hub_over_a_small_graph, 0.7),
            "hub over a long ring": reachable(hub_over_a_long_ring, 0.7),
        },
    ),
]
