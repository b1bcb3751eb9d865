"""Clashes between slots, for callers in Python."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE


@cython.final
@cython.cclass
class Clashes(InstanceKernel):
    def of(self, slot: Long) -> list[int]:
        """List every slot that `slot` forbids."""
        if not 0 <= slot < self.slots:
            raise IndexError(slot)
        node, result = self.owner[slot], []
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            for i in range(self.blocked_at_head(arc, slot)):
                result.append(self.found[i])
        return result

    def along(self, arc: Long, slot: Long) -> list[int]:
        """List the slots at the arc's head that `slot` forbids."""
        if not (0 <= slot < self.slots and 0 <= arc < self.arcs):
            raise IndexError(arc, slot)
        return [self.found[i] for i in range(self.blocked_at_head(arc, slot))]


@cython.final
@cython.cclass
class ClashFinder(InstanceKernel):
    """Its `run` returns an arc on which the slots `held` clash, or -1."""

    held: Ints

    def __init__(self, instance: Any, check: Any, held: Any) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.held = self.ints("held", held)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        for node in range(self.nodes):
            first, end = self.arc_start[node], self.arc_start[node + 1]
            for arc in range(first, end):
                other = self.head[arc]
                if other > node and self.clash(arc, self.held[node], self.held[other]):
                    return arc
            self.steps += 1 + end - first
            if self.interrupted():
                return DONE
        return -1
