"""
From the reconfiguration graph to its encoding
==============================================

The reconfiguration graph has a node for every list coloring, so it grows
exponentially. But nodes added to a caterpillar later see only the last spine
node. Colorings that reach each other without moving it can be merged, and what
is left is the encoding graph. Its nodes are called *e-nodes*.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_list_recolor as nlr

G = nx.path_graph("abcd")
lists = {"a": [0, 1], "b": [0, 1, 2], "c": [0, 1, 2], "d": [0, 1, 2]}
source = {"a": 0, "b": 1, "c": 2, "d": 0}
target = {"a": 1, "b": 0, "c": 2, "d": 1}

R = nlr.reconfiguration_graph(G, lists)
*_, before, H = nlr.caterpillar_encodings(G, lists, source, target)

# %%
# Do the contraction by the definition, and compare it with what the dynamic
# program found without ever building ``R``.

spine = list(G).index(H.graph["spine_node"])
reachable = R.subgraph(nx.node_connected_component(R, tuple(source.values())))
spine_moves = [(f, g) for f, g in reachable.edges if f[spine] != g[spine]]
merged = list(nx.connected_components(nx.restricted_view(reachable, [], spine_moves)))
print(f"{len(reachable)} colorings merge into {len(merged)} e-nodes")
print("same graph:", nx.is_isomorphic(nx.quotient_graph(reachable, merged), H))

# %%
# Each coloring is written as the colors of ``a``, ``b``, ``c`` and ``d``, and
# painted by the last. Contracting the solid edges gives the graph in the middle.
#
# The dynamic program gets it from the graph at the bottom, which it had before
# adding ``d``. Each ``EN`` lists the e-nodes of that graph which allow the color of
# ``d`` and are merged; ``A'`` is its e-node ``A``.

palette = {0: "#E69F00", 1: "#56B4E9", 2: "#009E73"}
pos = nx.bfs_layout(R, tuple(source.values()))

fig, (top, middle, bottom) = plt.subplots(
    3, figsize=(8, 7.5), height_ratios=[5, 2, 2], layout="constrained"
)
fig.get_layout_engine().set(h_pad=0.12)  # parts each caption from the next title
styles = [":" if f[spine] != g[spine] else "-" for f, g in R.edges]
nx.draw(
    R,
    pos,
    ax=top,
    labels={f: "".join(map(str, f)) for f in R},
    node_color=[palette[f[spine]] for f in R],
    node_size=900,
    font_size=10,
    style=styles,
    width=1.5,
)
top.set_title("Reconfiguration graph: dotted edges move d")
nlr.draw_encoding(H, ax=middle, palette=palette)
middle.set_title("Encoding graph")
for _, labels in before.nodes(data=True):
    del labels["EN"]  # refers to a still earlier graph
nlr.draw_encoding(before, ax=bottom, palette=palette)
bottom.set_title("Encoding graph before d was added, to which EN refers")
plt.show()
