"""Plain jobs whose work or memory once grew with the square of their size."""

import random
import tracemalloc

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import compiled
from nx_list_recolor._tasks.rounds.bounds import Prover
from nx_list_recolor._tasks.rounds.search import LocalSearch

from ..benchmarks.growth import JOBS, Network, grid, triangles
from ..helpers.marks import needs_compiled
from ..helpers.work import lines_in

pytestmark = needs_compiled


def peak_megabytes(function, *arguments, **options):
    tracemalloc.start()
    try:
        function(*arguments, **options)
        return tracemalloc.get_traced_memory()[1] / 2**20
    finally:
        tracemalloc.stop()


def test_lifting_many_components_takes_no_pass_for_each():
    instance = Network(triangles, 6_000).instance()
    lift = nlr.iter_recoloring_sequence
    assert lines_in(next, lift(*instance)) < 2_000


def test_a_goal_on_many_components_takes_no_race_for_each():
    call = JOBS["nearest_coloring, a plan"](Network(triangles, 3_000))
    assert lines_in(call) < 300 * 3_000


def test_a_goal_for_every_node_stores_no_coloring_for_each_move():
    G = nx.cycle_graph(2_000)
    source = {v: v % 2 for v in G}
    goal = {v: [1 - v % 2] for v in G}
    assert peak_megabytes(nlr.nearest_coloring, G, 5, source, goal) < 20


def test_a_wide_distance_is_not_spelled_out_for_linked_nodes():
    ends = {"a": 0, "b": 800}, {"a": 800, "b": 0}
    limits = {"conflicts": 800, "together": [["a", "b"]]}
    G = nx.path_graph("ab")
    assert peak_megabytes(nlr.recoloring_rounds, G, 1_600, *ends, **limits) < 20


@pytest.mark.parametrize("period", [1, 3])
def test_first_fit_does_not_pass_all_full_rounds_for_each_move(period, monkeypatch):
    monkeypatch.setattr(compiled, "extension", None)  # so that its lines count

    def work(size):
        rng = random.Random(size)
        G = nx.empty_graph(size)
        limits = {
            "max_per_round": 2,
            "capacity": [(rng.sample(range(size), 3), 1) for _ in range(size // 8)],
            "windows": dict.fromkeys(G, range(1, 10**9, period)),
        }
        if period > 1:
            del limits["capacity"]
        start = G, 2, dict.fromkeys(G, 0), [(v, 1) for v in G]
        return lines_in(lambda: nlr.recoloring_schedule(*start, **limits))

    assert work(1_000) < 6 * work(200)


def test_a_large_rollout_that_may_go_off_air_needs_no_search(monkeypatch):
    monkeypatch.setattr(LocalSearch, "applies", False)
    monkeypatch.setattr(Prover, "decide", lambda *_, **__: (0 for _ in ()))
    instance = Network(grid, 1_000).only_ends(nlr.OFF)
    rounds = nlr.recoloring_rounds(*instance, max_off=1)
    assert len(rounds) == 2
    assert nlr.is_recoloring_schedule(*instance, rounds, max_off=1)


@pytest.mark.parametrize("shape", [grid, triangles])
def test_every_job_of_the_benchmark_runs(shape):
    network = Network(shape, 100)
    for name, job in JOBS.items():
        result = job(network)()
        assert not result if name == "schedule_violations" else result, name
