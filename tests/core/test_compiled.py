"""Which form of the kernels a new process gets, and what it is told."""

import os
import shutil
from pathlib import Path

import pytest

import nx_list_recolor
from nx_list_recolor._core import compiled

from ..helpers.subprocesses import run_python

CALLS = """
import sys, warnings
sys.path.insert(0, {folder!r})
import networkx as nx, nx_list_recolor as nlr
nlr._core.slowness._NOTICEABLE_STEPS = 5000
for size in 4, 2000, 2000:
    G = nx.path_graph(size)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert nlr.is_list_recolorable(G, 3, *({{v: v % k for v in G}} for k in (2, 3)))
    print([(w.filename, str(w.message)) for w in caught])
"""


@pytest.fixture
def package(tmp_path):
    copy = tmp_path / "nx_list_recolor"
    shutil.copytree(Path(nx_list_recolor.__file__).parent, copy)
    return copy


def make_checkout(package):
    (package.parent / "pyproject.toml").write_text('name = "nx-list-recolor"')


def warnings_by_call(package, kernels=""):
    code = CALLS.format(folder=str(package.parent))
    return run_python(code, NX_LIST_RECOLOR_KERNELS=kernels).splitlines()


@pytest.mark.parametrize(
    ("is_checkout", "cure"), [(False, "install a C compiler"), (True, "hides any")]
)
def test_first_slow_call_without_the_extension_warns(package, is_checkout, cure):
    for built in package.glob("_core/_kernels.*"):
        built.unlink()
    if is_checkout:
        make_checkout(package)
    quick, slow, later = warnings_by_call(package)
    assert quick == later == "[]"
    assert slow.startswith("[('<string>', ")
    assert cure in slow


def test_edited_kernel_never_runs_stale(package):
    if compiled.extension is None:
        pytest.skip("the kernels are plain")
    make_checkout(package)
    kernel = package / "_engines" / "walk" / "kernel.py"
    kernel.touch()
    kernel.with_name(".#kernel.py").write_text("an editor's lock")
    assert warnings_by_call(package) == ["[]"] * 3
    kernel.write_text(kernel.read_text() + "# edited\n")
    os.utime(kernel, (0, 0))
    assert "edited after they were compiled" in warnings_by_call(package)[1]


def test_plain_on_request_is_silent(package):
    assert warnings_by_call(package, "plain") == ["[]"] * 3
