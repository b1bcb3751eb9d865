"""Find any schedule that obeys a rollout, or prove that there is none.

Ways to a yes take turns with ways to a no. A failure at one number of rounds proves
nothing, so each no is one for all lengths:

- A node cannot reach its target in time, or a group has more moves than room.
- There is no sequence, even if linked nodes never clash.
- No first rounds bring the nodes whose windows then close to their targets.
- No schedule has as many rounds as `max_moves` allows moves in all.
- A few nodes run through all their states.
"""

from collections.abc import Iterator
from contextlib import closing
from typing import TypeAlias

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.instance import Instance, Part, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    concatenated,
    in_batches,
    run_for,
)
from nx_list_recolor._core.rollout import MOST_ROUNDS, NEVER, NO_CAP, Rollout
from nx_list_recolor._core.turns import first_result
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import MOST_CLAUSES
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._solver.shortening import shorten
from nx_list_recolor._tasks.rounds.bounds import NO_WAY, Precedences, Prover
from nx_list_recolor._tasks.rounds.delays import Placer, delayed
from nx_list_recolor._tasks.rounds.schedules import Schedule, from_routes
from nx_list_recolor._tasks.rounds.search import LocalSearch
from nx_list_recolor._tasks.rounds.states import StateSearch, entangled

Answer: TypeAlias = Schedule | Impossible | None

_EXHAUSTED = "a complete search finds no way for nodes {}"
_MOST_MOVES = 1 << 20  # of a sequence to delay; more helps few, and costs memory
_SAT_STEPS = 1 << 26  # at first, for one horizon; more lingers on too short ones
_MOST_NODES_FOR_STATES = 48  # more rarely ends, and slows the others
_PART_SIZES = 2, 3, 4, 6, 8, 11  # larger parts prove more, at an exponential cost
_STEPS_PER_PART_NODE = 1 << 21  # more proves more, but reaches fewer parts


def narrowed(
    instance: Instance, rollout: Rollout, nodes: Array | None = None
) -> tuple[Part, Rollout]:
    """Keep `nodes`, with the slots that they have the moves and the time to visit."""
    n = len(instance.source)
    moves = (
        np.full(n, NO_CAP) if rollout.max_moves is None else rollout.max_moves.copy()
    )
    if (windows := rollout.windows) is not None:
        counts = [NO_CAP if x.is_endless else len(x.rounds) for x in windows.distinct]
        moves = np.minimum(moves, np.array(counts)[windows.which])
    for group, most in rollout.caps(n):
        moves[group] *= most > 0
    is_kept = moves[instance.owner] > 1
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
    race = _Race(instance, rollout, context)
    yield (1 << 16) + 16 * size_of(instance)
    if no := race.too_late() or race.overfull():
        return no
    shares = [
        (race.by_search(), 8),
        (race.by_sequence(), 4),
        (race.without_links(), 1),
        (race.without_windows(), 2),
        (race.by_sat(), 2),
        (race.by_deadlines(), 1),
        (race.by_states(), 1),
        (race.by_parts(), 1),
    ]
    return (yield from first_result(*zip(*shares)))


