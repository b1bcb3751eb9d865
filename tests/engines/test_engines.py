"""One suite over every engine: alone on unreduced input, and forced by `method`."""

import logging
import random
from functools import cache, wraps
from itertools import product

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.instance import Part
from nx_list_recolor._core.outcome import Impossible, Possible, finish, run_for
from nx_list_recolor._engines.registry import ENGINES
from nx_list_recolor._solver.pipeline import solve

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, Example, examples
from ..helpers.certificates import certified_no


def with_distances(found):
    return [(example, example.distance()) for example in found]


@cache
def general():
    return examples(150)


@cache
def three_colors():
    return examples(150, colors=3, conflicts=False, most_nodes=9)


@cache
def caterpillars():
    return examples(150, shape="caterpillar", conflicts=False, most_nodes=8)


@cache
def joins():
    """Add cliques over tight parts, where a no has nothing frozen."""
    rng = random.Random(7)
    found = (instances.random_join(rng, x) for x in (False, *RULE_KINDS) * 6)
    return general() + with_distances(found)


@cache
def bands():
    """Add blocks in a band, where the wide ones may lack the room to pass."""
    rng, found = random.Random(0), []
    for spare, radius in product([1, 2, 3, 4] * 3, [(1, 1, 1), (2, 2, 1, 1)]):
        G, top = nx.complete_graph(len(radius)), 2 * sum(radius) + spare
        lists = {v: range(radius[v], top - radius[v] + 1) for v in G}
        gaps = {(u, v): radius[u] + radius[v] for u, v in G.edges}
        example = Example(G, lists, {}, {}, gaps)
        example.source, example.target = rng.sample(example.colorings(), 2)
        found.append(example)
    return general() + examples(30, conflicts="distances") + with_distances(found)


# By engine: its examples, the answers that it can give, and whether it always does.
YES, NO = {True}, {False}
PROMISES = {
    "direct": (general, YES, False),
    "three_color": (three_colors, YES | NO, True),
    "caterpillar": (caterpillars, YES | NO, True),
    "walk": (general, YES, True),
    "slide": (bands, YES, False),
    "reroute": (bands, YES, False),
    "order": (bands, NO, False),
    "encoding": (joins, YES | NO, True),
    "degree": (joins, NO, False),
    "exhaustive": (joins, YES | NO, True),
    "subgraph": (joins, NO, False),
    "pinning": (joins, NO, False),
}
SHAPED = [name for name, entry in ENGINES.items() if entry.shape]


def steps_for(name, possible):
    """Return enough work for an answer, or a little where it could only be wrong."""
    _, answers, always = PROMISES[name]
    return 1 << (12 if possible not in answers else 26 if always else 18)


def limited(engine, steps):
    @wraps(engine)
    def run(instance, context):
        attempt = engine(instance, context)
        return (yield from run_for(attempt, steps))

    return run


@pytest.mark.parametrize("name", ENGINES)
def test_engine_alone_agrees_with_brute_force(name, kernels):
    pool, answers, always = PROMISES[name]
    given = []
    for example, distance in pool():
        if distance == 0:
            continue
        possible, problem = distance is not None, instances.indexed(example)
        engine = limited(ENGINES[name].run, steps_for(name, possible))
        context = instances.context()._replace(solver=solve)
        outcome = finish(engine(problem.instance, context))
        if isinstance(outcome, Possible):
            moves = instances.labelled(problem, outcome.moves)
            assert example.replays(moves)
            assert outcome.shortest_length in (None, distance)
            assert outcome.shortest_length in (None, len(moves))
            given.append(True)
        elif isinstance(outcome, Impossible):
            assert not possible
            given.append(False)
        elif isinstance(outcome, Part):
            kept = finish(ENGINES["exhaustive"].run(outcome.instance, context))
            assert isinstance(kept, Possible) == possible
        else:
            assert not (always and possible in answers)
    assert set(given) == answers
    assert min(map(given.count, answers)) >= (30 if name == "direct" else 5)


def check_public_functions(example, possible, method):
    options = {"method": method, "timeout": None}
    assert example.call(nlr.is_list_recolorable, **options) is possible
    for function in nlr.recoloring_sequence, nlr.iter_recoloring_sequence:
        if possible:
            assert example.replays(example.call(function, **options))
        else:
            with pytest.raises(nlr.NoRecoloringSequence, match="node"):
                example.call(function, **options)


