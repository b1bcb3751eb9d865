"""Which colors could a node ever take? A bound from above, in near linear time.

A color is in reach once each neighbor can reach some color that allows it.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import DIFFER, InstanceKernel
    from nx_list_recolor._core.kernel import DONE

_MOST_HELD_BACK = 1 << 26  # slots: more keeps the bound tight, in more memory


@cython.cclass
class Reachability(InstanceKernel):
    """Only what is alive counts. The arcs of a dead node must be dead too."""

    node_alive: Flags
    slot_alive: Flags
    arc_alive: Flags
    blockers: Ints  # by slot: the neighbors that have not yet allowed it
    stack: Ints
    has_moved: Flags  # by node
    # Each arc with a rule has a list of the head's slots that it has yet to allow.
    held_back: Ints
    held_back_room: Long
    held_back_start: Ints  # by arc
    held_back_count: Ints
    holding: Ints  # by node: its arcs whose list is not empty
    cycle: Ints  # the nodes that `find_deadlock` found
    cycle_length = cython.declare(Long, visibility="readonly")

    def __init__(self, instance: Any, check: Any, seed: Long = 0) -> None:
        InstanceKernel.__init__(self, instance, check, seed)
        self.node_alive = self.new_flags("node_alive", self.nodes, True)
        self.slot_alive = self.new_flags("slot_alive", self.slots, True)
        self.arc_alive = self.new_flags("arc_alive", self.arcs, True)
        self.blockers = self.new_ints("blockers", self.slots)
        self.stack = self.new_ints("stack", self.slots + 1)
        self.has_moved = self.new_flags("has_moved", self.nodes)
        self.holding = self.new_ints("holding", self.nodes)
        self.cycle, self.cycle_length = self.new_ints("cycle", self.nodes), 0
        arcs: Long = 0
        self.held_back_room = 0
        if instance.rule.any():
            widths = np.minimum(instance.rules.widest, self.longest_list)[instance.rule]
            self.held_back_room = min(int(widths.sum(dtype=np.int64)), _MOST_HELD_BACK)
            arcs = self.arcs
        self.held_back = self.new_ints("held_back", self.held_back_room)
        self.held_back_start = self.new_ints("held_back_start", arcs)
        self.held_back_count = self.new_ints("held_back_count", arcs)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        return self.reach_from(self.source)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def reach_from(self, start: Ints) -> Long:
        """Leave `blockers` above 0 on the slots that are out of reach."""
        self.count_blockers(start)
        top: Long = 0
        for node in range(self.nodes):
            if self.node_alive[node]:
                for slot in range(self.list_start[node], self.list_start[node + 1]):
                    if not self.blockers[slot] and self.slot_alive[slot]:
                        self.stack[top] = slot
                        top += slot != start[node]
                self.steps += self.list_start[node + 1] - self.list_start[node]
                if self.interrupted():
                    return DONE
        while top and not self.interrupted():
            self.steps += 1
            top = self.allow(self.stack[top - 1], start, top - 1)
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_blockers(self, start: Ints) -> Long:
        for node in range(self.nodes):
            if self.node_alive[node]:
                self.has_moved[node], self.holding[node] = False, 0
                for slot in range(self.list_start[node], self.list_start[node + 1]):
                    self.blockers[slot] = 0
                self.steps += self.list_start[node + 1] - self.list_start[node]
                if self.interrupted():
                    return DONE
        used: Long = 0
        for node in range(self.nodes):
            if not self.node_alive[node]:
                continue
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if not self.arc_alive[arc]:
                    continue
                count = self.blocked_at_head(arc, start[node])
                if self.rule[arc] != DIFFER:
                    if used + count > self.held_back_room:
                        count = 0  # to block less only weakens the bound
                    self.held_back_start[arc], self.held_back_count[arc] = used, count
                    self.holding[node] += count > 0
                    for i in range(count):
                        self.held_back[used + i] = self.found[i]
                    used += count
                for i in range(count):
                    self.blockers[self.found[i]] += 1
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                break
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def allow(self, slot: Long, start: Ints, top: Long) -> Long:
        """Free what a node no longer blocks once on `slot`; return the new top."""
        node = self.owner[slot]
        is_first = not self.has_moved[node]
        if not (is_first or self.holding[node]):
            return top
        self.has_moved[node] = True
        self.steps += self.arc_start[node + 1] - self.arc_start[node]
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            if not self.arc_alive[arc]:
                continue
            if self.rule[arc] == DIFFER:
                if is_first and self.blocked_at_head(arc, start[node]):
                    top = self.unblock(self.found[0], top)
            elif self.held_back_count[arc]:
                first = end = self.held_back_start[arc]
                for i in range(first, first + self.held_back_count[arc]):
                    if self.clash(arc, slot, self.held_back[i]):
                        self.held_back[end] = self.held_back[i]
                        end += 1
                    else:
                        top = self.unblock(self.held_back[i], top)
                self.steps += self.held_back_count[arc]
                self.held_back_count[arc] = end - first
                self.holding[node] -= end == first
        return top

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def unblock(self, slot: Long, top: Long) -> Long:
        self.blockers[slot] -= 1
        if self.blockers[slot] or not self.slot_alive[slot]:
            return top
        self.stack[top] = slot
        return top + 1

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def never_allows(self, arc: Long, slot: Long) -> Bool:
        """Tell whether all that the arc's head can reach clashes with `slot`."""
        head = self.head[arc]
        for other in range(self.list_start[head], self.list_start[head + 1]):
            in_reach: Bool = self.slot_alive[other] and not self.blockers[other]
            if in_reach and not self.clash(arc, slot, other):
                return False
        return True

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_deadlock(self, node: Long, goal: Ints) -> Long:
        """From a node whose goal is out of reach, find a cycle of such nodes.

        Some neighbor blocks that goal with every color that it can reach. Its own goal
        would not block it, so that is out of reach too. Go on from there.
        """
        place, length = self.stack, 0  # a node's place is right if `cycle` agrees
        while not (place[node] < length and self.cycle[place[node]] == node):
            self.cycle[length], place[node] = node, length
            length += 1
            arc = self.arc_start[node]
            while not (self.arc_alive[arc] and self.never_allows(arc, goal[node])):
                arc += 1
            node = self.head[arc]
        self.cycle_length = length - place[node]
        for i in range(self.cycle_length):
            self.cycle[i] = self.cycle[place[node] + i]
        return DONE


@cython.final
@cython.cclass
class BlockerNamer(Reachability):
    """Names a `blocker` for each slot that is out of the source's reach."""

    blocker: Ints  # by slot: a neighbor that never allows it, or -1

    def __init__(self, instance: Any, check: Any) -> None:
        Reachability.__init__(self, instance, check)
        self.blocker = self.new_ints("blocker", self.slots, -1)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        self.reach_from(self.source)
        for slot in range(self.slots):
            if self.interrupted():
                break
            if self.blockers[slot]:
                first = arc = self.arc_start[self.owner[slot]]
                while not self.never_allows(arc, slot):
                    arc += 1
                self.blocker[slot] = self.head[arc]
                self.steps += (1 + arc - first) * self.longest_list
        return DONE
