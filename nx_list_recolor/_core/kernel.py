"""What all kernels share: checked arrays, counted work, pauses and randomness.

A local's C type is inferred from its first value. One that may pass 32 bits is
annotated as `Long`, since a literal is only a C ``long``, which Windows keeps short.
"""

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from nx_list_recolor._core.c_types import (
        Bool,
        Doubles,
        Flags,
        Ints,
        Long,
        Longs,
        as_doubles,
        as_flags,
        as_ints,
        as_longs,
    )
    from nx_list_recolor._core.slowness import count_plain_steps

# What `work` returns. A kernel numbers its further outcomes from 2.
DONE = cython.declare(Long, 0)
PAUSED = cython.declare(Long, 1)

UNLIMITED = cython.declare(Long, 1 << 62)
CERTAIN = cython.declare(Long, 1 << 20)  # the probability 1, as odds are given
_STEPS_BETWEEN_CHECKS = cython.declare(Long, 1 << 22 if cython.compiled else 1 << 15)


@cython.cclass
class Kernel:
    """A computation that `run` advances without the GIL.

    `check` is called after every few milliseconds of work. Whatever it raises, be
    it the timeout or Ctrl-C, ends the kernel for good.

    A kernel has no lock. It belongs to one thread, and must not write to the arrays
    of an instance, which other threads may be reading.
    """

    steps = cython.declare(Long, visibility="readonly")
    arrays = cython.declare(dict, visibility="readonly")  # by name; keeps them alive
    limit: Long
    random_state: Long
    check: Any
    error: Any
    checked_at: Long
    has_failed: Bool

    def __init__(self, check: Any, seed: Long = 0) -> None:
        self.check, self.error, self.has_failed = check, None, False
        self.steps = self.checked_at = self.limit = 0
        self.arrays = {}
        self.random_state = 1 + (seed * 2654435761 + 12345) % 2147483646

    def run(self, steps: Long = UNLIMITED) -> Long:
        """Work to the end, or for about `steps` if the kernel can pause."""
        self.limit = self.steps + steps
        self.check()
        with cython.nogil:
            status = self.work()
        if self.has_failed:
            raise self.error
        if not cython.compiled:
            count_plain_steps(self.steps - self.checked_at)
            self.checked_at = self.steps
        return status

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def work(self) -> Long:
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def interrupted(self) -> Bool:
        """Tell whether to return at once. Every long loop must ask."""
        if self.steps - self.checked_at >= _STEPS_BETWEEN_CHECKS:
            self.call_check()
        return self.has_failed

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def must_pause(self) -> Bool:
        return self.steps >= self.limit or self.interrupted()

    @cython.final
    @cython.cfunc
    @cython.with_gil
    @cython.exceptval(check=False)
    def call_check(self) -> Long:
        try:
            if not cython.compiled:
                count_plain_steps(self.steps - self.checked_at)
            if not self.has_failed:
                self.check()
        except BaseException as error:
            self.error, self.has_failed = error, True
        self.checked_at = self.steps
        return DONE

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def random_below(self, bound: Long) -> Long:
        """Draw from ``range(bound)``, for bounds up to 2**31 (Park and Miller)."""
        self.random_state = self.random_state * 48271 % 2147483647
        return self.random_state * bound >> 31

    @cython.final
    @cython.cfunc
    def keep(self, name: str, array: Any, dtype: Any) -> Any:
        if array.dtype != dtype or array.ndim != 1 or not array.flags.carray:
            raise TypeError(
                f"{name} must be a flat, aligned, writable array of {dtype.__name__}, "
                f"not one of {array.dtype} with strides {array.strides}"
            )
        self.arrays[name] = array
        return array.data

    @cython.final
    @cython.cfunc
    @cython.exceptval(check=True)
    def ints(self, name: str, array: Any) -> Ints:
        return as_ints(self.keep(name, array, np.int32))

    @cython.final
    @cython.cfunc
    @cython.exceptval(check=True)
    def longs(self, name: str, array: Any) -> Longs:
        return as_longs(self.keep(name, array, np.int64))

    @cython.final
    @cython.cfunc
    @cython.exceptval(check=True)
    def flags(self, name: str, array: Any) -> Flags:
        return as_flags(self.keep(name, array, np.bool_))

    @cython.final
    @cython.cfunc
    @cython.exceptval(check=True)
    def doubles(self, name: str, array: Any) -> Doubles:
        return as_doubles(self.keep(name, array, np.float64))

    @cython.final
    @cython.cfunc
    @cython.exceptval(check=True)
    def new_ints(self, name: str, size: Long, value: Long = 0) -> Ints:
        array = self.arrays[name] = np.zeros(size, np.int32)
        if value:
            array.fill(value)
        return as_ints(array.data)

    @cython.final
    @cython.cfunc
    @cython.exceptval(check=True)
    def new_longs(self, name: str, size: Long) -> Longs:
        array = self.arrays[name] = np.zeros(size, np.int64)
        return as_longs(array.data)

    @cython.final
    @cython.cfunc
    @cython.exceptval(check=True)
    def new_flags(self, name: str, size: Long, value: Bool = False) -> Flags:
        array = self.arrays[name] = np.zeros(size, np.bool_)
        if value:
            array.fill(True)
        return as_flags(array.data)
