"""Delete nodes, colors and edges that cannot affect the answer.

Every reduction leaves each deleted node a way to step aside for the nodes that
outlast it, so one lift (`lifting.lift`) undoes them all. These are deleted:

- a node with one color, and the colors that it blocks (from the paper);
- a node with more colors than its neighbors can block (from the paper);
- an edge whose ends cannot clash;
- a node with a color that no neighbor can block;
- a color that its node can never reach, which for a target color is a no;
- a *dominated* node u: some node v is adjacent to all of u's neighbors and has no
  color that u lacks, so u can always take v's color.
"""

from enum import IntEnum
from typing import NamedTuple

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance, Part, restrict
from nx_list_recolor._core.kernel import DONE
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver import reductions_kernel

_DEADLOCKS = {
    reductions_kernel.STUCK_AT_SOURCE: (
        "nodes {} wait for one another: each can take its target color only after "
        "the next has made way, and none can go first"
    ),
    reductions_kernel.STUCK_AT_TARGET: (
        "a sequence could be run backward, but on the way back from the target, "
        "nodes {} wait for one another: each can take its source color only after "
        "the next has made way, and none can go first"
    ),
}


class Level(IntEnum):
    """Which reductions are applied."""

    PAPER = reductions_kernel.PAPER
    KEEP_LENGTH = reductions_kernel.KEEP_LENGTH  # those that keep the shortest length
    USUAL = reductions_kernel.USUAL
    THOROUGH = reductions_kernel.THOROUGH  # also dominated nodes, slower to find


class Reduction(NamedTuple):
    instance: Instance  # before reducing
    core: Part | None  # what is left, if anything
    deleted: Array  # nodes, in the order of their deletion
    slot_alive: Array


def reduce(
    instance: Instance, budget: Budget, level: Level = Level.USUAL
) -> Reduction | Impossible:
    """Apply the reductions until none applies."""
    kernel = fastest(reductions_kernel.Reducer)(instance, budget.check, int(level))
    status = kernel.run()
    arrays = kernel.arrays
    if status != DONE:
        return Impossible(_DEADLOCKS[status], arrays["cycle"][: kernel.cycle_length])
    deleted = arrays["deleted"][: kernel.deleted_count]
    (kept,) = arrays["node_alive"].nonzero()
    slot_alive = arrays["slot_alive"]
    arc_alive = arrays["arc_alive"]
    del kernel, arrays  # they are as large as the instance
    core = restrict(instance, kept, slot_alive, arc_alive) if len(kept) else None
    return Reduction(instance, core, deleted, slot_alive)
