"""Each method for the whole space on its own, against the definitions.

On small instances the public functions only ever need the first that they try.
"""

import random
from collections import Counter
from itertools import islice

import networkx as nx
import pytest

from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.outcome import Context, finish
from nx_list_recolor._tasks.space import counting, distances, elimination, mixing, sizes
from nx_list_recolor._tasks.space.automorphisms import automorphisms
from nx_list_recolor._tasks.space.interchangeable import color_classes
from nx_list_recolor._tasks.space.parts import search_order
from nx_list_recolor._tasks.space.stabilizer import Stabilizer

from ..helpers.brute_force import Example, examples
from ..helpers.instances import index_instance
from ..helpers.spaces import look_uniform, symmetric_examples
from ..helpers.strategies import names_in, only


class Space:
    """A connected instance, with its components by brute force."""

    def __init__(self, G, lists, conflicts=None):
        self.example = example = Example(G, lists, {}, {}, conflicts)
        self.colorings, self.components = example.colorings(), []
        for example.source in self.colorings:
            if not any(tuple(example.source.values()) in x for x in self.components):
                self.components.append(example.distances())
        self.sizes = Counter(map(len, self.components))
        if not self.colorings:
            return
        self.budget = budget = Budget()
        self.context = Context(budget, random.Random(0), False)
        ends = {"source": self.colorings[0]}
        self.labeled = index_instance(G, lists, ends, conflicts, budget, keep="colors")
        self.instance = self.labeled.instance

    def confirms(self, verdict):
        if verdict is True:
            return len(self.components) == 1
        coloring = dict(self.labeled.moves(verdict.held))
        reached = tuple(coloring.values()) in self.components[0]
        return coloring in self.colorings and not reached


@pytest.fixture(scope="module")
def spaces():
    given = list(symmetric_examples(60, seed=2, most_colorings=300))
    for example, _ in examples(45, seed=3, conflicts="mixed", most_nodes=5):
        if nx.is_connected(example.graph):
            given.append((example.graph, example.lists, example.conflicts))
    return [space for x in given if (space := Space(*x)).colorings]


def test_census(spaces, kernels):
    for space in spaces:
        assert finish(sizes.by_census(space.instance, space.budget)) == space.sizes


def by_elimination(instance, budget):
    plan = elimination.best_plan(instance, budget)
    return elimination.Tables(instance, plan, budget, will_draw=True)


def by_backtracking(instance, budget):
    orbits = counting.Orbits(instance, budget)
    orbits.lister.run()
    return orbits


@pytest.mark.parametrize("method", [by_elimination, by_backtracking])
def test_counting(spaces, method):
    for space in spaces:
        assert method(space.instance, space.budget).total == len(space.colorings)


@pytest.mark.parametrize("method", [by_elimination, by_backtracking])
def test_draws_are_uniform(spaces, method):
    rng, tallies = random.Random(0), []
    for space in islice((x for x in spaces if 5 < len(x.colorings) < 40), 0, None, 3):
        counted = method(space.instance, space.budget)
        draws = (counted.draw(rng) for _ in range(20 * len(space.colorings)))
        tally = Counter(frozenset(space.labeled.moves(held)) for held in draws)
        assert set(tally) == {frozenset(x.items()) for x in space.colorings}
        tallies.append(tally)
    assert len(tallies) > 5 and look_uniform(tallies)


@pytest.mark.parametrize("name", names_in("mixing"))
def test_each_strategy_for_mixing_alone(spaces, name):
    decided = 0
    wheel = Space(nx.wheel_graph(6), {v: range(4) for v in range(6)})
    cycles = [Space(nx.cycle_graph(n), {v: range(3) for v in range(n)}) for n in (5, 6)]
    for space in [*spaces, wheel, *cycles]:
        with only("mixing", name):
            search = mixing.mixing(
                space.instance, space.context, mixing.by_every_method
            )
            verdict = finish(search)
        assert verdict is None or space.confirms(verdict)
        unaided = finish(mixing.mixing(space.instance, space.context, gives_up))
        decided += verdict is not None and unaided is None
    assert decided


