"""OFF survives every file, and is never confused with the string "OFF"."""

from io import StringIO

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor import OFF

from ..release.samples import FOLDER

pytestmark = pytest.mark.filterwarnings("error")

# Release 0.1.0 wrote these to off_sequence.csv and off_schedule.csv.
TEXTS = [("a", "OFF"), ("OFF", 1), ("b", "<OFF>"), ("c", ("OFF", 1))]


def test_stored_strings_stay_strings():
    assert nlr.read_sequence(FOLDER / "off_sequence.csv") == TEXTS
    assert nlr.read_schedule(FOLDER / "off_schedule.csv") == [TEXTS[:2], TEXTS[2:]]


def test_moves_return():
    moves, sequence, schedule = [("a", OFF), *TEXTS], StringIO(), StringIO()
    nlr.write_sequence(moves, sequence)
    nlr.write_schedule([moves], schedule)
    assert sequence.getvalue().startswith("step,node,color\n1,a,<OFF>\n2,a,OFF\n")
    assert nlr.read_sequence(StringIO(sequence.getvalue())) == moves
    assert nlr.read_schedule(StringIO(schedule.getvalue())) == [moves]


def test_off_hides_no_doubt_about_other_colors():
    with pytest.warns(UserWarning, match="'NaN' as text"):
        nlr.read_sequence(StringIO("step,node,color\n1,a,<OFF>\n2,a,1\n3,a,NaN\n"))


@pytest.mark.parametrize("header", ["node,color\n", "mast,channel\n", ""])
@pytest.mark.parametrize("colortype", [None, int])
def test_in_a_coloring(header, colortype):
    file = StringIO(f"{header}1,<OFF>\n2,5\n3, <off>\n")
    assert nlr.read_coloring(file, colortype=colortype) == {1: OFF, 2: 5, 3: OFF}


@pytest.mark.parametrize("colortype", [None, int])
@pytest.mark.parametrize(
    "cell",
    ["1 <OFF>", "1;<OFF>", '"[1, <OFF>]"', '"{1, <off>}"', "1,<OFF>", "1\na,<OFF>"],
)
def test_in_a_list(cell, colortype):
    file = StringIO(f"node,colors\na,{cell}\n")
    assert nlr.read_lists(file, colortype=colortype) == {"a": [1, OFF]}


@pytest.mark.parametrize("colortype", [None, str])
def test_in_a_list_of_strings(colortype):
    file = StringIO("node,colors\na,\"['OFF', '<OFF>', <OFF>]\"\n")
    assert nlr.read_lists(file, colortype=colortype) == {"a": ["OFF", "<OFF>", OFF]}


@pytest.mark.parametrize(
    ("reader", "cell", "color"),
    [(nlr.read_coloring, "OFF", "OFF"), (nlr.read_lists, '"[ON, OFF]"', ["ON", "OFF"])],
)
def test_a_bare_word_is_text_with_a_warning(reader, cell, color):
    text = f"node,color\nOFF,{cell}\n"
    with pytest.warns(UserWarning, match="line 2: read color 'OFF' as text.*<OFF>"):
        assert reader(StringIO(text)) == {"OFF": color}
    assert reader(StringIO(text), colortype=str) == {"OFF": color}


def test_from_files_to_a_plan_and_back():
    lists = nlr.read_lists(StringIO("node,colors\na,1 2 <OFF>\nb,1 2\n"))
    instance = nx.path_graph("ab"), lists, {"a": 1, "b": 2}, {"a": 2, "b": 1}
    nlr.write_schedule(nlr.recoloring_rounds(*instance), file := StringIO())
    rounds = nlr.read_schedule(StringIO(file.getvalue()))
    assert nlr.is_recoloring_schedule(*instance, rounds)
