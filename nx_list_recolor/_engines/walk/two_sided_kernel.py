"""The base of kernels that move a coloring from each end, and log their moves."""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import Bool, Ints, Long
    from nx_list_recolor._core.instance_kernel import InstanceKernel
    from nx_list_recolor._core.kernel import DONE


@cython.cclass
class TwoSidedKernel(InstanceKernel):
    """Side 0 starts at the source, and side 1 at the target."""

    log: Ints  # side 0's new slots, and ~ side 1's old ones
    log_room: Long  # 0 if no moves are kept
    burst: Long  # the most moves between two looks at `log_is_full`
    move_count = cython.declare(Long, visibility="readonly")

    def __init__(
        self, instance: Any, check: Any, seed: Long, keep_moves: Bool, burst: Long
    ) -> None:
        InstanceKernel.__init__(self, instance, check, seed)
        self.burst, self.move_count = burst, 0
        self.log_room = 4 * self.nodes + 64 if keep_moves else 0
        self.log = self.new_ints("log", self.log_room)

    def make_room(self) -> None:
        """Grow the log if it is full, which pauses the kernel."""
        if self.log_is_full():
            self.log = self.ints("log", np.tile(self.arrays["log"], 2))
            self.log_room *= 2

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def log_is_full(self) -> Bool:
        return 0 < self.log_room < self.move_count + self.burst

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def log_move(self, side: Long, old: Long, new: Long) -> Long:
        if self.log_room:
            self.log[self.move_count] = ~old if side else new
        self.move_count += 1
        return DONE
