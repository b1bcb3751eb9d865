import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..helpers.subprocesses import run_python


def test_the_bar_leaves_the_start_method_open_and_no_thread_behind():
    code = """
import contextlib, io, multiprocessing, threading
import networkx as nx, nx_list_recolor as nlr
with contextlib.redirect_stderr(io.StringIO()) as shown:
    nlr.list_color(nx.path_graph(2), 2, progress=True)
multiprocessing.set_start_method("spawn")
print("done" in shown.getvalue(), threading.active_count())
"""
    assert run_python(code) == "True 1\n"


def test_only_a_call_that_fails_ends_red_in_jupyter():
    pytest.importorskip("ipywidgets")
    code = """
import contextlib, networkx as nx, nx_list_recolor as nlr, IPython.display
shown = []
IPython.display.display = shown.append
import tqdm.auto, tqdm.notebook
tqdm.auto.tqdm = tqdm.notebook.tqdm
for timeout in 60, None, 1e-9:
    with contextlib.suppress(nlr.RecoloringUndecided):
        nlr.list_color(nx.path_graph(2), 2, timeout=timeout, progress=True)
print(*(box.children[1].bar_style for box in shown))
"""
    assert run_python(code) == "success success danger\n"


def test_a_call_that_succeeds_fills_the_bar(capsys):
    nlr.list_color(nx.path_graph(2), 2, progress=True)
    _, bar, text = capsys.readouterr().err.split("\r")[-1].split("|")
    assert " " not in bar and text.strip().endswith("of 60 s, done")
