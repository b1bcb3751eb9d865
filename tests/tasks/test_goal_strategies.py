"""Each strategy for goals and colorings does its job alone."""

import logging
import random

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._tasks.nearest import cheapest

from ..benchmarks.ablation.goals import dense_plan, narrower_grid, squeeze, to_plan
from ..helpers.brute_force import Example
from ..helpers.marks import needs_compiled
from ..helpers.strategies import names_in, only

pytestmark = needs_compiled


def each_strategy_of(task):
    """Run a test once for each strategy of a task, with no other in the table."""

    @pytest.fixture(params=names_in(task))
    def name(request, caplog):
        caplog.set_level(logging.DEBUG, "nx_list_recolor")
        with only(task, request.param):
            yield request.param

    return name


coloring_strategy = each_strategy_of("first coloring")
closest_strategy = each_strategy_of("closest coloring")
first_strategy = each_strategy_of("first way to a goal")
cheaper_strategy = each_strategy_of("cheaper way to a goal")
proof_strategy = each_strategy_of("cheapest way to a goal")


def moves_to(example, goal, **options):
    end, moves = nlr.nearest_coloring(
        example.graph,
        example.lists,
        example.source,
        goal,
        conflicts=example.conflicts,
        **options,
    )
    example.target = end
    assert example.replays(moves)
    assert all(end[v] in (goal[v] if type(goal) is dict else goal) for v in end)
    return len(moves)


def swaps():
    """Two pairs of a clique swap their colors, which takes three moves each."""
    G = nx.complete_graph(4)
    lists = dict.fromkeys(G, range(5))
    return to_plan(Example(G, lists, {v: v for v in G}, {v: v ^ 1 for v in G}))


def test_a_first_coloring(coloring_strategy, caplog):
    if coloring_strategy == "troubled nodes":
        G = nx.circulant_graph(200, [1, 2])
        G.add_edges_from(nx.complete_graph(range(50, 56)).edges)
        with pytest.raises(nx.NetworkXUnfeasible) as caught:
            nlr.list_color(G, 5)
        assert caught.value.nodes == list(range(50, 56))
    else:
        G = nx.gnp_random_graph(40, 0.5, seed=6)
        assert nlr.is_list_coloring(G, 8, nlr.list_color(G, 8))
    assert f"{coloring_strategy} won a race" in caplog.messages


def test_a_closer_coloring(closest_strategy):
    rng = random.Random(1)
    G = nx.gnm_random_graph(40, 80, seed=1)
    wishes = {v: rng.randrange(4) for v in G}

    def changes(effort):
        found = nlr.list_color(G, 4, close_to=wishes, effort=effort)
        assert nlr.is_list_coloring(G, 4, found)
        return sum(found[v] != wishes[v] for v in G)

    assert changes(1) < changes(0)


def test_a_first_way(first_strategy, caplog):
    example, goal = {
        "ordered": lambda: squeeze(60, 0.5, 3, 2),
        "target": swaps,
        "hub": swaps,
    }[first_strategy]()
    assert moves_to(example, goal, effort=0)
    assert f"{first_strategy} won a race" in caplog.messages


def test_a_cheaper_way(cheaper_strategy, monkeypatch):
    if cheaper_strategy == "restarts":  # it is for a first way with many detours
        monkeypatch.setattr(
            cheapest, "offer_tidied", lambda gap, moves, _: gap.offer(moves)
        )
    (example, goal), seed = {
        "ordered": lambda: (squeeze(40, 0.3, 1, 1), 1),
        "unordered": lambda: (squeeze(40, 0.3, 1, 1), 1),
        "restarts": lambda: (narrower_grid(40, 4, 84), 0),
        "shortening": lambda: (dense_plan(120, 0, 1), 0),
        "proof": lambda: (squeeze(40, 0.3, 1, 1), 1),
    }[cheaper_strategy]()
    first = moves_to(example, goal, seed=seed, effort=0)
    assert moves_to(example, goal, seed=seed) < first


def test_a_proof(proof_strategy):
    example, goal, fewest = {
        "MaxSAT": lambda: (*squeeze(40, 0.3, 1, 1), 4),
        "best first": lambda: (*swaps(), 6),
    }[proof_strategy]()
    assert moves_to(example, goal, effort=0, optimal=True, seed=1) == fewest
