"""Deciding on classes of colors gives the answer for the colors, and its moves."""

import random

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._solver import color_classes, pipeline
from nx_list_recolor._solver.color_classes import merge_classes

from ..benchmarks.scale import cell_identities
from ..helpers.brute_force import Example
from ..helpers.instances import context, indexed, labelled

RULES = [
    lambda a, b: a % 3 == b % 3,
    lambda a, b: a % 3 == b % 3,
    lambda a, b: a % 2 == b % 2,
    lambda a, b: a % 3 > b % 3,
    2,
]


def class_example(rng):
    """Draw a few nodes whose classes are about large enough to make way in."""
    while True:
        G = nx.gnp_random_graph(rng.randint(3, 4), 0.7, seed=rng)
        lists = {}
        for v in G:
            remainders = rng.sample(range(3), rng.randint(1, 2))
            lists[v] = [3 * i + r for r in remainders for i in range(rng.randint(1, 5))]
        rules = {edge: rng.choice(RULES) for edge in G.edges if rng.random() < 0.5}
        example = Example(G, lists, {}, {}, rules)
        if 1 < len(colorings := example.colorings()) < 500:
            example.source, example.target = rng.sample(colorings, 2)
            if merge_classes(indexed(example).instance, Budget()):
                return example


@pytest.mark.parametrize("waves", [0, 32])
def test_classes_agree_with_brute_force(waves, monkeypatch):
    monkeypatch.setattr(pipeline, "_LARGEST_FOR_DIRECT", 0)
    monkeypatch.setattr(color_classes, "_MOST_WAVES", waves)
    rng, answers = random.Random(waves), set()
    for _ in range(80):
        example = class_example(rng)
        answers.add(answer := example.distance() is not None)
        assert example.call(nlr.is_list_recolorable) is answer
        if answer:
            labeled, own = indexed(example), context()
            outcome = own.run(pipeline.solve(labeled.instance, own))
            assert example.replays(labelled(labeled, outcome.moves))
    assert answers == {True, False}


def test_cell_identities_shrink_to_three_classes():
    G, count, source, target = cell_identities(300)
    rules = nx.get_edge_attributes(G, "rule")
    example = Example(G, dict.fromkeys(G, range(count)), source, target, rules)
    merged = merge_classes(indexed(example).instance, Budget()).part.instance
    assert (len(merged.color), len(merged.head)) == (900, 600)
    assert example.replays(example.call(nlr.recoloring_sequence))

    target[0], target[1] = target[1], target[0]
    with pytest.raises(nlr.NoRecoloringSequence) as caught:
        example.call(nlr.recoloring_sequence)
    assert set(caught.value.nodes) <= {0, 1, 2}

    G.remove_node(2)
    assert example.replays(example.call(nlr.recoloring_sequence))
