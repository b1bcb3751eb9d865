"""A table of routes that may have faults, and the weights of those faults."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Flags, Ints, Long, Longs
    from nx_list_recolor._core.kernel import DONE
    from nx_list_recolor._core.suspects_kernel import SuspectKernel


@cython.cclass
class RouteTable(SuspectKernel):
    """A node's *route* is its slot at each time; round r lies between r and r + 1.

    A *stay* on a slot takes up the round of arrival, and also that of departure
    unless the neighbor is linked. Only *active* nodes count. Each with a fault is a
    suspect, but a crowded round needs only as many as it has movers too many.
    """

    rounds = cython.declare(Long, visibility="readonly")
    route: Ints  # by node and time
    until: Ints  # by node and time: the first time after that stay
    is_active: Flags
    is_clashing: Flags  # by arc
    clash_count: Ints  # by node: its clashing arcs
    clash_time: Ints  # by node: about when its latest clash is
    row: Ints  # by arc: its edge's row of `extra`; those that never clashed share row 0
    rows_used = cython.declare(Long, visibility="readonly")
    extra: Ints  # by row and round: the weight that a clash has gained
    heaviest: Long  # keeps a node's load within 29 bits
    heat: Longs  # by node: how often a fault of it was made heavier
    round_heat: Longs

    is_open: Flags  # by node and round
    group_start: Ints  # these three are a `Capacity`
    group: Ints
    most: Ints
    member_start: Ints  # the same, by group
    member: Ints
    groups: Long
    movers: Ints  # by group and round
    crowding: Ints  # by group and round: like `extra`, for a move past the cap
    max_moves: Ints  # these four are as in `Rollout`
    max_off: Ints
    off: Ints
    together: Ints
    off_price: Ints  # by node: of a round on `off`

    def __init__(self, instance: Any, check: Any, seed: Long, rollout: Any) -> None:
        """The `rollout` must have all its arrays, and `per_round` as a group."""
        SuspectKernel.__init__(self, instance, check, seed)
        self.row, self.rows_used = self.new_ints("row", self.arcs), 1
        degree = int(np.diff(instance.arc_start).max())
        self.heaviest = min(1 << 16, (1 << 27) // max(degree, 1))
        self.clash_time = self.new_ints("clash_time", self.nodes)
        self.heat = self.new_longs("heat", self.nodes)
        self.group_start = self.ints("group_start", rollout.capacity.start)
        self.group = self.ints("group", rollout.capacity.group)
        self.most = self.ints("most", rollout.capacity.most)
        member_start, member = rollout.capacity.by_group()
        self.member_start = self.ints("member_start", member_start)
        self.member = self.ints("member", member)
        self.groups = len(rollout.capacity.most)
        self.max_moves = self.ints("max_moves", rollout.max_moves)
        self.max_off = self.ints("max_off", rollout.max_off)
        self.off = self.ints("off", rollout.off)
        self.together = self.ints("together", rollout.together)
        self.off_price = self.new_ints("off_price", self.nodes)

    def lay_out(self, routes: Any, is_open: Any, extra: Any, crowding: Any) -> None:
        """Take new tables, of any number of rounds. No node is active afterwards."""
        self.rounds = routes.shape[1] - 1
        self.route = self.ints("route", routes.flatten())
        self.until = self.new_ints("until", routes.size)
        self.is_open = self.flags("is_open", is_open.flatten())
        self.extra = self.new_ints("extra", (1 + self.arcs // 2) * self.rounds)
        self.arrays["extra"][: extra.size] = extra.ravel()
        self.crowding = self.ints("crowding", crowding.flatten())
        self.movers = self.new_ints("movers", crowding.size)
        self.round_heat = self.new_longs("round_heat", self.rounds)
        self.is_active = self.new_flags("is_active", self.nodes)
        self.is_clashing = self.new_flags("is_clashing", self.arcs)
        self.clash_count = self.new_ints("clash_count", self.nodes)
        self.is_suspect = self.new_flags("is_suspect", self.nodes)
        self.suspect_count = 0

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def is_linked(self, node: Long, other: Long) -> Bool:
        return self.together[node] >= 0 and self.together[node] == self.together[other]

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def enter(self, node: Long) -> Long:
        """Make the node's route count, and return its moves."""
        at, end = node * (self.rounds + 1), self.rounds + 1
        for time in range(self.rounds, -1, -1):
            self.until[at + time] = end
            if time and self.route[at + time - 1] != self.route[at + time]:
                end = time
        self.steps += 2 * self.rounds
        self.is_active[node] = True
        self.suspect(node)
        self.find_clashes(node, 0)
        return self.count_moves(node, 1)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def count_moves(self, node: Long, sign: Long) -> Long:
        """Return the node's moves, and add each to `movers` `sign` times."""
        at = node * (self.rounds + 1)
        moves: Long = 0
        time: Long = self.until[at]
        while time <= self.rounds:
            for i in range(self.group_start[node], self.group_start[node + 1]):
                self.movers[self.group[i] * self.rounds + time - 1] += sign
            moves, time = moves + 1, self.until[at + time]
        return moves

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_clashes(self, node: Long, rise: Long) -> Long:
        """Update which of the node's edges clash, or add `rise` to those that do."""
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other = self.head[arc]
            if not self.is_active[other] or (rise and not self.is_clashing[arc]):
                continue
            clashes: Bool = self.compare_routes(node, arc, rise)
            if clashes != self.is_clashing[arc]:
                self.is_clashing[arc] = clashes
                self.is_clashing[self.find_arc(other, node)] = clashes
                self.clash_count[node] += 2 * clashes - 1
                self.clash_count[other] += 2 * clashes - 1
            if clashes:
                self.suspect(other)
        self.steps += self.arc_start[node + 1] - self.arc_start[node]
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def compare_routes(self, node: Long, arc: Long, rise: Long) -> Bool:
        """Tell whether the arc's ends clash, and add `rise` where they do."""
        rounds, route, until = self.rounds, self.route, self.until
        mine, theirs = node * (rounds + 1), self.head[arc] * (rounds + 1)
        linked: Long = self.is_linked(node, self.head[arc])
        clashes: Bool = False
        begin: Long = 0
        while begin <= rounds:
            end: Long = until[theirs + begin]
            time: Long = max(begin - 1 + linked, 0)
            while time <= min(end - linked, rounds):
                self.steps += 6
                if self.clash(arc, route[mine + time], route[theirs + begin]):
                    self.clash_time[node] = max(begin, time)
                    self.clash_time[self.head[arc]] = max(begin, time)
                    if not rise:
                        return True
                    clashes = True
                    high = min(min(end, until[mine + time]) - linked, rounds)
                    self.weigh(node, arc, max(begin, time, 1) - 1, high, rise)
                time = until[mine + time]
            begin = end
        return clashes

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def weigh(self, node: Long, arc: Long, low: Long, high: Long, rise: Long) -> Long:
        other = self.head[arc]
        if not self.row[arc]:
            self.row[arc] = self.row[self.find_arc(other, node)] = self.rows_used
            self.rows_used += 1
        at = self.row[arc] * self.rounds
        for r in range(low, high):
            self.extra[at + r] = min(self.extra[at + r] + rise, self.heaviest)
            self.round_heat[r] += 1
        self.heat[node] += 1
        self.heat[other] += 1
        self.steps += 4 + high - low
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_faults(self, node: Long, rise: Long) -> Long:
        """Count the node's faults, and add `rise` to the weight of each."""
        if rise:
            self.find_clashes(node, rise)
        rounds, at = self.rounds, node * (self.rounds + 1)
        faults: Long = self.clash_count[node]
        moves: Long = 0
        rounds_off: Long = 0
        time: Long = self.until[at]
        while time <= rounds:
            faults += not self.is_open[node * rounds + time - 1]
            for i in range(self.group_start[node], self.group_start[node + 1]):
                group = self.group[i]
                if self.movers[group * rounds + time - 1] > self.most[group]:
                    faults += 1
                    if rise:
                        self.weigh_crowd(group, time - 1, rise)
            if self.route[at + time] == self.off[node]:
                rounds_off += self.until[at + time] - time
            moves, time = moves + 1, self.until[at + time]
        if rounds_off > self.max_off[node]:
            faults += 1
            self.off_price[node] = min(self.off_price[node] + rise, self.heaviest)
        self.steps += 8 + 4 * moves
        return faults + (moves > self.max_moves[node])

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def weigh_crowd(self, group: Long, r: Long, rise: Long) -> Long:
        """Make a crowded round dearer, and ask a random mover to look elsewhere."""
        cell = group * self.rounds + r
        self.crowding[cell] = min(self.crowding[cell] + rise, self.heaviest)
        self.round_heat[r] += 1
        first = self.member_start[group]
        size = self.member_start[group + 1] - first
        place = self.random_below(size)
        while not self.moves_in(self.member[first + place], r):
            place = (place + 1) % size
            self.steps += 2
        self.heat[self.member[first + place]] += 1
        return self.suspect(self.member[first + place])

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def moves_in(self, node: Long, r: Long) -> Bool:
        ends_stay: Bool = self.until[node * (self.rounds + 1) + r] == r + 1
        return self.is_active[node] and ends_stay

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fade(self, weights: Ints, count: Long) -> Long:
        """Take an eighth off, so that old faults do not rule the search."""
        rounding = self.random_below(8)
        for i in range(count):
            weights[i] -= (weights[i] + rounding) >> 3
        self.steps += count >> 1
        return DONE
