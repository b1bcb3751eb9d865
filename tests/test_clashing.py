"""Plans with clashes, and nodes that are off air."""

import copy
import pickle
import random
from collections import Counter
from dataclasses import replace
from itertools import islice, product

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


def returns(example, rounds):
    """Yield each edge that returns to its source's clash, with the coloring before."""
    now, source = example.source, example.source
    for moves in rounds:
        new = now | dict(moves)
        for u, v in nlr.clashes(example.graph, source):
            c = source[u]
            is_old = (
                now[u] == now[v] == c or example.target[u] == example.target[v] == c
            )
            if not is_old and c in (now[u], new[u]) and c in (now[v], new[v]):
                yield (u, v), now
        now = new


@needs_compiled
def test_a_clash_that_is_gone_comes_back_only_if_it_must():
    """The same rules written as plain pairs show how often a plan would return."""
    spared = Counter()
    for seed in range(120, 300):
        rng = random.Random(seed)
        example = two_greedy_colorings(nx.gnp_random_graph(8, 0.5, seed=rng), 0, seed)
        G, dirty, pairs = example.graph, example.source, pairs_of(example)
        dirty |= {v: rng.choice(example.lists[v]) for v in range(5)}
        fewer = {(u, v): x - {(dirty[u], dirty[v])} for (u, v), x in pairs.items()}
        plain = replace(example, conflicts=fewer)
        marked = replace(example, conflicts=nlr.tolerate_clashes(G, dirty))
        if not plain.call(nlr.is_list_recolorable):
            continue
        for function in nlr.recoloring_sequence, nlr.recoloring_rounds:
            before, after = (x.call(function) for x in (plain, marked))
            if function is nlr.recoloring_sequence:
                before, after = ([[move] for move in x] for x in (before, after))
            assert plain.call(nlr.is_recoloring_schedule, after)
            spared[function] += len(list(returns(example, before)))
            for _, now in islice(returns(example, after), 1):
                spared[function] -= 1
                gone = {e: pairs[e] for e in pairs if now[e[0]] != now[e[1]]}
                strict = replace(plain, source=now, conflicts=fewer | gone)
                assert strict.distance() is None
    assert spared.total() > 0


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
