"""Breadth-first search from both ends, over colorings packed into words."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long, Longs
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import PAUSED

STATES_FULL = cython.declare(Long, 2)
SIDES_MET = cython.declare(Long, 3)
SIDE_EXHAUSTED = cython.declare(Long, 4)


@cython.final
@cython.cclass
class Searcher(InstanceKernel):
    """State 0 is the source, on side 0, and state 1 is the target, on side 1."""

    word: Ints  # by node: where its position in its list is packed
    shift: Ints
    mask: Long
    width: Long  # words in a state
    slot_hash: Ints  # a coloring's hash is the xor of its slots'
    held: Ints  # by node: the coloring being expanded
    blocked_in: Ints  # by slot: the last state in which it was blocked
    words: Longs  # by state
    hash: Ints
    parent: Ints
    side_of: Flags
    table: Ints
    room: Long
    hashed: Long  # the states that are in `table`
    layer_front: Ints  # by side
    layer_end: Ints
    new_layer: Long
    states = cython.declare(Long, visibility="readonly")
    side = cython.declare(Long, visibility="readonly")
    depth = cython.declare(Long, visibility="readonly")
    met_from = cython.declare(Long, visibility="readonly")
    met_at = cython.declare(Long, visibility="readonly")

    def __init__(
        self, instance: Any, check: Any, word: Any, shift: Any, bits: Long
    ) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.word, self.shift = self.ints("word", word), self.ints("shift", shift)
        self.mask, self.width = (1 << bits) - 1, int(word[-1]) + 1
        mixed = np.arange(1, self.slots + 1, dtype=np.uint64)
        for _ in range(3):
            mixed *= np.uint64(0x9E3779B97F4A7C15)
            mixed ^= mixed >> np.uint64(31)
        slot_hash = (mixed >> np.uint64(33)).astype(np.int32)
        self.slot_hash = self.ints("slot_hash", slot_hash)
        self.held = self.new_ints("held", self.nodes)
        self.blocked_in = self.new_ints("blocked_in", self.slots, -1)
        self.words = self.new_longs("words", 2 * self.width)
        self.hash = self.new_ints("hash", 2)
        self.parent = self.new_ints("parent", 2, -1)
        self.side_of = self.flags("side_of", np.array([False, True]))
        for side, held in enumerate((instance.source, instance.target)):
            positions = (held - instance.list_start[:-1]).astype(np.int64)
            words = self.arrays["words"].reshape(2, -1)[side]
            np.bitwise_or.at(words, word, positions << shift)
            self.arrays["hash"][side] = np.bitwise_xor.reduce(slot_hash[held])
        self.layer_front = self.ints("layer_front", np.array([0, 1], np.int32))
        self.layer_end = self.ints("layer_end", np.array([1, 2], np.int32))
        self.states = self.new_layer = self.hashed = self.room = 2
        self.side = self.depth = 0

    def grow(self, room: Long) -> None:
        """Make room for a number of states that is a power of two."""
        self.words = self.longs("words", self._longer("words", room * self.width))
        self.hash = self.ints("hash", self._longer("hash", room))
        self.parent = self.ints("parent", self._longer("parent", room))
        self.side_of = self.flags("side_of", self._longer("side_of", room))
        self.table = self.new_ints("table", 2 * room, -1)
        self.room, self.hashed = room, 0

    def _longer(self, name: str, size: Long) -> Any:
        old = self.arrays[name]
        new = np.empty(size, old.dtype)
        new[: len(old)] = old
        return new

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while not self.must_pause():
            state = self.layer_front[self.side]
            if self.hashed < self.states:  # the table has just grown
                cell = self.hash[self.hashed] & (2 * self.room - 1)
                while self.table[cell] >= 0:
                    cell = (cell + 1) & (2 * self.room - 1)
                self.table[cell] = self.hashed
                self.hashed += 1
                self.steps += 4
            elif state == self.layer_end[self.side]:
                if self.new_layer == self.states:
                    return SIDE_EXHAUSTED
                self.layer_front[self.side] = self.new_layer
                self.layer_end[self.side] = self.new_layer = self.states
                self.depth += 1
                forward = self.layer_end[0] - self.layer_front[0]
                backward = self.layer_end[1] - self.layer_front[1]
                self.side = 1 if backward < forward else 0
            elif self.states + self.slots > self.room:
                return STATES_FULL
            elif self.expand(state) == SIDES_MET:
                return SIDES_MET
            else:
                self.layer_front[self.side] += 1
        return PAUSED

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def expand(self, state: Long) -> Long:
        for node in range(self.nodes):
            word = self.words[state * self.width + self.word[node]]
            slot = self.list_start[node] + (word >> self.shift[node] & self.mask)
            self.held[node], self.blocked_in[slot] = slot, state
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                for i in range(self.blocked_at_head(arc, slot)):
                    self.blocked_in[self.found[i]] = state
            self.steps += self.arc_start[node + 1] - self.arc_start[node]
            if self.interrupted():
                return PAUSED
        self.steps += self.slots
        for slot in range(self.slots):
            if self.blocked_in[slot] != state:
                other = self.visit(state, slot)
                self.steps += 12 + self.width
                if self.side_of[other] != self.side:
                    self.met_from, self.met_at = state, other
                    return SIDES_MET
                if self.interrupted():
                    break
        return PAUSED

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def visit(self, state: Long, slot: Long) -> Long:
        """Return the state that a move leads to, adding it if it is new."""
        node, words, width = self.owner[slot], self.words, self.width
        old, base = self.held[node], self.list_start[node]
        flip: Long = (old - base) ^ (slot - base)
        flip <<= self.shift[node]
        code = self.hash[state] ^ self.slot_hash[old] ^ self.slot_hash[slot]
        cell = code & (2 * self.room - 1)
        while self.table[cell] >= 0:
            other = self.table[cell]
            same: Bool = self.hash[other] == code
            i: Long = 0
            while same and i < width:
                difference = words[other * width + i] ^ words[state * width + i]
                same = difference == (flip if i == self.word[node] else 0)
                i += 1
            if same:
                return other
            cell = (cell + 1) & (2 * self.room - 1)
        new = self.states
        for i in range(width):
            words[new * width + i] = words[state * width + i]
        words[new * width + self.word[node]] ^= flip
        self.hash[new], self.parent[new] = code, state
        self.side_of[new], self.table[cell] = self.side_of[state], new
        self.states = self.hashed = new + 1
        return new
