"""Run the ablation of all tasks, or of those whose name holds the argument."""

import sys
from importlib import import_module
from pkgutil import iter_modules

from . import __path__ as folder
from .suite import ablate


def suites():
    for module in iter_modules(folder):
        if module.name not in ("__main__", "suite"):
            yield from import_module(f"{__package__}.{module.name}").SUITES


def every_task(only=""):
    for suite in suites():
        if only in suite.task:
            ablate(suite)


if __name__ == "__main__":
    every_task(*sys.argv[1:])
