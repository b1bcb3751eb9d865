"""Goals, and colorings with or without wishes."""

import math
import random
from contextlib import suppress
from itertools import count

import networkx as nx

import nx_list_recolor as nlr

from ...helpers.instances import (
    hidden_ring,
    packed_band,
    two_greedy_colorings,
)
from ..tight import defragmentation
from .suite import Suite


def vacate(size, colors, seed):
    """Clear the top `colors` of a band that is packed under distances."""
    example = packed_band(size, 0, seed)
    end = max(example.source.values()) + 1 - colors
    goal = {v: [x for x in listed if x < end] for v, listed in example.lists.items()}
    return example, goal


def squeeze(size, density, colors, seed):
    """Clear the top `colors` of a greedy coloring."""
    example = two_greedy_colorings(nx.gnp_random_graph(size, density, seed), 0, seed)
    return example, range(max(example.source.values()) + 1 - colors)


def to_plan(example, share=1):
    """Hold that `share` of the nodes to their targets."""
    nodes = list(example.graph)[: round(share * len(example.graph))]
    return example, {v: [example.target[v]] for v in nodes}


def dense_plan(size, spare, seed, share=1):
    G = nx.gnp_random_graph(size, 0.5, seed)
    return to_plan(two_greedy_colorings(G, spare, seed), share)


def narrower_grid(lightpaths, slots, seed):
    """Clear the top `slots` of an optical network."""
    example = defragmentation(8, lightpaths, 4, seed)
    lists = example.lists
    width = {v: colors[0] for v, colors in lists.items()}
    end = max(example.source[v] + width[v] for v in lists) - 2 * slots
    return example, {v: [x for x in lists[v] if x + width[v] <= end] for v in lists}


def _hard_to_reach(seed):
    """Draw networks until the first sequence has over three moves for each change."""
    for number in count(1000 * seed):
        example, goal = narrower_grid(40, 4, number)
        source = example.source
        options = {"conflicts": example.conflicts, "seed": seed, **_FIRST}
        with suppress(nlr.NoRecoloringSequence, nlr.RecoloringUndecided):
            end, moves = nlr.nearest_coloring(
                example.graph, example.lists, source, goal, **options
            )
            if len(moves) > 3 * sum(end[v] != source[v] for v in source):
                return example, goal


def ring(seed):
    example, nodes = hidden_ring(7, seed)
    return example, {v: [example.target[v]] for v in nodes}


def _goal(build, **options):
    """Return a case that counts the moves. A no counts as one."""

    def case(seed):
        example, goal = build(seed)
        arguments = example.graph, example.lists, example.source, goal
        own = {"conflicts": example.conflicts, "seed": seed, **options}

        def call():
            try:
                return len(nlr.nearest_coloring(*arguments, **own)[1])
            except nlr.NoRecoloringSequence:
                return 1

        return call

    return case


def _coloring(build):
    def case(seed):
        G, lists, conflicts = build(seed)

        def call():
            with suppress(nx.NetworkXUnfeasible):
                nlr.list_color(G, lists, conflicts=conflicts, seed=seed, timeout=1)
            return 1

        return call

    return case


def _tight_band(seed):
    rng = random.Random(seed)
    G = nx.random_geometric_graph(300, 0.14, seed=seed)
    hidden = {v: rng.randrange(80) for v in G}
    return G, 80, {(u, v): min(abs(hidden[u] - hidden[v]), 9) for u, v in G.edges}


def _odd_ring_in_large_network(seed):
    G = nx.circulant_graph(3000, range(1, 9))
    nodes = [100 * seed + step for step in (0, 3, 6, 9, 4)]
    edges = nx.cycle_graph(nodes).edges
    return G, 40, dict.fromkeys(edges, lambda a, b: a % 2 == b % 2)


def _closest(size, degree, colors, **options):
    def case(seed):
        rng = random.Random(seed)
        G = nx.gnm_random_graph(size, size * degree // 2, seed)
        wishes = {v: rng.randrange(colors) for v in G}
        weight = {v: rng.choice([1, 3, 10, 100]) for v in G}

        own = {"close_to": wishes, "weight": weight, "seed": seed, **options}

        def call():
            found = nlr.list_color(G, colors, **own)
            return sum(weight[v] for v in G if found[v] != wishes[v])

        return call

    return case


_FIRST = {"effort": 0, "timeout": 1}
_PROOF = {"effort": 0, "optimal": True, "timeout": 1}

SUITES = [
    Suite(
        "first coloring",
        {
            "tight band": _coloring(_tight_band),
            "Mycielski, a no": _coloring(lambda _: (nx.mycielski_graph(5), 4, None)),
            "small no in a large network": _coloring(_odd_ring_in_large_network),
        },
    ),
    Suite(
        "closest coloring",
        {
            "dense": _closest(120, 24, 9),
            "sparse, endless effort": _closest(100, 3, 4, effort=math.inf, timeout=0.5),
        },
    ),
    Suite(
        "first way to a goal",
        {
            "squeeze": _goal(lambda seed: squeeze(200, 0.5, 8, seed), **_FIRST),
            "a whole plan": _goal(lambda seed: dense_plan(60, 1, seed), **_FIRST),
            "a ring that is stuck": _goal(ring, **_FIRST),
        },
    ),
    Suite(
        "cheaper way to a goal",
        {
            "vacate": _goal(lambda seed: vacate(40, 4, seed), timeout=5),
            "small, endless effort": _goal(
                lambda seed: squeeze(40, 0.3, 1, seed), effort=math.inf, timeout=0.5
            ),
            "hard to reach": _goal(_hard_to_reach, timeout=5),
            "a whole plan": _goal(
                lambda seed: to_plan(packed_band(20, 0, seed)), timeout=5
            ),
        },
    ),
    Suite(
        "cheapest way to a goal",
        {
            "squeeze": _goal(lambda seed: squeeze(60, 0.2, 1, seed), **_PROOF),
            "a small plan": _goal(lambda seed: dense_plan(8, 0, seed), **_PROOF),
        },
    ),
]
