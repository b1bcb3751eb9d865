"""An elastic optical network with little room: moves and rounds beside their bounds."""

import random
from collections import defaultdict
from itertools import combinations, count, pairwise

import networkx as nx

import nx_list_recolor as nlr

from ..helpers.brute_force import Example
from .measure import show, timed


def defragmentation(cities, lightpaths, spare, seed=0):
    """Lightpaths of 3 to 8 slots, from a scattered plan to a compact one.

    A color is the middle of a block, in half slots. The band is `spare` slots wider
    than the compact plan.
    """
    rng = random.Random(seed)
    network = nx.connected_watts_strogatz_graph(cities, 4, 0.3, seed=rng)
    users = defaultdict(list)
    for v in range(lightpaths):
        for link in pairwise(nx.shortest_path(network, *rng.sample(range(cities), 2))):
            users[frozenset(link)].append(v)
    G = nx.empty_graph(lightpaths)
    for sharing in users.values():
        G.add_edges_from(combinations(sharing, 2))
    width = [rng.choice([3, 4, 6, 8]) for _ in G]

    def fits(plan, v, color):
        near = (u for u in G[v] if u in plan)
        return all(abs(color - plan[u]) >= width[u] + width[v] for u in near)

    def first_fit(order):
        plan = {}
        for v in order:
            plan[v] = next(c for c in count(width[v], 2) if fits(plan, v, c))
        return plan, max(plan[v] + width[v] for v in G)

    target, top = first_fit(sorted(G, key=lambda v: -width[v] * (1 + len(G[v]))))
    top += 2 * spare
    lists = {v: range(width[v], top - width[v] + 1, 2) for v in G}
    orders = (rng.sample(list(G), len(G)) for _ in count())
    source = next(plan for plan, end in map(first_fit, orders) if end <= top)
    for v in rng.choices(list(G), k=2 * len(G)):
        source[v] = rng.choice([c for c in lists[v] if fits(source, v, c)])
    return Example(
        G, lists, source, target, {e: width[e[0]] + width[e[1]] for e in G.edges}
    )


def changing(example):
    return sum(example.source[v] != example.target[v] for v in example.graph)


def tight_network():
    example = defragmentation(cities=24, lightpaths=400, spare=10)
    print("defragmenting 400 lightpaths, with 10 slots to spare")
    bound = changing(example)
    seconds, moves = timed(example.call, nlr.recoloring_sequence)
    assert example.replays(moves)
    show("lower bound: lightpaths that must move", bound)
    show("sequence: moves", len(moves), at_most=2 * bound)
    show("sequence: time", seconds, "s", at_most=20)
    seconds, rounds = timed(example.call, nlr.recoloring_rounds)
    assert example.call(nlr.is_recoloring_schedule, rounds)
    try:
        fewest = len(example.call(nlr.recoloring_rounds, optimal=True, timeout=20))
    except nlr.RecoloringUndecided as error:
        fewest = error.lower_bound
    show("lower bound: rounds, as proved in 20 s", fewest)
    show("recoloring_rounds: rounds", len(rounds))
    show("recoloring_rounds: moves", sum(map(len, rounds)))
    show("recoloring_rounds: time", seconds, "s", at_most=20)
