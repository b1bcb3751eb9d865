"""A random walk from both ends, for a yes on a large graph. It never proves a no.

One coloring starts at the source and one at the target, and they move until they are
equal. A move that makes them agree on a node is always taken. Otherwise the walk picks
a node on which they differ, and pushes the neighbors that block it to other colors.

A push may undo an agreement. As in simulated annealing, the chance of allowing that
starts high and falls, and then the cycle repeats. Nodes that were often stuck are
pushed less readily, so the hard part of the graph settles first.
"""

import math
from itertools import cycle

import numpy as np

from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.kernel import CERTAIN
from nx_list_recolor._core.outcome import Context, Outcome, Possible, Steps, slices
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.entry import Entry
from nx_list_recolor._engines.walk.kernel import Walker

_HEATS = (1.0, 0.5, 0.25)  # odds of a setback; higher escapes sooner, with more moves
LONGEST_WALK = 8_000_000  # moves; a longer log restarts less, but takes memory


def from_both_ends(log: Array, *between: Array) -> Array:
    """Return the source side's moves, then `between`, then the other side's undone."""
    return np.concatenate([log[log >= 0], *between, ~log[log < 0][::-1]])


class Walk:
    """The two colorings, and the moves that led to them."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self._longest = LONGEST_WALK + 4 * len(instance.source)
        self._kernel = fastest(Walker)(
            instance, context.budget.check, context.new_seed(), context.wants_moves
        )

    @property
    def colorings(self) -> Array:
        """The slots that its two sides hold now."""
        return self._kernel.arrays["held"].reshape(-1, 2).T

    @property
    def apart(self) -> Array:
        return self._kernel.arrays["apart"][: self._kernel.apart_count]

    @property
    def pressure(self) -> Array:
        return self._kernel.arrays["pressure"]

    def __len__(self) -> int:
        return self._kernel.move_count

    def run(self, steps: float = math.inf) -> Steps[bool]:
        """Walk to about `steps` in all, or until too long; tell if the sides met."""
        kernel = self._kernel
        for length, heat in zip(slices(), cycle(_HEATS)):
            before = kernel.steps
            if not kernel.apart_count or before >= steps or len(self) > self._longest:
                break
            kernel.make_room()
            kernel.break_odds = int(heat * CERTAIN)
            kernel.run(math.ceil(min(length, steps - before)))
            yield kernel.steps - before
        return not kernel.apart_count

    def moves(self) -> Array:
        """Return a sequence for the components in which the sides have met."""
        return from_both_ends(self._kernel.arrays["log"][: len(self)])


def walk(instance: Instance, context: Context) -> Steps[Outcome | None]:
    while True:
        attempt = Walk(instance, context)
        for steps in attempt.run():
            apart = f"{len(attempt.apart):,} of {len(instance.source):,} nodes"
            context.report("walk", f"{apart} differ after {len(attempt):,} moves")
            yield steps
        if not len(attempt.apart):
            return Possible([attempt.moves()])


WALK = Entry(walk, lambda instance, context: 4)
