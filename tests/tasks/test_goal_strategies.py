"""Each strategy for goals and colorings does its job alone."""

import random

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._tasks.coloring import first

from ..benchmarks.ablation.goals import dense_plan, narrower_grid, squeeze, to_plan
from ..helpers.brute_force import Example
from ..helpers.marks import needs_compiled
from ..helpers.strategies import names_in, only

pytestmark = needs_compiled


def each_strategy_of(task):
    """Run a test once for each strategy of a task, with no other in the table."""

    @pytest.fixture(params=names_in(task))
    def name(request):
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


def test_a_first_coloring(coloring_strategy, monkeypatch):
    if coloring_strategy == "troubled nodes":
        G = nx.circulant_graph(200, [1, 2])
        G.add_edges_from(nx.complete_graph(range(50, 56)).edges)
        with pytest.raises(nx.NetworkXUnfeasible) as caught:
            nlr.list_color(G, 5)
        assert caught.value.nodes == list(range(50, 56))
        return
    assert coloring_strategy in ("ejections", "SAT")
    monkeypatch.setattr(first, "_FIRST_PASSES", 0)
    G = nx.gnp_random_graph(60, 0.5, seed=1)
    found = nlr.list_color(G, 11)
    assert nlr.is_list_coloring(G, 11, found)
    with only("first coloring"), pytest.raises((TypeError, IndexError)):
        nlr.list_color(G, 11)  # so the answer came from the table


def test_a_closer_coloring(closest_strategy):
    rng = random.Random(1)
    G = nx.gnm_random_graph(40, 80, seed=1)
    wishes = {v: rng.randrange(4) for v in G}

    def changes(effort):
        found = nlr.list_color(G, 4, close_to=wishes, effort=effort)
        assert nlr.is_list_coloring(G, 4, found)
        return sum(found[v] != wishes[v] for v in G)

    assert changes(1) < changes(0)


def test_a_first_way(first_strategy):
    example, goal = {
        "ordered": lambda: squeeze(60, 0.5, 3, 3),
        "target": swaps,
        "hub": swaps,
    }[first_strategy]()
    assert moves_to(example, goal, effort=0)
    with (
        only("first way to a goal"),
        pytest.raises((TypeError, IndexError, ValueError)),
    ):
        moves_to(example, goal, effort=0)  # so the answer came from the table


def test_a_cheaper_way(cheaper_strategy):
    example, goal = {
        "ordered": lambda: squeeze(30, 0.5, 2, 0),
        "unordered": lambda: squeeze(30, 0.5, 2, 0),
        "restarts": lambda: narrower_grid(40, 3, 5),
        "shortening": lambda: dense_plan(30, 0, 0),
        "proof": lambda: squeeze(30, 0.5, 2, 0),
    }[cheaper_strategy]()
    assert moves_to(example, goal) < moves_to(example, goal, effort=0)


def test_a_proof(proof_strategy):
    example, goal, fewest = {
        "MaxSAT": lambda: (*squeeze(30, 0.5, 2, 0), None),
        "best first": lambda: (*swaps(), 6),
    }[proof_strategy]()
    proved = moves_to(example, goal, effort=0, optimal=True)
    assert proved == (fewest or moves_to(example, goal))
