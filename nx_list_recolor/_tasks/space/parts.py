"""Split an instance into components. Its reconfiguration graph is their product."""

from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import filled
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, Part, restrict
from nx_list_recolor._core.outcome import Context, Impossible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.subgraph import tightest_first
from nx_list_recolor._tasks.coloring.first import first_coloring


class Copies(NamedTuple):
    """A connected instance, and each place where the whole has it."""

    instance: Instance
    parts: list[Part]


def with_source(instance: Instance, context: Context) -> Steps[Instance | Impossible]:
    """Make some coloring the source and the target."""
    held = yield from first_coloring(
        instance, filled(len(instance.source), -1), context
    )
    if isinstance(held, Impossible):
        return held
    return instance._replace(source=held, target=held)


def distinct_components(instance: Instance, budget: Budget) -> list[Copies]:
    """Return the components, the smallest first, with equal ones together."""
    components = find_components(instance, budget)
    found: dict[tuple[bytes, ...], Copies] = {}
    for component in range(components.number):
        budget.check()
        own, nodes, slots = restrict(instance, components.nodes(component))
        arrays = own.list_start, own.color, own.source, own.arc_start, own.head
        key = tuple(array.tobytes() for array in (*arrays, own.rule))
        copies = found.setdefault(key, Copies(own, []))
        copies.parts.append(Part(copies.instance, nodes, slots))
    return sorted(found.values(), key=lambda copies: len(copies.instance.color))


def search_order(instance: Instance, budget: Budget) -> Array:
    """Grow one component after another, so that a dead end shows early."""
    spare = np.diff(instance.list_start) - np.diff(instance.arc_start)
    roots = np.argsort(spare, kind="stable").astype(np.int32)
    components = find_components(instance, budget, roots)
    seeds = components.order[components.start[:-1]].tolist()
    order = np.empty(len(roots), np.int32)
    # Past the last node, the growth would only empty its queue, unwatched.
    for place, node in zip(range(len(order)), tightest_first(instance, seeds)):
        order[place] = node
        budget.check()
    return order[np.argsort(components.label[order], kind="stable")]
