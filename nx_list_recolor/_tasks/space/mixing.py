"""Decide whether every coloring can reach every other, or find two that cannot.

The reductions come first. Every coloring of what they leave extends to the deleted
nodes, and every sequence lifts, so they keep the answer. On each component that is
left, the strategies of `MIXING` race.
"""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from functools import partial
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from nx_list_recolor._core.arrays import gather, sizes
from nx_list_recolor._core.instance import Instance, has_rules, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import STEPS_PER_CLAUSE, Formula, TooLarge
from nx_list_recolor._solver.pipeline import solve
from nx_list_recolor._solver.reductions import Level, Reduction, reduce
from nx_list_recolor._tasks.coloring.greedy import greedy_coloring
from nx_list_recolor._tasks.space.exploration import Census, OutOfMemory
from nx_list_recolor._tasks.space.formulas import Colorings
from nx_list_recolor._tasks.space.frozen import first_frozen
from nx_list_recolor._tasks.space.interchangeable import (
    ColorClasses,
    color_classes,
    renamed,
)
from nx_list_recolor._tasks.space.parts import distinct_components, search_order

_TURN = 1 << 20  # steps; shorter turns find a no sooner, but switching costs
_STEPS_TO_ORDER_A_NODE = 1 << 10  # what plain Python takes, so that turns are fair
_RANDOM_TRIALS = 32  # more find rarer pairs, but slow the strategies that can say yes
_STEPS_PER_RANDOM_TRIAL = 1 << 26  # more decide harder pairs, but delay the next
_STEPS_PER_RENAMING = 1 << 33  # more decide harder pairs, but slow a yes for longer
_MOST_CLASSES_TO_TRY = 4  # more find rarer noes, but slow a yes


class Unreachable(NamedTuple):
    """A coloring that the instance's source cannot reach."""

    held: Array


Verdict: TypeAlias = Literal[True] | Unreachable | None
"""True means mixing, and None that the method cannot tell."""
Method: TypeAlias = Callable[[Instance, Context], Steps[Verdict]]


def peels_away(instance: Instance, context: Context) -> bool:
    """Tell whether deleting free nodes leaves nothing. That needs no source."""
    reduction = _reduce(instance, context, Level.PAPER)
    return reduction.core is None and bool(reduction.slot_alive.all())


def unfrozen_are_connected(instance: Instance) -> bool:
    """Tell whether arXiv:2505.08020 applies to a connected instance."""
    degrees = sizes(instance.arc_start)
    has_room = (sizes(instance.list_start) > degrees).all()
    return bool(has_room and degrees.max() >= 3) and not has_rules(instance)


def unreachable_from_source(
    instance: Instance, context: Context, use_theorems: bool
) -> Array | None:
    """Return a coloring that the source cannot reach, or None if there is none."""
    context.budget.begin("looking for two colorings with no sequence between them")
    if use_theorems:
        verdict = context.run(mixing(instance, context, by_every_method))
    else:
        verdict = context.run(_on_components(instance, context, _by_enumeration_alone))
    if verdict is None:
        raise OutOfMemory  # else enumeration would have decided
    return None if verdict is True else verdict.held


def mixing(instance: Instance, context: Context, method: Method) -> Steps[Verdict]:
    """Reduce, and run `method` on what is left. The source must be a coloring."""
    instance = instance._replace(target=instance.source)
    reduction = _reduce(instance, context, Level.PAPER)
    return _on_core(reduction, context, partial(_reduce_further, method=method))


def _reduce(instance: Instance, context: Context, level: Level) -> Reduction:
    reduction = reduce(instance, context.budget, level)
    assert isinstance(reduction, Reduction)  # the target is the source
    return reduction


def _reduce_further(
    instance: Instance, context: Context, method: Method
) -> Steps[Verdict]:
    """Apply the reductions that may delete colors, and run `method` on the rest."""
    reduction = _reduce(instance, context, Level.THOROUGH)
    yield 8 * size_of(instance)
    # These colors are out of the source's reach, so no coloring may have one.
    (lost,) = (~reduction.slot_alive).nonzero()
    if len(lost):
        try:
            held = yield from _coloring_with_one_of(lost, instance, context)
        except TooLarge:
            return None
        if held is not None:
            return Unreachable(held)
    return (yield from _on_core(reduction, context, method))


