"""Rules and values that a graph carries are never lost, and labels keep their type."""

from io import BytesIO, StringIO

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr

from ..helpers.brute_force import examples

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*None counts")


@pytest.mark.filterwarnings("ignore:conflicts")
def test_reducing_twice_keeps_the_rules():
    for example, distance in examples(150):
        reduced = nlr.reduce_lists(*example.call(nlr.reduce_lists))
        assert nlr.is_list_recolorable(*reduced) is (distance is not None)


def test_the_rules_of_a_reader_hold_unless_switched_off():
    domains = StringIO("DOMAIN,7,30,31\nDOMAIN,8,30,31\nDOMAIN,9,30\n")
    G = nlr.read_fcc(domains, StringIO("ADJ+1,30,31,7,8\n"))
    plan = {7: 30, 8: 31, 9: 30}
    for graph in G, G.subgraph([7, 8]), nx.MultiGraph(G), nlr.IndexedGraph(G):
        assert not nlr.is_list_coloring(graph, "colors", plan)
        assert nlr.is_list_coloring(graph, "colors", plan, conflicts={})
    with pytest.raises(nlr.InvalidInstance, match="G has conflicts"):
        nlr.caterpillar_encoding(G, "colors", plan, plan)
    G.graph.clear()
    with pytest.warns(UserWarning, match="pass conflicts='conflicts'"):
        nlr.is_list_coloring(G, "colors", plan)


def test_the_defaults_of_graphml_hold():
    G = nx.Graph(["ab"], node_default={"now": 1}, edge_default={"gap": 3})
    G.add_edge("b", "c", gap=1)
    G.nodes["b"]["now"] = 3
    file = BytesIO()
    nx.write_graphml(G, file)
    G = nx.read_graphml(BytesIO(file.getvalue()))
    for now in "now", G.nodes(data="now"):
        assert nlr.is_list_coloring(G, 5, now)
        for gap in "gap", G.edges(data="gap"):
            assert not nlr.is_list_coloring(G, 5, now, conflicts=gap)


@pytest.mark.parametrize("lists", [3, 10**8, [0, 1, 2], list(range(500))])
def test_results_spell_colors_as_the_lists_do(lists):
    G, source, target = nx.path_graph(2), {0: 1.0, 1: 2.0}, {0: 2.0, 1: np.int8(1)}
    moves = nlr.recoloring_sequence(G, lists, source, target)
    moves += nlr.list_color(G, lists, close_to=source).items()
    assert {type(color) for _, color in moves} == {int}


def test_a_miss_by_rounding_shows_both_values():
    with pytest.raises(nlr.InvalidInstance, match=r"0.3 and 0.30+4 nearly match"):
        nlr.is_list_recolorable(nx.path_graph(1), np.arange(4) * 0.1, {0: 0.3}, {0: 0})


def test_the_nodes_and_edges_of_a_graph_are_colors():
    H = nx.path_graph("xyz")
    H.nodes["x"]["size"] = 1
    assert set(nlr.list_color(nx.complete_graph(3), H.nodes).values()) == set(H)
    assert set(nlr.list_color(nx.complete_graph(2), H.edges).values()) == set(H.edges)


def test_the_distances_of_a_bandwidth_file_are_not_dropped_in_silence():
    G = nlr.read_dimacs(StringIO("p band 2 1\ne 1 2 3\n"))
    with pytest.warns(UserWarning, match="pass conflicts='weight'"):
        assert nlr.is_list_coloring(G, 3, {1: 0, 2: 1})
