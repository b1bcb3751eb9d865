"""From any schedule to few rounds: the schedule shrinks and a lower bound rises."""

import math
from contextlib import closing, suppress

import numpy as np

from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Steps, resume, run_for
from nx_list_recolor._core.rollout import NO_CAP, Rollout
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import Formula, TooLarge
from nx_list_recolor._tasks.rounds.bounds import Precedences, Prover
from nx_list_recolor._tasks.rounds.delays import compacted, delayed
from nx_list_recolor._tasks.rounds.schedules import Schedule, from_routes, grouped
from nx_list_recolor._tasks.rounds.search import LocalSearch
from nx_list_recolor._tasks.shortest.fewest_moves import FewestMoves
from nx_list_recolor.exceptions import RecoloringUndecided

# More steps give fewer rounds or moves, and take longer: 2**30 are about a second.
_STEPS, _STEPS_PER_SIZE = 1 << 30, 1 << 9  # in all; more helps only tight plans
_STEPS_PER_ROUND = 1 << 29  # less ends sooner, but leaves some schedules rounds longer
_STEPS_PER_ARC, _MOST_STEPS_FOR_ARCS = 1 << 14, 1 << 29  # dense graphs need more
_STEPS_TO_THIN = 1 << 28  # more saves a few moves
_STEPS_TO_REBUILD, _STEPS_TO_REBUILD_PER_CELL = 2 << 30, 1 << 10  # more fails less
_ROUNDS_TO_REBUILD = 24  # above the bound; over fewer, squeezing does as well


def few_rounds(
    instance: Instance,
    moves: Array,
    is_shortest: bool,
    rollout: Rollout,
    optimal: bool,
    context: Context,
) -> Schedule:
    """Return a schedule with few rounds, given any sequence."""
    budget = context.budget
    try:  # shortening the sequence may have used up the time
        first = grouped(instance, moves, rollout, budget.with_grace())
    except RecoloringUndecided:
        budget.begin("grouping a sequence into rounds")
        raise
    fewest_moves = len(moves) if is_shortest else 0
    return improve(instance, first, rollout, optimal, context, fewest_moves)


def improve(
    instance: Instance,
    first: Schedule,
    rollout: Rollout,
    optimal: bool,
    context: Context,
    fewest_moves: int = 0,
) -> Schedule:
    """Lower the rounds of a schedule that obeys `rollout`, and then its weight."""
    planner = _Planner(instance, first, rollout, context)
    planner.need_moves(fewest_moves)
    try:
        planner.drop_rounds(optimal)
        planner.drop_moves()
    except RecoloringUndecided as error:
        if optimal and not planner.is_proved:
            bounds = f"from {planner.lower_bound:,} to {planner.best.rounds:,}"
            error.args = (f"{error} The fewest rounds are {bounds}.",)
            raise
    return planner.best


