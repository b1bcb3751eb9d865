"""Lower bounds on the number of rounds."""

import math
from contextlib import suppress
from functools import partial
from itertools import product

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance, restrict
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.rollout import NEVER, UNCONSTRAINED, Rollout, Windows
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.exclusions import steps_to_encode
from nx_list_recolor._sat.formula import (
    MOST_CLAUSES,
    STEPS_PER_CLAUSE,
    Formula,
    TooLarge,
    check_size,
)
from nx_list_recolor._tasks.rounds.precedences_kernel import EarliestRounds
from nx_list_recolor._tasks.rounds.unrolling import Unrolling, clauses_for_caps

NO_WAY = 1 << 29  # the rounds to a slot that cannot be reached, as in the kernel
_FEWEST_NODES = 16  # of a first formula; fewer are quicker, but seldom prove a no
_GROWTH = 1.5  # less finds a smaller no, after more formulas
_PROPAGATIONS = 1 << 20, 1 << 24, 1 << 28  # on each set of nodes, in three passes
_STEPS_TO_SET_UP = 1 << 18  # of Python, around the solver


class Precedences:
    """By slot, lower bounds on the rounds from the source, and to the target.

    The bounds see the windows of a slot's own node, and leave those of others to SAT.
    """

    def __init__(
        self, instance: Instance, budget: Budget, rollout: Rollout = UNCONSTRAINED
    ) -> None:
        self._instance, _ = rollout.split(instance)  # linked nodes wait for no other
        self._budget = budget
        self._rollout = rollout
        self.before = self._earliest(instance.source)
        self.after = self._earliest(instance.target)
        if rollout.windows is not None:
            self.before = self._in_windows(self.before, rollout.windows)

    def _in_windows(self, earliest: Array, windows: Windows) -> Array:
        """Put off each slot until its node's window is open."""
        which = windows.which[self._instance.owner].astype(np.int64)
        keys, key_of = np.unique(which * NEVER + earliest, return_inverse=True)
        opened = []
        for key in self._budget.paced(keys.tolist()):
            number, rounds = divmod(key, NEVER)
            opened.append(rounds and windows.distinct[number].next_open(rounds - 1) + 1)
        return np.minimum(opened, NO_WAY)[key_of]

    def _earliest(self, start: Array) -> Array:
        kernel = fastest(EarliestRounds)(self._instance, self._budget.check, start)
        kernel.run()
        return kernel.arrays["earliest"]

    @property
    def longest_chain(self) -> int:
        """A lower bound on the rounds. From `NO_WAY` up, there is no schedule."""
        instance, rollout = self._instance, self._rollout
        ends = self.before[instance.target], self.after[instance.source]
        bound = int(max(end.max() for end in ends))
        if rollout.is_plain:
            return bound
        must_move = instance.source != instance.target
        if rollout.windows is not None:
            opens = np.array([x.next_open(0) for x in rollout.windows.distinct])
            waits = opens[rollout.windows.which] + ends[1]
            bound = max(bound, int(waits[must_move].max(initial=0)))
        for (group, most), end in product(rollout.caps(len(must_move)), ends):
            # The moves that cannot come sooner than one of them queue up behind it.
            latest_first = np.sort(end[group[must_move[group]]])[::-1]
            queue = np.arange(len(latest_first)) // max(most, 1)
            bound = max(bound, int((latest_first + queue).max(initial=0)))
        return bound

    def allowed(self, slots: Array, rounds: int, is_end: bool = True) -> Array:
        """Tell by time and slot whether a schedule of `rounds` could hold it then.

        Unless `is_end`, more rounds may follow, for the nodes whose windows allow it.
        """
        time = np.arange(rounds + 1, dtype=np.int32)[:, None]
        allowed = self.before[slots] <= time
        if self._rollout.windows is not None:
            ends = self._rollout.windows.ends()[self._instance.owner[slots]]
            allowed &= (time < ends) | (self.after[slots] == 0)
        return allowed & (self.after[slots] <= rounds - time) if is_end else allowed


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
        self._instance = instance
        self._rollout = rollout
        self._precedences = precedences
        self._heat = heat
        self._budget = budget
        self.nodes = np.arange(0)  # those on which the last answer rests

    def decide(self, rounds: int, is_end: bool = True) -> Steps[Array | bool | None]:
        """Return routes if there are any, False if not, and None if it is too large.

        Unless `is_end`, the routes need only be the beginning of a schedule.
        """
        solve = partial(self._solve, rounds, is_end)
        n = len(self._instance.source)
        for propagations in _PROPAGATIONS:
            size = _FEWEST_NODES
            with suppress(TooLarge):
                while size < n:
                    hottest = np.sort((-self._heat).argsort(kind="stable")[:size])
                    if (yield from solve(hottest, propagations)) is False:
                        return False
                    size = int(size * _GROWTH)
                effort = math.inf if propagations == _PROPAGATIONS[-1] else propagations
                answer = yield from solve(np.arange(n), 16 * effort)
                if answer is not None:
                    return answer
        self._budget.report("SAT", f"hit its cap of {MOST_CLAUSES:,} clauses")
        return None

    def _solve(
        self, rounds: int, is_end: bool, nodes: Array, propagations: float
    ) -> Steps[Array | bool | None]:
        part = restrict(self._instance, nodes.astype(np.int32))
        rollout = self._rollout.restricted(part)
        for_caps = rounds * clauses_for_caps(rollout, len(nodes))
        # Paid in advance, so that a caller with little effort left never starts it.
        yield _STEPS_TO_SET_UP + steps_to_encode(part.instance, rounds)
        check_size(rounds * len(part.slots) + for_caps)
        yield STEPS_PER_CLAUSE * for_caps
        is_allowed = self._precedences.allowed(part.slots, rounds, is_end)
        with Formula(self._budget) as formula:
            unrolling = Unrolling(
                part.instance, is_allowed, rollout, formula, self._budget
            )
            answer = yield from formula.solve((), propagations)
            self.nodes = nodes
            return unrolling.routes() if answer else answer
