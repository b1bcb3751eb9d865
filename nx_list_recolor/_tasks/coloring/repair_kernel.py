"""Local search for a list coloring, with a weight on each edge.

A node in a clash takes the color whose clashing edges weigh least. If that is no
improvement, the weights of its clashing edges are raised, until it pays for some
neighbor to move.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Ints, Long, Longs
    from nx_list_recolor._core.kernel import DONE, PAUSED
    from nx_list_recolor._core.suspects_kernel import SuspectKernel

_WISH = cython.declare(Long, 5)  # what a wish is worth, where a new clash costs 2


@cython.final
@cython.cclass
class ClashRepairer(SuspectKernel):
    """Makes `held` a coloring, or runs for ever. It starts with -1 for no color.

    Every node in a clash is a suspect, and so is each that is free to have its wish.
    """

    held: Ints
    wished: Ints  # by node: a slot, or -1
    load: Longs  # by slot: the weight of the clashes that holding it brings
    weight: Longs  # by arc
    added: Long  # since the weights last shrank
    counted: Long
    order: Ints  # in which the nodes are counted: those with a color first

    def __init__(
        self, instance: Any, check: Any, seed: Long, held: Any, wished: Any
    ) -> None:
        SuspectKernel.__init__(self, instance, check, seed)
        self.held = self.ints("held", held.astype(np.int32))
        self.wished = self.ints("wished", wished.astype(np.int32))
        self.load = self.new_longs("load", self.slots)
        self.weight = self.longs("weight", np.ones(self.arcs, np.int64))
        order = (held < 0).argsort(kind="stable").astype(np.int32)
        self.order = self.ints("order", order)
        self.added = self.counted = 0

    @cython.cfunc
    @cython.nogil
    def work(self) -> Long:
        while self.counted < self.nodes:
            if self.must_pause():
                return PAUSED
            node: Long = self.order[self.counted]
            if self.held[node] < 0:
                self.held[node] = self.lightest(node)
            self.spread(node, 1)
            self.counted += 1
        while self.suspect_count:
            if self.must_pause():
                return PAUSED
            place = self.random_below(self.suspect_count)
            node = self.suspects[place]
            wish: Long = self.wished[node]
            may_return: Bool = 0 <= wish != self.held[node] and not self.load[wish]
            if self.load[self.held[node]] or may_return:
                self.relieve(node)
            else:
                self.acquit(place)
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def price(self, node: Long, slot: Long) -> Long:
        return 2 * self.load[slot] - (_WISH if slot == self.wished[node] else 0)

    @cython.cfunc
    @cython.nogil
    def lightest(self, node: Long) -> Long:
        lowest: Long = 1 << 62
        ties: Long = 0
        for slot in range(self.list_start[node], self.list_start[node + 1]):
            price = self.price(node, slot)
            if price < lowest:
                lowest, ties = price, 0
            if price == lowest:
                self.found[ties] = slot
                ties += 1
        self.steps += 16 + self.list_start[node + 1] - self.list_start[node]
        return self.found[self.random_below(ties)]

    @cython.cfunc
    @cython.nogil
    def relieve(self, node: Long) -> Long:
        old: Long = self.held[node]
        new = self.lightest(node)
        if not self.random_below(1024):  # weights alone can chase a clash round a cycle
            first: Long = self.list_start[node]
            new = first + self.random_below(self.list_start[node + 1] - first)
        if new != old:
            self.spread(node, -1)
            self.held[node] = new
            self.spread(node, 1)
        if self.price(node, new) == self.price(node, old) and not self.random_below(3):
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if self.clash(arc, new, self.held[self.head[arc]]):
                    self.add_weight(node, arc, 1)
                    self.added += 1
            self.steps += self.arc_start[node + 1] - self.arc_start[node]
            if self.added > 20 * self.nodes:
                self.forget()
        return DONE

    @cython.cfunc
    @cython.nogil
    def spread(self, node: Long, sign: Long) -> Long:
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other: Long = self.head[arc]
            for i in range(self.blocked_at_head(arc, self.held[node])):
                self.load[self.found[i]] += sign * self.weight[arc]
                if self.found[i] == (self.held if sign > 0 else self.wished)[other]:
                    self.suspect(other)
                    self.suspect(node)
            self.steps += 2
            if self.interrupted():
                break
        return DONE

    @cython.cfunc
    @cython.nogil
    def add_weight(self, node: Long, arc: Long, amount: Long) -> Long:
        other: Long = self.head[arc]
        self.weight[arc] += amount
        self.weight[self.find_arc(other, node)] += amount
        for i in range(self.blocked_at_head(arc, self.held[node])):
            self.load[self.found[i]] += amount
        for i in range(self.blocked_at_tail(node, arc, self.held[other])):
            self.load[self.found[i]] += amount
        self.steps += 16
        return DONE

    @cython.cfunc
    @cython.nogil
    def forget(self) -> Long:
        """Shrink the weights, so that old clashes do not rule the search."""
        self.added = 0
        for node in range(self.nodes):
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                if self.weight[arc] > 1 and node < self.head[arc]:
                    lost = (self.weight[arc] - 1 + self.random_below(8)) >> 3
                    self.add_weight(node, arc, -lost)
            self.steps += 1 + self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                break
        return DONE
