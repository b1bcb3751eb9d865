"""Count the components of the reconfiguration graph, by their size."""

from collections import Counter
from contextlib import closing

from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context, Steps, finish, resume
from nx_list_recolor._solver.confining import confined
from nx_list_recolor._tasks.space.counting import count_colorings
from nx_list_recolor._tasks.space.exploration import ENUMERATION, Census, OutOfMemory
from nx_list_recolor._tasks.space.frozen import count_frozen
from nx_list_recolor._tasks.space.interchangeable import color_classes
from nx_list_recolor._tasks.space.mixing import (
    by_theorem,
    mixing,
    unfrozen_are_connected,
)
from nx_list_recolor._tasks.space.parts import distinct_components, search_order

_STEPS_BEFORE_THEORY = 1 << 20  # more spare small instances SAT, and delay large ones
_BYTES_PER_ENTRY = 160  # of a dict of small integers


def component_sizes(
    instance: Instance, context: Context, use_theorems: bool
) -> dict[int, int]:
    """Map each size to its number of components. The source must be a coloring."""
    context.budget.begin("counting colorings")
    total = Counter({1: 1})
    for component, copies in distinct_components(instance, context.budget):
        own = _of_connected(component, context, use_theorems)
        times = len(copies)
        if len(own) == 1:
            [(size, number)] = own.items()
            own = Counter({size**times: number**times})
            times = 1
        for _ in range(times):
            total = _product(total, own, context.budget)
    return dict(sorted(total.items()))


def count_reachable(instance: Instance, context: Context, use_theorems: bool) -> int:
    """Return the size of the source's component."""
    context.budget.begin("counting colorings")
    if use_theorems:
        instance = confined(instance, context.budget).instance
    total = 1
    for component, copies in distinct_components(instance, context.budget):
        if not _is_frozen(component, context.budget):
            # Theory also reports the frozen colorings, whose components are smaller.
            own = _of_connected(component, context, use_theorems, only_source=True)
            total *= max(own) ** len(copies)
    return total


def _is_frozen(instance: Instance, budget: Budget) -> bool:
    return len(confined(instance, budget).slots) == len(instance.source)


def _product(a: Counter[int], b: Counter[int], budget: Budget) -> Counter[int]:
    """Return the sizes of the components in the product of two graphs."""
    result: Counter[int] = Counter()
    with Reservation(budget, ENUMERATION) as memory:
        for size, number in a.items():
            budget.check()
            digits = (size.bit_length() + number.bit_length()) // 7
            if not memory.resize((len(a) + len(result)) * (_BYTES_PER_ENTRY + digits)):
                raise OutOfMemory
            for other_size, other_number in b.items():
                result[size * other_size] += number * other_number
    return result


def _of_connected(
    instance: Instance, context: Context, use_theorems: bool, only_source: bool = False
) -> Counter[int]:
    """Begin a census. If it takes long, try the theorems before going on with it."""
    with closing(by_census(instance, context.budget, only_source)) as census:
        return (
            finish(resume(census, _STEPS_BEFORE_THEORY))
            or (by_theory(instance, context) if use_theorems else None)
            or finish(census)
        )


def by_census(
    instance: Instance, budget: Budget, only_source: bool = False
) -> Steps[Counter[int]]:
    """Count the components of each size, by meeting every orbit of colorings."""
    order = search_order(instance, budget)
    classes = color_classes(instance, budget)
    found: Counter[int] = Counter()
    with Census(instance, order, classes, budget) as census:
        classes = census.classes
        arrays = census.kernel.arrays
        while (yield from census.next_component()):
            # The component's orbits are shared out among its images under renaming.
            images = classes.renamings // census.stabilizer.order
            found[classes.count_colorings(arrays["tally"]) // images] += images
            if only_source:
                break
    # The kernel does not stop for its small components, but only counts them.
    for size in arrays["small"].nonzero()[0].tolist():
        found[size] += int(arrays["small"][size]) * classes.renamings
    return found


def by_theory(instance: Instance, context: Context) -> Counter[int] | None:
    """If the unfrozen colorings are known to be connected, only count them."""
    if unfrozen_are_connected(instance):
        frozen = count_frozen(instance, context.budget)
    elif context.run(mixing(instance, context, by_theorem)) is True:
        frozen = 0
    else:
        return None
    unfrozen = count_colorings(instance, context.budget) - frozen
    return Counter({1: frozen}) + Counter([unfrozen] if unfrozen else [])
