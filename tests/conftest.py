import itertools
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from nx_list_recolor._core import budget, compiled, slowness

SHARED = Path(__file__).parents[2] / "shared"
WHY_PLAIN = slowness.remedy or "NX_LIST_RECOLOR_KERNELS is plain"


def pytest_configure():
    if (
        os.environ.get("NX_LIST_RECOLOR_KERNELS") == "compiled"
        and not compiled.extension
    ):
        raise pytest.UsageError(f"compiled kernels are expected, but {WHY_PLAIN}")
    if compiled.extension is None:
        # The skipped tests say it, so neither this process nor its children warn.
        slowness.remedy = None
        os.environ["NX_LIST_RECOLOR_KERNELS"] = "plain"


@pytest.fixture(params=["plain", "compiled"])
def kernels(request, monkeypatch):
    """Run a test once with the kernels as plain Python, and once compiled."""
    if request.param == "plain":
        monkeypatch.setattr(compiled, "extension", None)
    elif compiled.extension is None:
        pytest.skip(f"the kernels are plain: {WHY_PLAIN}")


@pytest.fixture
def reference_cases():
    """Load cases by family and name from the optional folder beside the checkout."""
    if not (SHARED / "cases").is_dir():
        pytest.skip("the reference cases in ../shared are absent")
    from .benchmarks.cases import load_folder

    return lambda family, only="": list(load_folder(SHARED / "cases", [family], only))


@pytest.fixture
def ticking_clock(monkeypatch):
    """Let one second pass at each look at the clock."""
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    monkeypatch.setattr(budget, "time", clock)


@pytest.fixture
def small_chunks(monkeypatch):
    """Read long input in many parts."""
    monkeypatch.setattr(budget.Budget, "chunk_size", 4)
