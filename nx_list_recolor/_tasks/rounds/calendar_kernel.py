"""The rounds of a rollout as a calendar, in which moves book the first free place."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Flags, Ints, Long, Longs
    from nx_list_recolor._core.instance_kernel import InstanceKernel, find_sorted
    from nx_list_recolor._core.kernel import DONE

NO_PLACE = cython.declare(Long, 2147483647)  # as `rollout.NEVER`
# More lets the rarer windows of linked nodes coincide, and gives up later.
_MOST_TRIES_TO_MEET = cython.declare(Long, 1 << 12)


@cython.cclass
class Calendar(InstanceKernel):
    """Jobs of one *kind* need the same: open windows, and room in some groups.

    A *cell* counts the moves of one group in one round. Windows can lie far apart, so
    the cells are kept in a hash table.
    """

    window_start: Ints  # by kind: its run in `window`
    window: Ints
    need_start: Ints  # by kind: its run in the next two
    need_group: Ints
    need_count: Ints
    most: Ints  # by group

    open_start: Ints  # by window: its run in `open_round`
    open_round: Ints  # ascending; for a range, only the first and the last
    open_step: Ints  # by window: the step of a range, or else 0
    is_endless: Flags
    horizon: Long  # an endless window is always open from here on

    cell_count: Long  # a power of two
    cell_key: Longs  # 0 if the cell is unused
    taken: Ints  # by cell
    onward: Ints  # by full cell: a later round to try
    # By kind: a stretch of rounds that is known to have no place for it.
    barren_from: Ints
    barren_to: Ints

    def __init__(self, instance: Any, check: Any, needs: Any, openings: Any) -> None:
        InstanceKernel.__init__(self, instance, check)
        self.window_start = self.ints("window_start", needs.window_start)
        self.window = self.ints("window", needs.window)
        self.need_start = self.ints("need_start", needs.start)
        self.need_group = self.ints("need_group", needs.group)
        self.need_count = self.ints("need_count", needs.moves)
        self.most = self.ints("most", needs.most)
        self.open_start = self.ints("open_start", openings.start)
        self.open_round = self.ints("open_round", openings.round)
        self.open_step = self.ints("open_step", openings.step)
        self.is_endless = self.flags("is_endless", openings.is_endless)
        self.horizon = openings.horizon

    def clear(self, bookings: Any) -> None:
        """Empty the calendar, and make room to book so many cells."""
        self.cell_count = 2 << bookings.bit_length()
        self.cell_key = self.new_longs("cell_key", self.cell_count)
        self.taken = self.new_ints("taken", self.cell_count)
        self.onward = self.new_ints("onward", self.cell_count)
        kinds = len(self.arrays["need_start"])
        self.barren_from = self.new_ints("barren_from", kinds)
        self.barren_to = self.new_ints("barren_to", kinds)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def book(self, kind: Long, earliest: Long) -> Long:
        """Take the first round from `earliest` that suits, or return `NO_PLACE`."""
        first = self.first_free(kind, earliest)
        if first == NO_PLACE:
            return NO_PLACE
        self.note_barren(kind, earliest, first)
        for need in range(self.need_start[kind], self.need_start[kind + 1]):
            group: Long = self.need_group[need]
            cell = self.find_cell(group, first)
            self.cell_key[cell] = self.key_of(group, first)
            self.taken[cell] += self.need_count[need]
            self.onward[cell] = first + 1
        return first

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def first_free(self, kind: Long, first: Long) -> Long:
        """Let each need in turn push the round on, until all are content."""
        windows = self.window_start[kind + 1] - self.window_start[kind]
        tries: Long = 0
        while first != NO_PLACE and not self.interrupted():
            later = first
            if self.barren_from[kind] <= later < self.barren_to[kind]:
                later = self.barren_to[kind]
            for i in range(self.window_start[kind], self.window_start[kind + 1]):
                later = self.next_open(self.window[i], later)
            for need in range(self.need_start[kind], self.need_start[kind + 1]):
                later = self.next_with_room(need, later)
            if later == first:
                return first
            first = later
            tries += 1
            self.steps += 4 + 4 * windows
            if windows > 1 and tries > _MOST_TRIES_TO_MEET:
                break
        return NO_PLACE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_barren(self, kind: Long, low: Long, high: Long) -> Long:
        """Join this stretch to the known one if they touch, or else keep the longer."""
        known_low: Long = self.barren_from[kind]
        known_high: Long = self.barren_to[kind]
        if low <= known_high and known_low <= high:
            low = min(low, known_low)
            high = max(high, known_high)
        if high - low >= known_high - known_low:
            self.barren_from[kind] = low
            self.barren_to[kind] = high
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_open(self, window: Long, earliest: Long) -> Long:
        low: Long = self.open_start[window]
        high: Long = self.open_start[window + 1]
        if low == high or earliest > self.open_round[high - 1]:
            return max(earliest, self.horizon) if self.is_endless[window] else NO_PLACE
        step: Long = self.open_step[window]
        if step:
            late = max(earliest - self.open_round[low], 0)
            return self.open_round[low] + (late + step - 1) // step * step
        place = find_sorted(self.open_round, low, high, earliest)
        return self.open_round[place if place >= 0 else ~place]

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_with_room(self, need: Long, first: Long) -> Long:
        group: Long = self.need_group[need]
        most: Long = self.most[group]
        if self.need_count[need] > most:
            return NO_PLACE
        cell = self.find_cell(group, first)
        while self.taken[cell] + self.need_count[need] > most:
            passed = cell
            first = self.onward[cell]
            cell = self.find_cell(group, first)
            if self.taken[cell] == most:  # so the next search skips both at once
                self.onward[passed] = self.onward[cell]
        return first

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def key_of(self, group: Long, number: Long) -> Long:
        return 1 + (group << 31) + number

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_cell(self, group: Long, number: Long) -> Long:
        """Return the cell of a group and a round, or the unused one that it gets."""
        key = self.key_of(group, number)
        # The factors scatter the rounds of a group, and the groups.
        cell: Long = (number * 506952113 + group * 1640531527) >> 7
        cell &= self.cell_count - 1
        while self.cell_key[cell] and self.cell_key[cell] != key:
            cell = (cell + 1) & (self.cell_count - 1)
        self.steps += 8
        return cell
