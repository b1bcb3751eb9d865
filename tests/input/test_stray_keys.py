"""Keys that name no node, in the arguments that are keyed by node."""

import networkx as nx
import pytest

import nx_list_recolor as nlr

pytestmark = pytest.mark.filterwarnings("error")

G = nx.path_graph("uv")
START = {"u": 0, "v": 1}
END = {"u": 1, "v": 0}
CALLS = {
    "weight": lambda key: nlr.list_color(G, 3, close_to=START, weight={key: 9}),
    "close_to": lambda key: nlr.list_color(G, 3, close_to={key: 1}),
    "spare": lambda key: nlr.recoloring_repair(G, 2, START, END, {key: [2]}),
    "goal": lambda key: nlr.nearest_coloring(G, 3, START, {key: [2]}),
    "windows": lambda key: nlr.recoloring_rounds(G, 3, START, END, windows={key: [1]}),
    "max_moves": lambda key: nlr.recoloring_rounds(
        G, 3, START, END, max_moves={key: 2}
    ),
    "target": lambda key: nlr.recoloring_sequence(G, 3, START, {"u": 1, key: 0}),
}


@pytest.mark.parametrize("argument", CALLS)
def test_the_key_is_blamed(argument):
    with pytest.raises(nlr.InvalidInstance, match=f"{argument}.*'w' is not in G"):
        CALLS[argument]("w")


def test_a_near_match_is_named():
    with pytest.raises(nlr.InvalidInstance, match="key 'v ' is not in G; 'v' and"):
        CALLS["weight"]("v ")


@pytest.mark.parametrize("blank", [None, float("nan")])
@pytest.mark.parametrize(
    "form",
    [
        lambda table: table.set_index("site")["slot"],
        lambda table: table.set_index("site"),
        lambda table: table.groupby("site")["slot"],
    ],
)
def test_rows_under_a_merged_cell(form, blank):
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame({"site": ["u", blank, blank, "v"], "slot": [4, 5, 6, 4]})
    with pytest.warns(UserWarning, match=r"without a node .* ffill\(\)"):
        nlr.number_of_list_colorings(G, form(table))
    assert nlr.number_of_list_colorings(G, form(table.ffill())) == 2


def test_a_wholly_empty_row_is_no_loss():
    assert nlr.is_list_coloring(G, 2, START | {float("nan"): float("nan")})
