"""
The dynamic program, step by step
=================================

The algorithm for caterpillars adds one node at a time and keeps an encoding
graph of the part seen so far. Its nodes, the *e-nodes*, are named by letters.

- A spine node makes an e-node for each of its colors and each connected set
  ``EN`` of earlier e-nodes that allow that color.
- A leaf with two colors deletes the edges between those colors, since it cannot
  dodge both. What the initial e-node can no longer reach is dropped.

The answer is yes if an e-node still holds the target at the end.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_list_recolor as nlr

G = nx.Graph(["ab", "bc", "cd", "ce", "ef"])
pos = {"a": (0, 1), "b": (1, 1), "c": (2, 1), "d": (2.6, 0), "e": (3, 1), "f": (4, 1)}
lists = {
    "a": [0, 1],
    "b": [0, 1, 2],
    "c": [0, 1, 2],
    "d": [0, 1],
    "e": [0, 2, 3],
    "f": [2, 3],
}
source = dict(zip("abcdef", [0, 1, 2, 0, 3, 2]))
target = dict(zip("abcdef", [1, 2, 0, 1, 2, 3]))

order = nlr.caterpillar_order(G)
print("order:", order)
print("recolorable:", nlr.is_list_recolorable(G, lists, source, target))

# %%
# Each row shows the nodes added so far, and their encoding graph. ``EN`` refers
# to the row above: ``A'`` is that row's e-node ``A``. The target
# survives until the last step: in ``H_5`` the only way to it takes ``e``
# from 3 straight to 2, and that would leave ``f`` with no color.

fig, rows = plt.subplots(len(G), 2, figsize=(9, 11), layout="constrained")
fig.get_layout_engine().set(h_pad=0.12)  # parts each caption from the next title
encodings = nlr.caterpillar_encodings(G, lists, source, target)
for i, (H, (left, right)) in enumerate(zip(encodings, rows), 1):
    node = H.graph["node"]
    kind = "spine node" if node == H.graph["spine_node"] else "leaf"
    nlr.draw_obstruction(G, lists, source, target, order[:i], pos=pos, ax=left)
    left.set_title(f"Add {kind} {node}", loc="left")
    nlr.draw_encoding(H, ax=right)
    origin = f", with EN in $H_{i - 1}$" if nx.get_node_attributes(H, "EN") else ""
    right.set_title(f"$H_{i}${origin}", loc="left")
plt.show()