class _Planner:
    def __init__(
        self, instance: Instance, first: Schedule, rollout: Rollout, context: Context
    ) -> None:
        self._instance, self._rollout, self._context = instance, rollout, context
        self.best, self.lower_bound, self._fewest_moves = first, 0, 0
        self._keep(first)
        self.need_moves(int(np.count_nonzero(instance.source != instance.target)))
        self._search = LocalSearch(instance, rollout, context)
        self._steps = _STEPS_PER_SIZE * size_of(instance)
        self._for_arcs = min(_STEPS_PER_ARC * len(instance.head), _MOST_STEPS_FOR_ARCS)

    @property
    def is_proved(self) -> bool:
        return self.lower_bound >= self.best.rounds

    def need_moves(self, moves: int) -> None:
        self._fewest_moves = max(self._fewest_moves, moves)
        self._need_rounds(-(-moves // self._rollout.per_round))

    def _need_rounds(self, rounds: int) -> None:
        self.lower_bound = max(self.lower_bound, rounds)
        self._context.budget.lower_bound = self.lower_bound

    def _cost(self, schedule: Schedule) -> tuple[int, float, int]:
        weight, movers = self._rollout.weight, self._instance.owner[schedule.moves]
        total = 0 if weight is None else math.fsum(weight[movers].tolist())
        return schedule.rounds, total, len(movers)

    def _keep(self, schedule: Schedule) -> None:
        if self._cost(schedule) <= self._cost(self.best):
            self.best = schedule
            summary = "{:,} rounds with {:,} moves".format(*schedule.size)
            self._context.budget.keep_best(schedule, summary)

    def _offer(self, schedule: Schedule) -> None:
        self._keep(schedule)
        budget = self._context.budget
        self._keep(compacted(self._instance, schedule, self._rollout, budget))

    def drop_rounds(self, optimal: bool) -> None:
        if self.is_proved:
            return
        instance, budget = self._instance, self._context.budget
        budget.engine_reports.clear()
        budget.begin("seeking fewer rounds")
        precedences = Precedences(instance, budget, self._rollout)
        self._need_rounds(precedences.longest_chain)
        self._rebuild()
        prover = Prover(instance, self._rollout, precedences, self._search.heat, budget)
        tasks = [self._descend(prover, optimal)]
        if optimal:
            tasks += self._ascend(prover), self._count_moves()
        steps = math.inf if optimal else _STEPS + self._steps + 3 * self._for_arcs
        with closing(take_turns(tasks, [8, 1, 2], 1)) as events:
            for event in events:
                budget.check()
                steps -= event if isinstance(event, int) else 0
                if self.is_proved or steps < 0:
                    return
        if optimal:
            raise budget.undecided("every way to a proof reached its limit")

    def _rebuild(self) -> None:
        """Plan from nothing, if there are too many rounds to drop one by one."""
        rounds, bound = self.best.rounds, self.lower_bound
        if rounds > max(bound + _ROUNDS_TO_REBUILD, 1.5 * bound):
            cells = size_of(self._instance) * rounds
            steps = min(_STEPS_TO_REBUILD_PER_CELL * cells, _STEPS_TO_REBUILD)
            building = self._search.build(bound, rounds - 1)
            if schedule := self._context.run(run_for(building, steps)):
                self._offer(schedule)

    def _descend(self, prover: Prover, optimal: bool) -> Steps[None]:
        while not self.is_proved:
            if not (yield from self._one_fewer(prover, optimal)):
                return

    def _ascend(self, prover: Prover) -> Steps[None]:
        """Raise the lower bound, for a caller whose time runs out before the proof."""
        while (rounds := self.lower_bound) < self.best.rounds - 1:
            yield from self._by_sat(prover, rounds)
            if self.lower_bound == rounds:
                return

    def _one_fewer(self, prover: Prover, optimal: bool) -> Steps[bool]:
        """Drop a round or prove that none can go; return False on giving up."""
        rounds = self.best.rounds
        patience = _STEPS_PER_ROUND + self._steps + self._for_arcs
        tasks = [self._by_sat(prover, rounds - 1), self._by_search()]
        is_patient = optimal
        with closing(take_turns(tasks, [1 if optimal else 1 / 8, 1], 1)) as events:
            for event in events:
                if self.is_proved or self.best.rounds < rounds:
                    return True
                if isinstance(event, int):
                    patience -= 0 if is_patient else event
                    yield event
                elif event[0] == 0:  # SAT gave up, so a proof is unlikely
                    is_patient = False
                if patience < 0:
                    break
        return False

    def _by_search(self) -> Steps[None]:
        if self._search.can_improve(self.best):
            self._offer((yield from self._search.squeeze(self.best)))

    def _by_sat(self, prover: Prover, rounds: int) -> Steps[None]:
        yield 16 * size_of(self._instance) * min(rounds, 16)  # the search goes first
        routes = yield from prover.decide(rounds)
        if isinstance(routes, np.ndarray):
            self._offer(from_routes(routes, self._rollout.windows is not None))
        elif routes is False:
            self._need_rounds(rounds + 1)

    def _count_moves(self) -> Steps[None]:
        """Bound the moves, since SAT is slow to see that they overfill the rounds."""
        if self._rollout.per_round == NO_CAP or self._rollout.together is not None:
            return
        yield 1 << 16  # tiny instances are done by then
        budget = self._context.budget
        with Formula(budget) as formula:
            prover = FewestMoves(self._instance, formula)
            with suppress(TooLarge), closing(prover.run()) as proof:
                while (moves := (yield from resume(proof, 1))) is None:
                    self.need_moves(prover.lower_bound)
                self.need_moves(len(moves))
                if schedule := delayed(self._instance, moves, self._rollout, budget):
                    self._keep(schedule)

    def drop_moves(self) -> None:
        is_weighted = self._rollout.weight is not None
        may_gain = is_weighted or len(self.best.moves) > self._fewest_moves
        if may_gain and self._search.can_improve(self.best):
            self._context.budget.begin("dropping needless moves")
            for schedule in self._search.thin(self.best, _STEPS_TO_THIN + self._steps):
                self._keep(schedule)
            self._offer(self.best)
