"""Flat arrays of 32-bit integers, many of them cut into *runs* by a `start` array."""

import numpy as np

from nx_list_recolor._core.types import Array


def zeros(size: int) -> Array:
    return np.zeros(size, np.int32)


def filled(size: int, value: int) -> Array:
    array = np.empty(size, np.int32)
    array.fill(value)
    return array


def starts(sizes: Array) -> Array:
    """Return where each run begins, and the total, for runs of these sizes."""
    result = zeros(len(sizes) + 1)
    np.add.accumulate(sizes, out=result[1:], dtype=np.int32)
    return result


def sizes(start: Array) -> Array:
    return start[1:] - start[:-1]


def run_numbers(start: Array) -> Array:
    """Return the run that each position belongs to."""
    return np.arange(len(start) - 1, dtype=np.int32).repeat(sizes(start))


def gather(start: Array, runs: Array) -> tuple[Array, Array]:
    """Return the positions in the given runs, and which of `runs` each is from."""
    first = start[runs]
    offsets = starts(start[runs + 1] - first)
    which = run_numbers(offsets)
    positions = np.arange(offsets[-1], dtype=np.int32)
    positions += (first - offsets[:-1])[which]
    return positions, which


def distinct(values: Array) -> Array:
    """Return the sorted distinct values, faster than `numpy.unique` does."""
    values = np.sort(values)
    repeated = values[1:] == values[:-1]
    return (
        np.delete(values, repeated.nonzero()[0])
        if np.count_nonzero(repeated)
        else values
    )