def _coloring_with_one_of(
    slots: Array, instance: Instance, context: Context
) -> Steps[Array | None]:
    """Return a coloring that holds one of `slots`, or None if there is none."""
    classes = color_classes(instance, context.budget)
    new = instance.color[slots]
    old = instance.color[instance.source[instance.owner[slots]]]
    class_of = np.append(classes.class_of, -1)  # the last is for colors in no class
    new_class = class_of[classes.points_of(new)]
    old_class = class_of[classes.points_of(old)]
    can_swap = (new_class == old_class) & (new_class >= 0)
    if can_swap.any():  # then renaming the source gives one, and spares SAT
        return _rotated(instance, [int(new[can_swap][0]), int(old[can_swap][0])])
    with Formula(context.budget) as formula:
        colorings = Colorings(instance, formula, context.budget)
        colorings.require_one_of(slots.tolist())
        return (yield from colorings.find(instance.source))


def _rotated(instance: Instance, colors: Sequence[int]) -> Array:
    """Return the source with each of these colors renamed to the next."""
    new_color = dict(zip(colors, [*colors[1:], colors[0]]))
    return renamed(instance, instance.source, new_color)


def _on_core(reduction: Reduction, context: Context, method: Method) -> Steps[Verdict]:
    """Run `method` on what a reduction leaves, and extend its verdict to the whole."""
    core = reduction.core
    if core is None:
        return True
    verdict = yield from _on_components(core.instance, context, method)
    if isinstance(verdict, Unreachable):
        return Unreachable(_extended(core.slots[verdict.held], reduction, context))
    return verdict


def _on_components(
    instance: Instance, context: Context, method: Method
) -> Steps[Verdict]:
    """Let the components take turns. One that is not mixing settles it."""
    components = distinct_components(instance, context.budget)
    tasks = [method(component, context) for component, _ in components]
    verdict: Verdict = True
    with closing(take_turns(tasks, [1.0] * len(tasks), 16 * _TURN)) as events:
        for event in events:
            if isinstance(event, int):
                yield event
                continue
            index, found = event
            if isinstance(found, Unreachable):
                part = components[index].parts[0]
                held = instance.source.copy()
                held[part.nodes] = part.slots[found.held]
                return Unreachable(held)
            if found is None:
                verdict = None
    return verdict


def _extended(held: Array, reduction: Reduction, context: Context) -> Array:
    """Color the deleted nodes, the last first: each then has a color left."""
    slots = gather(reduction.instance.list_start, reduction.deleted[::-1])[0]
    first = np.concatenate([held, slots[reduction.slot_alive[slots]]])
    return greedy_coloring(reduction.instance, first, context)


def by_theorem(instance: Instance, context: Context) -> Steps[Verdict]:
    """Decide only where the frozen colorings are known to be the one obstacle."""
    if not unfrozen_are_connected(instance):
        return None
    classes = color_classes(instance, context.budget)
    return (yield from by_frozen_coloring(instance, classes, context))


def by_every_method(instance: Instance, context: Context) -> Steps[Verdict]:
    classes = color_classes(instance, context.budget)
    return (yield from race(MIXING, instance, classes, context))


def _by_enumeration_alone(instance: Instance, context: Context) -> Steps[Verdict]:
    classes = color_classes(instance, context.budget)
    return (yield from by_enumeration(instance, classes, context))


