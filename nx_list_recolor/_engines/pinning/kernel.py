"""Decide whether a given number of colors suffices, by backtracking."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE, PAUSED


@cython.final
@cython.cclass
class Colorability(InstanceKernel):
    """Reads only the graph: every node may take every color, and neighbors differ."""

    colors: Long
    depth = cython.declare(Long, visibility="readonly")  # -1 if colors are too few
    chosen: Ints  # by depth: the node colored there, or -1
    in_use: Ints  # by depth: how many colors the nodes before it have
    held: Ints  # by node: its color, or -1
    seen: Ints  # by node and color: how many neighbors hold it
    saturation: Ints  # by node: how many colors its neighbors hold

    def __init__(self, instance: Any, check: Any, colors: Long) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.colors, self.depth = colors, 0
        self.chosen = self.new_ints("chosen", self.nodes, -1)
        self.in_use = self.new_ints("in_use", self.nodes + 1)
        self.held = self.new_ints("held", self.nodes, -1)
        self.seen = self.new_ints("seen", self.nodes * colors)
        self.saturation = self.new_ints("saturation", self.nodes)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while 0 <= self.depth < self.nodes:
            if self.must_pause():
                return PAUSED
            if self.chosen[self.depth] < 0:
                self.chosen[self.depth] = self.tightest_node()
            node, in_use = self.chosen[self.depth], self.in_use[self.depth]
            color: Long = self.held[node] + 1
            if color:
                self.tell_neighbors(node, -1)
            end: Long = min(in_use + 1, self.colors)  # the unused colors are all alike
            while color < end and self.seen[node * self.colors + color]:
                color += 1
            if color < end:
                self.held[node] = color
                self.tell_neighbors(node, 1)
                self.depth += 1
                self.in_use[self.depth] = max(in_use, color + 1)
            else:
                self.held[node] = self.chosen[self.depth] = -1
                self.depth -= 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tightest_node(self) -> Long:
        best: Long = -1
        most: Long = -1
        for node in range(self.nodes):
            score: Long = self.saturation[node] * self.nodes
            score += self.arc_start[node + 1] - self.arc_start[node]
            if self.held[node] < 0 and score > most:
                best, most = node, score
        self.steps += 1 + (self.nodes >> 1)
        return best

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def tell_neighbors(self, node: Long, change: Long) -> Long:
        """Count the node's color in or out, as `change` is 1 or -1."""
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            cell: Long = self.head[arc] * self.colors + self.held[node]
            self.saturation[self.head[arc]] -= self.seen[cell] > 0
            self.seen[cell] += change
            self.saturation[self.head[arc]] += self.seen[cell] > 0
        self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
        return change
