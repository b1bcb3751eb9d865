"""Each set of rules keeps the answer, and its lift gives a valid sequence."""

import random

import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Impossible, finish, outcome_for_whole
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._solver import lifting
from nx_list_recolor._solver.gadgets import undo_gadgets
from nx_list_recolor._solver.reductions import Level, reduce

from ..helpers import instances
from ..helpers.brute_force import Example, examples, random_rerouting

EXAMPLES = examples(240, seed=1)


def solve_through(problem, reduction):
    """Return the lifted shortest sequence of the core, or None."""
    if isinstance(reduction, Impossible):
        return None
    chunks = ()
    if reduction.core is not None:
        outcome = finish(exhaustive(reduction.core.instance, instances.context()))
        if isinstance(outcome, Impossible):
            return None
        chunks = outcome_for_whole(outcome, reduction.core).moves
    return instances.labelled(
        problem, lifting.lift(reduction, chunks, instances.context())
    )


@pytest.mark.parametrize("rules", Level)
def test_rules_keep_the_answer(rules, kernels):
    for example, distance in EXAMPLES:
        problem = instances.indexed(example)
        moves = solve_through(problem, reduce(problem.instance, Budget(), rules))
        assert (moves is None) == (distance is None)
        assert moves is None or example.replays(moves)
        if rules == Level.KEEP_LENGTH and moves:
            assert len(moves) == distance


def test_undoing_gadgets_keeps_the_answer():
    rng = random.Random(2)
    reduced = (
        nlr.shortest_path_rerouting_reduction(*random_rerouting(rng))
        for _ in range(300)
    )
    candidates = [Example(*x) for x in reduced if 3 <= len(x.graph) <= 11]
    undone = 0
    for example in candidates + [example for example, _ in EXAMPLES]:
        problem = instances.indexed(example)
        if (reduction := undo_gadgets(problem.instance, Budget())) is not None:
            undone += 1
            moves = solve_through(problem, reduction)
            assert (
                example.replays(moves)
                if moves is not None
                else example.distance() is None
            )
    assert undone > 40


def test_dominated_node_goes():
    example = instances.swapped_mycielski(4)
    example.graph.add_edges_from(("twin", v) for v in list(example.graph[10]))
    for mapping in example.lists, example.source, example.target:
        mapping["twin"] = mapping[10]
    instance = instances.indexed(example).instance
    assert len(reduce(instance, Budget(), Level.USUAL).deleted) == 0
    assert len(reduce(instance, Budget(), Level.THOROUGH).deleted) == 1


def test_lift_in_pieces(monkeypatch):
    monkeypatch.setattr(lifting, "_SHORTEST_PIECE", 1)
    example = instances.unwinding_path(80)
    for v in range(80):
        for depth, parent in enumerate([v, (v, 0), (v, 1)]):
            example.graph.add_edge(parent, (v, depth))
            example.lists[v, depth] = [0, 1, 2, 3][: 4 - (depth == 2)]
            for coloring in example.source, example.target:
                coloring[v, depth] = (coloring[parent] + 1) % 3
    assert example.replays(example.call(nlr.iter_recoloring_sequence, timeout=None))
