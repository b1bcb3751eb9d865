import math
import random
import warnings
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._tasks.ways_out import cores, first_outages, outages, search

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.marks import needs_compiled

PATH = nx.path_graph("abc"), [1, 2], {"a": 1, "b": 2, "c": 1}, {"a": 2, "b": 1, "c": 2}

WEIGHTS = {
    "equal": [1],
    "whole": [0, 1, 2, 3, 7],
    "decimal": [0.1, 0.2, 0.3, math.pi],
    "never": [1, 2, math.inf, math.inf],
    "far apart": [0, 1e-9, 1, 3, 1e18],
}


def works(example, off):
    return example.induced(set(example.graph) - set(off)).distance() is not None


def lightest(example, weight):
    sizes = range(len(weight) + 1)
    sets = [off for size in sizes for off in combinations(weight, size)]
    totals = sorted((sum(map(weight.get, off)), i) for i, off in enumerate(sets))
    return next(total for total, i in totals if works(example, sets[i]))


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("rules", [None, *RULE_KINDS])
def test_outages_match_brute_force(rules, weights):
    rng = random.Random(f"{rules} {weights}")
    for example, distance in examples(9, rng.random(), conflicts=rules, most_nodes=6):
        weight = {v: rng.choice(WEIGHTS[weights]) for v in example.graph}
        least = lightest(example, weight)
        for optimal in False, True:
            options = {"weight": weight, "optimal": optimal, "timeout": None}
            if least == math.inf:
                with pytest.raises(nlr.NoRecoloringSequence, match="infinite") as error:
                    example.call(nlr.recoloring_outages, **options)
                assert {weight[v] for v in error.value.nodes} == {math.inf}
                continue
            off = example.call(nlr.recoloring_outages, **options)
            assert works(example, off)
            assert sum(map(weight.get, off)) == pytest.approx(least, rel=1e-11, abs=0)
            assert not any(works(example, off - {v}) for v in off)
            assert (off == set()) == (distance is not None)


def two_colors_each(size, seed):
    """Return an instance whose outages are feedback vertex sets, and its digraph."""
    example = instances.two_greedy_colorings(nx.gnp_random_graph(size, 0.5, seed), 0)
    source, target, G = example.source, example.target, example.graph
    example.lists = {v: list({source[v], target[v]}) for v in G}
    arcs = G.to_directed().edges
    return example, nx.DiGraph((u, v) for u, v in arcs if target[u] == source[v])


@pytest.mark.parametrize("seed", range(4))
def test_two_colors_each_need_a_feedback_vertex_set(seed):
    example, waits = two_colors_each(16, seed)
    cycles = list(map(set, nx.simple_cycles(waits)))
    off = example.call(nlr.recoloring_outages, optimal=True, timeout=None)
    assert cycles and all(cycle & off for cycle in cycles)
    for fewer in combinations(waits, len(off) - 1):
        assert any(cycle.isdisjoint(fewer) for cycle in cycles)


def test_one_node_of_each_hidden_ring():
    parts = [instances.hidden_ring(5, seed)[0] for seed in range(4)]
    whole = instances.disjoint_union(parts)
    off = whole.call(nlr.recoloring_outages, optimal=True, timeout=None)
    assert sorted((i, kind) for i, (kind, _) in off) == [(i, "ring") for i in range(4)]


