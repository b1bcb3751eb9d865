"""Lower bounds on the number of rounds."""

import math
from contextlib import suppress

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance, restrict
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.rollout import Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.exclusions import steps_to_encode
from nx_list_recolor._sat.formula import MOST_CLAUSES, Formula, TooLarge, check_size
from nx_list_recolor._tasks.rounds.precedences_kernel import EarliestRounds
from nx_list_recolor._tasks.rounds.unrolling import Unrolling

_FEWEST_NODES = 16
_GROWTH = 1.5
_PROPAGATIONS = 1 << 20, 1 << 24, 1 << 28  # on each set of nodes, in three passes
_STEPS_TO_SET_UP = 1 << 18


class Precedences:
    """By slot, lower bounds on the rounds from the source, and to the target."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._instance, self._budget = instance, budget
        self._before = self._earliest(instance.source)
        self._after = self._earliest(instance.target)

    def _earliest(self, start: Array) -> Array:
        kernel = fastest(EarliestRounds)(self._instance, self._budget.check, start)
        kernel.run()
        return kernel.arrays["earliest"]

    @property
    def longest_chain(self) -> int:
        ends = self._before[self._instance.target], self._after[self._instance.source]
        return int(max(end.max() for end in ends))

    def allowed(self, slots: Array, rounds: int) -> Array:
        """Tell by time and slot whether a schedule of `rounds` could hold it then."""
        time = np.arange(rounds + 1, dtype=np.int32)[:, None]
        return (self._before[slots] <= time) & (self._after[slots] <= rounds - time)


class Prover:
    """Decides whether so many rounds will do, by SAT on ever more of the nodes.

    If some nodes alone need more rounds, all do. Those that gave the local search
    most trouble go first, since a few dozen of them often are the proof.
    """

    def __init__(
        self,
        instance: Instance,
        rollout: Rollout,
        precedences: Precedences,
        heat: Array,
        budget: Budget,
    ) -> None:
        self._instance, self._rollout, self._budget = instance, rollout, budget
        self._precedences, self._heat = precedences, heat

    def decide(self, rounds: int) -> Steps[Array | bool | None]:
        """Return routes if there are any, False if not, and None if it is too large."""
        n = len(self._instance.source)
        for propagations in _PROPAGATIONS:
            size = _FEWEST_NODES
            with suppress(TooLarge):
                while size < n:
                    hottest = np.sort((-self._heat).argsort(kind="stable")[:size])
                    if (yield from self._solve(hottest, rounds, propagations)) is False:
                        return False
                    size = int(size * _GROWTH)
                effort = math.inf if propagations == _PROPAGATIONS[-1] else propagations
                answer = yield from self._solve(np.arange(n), rounds, 16 * effort)
                if answer is not None:
                    return answer
        self._budget.report("SAT", f"hit its cap of {MOST_CLAUSES:,} clauses")
        return None

    def _solve(
        self, nodes: Array, rounds: int, propagations: float
    ) -> Steps[Array | bool | None]:
        part = restrict(self._instance, nodes.astype(np.int32))
        # Paid in advance, so that a caller with little effort left never starts it.
        yield _STEPS_TO_SET_UP + steps_to_encode(part.instance, rounds)
        check_size(rounds * len(part.slots))
        is_allowed = self._precedences.allowed(part.slots, rounds)
        with Formula(self._budget) as formula:
            unrolling = Unrolling(
                part.instance, is_allowed, self._rollout, formula, self._budget
            )
            answer = yield from formula.solve((), propagations)
            return unrolling.routes() if answer else answer
