"""The shape of the package: its documentation and its layers."""

import inspect
import pydoc
import re
import textwrap
from pathlib import Path
from typing import get_args

import pytest

import nx_list_recolor as nlr
from nx_list_recolor import _docstrings
from nx_list_recolor._solver.pipeline import METHODS
from tests.helpers.subprocesses import run_python

DOCUMENTED = [x for x in nlr.__all__ if x not in ("Method", "Move")]  # type aliases
FUNCTIONS = [
    x for x in DOCUMENTED if inspect.isfunction(inspect.unwrap(getattr(nlr, x)))
]


def test_the_type_of_method_lists_the_engines():
    assert set(get_args(nlr.Method)) == set(METHODS)


@pytest.mark.parametrize("name", DOCUMENTED)
def test_public_names_are_documented(name):
    text = getattr(nlr, name).__doc__
    assert ">>>" in text
    assert not re.search(r"as for\s+`", text, re.IGNORECASE)
    assert re.search(rf"^   {name}$", read("docs/reference.rst"), re.MULTILINE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_is_described_in_place(name):
    function = getattr(nlr, name)
    section = inspect.getdoc(function).split("Parameters\n----------\n")[1]
    entries = re.findall(r"^(\w+) : .+\n    \S", section.split("\n\n")[0], re.MULTILINE)
    assert entries == list(inspect.signature(inspect.unwrap(function)).parameters)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_states_its_cost(name):
    notes = inspect.getdoc(getattr(nlr, name)).split("Notes\n-----\n")[1]
    notes = re.split(r"\n(?:References|Examples)\n", notes)[0]
    assert re.search(r"\b(time|costs?|linear)\b", notes, re.IGNORECASE)


def test_help_shows_shared_and_own_text():
    text = " ".join(pydoc.render_doc(nlr.shortest_recoloring_sequence).split())
    assert "timeout : float or None, default 60 Seconds after which" in text
    assert "a failure warns. It serves only to find a first sequence." in text


@pytest.mark.parametrize("margin", ["", "    "])  # Python 3.13 strips it
def test_a_pointer_may_lead_to_another(margin):
    def docstring(entries):
        text = f"Parameters\n----------\n{entries}\n\nNotes\n-----\nNone.\n"
        return "Summary.\n\n" + textwrap.indent(text, margin)

    public = {name: lambda a, b: None for name in "hgf"}
    public["f"].__doc__ = docstring("a : int\n    One.\nb : str\n    Two.")
    public["g"].__doc__ = docstring("b, a\n    As for `f`. More\n    text.")
    public["h"].__doc__ = docstring("a : float\n    As for `g`.\nb : str\n    Own.")
    _docstrings.fill_in(public)
    more = "\n    More\n    text."
    assert public["g"].__doc__ == docstring(
        f"a : int\n    One.{more}\nb : str\n    Two.{more}"
    )
    assert public["h"].__doc__ == docstring(
        f"a : float\n    One.{more}\nb : str\n    Own."
    )


def test_import_without_docstrings():
    code = "import nx_list_recolor as nlr; print(nlr.recoloring_sequence.__doc__)"
    assert run_python(code, PYTHONOPTIMIZE="2") == "None\n"


def test_the_tests_that_the_paper_page_names_exist():
    cells = re.findall(r"``(\S+\.py)``: (.+)", read("docs/paper.rst"))
    assert len(cells) >= 10
    for file, names in cells:
        for name in re.findall(r"``(\w+)``", names):
            assert re.search(rf"def test_\w*{name}", read(f"tests/{file}")), name


@pytest.mark.parametrize("page", ["README.md", "docs/index.rst", None])
def test_each_front_page_opens_with_the_paper(page):
    text = read(page) if page else nlr.__doc__
    order = ["Hatanaka", "is_list_recolorable(", "caterpillar_encoding"]
    order += ["shortest_path_rerouting_reduction", "threshold_extension"]
    places = [text.index(word) for word in [*order, "recoloring_rounds"]]
    assert places == sorted(places)


def test_the_networkx_names_of_the_gallery_have_links():
    used = set()
    for script in (Path(__file__).parents[1] / "gallery").rglob("*.py"):
        code = script.read_text(encoding="utf-8")
        used.update(f"networkx.{x}" for x in re.findall(r"\bnx\.([\w.]*\w)", code))
        used.update(map(".".join, re.findall(r"from (networkx\S*) import (\w+)", code)))
    lines = read("docs/_static/networkx_inventory.txt").splitlines()
    assert used <= {line.split()[0] for line in lines}


def read(path):
    return (Path(__file__).parents[1] / path).read_text(encoding="utf-8")


def test_imports_point_one_way():
    layers = ["_call", "_verify", "_index", "_read", "_tasks", "_solver", "_engines"]
    layers += ["_sat", "_core"]
    for index, layer in enumerate(layers):
        for path in (Path(nlr.__file__).parent / layer).rglob("*.py"):
            text = path.read_text(encoding="utf-8")
            imported = set(re.findall(r"from nx_list_recolor\.(\w+)", text))
            assert imported <= {*layers[index:], "exceptions", "check_certificate"}, (
                path
            )
