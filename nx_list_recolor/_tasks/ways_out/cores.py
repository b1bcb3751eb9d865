"""Collect *cores*: sets of items of which every solution needs one.

A sequence restricts to every induced subgraph, so the items on offer in an
impossible subgraph are a core. Each method is given a mask of `chosen` items, finds
cores that it misses, and adds an item of each to it.
"""

from collections.abc import Callable
from itertools import count

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, Part, restrict, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Outcome, Steps, run_for
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.walk import Walk
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._solver.reductions import reduce
from nx_list_recolor._tasks.ways_out.deadlocks import from_both_ends
from nx_list_recolor._tasks.ways_out.hitting_sets import HittingSets
from nx_list_recolor._tasks.ways_out.obstruction import grown_from, nearest
from nx_list_recolor._tasks.ways_out.remedies import Remedy
from nx_list_recolor._tasks.ways_out.trials import trial

_TRIALS_TO_SHRINK = 32  # for each core: a smaller one bounds better, but costs more
_CORES_BEFORE_HALVING = 2  # halves have cheaper trials, wasted if cores are few
_FEWEST_TO_HALVE = 64  # nodes; below it, a trial's fixed cost outweighs its size
_NEIGHBORHOOD = 64  # nodes: a larger one holds more cores, but is harder to decide
_LARGEST_KNOT = 64  # nodes: a larger one seldom is just one obstruction
_FEWEST_FOR_KNOTS = 256  # nodes; below it, a trial of all is as cheap as one of a knot
_PASSES_FOR_KNOTS = 64  # of a walk: more clears more knots of suspicion, but costs more


class NoWayOut(Exception):
    """Even all the items are not enough."""

    def __init__(self, no: Impossible, part: Part) -> None:
        self.no = Impossible(no.reason, part.nodes[no.nodes])


class Cores(HittingSets):
    def __init__(self, remedy: Remedy, context: Context) -> None:
        super().__init__(remedy.weight, context)
        self._remedy = remedy
        self._deadlocks = from_both_ends(remedy.instance, context)

    def break_deadlocks(
        self, chosen: Array, nodes: Array, pick: Callable[[Array], int] | None = None
    ) -> Steps[bool]:
        """Leave no deadlock among `nodes`; tell whether there was one."""
        remedy = self._remedy
        first = remedy.first_holder
        known = len(self)
        for deadlocks in self._deadlocks:
            for around in deadlocks.among(*remedy.in_play(chosen, nodes)):
                core = deadlocks.needed(first + remedy.left_on(around, chosen)) - first
                if not len(core):
                    yield from self._give_up(around)
                item = self.add(core)
                item = pick(core) if pick else item
                chosen[item] = True
                deadlocks.release(first + item)
                yield deadlocks.new_steps()
            yield deadlocks.new_steps()
        return len(self) > known

    def learn(
        self, chosen: Array, part: Part, no: Impossible, effort: int
    ) -> Steps[None]:
        """Take one core from the `no` on what `chosen` leaves of some nodes."""
        core = yield from self._core_in(chosen, part, no, effort)
        chosen[self.add(core)] = True

    def _core_in(
        self, chosen: Array, part: Part, no: Impossible, effort: int
    ) -> Steps[Array]:
        found = yield from grown_from(part.instance, no, self._context, effort)
        # Dropping a node that has no item left would not make the core smaller.
        nodes = part.nodes[found.nodes]
        remedy = self._remedy
        has_item = np.isin(nodes, remedy.node_of[remedy.left_on(nodes, chosen)])
        shrinking = found.shrink(found.nodes[has_item], effort)
        yield from run_for(shrinking, _TRIALS_TO_SHRINK * effort)
        nodes = part.nodes[found.nodes]
        core = remedy.left_on(nodes, chosen)
        if not len(core):
            yield from self._give_up(nodes)
        return core

    def learn_near(self, chosen: Array, seeds: Array, effort: int) -> Steps[bool]:
        """Tell whether a brief trial of the nodes around `seeds` gave a core."""
        around = nearest(self._remedy.instance, seeds, _NEIGHBORHOOD)
        part = self._remedy.applied(chosen, np.sort(around))
        outcome = yield from trial(part.instance, self._context, effort // 4)
        if isinstance(outcome, Impossible):
            yield from self.learn(chosen, part, outcome, effort)
        return isinstance(outcome, Impossible)

    def sweep(
        self, chosen: Array, nodes: Array, effort: int, *, is_half: bool = False
    ) -> Steps[Outcome | None]:
        """Learn from trials of `nodes` until one is not a no; return its outcome.

        Each core costs a trial, so many of them are better sought in smaller parts:
        first in knots, and then in halves.
        """
        for found in count():
            if found == 1 and len(nodes) > _FEWEST_FOR_KNOTS and not is_half:
                yield from self._undo_knots(chosen, np.sort(nodes), effort)
            if found == _CORES_BEFORE_HALVING and len(nodes) > _FEWEST_TO_HALVE:
                for half in np.array_split(nodes, 2):
                    yield from self.sweep(chosen, half, effort, is_half=True)
            part = self._remedy.applied(chosen, np.sort(nodes))
            outcome = yield from trial(part.instance, self._context, 2 * effort)
            if not isinstance(outcome, Impossible):
                break
            yield from self.learn(chosen, part, outcome, effort)
        return outcome

    def _undo_knots(self, chosen: Array, nodes: Array, effort: int) -> Steps[None]:
        """Take a core from each knot that is a no, again and again until none is.

        An item that the new ones make idle is dropped at once. Later, it would take a
        trial of all the nodes.
        """
        while True:
            part = self._remedy.applied(chosen, nodes)
            noes = yield from self._noes_on_knots(part.instance, effort)
            if not noes:
                return
            before = chosen.copy()  # the noes hold only with these
            for no in noes:
                core = yield from self._core_in(before, part, no, effort)
                chosen[self.add(core)] = True
            yield from self.drop_idle(chosen)
            while (yield from self.break_deadlocks(chosen, nodes)):
                yield from self.drop_idle(chosen)

    def _noes_on_knots(
        self, instance: Instance, effort: int
    ) -> Steps[list[Impossible]]:
        """Try each *knot*: a small component that reducing leaves, and a walk too."""
        context = self._context
        reduction = reduce(instance, context.budget)
        yield 8 * size_of(instance)
        if isinstance(reduction, Impossible) or reduction.core is None:
            return []
        left = reduction.core
        components = find_components(left.instance, context.budget)
        is_knot = sizes(components.start) <= _LARGEST_KNOT
        if is_knot.any():
            walk = Walk(left.instance, context)
            yield from walk.run(_PASSES_FOR_KNOTS * size_of(left.instance))
            is_knot &= components.containing(walk.apart)
        noes = []
        for number in is_knot.nonzero()[0].tolist():
            knot = restrict(left.instance, components.nodes(number))
            outcome = yield from trial(knot.instance, context, effort)
            if isinstance(outcome, Impossible):
                nodes = left.nodes[knot.nodes[outcome.nodes]]
                noes.append(Impossible(outcome.reason, nodes))
        return noes

    def _give_up(self, nodes: Array) -> Steps[None]:
        """Raise the reason why no items can help `nodes`."""
        part = self._remedy.applied(self._remedy.weight < np.inf, np.sort(nodes))
        outcome = yield from solve(part.instance, self._context)
        if isinstance(outcome, Impossible):
            raise NoWayOut(outcome, part)
        raise self._context.budget.undecided("every engine reached its limit")
