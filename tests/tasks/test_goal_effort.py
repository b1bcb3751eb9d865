"""`effort`, `executor` and `progress`, for goals and for colorings close to wishes."""

import math
import random
import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache, partial
from multiprocessing import get_context

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._tasks.coloring import closest
from nx_list_recolor._tasks.coloring.ejection import Ejection
from nx_list_recolor._tasks.nearest import cheapest

from ..benchmarks.ablation.goals import squeeze
from ..helpers.brute_force import Example
from ..helpers.executors import Failing, Recording
from ..helpers.instances import disjoint_union
from ..helpers.marks import needs_compiled

pytestmark = needs_compiled
EFFORTS = 0, 0.02, 0.1, 0.5, 1, 1.3, 2, 2.5, 3, 4.2, 6


@pytest.fixture(autouse=True)
def brief_passes(monkeypatch):
    """Leave something for later passes to gain."""
    monkeypatch.setattr(cheapest, "_STEPS", 1 << 17)
    monkeypatch.setattr(cheapest, "_PROOF_STEPS", 1 << 15)
    monkeypatch.setattr(closest, "_SEARCH_STEPS", 1 << 16)
    monkeypatch.setattr(closest, "_PROOF_STEPS", 1 << 15)


@cache
def network(components):
    """Return a network whose top colors are to go, the goal, and some weights."""
    parts = [squeeze(50, 0.4, 2, seed) for seed in range(components)]
    example = disjoint_union([part for part, _ in parts])
    goal = {(i, v): parts[i][1] for i, v in example.graph}
    rng = random.Random(0)
    return example, goal, {v: rng.choice([0, 0.5, 1, 1, 3]) for v in goal}


def nearest(components, **options):
    """Return the cost and the result."""
    example, goal, weight = network(components)
    arguments = example.graph, example.lists, example.source
    end, moves = nlr.nearest_coloring(*arguments, goal, weight=weight, **options)
    assert nlr.is_recoloring_sequence(*arguments, end, moves)
    assert all(end[v] in goal[v] for v in goal)
    return sum(weight[v] for v, _ in moves), moves


def close_to(components, **options):
    example, goal, weight = network(components)
    G, wishes = example.graph, example.source
    found = nlr.list_color(G, goal, close_to=wishes, weight=weight, **options)
    assert nlr.is_list_coloring(G, goal, found)
    changed = [v for v in G if found[v] != wishes[v]]
    for v in changed:
        assert wishes[v] not in goal[v] or wishes[v] in map(found.get, G[v])
    return sum(weight[v] for v in changed), found


both_tasks = pytest.mark.parametrize("task", [nearest, close_to])
whole_or_in_pieces = pytest.mark.parametrize("components", [1, 4])


@both_tasks
@whole_or_in_pieces
@pytest.mark.parametrize("seed", range(2))
def test_more_effort_is_never_worse(task, components, seed):
    costs = [task(components, effort=x, seed=seed)[0] for x in EFFORTS]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@both_tasks
@whole_or_in_pieces
def test_the_executor_does_not_change_the_result(task, components):
    alone = task(components, effort=6.5)
    for size in 1, 3:
        with ThreadPoolExecutor(size) as threads:
            recording = Recording(threads)
            assert task(components, effort=6.5, executor=recording) == alone
        assert len(recording.futures) > 1
    with pytest.warns(RuntimeWarning, match="worker is gone"):
        assert task(components, effort=6.5, executor=Failing(1)) == alone


def test_processes_give_the_same_result(monkeypatch):
    monkeypatch.undo()  # the workers would not see the brief passes
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        G, colors, source, goal = swaps(60)
        for call in (
            partial(nlr.nearest_coloring, G, colors, source, goal),
            partial(nlr.list_color, G, colors, close_to=dict.fromkeys(G, 0)),
        ):
            recording = Recording(pool)
            assert call(executor=recording) == call()
            assert recording.futures


def swaps(count):
    """Return triangles in which two nodes swap, in three moves, as arguments."""
    G = nx.complete_graph(3)
    one = Example(G, dict.fromkeys(G, range(4)), {v: v for v in G}, {0: 1, 1: 0, 2: 2})
    example = disjoint_union([one] * count)
    goal = {v: [color] for v, color in example.target.items()}
    return example.graph, 4, example.source, goal


@pytest.mark.parametrize("count", [1, 60])
@pytest.mark.parametrize("optimal", [False, True])
def test_endless_effort_ends_with_a_proof(count, optimal, monkeypatch):
    monkeypatch.undo()
    G, colors, source, goal = swaps(count)
    options = {"effort": math.inf, "timeout": None, "optimal": optimal}
    assert len(nlr.nearest_coloring(G, colors, source, goal, **options)[1]) == 3 * count
    found = nlr.list_color(G, 3, close_to=dict.fromkeys(G, 0), **options)
    assert list(found.values()).count(0) == count


@both_tasks
@whole_or_in_pieces
def test_the_timeout_keeps_the_gains(task, components, ticking_clock):
    first = task(components, effort=0, timeout=None)[0]
    costs = []
    for ticks in (round(1.5**k) for k in range(6, 20)):
        try:
            costs.append(task(components, effort=math.inf, timeout=ticks)[0])
        except nlr.RecoloringUndecided:
            assert not costs
    assert costs[-1] <= task(components, timeout=None)[0] < first


@both_tasks
@whole_or_in_pieces
def test_a_search_that_is_cut_off_keeps_its_gains(task, components, monkeypatch):
    cut_off = []

    def anneal_until_timeout(search, steps, anneal=Ejection.anneal):
        yield from anneal(search, steps)
        cut_off.append(search)
        raise nlr.RecoloringUndecided("the time is up")

    first = task(components, effort=0)[0]
    monkeypatch.setattr(Ejection, "anneal", anneal_until_timeout)
    assert task(components)[0] < first
    assert len(cut_off) == 1


@both_tasks
def test_progress_shows_the_best_and_its_bound(task, capsys):
    cost = task(4, progress=True)[0]
    shown = re.findall(r"best: cost (\S+) \(at least (\S+)\)", capsys.readouterr().err)
    best, bound = map(float, shown[-1])
    assert 0 < bound < best == cost


@pytest.mark.parametrize("seed", range(4))
def test_more_effort_is_never_worse_under_tolerated_clashes(seed):
    """Halfway through a rollout, many of the tolerated clashes are gone already."""
    rng = random.Random(seed)
    example, goal = squeeze(40, 0.4, 1, seed)
    G, source = example.graph, example.source
    earlier = {v: rng.randrange(3) for v in G}
    rules = nlr.tolerate_clashes(G, earlier)
    costs = []
    for effort in 0, 0.3, 1, 2, 3, 5:
        end, moves = nlr.nearest_coloring(
            G, example.lists, source, goal, conflicts=rules, effort=effort, seed=seed
        )
        now = dict(source)
        for v, color in moves:
            assert color not in map(now.get, G[v])
            now[v] = color
        assert now == end
        costs.append(len(moves))
    assert costs == sorted(costs, reverse=True)


@both_tasks
@pytest.mark.parametrize("option", [{"effort": -1}, {"effort": "1"}, {"executor": 2}])
def test_bad_options_are_refused(task, option):
    with pytest.raises(nlr.InvalidInstance, match=f"^{next(iter(option))} must be"):
        task(1, **option)
