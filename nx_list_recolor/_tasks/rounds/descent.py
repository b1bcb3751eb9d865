"""Lower the rounds of a schedule by SAT alone."""

from contextlib import closing

import numpy as np

from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context, run_for
from nx_list_recolor._core.rollout import Rollout
from nx_list_recolor._tasks.rounds.bounds import Precedences, Prover
from nx_list_recolor._tasks.rounds.delays import compacted
from nx_list_recolor._tasks.rounds.schedules import Schedule, from_routes
from nx_list_recolor.exceptions import RecoloringUndecided

_STEPS = 1 << 28


def descend(
    instance: Instance,
    best: Schedule,
    rollout: Rollout,
    optimal: bool,
    context: Context,
) -> Schedule:
    budget, heat = context.budget, np.zeros(len(instance.source))
    try:
        precedences = Precedences(instance, budget, rollout)
        prover = Prover(instance, rollout, precedences, heat, budget)
        while (best := compacted(instance, best, rollout, budget)).rounds > (
            precedences.longest_chain
        ):
            with closing(prover.decide(best.rounds - 1)) as attempt:
                routes = context.run(run_for(attempt, np.inf if optimal else _STEPS))
            if routes is None and optimal:
                raise budget.undecided("every way to a proof reached its limit")
            if not isinstance(routes, np.ndarray):
                break
            best = from_routes(routes, keep_gaps=rollout.windows is not None)
    except RecoloringUndecided:
        if optimal:
            raise
    return best
