"""A shortest sequence, by SAT over each node's moves and their order.

A node *stays* on its source color, then on some colors in between, then on its
target. Stays of neighbors with clashing colors must not overlap, which orders
the *events* that begin and end them. Each stay in between costs a move.

The formula starts as a relaxation, so its optimum is always a lower bound, and
it is tightened only where a model cheats: by a cycle in the order of events, or
by a stay that has no color yet. The first optimum free of cycles is the Hamming
distance plus a smallest feedback vertex set.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import FALSE, STEPS_PER_CLAUSE, TRUE, Formula
from nx_list_recolor._sat.maxsat import Minimizer
from nx_list_recolor._tasks.shortest.cycles import (
    Precedences,
    short_cycles,
    topological_order,
)

_NEVER = -1  # the event that begins a source stay or ends a target stay


class _Stay(NamedTuple):
    begin: int
    end: int
    holds: dict[int, int]  # by slot: the literal that says the stay is on it


class FewestMoves:
    """Event ``2 v`` is node v's first move, and ``2 v + 1`` its last.

    A stay in between is *used* if it begins before the node's last move. The
    stay before the first unused one is cut short by that move.
    """

    def __init__(self, instance: Instance, formula: Formula) -> None:
        self._list_start, self._owner = instance.list_start.data, instance.owner.data
        self._source, self._target = instance.source.data, instance.target.data
        self._formula, self._minimizer = formula, Minimizer(formula)
        self._clashing = cache(clashes_in(instance).of)
        self._hamming = int(np.count_nonzero(instance.source != instance.target))
        self._events, self._arcs = 2 * len(instance.source), len(instance.head)
        self._order: dict[tuple[int, int], int] = {}
        self._stays: list[list[_Stay]] = []  # by node: all but the target stay
        self._stays_on: dict[int, list[_Stay]] = defaultdict(list)  # by slot

    @property
    def lower_bound(self) -> int:
        return self._hamming + self._minimizer.lower_bound

    def run(self) -> Steps[Array]:
        """Return a shortest sequence. There must be one."""
        yield from self._start()
        while True:
            if not (yield from self._minimizer.optimum()):
                raise RuntimeError("no model for an instance that has a sequence")
            model = self._formula.model()
            entered, after = self._read(model)
            order = topological_order(after)
            yield 16 * len(model) + 32 * self._arcs + 512 * len(entered)
            if len(order) < self._events:
                for literals, searched in short_cycles(after, order):
                    if literals:
                        self._formula.add([-x for x in literals if x != TRUE])
                    yield 64 * searched
                continue
            colorless = [
                v for v in range(len(self._stays)) if self._next_used(v) in model
            ]
            if not colorless:
                return np.array([entered[e] for e in order if e in entered], np.int32)
            for node in colorless:
                clauses = self._formula.clauses
                self._add_stay(node)
                yield STEPS_PER_CLAUSE * 2 * (self._formula.clauses - clauses)

    def _before(self, first: int, second: int) -> int:
        if _NEVER in (first, second):
            return FALSE
        if (first, second) not in self._order:
            literal = self._formula.new_variable()
            self._order[first, second], self._order[second, first] = literal, -literal
        return self._order[first, second]

    def _next_used(self, node: int) -> int:
        return self._before(self._stays[node][-1].end, 2 * node + 1)

    def _start(self) -> Steps[None]:
        for node, (source, target) in enumerate(zip(self._source, self._target)):
            self._stays.append([_Stay(_NEVER, 2 * node, {source: TRUE})])
            self._separate(self._stays[node][0])
            self._separate(_Stay(2 * node + 1, _NEVER, {target: TRUE}))
            self._minimizer.penalize(used := self._next_used(node))
            if source == target:  # leaving at all costs two moves
                self._minimizer.penalize(return_move := self._formula.new_variable())
                self._formula.add([-used, return_move])
            yield 2048 + 64 * len(self._clashing(source))

    def _separate(self, stay: _Stay) -> None:
        """Keep a new stay apart from those that it may clash with."""
        for slot, held in stay.holds.items():
            for other_slot in self._clashing(slot):
                for other in self._stays_on.get(other_slot, ()):
                    either = (
                        self._before(stay.end, other.begin),
                        self._before(other.end, stay.begin),
                    )
                    self._formula.add([-held, -other.holds[other_slot], *either])
            self._stays_on[slot].append(stay)

    def _add_stay(self, node: int) -> None:
        formula = self._formula
        previous, used = self._stays[node][-1], self._next_used(node)
        slots = range(self._list_start[node], self._list_start[node + 1])
        holds = {slot: formula.new_variable() for slot in slots}
        stay = _Stay(previous.end, self._events, holds)
        self._events += 1
        self._stays[node].append(stay)
        self._minimizer.penalize(next_used := self._next_used(node))
        formula.add([-next_used, used])
        formula.add([-used, *holds.values()])
        formula.add([-holds[self._target[node]], next_used])
        for slot, held in holds.items():
            formula.add([-held, used])
            formula.add([-held, -previous.holds.get(slot, FALSE)])
            for other in self._clashing(slot):
                neighbor = self._owner[other]
                if self._source[neighbor] == self._target[neighbor] == other:
                    formula.add([-held, self._before(2 * neighbor, 2 * neighbor + 1)])
        self._separate(stay)

    def _read(self, model: set[int]) -> tuple[dict[int, int], Precedences]:
        """Return the slot that each real move enters, and what the model orders."""
        after: Precedences = [{} for _ in range(self._events)]
        entered: dict[int, int] = {}
        spans: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for node, stays in enumerate(self._stays):
            last_move, target = 2 * node + 1, self._target[node]
            for stay in stays:
                slot = next(s for s, held in stay.holds.items() if held in model)
                spans[slot].append(stay[:2])
                if stay.begin != _NEVER:
                    after[stay.begin][stay.end], entered[stay.begin] = TRUE, slot
                if (used := self._order[stay.end, last_move]) not in model:
                    after[last_move][stay.end] = -used
                    break
                after[stay.end][last_move] = used
            spans[target].append((last_move, _NEVER))
            if slot != target:
                entered[last_move] = target
        for slot, own in spans.items():
            for other_slot in self._clashing(slot):
                if other_slot > slot and other_slot in spans:
                    for begin, end in own:
                        for other_begin, other_end in spans[other_slot]:
                            pair = end, other_begin
                            if self._order.get(pair) not in model:
                                pair = other_end, begin
                            after[pair[0]][pair[1]] = self._order[pair]
        return entered, after
