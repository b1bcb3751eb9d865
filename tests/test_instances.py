from dataclasses import replace
from itertools import product

import networkx as nx
import pytest

import nx_list_recolor as nlr

from .helpers.brute_force import Example, examples

EXAMPLES = examples(240, seed=1)


def test_reduce_lists_meets_the_lemma():
    for example, distance in EXAMPLES:
        reduced = Example(*example.call(nlr.reduce_lists))
        if example.conflicts:
            pairs = nx.get_edge_attributes(reduced.graph, "conflicts").values()
            reduced = replace(reduced, conflicts={x.edge: x for x in pairs})
            assert nlr.is_list_coloring(
                reduced.graph, reduced.lists, reduced.source, conflicts="conflicts"
            )
        else:
            assert all(
                2 <= len(reduced.lists[v]) <= d + 1 for v, d in reduced.graph.degree
            )
        assert (reduced.distance() is None) == (distance is None)
        assert all(set(x) <= set(example.lists[v]) for v, x in reduced.lists.items())


def same_mod_3(a, b):
    return a % 3 == b % 3


@pytest.mark.parametrize("as_pairs", [False, True])
def test_edges_of_the_result_share_a_large_rule(as_pairs):
    G, rule = nx.complete_graph(3), same_mod_3
    if as_pairs:
        rule = [x for x in product(range(120), repeat=2) if same_mod_3(*x)]
    nx.set_edge_attributes(G, dict.fromkeys(G.edges, rule), "rule")
    ends = {v: v for v in G}, {v: v + 1 for v in G}
    reduced = nlr.reduce_lists(G, 120, *ends, conflicts="rule")
    rules = [x for _, _, x in reduced.graph.edges(data="conflicts")]
    assert len(rules) == 3
    assert len(set(map(id, rules))) == 1
    assert not nlr.is_list_recolorable(*reduced, conflicts="conflicts")
