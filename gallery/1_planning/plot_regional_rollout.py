"""
A regional rollout, with crews and windows
==========================================

Two regions get a new channel plan. Each has three crews, and two hilltop sites can
be reached only in every third round. One station may go off air for a short while.
We plan the rounds, edit them by hand, and read what the edit broke.
"""

import random

import matplotlib.pyplot as plt
import networkx as nx

import nx_list_recolor as nlr

rng = random.Random(15)
G = nx.random_geometric_graph(18, 0.36, seed=4)
today, wanted = (
    nx.greedy_color(G, lambda G, _: rng.sample(list(G), len(G))) for _ in range(2)
)
channels = range(max(*today.values(), *wanted.values()) + 1)
relay = max(G, key=G.degree)
lists = dict.fromkeys(G, channels) | {relay: [*channels, nlr.OFF]}

west = [v for v, (x, _) in G.nodes(data="pos") if x < 0.5]
east = [v for v in G if v not in west]
hilltops = [v for v in G if today[v] != wanted[v]][:2]
limits = {
    "capacity": [(west, 3), (east, 3)],
    "windows": dict.fromkeys(hilltops, range(3, 100, 3)),
    "max_moves": 2,
    "max_off": 4,
}

# %%
# The planner chooses the moves with the limits in mind.

rounds = nlr.recoloring_rounds(G, lists, today, wanted, optimal=True, **limits)
print(f"{sum(map(len, rounds))} moves in {len(rounds)} rounds")

fig, ax = plt.subplots(figsize=(5.5, 4.6), layout="constrained")
nlr.draw_schedule(G, lists, today, rounds, ax=ax)
ax.set(title="The channel of each station", ylabel="station")
plt.show()

# %%
# Someone wants to save a night, and merges the third round into the second.

edited = [rounds[0], rounds[1] + rounds[2], *rounds[3:]]
for fault in nlr.schedule_violations(G, lists, today, wanted, edited, **limits):
    print(f"round {fault.round}: {fault.reason}")

# %%
# When no schedule of any length obeys the limits, the error says which are to blame.

try:
    nlr.recoloring_rounds(G, lists, today, wanted, **limits | {"max_moves": 1})
except nlr.NoRecoloringSequence as error:
    print(error)
