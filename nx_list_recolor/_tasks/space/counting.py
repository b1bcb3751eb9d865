"""Count the colorings of an instance without storing them, and draw one uniformly.

Components multiply. A narrow one is counted by `elimination`, in polynomial time. On a
wide one, backtracking meets one coloring of each orbit under renaming colors.
"""

from contextlib import suppress
from random import Random

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.kernel import DONE
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.space.backtracking_kernel import ColoringLister
from nx_list_recolor._tasks.space.elimination import Tables, best_plan
from nx_list_recolor._tasks.space.exploration import ENUMERATION, OutOfMemory
from nx_list_recolor._tasks.space.interchangeable import color_classes, renamed
from nx_list_recolor._tasks.space.parts import distinct_components, search_order


def count_colorings(instance: Instance, budget: Budget) -> int:
    """Multiply the counts of the components."""
    budget.begin("counting colorings")
    total = 1
    for component, copies in distinct_components(instance, budget):
        total *= _counted(component, budget, will_draw=False).total ** len(copies)
    return total


def draw_coloring(instance: Instance, random: Random, budget: Budget) -> Array:
    """Return the slots of a uniformly random coloring. There must be one."""
    budget.begin("counting colorings")
    held = np.empty_like(instance.source)
    for component, copies in distinct_components(instance, budget):
        colorings = _counted(component, budget, will_draw=True)
        for part in copies:
            held[part.nodes] = part.slots[colorings.draw(random)]
        del colorings  # the next component needs the memory
    return held


class Orbits:
    """The colorings of an instance, counted by backtracking."""

    def __init__(self, instance: Instance, budget: Budget) -> None:
        self._instance = instance
        self._budget = budget
        self._order = search_order(instance, budget)
        self._classes = color_classes(instance, budget)
        self.lister = self._new_lister()  # the caller runs it to its end

    def _new_lister(self) -> ColoringLister:
        given = self._instance, self._budget.check, self._order, self._classes
        return fastest(ColoringLister)(*given)

    @property
    def total(self) -> int:
        return self._classes.count_colorings(self.lister.arrays["tally"])

    def draw(self, random: Random) -> Array:
        """Backtrack again, to an orbit picked by its size, and rename at random."""
        tally = self.lister.arrays["tally"]
        rank = random.randrange(self.total)
        for usage in tally.nonzero()[0].tolist():
            size = self._classes.orbit_size(usage)
            if rank < size * int(tally[usage]):
                break
            rank -= size * int(tally[usage])
        lister = self._new_lister()
        lister.last_usage = usage
        lister.last_tally = 1 + rank // size
        lister.run()
        new_color: dict[int, int] = {}
        for colors in self._classes.lists:
            new_color.update(zip(colors, random.sample(colors, len(colors))))
        return renamed(self._instance, lister.arrays["chosen"], new_color)


def _counted(instance: Instance, budget: Budget, will_draw: bool) -> Orbits | Tables:
    """Count a connected instance, by backtracking or by tables, as is cheaper."""
    orbits = Orbits(instance, budget)
    plan = best_plan(instance, budget)
    # A step of backtracking is far cheaper than an entry, so trying it costs little.
    if plan and orbits.lister.run(plan.work) != DONE:
        with suppress(OutOfMemory):
            return Tables(instance, plan, budget, will_draw=will_draw)
    budget.report(ENUMERATION, "backtracking, as tables would be too large")
    orbits.lister.run()
    budget.engine_reports.pop(ENUMERATION)
    return orbits