class _Race:
    def __init__(self, instance: Instance, rollout: Rollout, context: Context) -> None:
        self._instance, self._rollout, self._context = instance, rollout, context
        self._nodes = np.arange(len(instance.source), dtype=np.int32)
        self._must_move = instance.source != instance.target
        self._search = LocalSearch(instance, rollout, context)
        self._precedences = Precedences(instance, context.budget, rollout)

    def too_late(self) -> Impossible | None:
        instance, rollout = self._instance, self._rollout
        is_fixed = np.zeros(len(self._nodes), bool)
        if rollout.max_moves is not None:
            is_fixed |= rollout.max_moves == 0
        for group, most in rollout.caps(len(self._nodes)):
            is_fixed[group] |= most == 0
        ends = NEVER if rollout.windows is None else rollout.windows.ends()
        if len(nodes := np.flatnonzero(self._must_move & (is_fixed | (ends == 0)))):
            return Impossible("nodes {} must change color, but may never move", nodes)
        rounds = self._precedences.before[instance.target]
        if len(nodes := np.flatnonzero((rounds >= NO_WAY) | (rounds > ends))):
            return Impossible("the neighbors of nodes {} never make way in time", nodes)
        return None

    def overfull(self) -> Impossible | None:
        """Count moves against rounds: by window, and for all up to a deadline."""
        if (windows := self._rollout.windows) is None:
            return None
        ends = windows.ends()
        for group, most in self._rollout.caps(len(self._nodes)):
            due = group[self._must_move[group] & (ends[group] < NEVER)]
            which = windows.which[due]
            union: set[int] = set()
            taken = []
            for i in dict.fromkeys(which[ends[due].argsort(kind="stable")].tolist()):
                self._context.budget.check()
                if most * len(rounds := windows.distinct[i].rounds) >= len(due):
                    continue
                taken += (own := due[which == i].tolist())
                union.update(rounds)
                for nodes, room in (
                    (own, most * len(rounds)),
                    (taken, most * len(union)),
                ):
                    if len(nodes) > room:
                        reason = (
                            f"nodes {{}} must all move, with room for only {room:,}"
                        )
                        return Impossible(reason, np.array(nodes))
        return None

    def by_search(self) -> Steps[Answer]:
        build = getattr(self._search, "build", None)
        return (yield from build()) if build and self._search.applies else None

    def by_sequence(self) -> Steps[Answer]:
        instance, context = self._instance, self._context
        outcome = yield from solve(instance, context)
        if outcome is None or isinstance(outcome, Impossible):
            return outcome if self._rollout.together is None else None
        chunks, length = [], 0
        for chunk in outcome.moves:
            chunks.append(chunk)
            if (length := length + len(chunk)) > _MOST_MOVES:
                return None
            yield 1024 * len(chunk)  # in advance for the two steps below
        moves = shorten(instance, concatenated(chunks), context)
        return delayed(instance, moves, self._rollout, context.budget)

    def without_links(self) -> Steps[Answer]:
        if self._rollout.together is None:
            return None
        outcome = yield from solve(
            self._rollout.split(self._instance)[0], self._context
        )
        return outcome if isinstance(outcome, Impossible) else None

    def without_windows(self) -> Steps[Answer]:
        """Plan first and wait for the windows afterwards, however late they are."""
        timeless = self._rollout._replace(windows=None)
        if self._rollout.windows is None or timeless.is_plain:
            return None
        found = yield from first_schedule(self._instance, timeless, self._context)
        if not isinstance(found, Schedule):
            return found
        return Placer(self._instance, found, self._rollout, self._context.budget).best()

    def _prover(self) -> Prover:
        heat, budget = self._search.heat, self._context.budget
        return Prover(self._instance, self._rollout, self._precedences, heat, budget)

    def _horizons(self, first: int, last: int) -> Iterator[int]:
        while first * size_of(self._instance) < MOST_CLAUSES:
            yield min(first, last)
            if first >= last:
                return
            first += 1 + first // 3

    def by_sat(self) -> Steps[Answer]:
        rollout, prover, steps = self._rollout, self._prover(), _SAT_STEPS
        enough, bound = NEVER, self._precedences.longest_chain
        if rollout.windows is None and rollout.max_moves is not None:
            can_move = sizes(self._instance.list_start) > 1
            enough = max(int(rollout.max_moves[can_move].sum(dtype=np.int64)), bound)
        for rounds in self._horizons(bound, min(enough, MOST_ROUNDS)):
            with closing(prover.decide(rounds)) as attempt:
                routes = yield from run_for(
                    attempt, steps if rounds < enough else np.inf
                )
            if isinstance(routes, np.ndarray):
                return from_routes(routes, keep_gaps=rollout.windows is not None)
            if routes is None:
                steps *= 2
            elif rounds == enough:
                return Impossible(_EXHAUSTED, prover.nodes)
        return None

    def by_deadlines(self) -> Steps[Answer]:
        ends = np.array([] if (x := self._rollout.windows) is None else x.ends())
        if not len(ends := ends[(ends > 0) & (ends < NEVER)]):
            return None
        prover = self._prover()
        for rounds in self._horizons(int(ends.min()), int(ends.max())):
            if (yield from prover.decide(rounds, is_end=False)) is False:
                return Impossible(_EXHAUSTED, prover.nodes)
        return None

    def by_states(self) -> Steps[Answer]:
        if len(self._nodes) > _MOST_NODES_FOR_STATES:
            return None
        found = yield from in_batches(StateSearch(self._instance, self._rollout).run())
        return Impossible(_EXHAUSTED, self._nodes) if isinstance(found, bool) else found

    def by_parts(self) -> Steps[Answer]:
        """Try ever larger parts, around the nodes that trouble the local search."""
        instance, tried = self._instance, set()
        for size in (size for size in _PART_SIZES if size < len(self._nodes)):
            is_waiting = self._must_move.copy()
            while len(seeds := np.flatnonzero(is_waiting)):
                seed = int(seeds[self._search.heat[seeds].argmax()])
                nodes, is_waiting[seed] = entangled(instance, seed, size), False
                yield (1 << 17) + 4 * len(self._nodes)
                if nodes.tobytes() in tried:
                    continue
                tried.add(nodes.tobytes())
                part = restrict(instance, nodes)
                search = StateSearch(part.instance, self._rollout.restricted(part))
                steps = _STEPS_PER_PART_NODE * size
                if (yield from run_for(in_batches(search.run()), steps)) is False:
                    return Impossible(_EXHAUSTED, nodes)
        return None
