"""Share work between computations. It counts steps, so a seed fixes the result."""

import heapq
from collections.abc import Generator, Sequence
from contextlib import ExitStack, closing
from typing import TypeVar

from nx_list_recolor._core.outcome import Steps

_Result = TypeVar("_Result")


def take_turns(
    tasks: Sequence[Steps[_Result]], shares: Sequence[float], turn: int
) -> Generator[int | tuple[int, _Result], None, None]:
    """Advance the task that is furthest behind its share, for at least `turn`.

    Yield the steps as they are spent, and ``(index, result)`` as tasks end.
    """
    queue = [(0.0, index) for index in range(len(tasks))]
    with ExitStack() as stack:
        for task in tasks:
            stack.enter_context(closing(task))
        while queue:
            spent, index = heapq.heappop(queue)
            steps = 0
            try:
                while steps < turn:
                    step = next(tasks[index])
                    steps += step
                    yield step
            except StopIteration as stop:
                yield index, stop.value
            else:
                heapq.heappush(queue, (spent + steps / shares[index], index))
