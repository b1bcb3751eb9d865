"""The lightest outages so far, with the cores that bound their weight from below."""

from collections.abc import Iterable
from math import fsum, inf

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import pieces_with
from nx_list_recolor._core.instance import Instance, Part, size_of
from nx_list_recolor._core.outcome import concatenated
from nx_list_recolor._core.runners import Best
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.ways_out.remedies import Outages


class BestOutages(Best):
    result: Array  # nodes without which there is a sequence
    lower_bound: float

    def __init__(self, instance: Instance, weight: Array, off: Array) -> None:
        self.instance = instance
        self.weight = weight
        self.result = off
        self.lower_bound = 0
        self.cores: tuple[Array, ...] = ()
        self.is_no = False  # the instance is known to need an outage
        self.is_lightest = False
        self.effort = inf  # the caller's, of which the last pass may get a fraction
        self.nodes = concatenated([])  # of a piece: each as the whole knows it
        self.cores_joined = 0  # of a piece: how many of its cores the whole has

    def is_proved(self) -> bool:
        return self.is_lightest or not len(self.result)

    def summary(self) -> str:
        return Outages(self.instance, self.weight).describe(self.result)

    def offer(self, off: Array) -> None:
        """Keep nodes that work if they are lighter, or else fewer."""
        if self._size(off) < self._size(self.result):
            self.result = off

    def _size(self, off: Array) -> tuple[float, int]:
        return fsum(self.weight[off].tolist()), len(off)

    def need(self, weight: float) -> None:
        if weight > self.lower_bound:
            self.lower_bound = weight if weight % 1 else int(weight)

    def learn(self, cores: Iterable[Array]) -> None:
        """Add those of `cores` that are new."""
        by_nodes = {core.tobytes(): core for core in (*self.cores, *cores)}
        self.cores = tuple(by_nodes.values())
        self.is_no |= len(self.cores) > 0

    def take(self, other: "BestOutages") -> None:
        self.offer(other.result)
        self.need(other.lower_bound)
        self.learn(other.cores)
        self.is_lightest |= other.is_lightest

    def _on(self, part: Part) -> "BestOutages":
        """Return the outages in some whole components, as a piece by itself."""
        (off,) = np.isin(part.nodes, self.result).nonzero()
        piece = BestOutages(part.instance, self.weight[part.nodes], off)
        piece.nodes = part.nodes
        return piece

    def split(self, budget: Budget) -> list["BestOutages"]:
        pieces = list(map(self._on, pieces_with(self.instance, self.result, budget)))
        total = sum(size_of(piece.instance) for piece in pieces)
        for piece in pieces:
            piece.fraction = size_of(piece.instance) / total
        return pieces

    def join(self, pieces: list["BestOutages"]) -> None:
        """Put the pieces together, which hold all the outages between them."""
        self.offer(concatenated(piece.nodes[piece.result] for piece in pieces))
        self.need(fsum(piece.lower_bound for piece in pieces))
        for piece in pieces:
            if len(piece.cores) > piece.cores_joined:
                new = piece.cores[piece.cores_joined :]
                self.cores += tuple(piece.nodes[core] for core in new)
                self.is_no = True
                piece.cores_joined = len(piece.cores)
        self.is_lightest = all(piece.is_proved() for piece in pieces)
