"""Quickly find many small sets of nodes that fail the reachable-colors test."""

from collections.abc import Iterator

import numpy as np

from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance, backward
from nx_list_recolor._core.outcome import Context, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.ways_out.deadlocks_kernel import Holds

_STEPS_PER_CALL = 1 << 13  # of Python, around the kernels
_PASSES_TO_SHRINK = 256  # over a deadlock: more gives smaller cores, more slowly
_EFFORT_FOR_SMALLEST = 1 << 24  # more samples give a smaller obstruction, but later


class Deadlocks:
    """The deadlocks on the way from the source. Holders are numbered as in `Holds`."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self._instance = instance
        self._context = context
        self._withheld = np.zeros(len(instance.color), bool)
        self._whole = fastest(Holds)(instance, context.budget.check, self._withheld)
        self._part = fastest(Holds)(instance, context.budget.check, self._withheld)
        self._counted = 0  # the steps that `new_steps` has told of
        self._pass = 0  # the steps that the last deadlock took to load
        self._has_changed = False

    def new_steps(self) -> int:
        """Return the work done since the last time."""
        before = self._counted
        self._counted = self._whole.steps + self._part.steps
        return self._counted - before + _STEPS_PER_CALL

    def among(self, nodes: Array, usable: Array | None = None) -> Iterator[Array]:
        """Yield deadlocked sets, each grown from a random node and in that order.

        After a `release`, the same node is tried again.
        """
        self._withheld[:] = False if usable is None else ~usable
        self._whole.arrays["hold_count"][: len(self._instance.source)] = 0
        if not self._whole.load(nodes):
            return
        stuck = nodes[self._whole.arrays["holders"][self._instance.target[nodes]] > 0]
        np.random.default_rng(self._context.new_seed()).shuffle(stuck)
        for node in stuck.tolist():
            self._has_changed = True
            while self._has_changed and self._whole.is_stuck(node):
                self._has_changed = False
                found = self._around(node)
                if found is not None:
                    yield found

    def _around(self, node: int) -> Array | None:
        """Double the nodes that hold `node` back, until they are a deadlock alone."""
        most = 4
        while True:
            nodes = self._whole.surroundings(node, most)
            before = self._part.steps
            if self._part.load(nodes):
                self._pass = self._part.steps - before
                return nodes
            if len(nodes) < most:
                return None  # the kernel had no room for some holds
            most *= 2

    def needed(self, holders: Array) -> Array:
        """Return few of `holders` that suffice to keep the last set deadlocked."""
        return self._part.needed(holders, _PASSES_TO_SHRINK * self._pass)

    def release(self, holder: int) -> None:
        self._has_changed = True
        slot = holder - len(self._instance.source)
        if slot >= 0:
            self._withheld[slot] = False
        self._whole.release(holder)


def from_both_ends(instance: Instance, context: Context) -> list[Deadlocks]:
    return [Deadlocks(way, context) for way in (instance, backward(instance))]


def small_deadlock(instance: Instance, context: Context) -> Steps[Array | None]:
    """Return the smallest of a sample of deadlocks, or None if there is none."""
    every_node = np.arange(len(instance.source), dtype=np.int32)
    smallest = None
    for deadlocks in from_both_ends(instance, context):
        spent = 0
        for around in deadlocks.among(every_node):
            nodes = deadlocks.needed(around)
            if smallest is None or len(nodes) < len(smallest):
                smallest = nodes
            steps = deadlocks.new_steps()
            spent += steps
            yield steps
            if spent > _EFFORT_FOR_SMALLEST or len(smallest) == 2:
                break
    return smallest
