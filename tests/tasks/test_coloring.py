import math
import pickle
import random
from itertools import product

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._sat import formula
from nx_list_recolor._tasks.coloring import closest, first

from ..conftest import SHARED
from ..helpers.brute_force import COLORS, Example, examples, random_example
from ..helpers.marks import needs_compiled


def test_is_list_coloring_agrees_with_brute_force():
    for example, _ in examples(45, seed=7, most_nodes=4):
        G, proper = example.graph, example.colorings()
        for colors in product(*([*example.lists[v], "other"] for v in G)):
            coloring = dict(zip(G, colors))
            answer = nlr.is_list_coloring(
                G, example.lists, coloring, conflicts=example.conflicts
            )
            assert answer is (coloring in proper)
    assert nlr.is_list_coloring(nx.path_graph(2), 2, {0: 0}) is False


def test_list_color_agrees_with_brute_force():
    rng, unfeasible = random.Random(8), 0
    for _ in range(250):
        example = random_example(rng, rng.choice(["dense", "cycle"]), most_nodes=8)
        G, rules = example.graph, {"conflicts": example.conflicts}
        lists = {
            v: x[: rng.choice([1, 2, 2, 2, 2, 3])] for v, x in example.lists.items()
        }
        example.lists = lists
        if not (colorings := example.colorings()):
            unfeasible += 1
            with pytest.raises(nx.NetworkXUnfeasible, match="nodes") as caught:
                nlr.list_color(G, lists, **rules)
            nodes = set(pickle.loads(pickle.dumps(caught.value)).nodes)
            assert not example.induced(nodes).colorings()
            assert all(example.induced(nodes - {v}).colorings() for v in nodes)
            continue
        assert nlr.list_color(G, lists, **rules) in colorings
        wishes = {v: rng.choice([*lists[v], COLORS[0]]) for v in list(G)[1:]}
        weights = rng.choice([[1], [0, 0.25, 1, 3, 1000], [1, 1, 2, 2, 3, math.inf]])
        weight = {v: rng.choice(weights) for v in G}
        costs = [sum(weight[v] for v in wishes if x[v] != wishes[v]) for x in colorings]
        options = {"close_to": wishes, "weight": weight, "optimal": rng.random() < 0.5}
        if min(costs) == math.inf:
            with pytest.raises(nx.NetworkXUnfeasible, match="infinite weight"):
                nlr.list_color(G, lists, **options, **rules)
            continue
        found = nlr.list_color(G, lists, **options, **rules)
        assert costs[colorings.index(found)] == min(costs)
        changed = (v for v in wishes if found[v] != wishes[v])
        assert not any(example.fits(found, v, wishes[v]) for v in changed)
    assert unfeasible > 10


def test_a_timeout_keeps_the_closest_so_far(ticking_clock):
    G, outcomes = nx.petersen_graph(), set()
    options = {"close_to": dict.fromkeys(G, 0), "weight": {0: 0.5}}
    for timeout in (round(1.3**k) for k in range(4, 32)):
        try:
            found = nlr.list_color(G, 3, optimal=True, timeout=timeout, **options)
            outcomes.add("proved")
        except nlr.RecoloringUndecided as error:
            outcomes.add(error.best and "best")
            if (found := error.best) is None:
                continue
            assert error.lower_bound <= 5.5
            assert nlr.list_color(G, 3, timeout=timeout, **options) == found
        assert nlr.is_list_coloring(G, 3, found)
    assert outcomes == {None, "best", "proved"}


def test_the_proof_alone_finds_the_lightest_changes(monkeypatch):
    monkeypatch.setattr(closest, "_SEARCH_STEPS", 0)
    rng, G = random.Random(2), nx.grid_2d_graph(3, 3)
    colorings = Example(G, dict.fromkeys(G, range(3)), {}, {}).colorings()
    for _ in range(40):
        wishes = {v: rng.randrange(3) for v in G}
        weight = {v: rng.choice([0, 0.5, 1, 2, 3, 7]) for v in G}
        found = nlr.list_color(G, 3, close_to=wishes, weight=weight, optimal=True)
        costs = [sum(weight[v] for v in G if x[v] != wishes[v]) for x in colorings]
        assert costs[colorings.index(found)] == min(costs)


