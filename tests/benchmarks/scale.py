"""Time against `networkx.greedy_color`, growth with size, and fixed costs."""

import math
import random
import subprocess
import sys
from functools import partial
from itertools import combinations, product
from statistics import median, quantiles

import networkx as nx

import nx_list_recolor as nlr

from ..helpers.instances import geometric_graph, two_greedy_colorings
from .measure import fastest, show, timed, traced


def _walked(G, lists, source, rng):
    """Return a coloring that `source` is known to reach."""
    target = dict(source)
    for node in rng.choices(list(G), k=4 * len(G)):
        color = rng.choice(lists[node])
        if all(target[other] != color for other in G[node]):
            target[node] = color
    return target


def caterpillar(size):
    """Half the nodes are leaves. Lists have 2 to degree + 1 of five colors."""
    rng = random.Random(size)
    G = nx.path_graph(size // 2)
    G.add_edges_from(
        (leaf, rng.randrange(size // 2)) for leaf in range(size // 2, size)
    )
    lists = {
        v: rng.sample(range(5), rng.randint(2, min(d + 1, 4))) for v, d in G.degree
    }
    source = {}
    for node in G:
        taken = set(map(source.get, G[node]))
        source[node] = rng.choice([c for c in lists[node] if c not in taken])
    return G, lists, source, _walked(G, lists, source, rng)


def cycle(size, *, possible):
    G = nx.cycle_graph(size)
    source = {v: v % 2 for v in G}
    if possible:
        return (
            G,
            3,
            source,
            _walked(G, dict.fromkeys(G, range(3)), source, random.Random(0)),
        )
    return G, 3, source, {v: v % 3 if v < 6 else v % 2 for v in G} | {5: 2, 6: 0, 7: 1}


def grid(size, *, possible):
    """Rolled into a cylinder for the no, since a flat grid is always a yes."""
    side = round(math.sqrt(size))
    G = nx.grid_2d_graph(side, side)
    source = {(x, y): (x + y) % 2 for x, y in G}
    if possible:
        return G, 3, source, {(x, y): (x + y) % 3 for x, y in G}
    G = nx.grid_2d_graph(side // 6 * 6, side, periodic=(True, False))
    return (
        G,
        3,
        {(x, y): (x + y) % 2 for x, y in G},
        {(x, y): (x + y) % 3 for x, y in G},
    )


def geometric(size):
    """Mean degree 10, two greedy colorings, and one color to spare."""
    G = geometric_graph(size, 10, random.Random(size))
    example = two_greedy_colorings(G, spare=1)
    return G, len(example.lists[0]), example.source, example.target


def _same_mod_3(a, b):
    return a % 3 == b % 3


def cell_identities(size):
    """Two unrelated plans of LTE's 504 identities, with three cells on each site.

    Cells on nearby sites differ, and those of one site differ mod 3. No cell can
    then change its remainder, so the plans agree on it.
    """
    rng = random.Random(size)
    sites = geometric_graph(size // 3, 8, rng)
    G = nx.empty_graph(3 * len(sites))
    cells = [range(3 * site, 3 * site + 3) for site in sites]
    for site in sites:
        G.add_edges_from(combinations(cells[site], 2), rule=_same_mod_3)
    for here, there in sites.edges:
        G.add_edges_from(product(cells[here], cells[there]))
    source, target = {}, {}
    for plan, cell in product([source, target], G):
        taken = set(map(plan.get, G[cell]))
        plan[cell] = rng.choice([c for c in range(cell % 3, 504, 3) if c not in taken])
    return G, 504, source, target


def star(size, *, colors):
    """The hub has all colors, and each leaf has two."""
    rng = random.Random(size)
    G = nx.star_graph(size)
    lists = {leaf: rng.sample(range(colors), 2) for leaf in G} | {
        0: list(range(colors))
    }
    # The hub can go from 0 to 1 by way of 2, but not directly.
    lists |= {leaf: [0, 1] for leaf in G[0] if leaf == 1 or max(lists[leaf]) <= 2}
    source, target = (
        {v: rng.choice([c for c in lists[v] if c != hub]) for v in G} | {0: hub}
        for hub in (0, 1)
    )
    return G, lists, source, target


DECIDE, SEQUENCE = nlr.is_list_recolorable, nlr.recoloring_sequence
BY_RULE = partial(SEQUENCE, conflicts="rule")
ROWS = [
    ("caterpillar, decide", caterpillar, 1_000_000, DECIDE, True, 4),
    ("3-colored cycle, yes", partial(cycle, possible=True), 300_000, DECIDE, True, 4),
    ("3-colored cycle, no", partial(cycle, possible=False), 300_000, DECIDE, False, 4),
    ("3-colored grid, yes", partial(grid, possible=True), 300_000, DECIDE, True, 4),
    ("3-colored grid, no", partial(grid, possible=False), 300_000, DECIDE, False, 4),
    ("geometric, sequence", geometric, 100_000, SEQUENCE, True, 10),
    ("star, sequence", partial(star, colors=5), 100_000, SEQUENCE, True, None),
    (
        "hub with 1,000 colors, sequence",
        partial(star, colors=1000),
        100_000,
        SEQUENCE,
        True,
        None,
    ),
    ("cell identities, sequence", cell_identities, 30_000, BY_RULE, True, 10),
]


def _greedy(G, *rest):
    return nx.greedy_color(G)


def scaling(only=""):
    for label, build, size, function, answer, ratio in ROWS:
        if only not in label:
            continue
        print(f"{label}, {size:,} nodes")
        large, small = build(size), build(size // 10)
        for instance in large, small:
            result = function(*instance, timeout=None)
            assert bool(result) is answer
            if function is not DECIDE:
                options = getattr(function, "keywords", {})
                assert nlr.is_recoloring_sequence(*instance, result, **options)
        # Taking turns lets a change in the machine's speed hit all calls alike.
        calls = [partial(f, *x) for f in (function, _greedy) for x in (large, small)]
        laps = [[fastest(call, repeats=1) for call in calls] for _ in range(5)]
        *seconds, greedy, greedy_small = map(min, zip(*laps))
        peaks = [traced(function, *instance)[1] for instance in (large, small)]
        own_size = traced(large[0].copy)[0]
        show("time", seconds[0], "s")
        show("time / greedy_color", seconds[0] / greedy, "x", at_most=ratio)
        show(
            "time / that for a tenth of the nodes",
            seconds[0] / seconds[1],
            "x",
            at_most=13,
        )
        show("the same for greedy_color", greedy / greedy_small, "x")
        show(
            "peak memory / that for a tenth of the nodes",
            peaks[0] / peaks[1],
            "x",
            at_most=13,
        )
        show("peak memory / the graph's own", peaks[0] / own_size, "x", at_most=2)


def indexing():
    print("IndexedGraph, 3-colored grid of 300,000 nodes")
    G, *rest = grid(300_000, possible=True)
    plain, indexed = (
        fastest(DECIDE, graph, *rest) for graph in (G, nlr.IndexedGraph(G))
    )
    show("a query on the networkx graph", plain, "s")
    show("a query on the IndexedGraph", indexed, "s")


def small_calls():
    times = {DECIDE: [], SEQUENCE: []}
    for seed in range(200):
        example = two_greedy_colorings(
            nx.gnp_random_graph(10, 0.3, seed=seed), seed % 2, seed
        )
        for function in times if example.call(DECIDE) else [DECIDE]:
            times[function].append(
                1000 * min(timed(example.call, function)[0] for _ in range(3))
            )
    for function, found in times.items():
        show(f"{function.__name__}, median", median(found), "ms", at_most=1)
        show(f"{function.__name__}, 90th percentile", quantiles(found, n=10)[-1], "ms")


def first_call():
    instance = geometric(10_000)
    first, second = (timed(SEQUENCE, *instance)[0] for _ in range(2))
    show("a sequence on 10,000 nodes", first, "s")
    show("time / that of the second call", first / second, "x", at_most=1.2)


def fresh_processes():
    for heading, function in [
        ("200 random graphs of 10 nodes", small_calls),
        ("first call of a process", first_call),
    ]:
        print(heading, flush=True)
        code = f"from {__name__} import *; {function.__name__}()"
        subprocess.run([sys.executable, "-c", code], check=True)
