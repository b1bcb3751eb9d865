"""Memory that runs out, and threads that cannot start."""

import sys
import threading
import weakref
from collections.abc import Iterator
from itertools import count

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._sat import formula

from .helpers.marks import needs_compiled
from .helpers.subprocesses import run_python

RING = nx.cycle_graph(6)
WOUND = dict(enumerate([0, 1, 2] * 2))
FLAT = dict(enumerate([0, 1] * 3))
SWAPPED = dict(enumerate([1, 0] * 3))
YES = RING, 3, FLAT, SWAPPED
NO = RING, 3, WOUND, FLAT
ROUTES = nx.cycle_graph(4), [0, 1, 2], [0, 3, 2]
CALLS = {
    nlr.is_list_recolorable: YES,
    nlr.recoloring_sequence: YES,
    nlr.iter_recoloring_sequence: YES,
    nlr.shortest_recoloring_sequence: YES,
    nlr.recoloring_rounds: YES,
    nlr.reduce_lists: YES,
    nlr.recoloring_certificate: NO,
    nlr.recoloring_obstruction: NO,
    nlr.recoloring_outages: NO,
    nlr.recoloring_repair: (*NO, [3]),
    nlr.nearest_coloring: (RING, 3, FLAT, {0: [1]}),
    nlr.caterpillar_encodings: (nx.path_graph(6), 3, FLAT, SWAPPED),
    nlr.is_reroutable: ROUTES,
    nlr.rerouting_sequence: ROUTES,
    nlr.iter_rerouting_sequence: ROUTES,
    nlr.shortest_rerouting_sequence: ROUTES,
    nlr.list_color: (RING, 3),
    nlr.number_of_list_colorings: (RING, 3),
    nlr.random_list_coloring: (RING, 3),
    nlr.is_mixing: (RING, 3),
    nlr.unreachable_pair: (RING, 3),
    nlr.frozen_colorings: (RING, 3),
    nlr.reconfiguration_graph: (RING, 3),
    nlr.reconfiguration_component_sizes: (RING, 3),
    nlr.reconfiguration_diameter: (nx.path_graph(3), 3),
    nlr.reconfiguration_radius: (nx.path_graph(3), 3),
    nlr.farthest_pair: (nx.path_graph(3), 3),
    nlr.farthest_coloring: (RING, 3, FLAT),
    nlr.reachable_colors: (RING, 3, FLAT),
}


def refuse(*arguments):
    raise MemoryError


@pytest.mark.filterwarnings("ignore:these outages work")
@pytest.mark.parametrize("function", CALLS, ids=lambda function: function.__name__)
def test_memory_may_run_out_at_any_point(function, monkeypatch):
    """Fail at ever later looks at the clock, until the call gets through."""
    for last in (int(1.5**power) - 1 for power in count()):
        looks = count()

        def check(budget, looks=looks, last=last):
            if next(looks) >= last:
                raise MemoryError

        monkeypatch.setattr(Budget, "check", check)
        try:
            result = function(*CALLS[function])
            if isinstance(result, Iterator):
                list(result)
        except nlr.RecoloringUndecided as error:
            assert "memory ran out" in str(error)
        else:
            break
    assert last > 0


@pytest.mark.parametrize(
    "function",
    [nlr.iter_recoloring_sequence, nlr.frozen_colorings, nlr.caterpillar_encodings],
)
def test_an_iterator_is_undecided_too(function, monkeypatch):
    def fail(*arguments):
        yield refuse()

    monkeypatch.setattr(LabeledInstance, "moves", fail)
    monkeypatch.setattr(nx.Graph, "copy", refuse)
    items = function(*CALLS[function])
    with pytest.raises(nlr.RecoloringUndecided, match="memory ran out"):
        next(items)


def test_the_best_result_outlasts_the_memory(monkeypatch):
    keep_best = Budget.keep_best
    monkeypatch.setattr(Budget, "keep_best", lambda *x: refuse(keep_best(*x)))
    with pytest.raises(nlr.RecoloringUndecided, match="memory ran out") as caught:
        nlr.recoloring_obstruction(*NO)
    assert not nlr.is_list_recolorable(RING.subgraph(caught.value.best), *NO[1:])


def test_a_rule_is_not_blamed_and_the_memory_is_freed():
    tables = []

    def greedy(a, b):
        table = np.zeros(8)
        tables.append(weakref.ref(table))
        raise MemoryError

    for function, given in (nlr.is_list_recolorable, YES), (nlr.clashes, (RING, FLAT)):
        with pytest.raises(nlr.RecoloringUndecided) as caught:
            function(*given, conflicts=greedy)
        assert isinstance(caught.value.__cause__, MemoryError)
        assert tables[-1]() is None


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("x.so: failed to map segment from shared object", nlr.RecoloringUndecided),
        ("No module named 'pysat'", ImportError),
    ],
)
def test_a_library_that_does_not_load(message, expected, monkeypatch):
    def load(*arguments):
        raise ImportError(message)

    monkeypatch.setattr(formula.Formula, "__init__", load)
    with pytest.raises(expected):
        list(nlr.frozen_colorings(RING, 3))


def test_sat_needs_no_thread(monkeypatch):
    tries = []

    def start(thread):
        tries.append(thread)
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(formula, "_CLAUSES_WITHOUT_THREAD", 0)
    monkeypatch.setattr(threading.Thread, "start", start)
    assert len(list(nlr.frozen_colorings(RING, 3))) == 6
    assert tries


@needs_compiled
@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_under_a_real_limit():
    code = """
import pathlib, resource, networkx as nx, nx_list_recolor as nlr
G = nx.path_graph(2000)
pages = int(pathlib.Path("/proc/self/statm").read_text().split()[0])
limit = pages * resource.getpagesize() + 2**25
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
try:
    nlr.number_of_list_colorings(G, 20_000)
except nlr.RecoloringUndecided as error:
    print(error)
print(nlr.number_of_list_colorings(nx.path_graph(2), 3))
"""
    assert run_python(code).splitlines() == ["Undecided: the memory ran out.", "6"]
