"""Give one node after another its fewest moves; `_solver.timelines` has the method."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long, Longs
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import CERTAIN, DONE

END_OF_TIME = cython.declare(Long, 1 << 62)
_NUDGE = cython.declare(Long, 1 << 24)
_FAR = cython.declare(Long, 1 << 30)

POOL_FULL = cython.declare(Long, 2)
STAYS_FULL = cython.declare(Long, 3)
NO_TIME_BETWEEN = cython.declare(Long, 4)  # others' moves are too close together


@cython.final
@cython.cclass
class Replanner(InstanceKernel):
    start: Ints  # by node: its slot at time 0
    goal: Ints  # by node: the slot to end on, or -1 for any
    placed: Flags  # by node: whether it has a timeline yet
    slot_alive: Flags
    first: Ints  # by node: where its moves are in the pool
    length: Ints
    move_time: Longs  # the pool
    move_slot: Ints
    pool_used: Long
    pool_room: Long
    move_count = cython.declare(Long, visibility="readonly")

    stay_color: Ints  # a neighbor's stays that block a color: which color,
    since: Longs  # from when,
    until: Longs  # and to when
    stay_room = cython.declare(Long, visibility="readonly")
    opens: Longs  # by window, grouped by color, in order of time
    closes: Longs
    moves_left: Ints  # by window: the fewest moves from it to the end
    window_start: Ints  # by color of the node
    window_end: Ints
    cursor: Ints

    order: Ints
    order_length: Long
    done = cython.declare(Long, visibility="readonly")
    detour_odds: Long
    most_moves: Long

    def __init__(
        self,
        instance: Any,
        check: Any,
        seed: Long,
        start: Any,
        goal: Any,
        placed: Any,
        slot_alive: Any,
    ) -> None:
        InstanceKernel.__init__(self, instance, check, seed)
        self.start, self.goal = self.ints("start", start), self.ints("goal", goal)
        self.placed = self.flags("placed", placed)
        self.slot_alive = self.flags("slot_alive", slot_alive)
        self.window_start = self.new_ints("window_start", self.longest_list)
        self.window_end = self.new_ints("window_end", self.longest_list)
        self.cursor = self.new_ints("cursor", self.longest_list)

    def spread(self, moves: Any) -> None:
        """Store the moves at evenly spaced times, with room to spare."""
        owners = self.arrays["owner"][moves]
        by_node = owners.argsort(kind="stable").astype(np.int64, copy=False)
        length = np.bincount(owners, minlength=self.nodes).astype(np.int32)
        self.length = self.ints("length", length)
        self.first = self.ints("first", length.cumsum(dtype=np.int32) - length)
        self.move_count = self.pool_used = len(moves)
        self.pool_room = 3 * self.move_count + 4 * self.nodes + 64
        self.move_time = self.new_longs("move_time", self.pool_room)
        self.move_slot = self.new_ints("move_slot", self.pool_room)
        spacing = END_OF_TIME // (self.move_count + 1)
        self.arrays["move_time"][: len(moves)] = (by_node + 1) * spacing
        self.arrays["move_slot"][: len(moves)] = moves[by_node]

    def make_room_for_stays(self, room: Long) -> None:
        self.stay_room, windows = room, room + self.longest_list
        self.stay_color = self.new_ints("stay_color", room)
        self.since = self.new_longs("since", room)
        self.until = self.new_longs("until", room)
        self.opens = self.new_longs("opens", windows)
        self.closes = self.new_longs("closes", windows)
        self.moves_left = self.new_ints("moves_left", windows)

    def begin(self, nodes: Any, detour_odds: Long, most_moves: Long) -> None:
        self.order, self.order_length = self.ints("order", nodes), len(nodes)
        self.done, self.detour_odds, self.most_moves = 0, detour_odds, most_moves

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.done < self.order_length and self.move_count <= self.most_moves:
            node = self.order[self.done]
            status = self.replan(node)
            if self.interrupted():
                break
            if status != DONE and not (status == NO_TIME_BETWEEN and self.placed[node]):
                return status
            self.done += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def sort(self, values: Longs, low: Long, high: Long) -> Long:
        """Shell's sort: most runs are a few values, and it allocates nothing."""
        gap = 1
        while gap < (high - low) // 3:
            gap = 3 * gap + 1
        while gap and not self.interrupted():
            for i in range(low + gap, high):
                value, j = values[i], i
                while j >= low + gap and values[j - gap] > value:
                    values[j] = values[j - gap]
                    j -= gap
                values[j] = value
            self.steps += (high - low) >> 2
            gap //= 3
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def list_stays(self, node: Long, colors: Long) -> Long:
        """Return how many stays block the node, or -1 if they do not fit."""
        for color in range(colors):
            self.cursor[color] = 0
        count, base = 0, self.list_start[node]
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            neighbor = self.head[arc]
            if not self.placed[neighbor]:
                continue
            held = self.start[neighbor]
            since: Long = 0
            last = self.first[neighbor] + self.length[neighbor]
            self.steps += 4 + 4 * self.length[neighbor]
            for move in range(self.first[neighbor], last + 1):
                until = self.move_time[move] if move < last else END_OF_TIME
                blocked = self.blocked_at_tail(node, arc, held)
                if count + blocked > self.stay_room:
                    return -1
                for i in range(blocked):
                    self.stay_color[count] = self.found[i] - base
                    self.since[count], self.until[count] = since, until
                    self.cursor[self.found[i] - base] += 1
                    count += 1
                if move < last:
                    held, since = self.move_slot[move], until
            if self.interrupted():
                return -1
        return count

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_windows(self, node: Long, colors: Long) -> Bool:
        stays = self.list_stays(node, colors)
        if stays < 0:
            return False
        # A window opens when the i-th stay ends and closes when stay i + 1 begins.
        opens, closes, position = self.opens, self.closes, 0
        for color in range(colors):
            self.window_start[color] = self.window_end[color] = position
            opens[position] = 0
            position += self.cursor[color] + 1
            closes[position - 1] = END_OF_TIME
        for stay in range(stays):
            position = self.window_end[self.stay_color[stay]]
            closes[position], opens[position + 1] = self.since[stay], self.until[stay]
            self.window_end[self.stay_color[stay]] += 1
        for color in range(colors):
            low, high = self.window_start[color], self.window_end[color] + 1
            end = low
            if self.slot_alive[self.list_start[node] + color]:
                if high - low > 2:
                    self.sort(opens, low + 1, high)
                    self.sort(closes, low, high - 1)
                for i in range(low, high):
                    if opens[i] < closes[i]:
                        opens[end], closes[end] = opens[i], closes[i]
                        self.moves_left[end] = _FAR
                        end += 1
            self.window_end[color] = end
        return not self.has_failed

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_moves_left(self, colors: Long, goal: Long) -> Long:
        """Label the windows backwards from the end, one move at a time."""
        earliest = END_OF_TIME
        for color in range(colors):
            last = self.window_end[color] - 1
            if (
                (goal < 0 or color == goal)
                and last >= self.window_start[color]
                and self.closes[last] == END_OF_TIME
            ):
                self.moves_left[last] = 0
                earliest = min(earliest, self.opens[last])
                last -= 1
            self.cursor[color] = last
        moves, reached = 0, END_OF_TIME
        while earliest < reached:
            moves, reached = moves + 1, earliest
            for color in range(colors):
                window, first = self.cursor[color], self.window_start[color]
                while window >= first and self.closes[window] > reached:
                    self.moves_left[window] = moves
                    earliest = min(earliest, self.opens[window])
                    window -= 1
                self.cursor[color] = window
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def replan(self, node: Long) -> Long:
        base = self.list_start[node]
        colors: Long = self.list_start[node + 1] - base
        if not self.find_windows(node, colors):
            return STAYS_FULL
        self.count_moves_left(colors, self.goal[node] - base)
        for color in range(colors):
            self.cursor[color] = self.window_start[color]
        window = self.window_start[self.start[node] - base]
        if (
            window == self.window_end[self.start[node] - base]
            or self.opens[window]
            or self.moves_left[window] == _FAR
        ):
            return NO_TIME_BETWEEN
        end = self.pool_used
        if end + self.moves_left[window] + 2 > self.pool_room:
            return POOL_FULL
        self.steps += 4 * colors * (2 + self.moves_left[window])

        now: Long = 0
        detour: Bool = self.random_below(CERTAIN) < self.detour_odds
        while self.moves_left[window]:
            wanted = self.moves_left[window] - 1 + detour
            color = self.choose_next(window, wanted, now, colors)
            if color < 0 and not detour:
                return NO_TIME_BETWEEN
            detour = False
            if color >= 0:
                closes, window = self.closes[window], self.cursor[color]
                now = self.choose_time(node, max(now, self.opens[window]), closes)
                self.move_time[end], self.move_slot[end] = now, base + color
                end += 1
        return self.store_timeline(node, end - self.pool_used)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_next(self, window: Long, wanted: Long, now: Long, colors: Long) -> Long:
        """Pick a color whose window at `cursor` is `wanted` moves from the end."""
        chosen, choices, closes = -1, 0, self.closes[window]
        for color in range(colors):
            other, end = self.cursor[color], self.window_end[color]
            while other < end and self.closes[other] < closes:
                other += 1
            self.cursor[color] = other
            if (
                other < end
                and other != window
                and self.moves_left[other] == wanted
                and max(now, self.opens[other]) + 1 < closes
            ):
                choices += 1
                if not self.random_below(choices):
                    chosen = color
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def choose_time(self, node: Long, after: Long, before: Long) -> Long:
        if self.placed[node]:
            # Random times let moves drift past each other, which frees others.
            share = (before - after - 2) // CERTAIN
            return after + 1 + share * self.random_below(CERTAIN)
        # Small steps leave room for a long chain of nodes to be placed.
        nudge = min((before - after) // 2, _NUDGE)
        # Nothing fits between equal times, and each tie would cost a pass over all.
        nudge -= self.random_below(nudge // 2)
        return after + nudge if before == END_OF_TIME else before - nudge

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def store_timeline(self, node: Long, length: Long) -> Long:
        """Adopt the moves past the end of the pool, in the old place if they fit."""
        old, new = self.first[node], self.pool_used
        if length <= self.length[node]:
            for i in range(length):
                self.move_time[old + i] = self.move_time[new + i]
                self.move_slot[old + i] = self.move_slot[new + i]
        else:
            self.first[node] = new
            self.pool_used += length
        self.move_count += length - self.length[node]
        self.length[node], self.placed[node] = length, True
        return DONE
