"""What a no and a timeout tell the caller."""

import pickle
import re
from itertools import pairwise

import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..helpers import instances
from ..helpers.brute_force import examples
from ..helpers.certificates import SAMPLES, blocked_swap

SEQUENCES = [
    nlr.recoloring_sequence,
    nlr.iter_recoloring_sequence,
    nlr.shortest_recoloring_sequence,
    lambda *instance, **rules: nlr.recoloring_repair(*instance, [], **rules),
]


def no(function, *arguments, **options):
    with pytest.raises(nlr.NoRecoloringSequence) as caught:
        function(*arguments, **options)
    return caught.value


@pytest.mark.parametrize("function", SEQUENCES)
@pytest.mark.parametrize("size", [2, 7])
def test_on_two_colors_two_neighbors_wait_for_each_other(function, size):
    G = nx.path_graph(size)
    source, target = ({v: "xy"[(v + i) % 2] for v in G} for i in (0, 1))
    error = no(function, G, ["x", "y"], source, target)
    u, v = error.nodes
    assert G.has_edge(u, v) and not re.search("three|wind", str(error))
    assert f"{u} needs color {target[u]!r}, but node {v} is on {source[v]!r}" in str(
        error
    )
    advised = set(re.findall(r"recoloring_\w+", str(error)))
    assert len(advised) == 3 and advised <= set(nlr.__all__)
    assert pickle.loads(pickle.dumps(error)).nodes == error.nodes


def test_those_said_to_wait_do_wait():
    rings = 0
    for example, distance in examples(75, seed=21):
        if distance is not None:
            continue
        error = no(example.call, nlr.recoloring_sequence)
        assert error.nodes and set(error.nodes) <= set(example.graph)
        if "wait for one another" in str(error):
            here, there = example.source, example.target
            if "backward" in str(error):
                here, there = there, here
            rings += 1
            named = str(error).partition("wait for")[0]
            ring = [
                v for v in error.nodes if re.search(rf" {re.escape(repr(v))},? ", named)
            ]
            for u, v in pairwise(ring + ring[:1]):
                assert example.graph.has_edge(u, v)
                assert example.clash(u, there[u], v, here[v])
    assert rings > 10


@pytest.mark.parametrize("name", ["path", "search", "encode", "classes", "runs"])
def test_the_nodes_are_a_no_whatever_the_reason(name):
    example = SAMPLES[name][0]()
    nodes = no(example.call, nlr.recoloring_sequence).nodes
    assert not example.induced(nodes).call(nlr.is_list_recolorable)


def test_a_hidden_ring_is_named_whole():
    example, ring = instances.hidden_ring(7)
    assert set(no(example.call, nlr.recoloring_sequence).nodes) == ring


def test_the_message_names_who_blocks_the_way_out():
    error = no(blocked_swap().call, nlr.recoloring_sequence)
    assert error.nodes == ["a", "b", "c"]
    assert "blame are 'c', where 'c' on 3 keeps 'a' off 3." in str(error)


def test_a_long_ring_is_cut_short():
    G = nx.cycle_graph(30)
    source, target = ({v: (v + i) % 3 for v in G} for i in (0, 1))
    error = no(nlr.recoloring_sequence, G, 3, source, target)
    assert sorted(error.nodes) == list(G)
    assert str(error).count("needs color") == 4 and "and so on" in str(error)


def test_a_rerouting_speaks_of_positions():
    error = no(nlr.rerouting_sequence, nx.cycle_graph(6), [0, 1, 2, 3], [0, 5, 4, 3])
    assert sorted(error.nodes) == [1, 2]
    assert "position" in str(error) and "recoloring_repair" not in str(error)


def test_best_is_a_valid_result_at_any_timeout(ticking_clock):
    G = nx.complete_graph(5)
    instance = G, 6, dict(zip(G, G)), {0: 1, 1: 0, 2: 3, 3: 4, 4: 2}
    kept = 0
    for timeout in range(1_000):
        try:
            nlr.shortest_recoloring_sequence(*instance, timeout=timeout)
            break
        except nlr.RecoloringUndecided as error:
            assert error.best == error.best_sequence
            if error.best is not None:
                kept += 1
                assert nlr.is_recoloring_sequence(*instance, error.best)
                assert error.lower_bound <= 7 <= len(error.best)
                assert pickle.loads(pickle.dumps(error)).best == error.best
    assert kept
