"""The hot loops: compiled when the package is built, and plain Python otherwise.

Each is a subclass of `kernel.Kernel` in Cython's pure Python mode, in a file named
``*kernel.py`` beside the code that drives it. `build` makes one extension of them all.
"""

import importlib
import os
from types import ModuleType
from typing import TypeVar

from nx_list_recolor._core import kernel_sources, slowness

_Kernel = TypeVar("_Kernel")


def _load() -> ModuleType | None:
    """Return the extension, or else tell `slowness` why there is none."""
    if os.environ.get("NX_LIST_RECOLOR_KERNELS") == "plain":
        return None
    checkout = kernel_sources.PACKAGE.parent
    # Some packages leave their own pyproject.toml in site-packages.
    project = checkout / "pyproject.toml"
    is_checkout = project.is_file() and b'"nx-list-recolor"' in project.read_bytes()
    rebuild = f'run `pip install -e "{checkout}"` with a C compiler present'
    try:
        module = importlib.import_module("nx_list_recolor._core._kernels")
    except ImportError as error:
        cure = "install a C compiler and reinstall with `pip install --no-cache-dir`"
        if is_checkout:
            cure = f"this checkout hides any installed copy, so leave it or {rebuild}"
        slowness.remedy = f"they are not compiled ({error}); {cure}"
        return None
    if is_checkout and kernel_sources.fingerprint() != module.FINGERPRINT:
        slowness.remedy = f"they were edited after they were compiled; {rebuild}"
        return None
    return module


extension = _load()


def fastest(kernel: type[_Kernel]) -> type[_Kernel]:
    """Return the compiled form of a kernel, or the kernel itself if there is none."""
    return kernel if extension is None else getattr(extension, kernel.__name__)
