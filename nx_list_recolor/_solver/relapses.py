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
    pairs = _pairs_of_slots(instance, tolerated)
    ends = instance.owner[pairs]
    is_open = ~(instance.target[ends] == pairs).all(axis=1)  # not known to be needed
    now = instance.source.copy()
    done = 0
    with suppress(RecoloringUndecided):
        while done < len(rounds):
            moves = rounds[done]
            movers = instance.owner[moves]
            before = now[ends]
            left = now[movers]
            now[movers] = moves
            is_gone = is_open & (before != pairs).any(axis=1)
            # Within a round, a node may meet either color of a neighbor that moves.
            returns = is_gone & ((before == pairs) | (now[ends] == pairs)).all(axis=1)
            if not returns.any():
                done += 1
                continue
            # Take the round back. Forbid all that is gone, or else just what returns.
            now[movers] = left
            start = instance._replace(source=now.copy())
            choices = [is_gone, returns] if (is_gone != returns).any() else [is_gone]
            for chosen in choices:
                strict = forbidding(start, pairs[chosen].tolist())
                rest = plan(strict)
                if rest is not None:
                    instance = strict
                    rounds = rounds[:done] + rest
                    break
            is_open &= ~returns
    return rounds


def _pairs_of_slots(
    instance: Instance, tolerated: Sequence[tuple[int, int, int, int]]
) -> Array:
    """Return a sorted row of two slots for each clash whose colors are both listed."""
    nodes = {node for u, _, v, _ in tolerated for node in (u, v)}
    slot_of = {
        (node, instance.color[slot]): slot
        for node in nodes
        for slot in range(*instance.list_start[node : node + 2])
    }
    found = [
        (slot_of.get((u, a), -1), slot_of.get((v, b), -1)) for u, a, v, b in tolerated
    ]
    pairs = np.sort(np.array(found, np.int32), axis=1)
    return pairs[pairs[:, 0] >= 0]


def sequence_without_relapses(
    instance: Instance,
    tolerated: Sequence[tuple[int, int, int, int]],
    moves: Array,
    plan: Callable[[Instance], Array | None],
) -> Array:
    """Do the same for a sequence, as rounds of one move."""

    def in_rounds(rest: Instance) -> list[Array] | None:
        found = plan(rest)
        return None if found is None else list(found[:, None])

    rounds = list(moves[:, None])
    return concatenated(without_relapses(instance, tolerated, rounds, in_rounds))
