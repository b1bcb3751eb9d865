import ast
import gc
import re

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import compiled
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.kernel_sources import kernel_files
from nx_list_recolor._engines.walk.kernel import Walker

from ..helpers import instances


def walker(instance):
    return fastest(Walker)(instance, lambda: None, 0, False)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda array: array.astype(np.int64),
        lambda array: array.astype(array.dtype.newbyteorder()),
        lambda array: array.repeat(2)[::2],
        lambda array: array.reshape(-1, 1),
    ],
)
def test_array_of_the_wrong_kind_is_refused(spoil, kernels):
    instance = instances.indexed(instances.unwinding_path(5)).instance
    with pytest.raises(TypeError, match="head must be a flat"):
        walker(instance._replace(head=spoil(instance.head)))


def test_kernel_keeps_its_arrays_alive(kernels):
    kernel = walker(instances.indexed(instances.unwinding_path(5)).instance)
    gc.collect()
    kernel.run()
    assert kernel.apart_count == 0


@pytest.mark.parametrize(
    "function", [nlr.recoloring_sequence, nlr.recoloring_rounds, nlr.recoloring_outages]
)
def test_plain_and_compiled_give_the_same_result(function, monkeypatch):
    if compiled.extension is None:
        pytest.skip("the kernels are plain")
    G = nx.gnp_random_graph(25, 0.2, seed=1)
    examples = (
        instances.two_greedy_colorings(G, 1),
        instances.packed_band(8, 12, seed=0),
    )
    results = [example.call(function, timeout=None) for example in examples]
    monkeypatch.setattr(compiled, "extension", None)
    assert [example.call(function, timeout=None) for example in examples] == results


def test_no_two_kernel_files_define_one_name():
    """They share a namespace when compiled, where the later one would win."""
    source = "".join(file.read_text("utf-8") for file in kernel_files())
    found = re.findall(r"^(?:(?:def|class) (\w+)|(\w+) =)", source, re.MULTILINE)
    names = sorted(map("".join, found))
    assert len(names) > 20
    assert names == sorted(set(names))


def test_no_function_without_the_gil_is_checked_for_exceptions():
    """Cython would otherwise add a check after each call, in the hottest loops."""
    source = "".join(file.read_text("utf-8") for file in kernel_files())
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef):
            decorators = set(map(ast.unparse, node.decorator_list))
            if "cython.nogil" in decorators:
                assert "cython.exceptval(check=False)" in decorators, node.name
