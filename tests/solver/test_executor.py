import multiprocessing
import os
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor, wait

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import workers
from nx_list_recolor._solver import lifting
from nx_list_recolor._solver.reductions import Reduction

from ..helpers import instances
from ..helpers.executors import Recording
from ..helpers.marks import needs_compiled

SPAWN = multiprocessing.get_context("spawn")
PARTS = [
    instances.two_greedy_colorings(nx.gnp_random_graph(25, 0.45, seed=seed), 1, seed)
    for seed in range(20)
]
YES = instances.disjoint_union(PARTS)
NO = instances.disjoint_union([*PARTS, instances.swapped_mycielski(4)])


def check(executor):
    recording = Recording(executor)
    options = {"executor": recording, "timeout": None}
    moves = YES.call(nlr.recoloring_sequence, **options)
    assert YES.replays(moves)
    assert NO.call(nlr.is_list_recolorable, **options) is False
    assert len(recording.futures) >= 32
    assert all(future.done() for future in recording.futures)
    with ThreadPoolExecutor(1) as other:
        assert moves == YES.call(nlr.recoloring_sequence, executor=other, timeout=None)


def test_process_pool():
    with ProcessPoolExecutor(2, SPAWN, instances.context) as executor:
        # Workers that are slow to start would count as busy, and keep their jobs.
        wait([executor.submit(int) for _ in range(2)])
        check(executor)


@needs_compiled
def test_dask_cluster():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        check(client.get_executor())
        assert YES.replays(YES.call(nlr.recoloring_sequence, executor=client))
        assert not any(client.processing().values())


class Dying(ProcessPoolExecutor):
    def submit(self, function, *arguments):
        return super().submit(os._exit, 1)


def test_dead_worker_gives_a_warning_and_the_right_answer():
    with Dying(1, SPAWN) as executor:
        with pytest.warns(RuntimeWarning, match="BrokenProcessPool"):
            assert YES.replays(YES.call(nlr.recoloring_sequence, executor=executor))
        with pytest.warns(RuntimeWarning, match="continuing without it"):
            assert NO.call(nlr.is_list_recolorable, executor=executor) is False


def test_restarts_stop_at_the_timeout():
    example = instances.swapped_mycielski(4)
    with ThreadPoolExecutor(2) as executor:
        recording = Recording(executor)
        with pytest.raises(nlr.RecoloringUndecided, match="timeout"):
            example.call(
                nlr.is_list_recolorable, method="walk", executor=recording, timeout=2
            )
        # The call does not wait for its jobs. This walk would go on for ever.
        assert recording.futures and not wait(recording.futures, timeout=120).not_done


def test_giving_up_and_refusing_pass_through():
    with ThreadPoolExecutor(2) as executor:
        with pytest.raises(nlr.RecoloringUndecided, match="every engine"):
            YES.call(nlr.is_list_recolorable, method="degree", executor=executor)
        with pytest.raises(nlr.InvalidInstance, match="does not apply"):
            YES.call(nlr.is_list_recolorable, method="caterpillar", executor=executor)


class Busy:
    """An executor that never gets round to a job."""

    def __init__(self):
        self.futures = []

    def submit(self, function, *arguments):
        self.futures.append(Future())
        return self.futures[-1]


def test_a_busy_executor_changes_nothing_and_keeps_no_job(monkeypatch):
    with ThreadPoolExecutor(1) as free:
        moves = YES.call(nlr.recoloring_sequence, executor=free)
    monkeypatch.setattr(workers, "_PATIENCE_SECONDS", 0)
    busy = Busy()
    assert YES.call(nlr.recoloring_sequence, executor=busy) == moves
    assert busy.futures and all(future.cancelled() for future in busy.futures)


def test_waiting_for_a_busy_executor_ends_at_the_timeout(monkeypatch, ticking_clock):
    busy, waits = Busy(), []
    monkeypatch.setattr(workers, "wait", lambda _, timeout, **__: waits.append(timeout))
    with pytest.raises(nlr.RecoloringUndecided, match="timeout"):
        YES.call(nlr.is_list_recolorable, executor=busy, timeout=200)
    assert 0 < len(waits) <= 200 and max(waits) < 0.5
    assert all(future.cancelled() for future in busy.futures)


def test_deciding_lifts_no_moves(monkeypatch):
    H = nx.grid_2d_graph(4, 4)
    paths = sorted(nx.all_shortest_paths(H, (0, 0), (3, 3)))
    instance = nlr.shortest_path_rerouting_reduction(H, paths[0], paths[-1])
    monkeypatch.setattr(lifting, "Timelines", None)
    with ThreadPoolExecutor(1) as pool:
        recording = Recording(pool)
        for seed in range(6):
            assert nlr.is_list_recolorable(*instance, seed=seed, executor=recording)
    assert recording.futures


def test_an_impossible_lift_is_a_loud_error():
    ends = {0: 0, 1: 1}, {0: 1, 1: 0}
    swap = instances.indexed(instances.with_colors(nx.path_graph(2), 2, *ends)).instance
    deleted, alive = np.array([1], np.int32), np.ones(4, bool)
    reduction = Reduction(swap, None, deleted, alive)
    with pytest.raises(RuntimeError, match="internal error"):
        list(lifting.lift(reduction, [swap.target[:1]], instances.context()))
