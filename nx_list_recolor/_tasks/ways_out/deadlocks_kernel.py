"""The reachable-colors test of `reachability`, on any subgraph and with undo.

A node *holds* a neighbor's slot if every color that the node can reach clashes with it.
A slot is in reach once nothing holds it. If a slot of the target stays held, that is a
*deadlock*, and the answer is no.

A *holder* can be released, to see whether that ends the deadlock. Releasing a node
switches it off. A spare slot counts as holding itself, and releasing it grants it.
Holders are numbered with the nodes first and the slots after them.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE

_MOST_HOLDS = 1 << 24


@cython.final
@cython.cclass
class Holds(InstanceKernel):
    """What holds what, on the way from the instance's source to its target."""

    withheld: Flags  # by slot
    in_scope: Flags  # by node
    holders: Ints  # by slot: how many hold it
    on_goals = cython.declare(Long, visibility="readonly")  # holds on target slots
    # A node's holds are a run of these, those still in force first.
    held_slot: Ints
    held_along: Ints
    room: Long
    first_hold: Ints
    hold_count: Ints
    trail: Ints  # a holder for each hold that has been let go
    trail_length: Long
    reached: Ints  # a stack of slots whose nodes have yet to let go for them
    reached_count: Long

    def __init__(self, instance: Any, check: Any, withheld: Any) -> None:
        InstanceKernel.__init__(self, instance, check)
        widths = np.minimum(instance.rules.widest, self.longest_list)[instance.rule]
        self.room = min(int(widths.sum(dtype=np.int64)), _MOST_HOLDS + self.arcs)
        self.withheld = self.flags("withheld", withheld)
        self.in_scope = self.new_flags("in_scope", self.nodes)
        self.holders = self.new_ints("holders", self.slots)
        self.held_slot = self.new_ints("held_slot", self.room)
        self.held_along = self.new_ints("held_along", self.room)
        self.first_hold = self.new_ints("first_hold", self.nodes)
        self.hold_count = self.new_ints("hold_count", self.nodes + self.slots)
        self.trail = self.new_ints("trail", self.room + self.slots)
        self.reached = self.new_ints("reached", self.slots + 1)
        self.on_goals = self.trail_length = self.reached_count = 0

    def load(self, scope: Any) -> bool:
        """Start afresh on the subgraph of `scope`; tell whether it has a deadlock."""
        nodes: Ints = self.ints("scope", scope)
        count: Long = len(scope)
        with cython.nogil:
            self.find_holds(nodes, count)
            self.spread()
        self.raise_failure()
        return self.on_goals > 0

    def release(self, holder: Long) -> None:
        with cython.nogil:
            self.let_go(holder)
        self.raise_failure()

    def is_stuck(self, node: Long) -> bool:
        if not self.on_goals:
            return False
        return self.hold_count[node] > 0 and self.holders[self.target[node]] > 0

    def surroundings(self, node: Long, most: Long) -> Any:
        """Return `node`, those that hold its slots, and so on, up to `most` nodes."""
        nodes: Ints = self.new_ints("surroundings", most, node)
        with cython.nogil:
            count = self.search_holders(nodes, most)
        self.raise_failure()
        return self.arrays["surroundings"][:count]

    def needed(self, candidates: Any, steps: Long) -> Any:
        """Release these holders from the back, but return those that end the deadlock.

        After `steps`, all that are untried count as needed.
        """
        holders: Ints = self.ints("candidates", candidates)
        count: Long = len(candidates)
        is_needed: Flags = self.new_flags("is_needed", count)
        self.limit = self.steps + steps
        with cython.nogil:
            for i in range(count - 1, -1, -1):
                is_needed[i] = self.hold_count[holders[i]] > 0
                if is_needed[i] and not self.must_pause():
                    mark = self.trail_length
                    self.let_go(holders[i])
                    if self.on_goals:
                        is_needed[i] = False
                    else:
                        self.undo(mark)
        self.raise_failure()
        return candidates[self.arrays["is_needed"]]

    def raise_failure(self) -> None:
        if self.has_failed:
            raise self.error

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_holds(self, scope: Ints, count: Long) -> Long:
        self.on_goals = self.trail_length = self.reached_count = 0
        for i in range(count):
            node = scope[i]
            self.in_scope[node] = True
            for slot in range(self.list_start[node], self.list_start[node + 1]):
                self.holders[slot] = self.withheld[slot]
                self.hold_count[self.nodes + slot] = self.withheld[slot]
            self.steps += 1 + self.list_start[node + 1] - self.list_start[node]
        used: Long = 0
        for i in range(count):
            node = scope[i]
            self.first_hold[node] = used
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if self.in_scope[self.head[arc]]:
                    blocked = self.blocked_at_head(arc, self.source[node])
                    # To hold less only hides deadlocks.
                    for j in range(min(blocked, self.room - used)):
                        self.held_slot[used], self.held_along[used] = self.found[j], arc
                        self.count_hold(self.found[j], 1)
                        used += 1
            self.hold_count[node] = used - self.first_hold[node]
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                return DONE
        for i in range(count):
            node = scope[i]
            self.in_scope[node] = False
            for slot in range(self.list_start[node], self.list_start[node + 1]):
                self.reached[self.reached_count] = slot
                self.reached_count += self.holders[slot] == 0
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count_hold(self, slot: Long, change: Long) -> Long:
        self.holders[slot] += change
        if slot == self.target[self.owner[slot]]:
            self.on_goals += change
        self.steps += 2
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def last_hold(self, holder: Long) -> Long:
        """Return the slot of the holder's last hold in force."""
        if holder >= self.nodes:
            return holder - self.nodes
        return self.held_slot[self.first_hold[holder] + self.hold_count[holder] - 1]

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def drop_last_hold(self, holder: Long) -> Long:
        slot = self.last_hold(holder)
        self.hold_count[holder] -= 1
        self.trail[self.trail_length] = holder
        self.trail_length += 1
        self.count_hold(slot, -1)
        self.reached[self.reached_count] = slot
        self.reached_count += self.holders[slot] == 0
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def let_go(self, holder: Long) -> Long:
        while self.hold_count[holder]:
            self.drop_last_hold(holder)
        return self.spread()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def spread(self) -> Long:
        slots, arcs = self.held_slot, self.held_along
        while self.reached_count and self.on_goals and not self.interrupted():
            self.reached_count -= 1
            slot = self.reached[self.reached_count]
            node = self.owner[slot]
            first = self.first_hold[node]
            self.steps += 1 + self.hold_count[node]
            for hold in range(first + self.hold_count[node] - 1, first - 1, -1):
                if not self.clash(arcs[hold], slot, slots[hold]):
                    last = first + self.hold_count[node] - 1
                    slots[hold], slots[last] = slots[last], slots[hold]
                    arcs[hold], arcs[last] = arcs[last], arcs[hold]
                    self.drop_last_hold(node)
        self.reached_count = 0
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def undo(self, mark: Long) -> Long:
        while self.trail_length > mark:
            self.trail_length -= 1
            holder = self.trail[self.trail_length]
            self.hold_count[holder] += 1
            self.count_hold(self.last_hold(holder), 1)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def search_holders(self, nodes: Ints, most: Long) -> Long:
        count: Long = 1
        done: Long = 0
        self.in_scope[nodes[0]] = True
        while done < count < most and not self.interrupted():
            node = nodes[done]
            done += 1
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                other = self.head[arc]
                self.steps += 1
                if count < most and self.hold_count[other] and not self.in_scope[other]:
                    for i in range(self.blocked_at_tail(node, arc, self.source[other])):
                        if self.holders[self.found[i]]:
                            self.in_scope[other], nodes[count] = True, other
                            count += 1
                            break
        for i in range(count):
            self.in_scope[nodes[i]] = False
        return count
