"""Outages, and the trials that they share with repairs."""

import random
import warnings
from itertools import combinations, count, product

import networkx as nx

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import Possible, finish
from nx_list_recolor._tasks.ways_out.walks import Walks

from ...helpers import instances
from ...helpers.brute_force import Example
from ..plans import cellular_plans
from ..tight import defragmentation
from .suite import Suite

LONG_TRIAL = 1 << 25  # steps; in a shorter one `reroute` takes no part


def dense_cells(masts, seed):
    """The two narrowest of many first fits, one of them upside down."""
    rng = random.Random(seed)
    near = nx.random_geometric_graph(masts, (12 / masts) ** 0.5, seed=rng)
    on = [range(3 * mast, 3 * mast + 3) for mast in near]
    G = nx.Graph()
    for mast in near:
        G.add_edges_from(combinations(on[mast], 2), gap=3)
    for here, there in near.edges:
        G.add_edges_from(product(on[here], on[there]), gap=rng.choice([1, 1, 1, 2]))

    def first_fit():
        plan = {}
        for v in sorted(G, key=lambda v: -len(G[v]) * (1 + 0.3 * rng.random())):
            placed = [(plan[u], G[u][v]["gap"]) for u in G[v] if u in plan]
            taken = {c for x, gap in placed for c in range(x - gap + 1, x + gap)}
            plan[v] = next(c for c in count() if c not in taken)
        return plan

    plans = sorted((first_fit() for _ in range(30)), key=lambda x: max(x.values()))
    top = max(plans[1].values())
    target = {v: top - color for v, color in plans[1].items()}
    lists = dict.fromkeys(G, range(top + 1))
    return Example(G, lists, plans[0], target, nx.get_edge_attributes(G, "gap"))


def one_move_each(seed):
    example = cellular_plans(300, 0, seed)
    example.lists = {v: [example.source[v], example.target[v]] for v in example.graph}
    return example


def trial_of(example, seed):
    """Measure one long trial, since a whole call takes minutes to get to those."""
    instance = instances.indexed(example).instance

    def call():
        walks = Walks(instances.context(seed), seeks_noes=False)
        if not isinstance(finish(walks.trial(instance, LONG_TRIAL)), Possible):
            raise nlr.RecoloringUndecided("the trial found no sequence")
        return 1

    return call


def outages_of(example, seed):
    """The size is one more than the outages, since there may be none."""

    def call():
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "these outages work")
            return 1 + len(example.call(nlr.recoloring_outages, seed=seed, timeout=2))

    return call


def random_graph(seed):
    return instances.two_greedy_colorings(nx.gnp_random_graph(120, 0.5, seed), 0, seed)


SUITES = [
    Suite(
        "trial of a way out",
        {
            "no distances": lambda seed: trial_of(random_graph(seed), seed),
            "lightpaths": lambda seed: trial_of(
                defragmentation(30, 300, 10, seed), seed
            ),
            "dense cells": lambda seed: trial_of(dense_cells(80, seed), seed),
        },
    ),
    Suite(
        "need for outages",
        {
            "many lightpaths": lambda seed: outages_of(
                defragmentation(30, 300, 10, seed), seed
            ),
            "few lightpaths": lambda seed: outages_of(
                defragmentation(12, 80, 6, seed), seed
            ),
        },
    ),
    Suite(
        "fewer outages",
        {
            "one move each": lambda seed: outages_of(one_move_each(seed), seed),
        },
    ),
]
