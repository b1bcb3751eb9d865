"""Timeouts, Ctrl-C, the memory cap, and what a fresh interpreter does."""

import math
import os
import re
import signal
import threading

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import budget, rules

from ..helpers import instances
from ..helpers.subprocesses import run_python


@pytest.mark.parametrize("kernels", ["plain"], indirect=True)
def test_timeout_says_how_far_it_got(ticking_clock, kernels):
    example = instances.swapped_mycielski(4)
    with pytest.raises(
        nlr.RecoloringUndecided, match=r"timeout of 30 s .* walk: \d+ of 11"
    ):
        example.call(nlr.is_list_recolorable, method="walk", timeout=30)


@pytest.mark.parametrize("kernels", ["compiled"], indirect=True)
@pytest.mark.parametrize(
    "function",
    [
        nlr.is_list_recolorable,
        nlr.recoloring_sequence,
        nlr.shortest_recoloring_sequence,
        nlr.recoloring_obstruction,
    ],
)
def test_timeout_at_any_moment_is_never_a_wrong_answer(
    function, ticking_clock, kernels
):
    example = instances.two_greedy_colorings(nx.gnp_random_graph(30, 0.4, seed=2), 0)
    example.call(function, timeout=None)
    answered = []
    for timeout in [*range(60), *range(60, 600, 45), 10**9]:
        try:
            result = example.call(function, timeout=timeout)
        except nlr.RecoloringUndecided as error:
            assert error.best_sequence is None or example.replays(error.best_sequence)
        else:
            answered.append(timeout)
            assert result in (True, None) or example.replays(result)
    assert answered[0] > 0 and answered[-1] == 10**9


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.uint8])
def test_a_narrow_timeout_does_not_round_the_deadline(kind, ticking_clock, monkeypatch):
    monkeypatch.setattr(budget.time, "monotonic", lambda: 10**8 + 1)
    assert budget.Budget(kind(2)).remaining() == 2


def test_odd_timeouts():
    assert budget.Budget(10**400).remaining() == math.inf
    with pytest.raises(nlr.InvalidInstance, match="number of seconds"):
        budget.Budget(np.timedelta64(5, "s"))


def test_a_paced_pass_is_whole_or_times_out(ticking_clock, small_chunks):
    for length in range(14):
        assert list(budget.Budget().paced(range(length))) == list(range(length))
    seen = []
    with pytest.raises(nlr.RecoloringUndecided):
        seen.extend(budget.Budget(3).paced(range(100)))
    assert len(seen) == 8


def test_tables_are_built_in_parts(monkeypatch):
    table, a, b = np.random.default_rng(0).integers(0, 5, (3, 100), np.int32)
    whole, _ = rules.add_tables(rules.NO_RULES, 5, table, a, b)
    monkeypatch.setattr(rules, "_CELLS_PER_CHECK", 3)
    checks = []
    parts, _ = rules.add_tables(
        rules.NO_RULES, 5, table, a, b, lambda: checks.append(1)
    )
    assert all(map(np.array_equal, whole, parts)) and len(checks) > 100
    assert len(parts.clashing) == 2 * len(set(zip(table, a, b)))


def test_the_timeout_holds_while_tabulating_layers(ticking_clock, monkeypatch):
    monkeypatch.setattr(rules, "_CELLS_PER_CHECK", 1)
    H = nx.hypercube_graph(5)
    path = nx.shortest_path(H, (0,) * 5, (1,) * 5)
    with pytest.raises(nlr.RecoloringUndecided, match="reading the input"):
        nlr.is_reroutable(H, path, path, timeout=100)


def test_streaming_outlasts_the_timeout(ticking_clock, kernels):
    example = instances.unwinding_path(30)
    moves = example.call(nlr.iter_recoloring_sequence, timeout=1000)
    for _ in range(2000):
        budget.time.monotonic()
    assert example.replays(moves)


@pytest.mark.parametrize("method", ["exhaustive", "encoding"])
def test_memory_cap(method, monkeypatch):
    monkeypatch.setattr(budget, "MEMORY_CAP", 1 << 20)
    example = instances.swapped_mycielski(6)
    with pytest.raises(nlr.RecoloringUndecided, match=f"{method}: hit"):
        example.call(nlr.is_list_recolorable, method=method, timeout=None)


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
@pytest.mark.parametrize("kernels", ["compiled"], indirect=True)
@pytest.mark.parametrize("work", ["walk", "SAT"])
def test_ctrl_c(work, kernels):
    example = instances.swapped_mycielski(8)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    interrupt = threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT])
    interrupt.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            if work == "walk":
                example.call(nlr.is_list_recolorable, method="walk", timeout=None)
            else:
                nlr.list_color(example.graph, 7, timeout=None)
    finally:
        interrupt.cancel()
        signal.signal(signal.SIGINT, handler)


def test_small_calls_import_nothing_heavy():
    code = """
import sys, networkx as nx, nx_list_recolor as nlr
from tests.helpers.instances import two_greedy_colorings
for seed in range(20):
    example = two_greedy_colorings(nx.gnp_random_graph(10, 0.4, seed=seed), seed % 2)
    if example.call(nlr.is_list_recolorable):
        example.call(nlr.recoloring_sequence)
print(sorted({"matplotlib", "pysat", "tqdm"} & set(sys.modules)))
"""
    assert run_python(code) == "[]\n"


def test_result_does_not_depend_on_hashes():
    code = """
import networkx as nx, nx_list_recolor as nlr
from tests.helpers.instances import two_greedy_colorings
G = nx.relabel_nodes(nx.gnp_random_graph(40, 0.25, seed=1), "node{}".format)
example = two_greedy_colorings(G, 0)
source = {v: f"c{color}" for v, color in example.source.items()}
target = {v: f"c{color}" for v, color in example.target.items()}
colors = {*source.values(), *target.values()}
lists = {v: colors | ({"x", "y"} if v.endswith("0") else set()) for v in G}
print(nlr.recoloring_sequence(G, lists, source, target, timeout=None))
view = G.subgraph(list(G)[:15])
print(nlr.shortest_recoloring_sequence(view, lists, source, target, timeout=None))
print(nlr.list_color(G, lists))
"""
    assert len({run_python(code, PYTHONHASHSEED=seed) for seed in "123"}) == 1


def test_compiling_does_not_change_the_result(kernels):
    example = instances.two_greedy_colorings(nx.gnp_random_graph(25, 0.4, seed=3), 0)
    code = """
import networkx as nx, nx_list_recolor as nlr
from tests.helpers.instances import two_greedy_colorings
example = two_greedy_colorings(nx.gnp_random_graph(25, 0.4, seed=3), 0)
print(example.call(nlr.recoloring_sequence, timeout=None))
"""
    assert (
        run_python(code) == f"{example.call(nlr.recoloring_sequence, timeout=None)}\n"
    )


@pytest.mark.parametrize("kernels", ["compiled"], indirect=True)
def test_trials_on_subgraphs_are_not_reported_as_the_whole(ticking_clock, kernels):
    example = instances.swapped_mycielski(7)
    with pytest.raises(nlr.RecoloringUndecided) as caught:
        example.call(nlr.is_list_recolorable, method="subgraph", timeout=3000)
    assert "subgraph: trying" in str(caught.value)
    assert not re.search("degree|encoding|exhaustive", str(caught.value))
