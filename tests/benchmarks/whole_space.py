"""Questions about all colorings, beside building their graph in networkx."""

import random
from collections import Counter
from itertools import combinations

import networkx as nx

import nx_list_recolor as nlr

from ..helpers.spaces import crown_graph
from .measure import fastest, show, timed


def _build(G, lists):
    """Build the reconfiguration graph as one would without this package."""
    colorings, place = [()], {v: i for i, v in enumerate(G)}
    for v, i in place.items():
        earlier = [place[w] for w in G[v] if place[w] < i]
        colorings = [
            (*x, color)
            for x in colorings
            for color in lists[v]
            if all(x[j] != color for j in earlier)
        ]
    R = nx.empty_graph(colorings)
    for i in place.values():
        alike = nx.utils.groups({x: x[:i] + x[i + 1 :] for x in colorings})
        for group in alike.values():
            R.add_edges_from(combinations(group, 2))
    return R


def _sizes(R):
    return Counter(map(len, nx.connected_components(R)))


def _same_lists(G, colors):
    return G, dict.fromkeys(G, range(colors))


def _random_lists(nodes, seed):
    rng = random.Random(seed)
    G = nx.random_regular_graph(3, nodes, seed=rng)
    return G, {v: rng.sample(range(5), rng.choice([3, 4])) for v in G}


def _triangulation(nodes, seed):
    """Return a planar graph: each new node splits a random face."""
    rng, G, faces = random.Random(seed), nx.complete_graph(3), [(0, 1, 2)]
    for v in range(3, nodes):
        a, b, c = faces[index := rng.randrange(len(faces))]
        faces[index] = a, b, v
        faces += (a, c, v), (b, c, v)
        G.add_edges_from([(v, a), (v, b), (v, c)])
    return G


def _side_by_side(label, G, lists, with_diameter):
    building, R = timed(_build, G, lists)
    start = next(iter(R))
    source = dict(zip(G, start))

    def farthest(*given):
        return nlr.farthest_coloring(*given, source)[1]

    def eccentricity(R):
        return max(nx.single_source_shortest_path_length(R, start).values())

    questions = {
        "mixing": (nlr.is_mixing, nx.is_connected),
        "component sizes": (nlr.reconfiguration_component_sizes, _sizes),
        "farthest coloring": (farthest, eccentricity),
    }
    if with_diameter:
        questions["diameter"] = nlr.reconfiguration_diameter, nx.diameter
    print(f"whole space, {label}: {len(R):,} colorings")
    for name, (ours, theirs) in questions.items():
        asking, expected = timed(theirs, R)
        assert ours(G, lists) == expected
        seconds = fastest(ours, G, lists)
        show(name, 1000 * seconds, "ms")
        show(
            "  networkx, building the graph included",
            round(1000 * (building + asking)),
            "ms",
        )


def beside_networkx():
    _side_by_side(
        "cycle of 7 nodes, 4 colors", *_same_lists(nx.cycle_graph(7), 4), True
    )
    _side_by_side("Petersen, 4 colors", *_same_lists(nx.petersen_graph(), 4), False)
    _side_by_side("cube, 5 colors", *_same_lists(nx.cubical_graph(), 5), False)
    _side_by_side("cubic, 12 nodes, random lists", *_random_lists(12, seed=0), False)


def beyond_networkx():
    print("whole space, too large to build or to search in networkx")
    sizes, diameter = nlr.reconfiguration_component_sizes, nlr.reconfiguration_diameter
    petersen, grid = nx.petersen_graph(), nx.grid_2d_graph(4, 4)
    planar, source = _triangulation(100_000, seed=0), nlr.list_color(grid, 4)
    for label, *call in (
        ("mixing: planar, 100,000 nodes, 7 colors", nlr.is_mixing, planar, 7),
        ("mixing: crown, 40 nodes, 20 colors", nlr.is_mixing, crown_graph(20), 20),
        ("sizes: dodecahedron, 4 colors", sizes, nx.dodecahedral_graph(), 4),
        ("sizes: icosahedron, 6 colors", sizes, nx.icosahedral_graph(), 6),
        ("sizes: 4-cube, 4 colors", sizes, nx.hypercube_graph(4), 4),
        ("farthest: 4 by 4 grid, 4 colors", nlr.farthest_coloring, grid, 4, source),
        ("diameter: Petersen, 4 colors", diameter, petersen, 4),
        ("diameter: Petersen, 5 colors", diameter, petersen, 5),
    ):
        show(label, timed(*call)[0], "s", at_most=10)
    _counts()
    _radius()
    _reachable_colors()


def _counts():
    rng, tree = random.Random(0), nx.random_labeled_tree(10_000, seed=0)
    lists = {v: rng.sample(range(6), rng.randint(3, 5)) for v in tree}
    for label, *given in (
        ("8 by 40 grid, 3 colors", nx.grid_2d_graph(8, 40), 3),
        ("tree, 10,000 nodes, random lists", tree, lists),
    ):
        seconds = timed(nlr.number_of_list_colorings, *given)[0]
        show(f"count: {label}", seconds, "s", at_most=2)
        show("  one uniform sample", timed(nlr.random_list_coloring, *given)[0], "s")


def _radius():
    given = nx.petersen_graph(), 4
    assert nlr.reconfiguration_radius(*given) == 13
    seconds = fastest(nlr.reconfiguration_radius, *given)
    show("radius: Petersen, 4 colors", seconds, "s")
    ratio = seconds / fastest(nlr.reconfiguration_diameter, *given)
    show("  times as long as the diameter", ratio, at_most=5)


def _reachable_colors():
    G = nx.random_geometric_graph(1000, 0.07, seed=0)
    source = nx.greedy_color(G, "DSATUR")
    seconds = timed(nlr.reachable_colors, G, max(source.values()) + 2, source)[0]
    show("reachable colors: 1,000 masts, one spare color", seconds, "s", at_most=5)
