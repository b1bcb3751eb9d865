"""The degree argument is sound, and pairing faces off loses no cycle."""

import random
from collections import defaultdict
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import finish
from nx_list_recolor._engines.degree import engine

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS


def separates(example):
    instance = instances.indexed(example).instance
    return finish(engine.degree(instance, instances.context())) is not None


def separates_on_all_faces(example, colors):
    """Some cycle differs in degree unless the degrees are a sum of ridges' rows."""
    G, prime = example.graph, 32003
    faces = sorted({x for v in G for x in combinations(sorted(G[v]), colors - 1)})
    rows = defaultdict(lambda: np.zeros(len(faces), np.int64))
    for column, face in enumerate(faces):
        for i in range(len(face)):
            rows[face[:i] + face[i + 1 :]][column] = (-1) ** i

    def sign(face, coloring):
        shown = [coloring[v] for v in face]
        return np.prod(np.sign(shown + [b - a for a, b in combinations(shown, 2)]))

    degrees = [sign(x, example.source) - sign(x, example.target) for x in faces]
    matrix = np.array([*rows.values(), degrees], np.int64)
    for i, row in enumerate(matrix[:-1]):
        for column in row.nonzero()[0][:1]:
            factors = matrix[i + 1 :, column] * pow(int(row[column]), -1, prime) % prime
            later = i + 1 + factors.nonzero()[0]
            matrix[later] = (
                matrix[later] - np.outer(factors[factors != 0], row)
            ) % prime
    return matrix[-1].any()


@pytest.mark.parametrize("conflicts", [False, *RULE_KINDS])
def test_degree_agrees_with_brute_force(conflicts):
    rng = random.Random(9)
    examples = (instances.random_join(rng, conflicts) for _ in range(30))
    separated = list(filter(separates, examples))
    assert separated and all(example.distance() is None for example in separated)


def test_pairing_finds_what_all_faces_would():
    answers = []
    for seed in range(80):
        G = nx.gnp_random_graph(8 + seed % 5, 0.35 + seed % 7 / 25, seed=seed)
        nx.add_cycle(G, range(5))  # with two colors there is nothing to wind round
        example = instances.two_greedy_colorings(G, 0, seed)
        answers.append(separates(example))
        assert answers[-1] == separates_on_all_faces(example, len(example.lists[0]))
    assert 10 < sum(answers) < 70


@pytest.mark.parametrize("order", [7, 8])
def test_large_mycielski_graphs(order):
    example = instances.swapped_mycielski(order)
    assert example.call(nlr.is_list_recolorable, method="degree", timeout=None) is False


def test_even_permutation_keeps_the_degree():
    example = instances.swapped_mycielski(7)
    example.target = {v: (c + 1) % 7 for v, c in example.source.items()}
    assert not separates(example)


@pytest.mark.parametrize(
    "cap", ["_MOST_COLORS", "_MOST_STEPS_TO_PAIR", "_MOST_ENTRIES"]
)
def test_giving_up_names_the_cap(cap, monkeypatch):
    monkeypatch.setattr(engine, cap, 4)
    with pytest.raises(nlr.RecoloringUndecided, match="degree: hit its size cap"):
        instances.swapped_mycielski(5).call(nlr.is_list_recolorable, method="degree")
