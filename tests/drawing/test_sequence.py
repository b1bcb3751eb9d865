import itertools

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from tests.helpers.pictures import (
    LISTS,
    MOVES,
    PALETTE,
    POS,
    SCHEDULE,
    SOURCE,
    G,
    collection,
    diameters,
    new_ax,
    paints,
    plt,
    rings,
    texts,
    titles,
)


class TestSequence:
    def test_frames(self):
        figure = nlr.draw_sequence(G, LISTS, SOURCE, iter(MOVES), palette=PALETTE)
        assert titles(figure)[::3] == ["start", "move 3: b → 1"]
        assert [paints(ax)[1][1] for ax in figure.axes] == [*"2331"]
        assert rings(figure.axes[2]) == [True, False, False]

    def test_rounds(self):
        figure = nlr.draw_sequence(G, LISTS, SOURCE, SCHEDULE, rounds=True)
        assert titles(figure) == ["start", "round 1: b → 3", "round 2: 2 moves"]
        assert rings(figure.axes[2]) == [True, False, True]

    def test_long_sequence_keeps_its_ends(self):
        moves = [("c", 1), ("c", 4)] * 50_000 + [("b", 3)]
        figure = nlr.draw_sequence(G, LISTS, SOURCE, moves, max_frames=3)
        assert titles(figure)[1:] == ["moves 1 to 50,000", "moves 50,001 to 100,001"]
        assert texts(figure.axes[-1])[:3] == [*"134"]

    @pytest.mark.parametrize(("axes", "frames"), [(2, 2), (6, 4)])
    def test_given_axes(self, axes, frames):
        figure, grid = plt.subplots(2, axes // 2)
        assert nlr.draw_sequence(G, LISTS, SOURCE, MOVES, ax=grid) is figure
        assert len(titles(figure)) == frames

    def test_animation_repaints_and_keeps_the_background(self):
        ax = new_ax()
        ax.text(0, 0, "map")
        animation = nlr.animate_sequence(G, 5, SOURCE, SCHEDULE, rounds=True, ax=ax)
        artists = len(ax.get_children())
        assert texts(ax)[:4] == ["map", *"124"]
        assert animation.to_jshtml().count("data:image/png") == 3
        assert texts(ax)[:4] == ["map", *"231"]
        assert len(ax.get_children()) == artists

    def test_conflicts_replace_the_default(self):
        same = [("a", 2)]
        nlr.draw_sequence(G, LISTS, SOURCE, same, conflicts={("a", "b"): [(1, 3)]})
        with pytest.raises(nlr.InvalidInstance, match="clashes"):
            nlr.draw_sequence(G, LISTS, SOURCE, MOVES, conflicts={("a", "b"): [(1, 3)]})


def test_frames_of_a_large_graph_tell_moved_waiting_and_done_apart():
    H = nx.empty_graph(300)
    rounds = [[(7, 1)], [(8, 1), (9, 1)]]
    pos = {v: divmod(v, 20) for v in H}
    figure = nlr.draw_sequence(H, 2, dict.fromkeys(H, 0), rounds, rounds=True, pos=pos)
    assert [title.split("\n")[1] for title in titles(figure)] == [
        "3 nodes to go",
        "2 nodes to go",
        "all done",
    ]
    ax = figure.axes[1]
    in_front = collection(ax, "nodes").get_offsets()[-3:].tolist()
    assert in_front == [[0, 8], [0, 9], [0, 7]]
    assert paints(ax)[-3:] == ["#ffffff", "#ffffff", "#56b4e9"]
    assert diameters(ax)[-1] > 1.5 * max(diameters(ax)[:-1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pos": {"a": (0, 0)}}, "no position for node 'b'"),
        ({"pos": POS | {"b": (0, np.nan)}}, "node 'b' is at"),
        ({"pos": POS | {"b": (0, 1, 2)}}, "node 'b' is at"),
        ({"pos": [(0, 0)]}, "pos must be a mapping"),
        ({"palette": {1: "nope"}}, "'nope', for color 1"),
        ({"palette": ["red"]}, "palette must be a mapping"),
        ({"node_size": [1, 2]}, "node_size has 2 values for 3 nodes"),
        ({"node_size": -1}, "node_size must be a number"),
        ({"width": "2"}, "width must be a number"),
        ({"width": {("a", "b"): 2}}, "width must be a number"),
        ({"edge_color": "nope"}, "edge_color must be a matplotlib color"),
        ({"edge_color": ["red"] * 3}, "edge_color has 3 values for 2 edges"),
        ({"alpha": 2}, "alpha must be a number from 0 to 1"),
        ({"ax": "left"}, "expected matplotlib Axes"),
        ({"max_frames": 1}, "max_frames"),
        ({"max_frames": 10**6}, "max_frames"),
        ({"source": SOURCE | {"a": 2}}, "source is not proper"),
        ({"moves": [("a", 2)]}, r"moves\[0\].*clashes"),
        ({"moves": SCHEDULE}, "pass rounds=True"),
        ({"moves": None}, "moves must be a list"),
        ({"moves": itertools.cycle([("c", 1), ("c", 4)])}, "limit of 200,000"),
        ({"G": nx.empty_graph(2_001)}, "limit of 2,000.*pass pos"),
        ({"G": nx.empty_graph(10_001)}, "limit of 10,000"),
    ],
)
@pytest.mark.parametrize("function", [nlr.draw_sequence, nlr.animate_sequence])
def test_bad_input_opens_no_figure(function, options, message):
    valid = {"G": G, "lists": LISTS, "source": SOURCE, "moves": MOVES}
    with pytest.raises(nlr.InvalidInstance, match=message):
        function(**valid | options)
    assert not plt.get_fignums()
