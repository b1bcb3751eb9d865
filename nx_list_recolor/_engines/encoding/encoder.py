"""Owns the memory that encoding graphs are built in, and grows it on demand."""

from collections.abc import Iterable, Iterator

import numpy as np

from nx_list_recolor._core.arrays import sizes, starts
from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.kernel import DONE, PAUSED
from nx_list_recolor._core.outcome import LONGEST_SLICE, Steps
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.encoding.expand_kernel import Expander
from nx_list_recolor._engines.encoding.heap_kernel import LENGTH, UNIT
from nx_list_recolor._engines.encoding.join_kernel import (
    ARCS_PER_STATE,
    HEAP_FULL,
    SCRATCH_FULL,
    Joiner,
)

MOST_STATES = 1 << 20  # in one join; more decides wider graphs, in more memory
_LONGEST_CHUNK = 1 << 16  # moves; more saves calls, and holds more memory


class Encoder:
    def __init__(
        self,
        instance: Instance,
        budget: Budget,
        memory: Reservation,
        *,
        keep_products: bool,
        most_states: int = MOST_STATES,
    ) -> None:
        self._instance, self._budget, self._memory = instance, budget, memory
        self._keep_products, self._most_states = keep_products, most_states
        self.eliminated: list[Array] = []  # by `follow`
        self.is_folded_leaf = _folded_leaves(instance)
        self.joiner = fastest(Joiner)(
            instance, budget.check, self.is_folded_leaf, keep_products
        )

    def _reserve(self, heap: int, states: int) -> bool:
        return self._memory.resize(4 * (heap + (10 + 2 * ARCS_PER_STATE) * states))

    def _grow_scratch(self) -> bool:
        states, heap = 4 * self.joiner.state_room, self.joiner.arrays["heap"]
        if states > self._most_states or not self._reserve(len(heap), states):
            return False
        self.joiner.make_scratch(states)
        return True

    def _grow_heap(self) -> bool:
        joiner = self.joiner
        old, used = joiner.arrays["heap"], joiner.heap_used
        kept = old[:used] if self._keep_products else self._live_pieces()
        size, n = len(old), len(self._instance.source)
        # Sweeping the heap visits every node, so it must not happen too often.
        if 4 * len(kept) > size or len(kept) == used or size < 16 * n:
            size *= 2
        if not self._reserve(size, joiner.state_room):
            return False
        heap = np.empty(size, np.int32)
        heap[: len(kept)] = kept
        joiner.use_heap(heap)
        joiner.heap_used = len(kept)
        return True

    def _live_pieces(self) -> Array:
        """Pack the pieces that are still needed, and point the joiner at them."""
        arrays = self.joiner.arrays
        heap, piece_of, single = arrays["heap"], arrays["piece_of"], arrays["single"]
        (nodes,) = (piece_of >= 0).nonzero()
        (singles,) = ((single >= 0) & (arrays["merged_into"] < 0)).nonzero()
        pieces = np.concatenate([[UNIT], piece_of[nodes], single[singles]])
        lengths = heap[pieces + LENGTH]
        packed = starts(lengths)
        piece_of[nodes] = packed[1 : 1 + len(nodes)]
        single.fill(-1)
        single[singles] = packed[1 + len(nodes) : -1]
        return heap[np.arange(packed[-1]) + (pieces - packed[:-1]).repeat(lengths)]

    def eliminate(self, nodes: Array) -> Steps[int]:
        """Eliminate `nodes` in order; return DONE, or why it stopped."""
        joiner = self.joiner
        joiner.begin(nodes)
        while True:
            before = joiner.steps
            status = joiner.run(min(before + 1024, LONGEST_SLICE))
            yield joiner.steps - before + 1
            if status == DONE or not (
                status == PAUSED
                or (status == SCRATCH_FULL and self._grow_scratch())
                or (status == HEAP_FULL and self._grow_heap())
            ):
                return status

    def follow(self, order: Iterable[tuple[Array, int]], retries: int) -> Steps[int]:
        """Eliminate along `order`, putting off `retries` joins that do not fit."""
        for nodes, steps in order:
            yield steps
            status = yield from self.eliminate(nodes)
            if status == SCRATCH_FULL and retries:
                retries -= 1
                self.joiner.abandon()
            elif status != DONE:
                return status
            else:
                self.eliminated.append(nodes)
        return DONE

    def _expander(self) -> Expander:
        return fastest(Expander)(self._instance, self._budget.check, self.joiner)

    def fewest_moves_of(self, last: int) -> int:
        """Count the moves that the node eliminated last needs in any sequence."""
        return self._expander().distance_in_product(self.joiner.piece_holding(last))

    def moves(self) -> Iterator[Array]:
        expander, target = self._expander(), self._instance.target
        enough, status = 64, PAUSED
        while status != DONE:
            expander.ask_for(enough)
            status = expander.run()
            yield expander.arrays["moves"][: expander.move_count].copy()
            enough = min(4 * enough, _LONGEST_CHUNK)
        yield target[self.is_folded_leaf & (expander.arrays["now"] != target)]


def _folded_leaves(instance: Instance) -> Array:
    degree = sizes(instance.arc_start)
    folded = (degree == 1) & (sizes(instance.list_start) == 2)
    (leaves,) = folded.nonzero()
    arcs = instance.arc_start[leaves]
    folded[leaves] = (instance.rule[arcs] == DIFFER) & (degree[instance.head[arcs]] > 1)
    return folded
