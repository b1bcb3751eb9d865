"""For each way to a first schedule or to a no, a rollout that calls for it."""

import random

import networkx as nx

from nx_list_recolor import OFF

from .instances import (
    geometric_graph,
    hidden_ring,
    packed_band,
    two_greedy_colorings,
)
from .rollouts import Rollout


def network(size, seed, spare=2):
    G = geometric_graph(size, 6, random.Random(seed))
    return Rollout(**vars(two_greedy_colorings(G, spare, seed)))


def with_limits(example, **limits):
    return Rollout(**vars(example) | {"limits": limits})


def only_ends(example, *others):
    lists = {
        v: [*{example.source[v], example.target[v]}, *others] for v in example.graph
    }
    return Rollout(example.graph, lists, example.source, example.target)


def rings_of_waits(example):
    G = example.graph.to_directed()
    waits = G.edge_subgraph(
        (u, v) for u, v in G.edges if example.target[u] == example.source[v]
    )
    return [list(x) for x in nx.strongly_connected_components(waits) if len(x) > 1]


def twice_at_most(size, seed):
    """A dense graph, where sequences that ignore the limit move some node oftener."""
    G = nx.gnp_random_graph(size, 0.5, seed=seed)
    return with_limits(two_greedy_colorings(G, 1, seed), max_moves=dict.fromkeys(G, 2))


def just_in_time(size, seed):
    """A packed band has six rounds, which with 25 nodes is the fewest."""
    example = packed_band(size, 0, 0)
    return with_limits(example, windows=dict.fromkeys(example.graph, range(1, 7)))


def linked(size, seed):
    example = only_ends(network(size, seed))
    return with_limits(example, together=rings_of_waits(example))


def dark(size, seed):
    example = only_ends(network(size, seed), OFF)
    return with_limits(example, max_off=dict.fromkeys(example.graph, 3))


def crews(size, seed):
    """One crew does all, so the schedule is long."""
    return with_limits(network(size, seed), capacity=[(range(size), 2)])


def late(size, seed):
    """As `twice_at_most`, but a node must wait for thousands of rounds."""
    rollout = twice_at_most(size, seed)
    mover = next(v for v in rollout.graph if rollout.source[v] != rollout.target[v])
    return with_limits(rollout, **rollout.limits, windows={mover: range(5000, 10**9)})


def _beside(size, seed, small, lists, source, target, **limits):
    """Put a small instance, whose nodes are strings, beside an easy network."""
    big = network(size, seed)
    return Rollout(
        nx.union(big.graph, small),
        big.lists | lists,
        big.source | source,
        big.target | target,
        limits=limits,
    )


def _swap(size, seed, colors, **limits):
    ends = {"a": 0, "b": 1}, {"a": 1, "b": 0}
    lists = dict.fromkeys("ab", colors)
    return _beside(size, seed, nx.path_graph("ab"), lists, *ends, **limits)


def _clique(count, size, seed, **limits):
    """Pairs in a clique swap their colors, with one to spare."""
    name = [f"k{i}" for i in range(count)]
    ends = {v: i for i, v in enumerate(name)}, {v: i ^ 1 for i, v in enumerate(name)}
    lists = {v: list(range(count + 1)) for v in name}
    limits = {kind: dict.fromkeys(name, value) for kind, value in limits.items()}
    return _beside(size, seed, nx.complete_graph(name), lists, *ends, **limits)


def too_briefly_dark(size, seed):
    return _swap(size, seed, [0, 1, OFF], max_off={"a": 1, "b": 0})


def never_at_once(size, seed):
    """A chain of linked nodes must swap at one instant, but its ends never meet."""
    G = nx.path_graph(size)
    ends = ({v: (v + turn) % 2 for v in G} for turn in (0, 1))
    windows = {0: range(1, 10**9, 2), size - 1: range(2 + 2 * seed, 10**9, 2)}
    limits = {"together": [list(G)], "windows": windows}
    return Rollout(G, {v: [0, 1] for v in G}, *ends, limits=limits)


def too_few_moves(size, seed):
    """A hub is in two long rings of waits, and must park elsewhere for each.

    Its first place is where the middle of one ring wants to go. Its second is free
    only once the middle of the other ring has gone.
    """
    G = nx.Graph()
    source = {"hub": "from"}
    target = {"hub": "to"}
    for ring, first_place in ("a", "second"), ("b", "first"):
        name = [f"{ring}{i}" for i in range(16)]
        held = [*name[:8], first_place, *name[9:-1], "to"]
        nx.add_cycle(G, ["hub", *name])
        source |= dict(zip(name, held))
        target |= dict(zip(name, ["from", *held]))
    G.add_edges_from([("hub", "a8"), ("hub", "b9")])
    lists = {v: [source[v], target[v]] for v in G}
    lists["hub"] += ["first", "second"]
    max_moves = dict.fromkeys(G, 1) | {"hub": 2}
    return _beside(size, seed, G, lists, source, target, max_moves=max_moves)


def too_little_time(size, seed):
    return _clique(8, size, seed, windows=range(1, 5))


def wound_and_linked(size, seed):
    """The ring's no does not depend on the two nodes that are linked."""
    return with_limits(hidden_ring(31, seed)[0], together=[[0, 1]])


def wound(size, seed):
    return with_limits(hidden_ring(31, seed)[0], capacity=[([0, 1], 1)])
