"""Seek a yes by way of a coloring that leaves the changing nodes room.

A walk disturbs the nodes that are already in place only reluctantly, so it seldom
clears a whole color from them. A search for a coloring does that well, and an
obstruction less one node often needs just that.
"""

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.instance import Instance, clashes_in, nodes_without, restrict
from nx_list_recolor._core.outcome import Context, Possible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.coloring.ejection import completion
from nx_list_recolor._tasks.ways_out.trials import trial

_ATTEMPTS = 8  # colors to clear: more are likelier to hit, with less effort for each
_MOST_CHANGING = 64  # nodes; more seldom leave the others any color
_STEPS_PER_ATTEMPT = 1 << 15  # of Python, around the kernels


def detour(instance: Instance, context: Context, effort: int) -> Steps[bool]:
    """Tell whether it found that there is a sequence."""
    source, target = instance.source, instance.target
    changes = source != target
    if changes.all() or not 0 < changes.sum() <= _MOST_CHANGING:
        return False
    slots = gather(instance.list_start, changes.nonzero()[0])[0]
    parking = np.setdiff1d(slots, [source, target]).tolist()
    for slot in context.random.sample(parking, min(len(parking), _ATTEMPTS)):
        cleared = [slot, *source[changes].tolist(), *target[changes].tolist()]
        before = yield from _clearing(instance, cleared, context, effort // _ATTEMPTS)
        if before is not None:
            after = np.where(changes, target, before)
            for start, end in (before, after), (source, before), (after, target):
                leg = instance._replace(source=start, target=end)
                if not isinstance((yield from trial(leg, context, effort)), Possible):
                    return False
            return True
    return False


def _clearing(
    instance: Instance, cleared: list[int], context: Context, effort: int
) -> Steps[Array | None]:
    """Return the source with the unchanging nodes recolored to block none of these."""
    yield _STEPS_PER_ATTEMPT
    stays, clashing = instance.source == instance.target, clashes_in(instance).of
    kept = np.ones(len(instance.color), bool)
    kept[[other for slot in cleared for other in clashing(slot)]] = False
    if stays[nodes_without(instance, kept)].any():
        return None
    own, nodes, slots = restrict(instance, stays.nonzero()[0].astype(np.int32), kept)
    search = completion(own, own.source, context)
    if not (yield from search.complete(effort)):
        return None
    held = instance.source.copy()
    held[nodes] = slots[search.held]
    return held