@pytest.mark.parametrize(
    ("size", "colors", "rule"),
    [
        (15, 14, {(0, 1), *zip(range(14), range(14))}),
        (15, 42, lambda a, b: a % 14 == b % 14),
        (15, 42, 3),
    ],
)
def test_list_color_counts_the_room_in_a_clique(size, colors, rule):
    G = nx.complete_graph(size)
    conflicts = dict.fromkeys(G.edges, rule)
    with pytest.raises(nx.NetworkXUnfeasible, match="room for 14 of their 15"):
        nlr.list_color(G, colors, conflicts=conflicts)
    G.remove_node(0)
    assert nlr.list_color(G, colors, conflicts=dict.fromkeys(G.edges, rule))


@needs_compiled
def test_list_color_finds_a_small_no_in_a_large_network(monkeypatch):
    monkeypatch.setattr(formula, "MOST_CLAUSES", 15_000)  # too few for the whole
    G, ring = nx.circulant_graph(300, range(1, 9)), [100, 103, 106, 109, 104]
    odd = dict.fromkeys(nx.cycle_graph(ring).edges, lambda a, b: a % 2 == b % 2)
    with pytest.raises(nx.NetworkXUnfeasible) as caught:
        nlr.list_color(G, 40, conflicts=odd)
    assert caught.value.nodes == sorted(ring)


@pytest.mark.parametrize(
    ("G", "chromatic_number"),
    [
        (nx.complete_graph(40), 40),
        (nx.mycielski_graph(5), 5),
        (nx.chvatal_graph(), 4),
        (nx.complement(nx.cycle_graph(15)), 8),
    ],
)
def test_list_color_at_the_chromatic_number(G, chromatic_number):
    assert nlr.is_list_coloring(
        G, chromatic_number, nlr.list_color(G, chromatic_number)
    )
    with pytest.raises(nx.NetworkXUnfeasible):
        nlr.list_color(G, chromatic_number - 1)


def test_list_color_at_the_extremes(monkeypatch):
    monkeypatch.setattr(first, "_LAST_PASSES", 1)
    assert nlr.list_color(nx.Graph(), 3) == {}
    found = nlr.list_color(nx.path_graph(3), 10**8, close_to={0: 10**7, 2: -1})
    assert found[0] == 10**7 and nlr.is_list_coloring(nx.path_graph(3), 10**8, found)
    with pytest.raises(nlr.InvalidInstance, match="differ only in type"):
        nlr.list_color(nx.path_graph(3), 3, close_to={"0": 1})
    with pytest.raises(nlr.InvalidInstance, match="needs close_to"):
        nlr.list_color(nx.path_graph(3), 3, weight={0: 2})
    monkeypatch.setattr(formula, "MOST_CLAUSES", 0)
    with pytest.raises(nlr.RecoloringUndecided, match="clauses"):
        nlr.list_color(nx.mycielski_graph(5), 4)


@pytest.mark.parametrize(
    ("name", "order"), [("order5.holes10", 5), ("order18.holes120", 18)]
)
def test_latin_squares_with_holes(name, order, reference_cases):
    G = nlr.read_dimacs(SHARED / "data" / "dimacs" / f"qwhdec.{name}.1.col")
    coloring = nlr.list_color(G, "colors", timeout=None)
    assert nlr.is_list_coloring(G, "colors", coloring)
    assert len(set(coloring.values())) == order


@needs_compiled
def test_list_color_on_a_tight_band():
    rng, G = random.Random(1), nx.random_geometric_graph(300, 0.14, seed=1)
    hidden = {v: rng.randrange(80) for v in G}
    gaps = {(u, v): min(abs(hidden[u] - hidden[v]), 9) for u, v in G.edges}
    found = nlr.list_color(G, 80, conflicts=gaps, timeout=None)
    assert all(abs(found[u] - found[v]) >= gap for (u, v), gap in gaps.items())
    assert set(found.values()) <= set(range(80))


@needs_compiled
def test_list_color_refutes_wide_rules_with_few_clauses(monkeypatch):
    monkeypatch.setattr(formula, "MOST_CLAUSES", 15_000)  # there are 100,000 pairs
    for G, rule in (
        (nx.complete_graph(3), 100),
        (nx.complete_graph(4), lambda a, b: a % 3 == b % 3),
    ):
        with pytest.raises(nx.NetworkXUnfeasible):
            nlr.list_color(G, 200, conflicts=rule)
