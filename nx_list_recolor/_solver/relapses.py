"""Keep a plan from returning to a tolerated clash that it has left.

Moves can be undone, so no instance lets a pair of colors be left but not entered.
Instead, find the first return, forbid the pairs that are gone by then, and plan the
rest again.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import concatenated
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.gadgets import forbidding
from nx_list_recolor.exceptions import RecoloringUndecided


def without_relapses(
    instance: Instance,
    tolerated: Sequence[tuple[int, int, int, int]],
    rounds: list[Array],
    plan: Callable[[Instance], list[Array] | None],
) -> list[Array]:
    """Return rounds of slots with fewer returns; at the timeout, the best so far.

    `tolerated` has two nodes, each with its color. `plan` may give up, with None.
    """
    slot_of = {
        (v, instance.color[slot]): slot
        for v in {v for row in tolerated for v in row[::2]}
        for slot in range(*instance.list_start[v : v + 2])
    }
    found = [(slot_of.get(x[:2], -1), slot_of.get(x[2:], -1)) for x in tolerated]
    pairs = np.sort(np.array(found, np.int32), axis=1)
    pairs = pairs[pairs[:, 0] >= 0]
    ends, now, done = instance.owner[pairs], instance.source.copy(), 0
    is_open = ~(instance.target[ends] == pairs).all(axis=1)  # not known to be needed
    with suppress(RecoloringUndecided):
        while done < len(rounds):
            before, moves = now[ends], rounds[done]
            left = now[instance.owner[moves]]
            now[instance.owner[moves]] = moves
            is_gone = is_open & (before != pairs).any(axis=1)
            # Within a round, a node may meet either color of a neighbor that moves.
            returns = is_gone & ((before == pairs) | (now[ends] == pairs)).all(axis=1)
            if not returns.any():
                done += 1
                continue
            now[instance.owner[moves]] = left
            start = instance._replace(source=now.copy())
            for chosen in (is_gone, returns)[: 2 if (is_gone != returns).any() else 1]:
                strict = forbidding(start, pairs[chosen].tolist())
                if (rest := plan(strict)) is not None:
                    instance, rounds = strict, rounds[:done] + rest
                    break
            is_open &= ~returns
    return rounds


def sequence_without_relapses(
    instance: Instance,
    tolerated: Sequence[tuple[int, int, int, int]],
    moves: Array,
    plan: Callable[[Instance], Array | None],
) -> Array:
    """Do the same for a sequence, as rounds of one move."""

    def in_rounds(rest: Instance) -> list[Array] | None:
        return None if (found := plan(rest)) is None else list(found[:, None])

    rounds = list(moves[:, None])
    return concatenated(without_relapses(instance, tolerated, rounds, in_rounds))
