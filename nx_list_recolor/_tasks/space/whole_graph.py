"""List every coloring of a small instance, and every pair that is one move apart."""

from typing import TypeVar

import numpy as np

from nx_list_recolor._core.arrays import run_numbers
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps, finish, run_for
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import STEPS_PER_CLAUSE
from nx_list_recolor._tasks.space.exploration import Exploration
from nx_list_recolor._tasks.space.interchangeable import NO_CLASSES
from nx_list_recolor._tasks.space.parts import search_order, with_source
from nx_list_recolor.exceptions import InvalidInstance

# Larger graphs would take networkx gigabytes and minutes to hold.
_MOST_COLORINGS = 200_000
_MOST_COLORS_IN_TUPLES = 10_000_000
_MOST_EDGES = 2_000_000
# There is no timeout, and a search may take long without finding any coloring.
_MOST_STEPS_TO_COLOR = 1 << 27
_MOST_STEPS_TO_LIST = 1 << 31
_Result = TypeVar("_Result")


def check_longest_list(length: int) -> None:
    """Refuse at once what would take seconds just to index."""
    if length > 5 * _MOST_COLORINGS:
        raise _too_large(f"{5 * _MOST_COLORINGS:,} colors in one list")


def whole_graph(given: Instance, context: Context) -> tuple[Array, Array]:
    """Return a row of slots for each coloring, and the edges' two ends, all sorted."""
    nodes = len(given.source)
    no_edges = np.zeros((2, 0), np.int32)
    if not nodes:
        return np.zeros((1, 0), np.int32), no_edges
    steps = _MOST_STEPS_TO_COLOR + 16 * STEPS_PER_CLAUSE * size_of(given)
    instance = _within(steps, with_source(given, context))
    if isinstance(instance, Impossible):
        return np.zeros((0, nodes), np.int32), no_edges
    return _within(_MOST_STEPS_TO_LIST, _enumerate(instance, context.budget))


def _within(steps: int, search: Steps[_Result]) -> _Result:
    """Return the search's result, or refuse the instance after so many steps."""
    found = finish(run_for(search, steps))
    if found is None:
        raise _too_large(f"{steps:,} steps of search")
    return found


def _enumerate(instance: Instance, budget: Budget) -> Steps[tuple[Array, Array]]:
    """Meet every coloring and move, and number the colorings in sorted order."""
    most = min(_MOST_COLORINGS, _MOST_COLORS_IN_TUPLES // len(instance.source))
    order = search_order(instance, budget)
    with Exploration(instance, order, NO_CLASSES, budget) as search:
        search.keep_links()
        kernel = search.kernel
        for steps in search.every_component():
            if kernel.states > most:
                raise _too_large(f"{most:,} colorings")
            if kernel.links > 2 * _MOST_EDGES:
                raise _too_large(f"{_MOST_EDGES:,} edges")
            yield steps
    rows = kernel.colorings(0, kernel.states)
    # Big-endian bytes sort as the numbers do.
    keys = np.ascontiguousarray(rows, ">i4").view(f"V{rows[0].nbytes}").ravel()
    by_rank = keys.argsort()
    budget.check()
    rank = by_rank.argsort()
    link_start, link = search.links()
    tails = rank[run_numbers(link_start)]
    heads = rank[link]
    edges = np.sort((tails * len(rows) + heads)[tails < heads])
    return rows[by_rank], np.stack(np.divmod(edges, len(rows)))


def _too_large(what: str) -> InvalidInstance:
    return InvalidInstance(
        f"the reconfiguration graph is past the limit of {what}; is_list_recolorable, "
        "is_mixing and reconfiguration_diameter do not need to build it"
    )
