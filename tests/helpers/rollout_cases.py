"""For each way to a first schedule or to a no, a rollout that calls for it."""

import random

import networkx as nx

from nx_list_recolor import OFF

from .instances import (
    geometric_graph,
    hidden_ring,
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


def once_or_twice(size, seed):
    """Only the nodes in rings may step aside, which few sequences respect."""
    example = network(size, seed)
    twice = {v: 2 for ring in rings_of_waits(example) for v in ring}
    return with_limits(example, max_moves=dict.fromkeys(example.graph, 1) | twice)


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
    """As `once_or_twice`, but a node must wait for thousands of rounds."""
    rollout = once_or_twice(size, seed)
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
    name = [f"p{i}" for i in range(12)]
    ends = ({v: (i + turn) % 2 for i, v in enumerate(name)} for turn in (0, 1))
    windows = {name[0]: range(1, 10**9, 2), name[-1]: range(2, 10**9, 2)}
    lists = {v: [0, 1] for v in name}
    limits = {"together": [name], "windows": windows}
    return _beside(size, seed, nx.path_graph(name), lists, *ends, **limits)


def too_few_moves(size, seed):
    """A ring of 14 waits needs one node to move twice, and to a color that it lacks."""
    name = [f"r{i}" for i in range(14)]
    ends = ({v: (i + turn) % 14 for i, v in enumerate(name)} for turn in (0, 1))
    lists = {v: [(i + step) % 14 for step in range(3)] for i, v in enumerate(name)}
    limits = {"max_moves": dict.fromkeys(name, 2)}
    return _beside(size, seed, nx.complete_graph(name), lists, *ends, **limits)


def too_little_time(size, seed):
    return _clique(14, size, seed, windows=range(1, 5))


def wound_and_linked(size, seed):
    """The ring's no does not depend on the two nodes that are linked."""
    return with_limits(hidden_ring(31, seed)[0], together=[[0, 1]])


def wound(size, seed):
    return with_limits(hidden_ring(31, seed)[0], capacity=[([0, 1], 1)])
