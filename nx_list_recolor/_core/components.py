"""Connected components, and the shapes that have polynomial algorithms."""

from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct, run_numbers, sizes, starts
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.components_kernel import BreadthFirst
from nx_list_recolor._core.instance import Instance, Part, restrict, size_of
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array

_MOST_BATCHES = 16  # more keep more workers busy, and send more messages
_SMALLEST_TO_SPLIT = 1 << 10  # slots and arcs; each piece has its fixed costs
_MOST_OF_ALL = 0.75  # more splits more graphs, for ever less gain in time


class Components(NamedTuple):
    label: Array  # by node
    order: Array  # the nodes, breadth first, one component after another
    start: Array  # component c is order[start[c]:start[c + 1]]

    @property
    def number(self) -> int:
        return len(self.start) - 1

    def nodes(self, component: int) -> Array:
        return np.sort(self.order[self.start[component] : self.start[component + 1]])

    def nodes_where(self, chosen: Array) -> Array:
        return chosen[self.label].nonzero()[0].astype(np.int32)

    def containing(self, nodes: Array) -> Array:
        """Tell for each component whether it has one of `nodes`."""
        result = np.zeros(self.number, bool)
        result[self.label[nodes]] = True
        return result


def find_components(
    instance: Instance, budget: Budget, roots: Array | None = None
) -> Components:
    n = len(instance.source)
    if roots is None:
        roots = np.arange(n, dtype=np.int32)
    search = fastest(BreadthFirst)(
        instance.arc_start, instance.head, roots, budget.check
    )
    count = search.run()
    label, order = search.arrays["label"], search.arrays["order"]
    return Components(label, order, starts(np.bincount(label, minlength=count)))


def changing(instance: Instance, components: Components) -> Array:
    """Tell for each component whether its source and its target differ."""
    return components.containing((instance.source != instance.target).nonzero()[0])


def batches(instance: Instance, components: Components, chosen: Array) -> list[Part]:
    """Deal the `chosen` components into a few parts, the largest first."""
    by_size = np.argsort(-sizes(components.start), kind="stable")
    by_size = by_size[chosen[by_size]]
    batch = np.full(components.number, -1)
    batch[by_size] = np.arange(len(by_size)) % _MOST_BATCHES
    return [
        restrict(instance, components.nodes_where(batch == number))
        for number in range(batch.max(initial=-1) + 1)
    ]


def pieces_with(instance: Instance, nodes: Array, budget: Budget) -> list[Part]:
    """Return batches of the components that hold `nodes`, to work on side by side.

    There are none if one component is most of those, or all is too small to pay.
    """
    if size_of(instance) < _SMALLEST_TO_SPLIT:
        return []
    components = find_components(instance, budget)
    chosen = components.containing(nodes)
    counts = sizes(components.start)[chosen]
    if counts.max(initial=0) >= _MOST_OF_ALL * counts.sum():
        return []
    return batches(instance, components, chosen)


def from_far_end(
    instance: Instance, components: Components, budget: Budget
) -> Components:
    """Search each component again, from the node that was found last."""
    return find_components(instance, budget, components.order[components.start[1:] - 1])


def local_colors(instance: Instance, components: Components) -> Array:
    """Renumber the colors from 0 within each component; return them by slot."""
    width = int(instance.color.max()) + 1
    first_key = components.label[instance.owner].astype(np.int64) * width
    keys = first_key + instance.color
    used = distinct(keys)
    return (used.searchsorted(keys) - used.searchsorted(first_key)).astype(np.int32)


def _with_rules(instance: Instance, components: Components) -> Array:
    return components.containing(instance.head[instance.rule != DIFFER])


def three_colored(instance: Instance, components: Components) -> Array:
    """Tell for each component whether it has three colors at most, and no rules."""
    fourth = instance.owner[local_colors(instance, components) > 2]
    return ~(components.containing(fourth) | _with_rules(instance, components))


def trees(instance: Instance, components: Components) -> Array:
    arcs = np.bincount(components.label, sizes(instance.arc_start), components.number)
    return arcs == 2 * sizes(components.start) - 2


def caterpillars(instance: Instance, components: Components) -> Array:
    """Tell for each component whether it is a caterpillar with no rules."""
    to_inner_node = (sizes(instance.arc_start) > 1)[instance.head]
    inner_neighbors = np.bincount(run_numbers(instance.arc_start)[to_inner_node])
    branched = components.containing((inner_neighbors > 2).nonzero()[0])
    return trees(instance, components) & ~(branched | _with_rules(instance, components))
