"""Apply the reductions of `_solver.reductions` until none applies."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long, Longs
    from nx_list_recolor._core.instance_kernel import DIFFER
    from nx_list_recolor._core.kernel import DONE
    from nx_list_recolor._solver.reachability_kernel import Reachability

PAPER = cython.declare(Long, 0)
KEEP_LENGTH = cython.declare(Long, 1)
USUAL = cython.declare(Long, 2)
THOROUGH = cython.declare(Long, 3)

STUCK_AT_SOURCE = cython.declare(Long, 2)
STUCK_AT_TARGET = cython.declare(Long, 3)


@cython.final
@cython.cclass
class Reducer(Reachability):
    level: Long
    shrunk: Flags  # by node: its arcs must be weighed again
    size: Ints  # by node: colors left
    weight: Ints  # by arc: how many of the tail's colors the head blocks at once
    load: Longs  # by node: the sum of its weights
    heaviest: Ints  # by node: at least its largest weight
    watched: Ints  # by slot: so many of its node's first arcs cannot block it
    queued: Flags
    queue: Ints
    queue_front: Long
    queue_length: Long
    deleted: Ints
    deleted_count = cython.declare(Long, visibility="readonly")

    def __init__(self, instance: Any, check: Any, level: Long) -> None:
        Reachability.__init__(self, instance, check)
        self.level = level
        self.shrunk = self.new_flags("shrunk", self.nodes, True)
        self.size = self.new_ints("size", self.nodes)
        self.weight = self.new_ints("weight", self.arcs)
        self.load = self.new_longs("load", self.nodes)
        self.heaviest = self.new_ints("heaviest", self.nodes, 1)
        self.watched = self.new_ints("watched", self.slots)
        self.queued = self.new_flags("queued", self.nodes, True)
        self.queue = self.ints("queue", np.arange(self.nodes, dtype=np.int32))
        self.queue_front, self.queue_length = 0, self.nodes
        self.deleted, self.deleted_count = self.new_ints("deleted", self.nodes), 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        self.bound_weights()
        while self.queue_length and not self.interrupted():
            while self.queue_length and not self.interrupted():
                self.simplify(self.dequeue())
            if self.level == PAPER or self.deleted_count == self.nodes:
                break
            if not self.keep_reachable(self.source, self.target):
                return STUCK_AT_SOURCE
            if not self.keep_reachable(self.target, self.source):
                return STUCK_AT_TARGET
            if self.level == THOROUGH:
                for node in range(self.nodes):
                    if self.interrupted():
                        break
                    self.delete_if_dominated(node)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def bound_weights(self) -> Long:
        for node in range(self.nodes):
            self.size[node] = self.list_start[node + 1] - self.list_start[node]
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                widest = self.widest[self.mirror[self.rule[arc]]]
                self.weight[arc] = max(min(widest, self.size[node]), 1)
                self.load[node] += self.weight[arc]
                self.heaviest[node] = max(self.heaviest[node], self.weight[arc])
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                break
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def enqueue(self, node: Long) -> Long:
        if not self.queued[node]:
            self.queued[node] = True
            back = self.queue_front + self.queue_length
            self.queue[back - self.nodes if back >= self.nodes else back] = node
            self.queue_length += 1
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def dequeue(self) -> Long:
        node = self.queue[self.queue_front]
        self.queue_front += 1
        if self.queue_front == self.nodes:
            self.queue_front = 0
        self.queue_length -= 1
        self.queued[node] = False
        return node

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def simplify(self, node: Long) -> Long:
        if not self.node_alive[node]:
            return DONE
        self.steps += 4 + self.size[node]
        goes: Bool = self.level != KEEP_LENGTH and self.is_free(node)
        if self.size[node] == 1:
            goes = True
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if self.arc_alive[arc]:
                    for i in range(self.blocked_at_head(arc, self.source[node])):
                        if self.slot_alive[self.found[i]]:
                            self.delete_color(self.head[arc], self.found[i])
        elif not goes and self.level != PAPER:
            if self.shrunk[node]:
                self.weigh_arcs(node)
            if self.level >= USUAL:
                goes = self.is_free(node) or self.has_safe_color(node)
        if goes:
            self.delete_node(node)
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def set_weight(self, tail: Long, arc: Long, weight: Long) -> Long:
        self.load[tail] += weight - self.weight[arc]
        self.weight[arc] = weight
        self.arc_alive[arc] = weight > 0
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def delete_color(self, node: Long, slot: Long) -> Long:
        self.slot_alive[slot] = False
        self.size[node] -= 1
        self.shrunk[node] = True
        return self.enqueue(node)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def delete_node(self, node: Long) -> Long:
        self.node_alive[node] = False
        self.deleted[self.deleted_count] = node
        self.deleted_count += 1
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            if self.arc_alive[arc]:
                neighbor = self.head[arc]
                self.arc_alive[arc] = False
                self.set_weight(neighbor, self.find_arc(neighbor, node), 0)
                self.enqueue(neighbor)
                self.steps += 4
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def count_blocked(self, arc: Long, slot: Long) -> Long:
        """Count the colors left at the arc's head that clash with `slot`."""
        count = 0
        for i in range(self.blocked_at_head(arc, slot)):
            count += self.slot_alive[self.found[i]]
        self.steps += 1
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def most_blocked(self, tail: Long, arc: Long, bound: Long) -> Long:
        most: Long = 0
        for slot in range(self.list_start[tail], self.list_start[tail + 1]):
            if self.slot_alive[slot]:
                most = max(most, self.count_blocked(arc, slot))
                if most >= bound or self.interrupted():
                    return bound
        return most

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def weigh_arcs(self, node: Long) -> Long:
        self.shrunk[node] = False
        self.heaviest[node] = 1
        has_shrunk: Bool = (
            self.size[node] < self.list_start[node + 1] - self.list_start[node]
        )
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other = self.head[arc]
            # If neither list has shrunk since `other` weighed the edge, that holds.
            if self.arc_alive[arc] and (has_shrunk or self.shrunk[other]):
                back = self.find_arc(other, node)
                if self.rule[arc] != DIFFER:
                    here = self.most_blocked(other, back, self.weight[arc])
                    there = self.most_blocked(node, arc, self.weight[back])
                elif self.size[node] <= self.size[other]:
                    here = there = self.most_blocked(node, arc, 1)
                else:
                    here = there = self.most_blocked(other, back, 1)
                if there < self.weight[back]:
                    self.enqueue(other)
                self.set_weight(node, arc, here)
                self.set_weight(other, back, there)
                self.steps += 4
            self.heaviest[node] = max(self.heaviest[node], self.weight[arc])
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_free(self, node: Long) -> Bool:
        # While a neighbor moves, its old and its new color both block.
        return self.size[node] > self.load[node] + self.heaviest[node]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def has_safe_color(self, node: Long) -> Bool:
        first, end = self.arc_start[node], self.arc_start[node + 1]
        for slot in range(self.list_start[node], self.list_start[node + 1]):
            if self.slot_alive[slot]:
                arc = first + self.watched[slot]
                while arc < end and not (
                    self.arc_alive[arc] and self.count_blocked(arc, slot)
                ):
                    arc += 1
                self.watched[slot] = arc - first
                if arc == end:
                    return True
                if self.interrupted():
                    break
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def keep_reachable(self, start: Ints, goal: Ints) -> Bool:
        """Delete the colors out of reach from `start`, unless one is in `goal`."""
        self.reach_from(start)
        if self.has_failed:
            return True
        for node in range(self.nodes):
            if self.node_alive[node] and self.blockers[goal[node]]:
                self.find_deadlock(node, goal)
                return False
        for node in range(self.nodes):
            if self.node_alive[node]:
                for slot in range(self.list_start[node], self.list_start[node + 1]):
                    if self.blockers[slot] and self.slot_alive[slot]:
                        self.delete_color(node, slot)
                self.steps += 1 + self.size[node]
                if self.interrupted():
                    break
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def can_copy(self, node: Long, model: Long) -> Bool:
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            if self.arc_alive[arc]:
                self.steps += 4
                same = self.find_arc(model, self.head[arc])
                if same < 0 or not self.arc_alive[same]:
                    return False
                if self.rule[arc] != self.rule[same]:
                    return False
        for slot in range(self.list_start[model], self.list_start[model + 1]):
            if self.slot_alive[slot]:
                same = self.find_slot(node, self.color[slot])
                if same < 0 or not self.slot_alive[same]:
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def delete_if_dominated(self, node: Long) -> Long:
        # A model is adjacent to every neighbor, so look around the lightest one.
        pivot = -1
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other = self.head[arc]
            if self.arc_alive[arc] and (
                pivot < 0 or self.load[other] < self.load[pivot]
            ):
                pivot = other
        self.steps += 1
        if pivot >= 0:
            for arc in range(self.arc_start[pivot], self.arc_start[pivot + 1]):
                model = self.head[arc]
                if self.arc_alive[arc] and model != node and self.can_copy(node, model):
                    return self.delete_node(node)
        return DONE
