"""The two ways through a no: outages and spare colors.

Each offers *items* to choose. Adding an item to a set that works keeps it working.
"""

from abc import ABC, abstractmethod

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.instance import Instance, Part, clashes_in, restrict
from nx_list_recolor._core.types import Array

_SLOTS_TO_COMPARE = 256  # more finds freer colors, at a scan of neighbors for each


class Remedy(ABC):
    instance: Instance
    weight: Array  # by item; infinite if it is not on offer
    node_of: Array  # by item
    first_holder: int  # the number of item 0 in `Holds`

    @abstractmethod
    def in_play(self, chosen: Array, nodes: Array) -> tuple[Array, Array | None]:
        """Return those of `nodes` that take part, and any mask of the usable slots."""

    def applied(self, chosen: Array, nodes: Array) -> Part:
        """Return what is left to decide on sorted `nodes`, with the chosen items."""
        return restrict(self.instance, *self.in_play(chosen, nodes))

    @abstractmethod
    def offered_on(self, nodes: Array) -> Array:
        """Return the items of finite weight at `nodes`, in their order."""

    def left_on(self, nodes: Array, chosen: Array) -> Array:
        """Return the items on offer at `nodes` that are not chosen."""
        items = self.offered_on(nodes)
        return items[~chosen[items]]

    def most_helpful(
        self, items: Array, blame: Array, chosen: Array, count: int
    ) -> Array:
        """Return `count` of `items` to add to `chosen`, given the `blame` of each."""
        return items[(self.weight[items] / blame).argsort(kind="stable")[:count]]

    @abstractmethod
    def describe(self, items: Array) -> str: ...


class Outages(Remedy):
    """An item is a node, which is switched off."""

    def __init__(self, instance: Instance, weight: Array) -> None:
        self.instance = instance
        self.weight = weight
        self.first_holder = 0
        self.node_of = np.arange(len(weight), dtype=np.int32)

    def in_play(self, chosen: Array, nodes: Array) -> tuple[Array, None]:
        return nodes[~chosen[nodes]], None

    def offered_on(self, nodes: Array) -> Array:
        return nodes[self.weight[nodes] < np.inf]

    def describe(self, items: Array) -> str:
        weights = self.weight[items]
        text = f"{len(items):,} off"
        return text if (weights == 1).all() else f"{text}, of weight {weights.sum():g}"


class SpareColors(Remedy):
    """An item is a slot, which is granted."""

    def __init__(self, instance: Instance, is_spare: Array) -> None:
        self.instance = instance
        self._is_spare = is_spare
        self.weight = np.where(is_spare, 1, np.inf)
        self.node_of = instance.owner
        self.first_holder = len(instance.source)

    def in_play(self, chosen: Array, nodes: Array) -> tuple[Array, Array]:
        return nodes, chosen | ~self._is_spare

    def offered_on(self, nodes: Array) -> Array:
        slots = gather(self.instance.list_start, nodes)[0]
        return slots[self._is_spare[slots]]

    def most_helpful(
        self, items: Array, blame: Array, chosen: Array, count: int
    ) -> Array:
        """Prefer colors that few neighbors block, and one for each node."""
        likely = (-blame).argsort(kind="stable")[: _SLOTS_TO_COMPARE + count]
        items = items[likely]
        in_use = chosen.astype(np.int32)
        in_use[self.instance.source] += 1
        in_use[self.instance.target] += 1
        clashing = clashes_in(self.instance).of
        blockers = np.zeros(len(items))
        for i, slot in enumerate(items[:_SLOTS_TO_COMPARE].tolist()):
            blockers[i] = in_use[clashing(slot)].sum()
        blockers[_SLOTS_TO_COMPARE:] = blockers.max(initial=0)
        nodes = self.node_of[items]
        granted = np.bincount(self.node_of[chosen], minlength=self.first_holder)[nodes]
        order = ((1 + blockers + granted) ** 2 / blame[likely]).argsort(kind="stable")
        is_repeat = np.ones(len(items), bool)
        is_repeat[np.unique(nodes[order], return_index=True)[1]] = False
        return items[order[is_repeat.argsort(kind="stable")[:count]]]

    def describe(self, items: Array) -> str:
        return f"{len(items):,} spare color{'s' * (len(items) != 1)}"
