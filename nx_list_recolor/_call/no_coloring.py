"""The error for lists that have no coloring, with few nodes to blame."""

from contextlib import suppress

import networkx as nx
import numpy as np

from nx_list_recolor._core.instance import Part
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._tasks.coloring.first import coloring_in
from nx_list_recolor._tasks.ways_out.blame import Blame
from nx_list_recolor.exceptions import RecoloringUndecided

# More steps give fewer nodes, but a later answer.
_STEPS = 1 << 26
_STEPS_PER_TRIAL = 1 << 23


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

    def color(part: Part) -> Steps[object]:
        return coloring_in(part.instance, allowed[part.slots], context)

    blame = Blame(labeled.instance, no.nodes, no, color, _STEPS_PER_TRIAL)
    with suppress(RecoloringUndecided):
        context.run(run_for(blame.shrink(), _STEPS))
    error = nx.NetworkXUnfeasible(f"{lead}: {labeled.describe(blame.no)}.")
    error.nodes = labeled.labels(blame.no.nodes)
    return error
