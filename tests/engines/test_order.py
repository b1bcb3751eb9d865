import random
from itertools import combinations

import networkx as nx
import pytest

from nx_list_recolor._core.outcome import finish
from nx_list_recolor._engines.order import ORDER, find_jam

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, Example, examples


def jam_of(example):
    """Return the radius of each node of the jam that is found, or None."""
    labeled = instances.indexed(example)
    jam = finish(find_jam(labeled.instance))
    return jam and dict(zip(labeled.labels(jam.nodes), jam.radii.tolist()))


def confirms(example, radius):
    """Check the argument from the definitions."""
    lists, (u, v, *_) = example.lists, radius
    for x, y in combinations(radius, 2):
        pairs = [(a, b) for a in lists[x] for b in lists[y]]
        least = min(abs(a - b) for a, b in pairs if not example.clash(x, a, y, b))
        if y not in example.graph[x] or radius[x] + radius[y] > least * (1 + 1e-12):
            return False
    top = max(max(lists[x]) + r for x, r in radius.items())
    bottom = min(min(lists[x]) - r for x, r in radius.items())
    room = top - bottom - 2 * sum(radius.values())
    swaps = (example.source[u] < example.source[v]) != (
        example.target[u] < example.target[v]
    )
    return swaps and min(radius.values()) > 0 and room < 2 * min(radius[u], radius[v])


def crowded(rng, is_additive, unit):
    """Draw a near clique, with ragged lists in a band that barely holds it."""
    while True:
        G = nx.gnp_random_graph(rng.randint(2, 4), 0.9, seed=rng)
        width = {v: rng.randint(1, 3) for v in G}
        gaps = {
            (u, v): (width[u] + width[v]) / 2 if is_additive else rng.randint(1, 4)
            for u, v in G.edges
        }
        band = range(rng.randint(2, 2 * len(G) + 2))
        lists = {v: [c * unit for c in band if rng.random() < 0.85] for v in G}
        example = Example(G, lists, {}, {}, {e: x * unit for e, x in gaps.items()})
        if len(colorings := example.colorings()) > 1:
            example.source, example.target = rng.sample(colorings, 2)
            return example


@pytest.mark.filterwarnings("ignore:.*through rounding alone")
@pytest.mark.parametrize("is_additive, unit", [(True, 1), (False, 1), (False, 0.1)])
def test_a_jam_is_a_no_by_itself(is_additive, unit):
    rng, found, possible = random.Random(1), 0, 0
    for _ in range(120):
        example = crowded(rng, is_additive, unit)
        possible += example.distance() is not None
        if radius := jam_of(example):
            found += 1
            assert example.induced(radius).distance() is None
            assert confirms(example, radius)
    assert found > 15
    assert possible > 25


@pytest.mark.parametrize("rules", RULE_KINDS)
def test_no_jam_on_a_yes_under_any_rule(rules):
    for example, distance in examples(30, seed=2, conflicts=rules, most_nodes=5):
        if radius := jam_of(example):
            assert distance is None
            assert confirms(example, radius)


def link(widths, slots, order):
    """Blocks of slots on one link. A color is a block's middle, in half slots."""
    G = nx.complete_graph(len(widths))
    source, target = (
        {
            v: 2 * sum(widths[u] for u in plan[:i]) + widths[v]
            for i, v in enumerate(plan)
        }
        for plan in (list(G), order)
    )
    lists = {v: list(range(w, 2 * slots - w + 1, 2)) for v, w in enumerate(widths)}
    gaps = {(u, v): widths[u] + widths[v] for u, v in G.edges}
    return Example(G, lists, source, target, gaps)


@pytest.mark.parametrize("free", range(5))
def test_the_bound_is_tight_for_blocks(free):
    example = link([1, 4, 3, 2], 10 + free, [0, 2, 1, 3])
    assert (example.distance() is None) == (free < 3)
    assert bool(jam_of(example)) == (free < 3)


def test_a_color_that_is_no_number_lets_a_node_pass():
    lists = {0: [0, 1], 1: [0, 1], 2: [2, 3]}
    source, target = {0: 1, 1: 0, 2: 2}, {0: 0, 1: 1, 2: 3}
    example = Example(nx.path_graph(3), lists, source, target, {(1, 2): 2})
    assert jam_of(example)
    example.lists[0].append("parked")
    assert jam_of(example) is None


def test_a_full_link_is_found_in_a_large_network():
    rng = random.Random(3)
    widths = [8, 6, *(rng.randint(1, 5) for _ in range(10))]
    slots = sum(widths) + 5
    example = link(widths, slots, [1, 0, *range(2, 12)])
    # Each further lightpath meets some of these on another link.
    for v in range(12, 60):
        own = rng.randrange(2, 12)
        example.lists[v] = example.lists[own]
        example.source[v], example.target[v] = example.source[own], example.target[own]
        for u in rng.sample([u for u in range(12) if u != own], 8):
            example.graph.add_edge(u, v)
            example.conflicts[u, v] = widths[u] + widths[own]
    labeled = instances.indexed(example)
    no = finish(ORDER.run(labeled.instance, instances.context()))
    nodes = labeled.labels(no.nodes)
    assert set(nodes[:2]) == {0, 1}
    assert len(nodes) >= 12
    assert confirms(example, jam_of(example))


def test_it_applies_only_under_distances():
    example = link([2, 2], 4, [1, 0])
    assert ORDER.share(instances.indexed(example).instance, instances.context())
    example.conflicts = None
    instance = instances.indexed(example).instance
    assert not ORDER.share(instance, instances.context())
    assert finish(ORDER.run(instance, instances.context())) is None
