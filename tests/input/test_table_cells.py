"""Tables read cells and headers as files do, and the advice in errors works."""

import re
from io import StringIO

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pytestmark = pytest.mark.filterwarnings("error")

G = nx.path_graph("uv")
LISTS = {"u": [7, 8], "v": [9]}
every_parser = pytest.mark.parametrize("parse", [pd.read_csv, pl.read_csv])


def arrow(columns):
    return pytest.importorskip("pyarrow").table(columns)


@every_parser
@pytest.mark.parametrize(
    "content",
    [
        ",node,color 1,color 2\n0,u,7,8\n1,v,9,\n",
        "index,Station,color 1,color 2\n5,u,7,8\n3,v,9,\n",
        "node,color 1,color 2,Total\nu,7,8,15\nv,9,,9\n",
        "node,color 1,color 2\nu,7,8\nv,<OFF>,9\n",
        "NODE,Channel\nu,7\nu,<off>\nv,9\n",
    ],
)
def test_a_table_agrees_with_its_file(parse, content):
    lists = nlr.lists_from_table(parse(StringIO(content)), "rows")
    assert repr(lists) == repr(nlr.read_lists(StringIO(content)))


@every_parser
def test_a_saved_index_is_the_index(parse):
    content = pd.DataFrame({"x": [7, 9], "y": [8, None]}, ["u", "v"]).to_csv()
    assert nlr.lists_from_table(parse(StringIO(content)), "rows") == LISTS
    twice = pd.read_csv(StringIO(content)).to_csv()
    assert nlr.lists_from_table(parse(StringIO(twice)), "rows") == LISTS
    turned = ",u,v\n0,7,9\n1,8,\n"
    assert nlr.lists_from_table(parse(StringIO(turned)), "columns") == LISTS


@pytest.mark.parametrize("name", [None, "site"])
@pytest.mark.parametrize("nodes", [["u", "v"], [5, 3], range(1, 3)])
def test_the_index_that_arrow_notes(nodes, name):
    frame = pd.DataFrame({"x": [7, 9]}, nodes).rename_axis(name)
    assert nlr.lists_from_table(arrow(frame), "rows") == dict(zip(nodes, [[7], [9]]))


@pytest.mark.parametrize("name", ["All", "Total", "Grand Total"])
def test_margins_are_left_out(name):
    long = pd.DataFrame({"node": list("uuv"), "slot": [7, 8, 9]})
    table = pd.crosstab(long["node"], long["slot"], margins=True, margins_name=name)
    assert nlr.lists_from_table(table, "marks") == LISTS
    assert nlr.lists_from_table(table.reset_index(), "marks") == LISTS


@every_parser
@pytest.mark.parametrize("cell", ["-", "#REF!", "1,5", "2-5", "[1, 2]", "3 4", "OFF"])
def test_doubtful_text_warns_until_it_is_settled(parse, cell):
    table = parse(StringIO(f'node,x,y\nu,7,"{cell}"\nv,9,\n'))
    with pytest.warns(UserWarning, match="table, row 1: .*colortype=") as caught:
        assert nlr.lists_from_table(table, "rows")["u"] == [7, cell]
    assert [warning.filename for warning in caught] == [__file__]
    assert nlr.lists_from_table(table, "rows", colortype=str)["u"] == [7, cell]
    assert nlr.lists_from_table(table, "rows", colortype={}.get)["u"] == [7]


def test_text_stays_text():
    table = pd.DataFrame({"node": ["007", "10.100.200"], "Level 1": ["21", "sky blue"]})
    expected = {"007": ["21"], "10.100.200": ["sky blue"]}
    assert nlr.lists_from_table(table, "rows") == expected
    with pytest.warns(UserWarning, match="'21' as text, though others are numbers"):
        nlr.lists_from_table(table.assign(more=[5, 6]), "rows")


@every_parser
@pytest.mark.parametrize(
    ("content", "doubtful", "color"),
    [
        ("No,node,x,y\n1,u,7,8\n2,v,9,\n", "No", ["x", "y"]),
        ("node,id,x,y\nu,51,7,8\nv,40,9,\n", "id", ["x", "y"]),
        ("node,color1,color2,kW\nu,7,8,50\nv,9,,75\n", "kW", ["color1", "color2"]),
    ],
)
def test_a_doubtful_column_warns_until_it_is_settled(parse, content, doubtful, color):
    table = parse(StringIO(content))
    with pytest.warns(UserWarning, match=f"column '{doubtful}'.*color="):
        nlr.lists_from_table(table, "rows")
    assert nlr.lists_from_table(table, "rows", color=color) == LISTS


@pytest.mark.parametrize(
    "kind", [list, set, np.array, lambda x: range(x[0], x[-1] + 1)]
)
def test_cells_that_hold_lists(kind):
    column = pd.Series({v: kind(colors) for v, colors in LISTS.items()})
    assert repr(nlr.lists_from_table(column, "long")) == repr(LISTS)


