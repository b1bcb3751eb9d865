"""How edges show their rules, and the options that networkx has too."""

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from tests.helpers.pictures import (
    LISTS,
    POS,
    SOURCE,
    G,
    collection,
    diameters,
    legend,
    to_hex,
)


def draw_path(rules, **options):
    """Draw a path with the given rules, and return its axes and its edges' widths."""
    H = nx.path_graph(len(rules) + 1)
    coloring = {v: 100 * (v % 2) for v in H}
    conflicts = dict(zip(H.edges, rules))
    pos = {v: (v, 0) for v in H}
    ax = nlr.draw_instance(H, 101, coloring, conflicts=conflicts, pos=pos, **options)
    lines = collection(ax, "edges")
    starts = [segment[0, 0] for segment in lines.get_segments()]
    return ax, [width for _, width in sorted(zip(starts, lines.get_linewidths()))]


def test_a_greater_distance_is_heavier():
    ax, (three, plain, two, two_again) = draw_path([3, None, 2, 2.0])
    assert plain < two == two_again < three
    assert legend(ax) == ["different", "distance 2", "distance 3"]


def test_many_distances_are_grouped():
    ax, widths = draw_path([0.5, 1, 2, 3, 4, 5, 6, 70])
    assert widths == sorted(widths)
    spans = ["0.5 to 1", "2 to 3", "4 to 5", "6 to 70"]
    assert legend(ax) == [f"distance {span}" for span in spans]


def test_every_kind_of_rule_has_its_own_line():
    ax, _ = draw_path([None, 0, [(1, 2)], lambda a, b: a == b, 2])
    lines = ax.get_legend().get_lines()
    assert len({(x.get_linestyle(), x.get_linewidth()) for x in lines}) == 5
    assert {"no constraint", "forbidden pairs", "function"} < set(legend(ax))
    assert len(set(map(repr, collection(ax, "edges").get_linestyles()))) == 4


@pytest.mark.parametrize(
    ("rules", "options"),
    [
        ([[(1, 2)], [(2, 3)]], {}),
        ([2, 3], {"width": 1, "edge_color": "red"}),
        ([2, 2, 3], {"width": [1, 2, 3]}),
    ],
)
def test_no_legend_where_lines_say_nothing_of_rules(rules, options):
    assert draw_path(rules, **options)[0].get_legend() is None


def test_one_distance_for_all_edges():
    ax = nlr.draw_instance(G, 5, {"a": 0, "b": 2, "c": 4}, conflicts=2)
    assert legend(ax) == ["distance 2"]


def test_one_value_for_all():
    ax = nlr.draw_instance(
        G, LISTS, SOURCE, node_size=900, edge_color=(1, 0, 0), width=4, alpha=0.5
    )
    lines = collection(ax, "edges")
    assert diameters(ax) == pytest.approx([30] * 3)
    assert lines.get_colors().tolist() == [[1, 0, 0, 0.5]] * 2
    assert list(lines.get_linewidths()) == [4, 4]
    assert collection(ax, "nodes").get_facecolors()[:, 3].tolist() == [0.5] * 3


def test_lists_follow_the_order_of_networkx():
    H = nx.MultiGraph()
    H.add_nodes_from("abc")
    H.add_edges_from(["ac", "aa", "ab"])
    sizes = {"a": 16, "b": 400, "c": 100}.values()
    options = {"edge_color": ["red", "black", "blue"], "width": np.array([1, 2, 3])}
    ax = nlr.draw_instance(H, LISTS, SOURCE, pos=POS, node_size=sizes, **options)
    lines = collection(ax, "edges")
    heads = [tuple(segment[1]) for segment in lines.get_segments()]
    found = dict(
        zip(heads, zip(map(to_hex, lines.get_colors()), lines.get_linewidths()))
    )
    assert found == {POS["c"]: ("#ff0000", 1), POS["b"]: ("#0000ff", 3)}
    assert diameters(ax) == pytest.approx([4, 20, 10])
    assert legend(ax) == ["1", "2", "4"]  # too small to write on


def test_numbers_as_edge_colors():
    ax = nlr.draw_instance(G, LISTS, SOURCE, edge_color=[10, 20])
    found = list(map(to_hex, collection(ax, "edges").get_colors()))
    assert found == ["#440154", "#fde725"]
