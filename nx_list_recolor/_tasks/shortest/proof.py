"""Prove a sequence shortest: lower bounds rise and the sequence shrinks to meet."""

from collections.abc import Iterator
from contextlib import closing
from itertools import count

import numpy as np

from nx_list_recolor._core.arrays import sizes, starts
from nx_list_recolor._core.components import find_components, three_colored
from nx_list_recolor._core.instance import Instance, Part, has_rules, restrict
from nx_list_recolor._core.outcome import Context, Possible, Steps, concatenated
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.exhaustive import TwoEndedSearch
from nx_list_recolor._engines.three_color import three_color
from nx_list_recolor._sat.formula import MOST_CLAUSES, Formula, TooLarge
from nx_list_recolor._solver.reductions import Level, Reduction, reduce
from nx_list_recolor._solver.shortening import Shortener
from nx_list_recolor._tasks.shortest.encoding_distances import Distances
from nx_list_recolor._tasks.shortest.fewest_moves import FewestMoves
from nx_list_recolor._tasks.shortest.own_moves import own_moves
from nx_list_recolor.exceptions import RecoloringUndecided


class _Gap:
    """The best sequence for one component, and a lower bound on its length."""

    def __init__(self, instance: Instance, moves: Array, context: Context) -> None:
        self._instance, self._context = instance, context
        self._shortener = Shortener(instance, moves, context)
        self.lower_bound = int(np.count_nonzero(instance.source != instance.target))
        self._provers: list[TwoEndedSearch | FewestMoves | Distances] = []

    @property
    def best(self) -> Array:
        return self._shortener.best

    def close(self, has_three_colors: bool) -> Steps[None]:
        if has_three_colors:
            outcome = yield from three_color(self._instance, self._context)
            assert isinstance(outcome, Possible)
            return self._settle(concatenated(outcome.moves))
        search = TwoEndedSearch(self._instance, self._context)
        distances = Distances(self._instance, self.best, self._context.budget)
        self._provers += search, distances
        tasks: list[Steps[object]] = [search.run(), self._by_sat(), self._improve()]
        tasks += self._by_node(), distances.run()
        shares = [1, 6, 1, 2, 16 if distances.is_on_tree else 4]
        proving = {0, 1, 4}  # the other tasks do not keep a proof going
        with closing(take_turns(tasks, shares, 1)) as events:
            for event in events:
                bounds = (prover.lower_bound for prover in self._provers)
                self.lower_bound = max(self.lower_bound, *bounds)
                if not isinstance(event, int):
                    proving.discard(event[0])
                    if isinstance(event[1], Possible):
                        self._settle(concatenated(event[1].moves))
                if self.lower_bound >= len(self.best) or not proving:
                    break
                if isinstance(event, int):
                    yield event

    def _settle(self, shortest: Array) -> None:
        self._shortener.best, self.lower_bound = shortest, len(shortest)

    def _by_node(self) -> Steps[None]:
        if has_rules(self._instance):
            bound = yield from own_moves(self._instance)
            self.lower_bound = max(self.lower_bound, bound)

    def _by_sat(self) -> Steps[None]:
        budget = self._context.budget
        yield 1 << 14  # the search goes first, since tiny instances need no more
        with Formula(budget) as formula:
            prover = FewestMoves(self._instance, formula)
            self._provers.append(prover)
            try:
                self._settle((yield from prover.run()))
            except TooLarge:
                budget.report("SAT", f"hit its cap of {MOST_CLAUSES:,} clauses")

    def _improve(self) -> Steps[None]:
        for attempt in count():
            yield from self._shortener.anneal(32 << min(attempt, 6), np.inf)
            yield 1024


def prove_shortest(instance: Instance, moves: Array, context: Context) -> Array:
    """Return a shortest sequence, given any. The budget keeps both bounds."""
    budget, pieces = context.budget, [moves]
    lower_bound = int(np.count_nonzero(instance.source != instance.target))
    if len(moves) == lower_bound:
        return moves
    budget.engine_reports.clear()
    try:
        budget.begin("proving a sequence shortest")
        for index, part, has_three_colors in _split(instance, pieces, context):
            gap = _Gap(part.instance, part.slots.searchsorted(pieces[index]), context)
            lower_bound -= gap.lower_bound
            try:
                context.run(gap.close(has_three_colors))
            finally:
                lower_bound += gap.lower_bound
                pieces[index] = part.slots[gap.best]
        if lower_bound < sum(map(len, pieces)):
            raise budget.undecided("every way to prove it shortest reached its limit")
    except RecoloringUndecided as error:
        best = budget.best = concatenated(pieces)
        budget.lower_bound = lower_bound
        if len(best) > lower_bound:
            bounds = f"from {lower_bound:,} to {len(best):,} moves"
            error.args = (f"{error} A shortest sequence has {bounds}.",)
            raise
    return concatenated(pieces)


def _split(
    instance: Instance, pieces: list[Array], context: Context
) -> Iterator[tuple[int, Part, bool]]:
    """Cut the one sequence in `pieces` by component; yield those with spare moves."""
    reduction = reduce(instance, context.budget, Level.KEEP_LENGTH)
    assert isinstance(reduction, Reduction) and reduction.core is not None
    core = reduction.core
    components = find_components(core.instance, context.budget)
    (moves,) = pieces
    label = components.label[core.nodes.searchsorted(instance.owner[moves])]
    counts = np.bincount(label, minlength=components.number)
    changed = core.instance.source != core.instance.target
    spare = counts - np.bincount(components.label[changed], minlength=components.number)
    pieces[:] = [moves[spare[label] == 0]]
    by_label, bounds = moves[label.argsort(kind="stable")], starts(counts)
    chosen = [
        c
        for c in np.argsort(sizes(components.start), kind="stable").tolist()
        if spare[c]
    ]
    pieces += (by_label[bounds[c] : bounds[c + 1]] for c in chosen)
    easy = three_colored(core.instance, components)
    for index, component in enumerate(chosen, start=1):
        part = restrict(core.instance, components.nodes(component))
        whole = Part(part.instance, core.nodes[part.nodes], core.slots[part.slots])
        yield index, whole, bool(easy[component])
