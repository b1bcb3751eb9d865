import os
import subprocess
import sys

import networkx as nx
import pytest

import nx_list_recolor as nlr
from tests.helpers.pictures import (
    LISTS,
    MOVES,
    SOURCE,
    TARGET,
    G,
    matplotlib,
    new_ax,
    plt,
    titles,
)


def draw_all(G, lists, source, moves):
    """Render each picture of an instance, and return the figures."""
    plt.close("all")
    target = source | dict(moves)
    nlr.draw_instance(G, lists, source, target, ax=new_ax())
    nlr.draw_obstruction(G, lists, source, target, list(G)[:1], ax=new_ax())
    nlr.draw_sequence(G, lists, source, moves)
    nlr.draw_schedule(G, lists, source, [[move] for move in moves], ax=new_ax())
    nlr.animate_sequence(G, lists, source, moves).to_jshtml()
    figures = list(map(plt.figure, plt.get_fignums()))
    for figure in figures:
        figure.canvas.draw()
    return figures


def run_python(code, **env):
    command = [sys.executable, "-c", code]
    env = os.environ | {"MPLBACKEND": "agg"} | env
    return subprocess.check_output(command, env=env, text=True)


class TestEveryPicture:
    def test_labels_are_not_markup(self):
        a, b, c = r"$\nope{$", "_$x^$", "\\$\n"
        H = nx.path_graph([a, b])
        for figure in draw_all(H, [a, b, c], {a: a, b: b}, [(a, c)]):
            found = figure.findobj(matplotlib.text.Text)
            literal = [text for text in found if "$" in text.get_text()]
            assert literal
            assert not any(text.get_parse_math() for text in literal)

    @pytest.mark.parametrize("style", ["default", "dark_background"])
    def test_text_and_rings_stand_out_from_the_paper(self, style):
        def level(paint):
            return sum(matplotlib.colors.to_rgb(paint)) / 3

        H = nlr.caterpillar_encoding(G, LISTS, SOURCE, TARGET)
        with plt.style.context(style):
            axes = [
                nlr.draw_instance(G, 5, SOURCE, TARGET, ax=new_ax()),
                nlr.draw_obstruction(G, LISTS, SOURCE, TARGET, "ab", ax=new_ax()),
                nlr.draw_encoding(H, ax=new_ax()),
                *nlr.draw_sequence(G, LISTS, SOURCE, MOVES).axes,
                new_ax(),
            ]
            animation = nlr.animate_sequence(G, LISTS, SOURCE, MOVES, ax=axes[-1])
        animation.to_jshtml()
        for ax in axes:
            paper = level(ax.figure.get_facecolor())
            backed = [text for text in ax.texts if text.get_bbox_patch()]
            assert {level(x.get_bbox_patch().get_facecolor()) for x in backed} == {
                paper
            }
            inks = [text.get_color() for text in (*backed, ax.xaxis.label)]
            assert all(abs(level(ink) - paper) > 0.7 for ink in inks)
            assert 1 - paper in {
                level(ring) for x in ax.collections for ring in x.get_edgecolors()
            }

    def test_null_graph_and_no_moves(self):
        figures = draw_all(nx.Graph(), 3, {}, [])
        assert titles(figures[2]) == ["start"]
        assert not nlr.draw_encoding(nx.Graph(), ax=new_ax()).texts

    def test_huge_lists_are_abbreviated(self):
        figures = draw_all(G, 10**8, SOURCE, MOVES)
        caption = figures[0].axes[0].get_xlabel()
        assert caption == "every list is {0, 1, 2, … 99,999,997 more}"

    def test_hash_seed_changes_nothing(self):
        code = """if True:
            import hashlib, networkx as nx, nx_list_recolor as nlr
            G = nx.cycle_graph([*"abcdefgh", 1]).subgraph(["a", "b", "c", 1])
            colors = ["x", 2, frozenset("pqr"), ("y", None)]
            source = dict(zip(["a", "b", "c", 1], colors))
            canvas = nlr.draw_instance(G, set(colors), source).figure.canvas
            canvas.draw()
            print(hashlib.sha256(canvas.buffer_rgba()).hexdigest())
        """
        assert len({run_python(code, PYTHONHASHSEED=seed) for seed in "123"}) == 1

    def test_matplotlib_is_not_imported_with_the_package(self):
        code = "import sys, nx_list_recolor; print('matplotlib' in sys.modules)"
        assert run_python(code).strip() == "False"

    @pytest.mark.parametrize(
        ("function", "count"),
        [
            (nlr.animate_sequence, 4),
            (nlr.draw_encoding, 1),
            (nlr.draw_instance, 3),
            (nlr.draw_obstruction, 5),
            (nlr.draw_schedule, 4),
            (nlr.draw_sequence, 4),
        ],
    )
    def test_without_matplotlib(self, monkeypatch, function, count):
        monkeypatch.setitem(sys.modules, "matplotlib", None)
        with pytest.raises(ImportError, match=r'pip install "\.\[draw\]"'):
            function(*[None] * count)
