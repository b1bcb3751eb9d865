"""Local search over a fixed number of rounds; `_tasks.rounds.search` has the method."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Ints, Long, Longs
    from nx_list_recolor._core.kernel import DONE, PAUSED
    from nx_list_recolor._core.suspects_kernel import SuspectKernel

_UNREACHED = cython.declare(Long, 1 << 60)
_PERCENT_HEAVIER = cython.declare(Long, 30)  # the other times, it only drifts sideways
_LONGEST_KICK = cython.declare(Long, 9)  # in new routes


@cython.final
@cython.cclass
class RoundSearch(SuspectKernel):
    """A node's *route* is its slot at each time; round r lies between r and r + 1.

    `run` removes the clashes. After `begin_thinning` it removes needless moves instead,
    until no node can drop a move without a neighbor's help.
    Every node in a clash is a suspect, and so is some mover of each crowded round.
    """

    rounds: Long
    cap: Long
    route: Ints  # by node and time
    load: Ints  # by slot and round: the weight of the clashes that holding it brings
    weight: Ints  # by arc and round
    heaviest: Long  # keeps `load` within 32 bits
    movers: Ints  # by round
    crowding: Longs  # by round: the weight of a move past the cap
    heat: Longs  # by node: how often a clash of it was made heavier
    counted: Long  # the nodes that `load` takes in so far
    cheapest: Longs  # by time and place in a list: the price of a route up to there
    departure: Longs  # by round: the lowest price of a route that leaves in it
    proposal: Ints  # a route
    move_count = cython.declare(Long, visibility="readonly")
    is_thinning: Bool
    kicks: Long  # still to try
    next_node: Long
    unchanged: Long  # nodes in a row that could drop no move
    undo: Ints  # nodes, each followed by its earlier route
    added: Long  # to the weights, since they last shrank

    def __init__(
        self, instance: Any, check: Any, seed: Long, routes: Any, cap: Long
    ) -> None:
        SuspectKernel.__init__(self, instance, check, seed)
        self.rounds, self.cap = routes.shape[1] - 1, cap
        self.route = self.ints("route", routes.flatten())
        self.load = self.new_ints("load", self.slots * self.rounds)
        self.weight = self.new_ints("weight", self.arcs * self.rounds, 1)
        self.heaviest = (1 << 29) // max(int(np.diff(instance.arc_start).max()), 1)
        movers = (routes[:, 1:] != routes[:, :-1]).sum(axis=0, dtype=np.int32)
        self.movers, self.move_count = self.ints("movers", movers), int(movers.sum())
        self.crowding = self.longs("crowding", np.ones(self.rounds, np.int64))
        self.heat, self.counted = self.new_longs("heat", self.nodes), 0
        times = self.rounds + 1
        self.cheapest = self.new_longs("cheapest", times * self.longest_list)
        self.departure = self.new_longs("departure", self.rounds)
        self.proposal = self.new_ints("proposal", times, -1)
        self.undo = self.new_ints("undo", _LONGEST_KICK * (times + 1))
        self.kicks = self.next_node = self.unchanged = 0
        self.is_thinning, self.added = False, 0

    def begin_thinning(self, kicks: Long) -> None:
        """The routes must be free of clashes."""
        self.is_thinning, self.kicks, self.unchanged = True, kicks, 0

    @cython.cfunc
    @cython.nogil
    def work(self) -> Long:
        while self.counted < self.nodes:
            if self.must_pause():
                return PAUSED
            self.spread(self.counted, 1, True)
            self.suspect(self.counted)
            self.counted += 1
        while self.suspect_count:
            if self.must_pause():
                return PAUSED
            node = self.pick_suspect()
            if node >= 0:
                self.relieve(node)
        while self.is_thinning and self.unchanged < self.nodes:
            if self.must_pause():
                return PAUSED
            self.thin(self.next_node)
            self.next_node = (self.next_node + 1) % self.nodes
        return DONE

    @cython.cfunc
    @cython.nogil
    def pick_suspect(self) -> Long:
        """Return a random node that is in trouble, or -1 if there is none."""
        while self.suspect_count:
            place = self.random_below(self.suspect_count)
            node = self.suspects[place]
            if self.trouble(node):
                return node
            self.acquit(place)
        return -1

    @cython.cfunc
    @cython.nogil
    def trouble(self, node: Long) -> Long:
        """Weigh the clashes of the node's route, and its moves past the cap."""
        rounds, at = self.rounds, node * (self.rounds + 1)
        total: Long = 0
        for r in range(rounds):
            old, new = self.route[at + r], self.route[at + r + 1]
            total += self.load[old * rounds + r]
            if new != old:
                total += self.load[new * rounds + r]
                if self.movers[r] > self.cap:
                    total += self.crowding[r]
        self.steps += 4 + 2 * rounds
        return total

    @cython.cfunc
    @cython.nogil
    def moves_of(self, node: Long) -> Long:
        at = node * (self.rounds + 1)
        count: Long = 0
        for time in range(at, at + self.rounds):
            count += self.route[time] != self.route[time + 1]
        self.steps += self.rounds
        return count

    @cython.cfunc
    @cython.nogil
    def propose(self, node: Long, per_clash: Long, per_move: Long) -> Long:
        """Put a random cheapest route in `proposal`, and return its price."""
        rounds, at = self.rounds, node * (self.rounds + 1)
        first = self.list_start[node]
        size: Long = self.list_start[node + 1] - first
        cheapest, load = self.cheapest, self.load
        for place in range(size):
            cheapest[place] = _UNREACHED
        cheapest[self.route[at] - first] = 0
        for r in range(rounds):
            now, cell = r * size, first * rounds + r
            lowest: Long = _UNREACHED
            for place in range(size):
                price = cheapest[now + place] + per_clash * load[cell + place * rounds]
                cheapest[now + size + place] = price
                lowest = min(lowest, price)
            lowest += per_move
            is_mover: Long = self.route[at + r] != self.route[at + r + 1]
            if self.movers[r] - is_mover >= self.cap:
                lowest += per_clash * self.crowding[r]
            self.departure[r] = lowest
            for place in range(size):
                saved = max(cheapest[now + place] - lowest, 0)
                cheapest[now + size + place] -= saved
        self.steps += 16 + rounds * (size + 4)

        slot: Long = self.route[at + rounds]
        self.proposal[rounds] = slot
        for r in range(rounds - 1, -1, -1):
            saved = cheapest[r * size + slot - first] - self.departure[r]
            if saved > 0 or (saved == 0 and self.random_below(2)):
                slot = self.cheapest_origin(node, r, per_clash)
            self.proposal[r] = slot
        return cheapest[rounds * size + self.route[at + rounds] - first]

    @cython.cfunc
    @cython.nogil
    def cheapest_origin(self, node: Long, r: Long, per_clash: Long) -> Long:
        first, end = self.list_start[node], self.list_start[node + 1]
        lowest: Long = _UNREACHED
        ties: Long = 0
        for slot in range(first, end):
            price = self.cheapest[r * (end - first) + slot - first]
            price += per_clash * self.load[slot * self.rounds + r]
            if price < lowest:
                lowest, ties = price, 0
            if price == lowest:
                self.found[ties] = slot
                ties += 1
        self.steps += end - first
        return self.found[self.random_below(ties)]

    @cython.cfunc
    @cython.nogil
    def adopt(self, node: Long) -> Long:
        """Swap the node's route with `proposal`."""
        at, route, proposal = node * (self.rounds + 1), self.route, self.proposal
        self.spread(node, -1, False)
        for r in range(self.rounds):
            change: Long = proposal[r] != proposal[r + 1]
            change -= route[at + r] != route[at + r + 1]
            self.movers[r] += change
            self.move_count += change
        for time in range(self.rounds + 1):
            route[at + time], proposal[time] = proposal[time], route[at + time]
        return self.spread(node, 1, False)

    @cython.cfunc
    @cython.nogil
    def spread(self, node: Long, sign: Long, is_whole: Bool) -> Long:
        """Add the route to the neighbors' loads, or only what `proposal` lacks."""
        rounds, at = self.rounds, node * (self.rounds + 1)
        time: Long = 0
        while time <= rounds:
            slot, low = self.route[at + time], max(time - 1, 0)
            while time <= rounds and self.route[at + time] == slot:
                time += 1
            high = min(time, rounds)
            for r in range(low, low if is_whole else high):
                if self.proposal[r] == slot or self.proposal[r + 1] == slot:
                    self.add_load(node, slot, low, r, sign)
                    low = r + 1
            self.add_load(node, slot, low, high, sign)
        self.steps += 2 * rounds
        return DONE

    @cython.cfunc
    @cython.nogil
    def add_load(
        self, node: Long, slot: Long, low: Long, high: Long, sign: Long
    ) -> Long:
        if low >= high:
            return DONE
        rounds, load, weight = self.rounds, self.load, self.weight
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            count = self.blocked_at_head(arc, slot)
            self.steps += 2 + count * (2 + high - low)
            at = self.head[arc] * (rounds + 1)
            for i in range(count):
                other = self.found[i]
                for r in range(low, high):
                    load[other * rounds + r] += sign * weight[arc * rounds + r]
                if sign > 0:
                    for time in range(at + low, at + high + 1):
                        if self.route[time] == other:
                            self.suspect(self.head[arc])
            if self.interrupted():
                break
        return DONE

    @cython.cfunc
    @cython.nogil
    def relieve(self, node: Long) -> Long:
        """Give a node its best route. If that is no better, raise the stakes."""
        price = self.trouble(node) + self.moves_of(node)
        is_better: Bool = self.propose(node, 1, 1) < price
        self.adopt(node)
        if not is_better and self.random_below(100) < _PERCENT_HEAVIER:
            self.make_heavier(node)
        return DONE

    @cython.cfunc
    @cython.nogil
    def make_heavier(self, node: Long) -> Long:
        rounds, route, at = self.rounds, self.route, node * (self.rounds + 1)
        for r in range(rounds):
            old, new = route[at + r], route[at + r + 1]
            if old != new and self.movers[r] > self.cap:
                self.crowding[r] = min(self.crowding[r] + 1, self.heaviest)
                self.heat[node] += 1
                self.suspect(self.random_mover(r))
            if self.load[old * rounds + r]:
                self.weigh_clashes(node, old, r)
            if old != new and self.load[new * rounds + r]:
                self.weigh_clashes(node, new, r)
        if self.added > 2 * self.nodes:
            self.forget()
        return DONE

    @cython.cfunc
    @cython.nogil
    def random_mover(self, r: Long) -> Long:
        times, node = self.rounds + 1, self.random_below(self.nodes)
        while self.route[node * times + r] == self.route[node * times + r + 1]:
            node = (node + 1) % self.nodes
            self.steps += 2
        return node

    @cython.cfunc
    @cython.nogil
    def weigh_clashes(self, node: Long, slot: Long, r: Long) -> Long:
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            other = self.head[arc]
            at = other * (self.rounds + 1) + r
            old, new = self.route[at], self.route[at + 1]
            self.steps += 3
            clashes: Bool = self.clash(arc, slot, old) or (
                old != new and self.clash(arc, slot, new)
            )
            if clashes and self.weight[arc * self.rounds + r] < self.heaviest:
                self.add_weight(node, arc, r, 1)
                self.heat[node] += 1
                self.heat[other] += 1
                self.added += 1
        return DONE

    @cython.cfunc
    @cython.nogil
    def add_weight(self, tail: Long, arc: Long, r: Long, amount: Long) -> Long:
        if amount:
            head: Long = self.head[arc]
            self.add_to_arc(tail, arc, r, amount)
            self.add_to_arc(head, self.find_arc(head, tail), r, amount)
        return DONE

    @cython.cfunc
    @cython.nogil
    def add_to_arc(self, tail: Long, arc: Long, r: Long, amount: Long) -> Long:
        self.weight[arc * self.rounds + r] += amount
        at = tail * (self.rounds + 1) + r
        end = at + 1 if self.route[at] == self.route[at + 1] else at + 2
        for time in range(at, end):
            for i in range(self.blocked_at_head(arc, self.route[time])):
                self.load[self.found[i] * self.rounds + r] += amount
        self.steps += 8
        return DONE

    @cython.cfunc
    @cython.nogil
    def forget(self) -> Long:
        """Shrink the weights, so that old clashes do not rule the search."""
        self.added = 0
        for node in range(self.nodes):
            for arc in range(self.arc_start[node], self.arc_start[node + 1]):
                for r in range(self.rounds):
                    extra = self.weight[arc * self.rounds + r] - 1
                    if extra and node < self.head[arc]:
                        lost = (extra + self.random_below(8)) >> 3
                        self.add_weight(node, arc, r, -lost)
                self.steps += self.rounds
            if self.interrupted():
                break
        return DONE

    @cython.cfunc
    @cython.nogil
    def thin(self, node: Long) -> Long:
        """Give a node its fewest moves; while kicks are left, try for fewer still."""
        moves, at = self.moves_of(node), node * (self.rounds + 1)
        least: Long = self.route[at] != self.route[at + self.rounds]
        self.unchanged += 1
        if self.kicks:
            self.kicks -= 1
            self.unchanged = 0
        if moves > least or (moves and self.kicks):
            if self.propose(node, self.rounds + 1, 1) < moves:
                self.adopt(node)
                self.unchanged = 0
            elif self.kicks:
                self.adopt(node)
                if moves > least:
                    self.kick(node)
        return DONE

    @cython.cfunc
    @cython.nogil
    def kick(self, node: Long) -> Long:
        """Force a shorter route on a node, and let others make way if they can."""
        before, times = self.move_count, self.rounds + 1
        self.propose(node, 2, 2 + self.random_below(4))
        depth: Long = 0
        mover = node
        while mover >= 0 and depth < _LONGEST_KICK and self.move_count <= before + 2:
            self.adopt(mover)
            self.suspect(mover)
            entry = depth * (times + 1)
            self.undo[entry] = mover
            for time in range(times):
                self.undo[entry + 1 + time] = self.proposal[time]
            depth += 1
            last, mover = mover, self.pick_suspect()
            for _ in range(4):  # those two would only take their step back
                if mover in (node, last):
                    mover = self.pick_suspect()
            if mover >= 0:
                self.propose(mover, 5, 2)
        if mover >= 0 or self.move_count > before:
            for undone in range(depth - 1, -1, -1):
                entry = undone * (times + 1)
                for time in range(times):
                    self.proposal[time] = self.undo[entry + 1 + time]
                self.adopt(self.undo[entry])
            self.pick_suspect()
        return DONE