def gives_up(instance, context):
    yield 1


def test_enumeration_without_the_reductions(spaces):
    for space in spaces:
        classes = color_classes(space.instance, space.budget)
        search = mixing.by_enumeration(space.instance, classes, space.context)
        assert space.confirms(finish(search))


def test_degeneracy_plus_two_colors_peel_away():
    for G in nx.graph_atlas_g()[1:53]:
        colors = max(nx.core_number(G).values()) + 2
        if nx.is_connected(G) and colors < 6:
            space = Space(G, {v: range(colors) for v in G})
            assert mixing.peels_away(space.instance, space.context)
            assert len(space.components) == 1


def test_unfrozen_colorings_are_connected_with_lists_of_degree_plus_one():
    rng, applied, frozen = random.Random(4), 0, 0
    sparse = (G for G in nx.graph_atlas_g()[2:209] if len(G.edges) <= 6)
    graphs = [*filter(nx.is_connected, sparse), nx.cubical_graph()]
    for G in graphs:
        palette = range(max(degree for _, degree in G.degree) + 1)
        space = Space(G, {v: rng.sample(palette, G.degree[v] + 1) for v in G})
        found = sizes.by_theory(space.instance, space.context)
        assert found in (None, space.sizes)
        if mixing.unfrozen_are_connected(space.instance):
            assert found is not None
            applied, frozen = applied + 1, frozen + (1 in found)
    assert applied > 30
    assert frozen > 1


def test_both_searches_for_eccentricities(spaces):
    for space in islice((x for x in spaces if 4 < len(x.components[0]) < 70), 20):
        example, expected = space.example, {}
        for colors in space.components[0]:
            example.source = dict(zip(example.graph, colors))
            eccentricity = max(example.distances().values())
            expected[frozenset(example.source.items())] = eccentricity
        searches = distances.Searches(space.instance, space.budget)
        with Reservation(space.budget, "test") as memory:
            starts = searches.starts(memory)
        for search in searches.one_by_one, searches.linked:
            for sign, best in (distances.LARGEST, max), (distances.SMALLEST, min):
                held, found = search(starts, sign)
                assert found == best(expected.values())
                assert found == expected[frozenset(space.labeled.moves(held))]


def symmetries(G, lists, conflicts=None):
    budget = Budget()
    instance = index_instance(G, lists, {}, conflicts, budget, keep="colors").instance
    found = automorphisms(instance, search_order(instance, budget), budget)
    return color_classes(instance, budget).renamings, 1 + len(found)


def test_symmetries_are_those_of_the_instance():
    G = nx.cycle_graph(4)
    assert symmetries(nx.petersen_graph(), 4) == (24, 120)
    assert symmetries(G, {0: [0, 1, 2], 1: {2, 1, 0}, 2: range(3), 3: (2, 0, 1)}) == (
        6,
        8,
    )
    assert symmetries(G, {0: [0, 1], 1: range(4), 2: range(4), 3: range(4)}) == (4, 2)
    assert symmetries(G, 3, lambda a, b: a == b) == (6, 8)
    assert symmetries(G, 3, {(0, 1): {(0, 0)}}) == (2, 2)
    assert symmetries(G, 3, {(0, 1): {(0, 1)}}) == (1, 1)


def test_stabilizer_has_the_order_of_its_closure():
    rng = random.Random(5)
    for _ in range(40):
        stabilizer, generators = Stabilizer(6, 720, Budget()), []
        for _ in range(rng.randint(1, 3)):
            moved = rng.sample(range(6), rng.randint(2, 6))
            images = dict(zip(moved, rng.sample(moved, len(moved))))
            generators.append([images.get(x, x) for x in range(6)])
            stabilizer.add(generators[-1])
        group, new = set(), {tuple(range(6))}
        while new:
            group |= new
            new = {tuple(g[x] for x in p) for p in new for g in generators} - group
        assert stabilizer.order == len(group)
        assert stabilizer.has_swap(0, 1) == ((1, 0, 2, 3, 4, 5) in group)
