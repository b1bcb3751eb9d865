import copy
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
    SOURCE,
    TARGET,
    G,
    collection,
    diameters,
    legend,
    new_ax,
    paints,
    plt,
    rings,
    texts,
    to_hex,
)


class TestInstance:
    def test_positions_paints_and_text(self):
        ax = nlr.draw_instance(G, LISTS, SOURCE, pos=POS, palette=PALETTE)
        assert ax is plt.gca()
        assert collection(ax, "nodes").get_offsets().tolist() == [[*POS[v]] for v in G]
        assert len(collection(ax, "edges").get_segments()) == 2
        assert paints(ax) == ["#111111", "#222222", "#444444"]
        assert texts(ax) == [*"124abc", "{1, 2}", "{1, 2, 3}", "{1, 4}"]
        assert ax.texts[0].get_color() == "white"

    def test_only_changing_nodes_are_split(self):
        ax = nlr.draw_instance(G, 5, SOURCE, TARGET, palette=PALETTE, with_labels=False)
        assert paints(ax, "sources") == ["#111111", "#222222"]
        assert paints(ax, "targets") == ["#222222", "#111111"]
        assert paints(ax) == ["#444444"]
        assert texts(ax) == [*"12214"]

    def test_attribute_names_and_no_modification(self):
        H = G.copy()
        for name, values in {"L": LISTS, "s": SOURCE, "xy": POS}.items():
            nx.set_node_attributes(H, copy.deepcopy(values), name)
        before = copy.deepcopy(H)
        ax = nlr.draw_instance(nlr.IndexedGraph(H), "L", "s", pos="xy")
        nlr.draw_sequence(H, "L", "s", MOVES)
        assert texts(ax)[-1] == "{1, 4}"
        assert nx.utils.graphs_equal(H, before)

    def test_parallel_edges_and_loops_are_ignored(self):
        M = nx.MultiGraph(["ab", "ab", "aa", "bc"])
        ax = nlr.draw_instance(M, LISTS, SOURCE)
        assert len(collection(ax, "edges").get_segments()) == 2

    @pytest.mark.parametrize(
        "H",
        [nx.path_graph(5), nx.star_graph(7), nx.empty_graph(6), nx.petersen_graph()],
    )
    def test_text_stays_inside_and_apart(self, H):
        coloring = nx.greedy_color(H)
        ax = nlr.draw_instance(H, {v: [coloring[v], 9] for v in H}, coloring)
        ax.figure.canvas.draw()
        boxes = [text.get_window_extent() for text in ax.texts]
        assert len(boxes) >= 2 * len(H)
        assert all(ax.bbox.contains(*xy) for box in boxes for xy in box.corners())
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))

    def test_obstruction_is_ringed_and_the_rest_faded(self):
        ax = nlr.draw_obstruction(G, LISTS, SOURCE, SOURCE, {"a", "b"}, palette=PALETTE)
        assert rings(ax) == [True, True, False]
        assert paints(ax) == ["#111111", "#222222", "#d0d0d0"]
        outside, inside = collection(ax, "edges").get_colors()
        assert inside[0] < outside[0]


class TestPalette:
    def test_one_instance_has_one_palette(self):
        lists = {v: ["x", "y", 1.5, None] for v in G}
        first = nlr.draw_instance(G, lists, dict(zip(G, "xyx")), ax=new_ax())
        second = nlr.draw_instance(
            G, lists, dict(zip(G, ["y", None, 1.5])), ax=new_ax()
        )
        assert paints(first)[1] == paints(second)[0]
        assert len({*paints(first), *paints(second)}) == 4

    def test_named_colors_match_and_stay_distinct(self):
        colors = ["red", "blue", 5]
        found = paints(nlr.draw_instance(G, colors, dict(zip(G, colors))))
        assert found[:2] == ["#d55e00", "#0072b2"]
        assert len(set(found)) == 3

    def test_colors_that_print_alike(self):
        with pytest.warns(UserWarning, match="differ only in type"):
            ax = nlr.draw_instance(G, [1, "1"], dict(zip(G, [1, "1", 1])))
        assert texts(ax)[:3] == ["1", "'1'", "1"]

    def test_long_colors_move_to_a_legend_and_names_stay(self):
        H = nx.path_graph("abcdefgh")
        colors = ["Monday morning", "Monday afternoon"]
        ax = nlr.draw_instance(H, colors, dict(zip(H, itertools.cycle(colors))))
        assert texts(ax) == list(H)
        assert [entry.get_text() for entry in ax.get_legend().get_texts()] == colors

    def test_many_colors(self):
        H = nx.cycle_graph(30)
        assert len(set(paints(nlr.draw_instance(H, 30, {v: v for v in H})))) == 30

    def test_legend_replaces_text_on_a_large_graph(self):
        H = nx.grid_2d_graph(40, 40)
        coloring = {v: ["_even", "$odd$"][sum(v) % 2] for v in H}
        ax = nlr.draw_instance(H, ["_even", "$odd$"], coloring, pos={v: v for v in H})
        assert not ax.texts
        entries = ax.get_legend().get_texts()
        assert {entry.get_text() for entry in entries} == {"_even", "$odd$"}
        assert not any(entry.get_parse_math() for entry in entries)


