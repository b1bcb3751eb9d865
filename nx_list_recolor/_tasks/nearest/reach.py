"""Find some sequence into a goal, or prove that there is none.

An ordered search by ejections settles most goals at once. In a component where it
does not, three strategies take turns: that search, a coloring first and then a way to
it, and the exact engines on ever larger subgraphs.
"""

from contextlib import closing
from itertools import chain

import numpy as np

from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, nodes_without, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    concatenated,
    run_for,
)
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.subgraph import growing_subgraphs
from nx_list_recolor._solver.confining import confined
from nx_list_recolor._solver.pipeline import route
from nx_list_recolor._tasks.coloring.ejection import Ejection
from nx_list_recolor._tasks.coloring.first import coloring_in
from nx_list_recolor._tasks.nearest.hub import moves_before_shutting, with_hub
from nx_list_recolor._tasks.nearest.single_moves import single_moves

_PASSES = 16  # in a first attempt: more settles more, but delays the other methods
_PASSES_FOR_ALL = 256  # over many components at once: more is wasted if one is hard
_PYTHON_STEPS = 1 << 15  # what an attempt costs around its kernels
_ROUTE_EFFORT = 128  # for one coloring: more reaches hard ones, but clings to vain ones
_NO_WAY_IN = "node {} can never take a color of its goal"


def reach_goal(
    instance: Instance, is_goal: Array, context: Context, weights: Array | None = None
) -> Steps[Array | Impossible]:
    """Return moves after which every node is on a slot that `is_goal`.

    Finite `weights` steer towards light nodes.
    """
    if is_goal[instance.source].all():
        return concatenated([])
    lost = nodes_without(instance, is_goal)
    if len(lost):
        return Impossible(_NO_WAY_IN, lost[:1])
    if weights is None:
        weights = np.ones(len(instance.source))
    context.budget.begin("searching for a way into the goal")
    first = Ejection(
        instance, instance.source, is_goal, weights, context, is_ordered=True
    )
    if (yield from first.complete(_PASSES * size_of(instance))):
        return single_moves(instance, first.held)

    components = find_components(instance, context.budget)
    is_left = components.containing((first.held < 0).nonzero()[0])
    settled = np.where(is_left[components.label], instance.source, first.held)
    found = [single_moves(instance, settled)]
    if np.count_nonzero(is_left) > 1:
        # Each race has a fixed cost, which would dwarf the work on small components.
        left = restrict(instance, components.nodes_where(is_left))
        attempt = _by_any_coloring(left.instance, is_goal[left.slots], context)
        moves = yield from run_for(attempt, _PASSES_FOR_ALL * size_of(left.instance))
        if moves is not None:
            return concatenated([*found, left.slots[moves]])
    troubled = first.troubled()
    trouble = np.zeros(len(weights), np.int64)
    trouble[troubled] = np.arange(len(troubled), 0, -1)

    def in_component(number: int) -> Steps[Array | Impossible]:
        own, nodes, slots = restrict(instance, components.nodes(number))
        worst = int(trouble[nodes].argmax())
        ways = _Ways(own, is_goal[slots], weights[nodes], worst, context)
        result = yield from ways.first_answer()
        if isinstance(result, Impossible):
            return result._replace(nodes=nodes[result.nodes])
        return slots[result]

    # In turns, so that a hard component cannot hide an easy no.
    tasks = list(map(in_component, is_left.nonzero()[0].tolist()))
    with closing(take_turns(tasks, [1] * len(tasks), 16 * _PYTHON_STEPS)) as events:
        for event in events:
            if isinstance(event, int):
                yield event
            elif isinstance(event[1], Impossible):
                return event[1]
            else:
                found.append(event[1])
    return concatenated(found)


