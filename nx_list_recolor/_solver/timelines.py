"""A sequence held as one timeline per node, so that one node can be replanned.

A node's *timeline* is its moves with their times. With all other timelines fixed,
each color of a node is free during some *windows* of time. The node's fewest moves
are the fewest windows that cover all time, and a greedy pass finds those. Lifting
and shortening both rest on it.
"""

import numpy as np

from nx_list_recolor._core.arrays import gather, starts
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.kernel import CERTAIN, DONE, UNLIMITED
from nx_list_recolor._core.outcome import Context
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.timelines_kernel import OUT_OF_ROOM, Replanner


class Timelines:
    """The timelines of a valid sequence of `moves` over the `placed` nodes."""

    def __init__(
        self,
        instance: Instance,
        moves: Array,
        context: Context,
        *,
        start: Array | None = None,
        goal: Array | None = None,
        placed: Array | None = None,
        slot_alive: Array | None = None,
    ) -> None:
        n = len(instance.source)
        slots = len(instance.color)
        self._kernel = fastest(Replanner)(
            instance,
            context.budget.check,
            context.new_seed(),
            instance.source if start is None else start,
            instance.target if goal is None else goal,
            np.ones(n, bool) if placed is None else placed,
            np.ones(slots, bool) if slot_alive is None else slot_alive,
        )
        self._kernel.spread(moves)
        self._kernel.make_room(min(slots + 4 * len(instance.head), 1 << 12))

    def __len__(self) -> int:
        return self._kernel.move_count

    @property
    def steps(self) -> int:
        return self._kernel.steps

    def sequence(self) -> Array:
        """Gather the moves of all timelines, and sort them by time."""
        arrays = self._kernel.arrays
        packed = starts(arrays["length"])
        positions, owners = gather(packed, np.arange(len(packed) - 1))
        positions += (arrays["first"] - packed[:-1])[owners]
        by_time = arrays["move_time"][positions].argsort(kind="stable")
        return arrays["move_slot"][positions[by_time]]

    def replan(self, nodes: Array, detours: float = 0, most: int = UNLIMITED) -> int:
        """Give each of `nodes` in turn its fewest moves; return how many were done.

        With the probability `detours`, a node takes one move more. The work stops
        early once there are over `most` moves in all.
        """
        kernel = self._kernel
        kernel.begin(nodes, int(detours * CERTAIN), most)
        spread_at = -1
        status = kernel.run()
        while status != DONE:
            if status == OUT_OF_ROOM:
                kernel.make_room(4 * kernel.room)
            elif spread_at < kernel.done:  # a fresh layout makes room, once a node
                spread_at = kernel.done
                kernel.spread(self.sequence())
            else:
                raise RuntimeError(
                    "internal error in nx_list_recolor: a node cannot be fitted into "
                    "the others' moves; please report the call that led to this"
                )
            status = kernel.run()
        return kernel.done