class TestLargeGraph:
    def setup_method(self):
        self.H = nx.grid_2d_graph(15, 15)
        self.source = {(x, y): 15 * x + y for x, y in self.H}
        self.pos = {v: v for v in self.H}

    def test_what_changes_is_large_and_in_front(self):
        target = self.source | {(0, 0): 5}
        ax = nlr.draw_instance(self.H, 225, self.source, target, pos=self.pos)
        assert collection(ax, "sources").get_offsets().tolist() == [[0, 0]]
        assert diameters(ax, "sources")[0] > 1.5 * max(diameters(ax))
        assert [x.get_gid() for x in ax.collections][-2:] == ["targets", "sources"]
        assert legend(ax) == ["source | target", "no change"]

    def test_color_bar_is_in_numeric_order_and_matches_the_nodes(self):
        values = [-2, 9.5, 10, *range(11, 232), 10**15]
        coloring = dict(zip(self.H, values))
        ax = nlr.draw_instance(self.H, values, coloring, pos=self.pos)
        (bar,) = ax.child_axes
        labels = [text.get_text() for text in bar.get_yticklabels()]
        assert labels == [str(values[row]) for row in bar.get_yticks()]
        assert (labels[0], labels[-1]) == ("-2", str(10**15))
        bands = bar.collections[-1].get_cmap().colors
        assert list(map(to_hex, bands)) == paints(ax)
        assert ax.get_legend() is None
        assert ax.figure.axes == [ax]

    def test_an_obstruction_is_named(self):
        ends, nodes = (self.source, self.source), [(3, 3), (3, 4)]
        ax = nlr.draw_obstruction(self.H, 225, *ends, nodes, pos=self.pos)
        assert texts(ax) == ["(3, 3)", "(3, 4)"]
        assert collection(ax, "nodes").get_offsets()[-2:].tolist() == [[3, 3], [3, 4]]

    def test_many_edges_are_light(self):
        def edge_look(count):
            H = nx.complete_graph(count)
            ax = nlr.draw_instance(H, count, {v: v for v in H}, ax=new_ax())
            lines = collection(ax, "edges")
            return lines.get_colors()[0][0], lines.get_linewidths()[0]

        (few_gray, few_width), (many_gray, many_width) = edge_look(4), edge_look(100)
        assert few_gray < 0.5 and many_gray > 0.85
        assert many_width < few_width / 2

    def test_default_layout_parts_nodes_of_one_mast(self):
        H = nx.strong_product(nx.grid_2d_graph(8, 8), nx.complete_graph(3))
        ax = nlr.draw_instance(H, 20, nx.greedy_color(H))
        plane = collection(ax, "nodes").get_offsets() @ np.array([1, 1j])
        gaps = np.sort(abs(plane[:, None] - plane))[:, 1]
        assert gaps.min() > np.ptp(plane.real) / 50


class TestEncoding:
    def test_every_step(self):
        for H in nlr.caterpillar_encodings(G, LISTS, SOURCE, TARGET):
            ax = nlr.draw_encoding(H, ax=new_ax(), palette=PALETTE)
            labels = H.nodes.values()
            assert paints(ax) == [PALETTE[x["color"]] for x in labels]
            assert rings(ax) == [x["initial"] or x["target"] for x in labels]
            written = " ".join(texts(ax))
            assert written.count("initial") == written.count("target") == 1
            assert written.count("EN") == sum("EN" in x for x in labels)

    def test_e_nodes_have_letters(self):
        H = nx.Graph([(0, 26), (26, "mine")])
        nx.set_node_attributes(H, 1, "color")
        H.nodes[0]["EN"] = frozenset({1, 25})
        assert texts(nlr.draw_encoding(H))[3:] == [
            "A",
            "AA",
            "mine",
            "EN {B\u2032, Z\u2032}",
        ]

    def test_other_graphs_are_refused(self):
        with pytest.raises(nlr.InvalidInstance, match="no attribute 'color'"):
            nlr.draw_encoding(G)


@pytest.mark.parametrize(
    ("nodes", "message"),
    [(None, "recolorable"), (["z"], "'z' is not in G"), (3, "iterable of nodes")],
)
def test_bad_obstruction(nodes, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        nlr.draw_obstruction(G, LISTS, SOURCE, TARGET, nodes)


def test_directed_graph():
    with pytest.raises(nx.NetworkXNotImplemented):
        nlr.draw_instance(nx.DiGraph(G), LISTS, SOURCE)
