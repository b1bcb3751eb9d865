"""Put deleted nodes back into a sequence, a piece at a time.

Nodes return in reverse order of deletion, each with the fewest moves that
dodge the nodes already there. That can multiply the length at every node, so a
piece that grows too long is cut in two, and its second half waits.

Such growth can be needless. On the square of a path, one node that dodges the wrong
way round makes each later node move more than the last, where a walk would keep
every change local.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from nx_list_recolor._core.arrays import filled
from nx_list_recolor._core.budget import logger
from nx_list_recolor._core.instance import end_of
from nx_list_recolor._core.outcome import Context, concatenated
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.walk import Walk
from nx_list_recolor._solver.reductions import Reduction
from nx_list_recolor._solver.timelines import Timelines

_SHORTEST_PIECE = 1 << 17  # moves; more gives fewer needless moves, in more memory
_WALK_STEPS_PER_MOVE = 128  # about what shortening and returning a move cost


def lift_or_walk(
    reduction: Reduction, chunks: Iterable[Array], context: Context
) -> Iterator[Array]:
    """Lift, but whenever that doubles the length, try a new walk on the whole."""
    pieces = _pieces(chunks, _piece_length(reduction))
    moves, is_all = next(pieces)
    whole = _in_one_piece(reduction, moves, context) if is_all else None
    if whole is not None:
        yield whole
        return
    later = (piece for piece, _ in pieces)
    yield from lift(reduction, chain([moves], later), context)


def _in_one_piece(reduction: Reduction, moves: Array, context: Context) -> Array | None:
    """Return the lifted moves or a walk's, or None if they outgrow one piece."""
    instance = reduction.instance
    absent = reduction.deleted[::-1].copy()
    timelines = _without(absent, reduction, moves, instance.source, True, context)
    changed = int(np.count_nonzero(instance.source[absent] != instance.target[absent]))
    most = 2 * (len(moves) + changed) + 64
    while most <= 4 * _piece_length(reduction):
        done = timelines.replan(absent, most=most)
        absent = absent[done:]
        if not len(absent):
            return timelines.sequence()
        walk = Walk(instance, context)
        if context.run(walk.run(_WALK_STEPS_PER_MOVE * most)):
            logger.info("walk replaced a lift of over %d moves", most)
            return walk.moves()
        most *= 2
    return None


def lift(
    reduction: Reduction, chunks: Iterable[Array], context: Context
) -> Iterator[Array]:
    """Extend the core's moves, given as slots of the whole, to the deleted nodes."""
    instance = reduction.instance
    returning = reduction.deleted[::-1].copy()
    piece_length = _piece_length(reduction)
    now = instance.source.copy()
    for piece, is_last_piece in _pieces(chunks, piece_length):
        # Each entry has moves, how many nodes are back in them, and if they end all.
        waiting = [(piece, 0, is_last_piece)]
        while waiting:
            moves, done, is_last = waiting.pop()
            absent = returning[done:]
            if len(absent):
                timelines = _without(absent, reduction, moves, now, is_last, context)
                done += timelines.replan(absent, most=4 * piece_length)
                moves = timelines.sequence()
            if done < len(returning):
                middle = len(moves) // 2
                waiting.append((moves[middle:], done, is_last))
                waiting.append((moves[:middle], done, False))
            else:
                now = end_of(instance._replace(source=now), moves)
                yield moves


def _without(
    absent: Array,
    reduction: Reduction,
    moves: Array,
    start: Array,
    ends_on_target: bool,
    context: Context,
) -> Timelines:
    """Return the timelines of `moves`, with the `absent` nodes yet to be placed."""
    instance = reduction.instance
    placed = np.ones(len(start), bool)
    placed[absent] = False
    return Timelines(
        instance,
        moves,
        context,
        start=start,
        goal=instance.target if ends_on_target else filled(len(start), -1),
        placed=placed,
        slot_alive=reduction.slot_alive,
    )


def _piece_length(reduction: Reduction) -> int:
    return _SHORTEST_PIECE + 2 * len(reduction.instance.source)


def _pieces(chunks: Iterable[Array], length: int) -> Iterator[tuple[Array, bool]]:
    """Regroup chunks into pieces of at least `length`, and mark the last one."""
    held: list[Array] = []
    count = 0
    for chunk in chunks:
        if count >= length:
            yield concatenated(held), False
            held = []
            count = 0
        held.append(chunk)
        count += len(chunk)
    yield concatenated(held), True
