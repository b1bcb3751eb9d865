"""The cheapest changes into a goal so far, with a lower bound on the cost of any.

Changes are slots that nodes take: the moves of a sequence, or else in no order.
"""

import sys
from contextlib import suppress
from fractions import Fraction

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import pieces_with
from nx_list_recolor._core.instance import Instance, Part
from nx_list_recolor._core.outcome import Context, Steps, concatenated, spliced
from nx_list_recolor._core.runners import Best, improve, published
from nx_list_recolor._core.strategies import Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.maxsat import Exact
from nx_list_recolor.exceptions import RecoloringUndecided


def exact(weight: float) -> Exact:
    return int(weight) if weight.is_integer() else Fraction(weight)


def total_of(weights: Array) -> Exact:
    """Add up weights without rounding, since proofs compare the sums."""
    values, counts = np.unique(weights, return_counts=True)
    return sum(exact(x) * k for x, k in zip(values.tolist(), counts.tolist()))


def _rounded(cost: Exact) -> float:
    """Return a cost as users read it."""
    is_whole = cost.denominator == 1 and cost < 2**53
    return int(cost) if is_whole else float(min(cost, sys.float_info.max))


class Gap(Best):
    """`result` costs `total`, and no changes cost less than `bound`.

    `sunk` is a cost that no changes affect. Only what users see includes it.
    """

    result: Array
    lower_bound: float

    def __init__(
        self,
        instance: Instance,
        is_goal: Array,
        weights: Array,
        changes: Array,
        sunk: Exact = 0,
    ) -> None:
        self.instance = instance
        self.is_goal = is_goal
        self.weights = weights
        self.sunk = sunk
        self.result = changes.astype(np.int32)
        self.total = self.cost(changes)
        self.by_pass = {0: self.result}  # the result at the end of each pass that gains
        self.unavoidable = total_of(weights[~is_goal[instance.source]])
        self.bound: Exact = 0
        self.need(self.unavoidable)
        self.awaits_proof = False  # one without a limit, which makes brief ones a waste
        self.slots = concatenated([])  # of a piece: each as the whole knows it

    def cost(self, changes: Array) -> Exact:
        """Return the total by which all results are judged."""
        return total_of(self.weights[self.instance.owner[changes]])

    def scaled(self, steps: int) -> int:
        """Return what this piece gets in this pass, of `steps` for the whole task."""
        return int(steps * self.fraction) * self.restart_factor

    def is_proved(self) -> bool:
        return self.total <= self.bound

    def summary(self) -> str:
        return f"cost {_rounded(self.total + self.sunk):,}"

    def offer(self, changes: Array) -> None:
        """Keep `changes` if they are cheaper, or as cheap and fewer."""
        self._offer(changes, self.passes)

    def _offer(self, changes: Array, passes: int) -> None:
        total = self.cost(changes)
        if (total, len(changes)) < (self.total, len(self.result)):
            self.result = changes.astype(np.int32)
            self.total = total
            self.by_pass = self.by_pass | {passes: self.result}

    def need(self, cost: Exact) -> None:
        self.bound = max(self.bound, cost)
        self.lower_bound = _rounded(self.bound + self.sunk)

    def take(self, other: "Gap") -> None:
        self._offer(other.result, other.passes)
        self.need(other.bound)

    def on(self, part: Part) -> "Gap":
        """Return the changes of a part's nodes, as a task by itself."""
        is_own = np.isin(self.instance.owner[self.result], part.nodes)
        changes = part.slots.searchsorted(self.result[is_own])
        is_goal = self.is_goal[part.slots]
        piece = Gap(part.instance, is_goal, self.weights[part.nodes], changes)
        piece.slots = part.slots
        piece.awaits_proof = self.awaits_proof
        return piece

    def with_changes_of(self, pieces: list["Gap"]) -> Array:
        """Return the result, with the pieces' changes in place of its own there."""
        parts = [(piece.slots, piece.result) for piece in pieces]
        return spliced(self.result, len(self.is_goal), parts)

    def split(self, budget: Budget) -> list["Gap"]:
        instance = self.instance
        counts = np.bincount(instance.owner[self.result], None, len(self.weights))
        must_change = ~self.is_goal[instance.source]
        (may_gain,) = (counts > must_change).nonzero()
        pieces = list(map(self.on, pieces_with(instance, may_gain, budget)))
        # The searches spend their time on the nodes that change.
        changes = sum(len(piece.result) for piece in pieces)
        for piece in pieces:
            piece.fraction = len(piece.result) / changes
        return pieces

    def join(self, pieces: list["Gap"]) -> None:
        self.offer(self.with_changes_of(pieces))
        self.need(self.unavoidable + sum(x.bound - x.unavoidable for x in pieces))


def lower_cost(table: Table, gap: Gap, context: Context) -> None:
    """Spend the caller's effort on `gap`, which keeps its gains at the timeout."""
    if gap.awaits_proof and context.effort == np.inf:
        context = context._replace(effort=1)  # or the proof would never begin
    with suppress(RecoloringUndecided):
        context.run(improve(table, gap, context))


def prove(gap: Gap, proof: Steps[None], limit: str, context: Context) -> None:
    """Run a proof to its end. If the gap stays open, raise, and blame that `limit`."""
    try:
        context.run(published(gap, proof, context.budget))
    except RecoloringUndecided:
        if not gap.is_proved():
            raise
    if not gap.is_proved():
        raise context.budget.undecided(limit)
