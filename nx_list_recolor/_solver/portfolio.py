"""Share work between engines, and between independent parts of an instance."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from itertools import chain

from nx_list_recolor._core.budget import logger
from nx_list_recolor._core.instance import Instance, Part
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Outcome,
    Possible,
    Steps,
)
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.turns import take_turns
from nx_list_recolor._engines.entry import Entry
from nx_list_recolor._engines.registry import ENGINES

_SHORTEST_TURN = 1 << 16  # steps; shorter turns find a no sooner, but switching costs


def as_strategy(entry: Entry, share: float | Callable[..., float]) -> Strategy:
    return Strategy(entry.name, partial(_logged, entry), share)


def _logged(
    entry: Entry, instance: Instance, context: Context
) -> Steps[Outcome | Part | None]:
    result = yield from entry.run(instance, context)
    nodes = len(instance.source)
    if result is None:
        logger.info("%s gave up on %d nodes", entry.name, nodes)
    elif not isinstance(result, Part):
        answer = "yes" if isinstance(result, Possible) else "no"
        logger.info("%s answered %s for %d nodes", entry.name, answer, nodes)
    return result


DECIDING = Table(
    "deciding",
    *(
        as_strategy(entry, entry.share)
        for entry in ENGINES.values()
        if entry.share is not None
    ),
)


def all_of(tasks: Sequence[Steps[Outcome | None]]) -> Steps[Outcome | None]:
    """Combine independent parts: one no is a no, even if other parts are hard."""
    answers: list[Possible] = []
    turns = take_turns(tasks, [1.0] * len(tasks), _SHORTEST_TURN)
    with closing(turns) as events:
        for event in events:
            if isinstance(event, int):
                yield event
            elif isinstance(event[1], Impossible):
                return event[1]
            elif event[1] is not None:
                answers.append(event[1])
    if len(answers) < len(tasks):
        return None
    return Possible(chain.from_iterable(answer.moves for answer in answers))
