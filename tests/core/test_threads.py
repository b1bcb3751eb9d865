"""Calls that run at once, on shared arguments, give what they give one by one."""

import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from threading import Barrier

import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..helpers import instances
from ..helpers.marks import needs_compiled
from ..helpers.subprocesses import run_python
from .test_sat_safety import least_penalty

THREADS = 4
IS_FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))
free_threaded_only = pytest.mark.skipif(
    not IS_FREE_THREADED, reason="this Python always has a GIL"
)


def tight(size, density, seed=1):
    G = nx.gnp_random_graph(size, density, seed=seed)
    return instances.two_greedy_colorings(G, 1, seed)


def on_both_ends(function, **options):
    return lambda example: example.call(function, timeout=None, **options)


def on_lists(function):
    return lambda x: function(x.graph, x.lists, conflicts=x.conflicts, timeout=None)


def on_source(function):
    return lambda x: function(x.graph, x.lists, x.source, timeout=None)


def by_engine(method):
    return on_both_ends(nlr.recoloring_sequence, method=method)


def vacate_a_color(example):
    goal = {node: colors[1:] for node, colors in example.lists.items()}
    return nlr.nearest_coloring(
        example.graph, example.lists, example.source, goal, timeout=None
    )


def group_into_rounds(example):
    moves = example.call(nlr.recoloring_sequence, timeout=None)
    return nlr.recoloring_schedule(example.graph, example.lists, example.source, moves)


TIGHT = tight(25, 0.3)
PATH = instances.unwinding_path(8)
# Unlike the path, this outlasts the reductions and so reaches any engine.
CYCLE = instances.with_colors(
    nx.cycle_graph(8), 3, {v: v % 2 for v in range(8)}, {v: 1 - v % 2 for v in range(8)}
)
BAND = instances.packed_band(8, 12, seed=0)
STUCK = instances.swapped_mycielski(4)
# No node of the clique can move, so two of them cannot swap their colors.
PINNED = instances.joined_to_clique(STUCK, 2)
PINNED.target = PINNED.source | {("clique", 0): 5, ("clique", 1): 4}
RING, _ = instances.hidden_ring(7)
CASES = {
    "auto": (TIGHT, by_engine("auto")),
    "walk": (TIGHT, by_engine("walk")),
    "reroute": (TIGHT, by_engine("reroute")),
    "slide": (BAND, by_engine("slide")),
    "three_color": (PATH, by_engine("three_color")),
    "encoding": (CYCLE, by_engine("encoding")),
    "exhaustive": (CYCLE, by_engine("exhaustive")),
    "pinning": (PINNED, on_both_ends(nlr.is_list_recolorable, method="pinning")),
    "shortest": (tight(15, 0.3), on_both_ends(nlr.shortest_recoloring_sequence)),
    "rounds": (BAND, on_both_ends(nlr.recoloring_rounds)),
    "schedule": (TIGHT, group_into_rounds),
    "rollout": (TIGHT, on_both_ends(nlr.recoloring_rounds, windows={0: range(2, 99)})),
    "outages": (STUCK, on_both_ends(nlr.recoloring_outages)),
    "obstruction": (RING, on_both_ends(nlr.recoloring_obstruction)),
    "certificate": (RING, on_both_ends(nlr.recoloring_certificate)),
    "nearest": (TIGHT, vacate_a_color),
    "coloring": (BAND, on_lists(nlr.list_color)),
    "counting": (STUCK, on_lists(nlr.number_of_list_colorings)),
    "diameter": (PATH, on_lists(nlr.reconfiguration_diameter)),
    "farthest": (PATH, on_source(nlr.farthest_coloring)),
    "reachable": (STUCK, on_source(nlr.reachable_colors)),
}


def at_once(calls):
    """Start the calls together, each on a thread of its own, and return the results."""
    barrier = Barrier(len(calls))

    def start(call):
        barrier.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as pool:
        results = list(pool.map(start, calls))
    if IS_FREE_THREADED:
        assert not sys._is_gil_enabled(), "an import has switched the GIL on"
    return results


@needs_compiled
@pytest.mark.parametrize("wrap", [nx.Graph, nlr.IndexedGraph])
@pytest.mark.parametrize("name", CASES)
def test_one_call_on_many_threads(name, wrap):
    example, function = CASES[name]
    shared = replace(example, graph=wrap(example.graph))
    # The threads go first, so that they race to fill whatever is filled lazily.
    results = at_once([partial(function, shared)] * THREADS)
    assert results == [function(example)] * THREADS


@needs_compiled
def test_different_calls_at_once():
    calls = [partial(function, example) for example, function in CASES.values()]
    assert at_once(calls) == [call() for call in calls]


def test_threads_that_find_an_index_out_of_date():
    example = tight(25, 0.3)
    shared = replace(example, graph=nlr.IndexedGraph(example.graph))
    plan = by_engine("auto")
    for edge in list(example.graph.edges)[:5]:
        example.graph.remove_edge(*edge)
        results = at_once([partial(plan, shared)] * THREADS)
        assert results == [plan(example)] * THREADS


def test_callers_that_share_a_thread_executor():
    example = instances.disjoint_union([tight(25, 0.45, seed) for seed in range(4)])
    plan = partial(example.call, nlr.recoloring_sequence, timeout=None)
    with ThreadPoolExecutor(THREADS) as shared:
        calls = [partial(plan, seed=seed, executor=shared) for seed in range(THREADS)]
        results = at_once(calls)
    with ThreadPoolExecutor(1) as single:
        assert results == [plan(seed=seed, executor=single) for seed in range(THREADS)]
    assert all(map(example.replays, results))


# A large formula is solved on a further thread.
@pytest.mark.parametrize("padding", [0, 10_000])
def test_sat_solvers_at_once(padding):
    demands = list(range(3, 3 + THREADS))
    calls = [partial(least_penalty, 10, demand, padding) for demand in demands]
    assert at_once(calls) == demands


@free_threaded_only
@pytest.mark.parametrize("module", ["nx_list_recolor._core.compiled", "pysat.solvers"])
def test_importing_leaves_the_gil_off(module):
    code = f"import sys, {module}; print(sys._is_gil_enabled())"
    # PYTHON_GIL=0 would keep it off whatever an extension declares.
    assert run_python(code, PYTHON_GIL="") == "False\n"
