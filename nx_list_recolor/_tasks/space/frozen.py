"""The colorings in which no node can move, by SAT and up to renaming."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, count, permutations
from typing import TypeVar

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, has_rules
from nx_list_recolor._core.outcome import Steps, finish
from nx_list_recolor._core.types import Array
from nx_list_recolor._sat.formula import Formula
from nx_list_recolor._tasks.space.formulas import FrozenColorings
from nx_list_recolor._tasks.space.interchangeable import (
    ColorClasses,
    color_classes,
    renamed,
)
from nx_list_recolor._tasks.space.parts import distinct_components

_Item = TypeVar("_Item")


def has_restless_node(instance: Instance) -> bool:
    """Tell whether some node has more other colors than its neighbors can block."""
    widest = instance.rules.widest[instance.rules.mirror[instance.rule]]
    load = np.bincount(run_numbers(instance.arc_start), widest, len(instance.source))
    return bool((sizes(instance.list_start) > load + 1).any())


def _cannot_freeze(instance: Instance) -> bool:
    """Tell whether counting alone shows that no coloring is frozen."""
    if has_restless_node(instance):
        return True
    lengths = sizes(instance.list_start)
    degrees = sizes(instance.arc_start)
    if has_rules(instance) or (lengths != degrees + 1).any():
        return False
    # Each closed neighborhood shows its center's list exactly. With one list for all,
    # every color is then on equally many nodes, which SAT would be slow to count.
    colors = len(np.unique(instance.color))
    return bool((lengths == colors).all()) and len(lengths) % colors != 0


def first_frozen(
    instance: Instance, classes: ColorClasses, budget: Budget
) -> Steps[Array | None]:
    """Return a frozen coloring of a connected instance, or None if there is none."""
    if _cannot_freeze(instance):
        return None
    return (yield from _first_by_sat(instance, classes, budget))


def _first_by_sat(
    instance: Instance, classes: ColorClasses, budget: Budget
) -> Steps[Array | None]:
    with Formula(budget) as formula:
        return (yield from FrozenColorings(instance, classes, formula, budget).find())


def _other_orbits(
    instance: Instance, classes: ColorClasses, known: list[Array], budget: Budget
) -> Iterator[Array]:
    """Yield one frozen coloring of each orbit but those that are `known`."""
    with Formula(budget) as formula:
        rest = FrozenColorings(instance, classes, formula, budget)
        for old in known:
            rest.exclude(old)
        while (held := finish(rest.find())) is not None:
            rest.exclude(held)
            yield held


class _FrozenOrbits:
    """The frozen colorings of a connected instance, found as they are asked for."""

    def __init__(
        self, instance: Instance, budget: Budget, use_theorems: bool = True
    ) -> None:
        self._instance = instance
        self.classes = color_classes(instance, budget)
        search = first_frozen if use_theorems else _first_by_sat
        first = finish(search(instance, self.classes, budget))
        self.known = [] if first is None else [first]
        self._further = _other_orbits(instance, self.classes, self.known[:], budget)

    def orbits(self) -> Iterator[Array]:
        """Yield one coloring of each orbit. Each is sought once, for all callers."""
        for index in count() if self.known else ():
            if index == len(self.known):
                held = next(self._further, None)
                if held is None:
                    return
                self.known.append(held)
            yield self.known[index]

    def colorings(self) -> Iterator[Array]:
        """Yield each orbit's coloring under every renaming of the colors it uses."""
        classes = self.classes.lists
        for held in self.orbits():
            present = set(self._instance.color[held].tolist())
            used = [[color for color in own if color in present] for own in classes]
            factors = [partial(permutations, a, len(b)) for a, b in zip(classes, used)]
            for images in _lazy_product(factors):
                new_color = dict(zip(chain(*used), chain(*images)))
                yield renamed(self._instance, held, new_color)


def all_frozen(
    instance: Instance, budget: Budget, use_theorems: bool
) -> Iterator[Array]:
    """Yield every combination of the components' frozen colorings."""
    budget.begin("looking for frozen colorings")
    if use_theorems and has_restless_node(instance):
        return
    factors = []
    parts = []
    for component, copies in distinct_components(instance, budget):
        orbits = _FrozenOrbits(component, budget, use_theorems)
        if not orbits.known:
            return
        factors += [orbits.colorings] * len(copies)
        parts += copies
    for chosen in _lazy_product(factors):
        held = np.empty(len(instance.source), np.int32)
        for part, own in zip(parts, chosen):
            held[part.nodes] = part.slots[own]
        budget.check()
        yield held


def _lazy_product(
    factors: Sequence[Callable[[], Iterator[_Item]]],
) -> Iterator[list[_Item]]:
    """Like `itertools.product`, which would first list each factor. None is empty."""
    running = [factor() for factor in factors]
    items = list(map(next, running))
    while True:
        yield list(items)
        for index in reversed(range(len(factors))):
            item = next(running[index], None)
            if item is not None:
                items[index] = item
                break
            running[index] = factors[index]()
            items[index] = next(running[index])
        else:
            return


def count_frozen(instance: Instance, budget: Budget) -> int:
    """Count the frozen colorings of a connected instance without rules."""
    frozen = _FrozenOrbits(instance, budget)
    # Any color of a list is on its node or on a neighbor, so every orbit is full.
    return sum(frozen.classes.renamings for _ in frozen.orbits())
