"""Each part of `recoloring_rounds` by itself."""

import random

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import finish, run_for
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._sat import formula
from nx_list_recolor._tasks.rounds import bounds, planner, search
from nx_list_recolor._tasks.rounds.schedules import from_routes, grouped
from nx_list_recolor.planning import _in_labels

from ..helpers import instances
from ..helpers.marks import needs_compiled
from ..helpers.schedules import is_schedule, solved_examples
from ..helpers.strategies import only


def random_walk(example, labeled, rng, length):
    """Return moves as labels and as slots, and the instance that they solve."""
    moves, slots, now = [], [], dict(example.source)
    for slot in rng.choices(range(len(labeled.instance.color)), k=length):
        ((node, color),) = labeled.moves(np.array([slot]))
        if color != now[node] and example.fits(now, node, color):
            moves.append((node, color))
            slots.append(slot)
            now[node] = color
    target = labeled.slots([now[v] for v in labeled.nodes]).astype(np.int32)
    return moves, np.array(slots, np.int32), labeled.instance._replace(target=target)


@pytest.mark.parametrize("cap", [None, 2, 3])
def test_grouping_is_that_of_recoloring_schedule(cap):
    rng = random.Random(0)
    for example, _ in solved_examples(None):
        labeled = instances.indexed(example)
        moves, slots, instance = random_walk(example, labeled, rng, 60)
        expected = nlr.recoloring_schedule(
            example.graph, example.lists, example.source, moves,
            conflicts=example.conflicts, max_per_round=cap,
        )  # fmt: skip
        found = _in_labels(
            labeled, grouped(instance, slots, Rollout(cap or NO_CAP), Budget())
        )
        assert list(map(set, found)) == list(map(set, expected))


@pytest.mark.parametrize("cap", [None, 1, 2])
def test_bounds_agree_with_brute_force(cap, monkeypatch):
    monkeypatch.setattr(bounds, "_FEWEST_NODES", 2)
    for example, fewest in solved_examples(cap):
        if fewest:
            labeled = instances.indexed(example)
            instance, heat = labeled.instance, np.arange(len(example.graph))
            precedences = bounds.Precedences(instance, Budget())
            prover = bounds.Prover(
                instance, Rollout(cap or NO_CAP), precedences, heat, Budget()
            )
            assert 1 <= precedences.longest_chain <= fewest
            if precedences.longest_chain < fewest:
                assert finish(prover.decide(fewest - 1)) is False
            schedule = from_routes(finish(prover.decide(fewest)))
            assert is_schedule(example, _in_labels(labeled, schedule), cap)
            assert schedule.rounds == fewest


def test_forced_precedences_prove_a_chain_without_sat(monkeypatch):
    monkeypatch.setattr(formula, "MOST_CLAUSES", 0)
    G = nx.path_graph(200)
    ends = {v: v for v in G}, {v: v + 1 for v in G}
    lists = {v: [v, v + 1] for v in G}
    assert len(nlr.recoloring_rounds(G, lists, *ends, optimal=True)) == 200


@pytest.mark.parametrize("cap", [None, 2])
def test_search_alone_reaches_the_optimum(cap):
    squeezed = 0
    for example, fewest in solved_examples(cap):
        if fewest:
            labeled = instances.indexed(example)
            instance = labeled.instance
            every_slot = np.arange(len(instance.color))
            slot_of = dict(zip(labeled.moves(every_slot), every_slot))
            slots = [slot_of[move] for move in example.call(nlr.recoloring_sequence)]
            schedule = grouped(instance, np.array(slots), Rollout(1), Budget())
            local = search.LocalSearch(
                instance, Rollout(cap or NO_CAP), instances.context()
            )
            while schedule.rounds > fewest:
                attempts = local.squeeze(schedule)
                schedule = finish(run_for(attempts, 1 << 24))
                assert is_schedule(example, _in_labels(labeled, schedule), cap)
                squeezed += 1
    assert squeezed > 20


@needs_compiled
@pytest.mark.parametrize("cap", [None, 4])
@pytest.mark.parametrize("window", [1, 2, 5])
def test_never_worse_than_grouping_however_little_memory(cap, window, monkeypatch):
    monkeypatch.setattr(planner, "_STEPS", 1 << 22)
    monkeypatch.setattr(search, "most_rounds", lambda *_: window)
    for seed in range(4):
        G = nx.gnp_random_graph(30, 0.3, seed=seed)
        example = instances.two_greedy_colorings(G, 1, seed)
        moves = example.call(nlr.recoloring_sequence, seed=seed)
        plain = nlr.recoloring_schedule(
            G, example.lists, example.source, moves, max_per_round=cap
        )
        rounds = example.call(nlr.recoloring_rounds, max_per_round=cap, seed=seed)
        assert is_schedule(example, rounds, cap)
        assert (len(rounds), sum(map(len, rounds))) <= (len(plain), len(moves))


@needs_compiled
@pytest.mark.parametrize("seed", range(4))
def test_merging_in_a_narrow_window_beats_grouping(seed, monkeypatch):
    monkeypatch.setattr(search, "most_rounds", lambda *_: 5)
    G = nx.gnp_random_graph(30, 0.3, seed=seed)
    example = instances.two_greedy_colorings(G, 1, seed)
    with only("fewer rounds"):
        grouping = example.call(nlr.recoloring_rounds, seed=seed)
    with only("fewer rounds", "descent"), only("one round fewer", "merging"):
        rounds = example.call(nlr.recoloring_rounds, seed=seed, timeout=None)
    assert is_schedule(example, rounds)
    assert len(rounds) < len(grouping)


def test_proof_that_is_too_large_ends_with_its_bounds(monkeypatch):
    monkeypatch.setattr(formula, "MOST_CLAUSES", 0)
    monkeypatch.setattr(planner, "_STEPS_PER_ROUND", 1 << 18)
    G = nx.complete_graph(4)
    example = instances.with_colors(
        G, 5, {v: v for v in G}, {v: (v + 1) % 4 for v in G}
    )
    with pytest.raises(nlr.RecoloringUndecided, match="SAT: hit its cap") as caught:
        example.call(nlr.recoloring_rounds, optimal=True, timeout=None)
    assert caught.value.lower_bound < 5 == len(caught.value.best)
    assert is_schedule(example, caught.value.best)
