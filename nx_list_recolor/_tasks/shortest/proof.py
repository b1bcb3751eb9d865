"""Prove a sequence shortest: lower bounds rise and the sequence shrinks to meet."""

from contextlib import closing
from typing import Protocol

import numpy as np

from nx_list_recolor._core.arrays import sizes, starts
from nx_list_recolor._core.components import find_components, three_colored
from nx_list_recolor._core.instance import restrict
from nx_list_recolor._core.outcome import Context, Possible, Steps, concatenated
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.exhaustive import TwoEndedSearch
from nx_list_recolor._engines.three_color import three_color
from nx_list_recolor._sat.formula import MOST_CLAUSES, Formula, TooLarge
from nx_list_recolor._solver.reductions import Level, Reduction, reduce
from nx_list_recolor._tasks.shortest.encoding_distances import Distances, is_tree
from nx_list_recolor._tasks.shortest.fewest_moves import FewestMoves
from nx_list_recolor._tasks.shortest.sequence import BestSequence
from nx_list_recolor.exceptions import RecoloringUndecided

_HEAD_START = 1 << 14  # steps for the search, since tiny instances need no more
# Each annealing has twice the sweeps of the last, and so cools more slowly.
_FIRST_SWEEPS = 32
_MOST_SWEEPS = 2048


class _Prover(Protocol):
    @property
    def lower_bound(self) -> int: ...


class _Proof:
    """The strategies for one component. Each answers True once the gap is closed."""

    def __init__(self, best: BestSequence, context: Context) -> None:
        self.best = best
        self._context = context
        self._provers_at_work = 0

    def by_search(self) -> Steps[bool | None]:
        search = TwoEndedSearch(self.best.instance, self._context)

        def run() -> Steps[Array | None]:
            outcome = yield from search.run()
            return (
                concatenated(outcome.moves) if isinstance(outcome, Possible) else None
            )

        return self._follow(search, run())

    def by_sat(self) -> Steps[bool | None]:
        budget = self._context.budget
        self._provers_at_work += 1
        yield _HEAD_START
        self._provers_at_work -= 1
        with Formula(budget) as formula:
            prover = FewestMoves(self.best.instance, formula)
            try:
                return (yield from self._follow(prover, prover.run()))
            except TooLarge:
                budget.report("SAT", f"hit its cap of {MOST_CLAUSES:,} clauses")
                return None

    def by_distances(self) -> Steps[bool | None]:
        prover = Distances(self.best.instance, self.best.result, self._context.budget)
        return self._follow(prover, prover.run())

    def by_annealing(self) -> Steps[bool | None]:
        """Shorten the sequence, but only while a bound may still rise to meet it."""
        sweeps = _FIRST_SWEEPS
        while self._provers_at_work:
            for steps in self.best.anneal(self._context, sweeps, np.inf):
                if self.best.is_proved():
                    return True
                yield steps
            sweeps = min(2 * sweeps, _MOST_SWEEPS)
        return None

    def _follow(self, prover: _Prover, run: Steps[Array | None]) -> Steps[bool | None]:
        """Take the prover's bound at each pause, and its sequence at the end."""
        self._provers_at_work += 1
        try:
            with closing(run):
                while not self.best.is_proved():
                    steps = next(run)
                    self.best.need(prover.lower_bound)
                    if not self.best.is_proved():
                        yield steps
        except StopIteration as stop:
            self.best.need(prover.lower_bound)
            if stop.value is not None:
                self.best.offer(stop.value)
                self.best.need(len(stop.value))
        finally:
            self._provers_at_work -= 1
        return self.best.is_proved() or None


PROOFS = Table(
    "shortest sequence",
    Strategy("search", _Proof.by_search),
    Strategy("SAT", _Proof.by_sat, 6),
    Strategy(
        "distances",
        _Proof.by_distances,
        lambda proof: 16 if is_tree(proof.best.instance) else 4,
    ),
    Strategy("annealing", _Proof.by_annealing),
)


def close_gap(best: BestSequence, context: Context) -> Steps[None]:
    """Prove each component's moves shortest, the small components first.

    It ends early if every prover gives up. Whatever ends it, `best` keeps the gains.
    """
    reduction = reduce(best.instance, context.budget, Level.KEEP_LENGTH)
    assert isinstance(reduction, Reduction) and reduction.core is not None
    core = reduction.core
    components = find_components(core.instance, context.budget)
    moves = core.slots.searchsorted(best.result).astype(np.int32)
    label = components.label[core.instance.owner[moves]]
    by_component = moves[label.argsort(kind="stable")]
    first_move = starts(np.bincount(label, minlength=components.number))
    has_detour = components.containing(
        core.nodes.searchsorted(best.nodes_with_detours())
    )
    has_three_colors = three_colored(core.instance, components)

    pieces = []
    try:
        for number in sizes(components.start).argsort(kind="stable").tolist():
            if not has_detour[number]:
                continue
            part = restrict(core.instance, components.nodes(number))
            own = by_component[first_move[number] : first_move[number + 1]]
            piece = BestSequence(part.instance, part.slots.searchsorted(own))
            piece.slots = core.slots[part.slots]
            pieces.append(piece)
            if has_three_colors[number]:
                yield from _by_heights(piece, context)
            else:
                yield from race(PROOFS, _Proof(piece, context))
    finally:
        best.join(pieces)


def _by_heights(best: BestSequence, context: Context) -> Steps[None]:
    outcome = yield from three_color(best.instance, context)
    assert isinstance(outcome, Possible)
    best.offer(concatenated(outcome.moves))
    best.need(len(best.result))


def prove_shortest(best: BestSequence, context: Context) -> Array:
    """Return a shortest sequence. If that fails, the budget keeps both bounds."""
    budget = context.budget
    if best.is_proved():
        return best.result
    budget.engine_reports.clear()
    try:
        budget.begin("proving a sequence shortest")
        context.run(close_gap(best, context))
        if not best.is_proved():
            raise budget.undecided("every way to prove it shortest reached its limit")
    except RecoloringUndecided as error:
        budget.best = best.result
        budget.lower_bound = best.lower_bound
        if not best.is_proved():
            bounds = f"from {best.lower_bound:,} to {len(best.result):,} moves"
            error.args = (f"{error} A shortest sequence has {bounds}.",)
            raise
    return best.result
