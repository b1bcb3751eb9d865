"""The stages that decide an instance, in their order.

Each stage settles what it can, and hands the rest to the next one.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain

import numpy as np

from nx_list_recolor._core.budget import logger
from nx_list_recolor._core.components import (
    changing,
    find_components,
)
from nx_list_recolor._core.instance import Instance, Part, size_of
from nx_list_recolor._core.outcome import (
    MOST_MOVES,
    Context,
    Engine,
    Impossible,
    Outcome,
    Possible,
    Steps,
    collected,
)
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.direct import move_or_park
from nx_list_recolor._engines.registry import ENGINES
from nx_list_recolor._engines.three_color import THREE_COLOR, has_three_colors
from nx_list_recolor._engines.walk import WALK, Walk
from nx_list_recolor._solver.color_classes import merge_classes, unmerged
from nx_list_recolor._solver.gadgets import undo_gadgets
from nx_list_recolor._solver.parts import on_core, on_each_component, on_nodes, on_part
from nx_list_recolor._solver.portfolio import DECIDING, all_of, as_strategy
from nx_list_recolor._solver.reductions import Level, reduce
from nx_list_recolor.exceptions import InvalidInstance

METHODS = ("auto", *ENGINES)
_LARGEST_FOR_DIRECT = 256  # slots and arcs; beyond, shortening tries it where needed
_BRIEF_WALK_PASSES = 4, 16, 64  # more would delay the engines that tight parts need
_MOST_FURTHER_ROUNDS = 16  # a round halves each chain of gadgets
_SHAPE_SHARE = 8  # against 1 for a walk, as a polynomial time can still be quadratic


def check_method(method: str) -> None:
    if method not in METHODS:
        raise InvalidInstance(f"method must be one of {METHODS}, not {method!r}")


def solve(
    instance: Instance,
    context: Context,
    method: str = "auto",
    on_executor: Callable[[Engine, Instance, Context], Steps[Outcome | None]]
    | None = None,
) -> Steps[Outcome | None]:
    """Stage 1: answer at once, or reduce. Return None if every engine gave up.

    If given, `on_executor` runs the later stages.
    """
    if not np.count_nonzero(instance.source != instance.target):
        return Possible((), 0)
    few_colors = has_three_colors(instance)
    if method == "auto" and size_of(instance) <= _LARGEST_FOR_DIRECT:
        quick = move_or_park(instance)
        # With three colors, a sequence is promised to be shortest.
        if quick is not None and (quick.shortest_length or not few_colors):
            logger.info("direct answered yes for %d nodes", len(instance.source))
            return quick._replace(is_short=True)
    if method in ("auto", "three_color") and few_colors:
        outcome = yield from _race(instance, context, [as_strategy(THREE_COLOR, 1)])
        if isinstance(outcome, Impossible) and context.wants_moves:
            # The caller will read the reason, and a deadlock is plainer than winding.
            plainer = reduce(instance, context.budget)
            return plainer if isinstance(plainer, Impossible) else outcome
        return outcome
    context.budget.begin("reducing")
    merged = merge_classes(instance, context.budget) if method == "auto" else None
    reduction = reduce(merged.part.instance if merged else instance, context.budget)
    yield 4 * size_of(instance)
    context.budget.begin("searching")
    rest: Engine = partial(_by_shape, rest=_walk_briefly)
    if method != "auto":
        rest = partial(_by_method, method=method)
    if on_executor is not None:
        rest = partial(on_executor, rest)
    may_walk = method in ("auto", "walk")
    outcome = yield from on_core(reduction, context, rest, may_walk=may_walk)
    return unmerged(outcome, merged, context.budget) if merged else outcome


def route(
    instance: Instance, context: Context, most: int = MOST_MOVES
) -> Steps[Array | Impossible | None]:
    """Return the moves of `solve`. None means that it gave up, or had over `most`."""
    outcome = yield from solve(instance, context._replace(wants_moves=True))
    if not isinstance(outcome, Possible):
        return outcome
    if (moves := (yield from collected(outcome.moves, most))) is None:
        context.report("A sequence", f"passed {most:,} moves")
    return moves


def _by_shape(
    instance: Instance, context: Context, rest: Engine
) -> Steps[Outcome | None]:
    """Stage 2: solve the components whose shape has a polynomial algorithm."""
    components = find_components(instance, context.budget)
    left = changing(instance, components)
    groups: list[tuple[Array, Engine]] = []
    for entry in ENGINES.values():
        if entry.shape and left.any():
            fitting = left & entry.shape.fits(instance, components)
            engines = [as_strategy(entry, _SHAPE_SHARE)]
            if entry is not THREE_COLOR:  # which is linear, and has shortest sequences
                engines.append(as_strategy(WALK, 1))
            groups.append((fitting, partial(_race, engines=engines)))
            left = left & ~fitting
    groups.append((left, rest))
    tasks = [
        on_nodes(instance, components.nodes_where(chosen), context, engine)
        for chosen, engine in groups
        if chosen.any()
    ]
    return (yield from all_of(tasks))


def _walk_briefly(instance: Instance, context: Context) -> Steps[Outcome | None]:
    """Stage 3: walk on all components at once, while the two sides come closer."""
    first = Walk(instance, context)
    for passes in _BRIEF_WALK_PASSES:
        apart = len(first.apart)
        if (yield from first.run(passes * size_of(instance))):
            logger.info("walk answered yes for %d nodes", len(instance.source))
            return Possible([first.moves()])
        if len(first.apart) >= apart:
            break
    components = find_components(instance, context.budget)
    left = components.containing(first.apart)
    moves = first.moves()
    moves = moves[~left[components.label[instance.owner[moves]]]]
    nodes = components.nodes_where(left)
    rest = yield from on_nodes(instance, nodes, context, _reduce_further)
    return Possible(chain([moves], rest.moves)) if isinstance(rest, Possible) else rest


def _reduce_further(
    instance: Instance, context: Context, rounds: int = _MOST_FURTHER_ROUNDS
) -> Steps[Outcome | None]:
    """Stage 4: apply the slower reductions, for as long as they delete nodes."""
    again = partial(_reduce_further, rounds=rounds - 1)
    if rounds:
        if (without_gadgets := undo_gadgets(instance, context.budget)) is not None:
            return (yield from on_core(without_gadgets, context, again))
        reduction = reduce(instance, context.budget, Level.THOROUGH)
        yield 8 * size_of(instance)
        if isinstance(reduction, Impossible) or len(reduction.deleted):
            rest = partial(_by_shape, rest=again)
            return (yield from on_core(reduction, context, rest))
    # Stage 5: all engines that apply take turns on each component.
    last = partial(_race, engines=DECIDING, rest=again if rounds else None)
    return (yield from on_each_component(instance, context, last))


def _race(
    instance: Instance,
    context: Context,
    engines: Iterable[Strategy],
    rest: Engine | None = None,
) -> Steps[Outcome | None]:
    """If an engine cuts colors, `rest` goes on from there, or else the same engines."""
    result = yield from race(engines, instance, context._replace(solver=_decide_part))
    if isinstance(result, Part):
        again = rest or partial(_race, engines=engines)
        return (yield from on_part(result, context, again))
    return result


def _decide_part(instance: Instance, context: Context) -> Steps[Outcome | None]:
    rest = partial(_by_shape, rest=_walk_briefly)
    return (yield from on_core(reduce(instance, context.budget), context, rest))


def _by_method(
    instance: Instance, context: Context, method: str
) -> Steps[Outcome | None]:
    """In place of stages 2 to 5: run the one engine that the caller chose."""

    def after_a_cut(part: Instance, context: Context) -> Steps[Outcome | None]:
        rest = partial(_by_method, method=method)
        return (yield from on_core(reduce(part, context.budget), context, rest))

    entry = ENGINES[method]
    alone = partial(_race, engines=[as_strategy(entry, 1)], rest=after_a_cut)
    if entry.shape is None:
        return (yield from on_each_component(instance, context, alone))
    if not entry.shape.fits(instance, find_components(instance, context.budget)).all():
        raise InvalidInstance(
            f"method {method!r} does not apply: after the reductions, each component "
            f"must {entry.shape.in_words}, with no conflicts"
        )
    return (yield from alone(instance, context))
