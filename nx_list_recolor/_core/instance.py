"""The indexed instance that every reduction and engine works on.

Nodes and colors are small integers. A *slot* is one color in one node's list,
so a slot also stands for the move to that color. Each edge is two *arcs*.
Lists are sorted by color and arcs by head.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import (
    filled,
    gather,
    run_numbers,
    sizes,
    starts,
    zeros,
)
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.clashes_kernel import Clashes, ClashFinder
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.rules import NO_RULES, Rules
from nx_list_recolor._core.types import Array


class Instance(NamedTuple):
    list_start: Array  # node v has slots list_start[v]:list_start[v + 1]
    color: Array  # by slot
    owner: Array  # by slot: its node
    source: Array  # by node: a slot
    target: Array
    arc_start: Array  # node v has arcs arc_start[v]:arc_start[v + 1]
    head: Array  # by arc
    rule: Array  # by arc: a number in `rules`
    rules: Rules
    slot_table: Array  # slot of (node, color) or a negative, when that fits in memory
    stride: int  # columns of slot_table, 0 without one
    longest_list: int


class Part(NamedTuple):
    """An instance cut from a larger one, with the way back."""

    instance: Instance
    nodes: Array
    slots: Array


def size_of(instance: Instance) -> int:
    """Return the steps that one pass over the instance takes."""
    return len(instance.color) + len(instance.head)


def has_rules(instance: Instance) -> bool:
    """Tell whether some edge asks for anything but different colors."""
    return bool(np.count_nonzero(instance.rule))


def backward(instance: Instance) -> Instance:
    return instance._replace(source=instance.target, target=instance.source)


def end_of(instance: Instance, moves: Array) -> Array:
    """Return the coloring that `moves` lead to from the source."""
    last = np.full(len(instance.source), -1)
    np.maximum.at(last, instance.owner[moves], np.arange(len(moves)))
    held = instance.source.copy()
    held[last >= 0] = moves[last[last >= 0]]
    return held


def first_slots(instance: Instance, is_chosen: Array) -> Array:
    """Return each node's first chosen slot. Each must have one."""
    (slots,) = is_chosen.nonzero()
    return slots[slots.searchsorted(instance.list_start[:-1])]


def nodes_without(instance: Instance, is_chosen: Array) -> Array:
    """Return the nodes that have none of the chosen slots."""
    return (~np.logical_or.reduceat(is_chosen, instance.list_start[:-1])).nonzero()[0]


def clashes_in(instance: Instance) -> Clashes:
    """Return an object that tells Python code which slots clash."""
    return fastest(Clashes)(instance, None)


def first_clash(instance: Instance, held: Array, budget: Budget) -> int:
    """Return an arc on which the slots `held` clash, or -1."""
    return fastest(ClashFinder)(instance, budget.check, held).run()


def build_instance(
    list_start: Array,
    color: Array,
    source: Array,
    target: Array,
    arc_start: Array,
    head: Array,
    rule: Array | None = None,
    rules: Rules = NO_RULES,
) -> Instance:
    owner = run_numbers(list_start)
    stride = int(color.max()) + 1 if len(color) else 0
    if stride * len(source) > 8 * len(color) + 4096:
        stride = 0
    slot_table = filled(stride * len(source), -1)
    if stride:
        slot_table[owner * stride + color] = np.arange(len(color), dtype=np.int32)
        if len(rules.value):
            # A distance searches from where a missing color would be: ~ that slot.
            missing = slot_table < 0
            slot_table[missing] = ~np.cumsum(~missing, dtype=np.int32)[missing]
    if rule is None:
        rule = zeros(len(head))
    longest_list = int(sizes(list_start).max(initial=0))
    return Instance(
        list_start, color, owner, source, target, arc_start, head,
        rule, rules, slot_table, stride, longest_list,
    )  # fmt: skip


def _renumbering(kept: Array, total: int) -> Callable[[Array], Array]:
    """Return a map from old numbers to positions in sorted `kept`, or to -1."""
    if total < 16 * len(kept) + 4096:
        table = filled(total, -1)
        table[kept] = np.arange(len(kept), dtype=np.int32)
        return table.__getitem__
    padded = np.append(kept, -1)

    def search(old: Array) -> Array:
        new = kept.searchsorted(old)
        return np.where(padded[new] == old, new, -1).astype(np.int32)

    return search


def restrict(
    instance: Instance,
    nodes: Array,
    slot_kept: Array | None = None,
    arc_kept: Array | None = None,
) -> Part:
    """Return the instance induced on sorted `nodes`, in time for those alone."""
    if slot_kept is not None and len(nodes) == len(instance.source):
        slots = slot_kept.nonzero()[0].astype(np.int32)
        owners = instance.owner[slots]
    else:
        slots, owners = gather(instance.list_start, nodes)
        if slot_kept is not None:
            keep = slot_kept[slots]
            slots, owners = slots[keep], owners[keep]
    new_slot = _renumbering(slots, len(instance.color))

    arcs, tails = gather(instance.arc_start, nodes)
    heads = _renumbering(nodes, len(instance.source))(instance.head[arcs])
    keep = heads >= 0 if arc_kept is None else (heads >= 0) & arc_kept[arcs]
    smaller = build_instance(
        starts(np.bincount(owners, minlength=len(nodes))),
        instance.color[slots],
        new_slot(instance.source[nodes]),
        new_slot(instance.target[nodes]),
        starts(np.bincount(tails[keep], minlength=len(nodes))),
        heads[keep],
        instance.rule[arcs[keep]],
        instance.rules,
    )
    return Part(smaller, nodes, slots)
