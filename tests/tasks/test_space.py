import math
import pickle
import random
from collections import Counter
from itertools import combinations, islice, permutations

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import budget
from nx_list_recolor._tasks.space import frozen, mixing, sizes, whole_graph

from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.marks import needs_compiled
from ..helpers.spaces import crown_graph, symmetric_examples

QUESTIONS = [
    nlr.is_mixing,
    nlr.unreachable_pair,
    nlr.reconfiguration_component_sizes,
    nlr.reconfiguration_diameter,
    nlr.reconfiguration_radius,
    nlr.farthest_pair,
    lambda *given, **options: list(nlr.frozen_colorings(*given, **options)),
]


@pytest.mark.parametrize("n", range(3, 8))
def test_published_edges_for_cycles(n):
    """OEIS A326347."""
    R = nlr.reconfiguration_graph(nx.cycle_graph(n), 4)
    assert R.number_of_edges() == 6 * n * (3 ** (n - 2) + (-1) ** n)


@pytest.mark.parametrize(
    ("colors", "edges"), [(4, [0, 108, 120, 444]), (5, [240, 1380, 4200, 15420])]
)
def test_published_edges_for_wheels(colors, edges):
    """OEIS A309379 and A309380."""
    graphs = (nlr.reconfiguration_graph(nx.wheel_graph(n), colors) for n in range(4, 8))
    assert [R.number_of_edges() for R in graphs] == edges


def test_published_colorings_of_cubes():
    """OEIS A307334."""
    cubes = [nx.empty_graph(1), *map(nx.hypercube_graph, range(1, 5))]
    assert [len(nlr.reconfiguration_graph(G, 3)) for G in cubes] == [
        3,
        6,
        18,
        114,
        2970,
    ]
    assert nlr.reconfiguration_component_sizes(cubes[-1], 3) == {2970: 1}


@pytest.mark.parametrize("n", range(2, 11))
def test_published_diameters_of_stars(n):
    """arXiv:2512.03789."""
    assert nlr.reconfiguration_diameter(nx.star_graph(n - 1), 3) == 3 * n // 2


@needs_compiled
def test_published_distance_above_nodes_plus_matching_number():
    """arXiv:2611.17022."""
    pairs = list(permutations(range(5), 2))
    G = nx.Graph((pair, end) for pair in pairs for end in pair)
    source = {i: i for i in range(5)} | {(i, j): 5 + i for i, j in pairs}
    target = {i: 5 + i for i in range(5)} | {(i, j): j for i, j in pairs}
    assert len(nlr.shortest_recoloring_sequence(G, 10, source, target)) == 31


@pytest.mark.parametrize("half", [3, 4, 5])
def test_published_mixing_of_crowns(half):
    """Cereceda, van den Heuvel and Johnson: from 3 colors on, all but one number."""
    mixing = [k for k in range(2, 8) if nlr.is_mixing(crown_graph(half), k)]
    assert mixing == [k for k in range(3, 8) if k != half]


def test_reconfiguration_graph_agrees_with_brute_force():
    for example, _ in examples(90, seed=6):
        R = nlr.reconfiguration_graph(
            example.graph, example.lists, conflicts=example.conflicts
        )
        assert set(R) == {tuple(x.values()) for x in example.colorings()}
        start = tuple(example.source.values())
        assert nx.single_source_shortest_path_length(R, start) == example.distances()


def test_reconfiguration_graph_at_the_extremes():
    assert list(nlr.reconfiguration_graph(nx.Graph(), 3)) == [()]
    assert len(nlr.reconfiguration_graph(nx.complete_graph(4), 3)) == 0
    assert len(nlr.reconfiguration_graph(nx.path_graph(2000), 2)) == 2


NEED_A_COLORING = [
    nlr.is_mixing,
    nlr.unreachable_pair,
    nlr.reconfiguration_diameter,
    nlr.reconfiguration_radius,
    nlr.farthest_pair,
    nlr.random_list_coloring,
]


