"""The best sequence so far, with a lower bound on the length of any."""

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import pieces_with
from nx_list_recolor._core.instance import Instance, Part, size_of
from nx_list_recolor._core.outcome import Context, Steps, concatenated, spliced
from nx_list_recolor._core.runners import Best
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.shortening import annealed


class BestSequence(Best):
    result: Array
    lower_bound: int

    def __init__(self, instance: Instance, moves: Array) -> None:
        self.instance = instance
        self.result = moves
        self.changing = int(np.count_nonzero(instance.source != instance.target))
        self.lower_bound = self.changing
        # With either of these, planning afresh is not likely to pay.
        self.is_parked = False  # `direct` has done as well as it is now
        self.is_rigid = False  # very long with no move to spare, so the bound is wrong
        self.slots = concatenated([])  # of a piece: each as the whole knows it

    def is_proved(self) -> bool:
        return len(self.result) <= self.lower_bound

    def summary(self) -> str:
        return f"{len(self.result):,} moves"

    def offer(self, moves: Array) -> None:
        if len(moves) < len(self.result):
            self.result = moves

    def need(self, moves: int) -> None:
        self.lower_bound = max(self.lower_bound, moves)

    def take(self, other: "BestSequence") -> None:
        self.offer(other.result)
        self.need(other.lower_bound)

    def anneal(
        self, context: Context, sweeps: int, steps: float, *, has_detours: bool = True
    ) -> Steps[None]:
        start = self.instance, self.result, context
        for moves, spent in annealed(*start, sweeps, steps, has_detours=has_detours):
            self.offer(moves)
            yield spent

    def nodes_with_detours(self) -> Array:
        instance = self.instance
        counts = np.bincount(instance.owner[self.result], None, len(instance.source))
        return (counts > (instance.source != instance.target)).nonzero()[0]

    def on(self, part: Part) -> "BestSequence":
        """Return the moves in some whole components, as a piece by itself."""
        is_own = np.isin(self.instance.owner[self.result], part.nodes)
        moves = part.slots.searchsorted(self.result[is_own]).astype(np.int32)
        piece = BestSequence(part.instance, moves)
        piece.slots = part.slots
        piece.is_parked = self.is_parked
        piece.is_rigid = self.is_rigid
        return piece

    def split(self, budget: Budget) -> list["BestSequence"]:
        parts = pieces_with(self.instance, self.nodes_with_detours(), budget)
        pieces = list(map(self.on, parts))
        total = sum(size_of(piece.instance) for piece in pieces)
        for piece in pieces:
            piece.fraction = size_of(piece.instance) / total
        return pieces

    def join(self, pieces: list["BestSequence"]) -> None:
        parts = [(piece.slots, piece.result) for piece in pieces]
        self.offer(spliced(self.result, len(self.instance.color), parts))
        self.need(self.changing + sum(x.lower_bound - x.changing for x in pieces))