def _by_any_coloring(
    instance: Instance, is_goal: Array, context: Context
) -> Steps[Array | None]:
    """Try to reach the first coloring within the goal that turns up."""
    held = yield from coloring_in(instance, is_goal, context)
    if isinstance(held, Impossible):
        return None
    moves = yield from route(instance._replace(target=held), context)
    return None if isinstance(moves, Impossible) else moves


class _Ways:
    """The strategies for one component, whose `troubled` node was ejected most."""

    def __init__(
        self,
        instance: Instance,
        is_goal: Array,
        weights: Array,
        troubled: int,
        context: Context,
    ) -> None:
        self._instance = instance
        self._weights = weights
        self._troubled = troubled
        self._context = context
        # A color that a node can never take is no goal.
        in_reach = confined(instance, context.budget).slots
        self._is_goal = np.zeros_like(is_goal)
        self._is_goal[in_reach] = is_goal[in_reach]
        self._is_confined = (self._is_goal != is_goal).any()
        self._effort = _PASSES * size_of(instance) + _PYTHON_STEPS

    def first_answer(self) -> Steps[Array | Impossible]:
        lost = nodes_without(self._instance, self._is_goal)
        if len(lost):
            return Impossible(_NO_WAY_IN, lost[:1])
        return (yield from race(WAYS_IN, self))  # no strategy ever gives up

    def _search(self, held: Array, *, is_ordered: bool) -> Ejection:
        return Ejection(
            self._instance,
            held,
            self._is_goal,
            self._weights,
            self._context,
            is_ordered=is_ordered,
        )

    def in_order(self) -> Steps[Array]:
        """Seek a coloring that takes one move for each node that changes."""
        search = self._search(self._instance.source, is_ordered=True)
        yield from search.complete()
        return single_moves(self._instance, search.held)

    def by_target(self) -> Steps[Array | Impossible]:
        """Pick a coloring and seek a way to it, again and again with more effort."""
        instance = self._instance
        context = self._context
        tries = 0
        while True:
            tries += 1
            held = yield from coloring_in(instance, self._is_goal, context)
            if isinstance(held, Impossible):
                reason = "nodes {} have no coloring with the goal colors in their reach"
                return Impossible(reason, held.nodes) if self._is_confined else held
            if tries % 2:  # a near one is easier to reach, but may always be the same
                nearer = self._search(held, is_ordered=False)
                context.run(nearer.anneal(_PASSES * self._effort))
                held = nearer.best
                yield _PASSES * self._effort
            routing = route(instance._replace(target=held), context)
            moves = yield from run_for(routing, _ROUTE_EFFORT * self._effort * tries)
            if isinstance(moves, np.ndarray):
                return moves
            yield _PYTHON_STEPS * tries

    def by_hub(self) -> Steps[Array | Impossible]:
        """Decide ever larger subgraphs. A no there is a no; only the whole is a yes."""
        instance = self._instance
        whole = np.arange(len(instance.source), dtype=np.int32)
        effort = self._effort
        for nodes in chain(growing_subgraphs(instance, [self._troubled]), [whole]):
            part = restrict(instance, np.sort(nodes))
            is_goal = self._is_goal[part.slots]
            if is_goal[part.instance.source].all():
                continue
            is_whole = len(nodes) == len(whole)
            context = self._context._replace(is_trial=not is_whole)
            while True:
                routing = route(with_hub(part.instance, is_goal), context)
                moves = yield from run_for(routing, effort)
                yield _PYTHON_STEPS + 16 * size_of(part.instance)
                if moves is not None:
                    break
                effort *= 4
            if isinstance(moves, Impossible):
                reason = "no moves bring all of nodes {} into their goals at once"
                return Impossible(reason, part.nodes)
            if is_whole:
                return moves_before_shutting(part.instance, moves)
        raise AssertionError("the whole component is outside its goal")


WAYS_IN = Table(
    "first way to a goal",
    Strategy("ordered", _Ways.in_order, 3),
    Strategy("target", _Ways.by_target, 4),
    Strategy("hub", _Ways.by_hub),
)