@pytest.mark.parametrize("conflicts", [None, 2, {("x", "y"): {(0, 1)}}, min])
@pytest.mark.parametrize(
    "lists", [0, [], range(0), {"x": [0, 1], "y": [2], "z": set()}, "own"]
)
def test_an_empty_list_leaves_no_coloring(lists, conflicts):
    G = nx.path_graph("xyz")
    nx.set_node_attributes(G, {"x": [0], "y": [], "z": [1]}, "own")

    def ask(function):
        return function(G, lists, conflicts=conflicts)

    assert ask(nlr.number_of_list_colorings) == 0
    assert ask(nlr.reconfiguration_component_sizes) == {}
    assert list(ask(nlr.frozen_colorings)) == []
    assert len(ask(nlr.reconfiguration_graph)) == 0
    for function in *NEED_A_COLORING, nlr.list_color:
        with pytest.raises(nx.NetworkXUnfeasible, match="is empty") as caught:
            ask(function)
        assert isinstance(caught.value, nlr.InvalidInstance)  # as first released
        assert pickle.loads(pickle.dumps(caught.value)).nodes == caught.value.nodes
        assert nlr.number_of_list_colorings(G.subgraph(caught.value.nodes), lists) == 0


@pytest.mark.parametrize(
    ("lists", "options", "cause"),
    [
        ({0: []}, {}, "lists"),
        ({0: [], 1: None}, {}, "missing"),
        (-1, {}, "negative"),
        (0, {"conflicts": -1}, "negative distance"),
        (0, {"source": {0: 0, 1: 1}}, "is empty"),
    ],
)
def test_an_empty_list_excuses_no_mistake(lists, options, cause):
    with pytest.raises(nlr.InvalidInstance, match=cause):
        nlr.number_of_list_colorings(nx.path_graph(2), lists, **options)


@pytest.mark.parametrize("use_theorems", [True, False])
@pytest.mark.parametrize("conflicts", [None, 2, min])
@pytest.mark.parametrize("lists", [0, 3, [], {}])
def test_no_nodes_have_one_coloring(lists, conflicts, use_theorems):
    def ask(function, *source, **options):
        return function(nx.Graph(), lists, *source, conflicts=conflicts, **options)

    assert ask(nlr.random_list_coloring) == {}
    assert ask(nlr.farthest_coloring, {}) == ({}, 0)
    assert list(ask(nlr.reconfiguration_graph)) == [()]
    options = {"use_theorems": use_theorems}
    assert ask(nlr.is_mixing, **options) is True
    assert ask(nlr.unreachable_pair, **options) is None
    assert list(ask(nlr.frozen_colorings, **options)) == [{}]
    assert ask(nlr.reconfiguration_component_sizes, **options) == {1: 1}
    assert ask(nlr.reachable_colors, {}, **options) == {}
    for source in None, {}:
        options["source"] = source
        assert ask(nlr.number_of_list_colorings, **options) == 1
        assert ask(nlr.reconfiguration_diameter, **options) == 0
        assert ask(nlr.reconfiguration_radius, **options) == 0
        assert ask(nlr.farthest_pair, **options) == ({}, {}, 0)


def test_a_list_with_only_off_is_not_empty():
    G = nx.path_graph(2)
    assert nlr.number_of_list_colorings(G, [nlr.OFF]) == 1
    assert nlr.reconfiguration_component_sizes(G, {0: [nlr.OFF], 1: [0, 1]}) == {2: 1}


@needs_compiled
def test_reconfiguration_graph_past_its_limits():
    for G, colors in (
        (nx.path_graph(60), 3),
        (nx.empty_graph(1), 3000),
        (nx.path_graph(2), 10**8),
    ):
        with pytest.raises(nlr.InvalidInstance, match="past the limit"):
            nlr.reconfiguration_graph(G, colors)


DISTANCES = nlr.reconfiguration_diameter, nlr.reconfiguration_radius, nlr.farthest_pair


