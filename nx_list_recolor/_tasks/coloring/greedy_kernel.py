"""Greedy list coloring: always color the node with the fewest colors left.

This is Brélaz's DSATUR rule, for lists, in O((n + m) log n) time.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE


@cython.final
@cython.cclass
class GreedyColorer(InstanceKernel):
    """Fills `held` with a slot for each node, or -1 where none was left.

    The slots in `wished` are taken before any other, in order, where they fit.
    """

    wished: Ints
    wish_count: Long
    held: Ints
    blocked: Flags  # by slot
    left: Ints  # by node: its colors that are not blocked
    rank: Ints  # by node: breaks ties
    heap: Ints  # the nodes yet to try, the most urgent first
    heap_length: Long
    place: Ints  # by node: its position in `heap`, or -1

    def __init__(self, instance: Any, check: Any, wished: Any, rank: Any) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.wished, self.wish_count = self.ints("wished", wished), len(wished)
        self.held = self.new_ints("held", self.nodes, -1)
        self.blocked = self.new_flags("blocked", self.slots)
        left = np.diff(instance.list_start)
        self.left, self.rank = self.ints("left", left), self.ints("rank", rank)
        heap = np.lexsort((rank, left)).astype(np.int32)
        self.heap, self.heap_length = self.ints("heap", heap), self.nodes
        self.place = self.ints("place", heap.argsort().astype(np.int32))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        for i in range(self.wish_count):
            slot = self.wished[i]
            if not self.blocked[slot] and self.held[self.owner[slot]] < 0:
                self.take(slot)
            if self.interrupted():
                return DONE
        while self.heap_length and not self.interrupted():
            node = self.pop()
            if self.held[node] < 0 and self.left[node]:
                slot = self.list_start[node]
                while self.blocked[slot]:
                    slot += 1
                self.take(slot)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take(self, slot: Long) -> Long:
        node = self.owner[slot]
        self.held[node] = slot
        self.steps += 1
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other = self.head[arc]
            self.steps += 4
            if self.held[other] < 0 and self.place[other] >= 0:
                for i in range(self.blocked_at_head(arc, slot)):
                    self.left[other] -= not self.blocked[self.found[i]]
                    self.blocked[self.found[i]] = True
                self.sift_up(other, self.place[other])
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def goes_before(self, node: Long, other: Long) -> Bool:
        if self.left[node] != self.left[other]:
            return self.left[node] < self.left[other]
        return self.rank[node] < self.rank[other]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sift_up(self, node: Long, at: Long) -> Long:
        while at and self.goes_before(node, self.heap[(at - 1) >> 1]):
            parent = self.heap[(at - 1) >> 1]
            self.heap[at], self.place[parent] = parent, at
            at = (at - 1) >> 1
        self.heap[at], self.place[node] = node, at
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pop(self) -> Long:
        """Sink the hole to a leaf, and let the last node rise from there."""
        heap, top, at = self.heap, self.heap[0], 0
        self.heap_length -= 1
        while 2 * at + 1 < self.heap_length:
            child = 2 * at + 1
            if child + 1 < self.heap_length:
                child += self.goes_before(heap[child + 1], heap[child])
            heap[at], self.place[heap[child]] = heap[child], at
            at = child
            self.steps += 2
        self.sift_up(heap[self.heap_length], at)
        self.place[top] = -1
        return top
