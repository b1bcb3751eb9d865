"""Repeats, blanks, fillers and long shared lists."""

from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr

from ..helpers.work import Counted, hashes_in

pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("error")

EDGE = nx.path_graph("ab")
SWAP = {"a": 1, "b": 2}, {"a": 2, "b": 1}
BLANKS = [
    *(float("nan"), np.float32("nan"), Decimal("NaN"), np.ma.masked),
    *(pd.NA, pd.NaT, np.datetime64("NaT", "s"), np.timedelta64("NaT", "s")),
]
DETOUR = [("a", 3), ("b", 1), ("a", 2)]


def answers(lists):
    """Return what each function makes of swapping two neighbors."""
    H = nlr.caterpillar_encoding(EDGE, lists, *SWAP)
    return {
        nlr.is_list_recolorable(EDGE, lists, *SWAP),
        nlr.is_recoloring_sequence(EDGE, lists, *SWAP, DETOUR),
        nlr.recoloring_obstruction(EDGE, lists, *SWAP) is None,
        nlr.recoloring_repair(EDGE, lists, *SWAP, [9]) == {},
        nx.is_connected(nlr.reconfiguration_graph(EDGE, lists)),
        any(holds for _, holds in H.nodes(data="target")),
        len(nlr.reduce_lists(EDGE, lists, *SWAP).graph) == 0,
    }


@pytest.mark.parametrize("form", [list, tuple, np.array, pd.Series])
def test_repeats_neither_lose_nor_add_colors(form):
    for colors, answer in ([1, 2] * 50, False), ([1] * 70 + [2] * 70 + [3], True):
        assert answers(form(colors)) == {answer}
        assert answers({v: form(colors) for v in EDGE}) == {answer}
    assert len(nlr.shortest_recoloring_sequence(EDGE, form(colors), *SWAP)) == 3
    assert nlr.recoloring_repair(EDGE, [1, 2], *SWAP, {"a": form(colors)}) == {"a": [3]}


@pytest.mark.parametrize("blank", BLANKS, ids=repr)
def test_a_blank_is_no_color(blank):
    for lists in [1, blank, 2], {"a": [1, 2, *[blank] * 70], "b": (blank, 2, 1)}:
        assert answers(lists) == {False}
    with pytest.raises(nx.NetworkXUnfeasible):
        nlr.list_color(EDGE, [blank, 1])
    with pytest.raises(nlr.NoRecoloringSequence):
        nlr.recoloring_repair(EDGE, [1, 2], *SWAP, {"a": [blank], "b": blank})
    with pytest.raises(nlr.InvalidInstance, match="list of node 'b' is missing"):
        nlr.list_color(EDGE, {"a": [1], "b": blank})
    with pytest.raises(nlr.InvalidInstance, match="list of node 'a' is empty"):
        nlr.list_color(EDGE, [blank])


@pytest.mark.parametrize(
    "colors",
    [
        np.array([1, 2, np.nan]),
        np.ma.array([1, 2, 3], mask=[0, 0, 1]),
        pd.array([1, 2, None], dtype="Int64"),
        pd.Categorical([1, 2, None]),
        pd.Index([1, 2, np.nan]),
        {1, 2, float("nan"), float("nan")},
    ],
)
def test_blanks_as_arrays_hold_them(colors):
    assert answers(colors) == answers(dict.fromkeys(EDGE, colors)) == {False}


@pytest.mark.parametrize("blank", BLANKS, ids=repr)
def test_a_blank_in_a_coloring_is_a_missing_color(blank):
    coloring = {"a": 1, "b": blank}
    for function in nlr.recoloring_sequence, nlr.caterpillar_encoding, nlr.reduce_lists:
        with pytest.raises(nlr.InvalidInstance, match="color of node 'b' is missing"):
            function(EDGE, [1, 2, blank], SWAP[0], coloring)
    assert nlr.is_list_coloring(EDGE, [1, 2, blank], coloring) is False
    assert nlr.list_color(EDGE, [1, 2], close_to=coloring) == SWAP[0]
    moves = [("a", blank), *DETOUR[1:]]
    assert nlr.is_recoloring_sequence(EDGE, [1, 2, blank], *SWAP, moves) is False


@pytest.mark.parametrize("filler", [None, "", "nan", (1, float("nan"))])
def test_a_filler_is_flagged_unless_a_coloring_uses_it(filler):
    lists = [1, 2, filler]
    for argument, call in [
        ("lists", lambda: nlr.is_list_recolorable(EDGE, lists, *SWAP)),
        ("lists", lambda: nlr.is_list_coloring(EDGE, lists, SWAP[0])),
        ("lists", lambda: nlr.caterpillar_encoding(EDGE, lists, *SWAP)),
        ("lists", lambda: nlr.list_color(EDGE, lists)),
        ("spare", lambda: nlr.recoloring_repair(EDGE, [1, 2], *SWAP, [filler])),
    ]:
        with pytest.warns(UserWarning, match=f"^{argument}: .* counts as a") as caught:
            assert call()
        assert caught[0].filename == __file__
    assert nlr.is_list_recolorable(EDGE, lists, SWAP[0], {"a": filler, "b": 1})


def test_mappings_whose_keys_may_not_be_colors():
    G = nx.Graph()
    G.add_nodes_from([("a", {"now": 1, "power": 5}), ("b", {"now": 2})])
    for lists in [
        G.nodes,
        {"a": {"first": 1, "second": 2}, "b": {"first": 2, "second": 3}},
        {"a": {1: True, 2: False}, "b": {1: True}},
    ]:
        with pytest.warns(UserWarning, match="were taken for its colors"):
            nlr.list_color(G, lists)
    assert nlr.list_color(EDGE, {"a": {1: 0.5}, "b": {1: 0.5, 2: 3}}) == SWAP[0]


@pytest.mark.parametrize("form", [list, tuple, set])
@pytest.mark.parametrize("holder", [dict, pd.Series])
def test_a_shared_list_is_read_once_for_all_nodes(form, holder):
    def run(size):
        G = nx.star_graph(size)
        colors = [Counted() for _ in G]
        tight = dict.fromkeys([0, 1, size], tuple(colors[:2]))
        lists = holder(dict.fromkeys(G, form(colors)) | tight)
        source, target = ({v: colors[(v > 0) ^ i] for v in G} for i in (0, 1))
        assert not nlr.is_list_recolorable(G, lists, source, target)
        assert nlr.is_list_coloring(G, lists, nlr.list_color(G, lists))
        assert nlr.recoloring_repair(G, lists, source, target, {0: [9]}) == {0: [9]}
        assert len(nlr.caterpillar_encoding(G, lists, source, target)) == 1

    assert hashes_in(run, 400) < 5 * hashes_in(run, 100)


def test_a_long_list_is_read_with_an_eye_on_the_timeout(small_chunks, ticking_clock):
    colors = [1, 2, *(Counted() for _ in range(10_000))]

    def run():
        with pytest.raises(nlr.RecoloringUndecided):
            nlr.is_list_recolorable(EDGE, colors, *SWAP, timeout=10)

    assert 0 < hashes_in(run) <= 1_000


def test_a_huge_range_of_spare_colors():
    assert nlr.recoloring_repair(EDGE, [1, 2], *SWAP, {"b": range(1, 10**9)}) in [
        {"b": [color]} for color in range(3, 9)
    ]
    with pytest.raises(nlr.InvalidInstance, match="past the limit"):
        nlr.recoloring_repair(EDGE, [1, 2], *SWAP, 10**9, conflicts=1)
