"""The search over rounds by itself, and the short sequences that it gives."""

import random

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import finish, run_for
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._engines.reroute import plan
from nx_list_recolor._tasks.rounds.schedules import from_routes
from nx_list_recolor.planning import _in_labels

from ..benchmarks.tight import changing, defragmentation
from ..helpers import instances
from ..helpers.marks import needs_compiled
from ..helpers.schedules import is_schedule, solved_examples


@pytest.mark.parametrize("cap", [None, 2])
def test_plans_in_the_fewest_rounds_and_no_fewer(cap, kernels):
    tried = found = 0
    for example, fewest in solved_examples(cap)[:80]:
        if fewest and fewest > 1:
            labeled = instances.indexed(example)
            given = labeled.instance, Rollout(cap or NO_CAP), instances.context()
            assert finish(run_for(plan(*given, most=fewest - 1), 150_000)) is None
            table = finish(run_for(plan(*given, most=fewest), 1 << 20))
            tried, found = tried + 1, found + (table is not None)
            if table is not None:
                rounds = _in_labels(labeled, from_routes(table))
                assert is_schedule(example, rounds, cap)
    assert found > 0.9 * tried > 15


@needs_compiled
@pytest.mark.parametrize("as_function", [False, True])
def test_decides_a_packed_band(as_function):
    example = instances.packed_band(30, 4, 0)
    if as_function:
        example.conflicts = {
            edge: lambda a, b, gap=gap: abs(a - b) < gap
            for edge, gap in example.conflicts.items()
        }
    assert example.replays(example.call(nlr.iter_recoloring_sequence, method="reroute"))


@needs_compiled
def test_tight_network_takes_few_moves():
    example = defragmentation(cities=12, lightpaths=100, spare=10)
    moves = example.call(nlr.recoloring_sequence, timeout=None)
    assert example.replays(moves)
    assert len(moves) < 1.7 * changing(example)


@pytest.mark.parametrize("size", [pytest.param(90, marks=needs_compiled), 20])
def test_clique_takes_one_extra_move_for_each_cycle(size):
    target = dict(enumerate(random.Random(size).sample(range(size), size)))
    G = nx.complete_graph(size)
    example = instances.with_colors(G, size + 1, {v: v for v in G}, target)
    cycles = [x for x in nx.simple_cycles(nx.DiGraph(target.items())) if len(x) > 1]
    moves = example.call(nlr.recoloring_sequence)
    assert example.replays(moves)
    assert len(moves) == changing(example) + len(cycles)


def test_a_sequence_that_must_be_long_is_not_planned_afresh(reference_cases, caplog):
    (case,) = reference_cases("lgc", "lgc004")
    with caplog.at_level("DEBUG", "nx_list_recolor"):
        moves = nlr.recoloring_sequence(
            case.graph, case.lists, case.source, case.target, conflicts=case.conflicts
        )
    assert len(moves) == case.shortest
    assert "planning afresh" not in caplog.text and "shortening" in caplog.text
