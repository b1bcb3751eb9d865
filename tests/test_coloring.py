import random
from itertools import product

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._sat import formula

from .brute_force import COLORS, examples, random_example
from .conftest import SHARED
from .marks import needs_compiled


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
    for _ in range(400):
        example = random_example(rng, rng.choice(["dense", "cycle"]), most_nodes=8)
        G = example.graph
        example.lists = {
            v: x[: rng.choice([2, 2, 3])] for v, x in example.lists.items()
        }
        wishes = {v: rng.choice([*example.lists[v], COLORS[0]]) for v in list(G)[1:]}
        colorings = example.colorings()
        for close_to in None, wishes:
            options = {"conflicts": example.conflicts, "close_to": close_to}
            if not colorings:
                unfeasible += 1
                with pytest.raises(nx.NetworkXUnfeasible, match="nodes"):
                    nlr.list_color(G, example.lists, **options)
                continue
            found = nlr.list_color(G, example.lists, **options)
            assert found in colorings
            if close_to:
                kept = [
                    sum(x[v] == c for v, c in wishes.items())
                    for x in [found, *colorings]
                ]
                assert kept[0] == max(kept)
    assert unfeasible > 40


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
    assert nlr.list_color(nx.Graph(), 3) == {}
    found = nlr.list_color(nx.path_graph(3), 10**8, close_to={0: 10**7, 2: -1})
    assert found[0] == 10**7 and nlr.is_list_coloring(nx.path_graph(3), 10**8, found)
    with pytest.raises(nlr.InvalidInstance, match="differ only in type"):
        nlr.list_color(nx.path_graph(3), 3, close_to={"0": 1})
    monkeypatch.setattr(formula, "MOST_CLAUSES", 0)
    with pytest.raises(nlr.RecoloringUndecided, match="clauses"):
        nlr.list_color(nx.mycielski_graph(7), 6)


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
