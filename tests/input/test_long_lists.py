"""Cutting long lists keeps answers and lengths, and keeps instances small."""

import random
from dataclasses import replace

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._index import long_lists, raster

from ..helpers.brute_force import RULE_KINDS, Example, random_rule
from ..helpers.instances import indexed

PALETTES = [range(-6, 20), range(30, -20, -2), [x / 2 - 3 for x in range(26)]]


def long_example(rng, kind):
    """Draw a few nodes with short lists around one or two with long ones."""
    while True:
        G = nx.gnp_random_graph(rng.randint(3, 5), 0.6, seed=rng)
        palette = rng.choice(PALETTES)
        few = rng.sample(palette[:8], 4)
        lists = {v: rng.sample(few, rng.randint(2, 3)) for v in G}
        lists |= dict.fromkeys(rng.sample(list(G), rng.randint(1, 2)), palette)
        # Pairs that treat many colors alike leave no color unmentioned.
        coarse = {(a, b) for a in palette for b in palette if a // 1 % 2 == b // 1 % 2}
        conflicts = {edge: random_rule(rng, kind, few) for edge in G.edges}
        for edge in G.edges:
            if rng.random() < 0.25:
                wide = rng.choice([4, 6.5, 9])
                conflicts[edge] = wide if kind == "distances" else coarse
        example = Example(G, lists, {}, {}, conflicts)
        if 1 < len(colorings := example.colorings()) < 1200:
            example.source, example.target = rng.sample(colorings, 2)
            return example


@pytest.mark.filterwarnings("ignore:conflicts")
@pytest.mark.parametrize("kind", RULE_KINDS)
def test_cut_lists_agree_with_brute_force(kind, monkeypatch):
    monkeypatch.setattr(long_lists, "SHORT", 3)
    rng, cut = random.Random(1), 0
    for _ in range(20):
        example = long_example(rng, kind)
        distance = example.distance()
        cut += len(indexed(example).instance.color) < sum(
            map(len, example.lists.values())
        )
        assert example.call(nlr.is_list_recolorable) is (distance is not None)
        if distance is not None:
            moves = example.call(nlr.shortest_recoloring_sequence)
            assert example.replays(moves)
            assert len(moves) == distance
    assert cut >= 5


def test_repeats_take_no_colors_away():
    example = Example(nx.path_graph(2), {}, {0: 1, 1: 2}, {0: 2, 1: 1})
    example.lists = dict.fromkeys(range(2), sorted([1, 2, 3] * 40))
    assert len(example.call(nlr.shortest_recoloring_sequence)) == 3
    assert len(set(nlr.list_color(example.graph, [0] * 64 + [1]).values())) == 2


@pytest.mark.parametrize("gap", [1, 2, 2.5, 10**5])
def test_a_huge_list_under_a_distance(gap):
    G, step = nx.complete_graph(6), int(gap + 0.5)
    source, target = {v: v * step for v in G}, {v: (5 - v) * step for v in G}
    example = Example(G, 10**8, source, target, dict.fromkeys(G.edges, gap))
    assert len(indexed(example).instance.color) < 300
    with_lists = replace(example, lists=dict.fromkeys(G, range(10**8)))
    assert with_lists.replays(example.call(nlr.recoloring_sequence))
    assert len(example.call(nlr.shortest_recoloring_sequence)) == 9


def test_thinned_ranges_agree_with_brute_force(monkeypatch):
    monkeypatch.setattr(raster, "SHORT", 3)
    monkeypatch.setattr(long_lists, "SHORT", 3)
    monkeypatch.setattr(long_lists, "_FEW_SLOTS", 0)
    rng, thinned, answers = random.Random(2), 0, set()
    while thinned < 12:
        G = nx.gnp_random_graph(3, 0.8, seed=rng)
        lists = {v: range(rng.randint(-4, 3), rng.randint(12, 26)) for v in G}
        lists[0] = rng.choice([lists[0], rng.sample(range(-4, 26), 3)])
        gaps = {edge: rng.choice([0, 10, 10, 9.5, 20]) for edge in G.edges}
        example = Example(G, lists, {}, {}, gaps)
        if not 1 < len(colorings := example.colorings()) < 600:
            continue
        example.source, example.target = rng.sample(colorings, 2)
        thinned += len(indexed(example).instance.color) < sum(map(len, lists.values()))
        answers.add((distance := example.distance()) is None)
        assert example.call(nlr.is_list_recolorable) is (distance is not None)
        if distance is not None:
            moves = example.call(nlr.shortest_recoloring_sequence)
            assert example.replays(moves)
            assert len(moves) == distance
    assert answers == {True, False}


@pytest.mark.parametrize(("gap", "answer"), [(10**7, True), (2 * 10**7 - 1, False)])
def test_a_distance_that_fills_a_huge_list(gap, answer):
    G = nx.complete_graph(5)
    ends = {v: v * (gap + 3) for v in G}, {v: (4 - v) * gap + 7 for v in G}
    count = 10**8 - 10
    assert nlr.is_list_recolorable(G, count, *ends, conflicts=gap) is answer
    found = nlr.list_color(G, count, conflicts=gap)
    assert nlr.is_list_coloring(G, count, found, conflicts=gap)


def test_an_infinite_distance_on_a_huge_list():
    with pytest.raises(nx.NetworkXUnfeasible):
        nlr.list_color(nx.path_graph(2), 10**8, conflicts=float("inf"))


def test_a_hub_with_pairs_and_a_long_list():
    G = nx.star_graph(300)
    lists = {v: range(3 if v else 10**9) for v in G}
    ends = {v: int(v > 0) for v in G}, {v: int(v == 0) for v in G}
    example = Example(G, lists, *ends, dict.fromkeys(G.edges, ((0, 0), (1, 1))))
    instance = indexed(example).instance
    assert len(instance.color) + len(instance.rules.clashing) < 1000
    assert example.replays(example.call(nlr.recoloring_sequence))


def test_a_function_keeps_a_few_colors_of_each_class():
    G = nx.complete_graph(3)
    rules = dict.fromkeys(G.edges, lambda a, b: a % 3 == b % 3)
    lists, source = dict.fromkeys(G, range(504)), {v: v for v in G}
    example = Example(G, lists, source, {v: v + 300 for v in G}, rules)
    assert len(indexed(example).instance.color) < 60
    assert len(example.call(nlr.recoloring_sequence)) == 3
    example.target = {v: v + 301 for v in G}
    assert not example.call(nlr.is_list_recolorable)


def test_more_slot_keys_than_32_bits_hold():
    G = nx.empty_graph(50_000)
    source, target = {v: 2 * v for v in G}, {v: 2 * v + 1 for v in G}
    lists = {v: (source[v], target[v]) for v in G}
    labeled = indexed(Example(G, lists, source, target))
    assert dict(labeled.moves(labeled.instance.target)) == target


@pytest.mark.parametrize("most_slots", [0, 10**9])
def test_rasters_keep_the_answer_under_any_rules(most_slots, monkeypatch):
    monkeypatch.setattr(raster, "SHORT", 3)
    monkeypatch.setattr(long_lists, "SHORT", 3)
    monkeypatch.setattr(long_lists, "_FEW_SLOTS", 0)
    monkeypatch.setattr(long_lists, "_MANY_SLOTS", most_slots)
    rng, thinned, answers = random.Random(3), 0, set()
    while thinned < 15:
        G = nx.gnp_random_graph(3, 0.8, seed=rng)
        lists = {v: list(range(rng.randint(0, 3), rng.randint(25, 45))) for v in G}
        lists[0] = rng.sample(range(45), 2)
        kinds = 19, 23, 30, 1, {(3, 30), (30, 3), (4, 5)}
        example = Example(G, lists, {}, {}, {e: rng.choice(kinds) for e in G.edges})
        if not 1 < len(colorings := example.colorings()) < 700:
            continue
        example.source, example.target = rng.sample(colorings, 2)
        thinned += len(indexed(example).instance.color) < sum(map(len, lists.values()))
        answers.add(is_yes := example.distance() is not None)
        assert example.call(nlr.is_list_recolorable) is is_yes
        assert not is_yes or example.replays(example.call(nlr.recoloring_sequence))
    assert answers == {True, False}


def test_a_wide_distance_beside_plain_edges():
    G, rule = nx.path_graph(8), {(0, 1): 6 * 10**7 + 1}
    found = nlr.list_color(G, 10**8, conflicts=rule)
    assert nlr.is_list_coloring(G, 10**8, found, conflicts=rule)
    swapped = found | {0: found[1], 1: found[0], 2: 5}
    assert not nlr.is_list_recolorable(G, 10**8, found, swapped, conflicts=rule)


@pytest.mark.parametrize("count", [100, 10**8])
def test_long_own_and_spare_lists_under_a_distance(count):
    G, gap = nx.path_graph(2), count // 2 + 1
    ends = {0: 0, 1: count - 1}, {0: count - 1, 1: 0}
    spare = range(count, count + count // 5)
    ((color,),) = nlr.recoloring_repair(G, count, *ends, spare, conflicts=gap).values()
    assert color >= 2 * gap
    with pytest.raises(nlr.NoRecoloringSequence):
        nlr.recoloring_repair(G, count, *ends, [count, count + 1], conflicts=gap)


def test_more_colors_than_a_list_can_count():
    with pytest.warns(UserWarning, match="only the first"):
        assert len(nlr.list_color(nx.path_graph(2), range(2**70), conflicts=5)) == 2
        with pytest.raises(nlr.InvalidInstance, match="limit"):
            nlr.list_color(nx.path_graph(2), 2**70, conflicts=2**65)
    with pytest.raises(nlr.InvalidInstance, match="in one list"):
        nlr.reconfiguration_graph(nx.path_graph(2), 10**7)


@pytest.mark.filterwarnings("ignore:lists. only the first")
@pytest.mark.parametrize("lists", [10**25, {0: range(10**25), 1: [1, nlr.OFF]}])
def test_the_checkers_see_all_of_a_long_range(lists):
    G = nx.path_graph(2)
    near = {0: 0, 1: 1}
    far = {0: 10**24, 1: 1}
    assert nlr.is_list_coloring(G, lists, far)
    assert not nlr.is_list_coloring(G, lists, {0: 10**25, 1: 1})
    assert nlr.is_recoloring_sequence(G, lists, near, far, [(0, 10**24)])
    assert nlr.is_recoloring_schedule(G, lists, near, far, [[(0, 10**24)]])
