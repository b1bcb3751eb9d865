"""A small instance, and ways to read a picture back."""

import networkx as nx
import pytest

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")
plt = pytest.importorskip("matplotlib.pyplot")
to_hex = matplotlib.colors.to_hex

G = nx.path_graph("abc")
LISTS = {"a": [1, 2], "b": [1, 2, 3], "c": [1, 4]}
SOURCE = {"a": 1, "b": 2, "c": 4}
TARGET = {"a": 2, "b": 1, "c": 4}
MOVES = [("b", 3), ("a", 2), ("b", 1)]
SCHEDULE = [[("b", 3)], [("a", 2), ("c", 1)]]
POS = {"a": (0, 0), "b": (1, 1), "c": (2, 0)}
PALETTE = {1: "#111111", 2: "#222222", 3: "#333333", 4: "#444444"}


def collection(ax, gid):
    (found,) = (x for x in ax.collections if x.get_gid() == gid)
    return found


def paints(ax, gid="nodes"):
    return list(map(to_hex, collection(ax, gid).get_facecolors()))


def texts(ax):
    return [text.get_text() for text in ax.texts]


def rings(ax):
    widths = collection(ax, "nodes").get_linewidths()
    return [width > 1 for width in widths]


def titles(figure):
    return [ax.get_title() for ax in figure.axes if ax.axison]


def new_ax():
    return plt.subplots()[1]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def diameters(ax, gid="nodes"):
    return (collection(ax, gid).get_sizes() ** 0.5).tolist()
