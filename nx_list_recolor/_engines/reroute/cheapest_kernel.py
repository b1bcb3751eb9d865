"""One node's cheapest route past all the others, by dynamic programming."""

from typing import Any

import cython

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Ints, Long, Longs
    from nx_list_recolor._core.kernel import DONE
    from nx_list_recolor._engines.reroute.routes_kernel import RouteTable

_NO_ROUTE = cython.declare(Long, 1 << 30)
_CLOSED_FARE = cython.declare(Long, 1 << 26)  # above any detour, below `_NO_ROUTE`
_MOST_LAYERS = cython.declare(Long, 16)  # a higher limit on moves is planned as this


@cython.cclass
class RouteFinder(RouteTable):
    """A *place* is a slot's position in its list.

    A route changes only in `span` rounds from `offset`, where the tables begin.
    Under a limit on moves, *layer* k has the routes of at most k moves. Otherwise
    layer 0 has all. Prices have 32 bits, so that a processor can take four at once.
    """

    base: Long  # the weight of a fault, before it rises
    offset: Long
    span: Long
    cells: Long  # in a table by time and place
    changes: Ints  # by place and round: how the load differs from the place before
    load: Ints  # by round and place: the weight of the clashes of leaving it then
    arriving: Long  # where `load` has the same for being there as the round ends
    cheapest: Ints  # by layer, time and place: the price of a route up to there
    fare: Longs  # by round: the price of a move in it
    departure: Longs  # by layer and round: the lowest price of moving on in it
    proposal: Ints  # a route

    def lay_out(self, routes: Any, is_open: Any, extra: Any, crowding: Any) -> None:
        RouteTable.lay_out(self, routes, is_open, extra, crowding)
        self.cells = (self.rounds + 1) * (self.longest_list + 1)
        self.changes = self.new_ints("changes", self.cells)
        self.load = self.new_ints("load", 2 * self.cells)
        self.cheapest = self.new_ints("cheapest", _MOST_LAYERS * self.cells)
        self.fare = self.new_longs("fare", self.rounds)
        self.departure = self.new_longs("departure", _MOST_LAYERS * self.rounds)
        self.proposal = self.new_ints("proposal", self.rounds + 1)

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def measure_load(self, node: Long, table: Long) -> Long:
        """Fill `load` from `table` on. Linked neighbors count only in the second."""
        rounds, changes, load = self.span, self.changes, self.load
        size: Long = self.list_start[node + 1] - self.list_start[node]
        for arc in range(self.arc_start[node], self.arc_start[node + 1]):
            linked: Long = self.is_linked(node, self.head[arc])
            if not self.is_active[self.head[arc]] or (linked and not table):
                continue
            at = self.head[arc] * (self.rounds + 1) + self.offset
            begin: Long = 0
            while begin <= rounds:
                end: Long = self.until[at + begin] - self.offset
                low, high = max(begin - 1, 0), min(end - linked, rounds)
                self.mark_stay(node, arc, self.route[at + begin], low, high)
                begin = end
            if self.interrupted():
                break
        for r in range(rounds):
            total: cython.int = 0
            for place in range(size):
                total += changes[place * rounds + r]
                load[table + r * size + place] = total
        for cell in range((size + 1) * rounds):
            changes[cell] = 0
        self.steps += 2 * (self.arc_start[node + 1] - self.arc_start[node])
        self.steps += rounds * (size + 4)
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def mark_stay(
        self, node: Long, arc: Long, other: Long, low: Long, high: Long
    ) -> Long:
        """Add a neighbor's stay to `changes`. A run of places costs as much as one."""
        first, changes, extra = self.list_start[node], self.changes, self.extra
        count, found = self.blocked_at_tail(node, arc, other), self.found
        base: cython.int = self.base
        at: Long = self.row[arc] * self.rounds + self.offset
        is_run: Bool = count > 0 and found[count - 1] - found[0] == count - 1
        for i in range(1 if is_run else count):
            left = (found[i] - first) * self.span
            right = left + (count if is_run else 1) * self.span
            for r in range(low, high):
                weight: cython.int = base + extra[at + r]
                changes[left + r] += weight
                changes[right + r] -= weight
            self.steps += 8 + ((high - low) >> 1)
        self.steps += 6
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_prices(self, node: Long, per_move: Long) -> Long:
        """Fill `load` and `fare`."""
        rounds, at, first = self.rounds, node * (self.rounds + 1), self.list_start[node]
        size: Long = self.list_start[node + 1] - first
        self.measure_load(node, 0)
        self.arriving = self.cells if self.together[node] >= 0 else 0
        if self.arriving:
            self.measure_load(node, self.arriving)
        for r in range(self.span):
            if self.off_price[node]:
                cell = self.arriving + r * size + self.off[node] - first
                self.load[cell] += self.off_price[node]
            when = self.offset + r
            is_open = self.is_open[node * rounds + when]
            self.fare[r] = per_move if is_open else _CLOSED_FARE
            is_mover: Long = self.route[at + when] != self.route[at + when + 1]
            for i in range(self.group_start[node], self.group_start[node + 1]):
                cell = self.group[i] * rounds + when
                if self.movers[cell] - is_mover >= self.most[self.group[i]]:
                    self.fare[r] += self.base + self.crowding[cell]
                self.steps += 1
        self.steps += 4 * self.span
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propose(self, node: Long, per_move: Long, span: Long) -> Bool:
        """Put a random cheapest route in `proposal`; tell if it beats the present.

        Only `span` rounds around the node's latest clash are planned again.
        """
        at = node * (self.rounds + 1)
        for time in range(self.rounds + 1):
            self.proposal[time] = self.route[at + time]
        self.span = span
        self.offset = max(min(self.clash_time[node] - span // 2, self.rounds - span), 0)
        self.set_prices(node, per_move)
        self.find_departures(node, 0, 0)
        if self.trace_back(node, 0, 0) > self.max_moves[node]:
            layers = min(max(self.max_moves[node], 1), _MOST_LAYERS)
            for layer in range(layers):
                self.find_departures(node, layer, layer - 1)
            self.trace_back(node, layers - 1, 1)
        present = self.price_of(node, self.route, at + self.offset)
        return self.price_of(node, self.proposal, self.offset) < present

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def price_of(self, node: Long, route: Ints, at: Long) -> Long:
        first = self.list_start[node]
        size: Long = self.list_start[node + 1] - first
        price: Long = 0
        for r in range(self.span):
            old, new = route[at + r], route[at + r + 1]
            price += self.load[self.arriving + r * size + new - first]
            if old != new:
                price += self.fare[r] + self.load[r * size + old - first]
        self.steps += self.span + self.rounds
        return price

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def find_departures(self, node: Long, layer: Long, before: Long) -> Long:
        """Fill a layer, into which routes move from the layer `before`, if any."""
        first, cheapest, load = self.list_start[node], self.cheapest, self.load
        size: Long = self.list_start[node + 1] - first
        at, arriving, rounds = layer * self.cells, self.arriving, self.span
        for place in range(size):
            cheapest[at + place] = _NO_ROUTE
        cheapest[at + self.proposal[self.offset] - first] = 0
        for r in range(rounds):
            lowest: cython.int = _NO_ROUTE
            for cell in range(r * size, (r + 1) * size):
                price: cython.int = cheapest[at + cell] + load[cell]
                lowest = min(lowest, price)
            self.departure[layer * rounds + r] = min(lowest + self.fare[r], _NO_ROUTE)
            lowest = self.departure[before * rounds + r] if before >= 0 else _NO_ROUTE
            for cell in range(r * size, (r + 1) * size):
                price = min(cheapest[at + cell], lowest)
                cheapest[at + cell + size] = price + load[arriving + cell]
        self.steps += 32 + rounds * (size + 16)
        return DONE

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def trace_back(self, node: Long, layer: Long, drop: Long) -> Long:
        """Fill `proposal`, and count its moves. Each leads `drop` layers down."""
        first, at, time = self.list_start[node], self.offset, self.span
        size: Long = self.list_start[node + 1] - first
        start, place = self.proposal[at] - first, self.proposal[at + time] - first
        moves: Long = -1
        while time >= 0:
            arrival = self.best_arrival(size, layer, place, time, place == start)
            for later in range(arrival + 1, time + 1):
                self.proposal[at + later] = first + place
            moves, time, place = moves + 1, arrival, start
            if time > 0 and layer >= drop:
                place = self.best_origin(size, layer, time)
            layer -= drop
        return moves

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def best_arrival(
        self, size: Long, layer: Long, place: Long, time: Long, is_start: Bool
    ) -> Long:
        """Return the round in which to come to the place held at `time`, or -1."""
        lowest: Long = 1 << 62
        staying: Long = 0
        best: Long = -1
        ties: Long = 0
        for r in range(time - 1 if layer >= 0 else -1, -1, -1):
            staying += self.load[self.arriving + r * size + place]
            price = self.departure[layer * self.span + r] + staying
            if price < lowest:
                lowest, ties = price, 0
            if price == lowest:
                ties += 1
                if not self.random_below(ties):
                    best = r
        self.steps += 4 * time
        return -1 if is_start and staying <= lowest else best

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def best_origin(self, size: Long, layer: Long, r: Long) -> Long:
        """Return a random place that it is cheapest to leave in a round."""
        lowest: Long = 1 << 62
        ties: Long = 0
        for place in range(size):
            cell = r * size + place
            price = self.cheapest[layer * self.cells + cell] + self.load[cell]
            if price < lowest:
                lowest, ties = price, 0
            if price == lowest:
                self.found[ties] = place
                ties += 1
        self.steps += 2 * size
        return self.found[self.random_below(ties)]

    @cython.final
    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def adopt(self, node: Long) -> Long:
        """Swap the node's route with `proposal`, and return the moves gained."""
        at, route, proposal = node * (self.rounds + 1), self.route, self.proposal
        is_same: Bool = True
        for time in range(self.rounds + 1):
            is_same &= route[at + time] == proposal[time]
            route[at + time], proposal[time] = proposal[time], route[at + time]
        self.steps += 64 + 2 * self.rounds
        if is_same:
            return 0
        before = self.count_moves(node, -1)
        return self.enter(node) - before
