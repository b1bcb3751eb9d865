"""Take nodes straight to a coloring, each in one move."""

from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.shortest.cycles import Precedences, topological_order


def _waits(instance: Instance, held: Array) -> tuple[Array, Precedences]:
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
    away, after = _waits(instance, held)
    return held[away[topological_order(after)]]
