"""Put the question of a goal as one of a target, which the engines answer exactly.

Add a *hub* that is either open or shut, where shut clashes with every color outside
the goal. Add two nodes that must swap colors, which takes a third that the open hub
holds. All else ends where it began. So there is a sequence just if the hub can shut
on the way, and the moves up to then reach the goal.
"""

import numpy as np

from nx_list_recolor._core.arrays import distinct, run_numbers, starts
from nx_list_recolor._core.instance import Instance, build_instance
from nx_list_recolor._core.rules import DIFFER, add_tables
from nx_list_recolor._core.types import Array


def with_hub(instance: Instance, is_goal: Array) -> Instance:
    """Return the larger instance. Its first new slot is that of the shut hub."""
    rules = instance.rules
    slots = len(instance.color)
    hub = len(instance.source)  # the two nodes that swap come next
    known = instance.color.max(), rules.row_color.max(initial=0), len(rules.value) - 1
    shut, first, second, open_ = int(max(known)) + 1 + np.arange(4, dtype=np.int32)
    if len(rules.value):
        blanks = np.full(open_ + 1 - len(rules.value), np.nan)
        rules = rules._replace(value=np.append(rules.value, blanks))
    # Each node with a goal gets an edge to the hub, with a table of its own.
    bound = distinct(instance.owner[~is_goal])
    tables = bound.searchsorted(instance.owner)
    outside = instance.color[~is_goal]
    rules, numbers = add_tables(
        rules, len(bound), tables[~is_goal], outside, np.full_like(outside, shut)
    )
    tails = np.append(bound, [hub, hub + 1])
    heads = np.append(np.full(len(bound), hub), [hub + 1, hub + 2])
    rule = np.append(numbers, [DIFFER, DIFFER])
    tail = np.concatenate([run_numbers(instance.arc_start), tails, heads])
    head = np.concatenate([instance.head, heads, tails])
    rule = np.concatenate([instance.rule, rule, rules.mirror[rule]])
    order = np.lexsort((head, tail))

    def extended(old: Array, new: object) -> Array:
        return np.append(old, np.array(new)).astype(np.int32)

    return build_instance(
        extended(instance.list_start, slots + np.array([2, 5, 7])),
        extended(instance.color, [shut, open_, first, second, open_, first, second]),
        extended(instance.source, slots + np.array([1, 2, 6])),
        extended(instance.source, slots + np.array([1, 3, 5])),
        starts(np.bincount(tail)),
        head[order].astype(np.int32),
        rule[order].astype(np.int32),
        rules,
    )


def moves_before_shutting(instance: Instance, moves: Array) -> Array:
    """Turn a sequence for ``with_hub(instance, ...)`` into one to the goal."""
    shut = len(instance.color)
    moves = moves[: (moves == shut).argmax()]
    return moves[moves < shut]
