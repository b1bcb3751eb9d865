"""Find some sequence into a goal, or prove that there is none.

An ordered search by ejections settles most goals at once. In a component where it
does not, three methods take turns: that search, a coloring first and then a way to it,
and the exact engines on ever larger subgraphs.
"""

from contextlib import closing
from itertools import chain, count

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
from nx_list_recolor._core.turns import first_result, take_turns
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.subgraph import growing_subgraphs
from nx_list_recolor._solver.confining import confined
from nx_list_recolor._solver.pipeline import route
from nx_list_recolor._tasks.coloring.ejection import Ejection
from nx_list_recolor._tasks.coloring.first import coloring_in
from nx_list_recolor._tasks.nearest.hub import with_hub
from nx_list_recolor._tasks.nearest.single_moves import single_moves

_PASSES = 16  # in a first attempt: more settles more, but delays the other methods
_PASSES_FOR_ALL = 256  # over many components at once: more is wasted if one is hard
_PYTHON_STEPS = 1 << 15  # what an attempt costs around its kernels
_ROUTE_EFFORT = 128  # for one coloring: more reaches hard ones, but clings to vain ones
_SHARES = 3, 4, 1  # of the three methods: more favors the goals that need that one
_NO_WAY_IN = "node {} can never take a color of its goal"
_Found = Array | Impossible | None


def reach_goal(
    instance: Instance, is_goal: Array, context: Context, weights: Array | None = None
) -> Steps[Array | Impossible]:
    """Return moves after which every node is on a slot that `is_goal`.

    Finite `weights` steer towards light nodes.
    """
    if is_goal[instance.source].all():
        return concatenated([])
    if len(lost := nodes_without(instance, is_goal)):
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
    trouble = np.zeros(len(weights), np.int64)
    trouble[first.troubled()] = np.arange(len(first.troubled()), 0, -1)

    def in_component(number: int) -> Steps[Array | Impossible]:
        own, nodes, slots = restrict(instance, components.nodes(number))
        ways = _Ways(own, is_goal[slots], weights[nodes], context)
        result = yield from ways.race(int(trouble[nodes].argmax()))
        if isinstance(result, Impossible):
            return result._replace(nodes=nodes[result.nodes])
        return slots[result]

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
    held = yield from coloring_in(instance, is_goal, context)
    if isinstance(held, Impossible):
        return None
    moves = yield from route(instance._replace(target=held), context)
    return None if isinstance(moves, Impossible) else moves


class _Ways:
    def __init__(
        self, instance: Instance, is_goal: Array, weights: Array, context: Context
    ) -> None:
        self._instance, self._weights, self._context = instance, weights, context
        self._is_goal = np.zeros_like(is_goal)
        in_reach = confined(instance, context.budget).slots
        self._is_goal[in_reach] = is_goal[in_reach]
        self._is_confined = (self._is_goal != is_goal).any()
        self._effort = _PASSES * size_of(instance) + _PYTHON_STEPS

    def race(self, troubled: int) -> Steps[Array | Impossible]:
        if len(lost := nodes_without(self._instance, self._is_goal)):
            return Impossible(_NO_WAY_IN, lost[:1])
        tasks = [self._direct(), self._by_target(), self._exact(troubled)]
        result = yield from first_result(tasks, _SHARES)
        assert result is not None  # the searches never give up
        return result

    def _direct(self) -> Steps[_Found]:
        instance, rest = self._instance, (self._is_goal, self._weights, self._context)
        search = Ejection(instance, instance.source, *rest, is_ordered=True)
        yield from search.complete()
        return single_moves(instance, search.held)

    def _by_target(self) -> Steps[_Found]:
        instance, is_goal, context = self._instance, self._is_goal, self._context
        for tries in count(1):
            held = yield from coloring_in(instance, is_goal, context)
            if isinstance(held, Impossible):
                reason = "nodes {} have no coloring with the goal colors in their reach"
                return Impossible(reason, held.nodes) if self._is_confined else held
            if tries % 2:  # a near one is easier to reach, but may always be the same
                held = Ejection(
                    instance, held, is_goal, self._weights, context, is_ordered=False
                ).improve(_PASSES * self._effort)
                yield _PASSES * self._effort
            run = route(instance._replace(target=held), context)
            moves = yield from run_for(run, _ROUTE_EFFORT * self._effort * tries)
            if isinstance(moves, np.ndarray):
                return moves
            yield _PYTHON_STEPS * tries
        return None

    def _exact(self, troubled: int) -> Steps[_Found]:
        """A no on a subgraph is a no. Only the whole can give a yes."""
        instance, settled = self._instance, 0
        whole = np.arange(len(instance.source), dtype=np.int32)
        for effort in (self._effort << 2 * tries for tries in count()):
            for nodes in chain(growing_subgraphs(instance, [troubled]), [whole]):
                part = restrict(instance, np.sort(nodes))
                is_goal = self._is_goal[part.slots]
                if len(nodes) <= settled or is_goal[part.instance.source].all():
                    continue
                trial = self._context._replace(is_trial=len(nodes) < len(whole))
                run = route(with_hub(part.instance, is_goal), trial)
                moves = yield from run_for(run, effort)
                yield _PYTHON_STEPS + 16 * size_of(part.instance)
                if isinstance(moves, Impossible):
                    reason = "no moves bring all of nodes {} into their goals at once"
                    return Impossible(reason, part.nodes)
                if moves is None:
                    break
                if len(nodes) == len(whole):
                    moves = moves[: (moves == len(is_goal)).argmax()]
                    return moves[moves < len(is_goal)]
                settled = len(nodes)
        return None
