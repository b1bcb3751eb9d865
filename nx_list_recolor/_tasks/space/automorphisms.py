"""Find permutations of the nodes that keep every list and every clash.

They only save work, so the search may stop before it has them all.
"""

from collections.abc import Hashable, Iterator

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in, size_of
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array

_LARGEST_INSTANCE = 1 << 13  # slots and arcs; matching runs as plain Python
_MOST_TRIES = 1 << 17  # more find more symmetries, but delay the searches they spare
_MOST_AUTOMORPHISMS = 1 << 10  # each may spare searches, but costs a look-up a start


def automorphisms(instance: Instance, order: Array, budget: Budget) -> Array:
    """Return a row of images for each one found. `order` grows the connected graph."""
    identity = tuple(range(len(order)))
    generators = []
    if size_of(instance) <= _LARGEST_INSTANCE:
        generators = list(_Matcher(instance, order.tolist(), budget).generators())
    # Multiply the generators out, breadth first.
    found = [identity]
    seen = {identity}
    for known in found:
        if len(found) > _MOST_AUTOMORPHISMS:
            break
        budget.check()
        for generator in generators:
            product = tuple(map(generator.__getitem__, known))
            if product not in seen:
                seen.add(product)
                found.append(product)
    return np.array(found, np.int32)[1:]


class _Matcher:
    """Maps nodes to others of their *kind*, which have the same list and degree."""

    def __init__(self, instance: Instance, order: list[int], budget: Budget) -> None:
        self._order = order
        self._budget = budget
        self._tries = 0
        along = clashes_in(instance).along
        color = instance.color.tolist()
        numbers: dict[Hashable, int] = {DIFFER: 0}
        self._kind: list[int] = []
        self._edges: list[dict[int, int]] = []  # by node: each neighbor's clashes
        for node in range(len(order)):
            slots = range(*instance.list_start[node : node + 2])
            edges = {}
            for arc in range(*instance.arc_start[node : node + 2]):
                budget.check()
                rule: Hashable = DIFFER
                if instance.rule[arc] != DIFFER:
                    rows = (map(color.__getitem__, along(arc, x)) for x in slots)
                    rule = tuple(map(tuple, rows))
                edges[int(instance.head[arc])] = numbers.setdefault(rule, len(numbers))
            kind = len(edges), *color[slots.start : slots.stop]
            self._kind.append(numbers.setdefault(kind, len(numbers)))
            self._edges.append(edges)

    def generators(self) -> Iterator[list[int]]:
        """For each node, map it anywhere it can go while the earlier ones stay."""
        orbit = {node: {node} for node in self._order}
        for depth, node in reversed(list(enumerate(self._order))):
            fixed = {v: v for v in self._order[:depth]}
            for image in self._candidates(node, fixed):
                if image in orbit[node]:
                    continue
                mapping = self._complete({**fixed, node: image})
                if mapping:
                    yield [mapping[v] for v in range(len(mapping))]
                    for v, w in mapping.items():
                        if orbit[v] is not orbit[w]:
                            union = orbit[v] | orbit[w]
                            orbit.update(dict.fromkeys(union, union))
            if self._tries > _MOST_TRIES:
                return

    def _candidates(self, node: int, mapping: dict[int, int]) -> list[int]:
        """List the free images of `node` that keep its edges to the mapped nodes."""
        self._budget.check()
        self._tries += 1 + len(mapping) // 32
        taken = set(mapping.values())
        edges = self._edges
        ties = [(mapping[v], rule) for v, rule in edges[node].items() if v in mapping]
        return [
            image
            for image in (edges[ties[0][0]] if ties else self._order)
            if image not in taken
            and self._kind[image] == self._kind[node]
            and all(edges[image].get(v) == rule for v, rule in ties)
        ]

    def _complete(self, mapping: dict[int, int]) -> dict[int, int] | None:
        """Extend `mapping` to all nodes by backtracking, or return None."""
        choices: list[list[int]] = []
        while len(mapping) < len(self._order):
            choices.append(self._candidates(self._order[len(mapping)], mapping))
            while not choices[-1]:
                choices.pop()
                mapping.popitem()
                if not choices or self._tries > _MOST_TRIES:
                    return None
            mapping[self._order[len(mapping)]] = choices[-1].pop()
        return mapping
