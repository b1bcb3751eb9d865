"""Count true literals: against a fixed limit, or against one that keeps rising.

`at_most` writes Sinz's sequential counter, for many rows at once. `Totalizer` is a tree
of sums, with which `maxsat` needs fewer propagations than with such a counter.

The totalizer of python-sat swaps in a handler of Ctrl-C that can crash Python.
"""

import math
from collections import deque
from collections.abc import Iterable

import numpy as np

from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import FALSE, TRUE, Formula

_MOST_FOR_PAIRS = 6  # literals: pairs need no new variables, but grow quadratically


def at_most(formula: Formula, rows: Array, most: int) -> None:
    """Let at most so many literals of each row be true."""
    if _goes_by_pairs(rows.shape[1], most):
        first, second = np.triu_indices(rows.shape[1], 1)
        formula.add_all(-rows[:, first].ravel(), -rows[:, second].ravel())
        return
    literals = rows.ravel()
    # By row and place: the literals before that place reach the count so far.
    before = np.full(rows.shape, TRUE)
    for _ in range(most):
        # By row and place: the literals up to that place reach one more.
        reached = formula.new_variables(rows.size).reshape(rows.shape)
        formula.add_all(-literals, -before.ravel(), reached.ravel())
        formula.add_all(-reached[:, :-1].ravel(), reached[:, 1:].ravel())
        before[:, 0] = FALSE
        before[:, 1:] = reached[:, :-1]
    formula.add_all(-literals, -before.ravel())


def clauses_for_at_most(length: int, most: int) -> int:
    """Return how many clauses `at_most` writes for a row of so many variables."""
    if _goes_by_pairs(length, most):
        return math.comb(length, 2)
    return length + 2 * most * (length - 1)


def _goes_by_pairs(length: int, most: int) -> bool:
    return most == 1 and length <= _MOST_FOR_PAIRS


class Totalizer:
    """A count in unary: ``more_than[k]`` holds if more than k of its literals do."""

    def __init__(self, *halves: "Totalizer", literal: int = 0) -> None:
        self._halves = halves
        self.size: int = sum(half.size for half in halves) or 1
        self.more_than = [] if halves else [literal]

    @classmethod
    def of(cls, literals: Iterable[int], formula: Formula) -> "Totalizer":
        """Pair up the literals in a balanced tree, which counts up to 1 so far."""
        sums = deque(cls(literal=literal) for literal in literals)
        while len(sums) > 1:
            sums.append(cls(sums.popleft(), sums.popleft()))
            sums[-1].count_to(1, formula)
        return sums[0]

    def count_to(self, bound: int, formula: Formula) -> None:
        """Define `more_than` up to `bound`, or as far as there are literals."""
        totals = range(len(self.more_than), min(bound + 1, self.size))
        if not totals:
            return
        for half in self._halves:
            half.count_to(bound, formula)
        self.more_than += [formula.new_variable() for _ in totals]
        left, right = (half.more_than for half in self._halves)
        # One half may pass a count alone, or both together.
        for digits in right, left:
            for k in range(totals.start, len(digits)):
                formula.add([-digits[k], self.more_than[k]])
        for i, digit in enumerate(left, start=1):
            for k in totals:
                if 0 <= k - i < len(right):
                    formula.add([-digit, -right[k - i], self.more_than[k]])
