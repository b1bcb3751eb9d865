"""A no for each kind of step, and the check of an answer by its certificate."""

import io
from itertools import combinations

import networkx as nx

import nx_list_recolor as nlr

from . import instances
from .brute_force import Example


def through_a_file(certificate):
    nlr.write_certificate(certificate, file := io.StringIO())
    return nlr.read_certificate(io.StringIO(file.getvalue()))


def certified_no(example):
    """Tell whether `example` is a no, with its certificate stored and checked."""
    proof = example.call(nlr.recoloring_certificate, timeout=None)
    if proof is not None:
        stored = through_a_file(proof)
        assert example.call(nlr.is_recoloring_certificate, stored, timeout=None)
    return proof is not None


def kinds(certificate):
    return [step["step"] for step in certificate.data["steps"]]


def numbered(G, lists, source, target, conflicts=None):
    columns = (dict(zip(G, column)) for column in (lists, source, target))
    return Example(G, *columns, conflicts)


def blocked_swap():
    G = nx.Graph(["ab", "ac", "cd"])
    return numbered(G, [[1, 2, 3], [1, 2], [3], [1, 2]], [1, 2, 3, 1], [2, 1, 3, 2])


def reversed_ring():
    return numbered(nx.cycle_graph(5), [range(3)] * 5, [0, 1, 0, 1, 2], [1, 0, 1, 0, 2])


def twisted_path():
    lists = [[0, 1], *[range(3)] * 4, [0, 1]]
    return numbered(nx.path_graph(6), lists, [0, 1] * 3, [1, 0] * 3)


def full_link(unit=1):
    """Two blocks of 3 slots swap sides, where four blocks leave 2 slots free."""
    G, widths = nx.complete_graph(4), [3, 3, 1, 1]
    lists = [[c * unit for c in range(w, 21 - w, 2)] for w in widths]
    gaps = {(u, v): (widths[u] + widths[v]) * unit for u, v in combinations(G, 2)}
    ends = [3, 9, 13, 15], [9, 3, 13, 15]
    return numbered(G, lists, *([c * unit for c in end] for end in ends), gaps)


def under_a_clique():
    return instances.joined_to_clique(instances.swapped_mycielski(5), 2)


def rings_of_pairs(size):
    """An odd ring that winds, under pairs, with a fourth color of no use."""
    G = nx.cycle_graph(size)
    ends = ([2, *((v + i) % 2 for v in range(1, size))] for i in (0, 1))
    pairs = {(a, b) for a in range(4) for b in range(4) if a % 3 == b % 3}
    lists = [range(4), *[range(3)] * (size - 1)]
    return numbered(G, lists, *ends, dict.fromkeys(G.edges, pairs))


def three_classes():
    example = reversed_ring()
    example.lists = dict.fromkeys(example.graph, range(90))
    example.conflicts = dict.fromkeys(example.graph.edges, lambda a, b: a % 3 == b % 3)
    return example


def wide_ranges():
    G, gap = nx.complete_graph(3), 4 * 10**8
    ends = [0, gap, 2 * gap], [gap + 5, 0, 2 * gap + 7]
    return numbered(G, [range(10**9)] * 3, *ends, dict.fromkeys(G.edges, gap))


# By name: how to make the example, and the steps of its certificate.
SAMPLES = {
    "confine": (blocked_swap, ["confine"]),
    "cycle": (reversed_ring, ["winding"]),
    "path": (twisted_path, ["winding"]),
    "order": (full_link, ["order"]),
    "degree": (lambda: instances.swapped_mycielski(5), ["degree"]),
    "pin_by_search": (under_a_clique, ["pin", "confine", "degree"]),
    "pin_by_degree": (under_a_clique, ["pin", "confine", "degree"]),
    "search": (lambda: rings_of_pairs(5), ["search"]),
    "encode": (lambda: rings_of_pairs(21), ["encode"]),
    "classes": (three_classes, ["search"]),
    "runs": (wide_ranges, ["confine"]),
}
