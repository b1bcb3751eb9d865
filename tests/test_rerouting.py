"""Shortest path rerouting, and the paper's two reductions from it."""

import random
from itertools import islice

import networkx as nx
import pytest

import nx_list_recolor as nlr

from .helpers.brute_force import random_rerouting, reroutes, rerouting_distance
from .helpers.marks import needs_compiled


def draw_cases():
    rng = random.Random(11)
    drawn = [
        (x, rerouting_distance(*x))
        for x in (random_rerouting(rng) for _ in range(1200))
    ]
    trivial = ((nx.path_graph(2), [0], [0]), 0)
    return [trivial, *drawn[:150], *(case for case in drawn[150:] if case[1] is None)]


CASES = draw_cases()


def test_cases_cover_short_paths_and_both_answers():
    assert {len(source) - 1 for (_, source, _), _ in CASES} >= {0, 1, 2, 5}
    assert sum(distance is None for _, distance in CASES) > 10


@pytest.mark.parametrize("method", ["auto", "encoding", "exhaustive"])
def test_rerouting_agrees_with_brute_force(method, kernels):
    functions = (
        nlr.rerouting_sequence,
        nlr.iter_rerouting_sequence,
        nlr.shortest_rerouting_sequence,
    )
    for case, distance in CASES:
        assert nlr.is_reroutable(*case, method=method, timeout=None) is (
            distance is not None
        )
        for function in functions:
            if distance is None:
                with pytest.raises(nlr.NoRecoloringSequence):
                    function(*case, method=method)
            else:
                moves = list(function(*case, method=method, timeout=None))
                assert reroutes(*case, moves)
        assert distance is None or len(moves) == distance


@pytest.mark.parametrize(
    "function", [nlr.is_reroutable, nlr.shortest_path_rerouting_reduction]
)
@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ([0, 1, 2], [0, 4, 3, 2], "target_path is not a shortest path"),
        ([0, 4, 3, 2], [0, 1, 2], "source_path is not a shortest path"),
        ([0, 1, 0], [0], "source_path is not a shortest path"),
        ([0, 1, 2], [2, 1, 0], "do not share their ends"),
        ([0, 2], [0, 2], r"\(0, 2\) is not an edge"),
        ([0, "1"], [0, 1], "differ only in type"),
        ([0, [1]], [0, 1], "is not in H"),
        ([], [], "empty"),
        ({0, 1}, [0, 1], "must be a list of nodes"),
    ],
)
def test_bad_paths(function, source, target, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        function(nx.cycle_graph(5), source, target)


def test_other_refusals():
    case = nx.cycle_graph(6), [0, 1, 2, 3], [0, 5, 4, 3]
    instance = nlr.shortest_path_rerouting_reduction(*case)
    with pytest.raises(nlr.InvalidInstance, match="5 is not adjacent to 2"):
        nlr.rerouting_to_recoloring(instance, [(1, 5)])
    with pytest.raises(nlr.InvalidInstance, match="has kind None"):
        nlr.threshold_extension(case[0])
    H = nx.Graph()  # two layers of 4,500 nodes
    for i in range(4500):
        nx.add_path(H, ["s", (1, i), (2, i), "t"])
    wide = H, *(["s", (1, i), (2, i), "t"] for i in range(2))
    clique = nx.empty_graph(4500)
    nx.set_node_attributes(clique, "layer", "kind")
    for function, arguments in [
        (nlr.is_reroutable, wide),
        (nlr.shortest_path_rerouting_reduction, wide),
        (nlr.threshold_extension, [clique]),
    ]:
        with pytest.raises(nlr.InvalidInstance, match="past the limit"):
            function(*arguments)


@needs_compiled
def test_billions_of_moves(reference_cases):
    for case in reference_cases("rerouting", "sp030"):
        arguments = case.graph, case.source_path, case.target_path
        assert nlr.is_reroutable(*arguments, timeout=None) is case.answer
        G, *rest = nlr.shortest_path_rerouting_reduction(*arguments)
        for graph in G, nlr.threshold_extension(G):
            assert nlr.is_list_recolorable(graph, *rest, timeout=None) is case.answer
        if case.answer:
            moves = list(islice(nlr.iter_rerouting_sequence(*arguments), 5000))
            end = [dict(moves).get(i, node) for i, node in enumerate(case.source_path)]
            assert len(moves) == 5000 and reroutes(
                case.graph, case.source_path, end, moves
            )
