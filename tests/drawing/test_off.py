"""A node that is off air is hollow, and takes no paint from the colors."""

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor import OFF
from tests.helpers.pictures import G, collection, legend, new_ax, paints, plt, texts


@pytest.mark.parametrize(
    ("style", "paper"), [("default", "#ffffff"), ("dark_background", "#000000")]
)
def test_off_is_hollow_and_named(style, paper):
    with plt.style.context(style):
        ax = nlr.draw_instance(G, ["OFF", "y"], {"a": OFF, "b": "OFF", "c": "y"})
    assert [paint == paper for paint in paints(ax)] == [True, False, False]
    assert texts(ax)[:3] == ["OFF", "'OFF'", "y"]
    assert legend(ax) == ["OFF"]


@pytest.mark.parametrize("count", [10, 30])
def test_the_colors_keep_their_paints(count):
    H, source = nx.path_graph(count + 1), {v: 100 + v % count for v in range(count + 1)}
    lists = [*range(100, 100 + count), OFF]
    on, off = (
        nlr.draw_instance(H, lists, coloring, ax=new_ax())
        for coloring in (source, source | {count: OFF})
    )
    assert set(paints(off)) == {*paints(on), "#ffffff"}


def test_off_stays_visible_among_dots():
    H = nx.path_graph(250)
    source = {v: v % 2 if v else OFF for v in H}
    figure = nlr.draw_sequence(H, [0, 1, OFF], source, [(5, OFF), (9, OFF), (5, 1)])
    for ax, count in zip(figure.axes, [1, 2, 3, 2]):
        nodes = collection(ax, "nodes")
        rims = zip(paints(ax), nodes.get_edgecolors(), nodes.get_linewidths())
        hollow = [
            paint == "#ffffff" and width > 0 and rim[0] == rim[1] == rim[2] < 0.7
            for paint, rim, width in rims
        ]
        assert sum(hollow) == count
    assert "OFF" in [text.get_text() for text in figure.legends[0].get_texts()]
