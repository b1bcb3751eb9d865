"""The dynamic program against its definitions."""

import random
import re
from itertools import pairwise

import networkx as nx
import pytest

import nx_list_recolor as nlr

from .helpers.brute_force import Example, examples, random_example
from .helpers.instances import disjoint_union
from .helpers.work import lines_in

EXAMPLES = examples(120, seed=9, shape="caterpillar", conflicts=False)


def encoding_by_definition(example, nodes, spine_node):
    part = example.induced(nodes)
    order, reached = list(part.graph), part.distances()
    at = order.index(spine_node)
    R = nx.empty_graph(reached)
    for state in reached:
        for i, node in enumerate(order):
            after = (
                (*state[:i], color, *state[i + 1 :]) for color in example.lists[node]
            )
            R.add_edges_from((state, x) for x in after if x in reached and x != state)
    still = nx.subgraph_view(R, filter_edge=lambda f, g: f[at] == g[at])
    e_node = {
        f: i
        for i, members in enumerate(nx.connected_components(still))
        for f in members
    }
    source, target = (
        e_node.get(tuple(map(x.get, order))) for x in (part.source, part.target)
    )
    H = nx.Graph((e_node[f], e_node[g]) for f, g in R.edges if e_node[f] != e_node[g])
    for f, x in e_node.items():
        H.add_node(x, color=f[at], initial=x == source, target=x == target)
    return H


def test_each_encoding_matches_its_definition():
    def same_labels(a, b):
        return all(a[key] == b[key] for key in ("color", "initial", "target"))

    for example, distance in EXAMPLES:
        order = nlr.caterpillar_order(example.graph)
        encodings = list(example.call(nlr.caterpillar_encodings))
        assert [H.graph["node"] for H in encodings] == order
        for i, H in enumerate(encodings, start=1):
            expected = encoding_by_definition(example, order[:i], H.graph["spine_node"])
            assert nx.is_isomorphic(H, expected, same_labels)
        last = example.call(nlr.caterpillar_encoding)
        assert nx.utils.graphs_equal(last, encodings[-1])
        assert any(x for _, x in last.nodes(data="target")) == (distance is not None)


def test_spine_steps_record_what_they_merge():
    for example, _ in EXAMPLES:
        for before, H in pairwise(example.call(nlr.caterpillar_encodings)):
            merged = nx.get_node_attributes(H, "EN")
            if H.graph["node"] != H.graph["spine_node"]:
                assert not merged and set(H) <= set(before)
                continue
            for x, color in H.nodes(data="color"):
                assert nx.is_connected(before.subgraph(merged[x]))
                assert all(before.nodes[y]["color"] != color for y in merged[x])
                assert set(H[x]) == {y for y in H if y != x and merged[x] & merged[y]}


def test_size_bound():
    rng, checked = random.Random(10), 0
    for _ in range(400):
        example = random_example(rng, "caterpillar", conflicts=False, most_nodes=8)
        reduced = Example(*example.call(nlr.reduce_lists))
        for nodes in nx.connected_components(reduced.graph):
            part = reduced.induced(nodes)
            encodings = list(part.call(nlr.caterpillar_encodings))
            assert len(encodings[0]) <= 2
            for before, H in pairwise(encodings):
                assert len(H) <= len(before) + part.graph.degree(H.graph["node"])
                checked += 1
    assert checked > 300


def test_recognition_and_order_on_all_small_graphs():
    spider = nx.Graph([(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6)])
    for G in [*nx.graph_atlas_g()[1:], *nx.nonisomorphic_trees(9)]:
        matcher = nx.isomorphism.GraphMatcher(G, spider)
        expected = nx.is_tree(G) and not matcher.subgraph_is_isomorphic()
        assert nlr.is_caterpillar(G) is expected
        if not expected:
            with pytest.raises(nlr.InvalidInstance, match="not a caterpillar"):
                nlr.caterpillar_order(G)
            continue
        order = nlr.caterpillar_order(G)
        assert sorted(order) == sorted(G)
        assert G.degree(order[0]) <= 1 and G.degree(order[-1]) <= 1
        spine_node = order[0]
        for i, node in enumerate(order[1:], start=1):
            assert set(G[node]) & set(order[:i]) == {spine_node}
            spine_node = node if G.degree(node) > 1 else spine_node
    assert nlr.is_caterpillar(nx.Graph()) is False
    assert nlr.is_caterpillar(nx.MultiGraph([(0, 1), (0, 1), (1, 1)])) is True


def test_long_lists():
    G, coloring = nx.star_graph(3), {0: 0, 1: 1, 2: 1, 3: 1}
    lists = {0: [0, 1], 1: [0, 1], 2: range(10**9), 3: [0, 1]}
    assert len(nlr.caterpillar_encoding(G, lists, coloring, coloring)) == 1
    with pytest.raises(nlr.InvalidInstance, match="past the limit of 1,000"):
        nlr.caterpillar_encodings(G, 10**9, coloring, coloring)


def test_work_is_quadratic_in_the_colors():
    def work(colors):
        ends = {0: 0, 1: 1}, {0: 1, 1: 0}
        return lines_in(nlr.caterpillar_encoding, nx.path_graph(2), colors, *ends)

    assert work(80) < 4.5 * work(40)


def test_what_the_reductions_leave_can_be_encoded():
    shapes = set()
    drawn = examples(120, shape="caterpillar", conflicts=False, most_nodes=8)
    drawn = sorted(drawn, key=lambda x: len(x[0].call(nlr.reduce_lists).graph))
    for (one, first), (other, second) in pairwise(drawn):
        both = disjoint_union([one, other])
        reduced = nlr.reduce_lists(both.graph, both.lists, both.source, both.target)
        shapes.add(min(nx.number_connected_components(reduced.graph), 2))
        H = nlr.caterpillar_encoding(*reduced)
        is_yes = None not in (first, second)
        assert any(holds for _, holds in H.nodes(data="target")) is is_yes
    assert shapes == {0, 1, 2}


def test_without_a_target_only_its_attribute_is_missing():
    null = Example(nx.Graph(), {}, {}, {})
    for example in [null, *(example for example, _ in EXAMPLES)]:
        given = example.graph, example.lists, example.source
        found = [*nlr.caterpillar_encodings(*given), nlr.caterpillar_encoding(*given)]
        expected = list(example.call(nlr.caterpillar_encodings))
        expected.append(example.call(nlr.caterpillar_encoding))
        for H, marked in zip(found, expected, strict=True):
            for data in marked.nodes.values():
                del data["target"]
            assert nx.utils.graphs_equal(H, marked)


def test_every_attribute_is_documented():
    text = nlr.caterpillar_encoding.__doc__
    documented = set(re.findall(r"^ +``(\w+)``$", text, re.MULTILINE))
    for example, _ in EXAMPLES:
        H = example.call(nlr.caterpillar_encoding)
        absent = {"EN"} if len(example.graph) < 2 else set()
        assert all({*H.graph, *H.nodes[x]} == documented - absent for x in H)
        assert not any(data for *_, data in H.edges(data=True))
        assert H.graph["node"] == H.graph["spine_node"]
