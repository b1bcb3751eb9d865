"""Named instances with a known answer, and access to the indexed form."""

import math
import random
from itertools import product

import networkx as nx

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import Context, concatenated
from nx_list_recolor._index.indexing import index_problem
from nx_list_recolor._read.problem import read_problem

from .brute_force import NUMBERS, Example, random_rule


def index_instance(G, lists, colorings, conflicts, budget, keep="answer"):
    problem = read_problem(G, lists, conflicts, budget, **colorings)
    return index_problem(problem, budget, keep)


def indexed(example):
    ends = {"source": example.source, "target": example.target}
    return index_instance(
        example.graph, example.lists, ends, example.conflicts, Budget()
    )


def context(seed=0):
    return Context(Budget(), random.Random(seed), wants_moves=True)


def labelled(problem, chunks):
    return list(problem.moves(concatenated(chunks)))


def with_colors(G, count, source, target):
    return Example(G, {v: list(range(count)) for v in G}, source, target)


def geometric_graph(size, degree, rng):
    """Unlike that of networkx, it takes linear time without scipy."""
    reach = math.sqrt(degree / math.pi / size)
    points = [(rng.random(), rng.random()) for _ in range(size)]
    G, cells = nx.empty_graph(size), {}
    for node, (x, y) in enumerate(points):
        column, row = int(x / reach), int(y / reach)
        for cell in product(range(column - 1, column + 2), range(row - 1, row + 2)):
            near = (
                v for v in cells.get(cell, ()) if math.dist(points[v], (x, y)) < reach
            )
            G.add_edges_from((node, other) for other in near)
        cells.setdefault((column, row), []).append(node)
    return G


def unwinding_path(size):
    G = nx.path_graph(size)
    return with_colors(G, 3, {v: v % 3 for v in G}, {v: -v % 3 for v in G})


def two_greedy_colorings(G, spare, seed=0):
    rng = random.Random(seed)
    source, target = (
        nx.greedy_color(G, lambda G, _: rng.sample(list(G), len(G))) for _ in range(2)
    )
    return with_colors(
        G, max(*source.values(), *target.values()) + 1 + spare, source, target
    )


def swapped_mycielski(order):
    """Two colors swapped at the chromatic number: a no, though nothing is frozen."""
    G = nx.mycielski_graph(order)
    source = nx.greedy_color(G, "DSATUR")
    assert max(source.values()) == order - 1
    return with_colors(
        G, order, source, {v: {0: 1, 1: 0}.get(c, c) for v, c in source.items()}
    )


def hidden_ring(length, seed=0):
    """Return an easy graph with an odd ring that winds the wrong way, and the ring."""
    rng = random.Random(seed)
    example = two_greedy_colorings(nx.gnp_random_graph(60, 0.15, seed=rng), 1, seed)
    hosts = list(example.graph)
    ring = [("ring", i) for i in range(length)]
    nx.add_cycle(example.graph, ring)
    for i, node in enumerate(ring):
        example.lists[node] = [0, 1, 2]
        example.source[node], example.target[node] = (i % 2, 1 - i % 2) if i else (2, 2)
        ends = example.source, example.target
        fitting = [v for v in hosts if all(x[v] != x[node] for x in ends)]
        example.graph.add_edges_from((node, v) for v in rng.sample(fitting, 2))
    return example, set(ring)


def disjoint_union(parts):
    whole = Example(nx.Graph(), {}, {}, {}, {})
    for i, part in enumerate(parts):
        whole.graph.update(
            nx.relabel_nodes(part.graph, {v: (i, v) for v in part.graph})
        )
        for name in "lists", "source", "target":
            getattr(whole, name).update(
                {(i, v): x for v, x in getattr(part, name).items()}
            )
        for (u, v), pairs in (part.conflicts or {}).items():
            whole.conflicts[(i, u), (i, v)] = pairs
    return whole


def scrambled_path_power(size, power, seed=0):
    """Return an instance with degeneracy + 2 colors, and the moves that made it."""
    rng, colors = random.Random(seed), range(power + 2)
    G = nx.power(nx.path_graph(size), power)
    source = []
    for _ in G:
        source.append(rng.choice([c for c in colors if c not in source[-power:]]))
    target, moves = list(source), 0
    for _ in range(10 * size):
        node, color = rng.randrange(size), rng.choice(colors)
        if color not in target[max(node - power, 0) : node + power + 1]:
            target[node], moves = color, moves + 1
    ends = dict(enumerate(source)), dict(enumerate(target))
    return with_colors(G, len(colors), *ends), moves


def joined_to_clique(example, size):
    """Join a clique with colors of its own to an example whose lists are a range."""
    colors = max(map(len, example.lists.values()))
    clique = {("clique", i): colors + i for i in range(size)}
    G = nx.full_join(example.graph, nx.complete_graph(clique))
    return with_colors(
        G, colors + size, example.source | clique, example.target | clique
    )


def random_join(rng, conflicts):
    """Draw a tight part under a clique, with a few odd lists, edges and rules."""
    size, hubs = rng.choice([5, 5, 5, 6]), rng.choice([0, 1, 1, 1, 1, 1, 1, 2])
    part = nx.gnp_random_graph(size, rng.choice([0, 0.1, 0.2]), seed=rng)
    nx.add_cycle(part, range(size))
    G = nx.full_join(part, nx.complete_graph(range(size, size + hubs)))
    if rng.random() < 0.2:
        G.remove_edge(*rng.choice(list(G.edges)))
    if rng.random() < 0.3:
        G.add_edges_from(("outside", v) for v in rng.sample(list(G), 2 + hubs))
    palette = rng.sample(rng.choice(NUMBERS), hubs + 4)
    sizes = [len(palette) - 1] * 14 + [len(palette), len(palette) - 2]
    hubs_first = nx.Graph()  # which makes listing the colorings quick
    hubs_first.add_nodes_from(sorted(G, key=G.degree, reverse=True))
    hubs_first.add_edges_from(G.edges)
    example = Example(hubs_first, {v: palette[: rng.choice(sizes)] for v in G}, {}, {})
    if conflicts:
        edges = rng.sample(list(G.edges), rng.randint(1, 2))
        example.conflicts = {e: random_rule(rng, conflicts, palette) for e in edges}
    if not 1 < len(colorings := example.colorings()) < 500:
        return random_join(rng, conflicts)
    example.source, example.target = rng.sample(colorings, 2)
    return example


def packed_band(size, spare, seed, unit=1):
    """Two first-fit plans under distances of up to 9, with holes in the lists."""
    rng = random.Random(seed)
    G = nx.random_geometric_graph(size, (6 / size) ** 0.5, seed=seed)
    gaps = {edge: rng.randint(1, 9) for edge in G.edges}
    nx.set_edge_attributes(G, gaps, "gap")
    plans = {}, {}
    for plan in plans:
        for v in rng.sample(list(G), size):
            near = [(plan[u], G[u][v]["gap"]) for u in G[v] if u in plan]
            plan[v] = next(
                c for c in range(999) if all(abs(c - x) >= gap for x, gap in near)
            )
    band = range(max(*plans[0].values(), *plans[1].values()) + 1 + spare)
    lists = {
        v: [c * unit for c in band if c in (plans[0][v], plans[1][v]) or (c + v) % 11]
        for v in G
    }
    source, target = ({v: c * unit for v, c in plan.items()} for plan in plans)
    return Example(
        G, lists, source, target, {e: d * abs(unit) for e, d in gaps.items()}
    )
