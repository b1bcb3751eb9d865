"""The best schedule so far, with a lower bound on the rounds of any."""

import math

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import pieces_with
from nx_list_recolor._core.instance import Instance, Part, size_of
from nx_list_recolor._core.outcome import Context, Steps, concatenated
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._core.runners import Best
from nx_list_recolor._tasks.rounds.bounds import Precedences
from nx_list_recolor._tasks.rounds.delays import compacted
from nx_list_recolor._tasks.rounds.schedules import Schedule, in_order
from nx_list_recolor._tasks.rounds.search import LocalSearch

# To thin out the moves. More saves a few.
_STEPS_TO_THIN = 1 << 28
_STEPS_TO_THIN_PER_SIZE = 1 << 9


class BestSchedule(Best):
    """Fewer rounds come first, then the weight of the moves, then their number."""

    result: Schedule
    lower_bound: int

    def __init__(self, instance: Instance, rollout: Rollout, first: Schedule) -> None:
        self.instance = instance
        self.rollout = rollout
        self.result = first
        self.lower_bound = 0
        self.fewest_moves = 0
        self.need_moves(int(np.count_nonzero(instance.source != instance.target)))
        self.slots = concatenated([])  # of a piece: each as the whole knows it
        self._thinned_at = -1  # the rounds that it had after it was last thinned

    def has_fewest_rounds(self) -> bool:
        return self.result.rounds <= self.lower_bound

    def needs_thinning(self) -> bool:
        if self.fraction < 1 or self._thinned_at == self.result.rounds:
            return False  # a piece leaves it to the whole, which has more rounds to use
        is_weighted = self.rollout.weight is not None
        return is_weighted or len(self.result.moves) > self.fewest_moves

    def is_proved(self) -> bool:
        return self.has_fewest_rounds() and not self.needs_thinning()

    def summary(self) -> str:
        return "{:,} rounds with {:,} moves".format(*self.result.size)

    def need_rounds(self, rounds: int) -> None:
        self.lower_bound = max(self.lower_bound, rounds)

    def need_moves(self, moves: int) -> None:
        self.fewest_moves = max(self.fewest_moves, moves)
        self.need_rounds(math.ceil(moves / self.rollout.per_round))

    def _cost(self, schedule: Schedule) -> tuple[int, float, int]:
        movers = self.instance.owner[schedule.moves]
        weight = self.rollout.weight
        total = 0 if weight is None else math.fsum(weight[movers].tolist())
        return schedule.rounds, total, len(movers)

    def offer(self, schedule: Schedule) -> None:
        """Keep a schedule that is no worse, since a search may go on from there."""
        if self._cost(schedule) <= self._cost(self.result):
            self.result = schedule

    def offer_compacted(self, schedule: Schedule, budget: Budget) -> None:
        self.offer(schedule)
        self.offer(compacted(self.instance, schedule, self.rollout, budget))

    def take(self, other: "BestSchedule") -> None:
        self.need_rounds(other.lower_bound)
        self.offer(other.result)
        if self.result is other.result:
            self._thinned_at = other._thinned_at

    def steps_to_thin(self) -> int:
        return _STEPS_TO_THIN + _STEPS_TO_THIN_PER_SIZE * size_of(self.instance)

    def tidy(self, context: Context) -> Steps[None]:
        """Drop needless moves."""
        search = LocalSearch(self.instance, self.rollout, context)
        if self.needs_thinning() and search.can_improve(self.result):
            context.budget.begin("dropping needless moves")
            for schedule in search.thin(self.result, self.steps_to_thin()):
                self.offer(schedule)
                yield 0  # it stops by itself
            self.offer_compacted(self.result, context.budget)
        self._thinned_at = self.result.rounds

    def split(self, budget: Budget) -> list["BestSchedule"]:
        instance, rollout = self.instance, self.rollout
        has_caps = rollout.per_round < NO_CAP or rollout.capacity is not None
        if has_caps or rollout.together is not None:
            return []  # these tie components together
        movers = instance.owner[self.result.moves]
        pieces = list(map(self._on, pieces_with(instance, movers, budget)))
        if pieces:
            self.need_rounds(Precedences(instance, budget, rollout).longest_chain)
        total = sum(size_of(piece.instance) for piece in pieces)
        for piece in pieces:
            piece.fraction = size_of(piece.instance) / total
            piece.need_rounds(self.lower_bound)
        return pieces

    def _on(self, part: Part) -> "BestSchedule":
        moves, rounds = self.result
        is_own = np.isin(self.instance.owner[moves], part.nodes)
        slots = part.slots.searchsorted(moves[is_own]).astype(np.int32)
        rounds = rounds[is_own]
        if self.rollout.windows is None:  # close the gaps
            rounds = np.unique(rounds, return_inverse=True)[1].astype(np.int32)
        rollout = self.rollout.restricted(part)
        piece = BestSchedule(part.instance, rollout, Schedule(slots, rounds))
        piece.slots = part.slots
        return piece

    def join(self, pieces: list["BestSchedule"]) -> None:
        moves = concatenated(piece.slots[piece.result.moves] for piece in pieces)
        rounds = concatenated(piece.result.round for piece in pieces)
        self.offer(in_order(moves, rounds))
        self.need_rounds(max(piece.lower_bound for piece in pieces))
        for piece in pieces:  # none needs to go below what another must take
            piece.need_rounds(self.lower_bound)
