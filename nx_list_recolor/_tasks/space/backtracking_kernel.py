"""List colorings by backtracking, one for each way to rename interchangeable colors.

The interchangeable colors are numbered as *points*, one class after another. A
coloring is *canonical* if, along the order of the nodes, each class's points first
appear in ascending order. Every orbit under renaming has exactly one such coloring.
"""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Ints, Long, Longs
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE, PAUSED

COLORING_FOUND = cython.declare(Long, 2)
NEEDS_ROOM = cython.declare(Long, 3)


@cython.cclass
class Backtracker(InstanceKernel):
    """Colors the nodes in `order`, in which each component is consecutive.

    The interchangeable colors are read from a `ColorClasses`.
    """

    order: Ints
    place: Ints  # by node: its position in `order`
    points: Long
    classes: Long
    point: Ints  # by slot, or -1
    point_color: Ints
    class_of: Ints  # by point
    class_start: Ints
    usage_unit: Ints  # by class
    tally: Longs  # orbits, by their usage
    chosen: Ints  # by node: a slot, or -1
    chosen_depth: Long
    has_found: Bool
    blockers: Ints  # by slot
    open_slots: Ints  # by node
    holders: Ints  # by point
    next_point: Ints  # by class: the first that no node holds
    new_name: Ints  # by point, or -1: the renaming that `renamed` has built
    next_name: Ints  # by class

    def __init__(self, instance: Any, check: Any, order: Any, classes: Any) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.order = self.ints("order", order)
        self.place = self.ints("place", order.argsort().astype(order.dtype))
        self.points, self.classes = len(classes.color), len(classes.start) - 1
        self.point = self.ints("point", classes.points_of(instance.color))
        self.point_color = self.ints("point_color", classes.color)
        self.class_of = self.ints("class_of", classes.class_of)
        self.class_start = self.ints("class_start", classes.start)
        self.usage_unit = self.ints("usage_unit", classes.usage_unit)
        self.tally = self.new_longs("tally", classes.usages)
        self.chosen = self.new_ints("chosen", self.nodes, -1)
        self.chosen_depth, self.has_found = 0, False
        self.blockers = self.new_ints("blockers", self.slots)
        lengths = instance.list_start[1:] - instance.list_start[:-1]
        self.open_slots = self.ints("open_slots", lengths)
        self.holders = self.new_ints("holders", self.points)
        self.next_point = self.ints("next_point", classes.start.copy())
        self.new_name = self.new_ints("new_name", self.points)
        self.next_name = self.new_ints("next_name", self.classes)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_coloring(self) -> Long:
        """Advance `chosen` to the next canonical coloring."""
        while self.chosen_depth >= 0:
            if self.must_pause():
                return PAUSED
            node = self.order[self.chosen_depth]
            slot, end = self.list_start[node], self.list_start[node + 1]
            if self.chosen[node] >= 0:
                self.choose(self.chosen[node], -1)
                slot = self.chosen[node] + 1
            self.steps += 4 + end - slot
            while slot < end and not self.may_choose(slot):
                slot += 1
            if slot == end:
                self.chosen[node] = -1
                self.chosen_depth -= 1
                if not self.has_found and self.begins_component(node):
                    self.chosen_depth = -1  # other components' colors cannot help
                continue
            self.chosen[node] = slot
            if self.choose(slot, 1):
                if self.chosen_depth == self.nodes - 1:
                    self.has_found = True
                    return COLORING_FOUND
                self.chosen_depth += 1
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def may_choose(self, slot: Long) -> Bool:
        point = self.point[slot]
        if self.blockers[slot]:
            return False
        return point < 0 or point <= self.next_point[self.class_of[point]]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def choose(self, slot: Long, change: Long) -> Bool:
        """Take a slot (1) or give it up (-1). Tell if all later nodes have a color."""
        node, point = self.owner[slot], self.point[slot]
        flips_at = 1 if change > 0 else 0
        if point >= 0:
            self.holders[point] += change
            if self.holders[point] == flips_at:
                self.next_point[self.class_of[point]] += change
        is_viable: Bool = True
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other = self.head[arc]
            self.steps += 2
            if self.place[other] > self.chosen_depth:
                for i in range(self.blocked_at_head(arc, slot)):
                    self.blockers[self.found[i]] += change
                    if self.blockers[self.found[i]] == flips_at:
                        self.open_slots[other] -= change
                if not self.open_slots[other]:
                    is_viable = False
        return is_viable

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def begins_component(self, node: Long) -> Bool:
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            if self.place[self.head[arc]] < self.place[node]:
                return False
        return True

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def usage(self, first_unused: Ints) -> Long:
        """Encode how many colors of each class are unused, counting one as none."""
        code: Long = 0
        for i in range(self.classes):
            unused = self.class_start[i + 1] - first_unused[i]
            code += max(unused - 1, 0) * self.usage_unit[i]
        return code

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def forget_names(self) -> Long:
        for point in range(self.points):
            self.new_name[point] = -1
        for i in range(self.classes):
            self.next_name[i] = self.class_start[i]
        self.steps += self.points
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def renamed(self, slot: Long) -> Long:
        """Return the canonical color for a slot, when called along the order."""
        point = self.point[slot]
        if point < 0:
            return self.color[slot]
        if self.new_name[point] < 0:
            self.new_name[point] = self.next_name[self.class_of[point]]
            self.next_name[self.class_of[point]] += 1
        return self.point_color[self.new_name[point]]


@cython.final
@cython.cclass
class ColoringLister(Backtracker):
    """Fills `tally`, or stops on the coloring that brings an entry to a value."""

    last_usage = cython.declare(Long, visibility="public")
    last_tally = cython.declare(Long, visibility="public")

    def __init__(self, instance: Any, check: Any, order: Any, classes: Any) -> None:
        Backtracker.__init__(self, instance, check, order, classes)
        self.last_usage, self.last_tally = 0, -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        status = self.next_coloring()
        while status == COLORING_FOUND:
            self.tally[self.usage(self.next_point)] += 1
            if self.tally[self.last_usage] == self.last_tally:
                break
            status = self.next_coloring()
        return status
