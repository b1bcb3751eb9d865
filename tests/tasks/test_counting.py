"""Counts and samples beyond those that test_space.py takes from the built graph."""

import random
from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import budget

from ..helpers.marks import needs_compiled
from ..helpers.spaces import look_uniform


@pytest.mark.parametrize("colors", [2, 3, 7])
def test_chromatic_polynomials(colors):
    for n in 24, 101:
        expected = (colors - 1) ** n + (-1) ** n * (colors - 1)
        assert nlr.number_of_list_colorings(nx.cycle_graph(n), colors) == expected
    tree = nx.random_labeled_tree(200, seed=0)
    assert nlr.number_of_list_colorings(tree, colors) == colors * (colors - 1) ** 199


@pytest.mark.parametrize("rows", [4, pytest.param(8, marks=needs_compiled)])
def test_grids_agree_with_a_transfer_matrix(rows):
    columns = np.array(list(product(range(3), repeat=rows)))
    columns = columns[(columns[:, 1:] != columns[:, :-1]).all(axis=1)]
    fits = (columns[:, None] != columns).all(axis=2)
    ways = np.ones(len(columns), object)
    for _ in range(19):
        ways = np.array([ways[row].sum() for row in fits], object)
    found = nlr.number_of_list_colorings(nx.grid_2d_graph(rows, 20), 3)
    assert type(found) is int and found == ways.sum()


def test_dense_graph_with_many_colors():
    G = nx.complete_graph(12)
    assert nlr.number_of_list_colorings(G, 40) == np.prod(range(29, 41), dtype=object)
    assert nlr.is_list_coloring(G, 40, nlr.random_list_coloring(G, 40, seed=0))


def test_one_part_without_a_coloring_settles_the_whole():
    G = nx.disjoint_union(nx.complete_graph(4), nx.grid_2d_graph(30, 30))
    assert nlr.number_of_list_colorings(G, 3) == 0
    with pytest.raises(nx.NetworkXUnfeasible, match="No list coloring"):
        nlr.random_list_coloring(G, 3)


def test_large_component_of_a_source():
    G = nx.cycle_graph(300)
    assert nlr.number_of_list_colorings(G, 3, source={v: v % 3 for v in G}) == 1
    found = nlr.number_of_list_colorings(G, 4, source={v: v % 3 for v in G})
    assert found == 3**300 + 3


@pytest.mark.parametrize(
    ("G", "lists", "conflicts"),
    [
        (nx.cycle_graph(4), 3, None),
        (nx.empty_graph(2), 4, None),
        (nx.path_graph(3), [0, 2, nlr.OFF], 3),
    ],
)
def test_samples_are_uniform(G, lists, conflicts):
    R = nlr.reconfiguration_graph(G, lists, conflicts=conflicts)
    draws = (
        nlr.random_list_coloring(G, lists, conflicts=conflicts, seed=seed)
        for seed in range(12 * len(R))
    )
    tally = Counter(tuple(coloring[v] for v in G) for coloring in draws)
    assert set(tally) == set(R) and look_uniform([tally])


def test_seeds():
    def draw(**seed):
        return nlr.random_list_coloring(nx.path_graph(100), 3, **seed)

    assert draw(seed=1) == draw(seed=1) != draw(seed=2)
    assert draw() != draw()
    shared = random.Random(0)
    assert draw(seed=shared) != draw(seed=shared)


@pytest.mark.parametrize(
    "ask", [nlr.number_of_list_colorings, nlr.random_list_coloring]
)
def test_timeout(ask, ticking_clock):
    with pytest.raises(nlr.RecoloringUndecided, match="ran out while counting"):
        ask(nx.grid_2d_graph(6, 6), 4, timeout=300)


def test_backtracking_takes_over_at_the_memory_cap(monkeypatch):
    monkeypatch.setattr(budget, "MEMORY_CAP", 1 << 6)
    assert nlr.number_of_list_colorings(nx.cycle_graph(10), 3) == 2**10 + 2
