"""The package as a networkx plugin."""

import copy
import pickle
from functools import partial

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._index import indexed_graph

from .helpers.brute_force import examples
from .helpers.subprocesses import run_python

pytestmark = pytest.mark.filterwarnings("ignore:(?s).*cached graph")
SOURCE, TARGET = {0: 0, 1: 1, 2: 2}, {0: 1, 1: 2, 2: 0}


def test_backend_keyword_and_dispatch_by_type():
    for example, distance in examples(30, seed=15):
        G, *rest = example.graph, example.lists, example.source, example.target
        for graph, backend in (G, "list_recolor"), (nlr.IndexedGraph(G), None):
            options = {"conflicts": example.conflicts, "backend": backend}
            assert nlr.is_list_recolorable(graph, *rest, **options) is (
                distance is not None
            )
            if distance is not None:
                moves = nlr.recoloring_sequence(graph, *rest, **options)
                assert moves == example.call(nlr.recoloring_sequence)
                assert nlr.is_recoloring_sequence(graph, *rest, moves, **options)


def test_every_kind_of_function_takes_an_indexed_graph():
    G = nlr.IndexedGraph(nx.path_graph(3))
    assert nlr.caterpillar_order(G) == [0, 1, 2]
    assert len(nlr.reconfiguration_graph(G, 2)) == 2
    assert nlr.is_list_coloring(G, 2, nlr.list_color(G, 2))
    assert nlr.is_reroutable(G, [0, 1, 2], [0, 1, 2])
    assert nlr.recoloring_schedule(G, 3, SOURCE, [(2, 0)]) == [[(2, 0)]]
    assert len(nlr.reduce_lists(G, 3, SOURCE, TARGET).graph) == 0
    assert len(nlr.caterpillar_encoding(G, 3, SOURCE, TARGET)) == 3


@pytest.mark.parametrize("backend", [None, "networkx", "list_recolor"])
@pytest.mark.parametrize("priority", [[], ["list_recolor"]])
def test_the_constructions_by_position_and_by_keyword(backend, priority):
    paths = [0, 1, 2, 3], [0, 5, 4, 3]
    instance = nlr.shortest_path_rerouting_reduction(nx.cycle_graph(6), *paths)
    T = nlr.threshold_extension(instance.graph)
    G = nx.path_graph(3)
    H = nlr.caterpillar_encoding(G, 3, SOURCE, TARGET)
    extend = partial(nlr.threshold_extension, backend=backend)
    encode = partial(nlr.caterpillar_encoding, backend=backend)
    with nx.config.backend_priority(generators=priority):
        for found in extend(instance.graph), extend(G=instance.graph):
            assert nx.utils.graphs_equal(found, T)
        indexed = instance._replace(graph=nlr.IndexedGraph(instance.graph))
        for found in extend(instance), extend(G=instance), extend(indexed):
            assert nx.utils.graphs_equal(found.graph, T)
        assert nx.utils.graphs_equal(encode(G, 3, SOURCE, TARGET), H)
        by_keyword = encode(G=G, lists=3, source=SOURCE, target=TARGET)
        assert nx.utils.graphs_equal(by_keyword, H)
        assert encode(G, 3, SOURCE).edges == H.edges


def test_indexing_happens_once(monkeypatch):
    G = nlr.IndexedGraph(nx.path_graph(3))
    monkeypatch.setattr(indexed_graph, "_index_adjacency", None)
    assert nlr.is_list_recolorable(G, 3, SOURCE, TARGET)


@pytest.mark.parametrize("how", ["keyword", "type", "view"])
def test_edits_in_place_are_seen(how):
    G = nx.path_graph(3)
    nx.set_node_attributes(G, {v: [0, 1, 2] for v in G}, "colors")
    graph = {"keyword": G, "type": nlr.IndexedGraph(G), "view": G.subgraph(G)}[how]

    def answer():
        return nlr.is_list_recolorable(
            graph, "colors", SOURCE, TARGET, backend="list_recolor"
        )

    assert answer() is True
    G.add_edge(0, 2)
    assert answer() is False
    G.nodes[0]["colors"].append(3)
    assert answer() is True
    G.nodes[0]["colors"].pop()
    assert answer() is False
    G.remove_node(2)
    assert answer() is True


