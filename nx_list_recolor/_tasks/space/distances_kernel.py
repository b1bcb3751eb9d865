"""The largest or smallest eccentricity among some nodes of a connected graph.

Each bit of a word carries the breadth-first search from one source. A source is
skipped if it is so close to an earlier one that it cannot beat the best so far.
Eccentricities are multiplied by a sign, so that the best is always the largest.
"""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Ints, Long, Longs
    from nx_list_recolor._core.kernel import DONE, Kernel

SEARCHES_AT_ONCE = cython.declare(Long, 62)  # all that a signed word holds safely


@cython.final
@cython.cclass
class Eccentricities(Kernel):
    size: Long
    link_start: Ints
    link: Ints
    sources: Ints
    source_count: Long
    next_source: Long
    active: Ints  # by bit: its source
    eccentricity: Ints  # by bit
    reached: Longs  # by node: the searches that have got there
    reached_next: Longs
    bound: Ints  # by node: at least its signed eccentricity
    queue: Ints
    sign: Long
    best = cython.declare(Long, visibility="readonly")
    best_source = cython.declare(Long, visibility="readonly")
    deepest = cython.declare(Long, visibility="readonly")  # of any search so far

    def __init__(
        self, link_start: Any, link: Any, sources: Any, sign: Long, check: Any
    ) -> None:
        Kernel.__init__(self, check)
        self.size = len(link_start) - 1
        self.link_start = self.ints("link_start", link_start)
        self.link = self.ints("link", link)
        self.sources, self.source_count = self.ints("sources", sources), len(sources)
        self.next_source = self.best_source = self.deepest = 0
        self.sign, self.best = sign, -self.size
        self.active = self.new_ints("active", SEARCHES_AT_ONCE)
        self.eccentricity = self.new_ints("eccentricity", SEARCHES_AT_ONCE)
        self.reached = self.new_longs("reached", self.size)
        self.reached_next = self.new_longs("reached_next", self.size)
        self.bound = self.new_ints("bound", self.size, 2147483647)
        self.queue = self.new_ints("queue", self.size)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.next_source < self.source_count and not self.interrupted():
            count: Long = 0
            while count < SEARCHES_AT_ONCE and self.next_source < self.source_count:
                source = self.sources[self.next_source]
                self.next_source += 1
                if self.bound[source] > self.best:
                    self.active[count] = source
                    count += 1
            self.search(count)
            for bit in range(count):
                if self.eccentricity[bit] > self.best:
                    self.best = self.eccentricity[bit]
                    self.best_source = self.active[bit]
            for bit in range(count if self.next_source < self.source_count else 0):
                self.spread_bound(self.active[bit], self.eccentricity[bit])
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def search(self, count: Long) -> Long:
        old, new, link = self.reached, self.reached_next, self.link
        for node in range(self.size):
            old[node] = 0
        one: Long = 1
        for bit in range(count):
            old[self.active[bit]] |= one << bit
            self.eccentricity[bit] = 0
        everything: Long = (one << count) - 1
        depth: Long = 0
        while True:
            advanced: Long = 0
            for node in range(self.size):
                bits = old[node]
                if bits != everything:
                    first, end = self.link_start[node], self.link_start[node + 1]
                    for i in range(first, end):
                        bits |= old[link[i]]
                    advanced |= bits ^ old[node]
                    self.steps += end - first
                new[node] = bits
                self.steps += 1
                if self.interrupted():
                    return DONE
            if not advanced:
                return DONE
            depth += 1
            self.deepest = max(self.deepest, depth)
            for bit in range(count):
                if advanced >> bit & 1:
                    self.eccentricity[bit] = self.sign * depth
            old, new = new, old

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def spread_bound(self, source: Long, eccentricity: Long) -> Long:
        """Use that one move changes the eccentricity by one at most."""
        bound, queue = self.bound, self.queue
        bound[source], queue[0] = eccentricity, source
        front: Long = 0
        back: Long = 1
        while front < back and not self.interrupted():
            node = queue[front]
            front += 1
            if bound[node] >= self.best:
                break
            for i in range(self.link_start[node], self.link_start[node + 1]):
                if bound[self.link[i]] > bound[node] + 1:
                    bound[self.link[i]], queue[back] = bound[node] + 1, self.link[i]
                    back += 1
            self.steps += 1 + self.link_start[node + 1] - self.link_start[node]
        return DONE
