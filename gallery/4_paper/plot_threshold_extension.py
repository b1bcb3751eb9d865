"""
The threshold extension
=======================

The graph of the rerouting reduction is sparse, but hardness does not depend on
that. Join every layer node to every other node. The ends of a new edge share no
color, so the list colorings stay the same, and the result is a threshold graph:
two nodes are adjacent exactly when their weights sum to at least 1.
"""

import matplotlib.pyplot as plt
import networkx as nx
from networkx.algorithms.threshold import is_threshold_graph

import nx_list_recolor as nlr

H = nx.Graph(["sa", "sb", "ac", "bc", "bd", "ce", "df", "de", "eg", "fh", "gt", "ht"])
instance = nlr.shortest_path_rerouting_reduction(H, list("sacegt"), list("sbdfht"))
G, lists, source, target = instance
T = nlr.threshold_extension(instance).graph

print(
    "threshold graph:", is_threshold_graph(G), "before,", is_threshold_graph(T), "after"
)
before, after = (nlr.reconfiguration_graph(graph, lists) for graph in (G, T))
print("same colorings and moves:", nx.utils.graphs_equal(before, after))

# %%
# Layer nodes, at the top, have weight 1. Forbidden nodes have weight 0.

forbidden = [v for v, weight in T.nodes(data="weight") if weight == 0]
pos = {1: (0, 1), 2: (1, 1.6), 3: (2, 1.6), 4: (3, 1)}
pos |= {v: (i, 0) for i, v in enumerate(forbidden)}

fig, axes = plt.subplots(1, 2, figsize=(9, 4), layout="constrained")
for graph, name, ax in zip((G, T), ("The reduction", "Its threshold extension"), axes):
    nlr.draw_instance(graph, lists, source, pos=pos, ax=ax)
    ax.set_title(f"{name}: {graph.number_of_edges()} edges")
plt.show()
