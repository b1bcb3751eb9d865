"""Run the search through colorings, and give it memory as it needs it."""

from typing import TypeVar

from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.kernel import DONE
from nx_list_recolor._core.outcome import Steps, slices
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.space.backtracking_kernel import NEEDS_ROOM
from nx_list_recolor._tasks.space.exploration_kernel import (
    COMPONENT_ENDED,
    NEEDS_LINKS,
    STABILIZER_GREW,
    Explorer,
)
from nx_list_recolor._tasks.space.interchangeable import ColorClasses
from nx_list_recolor._tasks.space.stabilizer import MOST_POINTS, Stabilizer

ENUMERATION = "enumeration"  # its name in reports, and its share of memory
_FIRST_ROOM = 64  # states; more would spare a few doublings, and slow tiny searches
_Search = TypeVar("_Search", bound="Exploration")


class OutOfMemory(Exception):
    """The tables would pass the memory cap."""


class Exploration(Reservation):
    """Searches the source's component first, and then the others, up to renaming."""

    def __init__(
        self, instance: Instance, order: Array, classes: ColorClasses, budget: Budget
    ) -> None:
        super().__init__(budget, ENUMERATION)
        self.kernel = fastest(Explorer)(instance, budget.check, order, classes)
        self.classes = classes
        self._slices = slices()

    def __enter__(self: _Search) -> _Search:
        return self

    def keep_links(self) -> None:
        """Make the search store every move between two states."""
        self.kernel.grow_links(_FIRST_ROOM)

    def next_component(self) -> Steps[bool]:
        """Search to the end of a component that the kernel reports, if one is left."""
        kernel = self.kernel
        while True:
            before = kernel.steps
            status = kernel.run(next(self._slices))
            if status in (DONE, COMPONENT_ENDED):
                return status == COMPONENT_ENDED
            self._budget.report(ENUMERATION, f"met {kernel.states:,} orbits")
            self._serve(status)
            yield kernel.steps - before + 1024

    def every_component(self) -> Steps[None]:
        """Search to the very end, with a pause after each component."""
        while (yield from self.next_component()):
            yield 1024
        yield 1024

    def _serve(self, status: int) -> None:
        """Double the table that the kernel has filled, within the memory cap."""
        kernel = self.kernel
        room = kernel.room
        link_room = kernel.link_room
        if status == NEEDS_ROOM:
            room = max(2 * room, _FIRST_ROOM)
        elif status == NEEDS_LINKS:
            link_room *= 2
        state_bytes = 24 * kernel.width + (12 if kernel.finds_states else 4)
        link_bytes = 4 * (link_room + room) if link_room else 0
        if not self.resize(room * state_bytes + link_bytes):
            raise OutOfMemory
        if status == NEEDS_ROOM:
            kernel.grow(room)
        if link_room and status in (NEEDS_ROOM, NEEDS_LINKS):
            kernel.grow_links(link_room)

    def moves_to(self, state: int) -> list[int]:
        """Return a sequence from the source. It needs `finds_states` and no class."""
        kernel = self.kernel
        moves = []
        held = kernel.colorings(state, state + 1)[0]
        while state:
            self._budget.check()
            node = kernel.arrays["mover"][state]
            moves.append(int(held[node]))
            # The first state met that differs only on this node is nearer the source.
            before = {}
            for slot in range(*kernel.arrays["list_start"][node : node + 2]):
                held[node] = slot
                before[kernel.state_of(held)] = slot
            state = min(before.keys() - {-1})
            held[node] = before[state]
        return moves[::-1]

    def links(self) -> tuple[Array, Array]:
        """Return where each state's links start, and the states that they lead to."""
        kernel = self.kernel
        arrays = self.kernel.arrays
        return arrays["link_start"][: kernel.states + 1], arrays["link"][: kernel.links]


class Census(Exploration):
    """Also learns which renamings map the current component to itself."""

    def __init__(
        self, instance: Instance, order: Array, classes: ColorClasses, budget: Budget
    ) -> None:
        classes = classes.at_most(MOST_POINTS)
        super().__init__(instance, order, classes, budget)
        self.stabilizer = Stabilizer(len(classes.color), classes.renamings, budget)

    def next_component(self) -> Steps[bool]:
        self.stabilizer.clear()
        self.kernel.arrays["tally"].fill(0)
        self.kernel.track(self.stabilizer.has_coset, self.stabilizer.coset_inverse)
        return super().next_component()

    def _serve(self, status: int) -> None:
        super()._serve(status)
        if status == STABILIZER_GREW:
            self.stabilizer.add(self.kernel.arrays["renaming"].tolist())
            self.kernel.is_tracking = not self.stabilizer.is_whole
