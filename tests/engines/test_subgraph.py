from itertools import islice

import networkx as nx

from nx_list_recolor._core.outcome import Impossible, finish
from nx_list_recolor._engines.subgraph import subgraph, tightest_first

from ..helpers import instances


def crowded_mast():
    """Four transceivers, too tightly packed to pass each other, and easy neighbors."""
    G = nx.complete_graph(4)
    wide = dict.fromkeys(G.edges, 4)
    G.add_edges_from((v % 4, v) for v in range(4, 16))
    easy = dict.fromkeys(range(4, 16), 2)
    source, target = {0: 0, 1: 4, 2: 8, 3: 12}, {0: 4, 1: 0, 2: 8, 3: 12}
    example = instances.with_colors(G, 15, source | easy, target | easy)
    example.lists.update(dict.fromkeys(easy, range(12)))
    example.conflicts = wide
    return instances.indexed(example).instance


def test_growth_counts_all_that_a_rule_blocks():
    assert set(islice(tightest_first(crowded_mast(), [0]), 4)) == {0, 1, 2, 3}


def test_a_small_core_is_searched_to_the_end():
    def undecided(instance, context):
        yield 1

    outcome = finish(
        subgraph(crowded_mast(), instances.context()._replace(solver=undecided))
    )
    assert isinstance(outcome, Impossible)
    assert sorted(outcome.nodes) == [0, 1, 2, 3]
