"""One suite over every engine: alone on unreduced input, and forced by `method`."""

import logging
from functools import cache

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import Impossible, Possible, finish, run_for
from nx_list_recolor._engines.degree.engine import degree
from nx_list_recolor._engines.direct import move_or_park
from nx_list_recolor._engines.encoding.engines import caterpillar, encoding
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._engines.three_color import three_color
from nx_list_recolor._engines.walk import walk
from nx_list_recolor._solver.pipeline import METHODS

from .. import instances
from ..brute_force import examples

DOMAINS = {
    "three_color": {"colors": 3, "conflicts": False, "most_nodes": 9},
    "caterpillar": {"shape": "caterpillar", "conflicts": False, "most_nodes": 8},
}
ENGINES = [three_color, caterpillar, encoding, exhaustive, walk, degree]
ONE_SIDED = {"walk": True, "degree": False, "subgraph": False}


@cache
def _examples(domain):
    return examples(150, **DOMAINS.get(domain, {}))


def examples_for(method):
    return _examples(method if method in DOMAINS else None)


@pytest.mark.parametrize("engine", ENGINES)
def test_engine_alone_agrees_with_brute_force(engine, kernels):
    name = engine.__name__
    for example, distance in examples_for(name):
        if distance == 0:
            continue
        problem = instances.indexed(example)
        effort = 1 << (12 if name == "walk" and distance is None else 26)
        outcome = finish(run_for(engine(problem.instance, instances.context()), effort))
        if isinstance(outcome, Possible):
            moves = instances.labelled(problem, outcome.moves)
            assert example.replays(moves)
            assert outcome.shortest_length in (None, distance)
            assert outcome.shortest_length in (None, len(moves))
        elif isinstance(outcome, Impossible):
            assert distance is None
        else:
            assert name == "degree" or (name == "walk" and distance is None)


def test_direct_agrees_with_brute_force():
    solved = 0
    for example, distance in examples_for("auto"):
        problem = instances.indexed(example)
        if (outcome := move_or_park(problem.instance)) is not None:
            solved += 1
            assert example.replays(instances.labelled(problem, outcome.moves))
            assert outcome.shortest_length in (None, distance)
    assert solved > 30


@pytest.mark.parametrize("method", METHODS)
def test_forced_method_agrees_with_brute_force(method, kernels):
    for example, distance in examples_for(method):
        possible = distance is not None
        # A one-sided engine may give up on the other side, but never errs.
        may_give_up = ONE_SIDED.get(method, possible) != possible or method in (
            "direct",
            "pinning",
            "slide",
            "degree",
            "subgraph",
        )
        options = {"method": method, "timeout": 0.02 if may_give_up else None}
        try:
            assert example.call(nlr.is_list_recolorable, **options) is possible
            for function in nlr.recoloring_sequence, nlr.iter_recoloring_sequence:
                if possible:
                    assert example.replays(example.call(function, **options))
                else:
                    with pytest.raises(nlr.NoRecoloringSequence, match="node"):
                        example.call(function, **options)
        except nlr.RecoloringUndecided:
            assert may_give_up


@pytest.mark.parametrize("method", DOMAINS)
def test_method_that_does_not_apply(method):
    with pytest.raises(nlr.InvalidInstance, match=f"'{method}' does not apply"):
        instances.swapped_mycielski(4).call(nlr.is_list_recolorable, method=method)


@pytest.mark.parametrize("method", ["degree", "encoding", "exhaustive", "auto"])
def test_no_with_nothing_frozen(method):
    example = instances.swapped_mycielski(4)
    assert example.distance() is None
    assert example.call(nlr.is_list_recolorable, method=method, timeout=None) is False


def test_degree_never_separates_colorings_that_reach_each_other():
    example = instances.swapped_mycielski(4)
    reached, nodes = example.distances(), list(example.graph)
    for target in example.colorings()[::97]:
        example.target = target
        problem = instances.indexed(example)
        outcome = finish(degree(problem.instance, instances.context()))
        assert (outcome is None) == (tuple(map(target.get, nodes)) in reached)


@pytest.mark.parametrize("method", ["subgraph", "auto"])
@pytest.mark.parametrize("length", [5, 31])
def test_no_from_a_subgraph(method, length):
    example, _ = instances.hidden_ring(length)
    assert example.call(nlr.is_list_recolorable, method=method, timeout=None) is False


@pytest.mark.parametrize("method", ["three_color", "caterpillar", "encoding", "auto"])
def test_long_path_needs_no_recursion(method):
    example = instances.unwinding_path(3000)
    example.target = {v: (color + 1) % 3 for v, color in example.source.items()}
    example.lists = {
        v: [0, 1, 2, ("own", v)][: 3 + (v % 100 == 50)] for v in example.graph
    }
    assert example.replays(
        example.call(nlr.recoloring_sequence, method=method, timeout=None)
    )


@pytest.mark.parametrize("seed", range(12))
def test_exact_engines_agree_on_narrow_graphs(seed):
    G = nx.grid_2d_graph(2, 5) if seed % 2 else nx.circular_ladder_graph(5)
    example = instances.two_greedy_colorings(G, 0, seed)
    example.lists = {v: {example.source[v], example.target[v], seed % 4, 3} for v in G}
    answers = {
        example.call(nlr.is_list_recolorable, method=method, timeout=None)
        for method in ("auto", "encoding", "exhaustive")
    }
    assert answers == {example.distance() is not None}


def test_components_are_independent():
    yes = [example for example, distance in examples_for("auto") if distance]
    whole = instances.disjoint_union([*yes, instances.unwinding_path(9)])
    assert whole.replays(whole.call(nlr.recoloring_sequence, timeout=None))
    spoiled = instances.disjoint_union([*yes, instances.swapped_mycielski(4)])
    assert spoiled.call(nlr.is_list_recolorable, timeout=None) is False


def test_portfolio_logs_and_shows_progress(caplog, capsys):
    with caplog.at_level(logging.INFO, "nx_list_recolor"):
        instances.swapped_mycielski(4).call(nlr.is_list_recolorable, progress=True)
    assert "answered no for 11 nodes" in caplog.text
    assert "recoloring" in capsys.readouterr().err
