"""Frequency plans with distances: rounds and outages."""

import random
from itertools import combinations, count, product

import networkx as nx

import nx_list_recolor as nlr

from ..helpers.brute_force import Example
from .measure import show, timed


def cellular_plans(masts, spare, seed=0):
    """Three transceivers a mast, 3 channels apart, and 2 from those of near masts.

    The two plans are first fits in random orders.
    """
    rng = random.Random(seed)
    near = nx.random_geometric_graph(masts, (1.5 / masts) ** 0.5, seed=rng)
    G = nx.Graph()
    on = [range(3 * mast, 3 * mast + 3) for mast in near]
    for mast in near:
        G.add_edges_from(combinations(on[mast], 2), gap=3)
    for here, there in near.edges:
        G.add_edges_from(product(on[here], on[there]), gap=2)
    plans = {}, {}
    for plan in plans:
        for v in rng.sample(list(G), len(G)):
            taken = [(plan[u], G[u][v]["gap"]) for u in G[v] if u in plan]
            plan[v] = next(c for c in count() if all(abs(c - x) >= d for x, d in taken))
    band = range(max(*plans[0].values(), *plans[1].values()) + 1 + spare)
    return Example(G, dict.fromkeys(G, band), *plans, nx.get_edge_attributes(G, "gap"))


def rollouts():
    example = cellular_plans(300, spare=3)
    print("rollout, 900 transceivers with 3 channels to spare")
    seconds, moves = timed(example.call, nlr.recoloring_sequence)
    assert example.replays(moves)
    changing = sum(example.source[v] != example.target[v] for v in example.graph)
    show("nodes that must change", changing)
    show("sequence: moves", len(moves))
    show("sequence: time", seconds, "s")
    start = example.graph, example.lists, example.source
    grouped = nlr.recoloring_schedule(*start, moves, conflicts=example.conflicts)
    show("sequence, then recoloring_schedule: rounds", len(grouped))
    seconds, rounds = timed(example.call, nlr.recoloring_rounds)
    assert example.call(nlr.is_recoloring_schedule, rounds)
    show("recoloring_rounds: rounds", len(rounds), at_most=len(grouped))
    show("recoloring_rounds: moves", sum(map(len, rounds)))
    show("recoloring_rounds: time", seconds, "s")


def outages():
    example = cellular_plans(300, spare=0)
    example.lists = {v: [example.source[v], example.target[v]] for v in example.graph}
    print("outages, the same plans when each transceiver may move only once")
    seconds, off = timed(example.call, nlr.recoloring_outages)
    rest = example.induced([v for v in example.graph if v not in off])
    assert rest.replays(rest.call(nlr.recoloring_sequence))
    show("transceivers off air", len(off))
    show("time", seconds, "s")
