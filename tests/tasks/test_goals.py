import heapq
import math
import pickle
import random
from collections import Counter
from contextlib import nullcontext, suppress
from itertools import count

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor import OFF
from nx_list_recolor._index import goal as goal_indexing

from ..helpers.brute_force import RULE_KINDS, Example, examples, random_example
from ..helpers.instances import hidden_ring, packed_band
from ..helpers.marks import needs_compiled
from ..helpers.strategies import only


class WithOff(Example):
    def clash(self, u, a, v, b):
        return OFF not in (a, b) and super().clash(u, a, v, b)


class Tolerant(WithOff):
    def clash(self, u, a, v, b):
        return (a, b) != (self.source[u], self.source[v]) and super().clash(u, a, v, b)


def is_within(coloring, goal, source):
    return all(
        color in goal[v] if v in goal else color is not OFF or source[v] is OFF
        for v, color in coloring.items()
    )


def weighted_distance(example, goal, weight):
    queue, seen, ties = [(0, 0, example.source)], set(), count(1)
    while queue:
        cost, _, coloring = heapq.heappop(queue)
        if cost == math.inf or is_within(coloring, goal, example.source):
            return cost
        if (key := tuple(coloring.values())) not in seen:
            seen.add(key)
            for v, colors in example.lists.items():
                for color in colors:
                    if color != coloring[v] and example.fits(coloring, v, color):
                        after = {**coloring, v: color}
                        heapq.heappush(queue, (cost + weight[v], next(ties), after))
    return math.inf


def random_goal(rng, kind):
    """Return an example with OFF spelled out, the lists to pass, and a goal."""
    drawn = random_example(rng, conflicts=kind, most_nodes=6)
    example = WithOff(**vars(drawn))
    lists, goal = {v: list(colors) for v, colors in drawn.lists.items()}, {}
    for v, colors in example.lists.items():
        if rng.random() < 0.8:
            goal[v] = [drawn.target[v] if rng.random() < 0.9 else rng.choice(colors)]
            goal[v] += rng.sample(colors, rng.random() < 0.3)
        if (chance := rng.random()) < 0.15:
            colors.append(OFF)
        if chance < 0.05:
            lists[v].append(OFF)
        elif chance < 0.1:
            example.source[v] = OFF
        elif chance < 0.15:
            goal[v] = [OFF]
    return example, lists, goal


def check(example, lists, goal, weight, conflicts):
    """Compare with brute force, and return the kind of result."""
    G, source = example.graph, example.source
    distance = weighted_distance(example, goal, weight)
    options = {"weight": weight, "conflicts": conflicts, "timeout": None}
    if distance == math.inf:
        exists = any(is_within(x, goal, source) for x in example.colorings())
        words = (
            "goal exist, but none can be reached" if exists else "No coloring within"
        )
        with pytest.raises(nlr.NoRecoloringSequence, match=words) as caught:
            nlr.nearest_coloring(G, lists, source, goal, **options)
        nodes = caught.value.nodes
        part = example.induced(nodes)
        part.lists = {v: example.lists[v] for v in nodes}
        part.source = {v: source[v] for v in nodes}
        assert len(part.graph) == len(nodes)
        assert weighted_distance(part, goal, weight) == math.inf
        return "unreachable" if exists else "none"
    for optimal in False, True:
        example.target, moves = nlr.nearest_coloring(
            G, lists, source, goal, optimal=optimal, **options
        )
        assert is_within(example.target, goal, source) and example.replays(moves)
        assert sum(weight[v] for v, _ in moves) < math.inf
    assert sum(weight[v] for v, _ in moves) == distance
    return "twice" if len(dict(moves)) < len(moves) else "once"


@pytest.mark.parametrize("kind", [False, *RULE_KINDS])
def test_weighted_distance_agrees_with_brute_force(kind):
    rng, seen = random.Random(19), Counter()
    for _ in range(60):
        example, lists, goal = random_goal(rng, kind)
        weights = rng.choice([[1], [0, 0.5, 1, 3, 1000], [1, 1, 1, 2, 2, math.inf]])
        weight = {v: rng.choice(weights) for v in example.graph}
        seen[check(example, lists, goal, weight, example.conflicts)] += 1
    assert len(seen) == 4


