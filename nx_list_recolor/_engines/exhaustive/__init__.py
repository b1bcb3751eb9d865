"""Breadth-first search from both ends over packed colorings.

It decides anything and finds a shortest sequence, in time and memory that are
exponential in the number of nodes. It gives up at the memory cap.
"""

from typing import Literal

import numpy as np

from nx_list_recolor._core.budget import Reservation, memory_cap_text
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Outcome,
    Possible,
    Steps,
    slices,
)
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.entry import Entry
from nx_list_recolor._engines.exhaustive.kernel import (
    SIDE_EXHAUSTED,
    SIDES_MET,
    STATES_FULL,
    Searcher,
)

# By the kernel's number for a side.
_ENDS: list[Literal["source", "target"]] = ["source", "target"]
_WORD_BITS = 62
_BYTES_PER_STATE = 17  # in the kernel's tables, besides the packed coloring


class TwoEndedSearch:
    """The search as an object, so that its lower bound can be read as it runs."""

    def __init__(self, instance: Instance, context: Context) -> None:
        self._instance = instance
        self._context = context
        # A coloring is packed into words, with so many bits for each node.
        self._bits = max((instance.longest_list - 1).bit_length(), 1)
        nodes = np.arange(len(instance.source), dtype=np.int32)
        self._word, place = np.divmod(nodes, _WORD_BITS // self._bits)
        self._shift = place * self._bits
        self._width = int(self._word[-1]) + 1
        self.lower_bound = 0

    def run(self) -> Steps[Outcome | None]:
        """Search until the sides meet or one runs out; give up at the memory cap."""
        instance = self._instance
        context = self._context
        if (instance.source == instance.target).all():
            return Possible((), 0)
        kernel = fastest(Searcher)(
            instance, context.budget.check, self._word, self._shift, self._bits
        )
        status = STATES_FULL
        with Reservation(context.budget, "exhaustive") as memory:
            for limit in slices():
                seen = f"{kernel.states:,} colorings, to depth {kernel.depth:,}"
                if status == STATES_FULL:
                    room = 1 << (kernel.states + len(instance.color)).bit_length()
                    if not memory.resize(room * (8 * self._width + _BYTES_PER_STATE)):
                        state = f"hit {memory_cap_text()} at {seen}"
                        context.report("exhaustive", state)
                        return None
                    kernel.grow(room)
                context.report("exhaustive", f"searched {seen}")
                before = kernel.steps
                status = kernel.run(limit)
                self.lower_bound = kernel.depth
                if status in (SIDES_MET, SIDE_EXHAUSTED):
                    break
                yield kernel.steps - before + 1
        if status == SIDES_MET:
            moves = self._moves(kernel)
            return Possible([moves], len(moves))
        return self._no(kernel)

    def _no(self, kernel: Searcher) -> Impossible:
        """Say which side ran out, and after how many colorings."""
        sides = kernel.arrays["side_of"][: kernel.states]
        count = np.count_nonzero(sides == kernel.side)
        here = _ENDS[kernel.side]
        there = _ENDS[1 - kernel.side]
        return Impossible(
            f"the {here} can reach only {count:,} colorings of nodes {{}}, "
            f"and the {there} is not one of them",
            np.arange(len(self._instance.source)),
            searched_end=here,
        )

    def _moves(self, kernel: Searcher) -> Array:
        """Trace the states from the meeting back to both ends, and read the moves."""
        parent = kernel.arrays["parent"].data
        halves = []
        for state in kernel.met_from, kernel.met_at:
            half = [state]
            while parent[half[-1]] >= 0:
                half.append(parent[half[-1]])
            halves.append(half)
        # The source is stored before the target.
        forward, backward = sorted(halves, key=lambda half: half[-1])
        words = kernel.arrays["words"].reshape(-1, self._width)
        words = words[forward[::-1] + backward]
        # Each step changes the bits of one node, in one word.
        step, word = (words[1:] != words[:-1]).nonzero()
        change = words[step + 1, word] ^ words[step, word]
        lowest_bit = np.log2(change & -change).astype(np.int64)
        first_bits = self._word.astype(np.int64) * 64 + self._shift
        node = first_bits.searchsorted(word * 64 + lowest_bit, "right") - 1
        position = words[step + 1, word] >> self._shift[node] & (1 << self._bits) - 1
        return (self._instance.list_start[node] + position).astype(np.int32)


def exhaustive(instance: Instance, context: Context) -> Steps[Outcome | None]:
    return (yield from TwoEndedSearch(instance, context).run())


EXHAUSTIVE = Entry(exhaustive, lambda instance, context: 0.5)
