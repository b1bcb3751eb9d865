"""`lists_from_table`, and other libraries' tables wherever they are passed."""

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pytestmark = pytest.mark.filterwarnings("error")

LISTS = {"a": [1, 2], "b": [2], "c": [3, 1]}
LONG = {"mast": list("aabcc"), "kW": [5, 5, 7, 9, 9], "channel": [1, 2, 2, 3, 1]}
ROWS = {"node": list("abc"), "first": [1, 2, 3], "second": [2, None, 1], "kW": [5] * 3}
EDGE = nx.path_graph(2)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize(
    ("table", "layout", "names"),
    [
        (LONG, "long", {"node": "mast", "color": "channel"}),
        (
            {"color": LONG["channel"], "node": LONG["mast"], "kW": LONG["kW"]},
            "long",
            {},
        ),
        (ROWS, "rows", {"color": ["first", "second"]}),
        ({"a": [1, 2, 1], "b": [None, 2, None], "c": [3, 1, None]}, "columns", {}),
    ],
)
def test_layouts(frame, table, layout, names):
    assert repr(nlr.lists_from_table(frame(table), layout, **names)) == repr(LISTS)


def test_nodes_in_the_index():
    long = pd.DataFrame(LONG)
    assert nlr.lists_from_table(long.set_index("mast")["channel"], "long") == LISTS
    levels = long.set_index(["mast", "channel"])
    assert nlr.lists_from_table(levels, "long", node="mast", color="channel") == LISTS
    assert nlr.lists_from_table(np.eye(2), "marks") == {0: [0], 1: [1]}


@pytest.mark.parametrize(
    ("yes", "no"), [(True, False), (2, 0), (1, np.nan), ("x", ""), ("Yes", "NO ")]
)
def test_marks(yes, no):
    table = pd.DataFrame({3: [no, no, yes], 1: [yes, no, yes], 2: [yes, yes, no]})
    assert nlr.lists_from_table(table.set_axis(list("abc")), "marks") == LISTS


@pytest.mark.parametrize(
    ("table", "layout", "names", "message"),
    [
        (LONG, "wide", {}, "layout must be"),
        (ROWS, "long", {}, "no column is called 'color'"),
        (LONG, "long", {"node": "site"}, "set node to one of 'mast'"),
        ({"mast": ["a"], 21: [1]}, "marks", {}, "'a' says neither yes nor no"),
        (LONG, "columns", {"node": "mast"}, "takes neither"),
        ({"node": ["a", None], "color": [1, 2]}, "long", {}, "no node, but has 2"),
        ({"node": ["a"], "color": [[[1, 2]]]}, "long", {}, "must be a tuple"),
        ({"color": [range(10**12)]}, "long", {}, "too long to spell out"),
    ],
)
def test_a_doubt_is_refused(table, layout, names, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        nlr.lists_from_table(pd.DataFrame(table), layout, **names)


class Sparse(dict):
    """Like scipy's arrays, which omit their zeros."""

    def toarray(self): ...


@pytest.mark.parametrize("table", [pl.DataFrame({"a": [1, 0], "b": [2, 1]}), Sparse()])
def test_foreign_tables_are_never_iterated(table):
    f = {0: 0, 1: 1}
    for call in (
        lambda: nlr.list_color(EDGE, table),
        lambda: nlr.list_color(EDGE, dict.fromkeys(EDGE, table)),
        lambda: nlr.list_color(EDGE, 3, close_to=table),
        lambda: nlr.list_color(EDGE, 3, conflicts={(0, 1): table}),
        lambda: nlr.is_recoloring_sequence(EDGE, 3, f, f, table),
        lambda: nlr.is_recoloring_schedule(EDGE, 3, f, f, table),
        lambda: nlr.is_reroutable(EDGE, table, [0, 1]),
    ):
        with pytest.raises(nlr.InvalidInstance, match="is not read; convert"):
            call()


@pytest.mark.parametrize("mask", [np.array([False, True]), [0, 1, 1], [True] * 3])
def test_a_mask_is_flagged(mask):
    with pytest.warns(UserWarning, match="mark the allowed ones"):
        nlr.list_color(nx.path_graph(1), {0: mask})


def test_a_long_column_that_misses_a_node_is_flagged():
    with pytest.warns(UserWarning, match="the index holds nodes"):
        nlr.list_color(nx.path_graph(3), pd.Series([5, 6, 7], index=[1, 1, 2]))
