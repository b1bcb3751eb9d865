"""Between sequences and the colorings that they end on."""

import numpy as np

from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    concatenated,
)
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._tasks.shortest.cycles import Precedences, topological_order

_MOST_MOVES = 10_000_000  # more allows longer sequences, at the price of memory


def end_of(instance: Instance, moves: Array) -> Array:
    nodes, last = np.unique(instance.owner[moves[::-1]], return_index=True)
    held = instance.source.copy()
    held[nodes] = moves[::-1][last]
    return held


def waits_of(instance: Instance, held: Array) -> tuple[Array, Precedences]:
    """Return the nodes away from their source, and among them who must follow whom.

    A node without a slot follows itself.
    """
    (away,) = (held != instance.source).nonzero()
    place = {home: i for i, home in enumerate(instance.source[away].tolist())}
    clashing = clashes_in(instance).of
    after: Precedences = [{} for _ in place]
    for i, slot in enumerate(held[away].tolist()):
        for j in [i] if slot < 0 else map(place.get, clashing(slot)):
            if j is not None:
                after[j][i] = i
    return away, after


def single_moves(instance: Instance, held: Array) -> Array:
    """Return a sequence that takes all the nodes that it can straight to `held`."""
    away, after = waits_of(instance, held)
    return held[away[topological_order(after)]]


def route(instance: Instance, context: Context) -> Steps[Array | Impossible | None]:
    """Return the solver's sequence. None means that it gave up, or is too long."""
    outcome = yield from solve(instance, context._replace(wants_moves=True))
    if outcome is None or isinstance(outcome, Impossible):
        return outcome
    chunks, length = [], 0
    for chunk in outcome.moves:
        chunks.append(chunk)
        yield len(chunk)
        if (length := length + len(chunk)) > _MOST_MOVES:
            context.budget.report("A sequence", f"passed {_MOST_MOVES:,} moves")
            return None
    return concatenated(chunks)
