"""Eccentricities in the source's component of the reconfiguration graph.

The *eccentricity* of a coloring is its distance from the farthest one. It adds over the
components of the graph, and colorings that a symmetry maps to one another share it. So
one coloring of each kind starts a breadth-first search: quadratic time at worst.
"""

from contextlib import suppress

import numpy as np

from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import finish
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.space.automorphisms import automorphisms
from nx_list_recolor._tasks.space.distances_kernel import Eccentricities
from nx_list_recolor._tasks.space.exploration import (
    ENUMERATION,
    Exploration,
    OutOfMemory,
)
from nx_list_recolor._tasks.space.interchangeable import NO_CLASSES, color_classes
from nx_list_recolor._tasks.space.parts import distinct_components, search_order

LARGEST, SMALLEST = 1, -1  # signs: either way, the signed eccentricity is maximized
# Up to so many passes, separate searches cost less than storing every move.
_MOST_ORBITS_PER_COLORING = 3
_BYTES_PER_SEARCHED_COLORING = 24  # in `Eccentricities`
_ROWS_AT_ONCE = 1 << 10  # more unpack faster, but take more memory on the way


def farthest(instance: Instance, budget: Budget) -> tuple[Array, int]:
    """Return the slots of a coloring farthest from the source, and its distance."""
    budget.begin("searching outward from the source")
    held = instance.source.copy()
    distance = 0
    for component, copies in distinct_components(instance, budget):
        own, depth = Searches(component, budget).farthest(component.source)
        for part in copies:
            held[part.nodes] = part.slots[own]
        distance += depth * len(copies)
    return held, distance


def extreme(instance: Instance, sign: int, budget: Budget) -> tuple[Array, int]:
    """Return a coloring of the largest or smallest eccentricity, and that number."""
    budget.begin("measuring the distances between colorings")
    held = instance.source.copy()
    total = 0
    for component, copies in distinct_components(instance, budget):
        searches = Searches(component, budget)
        try:
            own, eccentricity = searches.extreme(sign)
        finally:
            # A radius is at least half of any distance.
            least = searches.longest if sign == LARGEST else (searches.longest + 1) // 2
            budget.lower_bound = total + least * len(copies)
        for part in copies:
            held[part.nodes] = part.slots[own]
        total += eccentricity * len(copies)
        budget.lower_bound = total
    return held, total


class Searches:
    """Breadth-first searches on a connected instance."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._instance = instance
        self._budget = budget
        self._order = search_order(instance, budget)
        self._classes = color_classes(instance, budget)
        self.longest = 0  # some two colorings are at least so far apart

    def _finish(self, search: Exploration) -> None:
        """Run a search to its end. Its depth counts even if the timeout cuts in."""
        try:
            finish(search.next_component())
        finally:
            self.longest = max(self.longest, search.kernel.depth)

    def farthest(self, start: Array) -> tuple[Array, int]:
        """Return a coloring that is farthest from `start`, and its distance."""
        # Only a renaming that fixes the start keeps the distances from it.
        classes = self._classes.fixing(self._instance.color[start])
        instance = self._instance._replace(source=start)
        with Exploration(instance, self._order, classes, self._budget) as search:
            self._finish(search)
        kernel = search.kernel
        return kernel.colorings(kernel.states - 1, kernel.states)[0], kernel.depth

    def extreme(self, sign: int) -> tuple[Array, int]:
        """Return a coloring of the extreme eccentricity, and that number."""
        with Reservation(self._budget, ENUMERATION) as memory:
            starts = self.starts(memory)
            if self._is_worth_linking(starts):
                with suppress(OutOfMemory):
                    return self.linked(starts, sign)
            return self.one_by_one(starts, sign)

    def starts(self, memory: Reservation) -> Array:
        """Return a row of slots for each coloring in reach, up to symmetries."""
        instance = self._instance
        order = self._order
        budget = self._budget
        symmetries = automorphisms(instance, order, budget)
        with Exploration(instance, order, self._classes, budget) as search:
            kernel = search.kernel
            kernel.finds_states = len(symmetries) > 0
            self._finish(search)
            chunks = []
            size = 0
            for first in range(0, kernel.states, _ROWS_AT_ONCE):
                budget.check()
                end = min(first + _ROWS_AT_ONCE, kernel.states)
                kept = kernel.are_earliest(first, end, symmetries)
                chunks.append(kernel.colorings(first, end)[kept])
                size += chunks[-1].nbytes
                if not memory.resize(2 * size):  # joining the chunks copies them
                    raise OutOfMemory
        memory.resize(size)
        return np.concatenate(chunks)

    def _is_worth_linking(self, starts: Array) -> bool:
        """Tell whether separate searches would meet each coloring too often."""
        share = 0.0
        for held in starts:
            unused = self._classes.fixing(self._instance.color[held])
            share += 1 / unused.at_most(20).renamings
            if share > _MOST_ORBITS_PER_COLORING:
                return True
        return False

    def one_by_one(self, starts: Array, sign: int) -> tuple[Array, int]:
        """Search from each start alone, up to the renamings that fix it."""
        found = ((held, self.farthest(held)[1]) for held in starts)
        return max(found, key=lambda pair: sign * pair[1])

    def linked(self, starts: Array, sign: int) -> tuple[Array, int]:
        """Store every coloring and move, and search from many starts at once."""
        budget = self._budget
        with (
            Exploration(self._instance, self._order, NO_CLASSES, budget) as search,
            Reservation(budget, ENUMERATION) as memory,
        ):
            search.keep_links()
            self._finish(search)
            if not memory.resize(_BYTES_PER_SEARCHED_COLORING * search.kernel.states):
                raise OutOfMemory
            states = np.empty(len(starts), np.int32)
            for index, held in enumerate(starts):
                budget.check()
                states[index] = search.kernel.state_of(held)
            # Scattered starts bound the most others.
            np.random.RandomState(0).shuffle(states)
            kernel = fastest(Eccentricities)(
                *search.links(), states, sign, budget.check
            )
            try:
                kernel.run()
            finally:
                self.longest = max(self.longest, kernel.deepest)
        held = search.kernel.colorings(kernel.best_source, kernel.best_source + 1)[0]
        return held, sign * kernel.best
