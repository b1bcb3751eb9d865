"""Series, DataFrames and views, wherever an argument is keyed by node."""

import warnings

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr

from ..helpers.subprocesses import run_python
from ..helpers.work import Counted, hashes_in

pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("error")

LISTS = {"a": [1, 2], "b": [1, 2, 3], "c": [3, 4]}
SOURCE, TARGET = {"a": 1, "b": 2, "c": 4}, {"a": 2, "b": 1, "c": 4}
MOVES = [("b", 3), ("a", 2), ("b", 1)]
G = nx.path_graph("abc")
nx.set_node_attributes(G, LISTS, "allowed")
nx.set_node_attributes(G, SOURCE, "now")
nx.set_node_attributes(G, {"b": [3]}, "spare")
WIDE = pd.DataFrame([[1, 2, None], [1, 2, 3], [3, 4, None]], index=list(G))
LONG = pd.Series(LISTS).explode().rename_axis("node").reset_index(name="color")


def lists_read(graph, lists):
    """Return each node's colors, as the colorings of the bare nodes show them."""
    R = nlr.reconfiguration_graph(nx.empty_graph(list(graph)), lists)
    return {v: sorted(set(colors)) for v, colors in zip(graph, zip(*R))}


@pytest.mark.parametrize(
    "lists",
    [
        pd.Series(LISTS),
        pd.Series(LISTS).map(tuple)[::-1],
        pd.Series(LISTS).map(np.array).to_frame("allowed"),
        pd.Series(LISTS).explode(),
        dict(WIDE.iterrows()),
        LONG.set_index("node"),
        LONG.groupby("node")["color"],
        LONG.groupby("node")["color"].unique(),
        LONG.groupby(["node"])["color"],
        G.nodes(data="allowed"),
        list(G.nodes(data="allowed")),
        LISTS.items(),
    ],
)
def test_lists_by_node(lists):
    assert lists_read(G, lists) == LISTS
    assert nlr.shortest_recoloring_sequence(G, lists, SOURCE, TARGET) == MOVES
    assert nlr.is_recoloring_sequence(G, lists, SOURCE, TARGET, MOVES)
    assert not nlr.is_list_coloring(G, lists, SOURCE | {"a": 3})
    assert len(nlr.caterpillar_encoding(G, lists, SOURCE, TARGET)) == 3


@pytest.mark.parametrize(
    ("lists", "layout"),
    [
        (WIDE, "rows"),
        (WIDE.T, "columns"),
        (WIDE.astype("Int64"), "rows"),
        (pd.crosstab(LONG["node"], LONG["color"]) > 0, "marks"),
        (pd.crosstab(*LONG.T.to_numpy()), "marks"),
        (WIDE.stack(), "long"),
    ],
)
def test_an_unconverted_table_is_read_as_ever_and_always_warns(lists, layout):
    with pytest.warns(UserWarning, match=f"lists_from_table.table.*, '{layout}'"):
        assert nlr.is_list_coloring(G, lists, SOURCE)
    with pytest.warns(UserWarning, match="^lists: "):
        assert nlr.shortest_recoloring_sequence(G, lists, SOURCE, TARGET) == MOVES
        assert not nlr.is_recoloring_sequence(
            G, lists, SOURCE, SOURCE, [("a", 3), ("a", 1)]
        )
    with pytest.warns(UserWarning, match="^lists: "):
        nlr.list_color(G, lists)


@pytest.mark.parametrize("graph", [G, nx.path_graph(3)])
@pytest.mark.parametrize(
    "column",
    [
        pd.Series([5, 6, 7]),
        pd.Series([5, 6, 7, 8]).head(3),
        pd.DataFrame({"channel": [5, 6, 7]}),
        pd.Series({"low": 5, "middle": 6, "high": 7}),
    ],
)
def test_a_plain_column_is_one_shared_list(graph, column):
    assert lists_read(graph, column) == {v: [5, 6, 7] for v in graph}


