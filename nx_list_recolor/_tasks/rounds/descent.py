"""Drop one round after another, until SAT proves that no more can go."""

from contextlib import closing, suppress

import numpy as np

from nx_list_recolor._core.instance import size_of
from nx_list_recolor._core.outcome import Context, Steps, resume, run_for
from nx_list_recolor._core.rollout import NO_CAP
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._sat.formula import Formula, TooLarge
from nx_list_recolor._tasks.rounds.best import BestSchedule
from nx_list_recolor._tasks.rounds.bounds import Precedences, Prover
from nx_list_recolor._tasks.rounds.delays import delayed
from nx_list_recolor._tasks.rounds.schedules import from_routes
from nx_list_recolor._tasks.rounds.search import LocalSearch
from nx_list_recolor._tasks.shortest.fewest_moves import FewestMoves

_PASSES_OF_HEAD_START = 16  # for the search, in each of so many rounds, before SAT
_HEAD_START = 1 << 16  # steps before moves are counted; tiny instances are done by then


class Descent:
    """It gives up on a round after `patience` steps, unless it is `optimal`.

    Each strategy answers True once it has done what its race is for.
    """

    def __init__(
        self, best: BestSchedule, context: Context, patience: float, *, optimal: bool
    ) -> None:
        self.best = best
        self.optimal = optimal
        self._budget = budget = context.budget
        self._patience = patience
        self._may_prove = True  # SAT has not given up on the present round
        instance, rollout = best.instance, best.rollout
        self.search = LocalSearch(instance, rollout, context)
        precedences = Precedences(instance, budget, rollout)
        best.need_rounds(precedences.longest_chain)
        self._prover = Prover(instance, rollout, precedences, self.search.heat, budget)

    def downward(self) -> Steps[bool | None]:
        while not self.best.has_fewest_rounds():
            attempt = race(ONE_ROUND_FEWER, self)
            if not (
                yield from run_for(attempt, np.inf if self.optimal else self._patience)
            ):
                return None
        return True

    def upward(self) -> Steps[bool | None]:
        """Raise the lower bound, for a caller whose time runs out before the proof."""
        best = self.best
        while best.lower_bound < best.result.rounds - 1:
            if not (yield from self._decide(best.lower_bound)):
                break
        return best.has_fewest_rounds() or None

    def by_counting(self) -> Steps[bool | None]:
        """Bound the moves, since SAT is slow to see that they overfill the rounds."""
        best = self.best
        yield _HEAD_START
        with Formula(self._budget) as formula, suppress(TooLarge):
            prover = FewestMoves(best.instance, formula)
            with closing(prover.run()) as proof:
                while (moves := (yield from resume(proof, 1))) is None:
                    best.need_moves(prover.lower_bound)
                    if best.has_fewest_rounds():
                        return True
            best.need_moves(len(moves))
            if schedule := delayed(best.instance, moves, best.rollout, self._budget):
                best.offer(schedule)
        return best.has_fewest_rounds() or None

    def by_merging(self) -> Steps[bool | None]:
        with closing(self.search.squeeze(self.best.result)) as attempts:
            while (found := (yield from resume(attempts, self._patience))) is None:
                if not self._may_prove:  # then more time brings no proof either
                    return None
        self.best.offer_compacted(found, self._budget)
        return True

    def by_sat(self) -> Steps[bool | None]:
        self._may_prove = True
        rounds = self.best.result.rounds - 1
        passes = _PASSES_OF_HEAD_START * min(rounds, _PASSES_OF_HEAD_START)
        yield passes * size_of(self.best.instance)
        self._may_prove = yield from self._decide(rounds)
        return self._may_prove or None

    def _decide(self, rounds: int) -> Steps[bool]:
        """Find a schedule of so many rounds, or raise the bound; tell if it did."""
        routes = yield from self._prover.decide(rounds)
        if isinstance(routes, np.ndarray):
            schedule = from_routes(routes, self.best.rollout.windows is not None)
            self.best.offer_compacted(schedule, self._budget)
        elif routes is False:
            self.best.need_rounds(rounds + 1)
        return routes is not None


def _counts_moves(descent: Descent) -> bool:
    rollout = descent.best.rollout
    return rollout.per_round < NO_CAP and rollout.together is None


ONE_ROUND_FEWER = Table(
    "one round fewer",
    Strategy("SAT", Descent.by_sat, lambda descent: 1 if descent.optimal else 1 / 8),
    Strategy(
        "merging",
        Descent.by_merging,
        applies=lambda descent: descent.search.can_improve(descent.best.result),
    ),
)
FEWEST_ROUNDS = Table(
    "fewest rounds",
    Strategy("downward", Descent.downward, 8),
    Strategy("upward", Descent.upward, 1),
    Strategy("counting", Descent.by_counting, 2, _counts_moves),
)
