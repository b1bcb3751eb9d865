"""Find any schedule that obeys a rollout, or prove that there is none.

Ways to a yes take turns with ways to a no. A failure at one number of rounds proves
nothing, so each no is one for all lengths:

- A node cannot reach its target in time, or a group has more moves than room.
- There is no sequence, even if linked nodes never clash.
- No first rounds bring the nodes whose windows then close to their targets.
- No schedule has as many rounds as `max_moves` allows moves in all.
- A few nodes run through all their states.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import networkx as nx
import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.instance import (
    Instance,
    Part,
    clashes_in,
    end_of,
    restrict,
    size_of,
)
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    concatenated,
    in_batches,
    run_for,
)
from nx_list_recolor._core.rollout import MOST_ROUNDS, NEVER, NO_CAP, Rollout
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import MOST_CLAUSES
from nx_list_recolor._solver.pipeline import route, solve
from nx_list_recolor._solver.shortening import tidied
from nx_list_recolor._tasks.nearest.single_moves import single_moves
from nx_list_recolor._tasks.rounds.bounds import NO_WAY, Precedences, Prover
from nx_list_recolor._tasks.rounds.delays import Placer, delayed
from nx_list_recolor._tasks.rounds.schedules import Schedule, from_routes, in_order
from nx_list_recolor._tasks.rounds.search import LocalSearch
from nx_list_recolor._tasks.rounds.states import StateSearch, entangled

Answer: TypeAlias = Schedule | Impossible | None

TOO_LONG = f"the waits for them pass the limit of {MOST_ROUNDS:,} rounds"
_EXHAUSTED = "a complete search finds no way for nodes {}"
_NO_WAY_BACK = (
    "a schedule could be run backward, but on the way back from the target, the "
    "neighbors of nodes {} never make way"
)
_MOST_MOVES = 1 << 20  # of a sequence to delay; more helps few, and costs memory
_SAT_STEPS = 1 << 26  # at first, for one horizon; more lingers on too short ones
_MOST_NODES_FOR_STATES = 48  # more rarely ends, and slows the others
_PART_SIZES = 2, 3, 4, 6, 8, 11  # larger parts prove more, at an exponential cost
_STEPS_PER_PART_NODE = 1 << 21  # more proves more, but reaches fewer parts


def _most_moves(rollout: Rollout, n: int) -> Array:
    """Return for each node how often its limit, window and groups let it move."""
    moves = np.full(n, NO_CAP if rollout.max_moves is None else rollout.max_moves)
    if (windows := rollout.windows) is not None:
        counts = [NO_CAP if x.is_endless else len(x.rounds) for x in windows.distinct]
        moves = np.minimum(moves, np.array(counts)[windows.which])
    for group, most in rollout.caps(n):
        moves[group] *= most > 0
    return moves


def narrowed(
    instance: Instance, rollout: Rollout, nodes: Array | None = None
) -> tuple[Part, Rollout]:
    """Keep `nodes`, with the slots that they have the moves and the time to visit."""
    n = len(instance.source)
    is_kept = _most_moves(rollout, n)[instance.owner] > 1
    if rollout.max_off is not None and rollout.off is not None:
        is_kept[rollout.off[(rollout.max_off == 0) & (rollout.off >= 0)]] = False
    is_kept[instance.source] = is_kept[instance.target] = True
    nodes = np.arange(n, dtype=np.int32) if nodes is None else nodes
    part = restrict(instance, nodes, is_kept)
    return part, rollout.restricted(part)


def first_schedule(
    instance: Instance, rollout: Rollout, context: Context
) -> Steps[Answer]:
    """Return None if every way gave up."""
    if (instance.source == instance.target).all():
        return Schedule(concatenated([]), concatenated([]))
    ways = _Ways(instance, rollout, context)
    yield (1 << 16) + 16 * size_of(instance)
    if no := ways.too_late() or ways.overfull():
        return no
    if ways.is_too_long(ways.bound):
        return None
    return (yield from race(FIRST_SCHEDULE, ways))


class _Ways:
    """The strategies for one rollout, and what they share."""

    def __init__(self, instance: Instance, rollout: Rollout, context: Context) -> None:
        self._instance = instance
        self.rollout = rollout
        self._context = context
        self._nodes = np.arange(len(instance.source), dtype=np.int32)
        self._must_move = instance.source != instance.target
        self.search = LocalSearch(instance, rollout, context)
        self._precedences = Precedences(instance, context.budget, rollout)
        self.bound = self._precedences.longest_chain

    def is_too_long(self, rounds: int) -> bool:
        is_past = rounds > MOST_ROUNDS and self.rollout.windows is not None
        if is_past:
            self._context.budget.report("windows", TOO_LONG)
        return is_past

    def _if_short(self, found: Schedule | None) -> Schedule | None:
        return None if found is None or self.is_too_long(found.rounds) else found

    def too_late(self) -> Impossible | None:
        """Find nodes that may not move, or whose neighbors never let them in time."""
        instance, rollout = self._instance, self.rollout
        is_fixed = _most_moves(rollout, len(self._nodes)) == 0
        if len(nodes := np.flatnonzero(self._must_move & is_fixed)):
            return Impossible("nodes {} must change color, but may never move", nodes)
        ends = NEVER if rollout.windows is None else rollout.windows.ends()
        rounds = self._precedences.before[instance.target]
        if len(nodes := np.flatnonzero((rounds >= NO_WAY) | (rounds > ends))):
            return Impossible("the neighbors of nodes {} never make way in time", nodes)
        rounds_back = self._precedences.after[instance.source]
        if len(nodes := np.flatnonzero(rounds_back >= NO_WAY)):
            return Impossible(_NO_WAY_BACK, nodes)
        return None

    def overfull(self) -> Impossible | None:
        """Count moves against rounds: by window, and for all up to a deadline."""
        if (windows := self.rollout.windows) is None:
            return None
        ends = windows.ends()
        for group, most in self.rollout.caps(len(self._nodes)):
            due = group[self._must_move[group] & (ends[group] < NEVER)]
            which = windows.which[due]
            union: set[int] = set()
            taken = []
            by_deadline = which[ends[due].argsort(kind="stable")]
            for i in dict.fromkeys(by_deadline.tolist()):
                self._context.budget.check()
                rounds = windows.distinct[i].rounds
                if most * len(rounds) >= len(due):
                    continue
                own = due[which == i].tolist()
                taken += own
                union.update(rounds)
                for nodes, times in (own, rounds), (taken, union):
                    room = most * len(times)
                    if len(nodes) > room:
                        reason = f"nodes {{}} must all move, with room for {room:,}"
                        return Impossible(reason, np.array(nodes))
        return None

    def by_search(self) -> Steps[Answer]:
        return self.search.build()

    def by_sequence(self) -> Steps[Answer]:
        """Decide without the constraints, and then delay the moves until they obey."""
        instance, context = self._instance, self._context
        found = yield from route(instance, context, _MOST_MOVES)
        if not isinstance(found, np.ndarray):
            return found if self.rollout.together is None else None
        yield 1024 * len(found)  # in advance for the two steps below
        moves = tidied(instance, found, context)
        context.budget.begin("seeking a schedule, or a proof that there is none")
        return self._if_short(delayed(instance, moves, self.rollout, context.budget))

    def by_rings(self) -> Steps[Answer]:
        """Move straight to the targets, each ring of linked nodes at one instant."""
        instance, group = self._instance, self.rollout.together
        assert group is not None
        clashes = clashes_in(instance)
        waits = nx.DiGraph()
        holder = {int(instance.source[v]): v for v in self._nodes.tolist()}
        for v in np.flatnonzero(self._must_move).tolist():
            waits.add_node(v)
            in_way = holder.keys() & clashes.of(int(instance.target[v]))
            waits.add_edges_from((holder[slot], v) for slot in in_way)
            yield 1024 * (1 + len(in_way))
        rings = nx.condensation(waits)
        rounds = np.full(len(group), -1, np.int32)
        for number, ring in enumerate(nx.topological_sort(rings)):
            nodes = list(rings.nodes[ring]["members"])
            if len(nodes) > 1 and not group[nodes].min() == group[nodes].max() >= 0:
                return None
            rounds[nodes] = number
        found = in_order(instance.target[rounds >= 0], rounds[rounds >= 0])
        return self._placed(found)

    def by_outages(self) -> Steps[Answer]:
        """Take off air all that stand in the way and may, and then go straight on."""
        instance, off = self._instance, self.rollout.off
        assert off is not None
        yield 256 * size_of(instance)  # in advance, for the Python below
        is_in_way = np.zeros(len(instance.color), bool)
        clashing = clashes_in(instance).of
        for slot in self._context.budget.paced(instance.target.tolist()):
            is_in_way[clashing(slot)] = True
        goes_off = is_in_way[instance.source] & (off >= 0) & (off != instance.target)
        dark = instance._replace(source=np.where(goes_off, off, instance.source))
        moves = np.append(off[goes_off], single_moves(dark, instance.target))
        if (end_of(instance, moves) != instance.target).any():
            return None
        budget = self._context.budget
        return self._if_short(delayed(instance, moves, self.rollout, budget))

    def without_links(self) -> Steps[Answer]:
        """Linking helps at most as much as deleting the edges within the groups."""
        unlinked, _ = self.rollout.split(self._instance)
        outcome = yield from solve(unlinked, self._context)
        return outcome if isinstance(outcome, Impossible) else None

    def without_windows(self) -> Steps[Answer]:
        """Plan first and wait for the windows afterwards, however late they are."""
        timeless = self.rollout._replace(windows=None)
        found = yield from first_schedule(self._instance, timeless, self._context)
        return self._placed(found) if isinstance(found, Schedule) else found

    def _placed(self, found: Schedule) -> Schedule | None:
        placer = Placer(self._instance, found, self.rollout, self._context.budget)
        return self._if_short(placer.best())

    def _prover(self) -> Prover:
        heat, budget = self.search.heat, self._context.budget
        return Prover(self._instance, self.rollout, self._precedences, heat, budget)

    def _horizons(self, first: int, last: int) -> Iterator[int]:
        """Yield numbers of rounds, a third more each time, while a formula may fit."""
        while first * size_of(self._instance) < MOST_CLAUSES:
            yield min(first, last)
            if first >= last:
                return
            first += 1 + first // 3

    def by_sat(self) -> Steps[Answer]:
        """Ask for ever more rounds, and for longer after each that stays open."""
        prover = self._prover()
        steps = _SAT_STEPS
        for rounds in self._horizons(self.bound, MOST_ROUNDS):
            attempt = prover.decide(rounds)
            routes = yield from run_for(attempt, steps)
            if isinstance(routes, np.ndarray):
                return from_routes(routes, keep_gaps=self.rollout.windows is not None)
            steps *= 2 if routes is None else 1
        return None

    def by_moves(self) -> Steps[Answer]:
        """Without windows no round need be empty, so the moves bound the rounds."""
        instance, budget = self._instance, self._context.budget
        max_moves = self.rollout.max_moves
        assert max_moves is not None
        is_limited = (max_moves < NO_CAP) | (sizes(instance.list_start) == 1)
        limited = restrict(instance, self._nodes[is_limited])
        timeless = self.rollout._replace(windows=None).restricted(limited)
        n = len(limited.nodes)
        size = _PART_SIZES[0]
        while size < 2 * n:
            seed = (self.search.heat + self._must_move)[limited.nodes].argmax()
            near = entangled(limited.instance, int(seed), size) if size < n else None
            part, rollout = narrowed(limited.instance, timeless, near)
            nodes = limited.nodes[part.nodes]
            size *= 2
            can_move = sizes(part.instance.list_start) > 1
            rounds = max(int(max_moves[nodes][can_move].sum(dtype=np.int64)), 1)
            if rounds * size_of(part.instance) > MOST_CLAUSES:
                break
            precedences = Precedences(part.instance, budget, rollout)
            if precedences.longest_chain > rounds:
                return Impossible(_EXHAUSTED, nodes)
            heat = self.search.heat[nodes]
            prover = Prover(part.instance, rollout, precedences, heat, budget)
            if (yield from prover.decide(rounds)) is False:
                return Impossible(_EXHAUSTED, nodes[prover.nodes])
        return None

    def by_deadlines(self) -> Steps[Answer]:
        """Show that no first rounds bring home the nodes whose windows then close."""
        assert self.rollout.windows is not None
        ends = self.rollout.windows.ends()
        ends = ends[(ends > 0) & (ends < NEVER)]
        if not len(ends):
            return None
        prover = self._prover()
        for rounds in self._horizons(int(ends.min()), int(ends.max())):
            if (yield from prover.decide(rounds, is_end=False)) is False:
                return Impossible(_EXHAUSTED, prover.nodes)
        return None

    def is_small(self) -> bool:
        return len(self._nodes) <= _MOST_NODES_FOR_STATES

    def by_states(self) -> Steps[Answer]:
        found = yield from in_batches(StateSearch(self._instance, self.rollout).run())
        return Impossible(_EXHAUSTED, self._nodes) if found is False else None

    def by_parts(self) -> Steps[Answer]:
        """Grow parts around nodes, first where lists are short or heat is high."""
        instance = self._instance
        tried = set()
        part_sizes = [size for size in _PART_SIZES if size < len(self._nodes)]
        level = np.where(self._must_move, 0, len(part_sizes))
        while len(seeds := np.flatnonzero(level < len(part_sizes))):
            cost = sizes(instance.list_start)[seeds] * 2.0 ** level[seeds]
            seed = int(seeds[((1 + self.search.heat[seeds]) / cost).argmax()])
            nodes = entangled(instance, seed, part_sizes[level[seed]])
            level[seed] += 1
            yield (1 << 17) + 16 * len(self._nodes)
            if nodes.tobytes() not in tried:
                tried.add(nodes.tobytes())
                part = restrict(instance, nodes)
                search = StateSearch(part.instance, self.rollout.restricted(part))
                steps = _STEPS_PER_PART_NODE * len(nodes)
                if (yield from run_for(in_batches(search.run()), steps)) is False:
                    return Impossible(_EXHAUSTED, nodes)
        return None


def _given(name: str) -> Callable[[_Ways], bool]:
    return lambda ways: getattr(ways.rollout, name) is not None


def _has_more_than_windows(ways: _Ways) -> bool:
    rollout = ways.rollout
    return rollout.windows is not None and not rollout._replace(windows=None).is_plain


# Most calls end in a yes, so its likeliest ways get most of the time.
FIRST_SCHEDULE = Table(
    "first schedule",
    Strategy("search", _Ways.by_search, 8, lambda ways: ways.search.applies),
    Strategy("rings", _Ways.by_rings, 8, _given("together")),
    Strategy("outages", _Ways.by_outages, 8, _given("off")),
    Strategy("sequence", _Ways.by_sequence, 4),
    Strategy("unlinked", _Ways.without_links, 1, _given("together")),
    Strategy("timeless", _Ways.without_windows, 2, _has_more_than_windows),
    Strategy("SAT", _Ways.by_sat, 2),
    Strategy("moves", _Ways.by_moves, 4, _given("max_moves")),
    Strategy("deadlines", _Ways.by_deadlines, 1, _given("windows")),
    Strategy("states", _Ways.by_states, 1, _Ways.is_small),
    Strategy("parts", _Ways.by_parts, 2),
)
