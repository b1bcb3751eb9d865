"""Plans with clashes, and nodes that are off air."""

import copy
import pickle
import random
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import islice, product

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor import OFF

from .helpers.brute_force import RULE_KINDS, Example, forbids, random_example
from .helpers.instances import two_greedy_colorings
from .helpers.marks import needs_compiled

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


def tenths(kind):
    return [kind(f"{x / 10}") for x in range(12)]


# By name: colors, and distances that some of them just meet or just miss.
SCALES = {
    "large": ([2**60 + x for x in range(7)], [1.5, 2, np.float32(2.5), Decimal("1.1")]),
    "huge": ([10**400 * x + x % 2 for x in range(6)], [10**400, 0.5, 2 * 10**400]),
    "floats": (tenths(float), [0.2, 0.3, Decimal("0.2"), np.float32(0.3)]),
    "wide floats": ([0.5, 1.5, 1e17, 1e17 + 16, 2e17], [1e17, 16, 1, 10**17 - 1]),
    "decimals": (tenths(Decimal), [Decimal("0.2"), 0.2, 0.3, np.float32(0.2)]),
    "thirds": ([Fraction(x, 3) for x in range(7)], [Fraction(2, 3), 2 / 3, Decimal(1)]),
    "mixed": (tenths(float) + tenths(Decimal), [0.5, 0.4, 0.3, Fraction(2, 5)]),
    "bytes": (list(np.arange(0, 255, 50, np.uint8)), [np.uint8(130), np.int8(100)]),
    "int64": ([np.int64(x * 2**61) for x in range(-3, 4)], [np.int64(2**62), 2.0**62]),
    "float32": (tenths(np.float32), [np.float32(0.2), 0.2, np.float16(0.3)]),
    "longdouble": (tenths(np.longdouble), [np.longdouble("0.2"), 0.3]),
}


def exactly(x):
    return Fraction(*(int(x), 1) if isinstance(x, np.integer) else x.as_integer_ratio())


def are_near(a, b, gap):
    """Only a float and a number that a float holds have a rounded difference."""
    x, y = exactly(a), exactly(b)
    has_float = isinstance(a, float | np.float32) or isinstance(b, float | np.float32)
    if has_float and all(abs(z) <= 2**52 and float(z) == z for z in (x, y)):
        return abs(float(x) - float(y)) < exactly(gap)
    return abs(x - y) < exactly(gap)


@pytest.mark.filterwarnings("ignore:lists")
@pytest.mark.parametrize("form", ["plain", "tolerated", "by hand"])
@pytest.mark.parametrize("scale", SCALES)
def test_distances_on_every_kind_of_number(scale, form):
    colors, gaps = SCALES[scale]
    rng, G = random.Random(8), nx.path_graph(3)
    for _ in range(10):
        lists = {v: list(dict.fromkeys(rng.sample(colors, 5))) for v in G}
        rules = {edge: rng.choice(gaps) for edge in G.edges}
        pairs = {
            (u, v): {x for x in product(lists[u], lists[v]) if are_near(*x, gap)}
            for (u, v), gap in rules.items()
        }
        dirty = {v: rng.choice(lists[v]) for v in G}
        held = {(u, v): (dirty[u], dirty[v]) for u, v in G.edges}
        if form == "tolerated":
            rules = nlr.tolerate_clashes(G, dirty, conflicts=rules)
        elif form == "by hand":
            rules = {e: nlr.TolerantRule(rules[e], [held[e]]) for e in rules}
        if form != "plain":
            pairs = {e: pairs[e] - {held[e]} for e in pairs}
        clashing = [e for e in pairs if held[e] in pairs[e]]
        assert nlr.clashes(G, dirty, conflicts=rules) == clashing
        proper = Example(G, lists, {}, {}, pairs).colorings()
        R = nlr.reconfiguration_graph(G, lists, conflicts=rules)
        assert set(R) == {tuple(x.values()) for x in proper}
        if not proper:
            continue
        truth = Example(G, lists, rng.choice(proper), rng.choice(proper), pairs)
        ours = replace(truth, conflicts=rules)
        if truth.distance() is None:
            proof = ours.call(nlr.recoloring_certificate)
            assert ours.call(nlr.is_recoloring_certificate, proof)
        else:
            moves = ours.call(nlr.shortest_recoloring_sequence)
            assert truth.replays(moves) and len(moves) == truth.distance()
            assert ours.call(nlr.is_recoloring_sequence, moves)
            rounds = ours.call(nlr.recoloring_rounds)
            assert truth.call(nlr.is_recoloring_schedule, rounds)


@pytest.mark.filterwarnings("ignore:lists")
def test_a_rounded_difference_hides_no_exact_one():
    """The float 0.6 is the smaller, but its difference from 0.1 rounds up."""
    lists = {0: [0.1], 1: [0.6, Decimal("0.6")]}
    R = nlr.reconfiguration_graph(nx.path_graph(2), lists, conflicts=0.5)
    assert list(R) == [(0.1, 0.6)]


@pytest.mark.parametrize(
    "ends", [(np.float32(0.1), 0.1), (np.int64(2**60 + 1), np.float64(2**60))]
)
@pytest.mark.filterwarnings("ignore:lists")
def test_colors_that_only_numpy_calls_equal_do_not_clash(ends):
    assert nlr.clashes(nx.path_graph(2), dict(enumerate(ends))) == []


@pytest.mark.parametrize(
    ("rule", "count"),
    [({(0, 1), (1, 2)}, 8), ([(0, 1), (1, 2)], 8), (np.nan, 6), (0, 9), (np.inf, 1)],
)
def test_a_tolerant_rule_takes_every_form_of_rule(rule, count):
    lenient = nlr.TolerantRule(rule, [(0, 1)])
    G, rules = nx.path_graph(2), {(0, 1): lenient}
    assert nlr.number_of_list_colorings(G, 3, conflicts=rules) == count
    assert sum(not lenient(a, b) for a, b in product(range(3), repeat=2)) == count


def test_a_tolerant_rule_refuses_text():
    with pytest.raises(nlr.InvalidInstance, match="TolerantRule needs a collection"):
        nlr.TolerantRule("2", [])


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
