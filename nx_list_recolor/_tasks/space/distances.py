"""The largest distances in the reconfiguration graph. They add over components."""

from contextlib import suppress

import numpy as np

from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import finish
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.space.automorphisms import automorphisms
from nx_list_recolor._tasks.space.backtracking_kernel import NEEDS_ROOM, ColoringLister
from nx_list_recolor._tasks.space.distances_kernel import Eccentricities
from nx_list_recolor._tasks.space.exploration import (
    ENUMERATION,
    Exploration,
    OutOfMemory,
)
from nx_list_recolor._tasks.space.interchangeable import (
    NO_CLASSES,
    ColorClasses,
    color_classes,
)
from nx_list_recolor._tasks.space.parts import distinct_components, search_order

_MOST_ORBITS_PER_COLORING = 3  # searched one source at a time, over all sources
_BYTES_PER_SEARCHED_COLORING = 24


def farthest(instance: Instance, budget: Budget) -> tuple[Array, int]:
    """Return the slots of a coloring farthest from the source, and its distance."""
    budget.begin("searching outward from the source")
    held, distance = instance.source.copy(), 0
    for component, copies in distinct_components(instance, budget):
        order = search_order(component, budget)
        own, depth = _farthest(
            component, order, color_classes(component, budget), budget
        )
        for part in copies:
            held[part.nodes] = part.slots[own]
        distance += depth * len(copies)
    return held, distance


def _farthest(
    instance: Instance, order: Array, classes: ColorClasses, budget: Budget
) -> tuple[Array, int]:
    # Only a renaming that fixes the source keeps the distances from it.
    classes = classes.fixing(instance.color[instance.source])
    with Exploration(instance, order, classes, budget) as search:
        finish(search.next_component())
    kernel = search.kernel
    return kernel.colorings(kernel.states - 1, kernel.states)[0], kernel.depth


def diameter(instance: Instance, budget: Budget) -> int:
    """Return the largest distance. The instance must be mixing."""
    budget.begin("measuring the distances between colorings")
    return sum(
        _diameter(component, budget) * len(copies)
        for component, copies in distinct_components(instance, budget)
    )


def _diameter(instance: Instance, budget: Budget) -> int:
    order, classes = search_order(instance, budget), color_classes(instance, budget)
    with Reservation(budget, ENUMERATION) as memory:
        sources = _sources(instance, order, classes, memory, budget)
        memory.resize(sources.nbytes)
        if _is_worth_linking(instance, classes, sources):
            with suppress(OutOfMemory):
                return by_linked_search(instance, order, sources, budget)
        return by_separate_searches(instance, order, classes, sources, budget)


def _sources(
    instance: Instance,
    order: Array,
    classes: ColorClasses,
    memory: Reservation,
    budget: Budget,
) -> Array:
    """Return rows of slots, such that every coloring is symmetric to one of them."""
    symmetries, room = automorphisms(instance, order, budget), 1 << 12
    while memory.resize(4 * room * len(order)):
        lister = fastest(ColoringLister)(instance, budget.check, order, classes)
        lister.keep_rows(symmetries, room)
        if lister.run() != NEEDS_ROOM:
            return lister.arrays["rows"].reshape(room, -1)[: lister.row_count]
        room *= 8
    raise OutOfMemory


def _is_worth_linking(
    instance: Instance, classes: ColorClasses, sources: Array
) -> bool:
    share = 0.0
    for held in sources:
        share += 1 / classes.fixing(instance.color[held]).at_most(20).renamings
        if share > _MOST_ORBITS_PER_COLORING:
            return True
    return False


def by_separate_searches(
    instance: Instance,
    order: Array,
    classes: ColorClasses,
    sources: Array,
    budget: Budget,
) -> int:
    return max(
        _farthest(instance._replace(source=held), order, classes, budget)[1]
        for held in sources
    )


def by_linked_search(
    instance: Instance, order: Array, sources: Array, budget: Budget
) -> int:
    """Store every coloring and move, and search from many sources at once."""
    start = instance._replace(source=sources[0])
    with (
        Exploration(start, order, NO_CLASSES, budget) as search,
        Reservation(budget, ENUMERATION) as memory,
    ):
        search.keep_links()
        finish(search.next_component())
        if not memory.resize(_BYTES_PER_SEARCHED_COLORING * search.kernel.states):
            raise OutOfMemory
        states = np.empty(len(sources), np.int32)
        for index, held in enumerate(sources):
            budget.check()
            states[index] = search.kernel.state_of(held)
        # Scattered sources bound the most others.
        np.random.RandomState(0).shuffle(states)
        kernel = fastest(Eccentricities)(*search.links(), states, budget.check)
        kernel.run()
    return kernel.largest
