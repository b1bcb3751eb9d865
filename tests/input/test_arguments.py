"""Every form of every argument, and a clear error for every bad one."""

import copy
import random
from collections import defaultdict
from functools import partial
from types import MappingProxyType

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._index import indexing
from nx_list_recolor._index.indexed_graph import adjacency_of

from ..helpers import instances
from ..helpers.brute_force import examples

SOLVERS = [
    nlr.is_list_recolorable,
    nlr.recoloring_sequence,
    nlr.iter_recoloring_sequence,
    nlr.shortest_recoloring_sequence,
    nlr.recoloring_obstruction,
    partial(nlr.recoloring_repair, spare=["spare"]),
]
FUNCTIONS = [*SOLVERS, partial(nlr.is_recoloring_sequence, moves=[]), nlr.reduce_lists]
SHARED_ATTRIBUTES = {}
SOURCE, TARGET = {0: 0, 1: 1, 2: 0}, {0: 1, 1: 0, 2: 1}


def arguments(**changes):
    return {
        "G": nx.path_graph(3),
        "lists": 3,
        "source": SOURCE,
        "target": TARGET,
    } | changes


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"source": {0: 1, 1: 1, 2: 0}},
            r"source is not proper: on edge \(0, 1\), color 1",
        ),
        (
            {"target": {0: 0, 1: 2, 2: 2}},
            r"target is not proper: on edge \(1, 2\), color 2",
        ),
        (
            {"source": {**SOURCE, 2: 5}},
            "source: color 5 of node 2 .* add it to the node's list",
        ),
        ({"target": {**TARGET, 2: 5}}, "target: color 5 of node 2 is not in its list$"),
        ({"source": {**SOURCE, 2: "0"}}, "'0' .str. and 0 .int. differ only in type"),
        ({"source": {0: 0, 1: 1}}, "source has no entry for node 2"),
        ({"source": {"0": 0, "1": 1, "2": 0}}, "node 0; .* differ only in type"),
        (
            {"source": {**SOURCE, 1: [1]}},
            r"source: color \[1\] of node 1 is not hashable",
        ),
        ({"source": [0, 1, 0]}, "source must be a mapping"),
        ({"target": "new"}, "target: node 0 has no attribute 'new'"),
        ({"lists": {0: [0, 1], 1: [0, 1]}}, "lists has no entry for node 2"),
        ({"lists": {0: [0, 1], 1: [], 2: [0, 1]}}, "the list of node 1 is empty"),
        (
            {"lists": {0: [0, 1], 1: "01", 2: [0, 1]}},
            "node 1 is the string '01'; write",
        ),
        ({"lists": {0: [0, 1], 1: 2, 2: [0, 1]}}, "node 1 must be a collection"),
        ({"lists": [0, 1, [2]]}, r"lists: color \[2\] of node 0 is not hashable"),
        ({"lists": "rgb"}, "no attribute 'rgb'; a string names an attribute"),
        ({"lists": 0}, "is empty"),
        ({"lists": -1}, "negative"),
        ({"lists": 2.5}, "lists must be"),
        ({"lists": iter([0, 1])}, "lists must be"),
        ({"conflicts": {(0, 2): [(0, 0)]}}, r"conflicts: \(0, 2\) is not an edge"),
        ({"conflicts": {("0", "1"): []}}, "differ only in type"),
        (
            {"conflicts": {(0, 1): [("0", "0")]}},
            "color '0' on edge .* differ only in type",
        ),
        ({"conflicts": {(1, 0): [(1, 0)]}}, "source is not proper"),
        ({"conflicts": {(0, 1): (2, 2)}}, "needs a collection of pairs"),
        ({"conflicts": {(0, 1): [(2, 2, 2)]}}, "needs a collection of pairs"),
        ({"conflicts": {0: []}}, "key 0 is not an edge"),
        ({"conflicts": "noise"}, "no edge has the attribute 'noise'"),
        ({"conflicts": [(0, 1)]}, "conflicts must be"),
        ({"G": {0: [1]}}, "expected a networkx graph"),
    ],
)
def test_bad_instance(function, changes, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        function(**arguments(**changes))


@pytest.mark.parametrize("function", SOLVERS)
@pytest.mark.parametrize(
    "option",
    [
        {"method": "magic"},
        {"timeout": -1},
        {"timeout": "9"},
        {"timeout": float("nan")},
        {"seed": "x"},
        {"executor": 4},
    ],
)
def test_bad_option(function, option):
    with pytest.raises(nlr.InvalidInstance, match=f"{next(iter(option))} must be"):
        function(**arguments(**option))


@pytest.mark.parametrize("function", FUNCTIONS)
def test_directed_graph(function):
    with pytest.raises(nx.NetworkXNotImplemented):
        function(**arguments(G=nx.path_graph(3, nx.DiGraph)))


def test_null_graph_is_a_yes():
    results = [function(nx.Graph(), 3, {}, {}) for function in FUNCTIONS]
    results[2] = list(results[2])
    assert results[:-1] == [True, [], [], [], None, {}, True]
    assert len(results[-1].graph) == 0


@pytest.mark.parametrize(
    "lists",
    [
        3,
        np.int64(3),
        10**8,
        10**30,
        range(3),
        {0, 1, 2},
        (0, 1, 2, 2),
        np.arange(3),
        MappingProxyType(dict.fromkeys(range(9), frozenset(range(3)))),
        {0: [0, 1], 1: range(10**12), 2: {0: "a", 1: "b"}.keys()},
    ],
)
@pytest.mark.filterwarnings("ignore:lists. only the first")
def test_forms_of_lists(lists):
    given = arguments(lists=lists)
    moves = nlr.shortest_recoloring_sequence(**given)
    assert len(moves) == 4
    for found in moves, nlr.recoloring_sequence(**given):
        assert nlr.is_recoloring_sequence(**given, moves=found)


@pytest.mark.parametrize(
    "seed",
    [
        None,
        7,
        np.int32(7),
        random.Random(7),
        np.random.RandomState(7),
        np.random.default_rng(7),
    ],
)
def test_forms_of_seed(seed):
    example = instances.two_greedy_colorings(nx.petersen_graph(), 1)
    assert example.replays(example.call(nlr.recoloring_sequence, seed=seed))


def test_attributes_multigraphs_and_views():
    for example, distance in examples(60, seed=12):
        G = nx.MultiGraph(example.graph)
        G.add_edges_from([*example.graph.edges, *((v, v) for v in example.graph)])
        for name in "lists", "source", "target":
            nx.set_node_attributes(G, getattr(example, name), name)
        for edge, pairs in (example.conflicts or {}).items():
            G.edges[(*edge, 0)]["pairs"] = nlr.OrientedPairs(edge, pairs)
        G.add_edge("outside", next(iter(G)))
        given = G.subgraph(example.graph), "lists", "source", "target"
        options = {"conflicts": "pairs" if example.conflicts else None}
        assert nlr.is_list_recolorable(*given, **options) is (distance is not None)
        if distance is not None:
            moves = nlr.recoloring_sequence(*given, **options)
            assert example.replays(moves)
            assert nlr.is_recoloring_sequence(*given, moves, **options)


class ThinGraph(nx.Graph):
    """All edges share one attribute dict, to save memory."""

    def edge_attr_dict_factory(self):
        return SHARED_ATTRIBUTES


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, ThinGraph, nx.DiGraph])
@pytest.mark.parametrize("loops", [0, 1, 2])
def test_large_graphs_of_every_class_are_indexed_alike(kind, loops):
    plain = nx.grid_2d_graph(20, 20)
    G = kind()
    G.add_nodes_from(plain)
    G.add_edges_from([*plain.edges, *((v, v) for v in list(plain)[:loops])])
    for graph in (
        G.to_undirected(as_view=True),
        G.to_undirected() if G.is_directed() else G,
    ):
        nodes, start, head = adjacency_of(graph, Budget())
        for i, node in enumerate(nodes):
            assert [nodes[j] for j in head[start[i] : start[i + 1]]] == sorted(
                plain[node]
            )


