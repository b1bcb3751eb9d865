"""A coloring within a goal that leaves most nodes at *home*, on their source.

The coloring never has a clash, but some nodes may lack a color. Such a node takes the
one whose holders are cheapest to *eject*, and those then do the same. A node's price
rises each time, so chains do not circle. Whoever can go home does so. Once all have a
color, each *trial* starts a chain at a node that is away, and is undone if it ends
heavier; as in simulated annealing, early ones may. Some swap two colors along their
chain, which even a very tight coloring allows. Only the nodes in a chain cost time.

A node that blocks a neighbor's home *waits* for that neighbor to leave. An *ordered*
search keeps these waits free of cycles, so each node gets there in a single move.
"""

import math

import numpy as np

from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.kernel import CERTAIN
from nx_list_recolor._core.outcome import Context, Steps, run_kernel
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.coloring.ejection_kernel import Ejector

PASSES_TO_START = 8  # over the instance, in which a search takes in all nodes
_PATIENCE = 8  # vain trials for each node away and each one reached: more ends later
_HEATS = 0.2, 0.14, 0.1, 0.07, 0.04, 0.02, 0, 0  # higher roams more, settles later
_HEAVIEST = 1 << 36  # weights become integers, whose sums must fit 64 bits


class Ejection:
    """`held` has a slot to start on for each node, or -1. Those must not clash."""

    def __init__(
        self,
        instance: Instance,
        held: Array,
        is_goal: Array,
        weights: Array,
        context: Context,
        *,
        is_ordered: bool,
    ) -> None:
        scaled = np.ceil(weights / (weights.max() or 1) * _HEAVIEST).astype(np.int64)
        unit = int(np.median(scaled[scaled > 0])) if scaled.any() else 1
        self._instance = instance
        self._kernel = fastest(Ejector)(
            instance,
            context.budget.check,
            context.new_seed(),
            np.where(is_goal[held], held, -1),
            is_goal,
            scaled,
            unit,
            is_ordered,
        )
        self._least_cost = int(scaled[~is_goal[instance.source]].sum())
        self.held: Array = self._kernel.arrays["held"]
        self.best = held  # the lightest coloring that `anneal` has seen

    def troubled(self) -> Array:
        """Return the nodes that were ejected or had no color, the most often first."""
        penalty = self._kernel.arrays["penalty"] + (self.held < 0)
        (nodes,) = penalty.nonzero()
        return nodes[(-penalty[nodes]).argsort(kind="stable")]

    def complete(self, steps: float = math.inf) -> Steps[bool]:
        """Go on for about `steps`, besides a first pass; tell if all have a color."""
        steps += PASSES_TO_START * size_of(self._instance)
        is_done = yield from run_kernel(self._kernel, steps)
        if is_done:
            self.best = self.held.copy()
        return is_done

    def anneal(self, steps: int) -> Steps[None]:
        """Cool again and again, ever more slowly, for about `steps` or while it pays.

        All nodes must have a color. Whatever ends it, `best` has the gains.
        """
        yield from self.complete()
        kernel = self._kernel
        lowest = kernel.cost
        end = kernel.steps + steps
        away = int(np.count_nonzero(self.best != self._instance.source))
        trials = away  # at each heat
        in_vain = 0
        while in_vain <= _PATIENCE * away * kernel.reached and kernel.steps < end:
            began = kernel.steps
            for heat in _HEATS:
                if lowest == self._least_cost:
                    return
                kernel.trials = trials
                kernel.heat = int(heat * CERTAIN)
                yield from run_kernel(kernel, steps / len(_HEATS))
                in_vain += trials
                if kernel.cost < lowest:
                    lowest = kernel.cost
                    self.best = self.held.copy()
                    in_vain = 0
            # Slow down only if there is room for a few such coolings.
            if 6 * (kernel.steps - began) < end - kernel.steps:
                trials *= 2


def completion(instance: Instance, held: Array, context: Context) -> Ejection:
    """Return a search for any coloring, from the slots in `held` that are not -1."""
    instance = instance._replace(
        source=np.where(held < 0, instance.list_start[:-1], held)
    )
    every_slot = np.ones(len(instance.color), bool)
    weights = np.zeros(len(held))
    return Ejection(instance, held, every_slot, weights, context, is_ordered=False)
