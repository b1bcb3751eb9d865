"""
The tutorial's four exams
=========================

Law and art must swap days, but with math they fill all three. In the
:doc:`/tutorial`, art is lent a Saturday to wait on.
"""

import matplotlib.pyplot as plt
import networkx as nx

import nx_list_recolor as nlr

G = nx.Graph([("law", "art"), ("art", "math"), ("math", "law"), ("math", "music")])
pos = {"law": (0, 2), "art": (2, 2), "math": (1, 1), "music": (1, 0)}
lists = {exam: ["mon", "tue", "wed"] for exam in G}
lists["art"].append("sat")
source = {"law": "mon", "art": "tue", "math": "wed", "music": "mon"}
target = {"law": "tue", "art": "mon", "math": "wed", "music": "tue"}

moves = nlr.recoloring_sequence(G, lists, source, target)
nlr.draw_sequence(G, lists, source, moves, pos=pos)
plt.show()
