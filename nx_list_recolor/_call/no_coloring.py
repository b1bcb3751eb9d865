"""The error for lists that have no coloring, with few nodes to blame."""

from contextlib import closing, suppress

import networkx as nx
import numpy as np

from nx_list_recolor._core.instance import restrict
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._tasks.coloring.first import coloring_in
from nx_list_recolor._tasks.ways_out.minimize import drop_needless
from nx_list_recolor.exceptions import RecoloringUndecided

# More steps give fewer nodes, but a later answer.
_STEPS, _STEPS_PER_TRIAL, _PYTHON_STEPS = 1 << 26, 1 << 23, 1 << 17


def no_coloring(
    no: Impossible,
    labeled: LabeledInstance,
    context: Context,
    lead: str = "No list coloring exists",
    allowed: Array | None = None,
) -> nx.NetworkXUnfeasible:
    """Return the error for a no from `first_coloring`, on the slots `allowed`."""
    if allowed is None:
        allowed = np.ones(len(labeled.instance.color), bool)

    def try_without(dropped: Array) -> Steps[bool]:
        nonlocal no
        rest = np.setdiff1d(no.nodes, dropped).astype(np.int32)
        if len(rest) in (0, len(no.nodes)):
            return bool(len(rest))
        own, nodes, slots = restrict(labeled.instance, rest)
        yield _PYTHON_STEPS
        trial = coloring_in(own, allowed[slots], context)
        result = yield from run_for(trial, _STEPS_PER_TRIAL)
        if isinstance(result, Impossible):
            no = Impossible(result.reason, nodes[result.nodes])
        return isinstance(result, Impossible)

    shrinking = drop_needless(no.nodes, try_without)
    with closing(shrinking), suppress(RecoloringUndecided):
        context.run(run_for(shrinking, _STEPS))
    error = nx.NetworkXUnfeasible(f"{lead}: {labeled.describe(no)}.")
    error.nodes = labeled.labels(no.nodes)
    return error