@pytest.mark.parametrize(
    "clone", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_pickling(clone):
    G = clone(nlr.IndexedGraph(nx.path_graph(3)))
    assert clone(nlr.is_list_recolorable) is nlr.is_list_recolorable
    assert nlr.is_list_recolorable(G, 3, SOURCE, TARGET) is True
    G.networkx_graph.add_edge(0, 2)
    assert nlr.is_list_recolorable(G, 3, SOURCE, TARGET) is False
    error = nlr.RecoloringUndecided("late")
    error.lower_bound = 3
    assert clone(error).lower_bound == 3


def test_reload():
    code = """
import importlib, networkx as nx, nx_list_recolor as nlr
importlib.reload(nlr.recoloring)
importlib.reload(nlr)
G = nx.path_graph(1)
print(nlr.recoloring_sequence(G, 2, {0: 0}, {0: 1}, backend="list_recolor"))
"""
    assert run_python(code) == "[(0, 1)]\n"


def test_networkx_is_left_alone():
    code = """
import sys, networkx as nx
def snapshot():
    G = nx.petersen_graph()
    return dir(nx), nx.greedy_color(G), nx.shortest_path(G, 0, 7)
before = snapshot()
assert "nx_list_recolor" not in sys.modules
assert "list_recolor" in nx.utils.backends.backends
import nx_list_recolor
nx.config.backend_priority.algos = ["list_recolor"]
print(snapshot() == before)
"""
    assert run_python(code) == "True\n"


def test_another_backend_can_override_a_function(tmp_path):
    (tmp_path / "optimist.py").write_text(
        "def convert_from_nx(G, **options): return G\n"
        "def convert_to_nx(result, **options): return result\n"
        "def list_recolor_is_list_recolorable(G, *args, **options): return 'surely'\n"
    )
    metadata = tmp_path / "optimist-1.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: optimist\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text(
        "[networkx.backends]\noptimist = optimist\n"
    )
    code = """
import networkx as nx, nx_list_recolor as nlr
for backend in None, "optimist":
    print(nlr.is_list_recolorable(nx.Graph(), 1, {}, {}, backend=backend))
"""
    assert run_python(code, PYTHONPATH=str(tmp_path)) == "True\nsurely\n"


@pytest.mark.parametrize("how", ["keyword", "type"])
@pytest.mark.parametrize(
    "edit",
    [
        lambda G: G.add_edges_from([(0, 2), (1,)]),
        lambda G: G.add_edges_from([(0, 2), (1, None)]),
        lambda G: G.add_weighted_edges_from([(0, 2, 1), (1, 2)]),
        lambda G: G.remove_edges_from([(0, 1), 5]),
        lambda G: G.remove_nodes_from([1, []]),
    ],
)
def test_an_edit_that_failed_halfway_is_seen(how, edit):
    G = nx.path_graph(3)
    graph = G if how == "keyword" else nlr.IndexedGraph(G)
    before = nlr.reconfiguration_graph(graph, 3, backend="list_recolor")
    with pytest.raises((nx.NetworkXError, TypeError, ValueError)):
        edit(G)
    after = nlr.reconfiguration_graph(graph, 3, backend="list_recolor")
    assert set(before) != set(after) == set(nlr.reconfiguration_graph(G.copy(), 3))


def test_an_edit_behind_a_view_that_keeps_all_degrees_is_seen():
    G = nx.Graph([(0, 1), (2, 3)])
    indexed = nlr.IndexedGraph(G.copy(as_view=True))
    G.clear_edges()
    G.add_edges_from([(0, 2), (1, 3)])
    coloring = nlr.list_color(indexed, {0: [0], 1: [0], 2: [0, 1], 3: [0, 1]})
    assert coloring == {0: 0, 1: 0, 2: 1, 3: 1}


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_a_directed_graph_is_refused_alike_each_time(kind):
    G = nx.path_graph(3, kind)
    for _ in range(3):
        with pytest.raises(nx.NetworkXNotImplemented, match="directed"):
            nlr.is_list_recolorable(G, 3, SOURCE, TARGET, backend="list_recolor")


@pytest.mark.parametrize(
    "view",
    [
        lambda G: G.edge_subgraph([(0, 1, 0), (1, 2, 1)]),
        lambda G: nx.restricted_view(G, [3], [(0, 2, 0), (0, 1, 0)]),
        lambda G: nx.subgraph_view(G.subgraph(range(3)), filter_edge=lambda *e: e[2]),
    ],
)
def test_filtered_views_of_a_multigraph(view):
    G = nx.complete_graph(4, nx.MultiGraph)
    G.add_edges_from([(0, 1), (1, 2)])
    for graph in view(G), nlr.IndexedGraph(view(G)):
        assert nlr.is_list_recolorable(graph, 3, SOURCE, TARGET)
        assert nlr.is_list_coloring(graph, 2, nlr.list_color(graph, 2))
        assert nlr.caterpillar_order(graph) == [0, 1, 2]
        assert nlr.is_reroutable(graph, [0, 1, 2], [0, 1, 2])
