"""The base of kernels that read an `Instance`: which slots clash with which."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Doubles, Ints, Long
    from nx_list_recolor._core.kernel import Kernel

DIFFER = cython.declare(Long, 0)  # the rule that an edge's ends differ


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def find_sorted(values: Ints, low: Long, high: Long, value: Long) -> Long:
    """Return where `value` is in sorted ``values[low:high]``, or ~ where it fits."""
    while low < high:
        middle = (low + high) >> 1
        if values[middle] == value:
            return middle
        if values[middle] < value:
            low = middle + 1
        else:
            high = middle
    return ~low


@cython.cclass
class InstanceKernel(Kernel):
    """The fields are those of `Instance` and of its `Rules`."""

    nodes: Long
    slots: Long
    arcs: Long
    stride: Long
    longest_list: Long
    list_start: Ints
    color: Ints
    owner: Ints
    source: Ints
    target: Ints
    arc_start: Ints
    head: Ints
    rule: Ints
    slot_table: Ints
    value: Doubles
    gap: Doubles
    mirror: Ints
    widest: Ints
    first_row: Ints
    row_color: Ints
    row_start: Ints
    clashing: Ints
    found: Ints  # the slots that the last `list_clashes` found

    def __init__(self, instance: Any, check: Any, seed: Long = 0) -> None:
        Kernel.__init__(self, check, seed)
        self.nodes, self.slots = len(instance.source), len(instance.color)
        self.arcs, self.stride = len(instance.head), instance.stride
        self.longest_list = instance.longest_list
        self.list_start = self.ints("list_start", instance.list_start)
        self.color = self.ints("color", instance.color)
        self.owner = self.ints("owner", instance.owner)
        self.source = self.ints("source", instance.source)
        self.target = self.ints("target", instance.target)
        self.arc_start = self.ints("arc_start", instance.arc_start)
        self.head = self.ints("head", instance.head)
        self.rule = self.ints("rule", instance.rule)
        self.slot_table = self.ints("slot_table", instance.slot_table)
        rules = instance.rules
        self.value = self.doubles("value", rules.value)
        self.gap = self.doubles("gap", rules.gap)
        self.mirror = self.ints("mirror", rules.mirror)
        self.widest = self.ints("widest", rules.widest)
        self.first_row = self.ints("first_row", rules.first_row)
        self.row_color = self.ints("row_color", rules.row_color)
        self.row_start = self.ints("row_start", rules.row_start)
        self.clashing = self.ints("clashing", rules.clashing)
        self.found = self.new_ints("found", self.longest_list + 1)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find_slot(self, node: Long, color: Long) -> Long:
        """Return the node's slot for one of the instance's colors, or a negative."""
        if self.stride:
            return self.slot_table[node * self.stride + color]
        start = self.list_start
        return find_sorted(self.color, start[node], start[node + 1], color)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find_arc(self, tail: Long, head: Long) -> Long:
        start = self.arc_start
        return find_sorted(self.head, start[tail], start[tail + 1], head)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def clash(self, arc: Long, slot: Long, other: Long) -> Bool:
        """Tell whether the tail's `slot` and the head's `other` exclude each other."""
        rule = self.rule[arc]
        if rule == DIFFER:
            return self.color[slot] == self.color[other]
        if self.gap[rule] > 0:
            return self.too_close(rule, self.color[slot], self.color[other])
        return self.in_row(self.find_row(rule, self.color[slot]), self.color[other])

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def blocked_at_head(self, arc: Long, slot: Long) -> Long:
        """Put in `found` the head's slots that the tail's `slot` forbids."""
        return self.list_clashes(self.rule[arc], self.color[slot], self.head[arc])

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def blocked_at_tail(self, tail: Long, arc: Long, other: Long) -> Long:
        """Put in `found` the tail's slots that the head's `other` forbids."""
        return self.list_clashes(self.mirror[self.rule[arc]], self.color[other], tail)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def list_clashes(self, rule: Long, color: Long, node: Long) -> Long:
        """Put in `found` the slots of `node` that `color` forbids; count them."""
        if rule == DIFFER:
            slot = self.find_slot(node, color)
            self.found[0] = slot
            return 1 if slot >= 0 else 0
        if self.gap[rule] > 0:
            count = self.list_close_slots(rule, color, node)
        else:
            count = self.list_row_slots(self.find_row(rule, color), node)
        self.steps += 1 + (count >> 1)
        return count

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def too_close(self, rule: Long, a: Long, b: Long) -> Bool:
        difference = self.value[a] - self.value[b]
        return -self.gap[rule] < difference < self.gap[rule]

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_close_slots(self, rule: Long, color: Long, node: Long) -> Long:
        low = self.find_slot(node, color)
        if low < 0:
            low = ~low
        first, end = self.list_start[node], self.list_start[node + 1]
        high = low
        while low > first and self.too_close(rule, color, self.color[low - 1]):
            low -= 1
        while high < end and self.too_close(rule, color, self.color[high]):
            high += 1
        for slot in range(low, high):
            self.found[slot - low] = slot
        return high - low

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find_row(self, rule: Long, color: Long) -> Long:
        low, high = self.first_row[rule], self.first_row[rule + 1]
        if low == high:
            return -1
        guess = low + color - self.row_color[low]  # right if no color is skipped
        if low <= guess < high and self.row_color[guess] == color:
            return guess
        return find_sorted(self.row_color, low, min(high, guess), color)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def in_row(self, row: Long, color: Long) -> Bool:
        if row < 0:
            return False
        start = self.row_start
        return find_sorted(self.clashing, start[row], start[row + 1], color) >= 0

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_row_slots(self, row: Long, node: Long) -> Long:
        first, end = self.list_start[node], self.list_start[node + 1]
        if row < 0 or first == end:
            return 0
        count: Long = 0
        low, high = self.row_start[row], self.row_start[row + 1]
        if 8 * (end - first) < high - low:
            for slot in range(first, end):
                self.found[count] = slot
                count += self.in_row(row, self.color[slot])
            return count
        for entry in range(low, high):
            # Tables outlive cuts, so they may name colors past the last one left.
            if self.clashing[entry] > self.color[end - 1]:
                break
            self.found[count] = self.find_slot(node, self.clashing[entry])
            count += self.found[count] >= 0
        return count
