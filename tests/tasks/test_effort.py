"""`effort`, `executor` and `progress`, for sequences and for rounds."""

import math
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import components
from nx_list_recolor._tasks.rounds import best, planner
from nx_list_recolor._tasks.shortest import fewer_moves

from ..benchmarks.tight import defragmentation
from ..helpers import instances
from ..helpers.brute_force import examples
from ..helpers.executors import Failing, Recording
from ..helpers.marks import needs_compiled
from ..helpers.schedules import is_schedule, solved_examples

pytestmark = needs_compiled
EFFORTS = 0, 0.02, 0.1, 0.5, 0.7, 1, 1.3, 2, 3, 4.2, 6


@pytest.fixture
def brief_passes(monkeypatch):
    """Leave something for later passes to gain."""
    monkeypatch.setattr(components, "_SMALLEST_TO_SPLIT", 0)
    monkeypatch.setattr(fewer_moves, "_MOST_PLANNING_STEPS", 1 << 23)
    monkeypatch.setattr(fewer_moves, "_LEAST_PLANNING_STEPS_PER_SIZE", 1)
    monkeypatch.setattr(fewer_moves, "_PROOF_STEPS", 1 << 18)
    monkeypatch.setattr(best, "_STEPS_TO_THIN", 1 << 18)
    for name in "_STEPS", "_STEPS_PER_ROUND", "_MOST_STEPS_AFRESH":
        monkeypatch.setattr(planner, name, 1 << 22)
    monkeypatch.setattr(planner, "_MOST_STEPS_FOR_ARCS", 0)


@cache
def network(pieces):
    return instances.disjoint_union(
        defragmentation(8, 70, 10, seed) for seed in range(pieces)
    )


def sequence(pieces, **options):
    """Return the size and the result."""
    moves = network(pieces).call(nlr.recoloring_sequence, **options)
    assert network(pieces).replays(moves)
    return len(moves), moves


def rounds(pieces, **options):
    found = network(pieces).call(nlr.recoloring_rounds, **options)
    assert is_schedule(network(pieces), found)
    return len(found), found


both_tasks = pytest.mark.parametrize("task", [sequence, rounds])
whole_or_in_pieces = pytest.mark.parametrize("pieces", [1, 3])


@both_tasks
@whole_or_in_pieces
@pytest.mark.parametrize("seed", range(2))
def test_more_effort_is_never_worse(task, pieces, seed, brief_passes):
    sizes = [task(pieces, effort=x, seed=seed)[0] for x in EFFORTS]
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[-1] < sizes[0]


@both_tasks
@whole_or_in_pieces
def test_the_executor_does_not_change_the_result(task, pieces, brief_passes):
    with ThreadPoolExecutor(1) as thread:
        alone = task(pieces, effort=8.5, executor=thread)
    with ThreadPoolExecutor(2) as threads:
        recording = Recording(threads)
        assert task(pieces, effort=8.5, executor=recording) == alone
    assert len(recording.futures) > 1
    with pytest.warns(RuntimeWarning, match="worker is gone"):
        assert task(pieces, effort=8.5, executor=Failing(1)) == alone


@both_tasks
@whole_or_in_pieces
def test_a_later_timeout_is_never_worse(task, pieces, brief_passes, ticking_clock):
    sizes = []
    for ticks in (round(1.6**k) for k in range(8, 20)):
        try:
            sizes.append(task(pieces, effort=2, timeout=ticks)[0])
        except nlr.RecoloringUndecided:
            assert not sizes
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[-1] < sizes[0]


def test_endless_effort_ends_with_a_proof():
    options = {"effort": math.inf, "timeout": None}
    for example, distance in examples(40, seed=7):
        if distance:
            assert len(example.call(nlr.recoloring_sequence, **options)) == distance
    for example, fewest in solved_examples(None)[:40]:
        if fewest:
            assert len(example.call(nlr.recoloring_rounds, **options)) == fewest


def test_rerouting_takes_effort():
    G = nx.grid_2d_graph(4, 4)
    paths = sorted(nx.all_shortest_paths(G, (0, 0), (3, 3)))
    for effort in 0, math.inf:
        moves = nlr.rerouting_sequence(G, paths[0], paths[-1], effort=effort)
        assert [*(dict(enumerate(paths[0])) | dict(moves)).values()] == paths[-1]
    assert len(moves) == 3 * 3  # one step for each square between the two


@both_tasks
def test_progress_shows_the_best_and_its_bound(task, brief_passes, capsys):
    size = task(1, progress=True)[0]
    shown = re.findall(r"best: (\d+) [^(]*\(at least (\d+)", capsys.readouterr().err)
    last, bound = map(int, shown[-1])
    assert 0 < bound < last == size


@both_tasks
@pytest.mark.parametrize("effort", [-1, "1", math.nan, None, True])
def test_a_bad_effort_is_refused(task, effort):
    with pytest.raises(nlr.InvalidInstance, match=r"^effort must be"):
        task(1, effort=effort)