def check_every_question(G, lists, conflicts=None, **options):
    """Compare the functions with networkx on the built graph; tell if mixing."""
    R = nlr.reconfiguration_graph(G, lists, conflicts=conflicts)

    def ask(function, **more):
        return function(G, lists, conflicts=conflicts, **options, **more)

    def node_of(coloring):
        assert len(coloring) == len(G)
        return tuple(coloring[v] for v in G)

    def check_distances(component, **source):
        eccentricities = nx.eccentricity(component).values()
        diameter, radius, (*pair, length) = (ask(f, **source) for f in DISTANCES)
        assert (diameter, radius) == (max(eccentricities), min(eccentricities))
        assert nx.shortest_path_length(component, *map(node_of, pair)) == diameter
        assert length == diameter

    by_size = Counter(map(len, nx.connected_components(R)))
    assert ask(nlr.reconfiguration_component_sizes) == by_size
    assert ask(nlr.number_of_list_colorings) == len(R)
    assert Counter(map(node_of, ask(nlr.frozen_colorings))) == Counter(nx.isolates(R))
    if not R:
        for f in nlr.is_mixing, nlr.unreachable_pair, *DISTANCES:
            with pytest.raises(nx.NetworkXUnfeasible, match="No list coloring") as no:
                ask(f)
            assert no.value.nodes
        return None
    assert node_of(nlr.random_list_coloring(G, lists, conflicts=conflicts, seed=0)) in R

    start = list(R)[len(R) // 2]
    source = dict(zip(G, start))
    distances = nx.single_source_shortest_path_length(R, start)
    coloring, distance = nlr.farthest_coloring(G, lists, source, conflicts=conflicts)
    assert distance == distances[node_of(coloring)] == max(distances.values())
    assert ask(nlr.number_of_list_colorings, source=source) == len(distances)
    if len(distances) < 60:
        check_distances(R.subgraph(distances).copy(), source=source)

    is_mixing = len(distances) == len(R)
    assert ask(nlr.is_mixing) is is_mixing
    if is_mixing:
        assert ask(nlr.unreachable_pair) is None
        if len(R) < 120:
            check_distances(R)
    else:
        assert not nx.has_path(R, *map(node_of, ask(nlr.unreachable_pair)))
        for f in DISTANCES:
            with pytest.raises(nx.NetworkXError, match="infinite") as caught:
                ask(f)
            assert caught.type is nlr.NotMixing
    return is_mixing


@pytest.mark.parametrize("use_theorems", [True, False])
@pytest.mark.parametrize("kind", [False, *RULE_KINDS])
def test_random_lists_and_rules(kind, use_theorems):
    answers = {
        check_every_question(x.graph, x.lists, x.conflicts, use_theorems=use_theorems)
        for x, _ in examples(9, seed=13 + use_theorems, conflicts=kind, most_nodes=6)
    }
    assert answers == {True, False}


@pytest.mark.parametrize("kind", [False, *RULE_KINDS])
def test_nodes_that_may_go_off_air(kind):
    for example, _ in examples(4, seed=5, conflicts=kind, most_nodes=4):
        G, dark = example.graph, list(example.graph)[::2]
        lists = example.lists | {v: [*example.lists[v], nlr.OFF] for v in dark}
        check_every_question(G, lists, example.conflicts)
        subsets = (x for size in range(3) for x in combinations(dark, size))
        expected = sum(len(example.induced(G.nodes - x).colorings()) for x in subsets)
        rules = {"conflicts": example.conflicts}
        assert nlr.number_of_list_colorings(G, lists, **rules) == expected


def test_a_source_that_is_off_air_adds_that_color():
    G, source = nx.path_graph(2), {0: nlr.OFF, 1: 0}
    assert nlr.number_of_list_colorings(G, 2, source=source) == 4
    assert nlr.reconfiguration_diameter(G, 2, source=source) == 3


def test_enumeration_alone_survives_false_theorems(monkeypatch):
    for module in mixing, sizes:
        monkeypatch.setattr(module, "unfrozen_are_connected", lambda instance: True)
    monkeypatch.setattr(sizes, "_STEPS_BEFORE_THEORY", 0)
    monkeypatch.setattr(frozen, "has_restless_node", lambda instance: True)
    monkeypatch.setattr(mixing, "reduce", None)
    assert nlr.reconfiguration_component_sizes(nx.cycle_graph(5), 3) == {30: 1}
    for n in 5, 6:
        assert not check_every_question(nx.cycle_graph(n), 3, use_theorems=False)


@needs_compiled
def test_radius_of_the_petersen_graph():
    G = nx.petersen_graph()
    assert nlr.reconfiguration_radius(G, 4) == 13
    assert nlr.reconfiguration_radius(G, 4, source=nx.greedy_color(G)) == 13


@pytest.mark.parametrize("ask", DISTANCES[:2])
def test_a_timeout_keeps_a_lower_bound(ask, ticking_clock):
    G, bounds = nx.disjoint_union(nx.path_graph(3), nx.star_graph(3)), []
    for timeout in range(0, 10_000, 7):
        try:
            answer = ask(G, 3, timeout=timeout)
            break
        except nlr.RecoloringUndecided as error:
            bounds.append(error.lower_bound)
    assert bounds == sorted(bounds) and len(set(bounds)) > 2
    assert answer / 2 < bounds[-1] <= answer


def test_graph_without_nodes():
    assert check_every_question(nx.Graph(), 3)
    assert list(nlr.frozen_colorings(nx.Graph(), 3)) == [{}]


def test_interchangeable_colors(kernels):
    answers = {
        check_every_question(*x)
        for x in symmetric_examples(24, seed=1, most_colorings=200)
    }
    assert answers == {True, False, None}


@pytest.mark.parametrize(
    "parts",
    [
        [nx.empty_graph(3)],
        [nx.cycle_graph(5), nx.path_graph(2)],
        [nx.cycle_graph(6), nx.complete_graph(3)],
        [nx.complete_graph(3)] * 3,
        [nx.path_graph(2), nx.path_graph(2), nx.empty_graph(1)],
        [nx.path_graph(3), nx.complete_graph(4)],
    ],
)
def test_disconnected_graphs(parts):
    check_every_question(nx.disjoint_union_all(parts), 3)


def test_equal_components_multiply():
    G = nx.disjoint_union_all([nx.cycle_graph(6)] * 40)
    assert nlr.reconfiguration_component_sizes(G, 3) == {
        60**i: math.comb(40, i) * 6 ** (40 - i) for i in range(41)
    }


def test_long_lists_are_counted_whole():
    assert check_every_question(nx.path_graph(2), {0: range(70), 1: [69]})
    assert check_every_question(nx.path_graph(2), {0: range(70), 1: [3, 60]}, 25)
    by_size = nlr.reconfiguration_component_sizes(nx.path_graph(3), 2000)
    assert by_size == {2000 * 1999**2: 1}
    assert nlr.is_mixing(nx.petersen_graph(), 10**9)


@pytest.mark.parametrize("seed", range(2))
def test_mixing_with_lists_that_get_cut(seed):
    """The pairs of one edge treat whole classes of the middle node's colors alike."""
    rng = random.Random(seed)
    lists = {0: range(3), 1: range(90), 2: range(2)}
    shift = rng.sample(range(3), 3)
    allowed = {*enumerate(shift), *([(0, 1), (1, 2)] if seed % 2 else [])}
    pairs = {(a, b) for a in range(3) for b in range(90) if (a, b % 3) not in allowed}
    check_every_question(nx.path_graph(3), lists, {(0, 1): pairs})


@pytest.mark.parametrize("ask", QUESTIONS)
def test_forms_of_the_input(ask):
    G = nx.cycle_graph(4)
    nx.set_node_attributes(G, {v: {2, 1, 0} for v in G}, "colors")
    expected = ask(G, 3)
    for lists in "colors", range(3), dict.fromkeys(G, (0, 1, 2)):
        assert ask(G, lists) == expected
    assert ask(nlr.IndexedGraph(G), 3) == ask(nx.MultiGraph(G), 3) == expected
    assert ask(G, 3, backend="list_recolor") == expected
    with pytest.raises(nx.NetworkXNotImplemented):
        ask(nx.DiGraph(G), 3)


def test_bad_input_is_refused_at_the_call():
    with pytest.raises(nlr.InvalidInstance, match="no entry for node 1"):
        nlr.frozen_colorings(nx.path_graph(2), {0: [1]})
    with pytest.raises(nlr.InvalidInstance, match="source is not proper"):
        nlr.farthest_coloring(nx.path_graph(2), 3, {0: 1, 1: 1})


@needs_compiled
def test_large_planar_graph_is_mixing_at_seven_colors():
    G = nx.triangular_lattice_graph(100, 200, with_positions=False)
    assert nlr.is_mixing(G, 7)
    assert not list(nlr.frozen_colorings(G, 8))


def test_large_crown_is_frozen():
    G = crown_graph(20)
    assert not nlr.is_list_recolorable(G, 20, *nlr.unreachable_pair(G, 20))
    some = list(islice(nlr.frozen_colorings(G, 20), 50))
    assert len({tuple(coloring.values()) for coloring in some}) == 50
    for coloring in some:
        assert all(len({coloring[w] for w in (v, *G[v])}) == 20 for v in G)


@pytest.mark.parametrize("n", [1000, 1001])
def test_long_cycles_wind(n):
    G = nx.cycle_graph(n)
    assert not nlr.is_list_recolorable(G, 3, *nlr.unreachable_pair(G, 3))


def test_narrow_graphs_are_counted():
    assert nlr.reconfiguration_component_sizes(nx.cycle_graph(200), 4) == {
        3**200 + 3: 1
    }


def test_colorings_of_several_words():
    """Each node can move only after the one before it, so the colorings form a path."""
    G, lists = nx.path_graph(150), {v: [v, v + 1] for v in range(150)}
    assert nx.is_isomorphic(nlr.reconfiguration_graph(G, lists), nx.path_graph(151))
    assert nlr.reconfiguration_component_sizes(G, lists) == {151: 1}
    assert nlr.reconfiguration_diameter(G, lists) == 150
    assert nlr.farthest_coloring(G, lists, {v: v for v in G})[1] == 150


@needs_compiled
def test_reconfiguration_graph_of_a_long_path():
    assert len(nlr.reconfiguration_graph(nx.path_graph(50_000), 2)) == 2


def test_reconfiguration_graph_refuses_a_fruitless_search(monkeypatch):
    monkeypatch.setattr(whole_graph, "_MOST_STEPS_TO_COLOR", 0)
    with pytest.raises(nlr.InvalidInstance, match="steps of search"):
        nlr.reconfiguration_graph(nx.mycielski_graph(6), 5)


@pytest.mark.parametrize("ask", QUESTIONS)
def test_timeout(ask, ticking_clock):
    with pytest.raises(
        nlr.RecoloringUndecided, match=r"ran out while (counting|looking)"
    ):
        ask(crown_graph(9), 9 if ask is QUESTIONS[-1] else 8, timeout=150)


def test_the_callers_time_between_frozen_colorings_is_free(ticking_clock):
    found = 0
    for _ in nlr.frozen_colorings(nx.cycle_graph(6), 3, timeout=1000):
        found += 1
        for _ in range(1000):
            budget.time.monotonic()
    assert found == 6


def test_memory_cap(monkeypatch):
    monkeypatch.setattr(budget, "MEMORY_CAP", 1 << 12)
    G = crown_graph(5)
    for ask in QUESTIONS[:-1]:
        with pytest.raises(nlr.RecoloringUndecided, match="memory cap"):
            ask(G, 4)
    with pytest.raises(nlr.RecoloringUndecided, match="memory cap"):
        nlr.farthest_coloring(G, 4, nlr.list_color(G, 4))
