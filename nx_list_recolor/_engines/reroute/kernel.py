"""Reroute nodes until no fault is left, and then until no move is needless."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Doubles, Ints, Long
    from nx_list_recolor._core.kernel import DONE, PAUSED
    from nx_list_recolor._engines.reroute.cheapest_kernel import RouteFinder

_MOVE_PRICE = cython.declare(Long, 256)
# Most new routes differ only around a clash. Fewer rounds, or higher odds, make each
# cheaper, but leave a bad choice in a distant round for longer.
_SPAN = cython.declare(Long, 8)
_LOCAL_ODDS = cython.declare(Long, 16)
_LONGEST_KICK = cython.declare(Long, 9)  # in new routes; longer ones are mostly undone


@cython.final
@cython.cclass
class Rerouter(RouteFinder):
    """`run` admits the waiting nodes and removes all faults.

    After `begin_thinning` it goes on, until no node can drop a move without help.
    """

    rise: Long  # these three, and `base`, are as in `Prices`
    memory: Long
    is_eager: Bool
    risen: Long  # faults made heavier since the weights last faded
    reroutes = cython.declare(Long, visibility="readonly")
    waiting: Ints
    waiting_count: Long
    admitted: Long  # of those waiting
    active_count: Long
    kept_count: Long  # the first so many keep their routes

    weight: Doubles  # by node: the cost of a move
    kicks: Long  # still to try
    next_node: Long
    unchanged: Long  # nodes in a row that could drop no move
    undo: Ints  # nodes, each followed by its earlier route

    def __init__(
        self, instance: Any, check: Any, seed: Long, rollout: Any, prices: Any
    ) -> None:
        RouteFinder.__init__(self, instance, check, seed, rollout)
        self.base, self.rise, self.memory, self.is_eager = prices
        self.base = min(self.base, self.heaviest)
        self.weight = self.doubles("weight", rollout.weight)
        self.risen = self.reroutes = self.kicks = self.next_node = 0
        self.unchanged = self.nodes

    def lay_out(self, routes: Any, is_open: Any, extra: Any, crowding: Any) -> None:
        RouteFinder.lay_out(self, routes, is_open, extra, crowding)
        self.undo = self.new_ints("undo", _LONGEST_KICK * (self.rounds + 2))
        self.active_count = 0

    def admit(self, kept: Any, replanned: Any) -> None:
        """Let `run` activate some nodes as they are, then others on new routes."""
        self.waiting = self.ints("waiting", np.append(kept, replanned).astype(np.int32))
        self.kept_count, self.waiting_count = len(kept), len(kept) + len(replanned)
        self.admitted = 0

    def begin_thinning(self, kicks: Long) -> None:
        """All nodes must have been admitted, and have no faults."""
        self.kicks, self.unchanged = kicks, 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        while self.admitted < self.waiting_count:
            if self.must_pause():
                return PAUSED
            node = self.waiting[self.admitted]
            if not self.is_active[node]:
                self.enter(node)
                self.active_count += 1
            if self.admitted >= self.kept_count:
                self.propose(node, _MOVE_PRICE, self.rounds)
                self.adopt(node)
            self.admitted += 1
        while self.suspect_count:
            if self.must_pause():
                return PAUSED
            node = self.pick_suspect()
            if node >= 0:
                self.relieve(node)
        while self.unchanged < self.nodes:
            if self.must_pause():
                return PAUSED
            self.thin(self.next_node)
            self.next_node = (self.next_node + 1) % self.nodes
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def pick_suspect(self) -> Long:
        """Return a random node with a fault, or -1 if there is none."""
        while self.suspect_count:
            place = self.random_below(self.suspect_count)
            node = self.suspects[place]
            if self.find_faults(node, 0):
                return node
            self.acquit(place)
        return -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def relieve(self, node: Long) -> Long:
        """Give a node its best route, and raise the stakes on the faults that last."""
        self.reroutes += 1
        span = self.rounds
        is_local: Bool = self.clash_count[node] > 0 and self.max_moves[node] >= span
        if is_local and span > 2 * _SPAN and self.random_below(_LOCAL_ODDS):
            span = _SPAN
        is_better = self.propose(node, _MOVE_PRICE, span)
        self.adopt(node)
        if self.is_eager or not is_better:
            self.risen += self.find_faults(node, self.rise)
        if self.risen > self.memory * self.active_count:
            self.risen = 0
            self.fade(self.extra, self.rows_used * self.rounds)
            self.fade(self.crowding, self.groups * self.rounds)
            self.fade(self.off_price, self.nodes)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def thin(self, node: Long) -> Long:
        """Give a node its fewest moves; while kicks are left, try for fewer still."""
        moves, at = self.count_moves(node, 0), node * (self.rounds + 1)
        least: Long = self.route[at] != self.route[at + self.rounds]
        self.unchanged += 1
        self.steps += 4
        if self.kicks:
            self.kicks -= 1
            self.unchanged = 0
        if moves > least or (moves and self.kicks):
            self.kick(node, 1, 1)
            if self.count_moves(node, 0) < moves:
                self.unchanged = 0
            elif self.kicks and moves > least:
                per_move = self.base * (2 + self.random_below(4)) // 2
                self.kick(node, per_move, _LONGEST_KICK)
        return DONE

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def kick(self, node: Long, per_move: Long, longest: Long) -> Long:
        """Reroute a node and let others make way. Undo all if it fails or costs."""
        times = self.rounds + 1
        depth: Long = 0
        gained: Long = 0
        cost: cython.double = 0
        mover = node
        while mover >= 0 and depth < longest and gained <= 2:
            self.propose(mover, 2 * self.base // 5 if depth else per_move, self.rounds)
            more = self.adopt(mover)
            gained, cost = gained + more, cost + more * self.weight[mover]
            entry = depth * (times + 1)
            self.undo[entry] = mover
            for time in range(times):
                self.undo[entry + 1 + time] = self.proposal[time]
            depth += 1
            last, mover = mover, self.pick_suspect()
            for _ in range(4):  # those two would only take their step back
                if mover in (node, last):
                    mover = self.pick_suspect()
        if mover < 0 and (cost < 0 or (cost == 0 and gained <= 0)):
            return DONE
        for undone in range(depth - 1, -1, -1):
            entry = undone * (times + 1)
            for time in range(times):
                self.proposal[time] = self.undo[entry + 1 + time]
            self.adopt(self.undo[entry])
        self.pick_suspect()
        return DONE
