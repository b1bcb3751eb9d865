"""Plans with clashes, and nodes that are off air."""

import copy
import pickle
import random
from dataclasses import replace
from itertools import product

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor import OFF

from .brute_force import RULE_KINDS, forbids, random_example
from .instances import two_greedy_colorings
from .marks import needs_compiled

pytestmark = pytest.mark.filterwarnings("ignore:conflicts")


def pairs_of(example):
    """Write out each edge's rule from its definition."""
    given, lists = example.conflicts or {}, example.lists
    edges = [e[::-1] if e[::-1] in given else e for e in example.graph.edges]
    return {
        (u, v): {
            (a, b)
            for a, b in product(lists[u], lists[v])
            if (forbids(given[u, v], a, b) if (u, v) in given else a == b)
        }
        for u, v in edges
    }


def returns(pairs, source, target, rounds):
    """Count how often one of `pairs` comes back that the target does not have."""
    now, count = dict(source), 0
    for moves in rounds:
        new = now | dict(moves)
        for (u, v), (a, b) in pairs:
            is_old = (a, b) in ((now[u], now[v]), (target[u], target[v]))
            count += not is_old and a in (now[u], new[u]) and b in (now[v], new[v])
        now = new
    return count


@pytest.mark.parametrize("kind", [False, *RULE_KINDS])
def test_tolerated_clashes_agree_with_brute_force(kind):
    rng, answers = random.Random(4), set()
    for _ in range(40):
        example = random_example(rng, conflicts=kind)
        G, rules, pairs = example.graph, example.conflicts, pairs_of(example)
        dirty = {v: rng.choice(example.lists[v]) for v in G}
        bad = {e for e in pairs if (dirty[e[0]], dirty[e[1]]) in pairs[e]}
        assert set(map(frozenset, nlr.clashes(G, dirty, conflicts=rules))) == set(
            map(frozenset, bad)
        )
        fewer = {(u, v): x - {(dirty[u], dirty[v])} for (u, v), x in pairs.items()}
        truth = replace(example, source=dirty, conflicts=fewer)
        ours = replace(truth, conflicts=nlr.tolerate_clashes(G, dirty, conflicts=rules))
        answers.add(is_yes := (distance := truth.distance()) is not None)
        assert ours.call(nlr.is_list_recolorable) is is_yes
        if is_yes:
            assert len(ours.call(nlr.shortest_recoloring_sequence)) == distance
            assert truth.replays(moves := ours.call(nlr.recoloring_sequence))
            assert ours.call(nlr.is_recoloring_sequence, moves)
            rounds = ours.call(nlr.recoloring_rounds)
            assert truth.call(nlr.is_recoloring_schedule, rounds)
    assert answers == {True, False}


@needs_compiled
def test_a_clash_that_is_gone_stays_gone():
    """The same rules written as plain pairs show how often a plan would return."""
    counts = {"marked": [0, 0], "plain": [0, 0]}
    for seed in range(25):
        rng = random.Random(seed)
        example = two_greedy_colorings(nx.gnp_random_graph(14, 0.5, seed=rng), 0, seed)
        G, target = example.graph, example.target
        example.source |= {v: rng.choice(example.lists[v]) for v in list(G)[:10]}
        dirty, pairs = example.source, pairs_of(example)
        bad = [(e, (dirty[e[0]], dirty[e[1]])) for e in nlr.clashes(G, dirty)]
        fewer = {
            e: x - {pair for edge, pair in bad if edge == e} for e, x in pairs.items()
        }
        plain = replace(example, conflicts=fewer)
        if not plain.call(nlr.is_list_recolorable):
            continue
        marked = replace(example, conflicts=nlr.tolerate_clashes(G, dirty))
        for name, given in ("marked", marked), ("plain", plain):
            moves, rounds = (
                given.call(nlr.recoloring_sequence),
                given.call(nlr.recoloring_rounds),
            )
            assert plain.replays(moves) and plain.call(
                nlr.is_recoloring_schedule, rounds
            )
            counts[name][0] += returns(bad, dirty, target, ([move] for move in moves))
            counts[name][1] += returns(bad, dirty, target, rounds)
    assert counts["marked"] == [0, 0] and all(counts["plain"]), counts


def test_an_improper_source_counts_its_clashes():
    G, flat = nx.path_graph(4), dict.fromkeys(range(4), 0)
    for function in nlr.is_list_recolorable, nlr.draw_instance:
        with pytest.raises(
            nlr.InvalidInstance, match=r"3 edges clash.*tolerate_clashes"
        ):
            function(G, 2, flat, flat)


def test_tolerant_rules_add_up_and_pickle():
    G, one, other = nx.path_graph(2), {0: 5, 1: 6}, {0: 9, 1: 9}
    rules = nlr.tolerate_clashes(G, one, conflicts=3)
    stored = pickle.dumps(nlr.tolerate_clashes(G, other, conflicts=rules))
    assert b"nx_list_recolor._" not in stored
    rules = pickle.loads(stored)
    assert nlr.is_list_recolorable(G, 2000, one, other, conflicts=rules)
    assert nlr.clashes(G, {0: 6, 1: 5}, conflicts=rules) == [(0, 1)]


@pytest.mark.parametrize("kind", [False, *RULE_KINDS])
def test_off_agrees_with_brute_force(kind):
    rng, answers = random.Random(6), set()
    for _ in range(40):
        example = random_example(rng, conflicts=kind)
        added, retired, dark = (
            rng.sample(list(example.graph), rng.random() < 0.3) for _ in "abc"
        )
        truth = replace(
            example,
            lists={
                v: [*x, *[OFF] * (v in added + retired + dark)]
                for v, x in example.lists.items()
            },
            source=example.source | dict.fromkeys(added, OFF),
            target=example.target | dict.fromkeys(retired, OFF),
            conflicts=pairs_of(example),
        )
        lists = example.lists | {v: truth.lists[v] for v in dark}
        ours = replace(truth, lists=lists, conflicts=example.conflicts)
        answers.add(is_yes := (distance := truth.distance()) is not None)
        assert ours.call(nlr.is_list_recolorable) is is_yes
        assert nlr.is_list_recolorable(*ours.call(nlr.reduce_lists)) is is_yes
        if is_yes:
            assert truth.replays(moves := ours.call(nlr.shortest_recoloring_sequence))
            assert len(moves) == distance and ours.call(
                nlr.is_recoloring_sequence, moves
            )
            assert ours.call(
                nlr.is_recoloring_schedule, ours.call(nlr.recoloring_rounds)
            )
    assert answers == {True, False}


def test_off_is_one_object_and_no_string():
    assert pickle.loads(pickle.dumps(OFF)) is copy.deepcopy(OFF) is OFF
    assert str(OFF) == "OFF" and b"nx_list_recolor._" not in pickle.dumps(OFF)
    G = nx.path_graph(2)
    assert nlr.clashes(G, {0: OFF, 1: OFF}) == []
    assert nlr.clashes(G, {0: "OFF", 1: "OFF"}) == [(0, 1)]
    assert not nlr.is_list_coloring(G, 2, {0: OFF, 1: 1})


def test_off_as_a_spare_and_in_the_papers_program():
    G, ends = nx.path_graph(2), ({0: 0, 1: 1}, {0: 1, 1: 0})
    assert nlr.recoloring_repair(G, 2, *ends, {1: [OFF]}) == {1: [OFF]}
    H = nlr.caterpillar_encoding(G, [0, 1, OFF], *ends)
    assert any(holds for _, holds in H.nodes(data="target"))