@pytest.mark.parametrize("method", ENGINES)
def test_forced_method_agrees_with_brute_force(method, monkeypatch, caplog):
    caplog.set_level(logging.INFO, "nx_list_recolor")
    pool, answers, always = PROMISES[method]
    entry = ENGINES[method]
    for example, distance in pool():
        possible = distance is not None
        run = limited(entry.run, steps_for(method, possible))
        monkeypatch.setitem(ENGINES, method, entry._replace(run=run))
        try:
            check_public_functions(example, possible, method)
        except nlr.RecoloringUndecided:
            assert not (always and possible in answers)
    # The reductions settle many examples, so the engine itself must be heard from.
    for answer in answers:
        assert f"{entry.name} answered {'yes' if answer else 'no'}" in caplog.text


def test_all_engines_together_agree_with_brute_force(kernels):
    for example, distance in general():
        check_public_functions(example, distance is not None, "auto")


@pytest.mark.parametrize("pool", dict.fromkeys(x[0] for x in PROMISES.values()))
def test_every_no_has_a_certificate(pool):
    for example, distance in pool():
        assert distance is not None or certified_no(example)


@pytest.mark.parametrize("method", SHAPED)
def test_method_that_does_not_apply(method):
    with pytest.raises(nlr.InvalidInstance, match=f"'{method}' does not apply"):
        instances.swapped_mycielski(4).call(nlr.is_list_recolorable, method=method)


@pytest.mark.parametrize("method", ["degree", "encoding", "exhaustive", "auto"])
def test_no_with_nothing_frozen(method):
    example = instances.swapped_mycielski(4)
    assert example.distance() is None
    assert example.call(nlr.is_list_recolorable, method=method, timeout=None) is False


def test_degree_never_separates_colorings_that_reach_each_other():
    example = instances.swapped_mycielski(4)
    reached, nodes = example.distances(), list(example.graph)
    for target in example.colorings()[::97]:
        example.target = target
        problem = instances.indexed(example)
        outcome = finish(ENGINES["degree"].run(problem.instance, instances.context()))
        assert (outcome is None) == (tuple(map(target.get, nodes)) in reached)


@pytest.mark.parametrize("method", ["subgraph", "auto"])
@pytest.mark.parametrize("length", [5, 31])
def test_no_from_a_subgraph(method, length):
    example, _ = instances.hidden_ring(length)
    assert example.call(nlr.is_list_recolorable, method=method, timeout=None) is False


@pytest.mark.parametrize("method", ["three_color", "caterpillar", "encoding", "auto"])
def test_long_path_needs_no_recursion(method):
    example = instances.unwinding_path(3000)
    example.target = {v: (color + 1) % 3 for v, color in example.source.items()}
    example.lists = {
        v: [0, 1, 2, ("own", v)][: 3 + (v % 100 == 50)] for v in example.graph
    }
    assert example.replays(
        example.call(nlr.recoloring_sequence, method=method, timeout=None)
    )


@pytest.mark.parametrize("seed", range(12))
def test_exact_engines_agree_on_narrow_graphs(seed):
    G = nx.grid_2d_graph(2, 5) if seed % 2 else nx.circular_ladder_graph(5)
    example = instances.two_greedy_colorings(G, 0, seed)
    example.lists = {v: {example.source[v], example.target[v], seed % 4, 3} for v in G}
    answers = {
        example.call(nlr.is_list_recolorable, method=method, timeout=None)
        for method in ("auto", "encoding", "exhaustive")
    }
    assert answers == {example.distance() is not None}


def test_components_are_independent():
    yes = [example for example, distance in general() if distance]
    whole = instances.disjoint_union([*yes, instances.unwinding_path(9)])
    assert whole.replays(whole.call(nlr.recoloring_sequence, timeout=None))
    spoiled = instances.disjoint_union([*yes, instances.swapped_mycielski(4)])
    assert spoiled.call(nlr.is_list_recolorable, timeout=None) is False


def test_portfolio_logs_and_shows_progress(caplog, capsys):
    with caplog.at_level(logging.INFO, "nx_list_recolor"):
        instances.swapped_mycielski(4).call(nlr.is_list_recolorable, progress=True)
    assert "answered no for 11 nodes" in caplog.text
    assert "recoloring" in capsys.readouterr().err
