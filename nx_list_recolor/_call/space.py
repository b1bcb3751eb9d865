"""What the public functions on the whole reconfiguration graph share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from nx_list_recolor._call.call import Call, open_call
from nx_list_recolor._call.no_coloring import no_coloring
from nx_list_recolor._core.budget import memory_cap_text
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._read.node_lists import EmptyList
from nx_list_recolor._read.problem import OWN_COLORS, Problem
from nx_list_recolor._read.types import Coloring, Conflicts, Graph, Lists
from nx_list_recolor._sat.formula import PAST_THE_LIMIT, TooLarge
from nx_list_recolor._tasks.space.exploration import OutOfMemory
from nx_list_recolor._tasks.space.parts import with_source


@contextmanager
def limited_call(timeout: float | None, seed: Any, progress: bool) -> Iterator[Call]:
    with (
        open_call(timeout=timeout, seed=seed, progress=progress) as call,
        call.keeping_best(lambda best: None),
    ):
        try:
            yield call
        except OutOfMemory:
            cause = f"the colorings do not fit in {memory_cap_text()}"
            raise call.budget.undecided(cause) from None
        except TooLarge:
            raise call.budget.undecided(PAST_THE_LIMIT) from None


def read_space(call: Call, G: Graph, lists: Lists, conflicts: Conflicts) -> Problem:
    """Read arguments with no coloring among them, for which `EmptyList` is a no."""
    try:
        return call.read(G, lists, conflicts)
    except EmptyList:
        call.read(G, OWN_COLORS, conflicts)  # only to refuse rules that are malformed
        raise


def with_all_colors(
    call: Call,
    G: Graph,
    lists: Lists,
    conflicts: Conflicts,
    source: Coloring | None = None,
) -> LabeledInstance:
    """Read and index the arguments, with no list cut; see `read_space`."""
    if source is None:
        return call.index(read_space(call, G, lists, conflicts), "colors")
    return call.index(call.read(G, lists, conflicts, source=source), "colors")


def colored(labeled: LabeledInstance, call: Call) -> Instance:
    """Return the instance with some coloring as its source."""
    instance = call.run(with_source(labeled.instance, call.context))
    if isinstance(instance, Impossible):
        raise no_coloring(instance, labeled, call.context)
    return instance