@pytest.mark.filterwarnings("ignore:conflicts.*one-way")
def test_plain_pairs_in_an_attribute_follow_the_reported_edge():
    G = nx.Graph([("b", "a", {"pairs": [(0, 1)]})])
    assert not nlr.is_list_coloring(G, 2, {"b": 0, "a": 1}, conflicts="pairs")
    assert nlr.is_list_coloring(G, 2, {"b": 1, "a": 0}, conflicts="pairs")


def test_checker_agrees_with_replay():
    rng = random.Random(13)
    for example, distance in examples(90, seed=13):
        moves = example.call(nlr.recoloring_sequence) if distance else []
        node = rng.choice(list(example.graph))
        extra = node, rng.choice([*example.lists[node], "other"])
        for variant in (
            moves,
            moves[::-1],
            moves[1:],
            moves[:-1],
            [extra, *moves],
            moves * 2,
        ):
            assert example.call(
                nlr.is_recoloring_sequence, iter(variant)
            ) is example.replays(variant)
    for moves in [(9, 2)], [(0, [2])]:
        assert nlr.is_recoloring_sequence(**arguments(moves=moves)) is False
    for moves in [None], [(0, 2, 1)]:
        with pytest.warns(UserWarning, match="a move is a pair"):
            assert nlr.is_recoloring_sequence(**arguments(moves=moves)) is False


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.filterwarnings("ignore:.*never mention the spare color")
def test_arguments_are_never_modified(function):
    for example, distance in examples(30, seed=14):
        before = copy.deepcopy(example)
        try:
            example.call(function)
        except nx.NetworkXNoPath:
            assert distance is None
        assert nx.utils.graphs_equal(example.graph, before.graph)
        assert list(vars(example).values())[1:] == list(vars(before).values())[1:]
    source = defaultdict(int, {1: 1})
    with pytest.raises(nlr.InvalidInstance):
        function(**arguments(source=source))
    assert source == {1: 1}


def test_too_many_colors_in_all(monkeypatch):
    monkeypatch.setattr(indexing, "MOST_SLOTS", 8)
    with pytest.raises(nlr.InvalidInstance, match="9 colors over all nodes"):
        nlr.is_list_recolorable(**arguments())
