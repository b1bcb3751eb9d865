"""A clique is pinned only if it can never move."""

import logging
import random
from itertools import product

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Impossible, finish, run_for
from nx_list_recolor._engines import pinning
from nx_list_recolor._solver import pipeline
from nx_list_recolor._solver.portfolio import DECIDING

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS
from ..helpers.marks import needs_compiled
from ..helpers.strategies import names_in, only


def pinned_nodes(example):
    problem = instances.indexed(example)
    result = finish(pinning.pinning(problem.instance, instances.context()))
    if result is None or isinstance(result, Impossible):
        return result
    before, after = problem.instance.owner.tolist(), result.instance.owner.tolist()
    nodes = enumerate(problem.nodes)
    return {node for v, node in nodes if after.count(v) < before.count(v)}


@pytest.mark.parametrize("conflicts", [False, *RULE_KINDS])
def test_pinning_agrees_with_brute_force(conflicts):
    rng, pinned, refuted = random.Random(7), 0, 0
    for _ in range(20):
        example = instances.random_join(rng, conflicts)
        nodes, reached = list(example.graph), example.distances()
        possible = tuple(map(example.target.get, nodes)) in reached
        assert example.call(nlr.is_list_recolorable, timeout=None) is possible
        if isinstance(pinned_nodes(example), Impossible):
            refuted += 1
            assert not possible
        example.target = example.source
        for node in pinned_nodes(example) or ():
            pinned += 1
            assert len({state[nodes.index(node)] for state in reached}) == 1
    assert pinned and refuted


def test_too_few_colors_agrees_with_brute_force():
    for seed in range(30):
        G = nx.gnp_random_graph(6, 0.2 + seed / 40, seed=seed)
        instance = instances.indexed(instances.two_greedy_colorings(G, 0)).instance
        for colors in range(5):
            colorings = product(range(colors), repeat=len(G))
            fits = any(all(x[u] != x[v] for u, v in G.edges) for x in colorings)
            too_few = finish(pinning.too_few(instance, colors, Budget()))
            assert bool(too_few) != fits


def test_a_large_clique_is_no_pigeonhole_problem():
    G = nx.complement(nx.cycle_graph(41))  # it needs 21 colors; its cliques have 20
    instance = instances.indexed(instances.two_greedy_colorings(G, 0)).instance
    assert finish(run_for(pinning.too_few(instance, 19, Budget()), 1 << 22))


RIMS = {
    "too few colors": [0, 1, 0, 1, 2],
    # Two colors would do for this rim, but it can never unwind to them.
    "degree": [0, 1, 2, 0, 1, 2, 1, 2],
}


@pytest.mark.parametrize("name", names_in("pinning"))
def test_each_proof_alone_pins_the_hub_of_a_wheel(name):
    def pinned_with(rim):
        coloring = dict(enumerate([3, *rim]))
        wheel = nx.wheel_graph(len(coloring))
        return pinned_nodes(instances.with_colors(wheel, 4, coloring, coloring))

    with only("pinning", name):
        assert 0 in pinned_with(RIMS[name])
        assert not pinned_with([0, 1, 0, 1, 0, 2])


@needs_compiled
@pytest.mark.parametrize("order, size", [(4, 70), (5, 6)])
def test_clique_joined_to_a_no(order, size):
    example = instances.joined_to_clique(instances.swapped_mycielski(order), size)
    assert example.call(nlr.is_list_recolorable, timeout=None) is False


def test_rotated_clique_is_a_no_with_equal_degrees():
    example = instances.joined_to_clique(instances.swapped_mycielski(4), 3)
    rotation = {("clique", i): 4 + (i + 1) % 3 for i in range(3)}
    example.target = example.source | rotation
    no = pinned_nodes(example)
    assert "first 3 can never move" in no.reason
    assert instances.indexed(example).labels(no.nodes[:3]) == list(rotation)


def test_yes_beside_a_pinned_clique(monkeypatch, caplog):
    caplog.set_level(logging.INFO, "nx_list_recolor")
    monkeypatch.setattr(pipeline, "_BRIEF_WALK_PASSES", ())
    eager = [x._replace(share=1e9) if x.name == "pinning" else x for x in DECIDING]
    monkeypatch.setattr(DECIDING, "strategies", eager)
    monkeypatch.setattr(pipeline, "_LARGEST_FOR_DIRECT", 0)
    rng = random.Random(8)
    for conflicts in (False, *RULE_KINDS) * 6:
        example = instances.random_join(rng, conflicts)
        example.target = dict(zip(example.graph, list(example.distances())[-1]))
        assert example.replays(example.call(nlr.recoloring_sequence, timeout=None))
    assert "nodes that cannot move" in caplog.text
