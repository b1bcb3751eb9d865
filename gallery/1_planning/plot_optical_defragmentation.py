"""
Defragmenting an optical network
================================

A *lightpath* uses the same block of neighboring frequency slots on every link of its
route. As lightpaths come and go, the free slots end up in scraps too narrow for a new
one. Can we pack the spectrum again, one retuning at a time, with nothing going dark?
"""

import random
from itertools import combinations, pairwise

import matplotlib.pyplot as plt
import networkx as nx

import nx_list_recolor as nlr

rng = random.Random(0)
SLOTS = 48
network = nx.grid_2d_graph(3, 4)
links = [frozenset(link) for link in network.edges]
route, width = {}, {}


def free_starts(path, plan):
    """Return the slots at which the lightpath's block could begin."""
    taken = {
        slot
        for other, start in plan.items()
        if route[other] & route[path]
        for slot in range(start, start + width[other])
    }
    starts = range(SLOTS - width[path] + 1)
    return [s for s in starts if taken.isdisjoint(range(s, s + width[path]))]


# Today's plan grew at random, and turned away what did not fit.
scattered = {}
for path in range(90):
    stops = rng.choice(list(nx.all_shortest_paths(network, *rng.sample([*network], 2))))
    route[path] = set(map(frozenset, pairwise(stops)))
    width[path] = rng.choice([2, 3, 4, 6])
    if starts := free_starts(path, scattered):
        scattered[path] = rng.choice(starts)

# The new plan puts the largest first, each as low as it fits.
packed = {}
for path in sorted(scattered, key=lambda path: -width[path] * len(route[path])):
    packed[path] = free_starts(path, packed)[0]

# %%
# Blocks become distances
# -----------------------
#
# A node is a lightpath, and an edge joins two that share a link. Two blocks are
# disjoint exactly if their middles are at least half their total width apart. So let a
# color be the middle of a block. Counted in half slots, it is a whole number: a block
# of width ``w`` that begins at slot ``s`` has the color ``2 * s + w``, and an edge has
# the distance ``width[u] + width[v]``.

G = nx.empty_graph(scattered)
for u, v in combinations(G, 2):
    if route[u] & route[v]:
        G.add_edge(u, v, apart=width[u] + width[v])

lists = {v: range(width[v], 2 * SLOTS - width[v] + 1, 2) for v in G}
source = {v: 2 * scattered[v] + width[v] for v in G}
target = {v: 2 * packed[v] + width[v] for v in G}

# %%
# A lightpath may retune to any block that is free along its route, even one that
# overlaps its own. Some must first step aside, so there are more moves than changes.

rounds = nlr.recoloring_rounds(G, lists, source, target, conflicts="apart")
changes = sum(source[v] != target[v] for v in G)
print(f"{changes} of {len(G)} lightpaths change")
print(f"{sum(map(len, rounds))} moves in {len(rounds)} rounds")

# %%
# Each row is a link. A lightpath has one shade on all its links, and in all pictures.

halfway = source | {v: c for moves in rounds[: len(rounds) // 2] for v, c in moves}
plans = {"Before": source, f"After round {len(rounds) // 2}": halfway, "After": target}

fig, axes = plt.subplots(1, 3, figsize=(10, 3.6), sharey=True, layout="constrained")
for ax, (title, plan) in zip(axes, plans.items()):
    for v, color in plan.items():
        rows = [links.index(link) for link in route[v]]
        start, shade = (color - width[v]) // 2, plt.cm.tab20(v % 20)
        ax.barh(rows, width[v], left=start, color=shade, edgecolor="white")
    ax.set(title=title, xlabel="slot", xlim=(0, SLOTS), yticks=[])
axes[0].set_ylabel("link")
plt.show()