@pytest.mark.parametrize("method", ["target", "hub"])
def test_each_later_method_reaches_goals_alone(method):
    G, source = nx.complete_graph(4), {v: v for v in range(4)}
    hard = [(Example(G, dict.fromkeys(G, range(5)), source, {v: v ^ 1 for v in G}), 6)]
    for example, distance in hard + (examples(30, seed=2) if method == "hub" else []):
        goal = {v: [color] for v, color in example.target.items()}
        arguments = example.graph, example.lists, example.source, goal
        with (
            only("first way to a goal", method),
            nullcontext()
            if distance is not None
            else pytest.raises(nlr.NoRecoloringSequence),
        ):
            moves = nlr.nearest_coloring(*arguments, conflicts=example.conflicts)[1]
            assert example.replays(moves)


def test_tolerated_clashes_agree_with_brute_force():
    rng, dirty = random.Random(5), 0
    for kind in [False, *RULE_KINDS] * 12:
        example, lists, goal = random_goal(rng, kind)
        G, given = example.graph, example.conflicts
        today = example.source = {v: rng.choice(lists[v]) for v in G}
        if any(OFF in x and OFF not in lists[v] for v, x in example.lists.items()):
            continue
        dirty += bool(nlr.clashes(G, today, conflicts=given))
        rules = nlr.tolerate_clashes(G, today, conflicts=given)
        check(Tolerant(**vars(example)), lists, goal, dict.fromkeys(G, 1), rules)
    assert dirty > 15


def test_a_tolerated_clash_does_not_come_back():
    """Node a must let c pass, and could then end beside b again."""
    G, today = nx.Graph(["ab", "ac", "cd"]), {"a": 1, "b": 1, "c": 2, "d": 4}
    lists = {"a": [1, 3], "b": [1, 5], "c": [1, 2, 4], "d": [2, 4]}
    goal, rules = {"a": [1], "c": [4], "d": [2]}, nlr.tolerate_clashes(G, today)
    for optimal, length in (False, 6), (True, 5):
        target, moves = nlr.nearest_coloring(
            G, lists, today, goal, conflicts=rules, optimal=optimal
        )
        assert len(moves) == length and bool(nlr.clashes(G, target)) is optimal


@needs_compiled
def test_a_goal_that_only_a_long_sequence_reaches():
    """On three colors, the middle of a wound path waits for all on one side of it."""
    G = nx.path_graph(41)
    source = {v: v % 3 for v in G}
    goal = {v: [-v % 3] for v in range(17, 24)}
    target, moves = nlr.nearest_coloring(G, 3, source, goal)
    assert nlr.is_recoloring_sequence(G, 3, source, target, moves)
    assert is_within(target, goal, source) and len(moves) > len(dict(moves)) > 20


def test_a_no_deep_inside_a_large_network():
    example, ring = hidden_ring(7)
    goal = {v: [example.target[v]] for v in ring}
    with pytest.raises(nlr.NoRecoloringSequence, match="exist, but none") as caught:
        nlr.nearest_coloring(example.graph, example.lists, example.source, goal)
    assert ring <= set(caught.value.nodes) and len(caught.value.nodes) < 40
    assert pickle.loads(pickle.dumps(caught.value)).nodes == caught.value.nodes


