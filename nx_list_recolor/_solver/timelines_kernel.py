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
OUT_OF_ROOM = cython.declare(Long, 3)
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

    # An *event* is a move of a neighbor of the node that is being replanned.
    event_arc: Ints
    event_move: Ints  # its place in the pool
    sorted_time: Longs  # two halves, between which the events are merged by time
    sorted_event: Ints
    run_start: Ints  # where each run of events that is in order begins
    blockers: Ints  # by color of the node: how many neighbors are in its way now,
    free_since: Longs  # and if none, since when
    found_color: Ints  # the windows, in the order in which they close
    found_opens: Longs
    found_closes: Longs
    found_count: Long
    room = cython.declare(Long, visibility="readonly")  # for events, and for windows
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
        self.blockers = self.new_ints("blockers", self.longest_list)
        self.free_since = self.new_longs("free_since", self.longest_list)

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

    def make_room(self, room: Long) -> None:
        self.room = room
        self.event_arc = self.new_ints("event_arc", room)
        self.event_move = self.new_ints("event_move", room)
        self.sorted_time = self.new_longs("sorted_time", 2 * room)
        self.sorted_event = self.new_ints("sorted_event", 2 * room)
        self.run_start = self.new_ints("run_start", room + 2)
        windows = room + self.longest_list  # one event may close that many more
        self.found_color = self.new_ints("found_color", windows)
        self.found_opens = self.new_longs("found_opens", windows)
        self.found_closes = self.new_longs("found_closes", windows)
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
    def list_events(self, node: Long, colors: Long) -> Long:
        """Count the `blockers` at the start, and list each neighbor's moves as a run.

        Return the number of runs, or -1 if they do not fit.
        """
        for color in range(colors):
            self.blockers[color] = 0
            self.free_since[color] = 0
        runs: Long = 0
        count: Long = 0
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            neighbor = self.head[arc]
            if not self.placed[neighbor]:
                continue
            for i in range(self.blocked_at_tail(node, arc, self.start[neighbor])):
                self.blockers[self.found[i] - self.list_start[node]] += 1
            first: Long = self.first[neighbor]
            length: Long = self.length[neighbor]
            if count + length > self.room or self.interrupted():
                return -1
            self.run_start[runs] = count
            runs += length > 0
            for move in range(first, first + length):
                self.event_arc[count] = arc
                self.event_move[count] = move
                self.sorted_time[count] = self.move_time[move]
                self.sorted_event[count] = count
                count += 1
            self.steps += 4 + 4 * length
        self.run_start[runs] = count
        return runs

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def merge_runs(self, runs: Long) -> Long:
        """Sort the events by time. Return where the half that holds them begins."""
        count: Long = self.run_start[runs]
        here: Long = 0
        while runs > 1 and not self.interrupted():
            self.run_start[runs + 1] = count  # an odd run is merged with an empty one
            runs = (runs + 1) // 2
            for pair in range(runs):
                low: Long = self.run_start[2 * pair]
                middle: Long = self.run_start[2 * pair + 1]
                self.merge(here, low, middle, self.run_start[2 * pair + 2])
                self.run_start[pair] = low
            self.run_start[runs] = count
            here = self.room - here
            self.steps += count >> 2
        return here

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def merge(self, here: Long, low: Long, middle: Long, high: Long) -> Long:
        """Merge two runs of the half at `here` into the other half."""
        times = self.sorted_time
        events = self.sorted_event
        left = here + low
        right = here + middle
        to = self.room - here + low
        while left < here + middle and right < here + high:
            # Without a branch, since the processor could not predict it.
            is_right: Long = times[right] < times[left]
            taken = left + is_right * (right - left)
            times[to] = times[taken]
            events[to] = events[taken]
            right += is_right
            left += 1 - is_right
            to += 1
        rest = left if left < here + middle else right
        for i in range(self.room - here + high - to):
            times[to + i] = times[rest + i]
            events[to + i] = events[rest + i]
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def follow(self, node: Long, event: Long) -> Long:
        """Let a neighbor move: close the windows that it enters, and open others."""
        base: Long = self.list_start[node]
        arc: Long = self.event_arc[event]
        move: Long = self.event_move[event]
        time = self.move_time[move]
        for i in range(self.blocked_at_tail(node, arc, self.move_slot[move])):
            color: Long = self.found[i] - base
            if not self.blockers[color]:
                self.close_window(base, color, time)
            self.blockers[color] += 1
        neighbor = self.head[arc]
        is_first: Bool = move == self.first[neighbor]
        left: Long = self.start[neighbor] if is_first else self.move_slot[move - 1]
        for i in range(self.blocked_at_tail(node, arc, left)):
            self.blockers[self.found[i] - base] -= 1
            self.free_since[self.found[i] - base] = time
        return DONE

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def close_window(self, base: Long, color: Long, time: Long) -> Long:
        if self.slot_alive[base + color] and self.free_since[color] < time:
            self.found_color[self.found_count] = color
            self.found_opens[self.found_count] = self.free_since[color]
            self.found_closes[self.found_count] = time
            self.found_count += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_windows(self, node: Long, colors: Long) -> Bool:
        """Go through the events in order of time. Tell whether all had room."""
        runs = self.list_events(node, colors)
        if runs < 0:
            return False
        count: Long = self.run_start[runs]
        first = self.merge_runs(runs)
        self.found_count = 0
        for place in range(first, first + count):
            if self.interrupted():
                return False
            self.follow(node, self.sorted_event[place])
            if self.found_count > self.room:
                return False
        for color in range(colors):
            if not self.blockers[color]:
                self.close_window(self.list_start[node], color, END_OF_TIME)
        self.group_windows(colors)
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def group_windows(self, colors: Long) -> Long:
        """Sort the windows that were found by color, by counting."""
        for color in range(colors):
            self.window_end[color] = 0
        for i in range(self.found_count):
            self.window_end[self.found_color[i]] += 1
        total: Long = 0
        for color in range(colors):
            self.window_start[color] = total
            total += self.window_end[color]
            self.window_end[color] = self.window_start[color]
        for i in range(self.found_count):
            window = self.window_end[self.found_color[i]]
            self.window_end[self.found_color[i]] += 1
            self.opens[window] = self.found_opens[i]
            self.closes[window] = self.found_closes[i]
            self.moves_left[window] = _FAR
        self.steps += self.found_count
        return DONE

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
            return OUT_OF_ROOM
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