def test_many_rings_in_one_component():
    G = nx.disjoint_union_all([nx.cycle_graph(5)] * 20)
    G.add_edges_from((5 * i, 5 * i + 6) for i in range(19))
    ends = [{v: ring[v % 5] for v in G} for ring in ([2, 1, 0, 1, 0], [2, 0, 1, 0, 1])]
    off = nlr.recoloring_outages(G, 3, *ends, timeout=None)
    assert sorted(v // 5 for v in off) == list(range(20))
    assert nlr.is_list_recolorable(G.subgraph(set(G) - off), 3, *ends)


def undecided(part, context, effort):
    yield effort


def test_set_works_although_every_full_trial_is_undecided(monkeypatch):
    for module in cores, first_outages, search:
        monkeypatch.setattr(module, "trial", undecided)
    monkeypatch.setattr(outages, "_EFFORT", 1)
    monkeypatch.setattr(search, "FIRST_EFFORT", 64)
    for example, distance in examples(30, seed=2, most_nodes=6):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            off = example.call(nlr.recoloring_outages, timeout=None)
        assert works(example, off)
        assert distance is None or not off or caught


@needs_compiled
def test_effort_grows_with_the_number_of_outages(monkeypatch):
    """On a large graph, the fixed part of the effort counts for nothing."""
    monkeypatch.setattr(outages, "_EFFORT", 1)
    ends = [{v: (v + shift) % 2 for v in range(4000)} for shift in range(2)]
    off = nlr.recoloring_outages(nx.path_graph(4000), 2, *ends, timeout=None)
    assert all(v in off or v + 1 in off for v in range(3999))
    assert len(off) <= 2000 * 1.03


def test_any_timeout_gives_a_set_that_works(ticking_clock):
    example, _ = two_colors_each(12, seed=1)
    least = len(example.call(nlr.recoloring_outages, optimal=True, timeout=None))
    sizes, warned = set(), False
    for timeout in range(1_000):
        try:
            example.call(nlr.recoloring_outages, optimal=True, timeout=timeout)
            break
        except nlr.RecoloringUndecided as error:
            best, bound = error.best, error.lower_bound
        assert bound is None or bound <= least
        if best is not None:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                assert example.call(nlr.recoloring_outages, timeout=timeout) == best
            warned |= any("whether any is needed" in str(x.message) for x in caught)
            assert works(example, best)
            sizes.add(len(best))
    assert len(sizes) > 1 and warned


def test_same_seed_same_set():
    example, _ = two_colors_each(40, seed=0)
    first, second = (example.call(nlr.recoloring_outages, seed=7) for _ in range(2))
    assert first == second != set()


def test_nothing_to_do():
    assert nlr.recoloring_outages(nx.Graph(), 2, {}, {}) == set()
    assert nlr.recoloring_outages(*PATH[:3], PATH[2], optimal=True) == set()
    assert nlr.recoloring_outages(nlr.IndexedGraph(PATH[0]), *PATH[1:]) == {"b"}


@pytest.mark.parametrize(
    "heavy", [3, 2.5, np.float32(3), np.int8(3), Fraction(7, 3), Decimal(3), math.inf]
)
def test_forms_of_weight(heavy):
    G = PATH[0].copy()
    G.nodes["b"]["viewers"] = heavy
    for weight in "viewers", {"b": heavy}, [("b", heavy)], {"b": heavy, "gone": 0}:
        assert nlr.recoloring_outages(G, *PATH[1:], weight=weight) == {"a", "c"}


def test_weights_from_a_table():
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame({"viewers": [5, 1, 1]}, index=["b", "c", "a"])
    for weight in table, table["viewers"], table["viewers"].astype("Int64"):
        assert nlr.recoloring_outages(*PATH, weight=weight) == {"a", "c"}
    with pytest.raises(nlr.InvalidInstance, match="node 'b' is missing"):
        nlr.recoloring_outages(*PATH, weight=pd.Series({"a": 1, "b": None, "c": 1}))


@pytest.mark.parametrize(
    "weight, message",
    [
        ("viewers", "no attribute 'viewers'"),
        ({"b": -1}, "-1, of node 'b', is negative"),
        ({"b": -math.inf}, "is negative"),
        ({"b": "3"}, "'3', of node 'b', is not a number"),
        ({"b": None}, "is not a number"),
        ({"b": 1j}, "is not a number"),
        ({"b": math.nan}, "node 'b' is missing"),
        ({"b": Decimal("NaN")}, "node 'b'"),
        ({"b": 10**400}, "past the limit"),
        ({"b": [1]}, "not hashable"),
        ({"B": 1}, "key 'B' is not in G"),
        ([1, 2, 3], "must be a mapping"),
        (2, "must be a mapping"),
    ],
)
def test_bad_weight(weight, message):
    with pytest.raises(nlr.InvalidInstance, match=f"weight.*{message}"):
        nlr.recoloring_outages(*PATH, weight=weight)


@needs_compiled
@pytest.mark.parametrize(
    "name, least", [("fcc-national-direct", 51), ("cost259-siemens3-full", 1)]
)
def test_reference_networks(reference_cases, name, least):
    (case,) = reference_cases("radio", name)
    arguments = case.graph, case.lists, case.source, case.target
    options = {"conflicts": case.conflicts, "timeout": None}
    off = nlr.recoloring_outages(*arguments, optimal=True, **options)
    assert len(off) == least
    rest = case.graph.subgraph(set(case.graph) - off)
    assert nlr.is_list_recolorable(rest, *arguments[1:], **options)