def by_enumeration(
    instance: Instance, classes: ColorClasses, context: Context
) -> Steps[Verdict]:
    """List the source's component up to renaming, and look for a coloring outside."""
    yield _STEPS_TO_ORDER_A_NODE * len(instance.source)
    order = search_order(instance, context.budget)
    with (
        Census(instance, order, classes, context.budget) as census,
        suppress(OutOfMemory),
    ):
        yield from census.next_component()
        classes = census.classes  # may be fewer than it was given
        kernel = census.kernel
        # Swaps of neighboring points generate all renamings.
        for low, high in pairwise(classes.start.tolist()):
            for point in range(low, high - 1):
                if not census.stabilizer.has_swap(point, point + 1):
                    pair = classes.color[point : point + 2].tolist()
                    return Unreachable(_rotated(instance, pair))
        reached = kernel.states
        for steps in census.every_component():
            if kernel.states > reached:
                return Unreachable(kernel.colorings(reached, reached + 1)[0])
            yield steps
        return True
    return None


def by_frozen_coloring(
    instance: Instance, classes: ColorClasses, context: Context
) -> Steps[Verdict]:
    """Look for a frozen coloring by SAT.

    The source must not be frozen. After the reductions it is not.
    """
    yield _steps_to_write(instance)
    with suppress(TooLarge):
        held = yield from first_frozen(instance, classes, context.budget)
        if held is not None:
            return Unreachable(held)
        if unfrozen_are_connected(instance):
            return True
    return None


def by_random_trials(
    instance: Instance, classes: ColorClasses, context: Context
) -> Steps[Verdict]:
    """Ask the solver for a way from the source to some random colorings."""
    yield _steps_to_try(instance)
    chance = np.random.RandomState(context.new_seed())
    colorings = None
    with Formula(context.budget) as formula, suppress(TooLarge):
        for _ in range(_RANDOM_TRIALS):
            guess = chance.randint(instance.list_start[:-1], instance.list_start[1:])
            held = greedy_coloring(instance, guess, context)
            if held.min() < 0:  # greedy got stuck
                yield _steps_to_write(instance)
                colorings = colorings or Colorings(instance, formula, context.budget)
                model = yield from colorings.find(guess)
                assert model is not None  # the source is one
                held = model
            verdict = yield from _trial(
                instance, held, _STEPS_PER_RANDOM_TRIAL, context
            )
            if verdict is not None:
                return verdict
    return None


def by_renamings(
    instance: Instance, classes: ColorClasses, context: Context
) -> Steps[Verdict]:
    """Ask the solver for a way from the source to some of its renamings, in turns."""

    def attempt(colors: Sequence[int]) -> Steps[Verdict]:
        yield _steps_to_try(instance)
        held = _rotated(instance, colors)
        return (yield from _trial(instance, held, _STEPS_PER_RENAMING, context))

    attempts = [Strategy("a renaming", partial(attempt, x)) for x in _cycles(classes)]
    return (yield from race(attempts))


def _cycles(classes: ColorClasses) -> list[list[int]]:
    """Return a swap and a rotation of each class, which generate all its renamings."""
    cycles = []
    for colors in classes.lists[:_MOST_CLASSES_TO_TRY]:
        cycles.append(colors[:2])
        if len(colors) > 2:
            cycles.append(colors)
    return cycles


def _trial(
    instance: Instance, held: Array, steps: int, context: Context
) -> Steps[Verdict]:
    """Give the solver about `steps` to prove that the source cannot reach `held`."""
    activity = context.budget.activity
    attempt = solve(instance._replace(target=held), context)
    outcome = yield from run_for(attempt, steps + 256 * size_of(instance))
    context.budget.begin(activity)
    yield _steps_to_try(instance)
    return Unreachable(held) if isinstance(outcome, Impossible) else None


def _steps_to_try(instance: Instance) -> int:
    """Estimate the work of a trial that the solver does not count."""
    return _TURN // 16 + 8 * size_of(instance)


def _steps_to_write(instance: Instance) -> int:
    """Estimate the work that plain Python does to set up a formula."""
    return _TURN // 16 + STEPS_PER_CLAUSE * size_of(instance)


MIXING = Table(
    "mixing",
    Strategy("enumeration", by_enumeration, share=8),
    Strategy("frozen coloring", by_frozen_coloring, share=4),
    Strategy("random trials", by_random_trials),
    Strategy(
        "renamings",
        by_renamings,
        share=lambda instance, classes, context: len(_cycles(classes)),
    ),
)
