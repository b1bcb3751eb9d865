from itertools import combinations

import networkx as nx
import pytest
from networkx.algorithms.threshold import is_threshold_graph

import nx_list_recolor as nlr

from .helpers.brute_force import Example, reroutes
from .test_rerouting import CASES


def test_reduction_has_pathwidth_two():
    for case, _ in CASES:
        G = nlr.shortest_path_rerouting_reduction(*case).graph
        kinds = nx.get_node_attributes(G, "kind")
        assert all({kinds[u], kinds[v]} == {"layer", "forbidden"} for u, v in G.edges)
        bags = []
        for i in range(1, len(case[1]) - 1):
            bags += [{i}, *({i, w, i + 1} for w in G[i] if i + 1 in G[w])]
        assert all(any({u, v} <= bag for bag in bags) for u, v in G.edges)
        for node in G:
            places = [i for i, bag in enumerate(bags) if node in bag]
            assert places == list(range(places[0], places[-1] + 1))


def test_reduction_is_series_parallel():
    for case, _ in CASES:
        G = nlr.shortest_path_rerouting_reduction(*case).graph
        while G:
            node = min(G, key=G.degree)
            assert G.degree(node) <= 2
            G.add_edges_from(combinations(list(G[node]), 2))
            G.remove_node(node)


def test_reduction_and_extension_keep_the_answer():
    for case, distance in CASES:
        instance = nlr.shortest_path_rerouting_reduction(*case)
        extended = nlr.threshold_extension(instance)
        for form in instance, extended:
            assert nlr.is_list_recolorable(*form) is (distance is not None)
            if len(form.graph) <= 9:
                assert (Example(*form).distance() is None) == (distance is None)
            if distance is not None:
                lifted = nlr.rerouting_to_recoloring(
                    form, nlr.rerouting_sequence(*case)
                )
                assert Example(*form).replays(lifted)
                moves = nlr.recoloring_to_rerouting(
                    form, nlr.recoloring_sequence(*form)
                )
                assert reroutes(*case, moves)


def test_extension_is_a_threshold_graph():
    for case, _ in CASES:
        G = nlr.shortest_path_rerouting_reduction(*case).graph
        before = G.copy()
        T = nlr.threshold_extension(G)
        assert nx.utils.graphs_equal(G, before)
        assert list(T) == list(G) and all(T.has_edge(*edge) for edge in G.edges)
        assert is_threshold_graph(T)
        for (u, a), (v, b) in combinations(T.nodes(data="weight"), 2):
            assert T.has_edge(u, v) == (a + b >= T.graph["threshold"])


def test_the_extended_instance_reaches_the_same_colorings():
    answers = []
    for case, distance in CASES:
        instance = nlr.shortest_path_rerouting_reduction(*case)
        extended = nlr.threshold_extension(instance)
        assert type(extended) is nlr.RecoloringInstance
        assert extended[1:] == instance[1:]
        alone = nlr.threshold_extension(instance.graph)
        assert nx.utils.graphs_equal(extended.graph, alone)
        if len(instance.graph) <= 12:
            assert Example(*extended).distances() == Example(*instance).distances()
            answers.append(Example(*extended).distance() is not None)
            assert answers[-1] is (distance is not None)
    assert min(answers.count(True), answers.count(False)) > 10


def two_routes():
    H = nx.cycle_graph(8)
    return nlr.shortest_path_rerouting_reduction(H, [0, 1, 2, 3, 4], [0, 7, 6, 5, 4])


@pytest.mark.parametrize("node", [1, (1, 1, 6)])
def test_the_extension_refuses_lists_that_a_new_edge_would_bind(node):
    instance = two_routes()
    instance.lists[node].append("spare")
    nlr.threshold_extension(instance)
    instance.lists[3].append("spare")
    with pytest.raises(nlr.InvalidInstance, match="share color 'spare'"):
        nlr.threshold_extension(instance)


def test_the_extension_refuses_an_instance_with_conflicts():
    instance = nlr.reduce_lists(*two_routes(), conflicts=0.5)
    with pytest.raises(nlr.InvalidInstance, match="has conflicts"):
        nlr.threshold_extension(instance)