def test_a_filtered_column_is_one_shared_list():
    column = pd.Series([5, 6, 7, 8])[lambda x: x < 8]
    assert lists_read(G, column) == {v: [5, 6, 7] for v in G}
    with warnings.catch_warnings():
        # Before pandas 3, the filter leaves an index that could be these nodes.
        warnings.filterwarnings("ignore", "lists: .*the index holds nodes")
        assert lists_read(range(3), column) == {v: [5, 6, 7] for v in range(3)}


@pytest.mark.parametrize(
    "lists",
    [
        pd.Series(SOURCE),
        pd.Series({"a": "1,2", "b": "1,2,3", "c": "3,4"}),
        WIDE.assign(site=["north", "east", "west"]),
    ],
)
def test_a_guess_is_flagged(lists):
    with pytest.warns(UserWarning, match="^lists: "):
        nlr.list_color(G, lists)


@pytest.mark.parametrize(
    ("lists", "message"),
    [
        (LONG, "set_index.'node'."),
        (LONG.groupby("node"), "one column"),
        (pd.Series(LISTS)[:2], "no entry for node 'c'"),
        (pd.concat([pd.Series(LISTS), pd.Series({"a": [7]})]), "two entries"),
        (WIDE.to_numpy(), r"dict\(zip"),
        (list(LISTS.values()), r"dict\(zip"),
        (zip(G, LISTS.values()), "wrap the iterator"),
        (LISTS | {"a": np.array(1)}, "must be a collection"),
        (G.nodes(data=True), "name the attribute"),
        (G.nodes(data="typo"), "no node has the attribute 'typo'"),
    ],
)
def test_a_refusal_names_the_cure(lists, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        nlr.list_color(G, lists)


@pytest.mark.parametrize(
    "source",
    [
        pd.Series(SOURCE)[::-1],
        pd.Series(SOURCE | {"elsewhere": None}),
        pd.Series(SOURCE, dtype="category"),
        pd.Series(SOURCE).to_frame("now"),
        pd.DataFrame([SOURCE]),
        G.nodes(data="now"),
        SOURCE.items(),
    ],
)
def test_colorings_by_node(source):
    assert nlr.shortest_recoloring_sequence(G, LISTS, source, TARGET) == MOVES
    assert nlr.is_recoloring_sequence(G, LISTS, source, source, [])
    assert nlr.is_list_coloring(G, LISTS, source)
    assert nlr.list_color(G, LISTS, close_to=source) == SOURCE
    assert nlr.recoloring_schedule(G, LISTS, source, MOVES) == [[x] for x in MOVES]
    kept = nlr.reduce_lists(G, LISTS, source, TARGET).source
    assert kept and kept.items() <= SOURCE.items()


@pytest.mark.parametrize(
    "spare",
    [
        pd.Series({"b": [3]}),
        pd.Series({"a": None, "b": 3}),
        pd.DataFrame({"first": [3]}, index=["b"]),
        G.nodes(data="spare"),
    ],
)
def test_spare_colors_by_node(spare):
    lists = LISTS | {"b": [1, 2]}
    assert nlr.recoloring_repair(G, lists, SOURCE, TARGET, spare) == {"b": [3]}
    # Only "a" could use the color now, and it is not offered to "a".
    ends = SOURCE | {"c": 3}, TARGET | {"c": 3}
    with pytest.raises(nlr.NoRecoloringSequence):
        nlr.recoloring_repair(G, lists | {"c": [3]}, *ends, spare)


def test_moves_in_a_table():
    table = pd.DataFrame(MOVES, columns=["node", "color"])
    numbered = table.assign(step=[1, 2, 3])[::-1]
    for moves in table, numbered, table.to_numpy(), table.to_records(index=False):
        assert nlr.is_recoloring_sequence(G, LISTS, SOURCE, TARGET, moves)
    assert not nlr.is_recoloring_sequence(G, LISTS, SOURCE, TARGET, table[::-1])


@pytest.mark.parametrize(
    ("unit", "check"),
    [
        ("step", nlr.is_recoloring_sequence),
        ("round", nlr.is_recoloring_sequence),
        ("round", nlr.is_recoloring_schedule),
    ],
)
def test_numbered_moves_however_the_table_is_laid_out(unit, check):
    rows = [(9, *MOVES[0]), (10, None, None), (11, *MOVES[1]), (12, *MOVES[2])]
    table = pd.DataFrame(rows[::-1], columns=[unit, "node", "color"])
    for given in (
        table,
        table.set_index(unit),
        table.set_index("node"),
        table.set_index(["node", unit]),
        table.set_index("node", drop=False),
        table.iloc[:, ::-1].rename(columns=str.title),
    ):
        assert check(G, LISTS, SOURCE, TARGET, given)
    for numbers in table[unit].astype(str), table[unit].where(table[unit] > 9):
        with pytest.raises(nlr.InvalidInstance, match="must hold numbers"):
            check(G, LISTS, SOURCE, TARGET, table.assign(**{unit: numbers}))


@pytest.mark.parametrize("size", [1, 2, 3])
def test_rounds_in_place_of_moves_are_flagged(size):
    with pytest.warns(UserWarning, match="a whole round"):
        assert not nlr.is_recoloring_sequence(G, LISTS, SOURCE, TARGET, [MOVES[:size]])


@pytest.mark.parametrize("shape", ["wide", "long", "stacked", "grouped"])
def test_the_timeout_holds_while_reading_a_table(shape, ticking_clock, small_chunks):
    graph = nx.empty_graph(200)
    table = pd.DataFrame([[Counted() for _ in range(3)] for _ in graph])
    table = table.rename_axis("node")
    if shape != "wide":
        table = table.stack() if shape == "stacked" else table.stack().droplevel(1)
    if shape == "grouped":
        table = table.groupby("node")

    def read():
        with pytest.raises(nlr.RecoloringUndecided, match="reading the input"):
            nlr.list_color(graph, table, timeout=20)

    assert hashes_in(read) < len(graph)


def test_columns_are_read_whole_in_chunks(small_chunks):
    column = LONG.set_index("node")["color"]
    assert nlr.recoloring_sequence(G, column, SOURCE, TARGET) == MOVES


def test_tables_in_the_hardness_reductions():
    H = nx.Graph(["sa", "sb", "ac", "bc", "bd", "ct", "dt"])
    paths = pd.Series(list("sact")), np.array(list("sbdt"))
    instance = nlr.shortest_path_rerouting_reduction(H, *paths)
    in_tables = nlr.RecoloringInstance(instance.graph, *map(pd.Series, instance[1:]))
    rerouting = [(1, "b"), (2, "d")]
    moves = nlr.rerouting_to_recoloring(in_tables, pd.DataFrame(rerouting))
    assert nlr.is_recoloring_sequence(*instance, moves)
    assert nlr.recoloring_to_rerouting(in_tables, pd.DataFrame(moves)) == rerouting


def test_a_drawing_from_tables_has_the_same_text():
    figure = pytest.importorskip("matplotlib.figure")

    def texts(*given):
        ax = nlr.draw_instance(G, *given, ax=figure.Figure().subplots())
        return [text.get_text() for text in ax.texts]

    lists = nlr.lists_from_table(WIDE, "rows")
    in_tables = pd.Series(lists), G.nodes(data="now"), pd.Series(TARGET)
    assert texts(*in_tables) == texts(LISTS, SOURCE, TARGET) != []


def test_pandas_is_never_imported():
    code = """
import sys, networkx as nx, nx_list_recolor as nlr
G = nx.path_graph(2)
nx.set_node_attributes(G, [1, 2, float("nan")], "allowed")
nlr.list_color(G, G.nodes(data="allowed"), close_to=[(0, 2)])
print("pandas" in sys.modules)
"""
    assert run_python(code) == "False\n"