@pytest.mark.parametrize("conflicts", [None, 1000])
def test_long_lists_keep_the_goal_and_the_cheapest_way(conflicts):
    G, k, step = nx.complete_graph("abc"), 10**8, conflicts or 1
    source = {"a": 0, "b": step, "c": k - 1}
    for goal, length in (
        ({"a": [step], "b": [0]}, 3),
        ({"a": [k - 1], "c": range(k // 2, k)}, 2),
        ({"b": [7_654_321], "c": range(1, k, 7)}, 1),
        (range(k // 2), 1),
    ):
        target, moves = nlr.nearest_coloring(
            G, k, source, goal, conflicts=conflicts, optimal=True
        )
        assert nlr.is_recoloring_sequence(
            G, k, source, target, moves, conflicts=conflicts
        )
        goal = goal if isinstance(goal, dict) else dict.fromkeys(G, goal)
        assert is_within(target, goal, source) and len(moves) == length


def test_cut_lists_agree_with_whole_ones(monkeypatch):
    rng, G = random.Random(3), nx.wheel_graph(5)
    for _ in range(10):
        lists = {v: range(rng.choice([4, 5, 100])) for v in G}
        conflicts = {
            edge: rng.choice([1, 1, 2, {(0, 1), (2, 2), (50, 3)}]) for edge in G.edges
        }
        options = {"conflicts": conflicts, "optimal": True}
        with suppress(nx.NetworkXUnfeasible):
            source, other = (
                nlr.list_color(
                    G,
                    lists,
                    conflicts=conflicts,
                    close_to={v: rng.randrange(4) for v in G},
                )
                for _ in range(2)
            )
            goal = {
                v: rng.choice([[other[v]], [other[v]], lists[v][other[v] :]]) for v in G
            }
            whole = nlr.nearest_coloring(G, lists, source, goal, **options)[1]
            with monkeypatch.context() as patch:
                patch.setattr(goal_indexing, "_LONG_LIST", 0)
                target, moves = nlr.nearest_coloring(G, lists, source, goal, **options)
            assert is_within(target, goal, source) and len(moves) == len(whole)


@needs_compiled
@pytest.mark.parametrize("seed", range(3))
def test_clearing_a_tight_band(seed):
    example = packed_band(40, 0, seed)
    G, lists, rules = example.graph, example.lists, {"conflicts": example.conflicts}
    top = max(example.source.values())
    goal = {v: [color for color in lists[v] if color < top] for v in G}
    result = nlr.nearest_coloring(G, lists, example.source, goal, **rules)
    example.target, moves = result
    assert example.replays(moves) and max(example.target.values()) < top
    closest = nlr.list_color(G, goal, close_to=example.source, optimal=True, **rules)
    assert len(moves) <= 1 + sum(closest[v] != example.source[v] for v in G)


def test_the_coloring_serves_as_a_target():
    G, source = nx.path_graph("abc"), {"a": 1, "b": OFF, "c": 2}
    target, moves = nlr.nearest_coloring(G, [1, 2], source, {"a": OFF, "b": [2]})
    assert target == {"a": OFF, "b": 2, "c": 1} and len(moves) == 3
    rounds = nlr.recoloring_rounds(G, [1, 2], source, target)
    assert nlr.is_recoloring_schedule(G, [1, 2], source, target, rounds)
    assert nlr.nearest_coloring(G, [1, 2], source, {}) == (source, [])
    assert nlr.nearest_coloring(nx.Graph(), 2, {}, 2, optimal=True) == ({}, [])


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ({"a": [3]}, "color 3 of node 'a' is not in its list"),
        ({"a": ["1"]}, "differ only in type"),
        (range(10**9), "color 999999999 of node '.' is not in its list"),
        ({"z": [1]}, "node 'z' is not in G"),
        ({"a": [1], "b": []}, "the list of node 'b' is empty"),
        ({"a": None}, "the list of node 'a' is missing"),
        ({"a": 1}, "must be a collection"),
        ("band", "no node has the attribute 'band'"),
    ],
)
def test_a_bad_goal_is_refused(goal, words):
    with pytest.raises(nlr.InvalidInstance, match=f"^goal: .*{words}"):
        nlr.nearest_coloring(nx.path_graph("ab"), 3, {"a": 0, "b": 1}, goal)


@needs_compiled
def test_a_timeout_keeps_the_best(ticking_clock):
    G = nx.complete_graph(6)
    arguments = G, 7, {v: v for v in G}, {v: [v ^ 1] for v in G}
    outcomes = set()
    for timeout in (round(1.5**k) for k in range(4, 18)):
        try:
            target, moves = nlr.nearest_coloring(
                *arguments, optimal=True, timeout=timeout
            )
            outcomes.add(len(moves))
        except nlr.RecoloringUndecided as error:
            outcomes.add(error.best and "best")
            if error.best is None:
                continue
            target, moves = error.best
            assert 6 <= error.lower_bound <= 9 <= len(moves)
            assert nlr.nearest_coloring(*arguments, timeout=timeout)[0] == target
        assert nlr.is_recoloring_sequence(*arguments[:3], target, moves)
    assert outcomes == {None, "best", 9}
