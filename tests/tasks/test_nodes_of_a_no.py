"""The `nodes` of a no are a no by themselves, whichever function raises it.

``test_goals.py``, ``test_rollouts.py`` and ``test_coloring.py`` check the same on the
instances that they draw.
"""

import math
import random
from dataclasses import replace
from itertools import pairwise, product

import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..helpers import instances
from ..helpers.brute_force import (
    RULE_KINDS,
    examples,
    random_rerouting,
    rerouting_distance,
)
from ..helpers.rollouts import Rollout, random_window


def blamed(function, *arguments, **options):
    with pytest.raises((nlr.NoRecoloringSequence, nx.NetworkXUnfeasible)) as caught:
        function(*arguments, **options)
    nodes = caught.value.nodes
    assert len(set(nodes)) == len(nodes)
    return nodes


@pytest.fixture(scope="module", params=[False, *RULE_KINDS])
def noes(request):
    drawn = examples(36, seed=21, conflicts=request.param)
    return [example for example, distance in drawn if distance is None]


@pytest.mark.parametrize(
    "function",
    [
        nlr.recoloring_sequence,
        nlr.iter_recoloring_sequence,
        nlr.shortest_recoloring_sequence,
        nlr.recoloring_rounds,
    ],
)
def test_sequences_and_rounds(noes, function):
    for example in noes:
        assert example.induced(blamed(example.call, function)).distance() is None


def test_a_plain_no_stays_one_under_windows(noes):
    rng = random.Random(0)
    for example in noes:
        late = {v: range(rng.randint(1, 9), 10**9) for v in example.graph}
        nodes = blamed(example.call, nlr.recoloring_rounds, windows=late)
        assert example.induced(nodes).distance() is None


def test_linked_groups(noes):
    rng = random.Random(0)
    for example in noes:
        linked = rng.sample(list(example.graph), 2)
        limits = {"together": [linked], "windows": {linked[0]: random_window(rng)}}
        for kinds in ["together"], list(limits):
            rollout = Rollout(**vars(example), limits=limits).only(example.graph, kinds)
            if len(rollout.colorings()) < 60 and rollout.fewest_rounds() is None:
                nodes = blamed(rollout.call, nlr.recoloring_rounds, **rollout.limits)
                assert rollout.only(nodes, kinds).fewest_rounds() is None


def test_a_linked_pair_that_could_swap_is_not_blamed_alone():
    G = nx.path_graph("abc")
    ends = {"a": 1, "b": 2, "c": 1}, {"a": 2, "b": 1, "c": 2}
    nodes = blamed(nlr.recoloring_rounds, G, [1, 2], *ends, together=[["b", "c"]])
    assert sorted(nodes) == ["a", "b"]


def test_goals(noes):
    for x in noes:
        goal = {v: [color] for v, color in x.target.items()}
        start = x.graph, x.lists, x.source
        nodes = blamed(nlr.nearest_coloring, *start, goal, conflicts=x.conflicts)
        assert x.induced(nodes).distance() is None


def test_a_goal_in_a_large_graph_blames_few():
    G = nx.grid_2d_graph(30, 30)
    source = {v: sum(v) % 2 for v in G}
    lists = dict.fromkeys(G, range(6)) | {(9, 9): [0, 1], (9, 10): [0, 1]}
    nodes = blamed(nlr.nearest_coloring, G, lists, source, {(9, 9): [1]})
    assert nodes == [(9, 9), (9, 10)]


def test_repairs(noes):
    rng = random.Random(0)
    for example in noes:
        palette = list({x: 0 for own in example.lists.values() for x in own})
        node = rng.choice(list(example.graph))
        spare = {node: [x for x in palette if x not in example.lists[node]][:1]}
        lists = example.lists | {node: example.lists[node] + spare[node]}
        granted = replace(example, lists=lists)
        if granted.distance() is None:
            nodes = blamed(example.call, nlr.recoloring_repair, spare)
            assert granted.induced(nodes).distance() is None


def test_outages(noes):
    for example in noes:
        fixed = list(example.graph)
        if example.induced(fixed[1:]).distance() is None:
            fixed.pop(0)
        weight = dict.fromkeys(fixed, math.inf)
        nodes = blamed(example.call, nlr.recoloring_outages, weight=weight)
        assert set(nodes) <= set(fixed)
        assert example.induced(nodes).distance() is None


@pytest.mark.parametrize(
    "function",
    [
        nlr.rerouting_sequence,
        nlr.iter_rerouting_sequence,
        nlr.shortest_rerouting_sequence,
    ],
)
def test_reroutings(function):
    rng = random.Random(0)
    found = 0
    while found < 8:
        H, source, target = random_rerouting(rng)
        if rerouting_distance(H, source, target) is not None:
            continue
        found += 1
        paths = list(nx.all_shortest_paths(H, "s", "t"))
        layers = {i: list({x[i]: 0 for x in paths}) for i in range(len(source))}
        rules = {
            (i, j): {x for x in product(layers[i], layers[j]) if not H.has_edge(*x)}
            for i, j in pairwise(layers)
        }
        ends = dict(enumerate(source)), dict(enumerate(target))
        as_colors = instances.Example(nx.path_graph(layers), layers, *ends, rules)
        assert as_colors.induced(blamed(function, H, source, target)).distance() is None


@pytest.mark.parametrize(
    "function",
    [
        nlr.list_color,
        nlr.random_list_coloring,
        nlr.is_mixing,
        nlr.unreachable_pair,
        nlr.reconfiguration_diameter,
        nlr.reconfiguration_radius,
        nlr.farthest_pair,
    ],
)
def test_no_coloring_at_all(function):
    rng = random.Random(0)
    found = 0
    while found < 8:
        G = nx.gnp_random_graph(8, 0.5, seed=rng)
        example = instances.Example(G, {v: rng.sample(range(3), 2) for v in G}, {}, {})
        if not example.colorings():
            found += 1
            assert not example.induced(blamed(function, G, example.lists)).colorings()
