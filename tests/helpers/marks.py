import pytest

from nx_list_recolor._core import compiled

needs_compiled = pytest.mark.skipif(
    compiled.extension is None, reason="too large for plain kernels"
)
