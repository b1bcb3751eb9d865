"""The keywords `effort` and `executor` of `recoloring_outages`, and late failures."""

import math
import random
import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import components
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._tasks.ways_out import first_outages, outages, search

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.executors import Failing, Recording
from ..helpers.marks import needs_compiled
from .test_outages import PATH, lightest, two_colors_each, undecided, works


def rest_is_recolorable(example, off):
    return example.induced(set(example.graph) - off).call(nlr.is_list_recolorable)


def many_components(count=4, size=14):
    return instances.disjoint_union(two_colors_each(size, i)[0] for i in range(count))


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(components, "_SMALLEST_TO_SPLIT", 0)


@pytest.fixture
def short_passes(monkeypatch):
    """End each pass after one hasty try, so that later ones have something to gain."""
    for name in "_EFFORT", "_EFFORT_PER_OUTAGE", "_PASSES":
        monkeypatch.setattr(outages, name, 1)
    monkeypatch.setattr(search, "FIRST_EFFORT", 1 << 10)
    monkeypatch.setattr(search, "_SHARE_OF_HITTING", 1)


@pytest.mark.filterwarnings("ignore:these outages work")
@pytest.mark.parametrize("rules", [None, *RULE_KINDS])
def test_no_effort_gives_a_set_that_works_and_endless_effort_the_lightest(rules):
    rng = random.Random(3)
    for example, distance in examples(20, seed=11, conflicts=rules, most_nodes=6):
        weight = {v: rng.choice([0, 1, 2.5, 4]) for v in example.graph}
        call = partial(example.call, nlr.recoloring_outages, weight=weight)
        first = call(effort=0)
        assert works(example, first)
        assert bool(first) == (distance is None)
        for off in call(effort=math.inf, timeout=None), call(effort=0, optimal=True):
            assert works(example, off)
            assert sum(map(weight.get, off)) == lightest(example, weight)


@pytest.mark.parametrize("rules", [None, *RULE_KINDS])
def test_ring_breakers_let_the_rest_move_straight(rules):
    for example, _ in examples(60, seed=5, conflicts=rules, most_nodes=7):
        ends = example.source, example.target
        example.lists = {v: list({end[v] for end in ends}) for v in example.graph}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*never mention")
            labeled = instances.indexed(example)
        instance = labeled.instance
        weight = np.ones(len(instance.source))
        off = first_outages.ring_breakers(
            instance, instance.source, instance.target, weight, Budget()
        )
        assert works(example, labeled.labels(off))
        assert bool(len(off)) == (example.distance() is None)


def test_no_effort_tidies_but_does_not_search(monkeypatch):
    monkeypatch.delattr(search.RemedySearch, "advance")
    star = nx.star_graph(20)
    ends = [{v: (v > 0) ^ flip for v in star} for flip in range(2)]
    assert nlr.recoloring_outages(star, 2, *ends, effort=0) == {0}
    off = nlr.recoloring_outages(star, 2, *ends, effort=0, weight={0: math.inf})
    assert off == set(star) - {0}


@needs_compiled
@pytest.mark.parametrize("count, size", [(1, 70), (3, 60)])
def test_more_effort_is_never_worse(short_passes, count, size):
    example = many_components(count, size)
    weight = {v: 1 + i % 5 for i, v in enumerate(example.graph)}
    for seed in range(2):
        totals = []
        for effort in 0, 0.3, 1, 1.5, 2, 3, 5:
            off = example.call(
                nlr.recoloring_outages, weight=weight, effort=effort, seed=seed
            )
            assert rest_is_recolorable(example, off)
            totals.append(sum(map(weight.get, off)))
        assert totals == sorted(totals, reverse=True)
        assert totals[0] > totals[2] > totals[-1]


@pytest.mark.parametrize("count", [1, 3])
def test_short_passes_end_in_a_proof(short_passes, small_pieces, count):
    example = many_components(count)
    call = partial(example.call, nlr.recoloring_outages, timeout=None)
    least = len(call(optimal=True, effort=0))
    assert len(call(effort=math.inf)) == len(call(optimal=True)) == least


@needs_compiled
@pytest.mark.parametrize("count, size, effort", [(4, 30, 2), (1, 90, 12)])
def test_the_executor_does_not_change_the_result(short_passes, count, size, effort):
    """With one component, the jobs are seeds."""
    example = many_components(count, size)
    call = partial(example.call, nlr.recoloring_outages, effort=effort, timeout=None)
    alone = call()
    for threads in 1, 3:
        with ThreadPoolExecutor(threads) as pool:
            executor = Recording(pool)
            assert call(executor=executor) == alone
        assert len(executor.futures) > 1
    for jobs in 0, 1:
        with pytest.warns(Warning, match="the worker is gone"):
            assert call(executor=Failing(jobs)) == alone


def test_infinite_weights_are_settled_before_any_job(small_pieces):
    example = many_components()
    weight = {v: math.inf for v in example.graph if v[0] == 2}
    with pytest.raises(nlr.NoRecoloringSequence, match="infinite") as error:
        example.call(nlr.recoloring_outages, weight=weight, executor=Failing(0))
    assert set(error.value.nodes) <= set(weight)


@needs_compiled
@pytest.mark.filterwarnings("ignore:these outages work")
def test_a_pass_over_pieces_keeps_its_gains_at_the_timeout(ticking_clock):
    example = many_components(4, 50)
    call = partial(example.call, nlr.recoloring_outages)
    first = len(call(effort=0, timeout=None))
    least = len(call(optimal=True, timeout=None))
    sizes = set()
    timeout = 200
    while least not in sizes:
        try:
            off = call(optimal=True, timeout=timeout)
        except nlr.RecoloringUndecided as error:
            off = error.best
            assert (error.lower_bound or 0) <= least
        if off is not None:
            assert example.induced(set(example.graph) - off).call(
                nlr.is_list_recolorable, timeout=None
            )
            sizes.add(len(off))
        timeout *= 1.2
    assert any(least < size < first for size in sizes)


def test_progress_shows_the_best_and_its_bound(capsys, small_pieces):
    off = many_components().call(nlr.recoloring_outages, progress=True)
    assert f"best: {len(off)} off (at least {len(off)})" in capsys.readouterr().err


@pytest.mark.parametrize("effort", [-1, math.nan, "1", None, True])
def test_bad_effort(effort):
    with pytest.raises(nlr.InvalidInstance, match="effort"):
        nlr.recoloring_outages(*PATH, effort=effort)


def run_out_of_memory(self):
    raise MemoryError


def run_out_of_time(self):
    self._context.budget.deadline = 0
    self._context.budget.check()


@pytest.mark.parametrize(
    "failure, effort, advice",
    [
        (run_out_of_memory, 1, "; the memory ran out"),
        (run_out_of_time, 1, "a longer timeout"),
        (run_out_of_time, 0, "; is_list_recolorable may tell"),
    ],
)
def test_the_warning_tells_what_ran_out(monkeypatch, failure, effort, advice):
    monkeypatch.setattr(first_outages, "trial", undecided)
    monkeypatch.setattr(search.RemedySearch, "advance", failure)
    with pytest.warns(UserWarning, match=re.escape(advice)) as caught:
        assert nlr.recoloring_outages(*PATH, effort=effort) == {"b"}
    assert ("timeout" in str(caught[0].message)) == ("timeout" in advice)
