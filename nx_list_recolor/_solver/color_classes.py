"""Decide on classes of colors, where each class has colors to spare.

Two colors of a node are in one *class* if every table on its edges has equal rows
for them, as the 504 identities of LTE fall into three under the rule "differ mod 3".
A node is *roomy* if it has tables, no distance, and in each class two more colors
than it has edges with the default rule. On such an edge it can always make way
without leaving its class. So those edges go, and one color stands for each class.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct, run_numbers, sizes, starts, zeros
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, Part, restrict
from nx_list_recolor._core.outcome import Outcome, Possible, concatenated
from nx_list_recolor._core.rules import DIFFER, Rules
from nx_list_recolor._core.types import Array

_MOST_TABLES = 8  # the most shared; more merges more nodes, and takes longer
_NARROWEST = 3  # clashes a color; less looks more often, with little to merge
_MOST_WAVES = 32  # more saves moves, at a pass over the edges each
_MOVES_PER_CHUNK = 1 << 12  # fewer stop sooner, and make more arrays


class Merged(NamedTuple):
    whole: Instance
    part: Part  # has all the nodes
    is_roomy: Array  # by node
    group: Array  # by slot: equal for the slots of one class of one node


def merge_classes(instance: Instance, budget: Budget) -> Merged | None:
    """Return a smaller instance with the same answer, if some node is roomy."""
    if instance.rules.widest[instance.rules.gap == 0].max() < _NARROWEST:
        return None
    tail = run_numbers(instance.arc_start)
    differs = instance.rule == DIFFER
    kind, classes = _classes(instance, tail[~differs], instance.rule[~differs], budget)
    # A first sieve: a node needs at least two colors for each class.
    class_count = classes.max(axis=1)[kind] + 1
    is_roomy = (kind > 0) & (2 * class_count <= sizes(instance.list_start))
    if not is_roomy.any():
        return None

    # A group is one class at one node. The other nodes get a single group each.
    kind[~is_roomy] = 0
    class_count[~is_roomy] = 1
    first_group = starts(class_count)
    group = first_group[instance.owner] + classes[kind[instance.owner], instance.color]
    members = np.bincount(group, minlength=first_group[-1])
    node = run_numbers(first_group)  # by group
    needed = 2 + np.bincount(tail[differs], minlength=len(instance.source))
    is_too_small = (members > 0) & (members < needed[node])
    is_roomy[node[is_too_small]] = False
    budget.check()
    if not is_roomy.any():
        return None

    arc_kept = ~(differs & (is_roomy[tail] | is_roomy[instance.head]))
    part = _one_slot_a_group(instance, group, is_roomy, arc_kept)
    return Merged(instance, part, is_roomy, group)


def _one_slot_a_group(
    instance: Instance, group: Array, is_roomy: Array, arc_kept: Array
) -> Part:
    """Cut each roomy group to the source, or else the target, or else any slot."""
    chosen = zeros(int(group.max()) + 1)
    every_slot = np.arange(len(instance.color), dtype=np.int32)
    for slots in every_slot, instance.target, instance.source:  # the last one stays
        chosen[group[slots]] = slots
    slot_kept = ~is_roomy[instance.owner]
    slot_kept[chosen[group]] = True
    target = np.where(is_roomy, chosen[group[instance.target]], instance.target)
    nodes = np.arange(len(instance.source), dtype=np.int32)
    return restrict(instance._replace(target=target), nodes, slot_kept, arc_kept)


def _classes(
    instance: Instance, tail: Array, rule: Array, budget: Budget
) -> tuple[Array, Array]:
    """Return each node's kind, and by kind and color the class, given the ruled arcs.

    Nodes of one kind have the same tables. Kind 0 has none, or some other rule.
    """
    rules = instance.rules
    width = int(instance.color.max()) + 1
    uses = np.bincount(rule, minlength=len(rules.gap)) * (rules.gap == 0)
    tables = (-uses).argsort(kind="stable")[:_MOST_TABLES]
    tables = tables[uses[tables] > 0]
    held = np.zeros(len(instance.source), np.int64)  # a bit for each of `tables`
    is_other = np.ones(len(uses), bool)
    is_other[tables] = False
    for bit, table in enumerate(tables):
        held[tail[rule == table]] |= 1 << bit
    held[tail[is_other[rule]]] = 0

    kinds = distinct(np.append(held, 0))
    classes = np.zeros((len(kinds), width), np.int32)
    for bit, table in enumerate(tables):
        (having,) = (kinds >> bit & 1).nonzero()
        if len(having):
            # Each table splits the classes so far by its rows.
            rows = _row_numbers(rules, table, width)
            for kind in having:
                budget.check()
                keys = classes[kind].astype(np.int64) * (width + 1) + rows
                classes[kind] = distinct(keys).searchsorted(keys)
    return kinds.searchsorted(held), classes


def _row_numbers(rules: Rules, table: int, width: int) -> Array:
    """Number the distinct rows of a table by color, with 0 for an empty one."""
    low, high = rules.first_row[table : table + 2]
    colors = rules.row_color[low:high]
    colors = colors[colors < width]  # tables outlive cuts
    bounds = pairwise(rules.row_start[low : low + len(colors) + 1].tolist())
    rows = (rules.clashing[start:end].tobytes() for start, end in bounds)
    known: dict[bytes, int] = {}
    numbers = zeros(width)
    numbers[colors] = [known.setdefault(row, 1 + len(known)) for row in rows]
    return numbers


def unmerged(outcome: Outcome | None, merged: Merged, budget: Budget) -> Outcome | None:
    """Turn an outcome for the classes into one for the colors."""
    if not isinstance(outcome, Possible):
        return outcome
    return Possible(_moves(merged, outcome.moves, budget))


def _moves(merged: Merged, chunks: Iterable[Array], budget: Budget) -> Iterator[Array]:
    """Follow the moves of the classes, and then take each node to its own target."""
    follower = _Follower(merged, budget)
    for chunk in chunks:
        yield from follower.make(merged.part.slots[chunk], follower.follow)
    unhindered, others = follower.last_moves()
    yield from follower.make(unhindered, follower.move)
    yield from follower.make(others, follower.take)


class _Follower:
    """A coloring of the whole instance that keeps up with the moves of the classes."""

    def __init__(self, merged: Merged, budget: Budget) -> None:
        self._merged = merged
        self._budget = budget
        whole = merged.whole
        self._moves: list[int] = []
        self._held = whole.source.tolist()
        self._color = whole.color[whole.source].tolist()
        self._wanted = whole.color[whole.target].tolist()
        # Only the edges with the default rule ask a node to make way.
        differs = whole.rule == DIFFER
        self._start = starts(differs)[whole.arc_start]
        self._head = whole.head[differs]

    def make(self, slots: Array, move: Callable[..., None]) -> Iterator[Array]:
        """Yield the moves that `move` makes for each of `slots`."""
        whole = self._merged.whole
        for first in range(0, len(slots), _MOVES_PER_CHUNK):
            self._budget.check()
            some = slots[first : first + _MOVES_PER_CHUNK]
            columns = whole.owner[some], some, whole.color[some]
            for arguments in zip(*(column.tolist() for column in columns)):
                move(*arguments)
            yield np.array(self._moves, np.int32)
            self._moves.clear()

    def last_moves(self) -> tuple[Array, Array]:
        """Return target slots that need no one to make way, in order, and the rest."""
        whole = self._merged.whole
        held = np.array(self._held, np.int32)
        tail = run_numbers(self._start)
        head = self._head
        waits = whole.color[whole.target][tail] == whole.color[held][head]
        waiting = tail[waits]
        awaited = head[waits]
        is_left = held != whole.target
        waves = []
        for _ in range(_MOST_WAVES):
            goes = is_left.copy()
            goes[waiting[is_left[awaited]]] = False
            if not goes.any():
                break
            waves.append(whole.target[goes])
            is_left &= ~goes
        return concatenated(waves), whole.target[is_left]

    def follow(self, node: int, slot: int, color: int) -> None:
        """Make a move of the merged instance, where a slot may stand for its class."""
        if self._merged.is_roomy[node]:
            self._enter_class(node, slot, None)
        else:
            self.take(node, slot, color)

    def take(self, node: int, slot: int, color: int) -> None:
        """Move to `slot`, once the roomy neighbors have made way."""
        if slot != self._held[node]:
            for other in self._neighbors(node):
                if self._color[other] == color:
                    self._enter_class(other, self._held[other], color)
            self.move(node, slot, color)

    def _neighbors(self, node: int) -> list[int]:
        return self._head[self._start[node] : self._start[node + 1]].tolist()

    def move(self, node: int, slot: int, color: int) -> None:
        self._held[node] = slot
        self._color[node] = color
        self._moves.append(slot)

    def _enter_class(self, node: int, model: int, avoided: int | None) -> None:
        """Take a free color of `model`'s class: the target, or else nobody's target."""
        whole = self._merged.whole
        group = self._merged.group
        low, high = whole.list_start[node : node + 2]
        slots = low + (group[low:high] == group[model]).nonzero()[0]
        slot_of = dict(zip(whole.color[slots].tolist(), slots.tolist()))
        taken = {avoided, *map(self._color.__getitem__, self._neighbors(node))}
        free = [color for color in slot_of if color not in taken]
        color = self._wanted[node]
        if color not in free:
            wanted = set(map(self._wanted.__getitem__, self._neighbors(node)))
            color = min(free, key=wanted.__contains__)
        self.move(node, slot_of[color], color)
