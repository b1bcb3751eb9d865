from dataclasses import replace
from functools import partial
from itertools import count

import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..helpers import instances
from ..helpers.brute_force import COLORS, RULE_KINDS, examples
from ..helpers.marks import needs_compiled

EXAMPLES = examples(180, seed=4)


def test_obstructions_are_impossible_and_minimal():
    for example, distance in EXAMPLES:
        nodes = example.call(nlr.recoloring_obstruction)
        assert (nodes is None) == (distance is not None)
        if nodes is not None:
            assert example.induced(nodes).distance() is None
            assert example.induced(nodes).call(nlr.is_list_recolorable) is False
            assert all(
                example.induced(nodes - {v}).distance() is not None for v in nodes
            )


@pytest.mark.parametrize("length", [5, 7, 41])
def test_hidden_ring_is_found(length):
    example, ring = instances.hidden_ring(length, seed=length)
    assert example.call(nlr.recoloring_obstruction, timeout=None) == ring


@needs_compiled
def test_reference_hidden_rings(reference_cases):
    for case in reference_cases("hidden"):
        length = int(case.name.rpartition("ring")[2])
        arguments = case.graph, case.lists, case.source, case.target
        found = nlr.recoloring_obstruction(*arguments, timeout=None)
        assert found == set(sorted(case.graph)[-length:]), case.name


def widened(example, added):
    lists = {v: [*colors, *added.get(v, ())] for v, colors in example.lists.items()}
    return replace(example, lists=lists)


def check_repair(example, repair):
    assert widened(example, repair).distance() is not None
    for node, colors in repair.items():
        assert colors and set(colors).isdisjoint(example.lists[node])
        for color in colors:
            fewer = {**repair, node: [c for c in colors if c != color]}
            assert widened(example, fewer).distance() is None


@pytest.mark.filterwarnings("ignore:.*never mention")
@pytest.mark.parametrize("spare", [["new"], COLORS[:2]])
def test_repairs_work_with_nothing_to_drop(spare):
    for example, distance in examples(150, seed=4, most_nodes=5):
        if widened(example, dict.fromkeys(example.graph, spare)).distance() is None:
            with pytest.raises(nlr.NoRecoloringSequence, match="not enough"):
                example.call(nlr.recoloring_repair, spare)
            continue
        repair = example.call(nlr.recoloring_repair, spare)
        assert (repair == {}) == (distance is not None)
        check_repair(example, repair)
        assert set().union(*repair.values()) <= set(spare)


@pytest.mark.filterwarnings("ignore:.*never mention")
@pytest.mark.parametrize("rules", RULE_KINDS)
def test_every_kind_of_rule(rules):
    for example, distance in examples(18, seed=5, conflicts=rules, most_nodes=5):
        if distance is not None:
            continue
        nodes = example.call(nlr.recoloring_obstruction)
        assert example.induced(nodes).distance() is None
        assert all(example.induced(nodes - {v}).distance() is not None for v in nodes)
        spare = list({c: None for x in example.lists.values() for c in x})
        if widened(example, dict.fromkeys(example.graph, spare)).distance() is None:
            with pytest.raises(nlr.NoRecoloringSequence):
                example.call(nlr.recoloring_repair, spare)
        else:
            check_repair(example, example.call(nlr.recoloring_repair, spare))


def errors_at_each_timeout(call):
    for timeout in count():
        try:
            call(timeout=timeout)
            return
        except nlr.RecoloringUndecided as error:
            yield error


def test_timeout_keeps_the_best_obstruction(ticking_clock):
    G = nx.lollipop_graph(4, 3)
    source = {v: v % 4 for v in G}
    example = instances.with_colors(G, 4, source, source | {0: 1, 1: 0})
    call = partial(example.call, nlr.recoloring_obstruction)
    errors = [x for x in errors_at_each_timeout(call) if x.best is not None]
    assert all(error.best >= {0, 1, 2, 3} for error in errors)
    assert errors[-1].best == {0, 1, 2, 3}
    assert "a subset" in str(errors[-1]) and "4 nodes to blame" in str(errors[-1])


def test_timeout_keeps_the_best_repair(ticking_clock):
    G = nx.path_graph(4)
    ends = ({v: (v + shift) % 2 for v in G} for shift in (0, 1))
    example = instances.with_colors(G, 2, *ends)
    call = partial(example.call, nlr.recoloring_repair, ["new"])
    errors = [x for x in errors_at_each_timeout(call) if x.best is not None]
    assert errors and errors[-1].lower_bound == 2
    assert all(widened(example, x.best).distance() is not None for x in errors)


def test_repair_of_many_obstructions():
    parts = [instances.hidden_ring(5, seed)[0] for seed in range(4)]
    repair = instances.disjoint_union(parts).call(
        nlr.recoloring_repair, ["new"], timeout=None
    )
    assert sorted((part, kind) for part, (kind, _) in repair) == [
        (i, "ring") for i in range(4)
    ]


def test_forms_of_spare():
    G = nx.path_graph("ab")
    G.nodes["b"]["extra"] = {2}
    arguments = G, 2, {"a": 0, "b": 1}, {"a": 1, "b": 0}
    assert nlr.recoloring_repair(*arguments, "extra") == {"b": [2]}
    assert nlr.recoloring_repair(*arguments, {"a": [], "b": [1, 2]}) == {"b": [2]}
    assert list(nlr.recoloring_repair(*arguments, 3).values()) == [[2]]
    for nothing in {}, [], 0:
        with pytest.raises(nlr.NoRecoloringSequence):
            nlr.recoloring_repair(*arguments, nothing)
    for spare, message in [
        ("gray", "spare: node 'a' has no attribute 'gray'"),
        ({"a": "gray"}, "spare: the list of node 'a' is the string"),
        ([[2]], "spare: color .2. of node 'a' is not hashable"),
    ]:
        with pytest.raises(nlr.InvalidInstance, match=message):
            nlr.recoloring_repair(*arguments, spare)
