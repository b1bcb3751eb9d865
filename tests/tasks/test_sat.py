"""The SAT layer, and the two ways to a first coloring that rest on it or race it."""

import random
import threading
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from nx_list_recolor import RecoloringUndecided
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import clashes_in, first_clash
from nx_list_recolor._core.outcome import Impossible, finish
from nx_list_recolor._sat import formula as formulas
from nx_list_recolor._sat.cardinality import Totalizer, at_most, clauses_for_at_most
from nx_list_recolor._sat.exclusions import Exclusions
from nx_list_recolor._sat.formula import FALSE, Formula
from nx_list_recolor._tasks.coloring.by_sat import color_by_sat
from nx_list_recolor._tasks.coloring.ejection import Ejection

from ..helpers.brute_force import FUNCTIONS, RULE_KINDS, random_example
from ..helpers.instances import context, index_instance


def indexed(G, lists, conflicts):
    return index_instance(G, lists, {}, conflicts, Budget(), keep="colors").instance


def pigeonholes(formula, holes):
    sits = formula.new_variables((holes + 1) * holes).reshape(-1, holes)
    for pigeon in sits:
        formula.add(pigeon.tolist())
    for one, other in combinations(sits, 2):
        formula.add_all(-one, -other)


def test_slices_keep_to_their_propagations():
    with Formula(Budget()) as formula:
        pigeonholes(formula, 12)
        for _ in range(20):
            spent = sum(formula.solve((), 1000)) // formulas._STEPS_PER_PROPAGATION
            assert 1000 <= spent < 2000


def test_timeout_cuts_into_a_slice(ticking_clock, monkeypatch):
    monkeypatch.setattr(formulas, "_PROPAGATIONS_PER_SLICE", 1 << 50)
    monkeypatch.setattr(formulas, "_CLAUSES_WITHOUT_THREAD", 0)
    threads = threading.active_count()
    budget = Budget(1000)
    with pytest.raises(RecoloringUndecided), Formula(budget) as formula:
        pigeonholes(formula, 20)
        budget.deadline += 4 - budget.remaining()
        next(formula.solve())
    assert threading.active_count() == threads


def assignments(variables):
    """Yield each way to set the variables, with how many it makes true."""
    for signs in product([1, -1], repeat=len(variables)):
        yield (variables * signs).tolist(), signs.count(1)


@pytest.mark.parametrize("length, most", [(1, 0), (4, 0), (4, 1), (7, 1), (7, 3)])
def test_at_most_counts_each_row_with_the_clauses_it_announces(length, most):
    with Formula(Budget()) as formula:
        rows = formula.new_variables(2 * length).reshape(2, length)
        at_most(formula, rows, most)
        assert formula.clauses == 2 * clauses_for_at_most(length, most)
        for row, other in rows, rows[::-1]:
            for literals, count in assignments(row):
                fits = finish(formula.solve(literals + other[:most].tolist()))
                assert fits is (count <= most)


def test_a_totalizer_counts_further_when_asked():
    with Formula(Budget()) as formula:
        variables = formula.new_variables(6)
        total = Totalizer.of(variables.tolist(), formula)
        for bound in range(1, 6):
            total.count_to(bound, formula)
            for literals, count in assignments(variables):
                fits = finish(formula.solve([*literals, -total.more_than[bound]]))
                assert fits is (count <= bound)


@pytest.mark.parametrize("rule", [1, 2, 3.5, 7, 19, *FUNCTIONS])
def test_exclusions_forbid_the_clashes_and_nothing_else(rule):
    rng, G = random.Random(0), nx.complete_graph(3)
    lists = {0: range(24), 1: range(24), 2: rng.sample(range(-5, 40), 20)}
    instance = indexed(G, lists, dict.fromkeys(G.edges, rule))
    with Formula(Budget()) as formula:
        holds = formula.new_variables(len(instance.color))
        holds[5:12] = FALSE
        Exclusions(instance, Budget()).add_to(formula, holds)
        (slots,) = (holds != FALSE).nonzero()
        clashing = clashes_in(instance).of
        for a, b in combinations(slots.tolist(), 2):
            answer = finish(formula.solve(holds[[a, b]].tolist()))
            assert answer is (b not in clashing(a))


@pytest.mark.parametrize("rule", [40, lambda a, b: a % 3 == b % 3])
def test_wide_rules_cost_no_clause_for_each_pair(rule):
    G = nx.complete_graph(12)
    assert len(Exclusions(indexed(G, 120, rule), Budget())) < 4 * 120 * G.size()


def test_sat_and_local_search_each_agree_with_brute_force():
    rng, answers = random.Random(4), set()
    for kind, _ in product([False, *RULE_KINDS], range(30)):
        example = random_example(rng, "dense", conflicts=kind)
        example.lists = {v: x[: rng.choice([2, 3])] for v, x in example.lists.items()}
        instance = indexed(example.graph, example.lists, example.conflicts)
        blank = np.full(len(example.graph), -1)
        exists = bool(example.colorings())
        by_sat = finish(color_by_sat(instance, blank, Budget()))
        goal, weights = np.ones(len(instance.color), bool), np.zeros(len(blank))
        search = Ejection(instance, blank, goal, weights, context(), is_ordered=False)
        assert finish(search.complete(1 << (22 if exists else 12))) is exists
        assert isinstance(by_sat, Impossible) is not exists
        for held in (by_sat, search.held) if exists else ():
            assert (instance.owner[held] == np.arange(len(held))).all()
            assert first_clash(instance, held.astype(np.int32), Budget()) < 0
        answers.add(exists)
    assert answers == {False, True}
