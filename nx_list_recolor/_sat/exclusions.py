"""The clauses that keep neighbors off clashing colors, without one for each pair.

Slots of a node that forbid the same slots of a neighbor share one clause. It speaks
of *unions*: variables that each slot of a set implies, and that all of a node's
edges share. A long run of slots is the union of two whose length is a power of two.
So an edge costs one clause for each color under a distance, however wide, and three
under "differ mod 3". Unit propagation loses nothing by it.
"""

from array import array
from itertools import chain, pairwise, product

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.exclusions_kernel import ClashRuns
from nx_list_recolor._sat.formula import (
    FALSE,
    MOST_CLAUSES,
    STEPS_PER_CLAUSE,
    Formula,
    check_size,
)

_Runs = tuple[int, ...]  # places in a list, as low, high, low, high...
_SMALLEST_UNION = 3  # less saves clauses, and costs variables
_LONGEST_PLAIN_RUN = 4  # more saves variables, and costs clauses
_WORK_BETWEEN_CHECKS = 1 << 12  # less stops sooner, and reads the clock more


def steps_to_encode(instance: Instance, copies: int = 1) -> int:
    """Estimate the work, so that a caller can take its turn before it starts."""
    per_copy = sizes(instance.list_start)[instance.head].sum(dtype=np.int64) // 2
    clauses = copies * (int(per_copy) + len(instance.color))
    return STEPS_PER_CLAUSE * min(clauses, MOST_CLAUSES)


class Exclusions:
    """Clauses over *terms*: the instance's slots, and after them the unions.

    Within a pattern, a term i >= 0 is a place in a node's list, and a negative term
    ``~j`` is the set of runs with the number j.
    """

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._budget = budget
        self._list_start = instance.list_start.data
        self._slots = self._terms = len(instance.color)
        self._runs: list[_Runs] = []
        self._number: dict[_Runs, int] = {}
        self._union_of: dict[tuple[int, int], int] = {}  # by node and term
        self._members = array("i")
        self._unions = array("i")
        self._first = array("i")
        self._second = array("i")
        self._exclude_on_edges(instance)

    def __len__(self) -> int:
        return len(self._first) + len(self._members)

    def add_to(self, formula: Formula, literals: Array) -> None:
        """Let no two clashing slots both have their one of `literals` true."""
        members = np.asarray(self._members)
        unions = np.asarray(self._unions)
        is_possible = np.zeros(self._terms, bool)
        is_possible[: self._slots] = literals != FALSE
        # A union is possible if a member is, and members may be unions.
        while len(new := unions[is_possible[members] & ~is_possible[unions]]):
            self._budget.check()
            is_possible[new] = True
        further = formula.new_variables(self._terms - self._slots)
        literals = np.where(is_possible, np.concatenate([literals, further]), FALSE)
        formula.add_all(-literals[members], literals[unions])
        first = np.asarray(self._first)
        second = np.asarray(self._second)
        formula.add_all(-literals[first], -literals[second])

    def _exclude_on_edges(self, instance: Instance) -> None:
        """List the clauses. Edges with equal rules and lists share a pattern."""
        clashes = fastest(ClashRuns)(instance, self._budget.check)
        kind = self._list_kinds(instance)
        tails = run_numbers(instance.arc_start)
        (arcs,) = (tails < instance.head).nonzero()
        columns = arcs, tails[arcs], instance.head[arcs], instance.rule[arcs]
        patterns: dict[tuple[int, int, int], tuple[list[int], list[int]]] = {}
        work = 0
        for arc, u, v, rule in zip(*(column.data for column in columns)):
            key = rule, kind[u], kind[v]
            if key not in patterns:
                patterns[key] = self._pattern(clashes.along(u, arc))
            own, other = patterns[key]
            self._first.fromlist(self._at(u, own))
            self._second.fromlist(self._at(v, other))
            work += 1 + len(own)
            if work > _WORK_BETWEEN_CHECKS:
                work = 0
                self._check()
        self._check()

    def _check(self) -> None:
        self._budget.check()
        check_size(len(self))

    def _list_kinds(self, instance: Instance) -> list[int]:
        """Number the nodes' lists, equal ones alike."""
        known: dict[bytes, int] = {}
        kinds = []
        for node, (low, high) in enumerate(pairwise(self._list_start)):
            kinds.append(known.setdefault(instance.color[low:high].tobytes(), node))
            if not node % _WORK_BETWEEN_CHECKS:
                self._budget.check()
        return kinds

    def _pattern(self, groups: dict[_Runs, list[int]]) -> tuple[list[int], list[int]]:
        """Return the clauses of every edge with these clashes, as two columns."""
        first = []
        second = []
        for forbidden, own in groups.items():
            for a, b in product(self._cover(tuple(own)), self._cover(forbidden)):
                first.append(a)
                second.append(b)
            if not len(first) % _WORK_BETWEEN_CHECKS:
                self._budget.check()
        return first, second

    def _cover(self, runs: _Runs) -> list[int]:
        """Return the few terms that stand for a set of places."""
        if len(runs) == 2 and runs[1] - runs[0] < _SMALLEST_UNION:
            return list(range(*runs))
        if runs not in self._number:
            self._number[runs] = len(self._runs)
            self._runs.append(runs)
        return [~self._number[runs]]

    def _at(self, node: int, terms: list[int]) -> list[int]:
        """Turn a pattern's terms into those of one node."""
        start = self._list_start[node]
        known = self._union_of.get
        return [
            start + term
            if term >= 0
            else known((node, term)) or self._union(node, term)
            for term in terms
        ]

    def _union(self, node: int, term: int) -> int:
        """Make a node's term for a set of runs, out of smaller ones."""
        runs = self._runs[~term]
        low = runs[0]
        high = runs[-1]
        if len(runs) > 2:
            parts = list(chain(*map(self._cover, zip(runs[::2], runs[1::2]))))
        elif high - low > _LONGEST_PLAIN_RUN:
            half = 1 << (high - low - 1).bit_length() - 1
            parts = self._cover((low, low + half)) + self._cover((high - half, high))
        else:
            parts = list(range(low, high))
        members = self._at(node, parts)
        union = self._union_of[node, term] = self._terms
        self._terms += 1
        self._members.fromlist(members)
        self._unions.fromlist([union] * len(members))
        if len(self._members) % _WORK_BETWEEN_CHECKS < len(members):
            self._check()
        return union
