import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.runners import race
from nx_list_recolor._tasks.space import reachable, roaming_kernel

from ..helpers.brute_force import RULE_KINDS, Example, examples
from ..helpers.instances import context, indexed, joined_to_clique, swapped_mycielski
from ..helpers.strategies import names_in, only


def by_brute_force(example):
    return dict(zip(example.graph, map(set, zip(*example.distances()))))


def ask(example, **options):
    given = example.graph, example.lists, example.source
    return nlr.reachable_colors(*given, conflicts=example.conflicts, **options)


@pytest.mark.parametrize("kind", [False, *RULE_KINDS])
def test_agrees_with_brute_force(kind):
    for seed, (example, _) in enumerate(examples(20, seed=22, conflicts=kind)):
        assert ask(example, seed=seed, use_theorems=seed % 2) == by_brute_force(example)


def survey_by(name, example):
    """Return the nodes and colors that one strategy finds to be in reach."""
    labeled, running = indexed(example), context()
    survey = reachable.Survey(labeled.instance, running, use_engines=True)
    with only("reachable colors", name):
        assert running.run(race(reachable.REACHABLE_COLORS, survey))
    assert survey.is_settled.all()
    return set(labeled.moves((~survey.is_out).nonzero()[0]))


def test_the_walk_alone_shows_colors_but_rules_out_none():
    G = nx.cycle_graph(7)
    source = nx.greedy_color(G)
    example = Example(G, dict.fromkeys(G, range(4)), source, source)
    assert survey_by("walk", example) == {(v, c) for v in G for c in range(4)}


@pytest.mark.parametrize("name", sorted({*names_in("reachable colors")} - {"walk"}))
@pytest.mark.parametrize("kind", [False, "mixed"])
def test_each_exact_strategy_alone(kind, name, monkeypatch):
    """With no confining and hardly a walk or a push, it settles every color."""
    monkeypatch.setattr(reachable, "_PASSES_PER_WALK", 0)
    monkeypatch.setattr(reachable, "_STEPS_TO_PUSH", 0)
    monkeypatch.setattr(reachable, "_CELLS_AT_ONCE", 20)
    for example, _ in examples(18, seed=23, conflicts=kind):
        expected = {(v, c) for v, own in by_brute_force(example).items() for c in own}
        assert survey_by(name, example) == expected


@pytest.mark.parametrize("kernels", ["plain"], indirect=True)
def test_clashes_that_do_not_fit_in_memory(kernels, monkeypatch):
    monkeypatch.setattr(roaming_kernel, "_MOST_LISTED_CLASHES", 0)
    for example, _ in examples(10, seed=24, conflicts="pairs"):
        assert ask(example) == by_brute_force(example)


def test_off_air():
    G = nx.path_graph("abc")
    lists = {"a": [1, 2], "b": [1, 2], "c": [1, 2, nlr.OFF]}
    found = nlr.reachable_colors(G, lists, {"a": 1, "b": 2, "c": 1})
    assert found == {"a": {1}, "b": {2}, "c": {1, nlr.OFF}}
    found = nlr.reachable_colors(G, lists, {"a": 1, "b": nlr.OFF, "c": 1})
    assert found == {"a": {1, 2}, "b": {1, 2, nlr.OFF}, "c": {1, 2, nlr.OFF}}


def test_no_nodes_and_an_improper_source():
    assert nlr.reachable_colors(nx.Graph(), 3, {}) == {}
    with pytest.raises(nlr.InvalidInstance, match="source is not proper"):
        nlr.reachable_colors(nx.path_graph(2), 3, {0: 1, 1: 1})


@pytest.mark.parametrize("use_theorems", [True, False])
def test_a_jam_that_confining_misses(use_theorems):
    """An odd wheel's rim can move, but always shows all three of its colors."""
    G = nx.wheel_graph(8)
    nx.add_path(G, [1, *range(8, 40)])
    source = nx.greedy_color(G)
    found = nlr.reachable_colors(G, 4, source, use_theorems=use_theorems)
    assert found[0] == {source[0]}
    assert all(found[v] == {0, 1, 2, 3} - found[0] for v in range(1, 8))
    assert all(found[v] == {0, 1, 2, 3} for v in range(8, 40))


def test_a_long_chain_of_waits():
    G, lists = nx.path_graph(200), {v: [v, v + 1] for v in range(200)}
    found = ask(Example(G, lists, {v: v for v in G}, {}))
    assert found == {v: set(lists[v]) for v in G}


def test_timeout(ticking_clock):
    with pytest.raises(nlr.RecoloringUndecided, match="colors are still in doubt"):
        ask(joined_to_clique(swapped_mycielski(5), 1), use_theorems=False, timeout=100)


def test_the_engines_go_on_at_the_memory_cap(monkeypatch):
    def refuse(search, size):
        return size == 0

    monkeypatch.setattr(reachable.Exploration, "resize", refuse)
    G = nx.wheel_graph(6)
    assert len(nlr.reachable_colors(G, 4, nx.greedy_color(G))[0]) == 1
