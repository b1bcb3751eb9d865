"""The loops of the engine for three colors; `_engines.three_color` has the theory."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE, PAUSED


@cython.final
@cython.cclass
class Heights(InstanceKernel):
    """Computes each node's `shift` relative to the first node of its component.

    It also finds the `fixed` nodes, which cannot turn freely.
    """

    order: Ints
    gain: Ints  # by arc: the head's shift less the tail's
    rises: Flags  # by arc
    shift: Ints
    above: Ints  # by node: neighbors that are higher, and not yet peeled
    below: Ints
    is_new: Flags
    fixed: Flags
    stack: Ints

    def __init__(
        self,
        instance: Any,
        check: Any,
        order: Any,
        gain: Any,
        rises: Any,
        shift: Any,
        above: Any,
        below: Any,
    ) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.order, self.gain = self.ints("order", order), self.ints("gain", gain)
        self.rises, self.shift = self.flags("rises", rises), self.ints("shift", shift)
        self.above = self.ints("above", above.copy())
        self.below = self.ints("below", below.copy())
        self.is_new = self.new_flags("is_new", self.nodes, True)
        self.fixed = self.new_flags("fixed", self.nodes, True)
        self.stack = self.new_ints("stack", self.nodes)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        top = 0
        for i in range(self.nodes):
            node = self.order[i]
            self.is_new[node] = False
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if self.is_new[self.head[arc]]:
                    self.is_new[self.head[arc]] = False
                    self.shift[self.head[arc]] = self.shift[node] + self.gain[arc]
            if not self.above[i] or not self.below[i]:
                self.fixed[i], self.stack[top] = False, i
                top += 1
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                return DONE
        # Peel local minima and maxima. The nodes left can never move.
        while top and not self.interrupted():
            top -= 1
            node = self.stack[top]
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                neighbor = self.head[arc]
                count = self.below if self.rises[arc] else self.above
                count[neighbor] -= 1
                if self.fixed[neighbor] and not count[neighbor]:
                    self.fixed[neighbor], self.stack[top] = False, neighbor
                    top += 1
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
        return DONE


@cython.final
@cython.cclass
class Turner(InstanceKernel):
    """Carries out the shifts. Each `run` makes `move_count` more moves."""

    shade: Ints  # by slot: its color within the component
    now: Ints  # by node: its shade
    shift: Ints
    blockers: Ints  # by node: the neighbors that hold its next color
    stack: Ints
    top: Long
    moves: Ints
    room: Long
    move_count = cython.declare(Long, visibility="readonly")

    def __init__(
        self,
        instance: Any,
        check: Any,
        shade: Any,
        shift: Any,
        blockers: Any,
        room: Long,
    ) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.shade = self.ints("shade", shade)
        self.now = self.ints("now", shade[instance.source])
        self.shift = self.ints("shift", shift)
        self.blockers = self.ints("blockers", blockers)
        self.moves, self.room = self.new_ints("moves", room), room
        (ready,) = ((shift != 0) & (blockers == 0)).nonzero()
        self.stack, self.top = self.new_ints("stack", self.nodes), len(ready)
        self.arrays["stack"][: self.top] = ready

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        now, shift, blockers = self.now, self.shift, self.blockers
        self.move_count = 0
        while self.top:
            if self.move_count == self.room or self.interrupted():
                return PAUSED
            self.top -= 1
            node = self.stack[self.top]
            old = now[node]
            now[node] = (old + (2 if shift[node] > 0 else 1)) % 3
            shift[node] += -1 if shift[node] > 0 else 1
            slot = self.list_start[node]
            while self.shade[slot] != now[node]:
                slot += 1
            self.moves[self.move_count] = slot
            self.move_count += 1
            first, end = self.arc_start[node], self.arc_start[node + 1]
            # All neighbors hold the third color, which is this node's next.
            blockers[node] = end - first
            self.steps += 2 + end - first
            for arc in range(first, end):
                neighbor = self.head[arc]
                wanted = (now[neighbor] + (2 if shift[neighbor] > 0 else 1)) % 3
                if shift[neighbor] and wanted == old:
                    blockers[neighbor] -= 1
                    if not blockers[neighbor]:
                        self.stack[self.top] = neighbor
                        self.top += 1
        return DONE
