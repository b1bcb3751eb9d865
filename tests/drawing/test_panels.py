"""Pictures side by side keep out of one another's way."""

from itertools import combinations, permutations

import networkx as nx
import pytest

import nx_list_recolor as nlr
from tests.helpers.pictures import plt, texts

FREQUENCIES = [470.125 + 8 * i for i in range(14)]
NAMES = [f"ch {i}" for i in range(15)]
DAYS = ["Monday morning", "Monday evening", "Friday morning"]


def key_labels(ax):
    if ax.get_legend():
        return ax.get_legend().get_texts()
    return [label for bar in ax.child_axes for label in bar.get_yticklabels()]


@pytest.mark.parametrize("colors", [FREQUENCIES, NAMES, DAYS])
@pytest.mark.parametrize(
    ("shape", "size", "layout"),
    [
        ((1, 4), (9, 2), None),
        ((3, 1), (6, 4), None),
        ((4, 1), (6.4, 4.8), None),
        ((2, 2), (5, 3.5), None),
        ((2, 3), (8, 3.5), None),
        ((2, 2), (6, 3), "constrained"),
    ],
)
def test_keys_and_captions_stay_off_other_panels(colors, shape, size, layout):
    H = nlr.caterpillar_encoding(nx.path_graph(2), colors, dict(enumerate(colors[:2])))
    figure, axes = plt.subplots(*shape, figsize=size, layout=layout)
    for ax in axes.flat:
        nlr.draw_encoding(H, pos=nx.circular_layout(H), ax=ax).set_title("Encoding")
    figure.canvas.draw()

    for ax in axes.flat:
        assert len(key_labels(ax)) >= 2 or DAYS[0] in texts(ax)
        written = [*key_labels(ax), ax.xaxis.label, ax.title]
        boxes = [text.get_window_extent().padded(-1) for text in written]
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        assert all(figure.bbox.contains(*box.max) for box in boxes)
    for ax, other in permutations(axes.flat, 2):
        for text in *key_labels(ax), ax.xaxis.label:
            box = text.get_window_extent()
            assert not box.overlaps(other.title.get_window_extent())
            assert not box.overlaps(other.bbox)
