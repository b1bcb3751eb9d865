"""The drawings and the writers take the tables that the checkers take."""

from io import BytesIO, StringIO

import networkx as nx
import pytest

import nx_list_recolor as nlr

pd = pytest.importorskip("pandas")
Figure = pytest.importorskip("matplotlib.figure").Figure

G, SOURCE = nx.path_graph(3), {0: 0, 1: 1, 2: 0}
MOVES = [(1, 2), (0, 1)]
TABLE = pd.DataFrame(MOVES, columns=["node", "color"]).assign(round=[1, 2])[::-1]


def written(write, moves):
    write(moves, file := StringIO())
    return file.getvalue()


def pixels(draw, *arguments, **options):
    figure = Figure((3, 2), 40)
    axes = figure.subplots(1, 2)
    ax = axes if draw is nlr.draw_sequence else axes[0]
    draw(G, 3, SOURCE, *arguments, ax=ax, **options)
    figure.savefig(file := BytesIO(), format="raw")
    return file.getvalue()


def test_moves_in_a_table():
    rounds = [[move] for move in MOVES]
    assert written(nlr.write_sequence, TABLE) == written(nlr.write_sequence, MOVES)
    assert written(nlr.write_schedule, TABLE) == written(nlr.write_schedule, rounds)
    assert pixels(nlr.draw_sequence, TABLE) == pixels(nlr.draw_sequence, MOVES)
    assert pixels(nlr.draw_schedule, TABLE) == pixels(nlr.draw_schedule, rounds)


def test_a_mask_of_nodes_and_a_table_of_positions():
    pos = pd.DataFrame({"x": [0, 1, 2], "y": [0, 1, 0]})
    points = {0: (0, 0), 1: (1, 1), 2: (2, 0)}
    found = pixels(nlr.draw_obstruction, SOURCE, pos["y"] == 0, pos=pos)
    assert found == pixels(nlr.draw_obstruction, SOURCE, [0, 2], pos=points)


def test_doubts_are_flagged():
    with pytest.warns(UserWarning, match="blank"):
        written(nlr.write_sequence, [(0, pd.NA)])
    with pytest.warns(UserWarning, match="differ only in type"):
        pixels(nlr.draw_instance, palette={"1": "red"})
    with pytest.raises(nlr.InvalidInstance, match="differ only in order"):
        nlr.is_reroutable(nx.line_graph(G), [(1, 0)], [(0, 1)])


@pytest.mark.parametrize("numbers", [[4, 2], [20, 10], [202602, 202601]])
def test_gaps_between_rounds_close_with_a_warning(numbers):
    table, rounds = TABLE.assign(round=numbers), [[move] for move in MOVES]
    with pytest.warns(UserWarning, match=f"round {numbers[0]} becomes round 2"):
        assert written(nlr.write_schedule, table) == written(nlr.write_schedule, rounds)
    with pytest.warns(UserWarning, match="skips some numbers"):
        assert pixels(nlr.draw_schedule, table) == pixels(nlr.draw_schedule, rounds)