def test_a_column_without_an_index():
    column = pl.Series([[7, 8], [9]])
    assert nlr.lists_from_table(column, "rows") == {0: [7, 8], 1: [9]}
    advice = refusal(nlr.list_color, G, column)
    lists = follow(advice, r"pass (dict\(zip\(G, lists\)\))", lists=column)
    assert nlr.number_of_list_colorings(G, lists) == 2
    column = pl.Series([7, 9])
    advice = refusal(nlr.is_list_coloring, G, LISTS, column)
    assert nlr.is_list_coloring(G, LISTS, follow(advice, "pass (.*)", x=column))


def refusal(function, *args, **options):
    with pytest.raises(nlr.InvalidInstance) as caught:
        function(*args, **options)
    return str(caught.value)


def follow(advice, pattern, **names):
    """Run the very code that a message gives."""
    known = {"G": G, "nodes": list(G), "pandas": pd, **vars(nlr)}
    return eval(re.search(pattern, advice)[1], known | names)


@pytest.mark.parametrize("frame", [pl.DataFrame, pl.LazyFrame, arrow])
def test_the_advice_for_a_foreign_frame_works(frame):
    x = frame({"node": ["u", "v"], "colors": [[7, 8], [9]]})
    advice = refusal(nlr.list_color, G, x)
    assert follow(advice, "with (.*) for lists", x=x, layout="rows") == LISTS

    x = frame({"node": ["u", "v"], "color": [7, 9]})
    advice = refusal(nlr.is_list_coloring, G, LISTS, x)
    start = follow(advice, "node, (.*) for the pairs", x=x)
    assert nlr.is_list_coloring(G, LISTS, start)

    advice = refusal(nlr.list_color, G, dict.fromkeys(G, x))
    assert follow(advice, "columns, (.*) for one list", x=x, name="color") == [7, 9]

    x = frame({"a": [7], "b": [9]})
    advice = refusal(nlr.list_color, G, LISTS, conflicts={("u", "v"): x})
    rules = {("u", "v"): follow(advice, "node, (.*) for the pairs", x=x)}
    assert not nlr.is_list_coloring(G, LISTS, start, conflicts=rules)

    x = frame({"round": [1], "node": ["u"], "color": [8]})
    for check in nlr.is_recoloring_sequence, nlr.is_recoloring_schedule:
        instance = G, LISTS, start, {"u": 8, "v": 9}
        moves = follow(refusal(check, *instance, x), ", or (.*) for moves", x=x)
        assert check(*instance, moves)


def test_the_advice_for_an_arrow_column_works():
    x = arrow({"color": [7, 8, 9]})["color"]
    colors = follow(refusal(nlr.list_color, G, x), "with (.*)", x=x)
    assert nlr.number_of_list_colorings(G, colors) == 6


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"u": [True, True, False], "v": [False, False, True]}, [7, 8, 9]),
        pd.DataFrame({"x": [7, 9], "y": [8, 9]}, ["u", "v"]).stack(),
    ],
)
def test_the_advice_for_an_unconverted_table_works(table):
    with pytest.warns(UserWarning, match="several things") as caught:
        assert nlr.number_of_list_colorings(G, table) == 2
    assert follow(str(caught[0].message), "with (.*), or pass", table=table) == LISTS


@pytest.mark.parametrize("names", [["a", "b"], [("x", "a"), ("x", "b")]])
def test_a_table_is_no_rule(names):
    table = pd.DataFrame([[7, 9]], columns=pd.Index(names))
    advice = refusal(nlr.list_color, G, LISTS, conflicts={("u", "v"): table})
    rules = {("u", "v"): follow(advice, "pass (.*)", table=table)}
    assert nlr.list_color(G, LISTS, conflicts=rules) == {"u": 8, "v": 9}


@pytest.mark.parametrize(
    ("content", "message", "cure"),
    [
        ("node;color\nu;7\nv;9\n", "';' as its separator", {"sep": ";"}),
        ("Plan,May\nnode,color\nu,7\nv,9\n", "row 1: .* like a header", {"header": 1}),
    ],
)
def test_a_file_that_was_loaded_wrongly(content, message, cure):
    with pytest.warns(UserWarning, match=message):
        nlr.lists_from_table(pd.read_csv(StringIO(content)), "rows")
    table = pd.read_csv(StringIO(content), **cure)
    assert nlr.lists_from_table(table, "rows") == {"u": [7], "v": [9]}


def test_numbers_that_spaces_made_text():
    table = pl.DataFrame({"node": ["u"], "color": [" 7"]})
    with pytest.warns(UserWarning, match="a number with spaces"):
        nlr.lists_from_table(table, "rows")
    assert nlr.lists_from_table(table, "rows", colortype=int) == {"u": [7]}
