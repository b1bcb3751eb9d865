"""A hash table of colorings packed into words, with one entry for each orbit."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long, Longs
    from nx_list_recolor._core.kernel import DONE
    from nx_list_recolor._tasks.space.backtracking_kernel import Backtracker

# More keys hide more waits for memory, until the processor can track no more.
KEYS_AT_ONCE = cython.declare(Long, 32)


@cython.cclass
class OrbitTable(Backtracker):
    """An *orbit* is the colorings that differ only by renaming colors.

    Its *state* is the first of them that was met, and its *key* is the canonical one.
    Each node packs the position of its color in its list. Bit 0 of the first word is
    always set, which tells a key from an empty cell.
    """

    word: Ints  # by node
    shift: Ints
    mask: Long
    width = cython.declare(Long, visibility="readonly")  # words in a coloring
    words: Longs  # by state
    keys: Longs  # by cell
    state_at: Ints  # by cell, only if `finds_states` is set before the table grows
    finds_states = cython.declare(Bool, visibility="public")
    room = cython.declare(Long, visibility="readonly")  # half the cells
    states = cython.declare(Long, visibility="readonly")
    hashed = cython.declare(
        Long, visibility="readonly"
    )  # the states that are in the table
    held: Ints  # by node: an unpacked coloring
    batch: Longs  # `KEYS_AT_ONCE` keys to look up, and one more to work on
    cells: Ints  # by entry of `batch`
    touched: Long

    def __init__(self, instance: Any, check: Any, order: Any, classes: Any) -> None:
        Backtracker.__init__(self, instance, check, order, classes)
        bits = max(int(instance.longest_list - 1).bit_length(), 1)
        word, field = np.divmod(np.arange(self.nodes, dtype=np.int32), 61 // bits)
        self.word = self.ints("word", word)
        self.shift = self.ints("shift", 1 + field * bits)
        self.mask, self.width = 2**bits - 1, int(word[-1]) + 1
        self.words = self.new_longs("words", 0)
        self.room = self.states = self.hashed = 0
        self.finds_states = False
        self.held = self.new_ints("held", self.nodes)
        self.batch = self.new_longs("batch", (KEYS_AT_ONCE + 1) * self.width)
        self.cells, self.touched = self.new_ints("cells", KEYS_AT_ONCE), 0

    def grow_table(self, room: Long) -> None:
        self.keys = self.new_longs("keys", 2 * room * self.width)
        self.state_at = self.new_ints("state_at", 2 * room if self.finds_states else 0)
        self.words = self.longs("words", self.longer("words", room * self.width))
        self.room, self.hashed = room, 0

    def longer(self, name: str, size: Long) -> Any:
        old = self.arrays[name]
        new = np.empty(size, old.dtype)
        new[: len(old)] = old
        return new

    def colorings(self, first: Long, end: Long) -> Any:
        """Return a row of slots for each of these states."""
        arrays = self.arrays
        words = arrays["words"].reshape(-1, self.width)[first:end]
        positions = words[:, arrays["word"]] >> arrays["shift"] & self.mask
        return positions.astype(np.int32) + arrays["list_start"][:-1]

    def state_of(self, coloring: Any) -> Long:
        """Return the state in a coloring's orbit, or -1 if the table has none."""
        self.arrays["held"][:] = coloring
        return self.held_state()

    def are_earliest(self, first: Long, end: Long, automorphisms: Any) -> Any:
        """Tell for each of these states if no automorphism maps it to an earlier."""
        images: Ints = self.ints("images", automorphisms.ravel())
        count: Long = len(automorphisms)
        is_earliest: Flags = self.new_flags("is_earliest", end - first, True)
        for state in range(first, end):
            for i in range(count):
                if self.interrupted():
                    raise self.error
                for node in range(self.nodes):
                    image = images[i * self.nodes + node]
                    position = self.slot_in(state, image) - self.list_start[image]
                    self.held[node] = self.list_start[node] + position
                if 0 <= self.held_state() < state:
                    is_earliest[state - first] = False
                    break
        return self.arrays["is_earliest"]

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def held_state(self) -> Long:
        self.pack_key(0)
        cell = self.find_cell(0, self.home_cell(0))
        return -1 if self.is_empty(cell) else self.state_at[cell]

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def slot_in(self, state: Long, node: Long) -> Long:
        word = self.words[state * self.width + self.word[node]]
        return self.list_start[node] + (word >> self.shift[node] & self.mask)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def unpack(self, state: Long) -> Long:
        for node in range(self.nodes):
            self.held[node] = self.slot_in(state, node)
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def packed(self, node: Long, slot: Long) -> Long:
        position: Long = slot - self.list_start[node]
        return position << self.shift[node]

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pack_key(self, entry: Long) -> Long:
        """Write the key of `held` to an entry of `batch`."""
        first = entry * self.width
        for i in range(self.width):
            self.batch[first + i] = 0
        self.batch[first] = 1
        self.forget_names()
        for depth in range(self.nodes):
            node = self.order[depth]
            slot: Long = self.held[node]
            if self.point[slot] >= 0:
                slot = self.find_slot(node, self.renamed(slot))
            self.batch[first + self.word[node]] |= self.packed(node, slot)
        self.steps += 2 * self.nodes
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def copy_key(self, entry: Long, state: Long) -> Long:
        """Write a state's key to an entry of `batch`, if there are no points."""
        for i in range(self.width):
            self.batch[entry * self.width + i] = self.words[state * self.width + i]
        self.batch[entry * self.width] |= 1
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def home_cell(self, entry: Long) -> Long:
        code: Long = 0
        for i in range(self.width):
            word = self.batch[entry * self.width + i]
            code += (word & 2147483647) * 1013904223 + (word >> 31) * 747796405
            code = ((code ^ code >> 29) & 2147483647) * 625341585
        return (code ^ code >> 30) & (2 * self.room - 1)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def find_cell(self, entry: Long, cell: Long) -> Long:
        """Return the cell with the entry's key, or else the empty one for it."""
        keys, batch, width = self.keys, self.batch, self.width
        while keys[cell * width]:
            i: Long = 0
            while i < width and keys[cell * width + i] == batch[entry * width + i]:
                i += 1
            if i == width:
                break
            cell = (cell + 1) & (2 * self.room - 1)
        return cell

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_empty(self, cell: Long) -> Bool:
        return self.keys[cell * self.width] == 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def fill_cell(self, cell: Long, entry: Long) -> Long:
        for i in range(self.width):
            self.keys[cell * self.width + i] = self.batch[entry * self.width + i]
        if self.finds_states:
            self.state_at[cell] = self.hashed
        self.hashed += 1
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def add_held(self) -> Bool:
        """Make `held` a state, and return True, unless its orbit has one."""
        self.pack_key(0)
        cell = self.find_cell(0, self.home_cell(0))
        self.steps += 16
        if not self.is_empty(cell):
            return False
        self.fill_cell(cell, 0)
        first = self.states * self.width
        for i in range(self.width):
            self.words[first + i] = 0
        for node in range(self.nodes):
            self.words[first + self.word[node]] |= self.packed(node, self.held[node])
        self.states += 1
        return True

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def rehash_some(self) -> Long:
        count: Long = min(self.states - self.hashed, KEYS_AT_ONCE)
        for entry in range(count):
            if self.points:
                self.unpack(self.hashed + entry)
                self.pack_key(entry)
            else:
                self.copy_key(entry, self.hashed + entry)
        self.fetch_home_cells(count)
        for entry in range(count):
            self.fill_cell(self.find_cell(entry, self.cells[entry]), entry)
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def fetch_home_cells(self, count: Long) -> Long:
        for entry in range(count):
            self.cells[entry] = self.home_cell(entry)
        # Without branches between them, the processor waits for all cells at once.
        touched: Long = 0
        for entry in range(count):
            touched ^= self.keys[self.cells[entry] * self.width]
        self.touched = touched
        self.steps += count * (12 + 2 * self.width)
        return DONE
