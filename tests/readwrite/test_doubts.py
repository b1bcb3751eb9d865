"""A reader that has to guess says so, and otherwise stays quiet."""

from io import StringIO

import pytest

from nx_list_recolor import (
    read_coloring,
    read_dimacs,
    read_lists,
    read_schedule,
    read_sequence,
)

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (read_sequence, "step;node;color\n1;a;1.200", "line 2: .*may mean 1200"),
        (read_sequence, "step,node,color\n1,a,1.200", "line 2: .*may mean 1200"),
        (read_schedule, "round\tnode\tcolor\n1\t1.234\t1", "line 2: .*may mean 1234"),
        (read_dimacs, "p;band;2;1\ne;1;2;1.200", "line 2: .*may mean 1200"),
        (read_lists, 'node,colors\na,"1,200"', "line 2: read '1,200' as several"),
        (read_lists, "node;color\na;7\nb;101,5", "line 3: read '101,5' as several"),
        (read_lists, "node;colors\na;1,5 2,5", "line 2: read '1,5' as several"),
        (read_lists, "node,colors\na,12\xa0200", "line 2: .* as several"),
        (read_coloring, "hub,red\n1,blue", "line 1: took .* for the header"),
        (read_coloring, "a,1.5\nb,2", "line 1: took"),
        (read_coloring, "1a,slot 1\n2,slot 2", "line 1: took"),
        (read_lists, "a,color1\nb,color2", "line 1: took"),
        (read_lists, "a,1 2\nb,3", "line 1: took"),
        (read_coloring, "a,1\nnode,color\nz,2", "line 1: skipped .* looks like data"),
        (read_sequence, "1,a,1\n2,b,1\nstep,node,color", "line 2: skipped"),
        (read_schedule, "1,a,1\nround,node,color\n1,b,1", "line 1: skipped"),
        (read_coloring, "node,color\nold\xa0mill,1", "line 2: .* no-break space"),
        (read_lists, "node,colors\na,['x\\u200by']", "line 2: .* zero width space"),
        (read_sequence, "step,node,color\n1,a\u202fb,1", "line 2: .* no-break space"),
        (read_coloring, "node,color\na,about 12\nb,7", "line 2: .* others are numbers"),
        (read_coloring, "node,color\na,7\nb,inf", "line 3: .* others are numbers"),
        (read_lists, 'node,colors\na,"7, 12 MHz"', "line 2: .* others are numbers"),
        (read_sequence, "step,node,color\n1,a,#N/A", "line 2: .* missing value"),
    ],
)
def test_guesses_warn_once(reader, content, message):
    with pytest.warns(UserWarning, match=message) as caught:
        reader(StringIO(content))
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("reader", "content", "expected"),
    [
        (read_sequence, "step,node,color\n1,nan,1.234", [("nan", 1.234)]),
        (read_sequence, "step;node;color\n1;0.125;1.2340", [(0.125, 1.234)]),
        (read_sequence, "step,node,color\n1,np.int8(1),'(1)", [("np.int8(1)", "(1)")]),
        (read_lists, "node;colors\na;1,2", {"a": [1, 2]}),
        (read_lists, "node;colors\na;100,200", {"a": [100, 200]}),
        (read_lists, "node;color\na;1,200\nb;1,2,3", {"a": [1, 200], "b": [1, 2, 3]}),
        (read_coloring, "node,color\na,\uff11\uff0e\uff15", {"a": 1.5}),
        (
            read_coloring,
            "node,color\na,5A\nb,5\nc,off",
            {"a": "5A", "b": 5, "c": "off"},
        ),
        (read_coloring, "exam,day\nlaw,1", {"law": 1}),
        (read_coloring, "Plan, revised\nnode,color\na,1", {"a": 1}),
        (read_coloring, "Version:,2\nnode,color\na,1", {"a": 1}),
        (read_coloring, "node,color\n\xa0a\u200b,1\xa0", {"a": 1}),
    ],
)
def test_plain_files_are_quiet(reader, content, expected):
    assert reader(StringIO(content)) == expected


@pytest.mark.parametrize("twin", ["caf\xe9\xa0x", "cafe\u0301 x", "ca\xadf\xe9 x"])
def test_labels_that_look_alike_are_one(twin):
    content = f"node,color\ncaf\xe9 x,1\n{twin},2"
    with pytest.warns(UserWarning, match="line 3: .* on line 2"):
        assert read_lists(StringIO(content)) == {"caf\xe9 x": [1, 2]}
    assert len(read_lists(StringIO(content), nodetype=str)) == 2


def test_a_space_as_separator_is_any_space():
    file = StringIO('node,colors\na,"x\xa0y\nz"')
    assert read_lists(file, separator=" ") == {"a": ["x", "y", "z"]}


@pytest.mark.parametrize("cell", ["NaN", "inf", "n/a", "about 1"])
def test_text_among_the_numeric_colors_of_moves(cell):
    with pytest.warns(UserWarning, match=f"line 3: read color '{cell}' as text"):
        read_sequence(StringIO(f"step,node,color\n1,a,2\n2,b,{cell}"))
    rounds = read_schedule(StringIO(f"round,node,color\n1,a,2\n1,b,'{cell}"))
    assert rounds == [[("a", 2), ("b", cell)]]
    assert read_sequence(StringIO(f"step,node,color\n1,a,{cell}")) == [("a", cell)]


@pytest.mark.parametrize("cell", ["2e3", "2.5E3", ".5", "7."])
def test_a_number_that_may_be_a_code(cell):
    content = f"step,node,color\n1,a,{cell}"
    for reader in read_coloring, read_lists, read_sequence:
        with pytest.warns(UserWarning, match="line 2: .* may be a number"):
            reader(StringIO(content))
    for kind in float, str:
        assert read_coloring(StringIO(content), colortype=kind) == {"a": kind(cell)}
    assert read_sequence(StringIO(f"step,node,color\n1,a,'{cell}")) == [("a", cell)]
