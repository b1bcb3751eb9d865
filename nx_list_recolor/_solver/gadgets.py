"""Replace each node that only forbids a pair of colors by a rule on an edge.

Such a *gadget*, the paper's forbidden vertex, has two colors and two neighbors. One
neighbor can block only its first color, and the other only its second. So all it does
is forbid that both block at once.
"""

from bisect import bisect_left
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from nx_list_recolor._core.arrays import distinct, run_numbers, sizes, starts, zeros
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import (
    Instance,
    build_instance,
    clashes_in,
    restrict,
)
from nx_list_recolor._core.rules import add_tables
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.reductions import Reduction


def undo_gadgets(instance: Instance, budget: Budget) -> Reduction | None:
    """Replace gadgets, no two of them adjacent; return None if there are none."""
    blocking = clashes_in(instance).along
    arc_start = instance.arc_start.data
    head = instance.head.data
    list_start = instance.list_start.data
    small = (sizes(instance.list_start) == 2) & (sizes(instance.arc_start) == 2)
    gadgets: list[int] = []
    ends: set[int] = set()
    forbidden: list[tuple[int, int]] = []
    for node in small.nonzero()[0].tolist():
        budget.check()
        if node in ends:
            continue
        arc = arc_start[node]
        slot = list_start[node]
        # Can the first neighbor block only `a`, and the second only `b`?
        for a, b in (slot, slot + 1), (slot + 1, slot):
            if not blocking(arc, b) and not blocking(arc + 1, a):
                gadgets.append(node)
                ends.update(head[arc : arc + 2])
                forbidden += product(blocking(arc, a), blocking(arc + 1, b))
                break
    if not forbidden:
        return None
    deleted = np.array(gadgets, np.int32)
    kept = np.delete(np.arange(len(instance.source)), deleted)
    core = restrict(forbidding(instance, forbidden, budget.check), kept)
    return Reduction(instance, core, deleted, np.ones(len(instance.color), bool))


def forbidding(
    instance: Instance, pairs: list[Any], check: Callable[[], object] = int
) -> Instance:
    """Let these pairs of slots, the lower first, clash too; on new edges if need be."""
    blocking = clashes_in(instance).along
    owner = instance.owner.data
    arc_start = instance.arc_start.data
    head = instance.head.data
    for u, v in {(owner[a], owner[b]) for a, b in pairs}:
        check()
        # A table replaces an edge's own rule, so spell that rule out.
        arc = bisect_left(head, v, arc_start[u], arc_start[u + 1])
        if arc < arc_start[u + 1] and head[arc] == v:
            for slot in range(*instance.list_start[u : u + 2]):
                pairs.extend((slot, other) for other in blocking(arc, slot))
    first, second = np.array(pairs).T
    return _with_tables(instance, first, second)


def _with_tables(instance: Instance, first: Array, second: Array) -> Instance:
    """Make these pairs of slots the only clashes between the nodes that own them."""
    # An arc's key is tail * n + head, so sorted keys are in the order of the arcs.
    n = len(instance.source)
    pair_keys = instance.owner[first].astype(np.int64) * n + instance.owner[second]
    forward, table = np.unique(pair_keys, return_inverse=True)
    backward = forward % n * n + forward // n
    colors = instance.color[first], instance.color[second]
    rules, numbers = add_tables(instance.rules, len(forward), table, *colors)
    old_keys = run_numbers(instance.arc_start).astype(np.int64) * n + instance.head
    keys = distinct(np.concatenate([old_keys, forward, backward]))
    rule = zeros(len(keys))
    rule[keys.searchsorted(old_keys)] = instance.rule
    rule[keys.searchsorted(forward)] = numbers
    rule[keys.searchsorted(backward)] = rules.mirror[numbers]
    return build_instance(
        instance.list_start,
        instance.color,
        instance.source,
        instance.target,
        starts(np.bincount(keys // n, minlength=n)),
        (keys % n).astype(np.int32),
        rule,
        rules,
    )
