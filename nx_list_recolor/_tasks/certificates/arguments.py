"""The steps other than confining, each found with the engine that knows it.

Each function takes a connected part, names its nodes as the whole does, and returns
None if its argument does not apply.
"""

from contextlib import suppress
from itertools import count, product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_list_recolor import check_certificate as checker
from nx_list_recolor._core.budget import Reservation
from nx_list_recolor._core.components import find_components, from_far_end
from nx_list_recolor._core.instance import Part, has_rules, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    concatenated,
    in_batches,
)
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._engines.degree.engine import Sum, degrees_differ
from nx_list_recolor._engines.encoding.encoder import Encoder
from nx_list_recolor._engines.encoding.join_kernel import TARGET_LOST
from nx_list_recolor._engines.encoding.orders import adaptive_order
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._engines.order import find_jam
from nx_list_recolor._engines.pinning import stuck_joins
from nx_list_recolor._tasks.certificates.storing import plain_numbers, stored

# For the checker's searches. More sizes let other arguments cut in, but repeat work.
_CELLS = (1 << 16, checker.MOST_CELLS)
_STEPS_PER_CELL = 128  # more lets the other arguments finish first
_JOIN_CAPS = (1 << 10, 1 << 12, 1 << 14)  # states: more is too slow to check
_ABANDONED_JOINS = 16  # more rescues more orders, and delays the larger caps
_EASY_BACKTRACKING = 1 << 14  # ticks: more is plainer than a degree, but slow to check


class Step(NamedTuple):
    data: dict[str, Any]
    causes: dict[int, list[int]]  # by node that it speaks of: the nodes it rests on


_Found: TypeAlias = Steps[list[Step] | None]


def _last(kind: str, used: list[int], **fields: Any) -> list[Step]:
    """Return a step that ends the proof, with a contradiction on the `used` nodes."""
    return [Step({"step": kind, **fields}, {node: [] for node in used})]


def _winding(part: Part, context: Context) -> _Found:
    """Spread each node's gain in winding, until two paths to a node disagree."""
    instance = part.instance
    palette, shade = np.unique(instance.color, return_inverse=True)
    if len(palette) != 3 or has_rules(instance):
        return None
    source = shade[instance.source].tolist()
    target = shade[instance.target].tolist()
    # A node that lacks a color hangs from an imagined one that is fixed on it.
    lacked = (3 - np.add.reduceat(shade, instance.list_start[:-1])).tolist()
    anchors = (np.diff(instance.list_start) == 2).nonzero()[0].tolist()

    def gain(was: int, ends_on: int, node: int) -> int:
        """Compare both ends' turn to `node`, from a neighbor with these colors."""
        return ((target[node] - ends_on) % 3 == 1) - ((source[node] - was) % 3 == 1)

    total = {v: gain(lacked[v], lacked[v], v) for v in anchors} or {0: 0}
    queue = list(total)
    parent: dict[int, int] = {}
    for u in queue:
        context.budget.check()
        for v in instance.head[slice(*instance.arc_start[u : u + 2])].tolist():
            here = total[u] + gain(source[u], target[u], v)
            if v not in total:
                total[v] = here
                parent[v] = u
                queue.append(v)
            elif total[v] != here:
                walk = part.nodes[_walk_through(u, v, parent)].tolist()
                return _last("winding", walk, walk=walk)
    yield 64 * size_of(instance)
    return None


def _walk_through(u: int, v: int, parent: dict[int, int]) -> list[int]:
    """Follow both ends of an edge up, until they meet or each is at its root."""
    left = [u]
    right = [v]
    for path in left, right:
        while path[-1] in parent:
            path.append(parent[path[-1]])
    while min(len(left), len(right)) > 1 and left[-2] == right[-2]:
        del left[-1], right[-1]
    return left[::-1] + right


def _order(part: Part, context: Context) -> _Found:
    """Find two nodes of a clique that must swap sides, and have no room to."""
    jam = yield from find_jam(part.instance)
    if jam is None:
        return None
    nodes = part.nodes[jam.nodes].tolist()
    radii = list(map(list, zip(nodes, plain_numbers(jam.radii))))
    return _last("order", nodes, radii=radii)


def _faces(
    part: Part, colors: int, first: list[int], second: list[int]
) -> Steps[tuple[list[Any], list[int]]]:
    """Return a cycle of faces on which two maps differ, if any, and its nodes."""
    instance = part.instance
    cycle = Sum()
    yield from in_batches(degrees_differ(instance, colors, first, second, cycle))
    heads = np.where(instance.rule == DIFFER, instance.head, -1)
    around = [set(x.tolist()) - {-1} for x in np.split(heads, instance.arc_start[1:-1])]
    used = set[int]().union(*cycle)
    name = part.nodes.tolist()
    faces = []
    for face, factor in cycle.items():
        # A witness is next to the whole face. One in use keeps the certificate small.
        common = set.intersection(*(around[v] for v in face))
        witness = min(common & used or common)
        used.add(witness)
        signed = factor - checker.PRIME * (2 * factor > checker.PRIME)
        faces.append([signed, name[witness], [name[v] for v in face]])
        yield 512
    return faces, [name[v] for v in used]


def _degree(part: Part, context: Context) -> _Found:
    """Find a cycle of faces on which the two ends differ in degree."""
    instance = part.instance
    palette, color = np.unique(instance.color, return_inverse=True)
    ends = color[instance.source].tolist(), color[instance.target].tolist()
    faces, used = yield from _faces(part, len(palette), *ends)
    return _last("degree", used, faces=faces) if faces else None


def _pins(part: Part, context: Context) -> _Found:
    """Find cliques that can never move, each with a proof that is quick to check."""
    steps = []
    for stuck in (yield from stuck_joins(part.instance, context)):
        inner = stuck.part._replace(nodes=part.nodes[stuck.part.nodes])
        clique = part.nodes[stuck.clique].tolist()
        used = inner.nodes.tolist()
        reason: dict[str, Any] = {"part": used}
        is_easy = yield from _is_easily_too_few(inner, stuck.colors - 1, context)
        if not is_easy:
            held = inner.instance.color[inner.instance.source]
            source = np.unique(held, return_inverse=True)[1].tolist()
            constant = [0] * len(source)  # a map of degree 0
            faces, nodes = yield from _faces(inner, stuck.colors, source, constant)
            if faces:
                reason = {"faces": faces}
                used = nodes
        data = {"step": "pin", "clique": clique, **reason}
        steps.append(Step(data, dict.fromkeys(clique, clique + used)))
    return steps or None


def _is_easily_too_few(part: Part, colors: int, context: Context) -> Steps[bool]:
    """Tell whether the checker's own backtracking soon finds `colors` too few."""
    instance = _for_checker(part, context, _CELLS[-1])
    ticks = count(-len(part.instance.head))  # it first reads each arc, with a tick

    def tick() -> None:
        context.budget.check()
        if next(ticks) >= _EASY_BACKTRACKING:
            raise checker.TooLarge

    instance.tick = tick
    is_easy = False
    with suppress(checker.TooLarge):
        is_easy = not checker.is_colorable(instance, set(instance.nodes), colors)
    yield _STEPS_PER_CELL * (next(ticks) + size_of(part.instance))
    return is_easy


def _for_checker(part: Part, context: Context, room: int) -> checker.Instance:
    """Return the part as the checker holds it, with `room` for so many numbers."""
    instance = checker.Instance(stored(part.instance, context.budget))
    instance.tick = context.budget.check
    instance.room = room
    return instance


def _search(part: Part, context: Context) -> _Found:
    """Once the engine says no, see whether the checker can follow from that end."""
    no = yield from exhaustive(part.instance, context)
    if not isinstance(no, Impossible):
        return None
    end = no.searched_end
    assert end is not None
    nodes = part.nodes.tolist()
    for room in _CELLS:
        instance = _for_checker(part, context, room)
        with suppress(checker.TooLarge):
            size = checker.join(instance, end, list(instance.nodes), [], set()).size
            return _last("search", nodes, nodes=nodes, colorings=size, **{"from": end})
        yield _STEPS_PER_CELL * room
    return None


def _encode(part: Part, context: Context) -> _Found:
    """Find an order in which encoding loses the target, and the checker can follow."""
    instance = part.instance
    budget = context.budget
    yield _STEPS_PER_CELL * _CELLS[0]  # a small search is easier to follow
    far = from_far_end(instance, find_components(instance, budget), budget).order
    for cap, first in product(_JOIN_CAPS, (None, int(far[0]), int(far[-1]))):
        with Reservation(budget, "encoding") as memory:
            encoder = Encoder(
                instance, budget, memory, keep_products=False, most_states=cap
            )
            order = adaptive_order(instance, encoder, first)
            status = yield from encoder.follow(order, _ABANDONED_JOINS)
        if status == TARGET_LOST:
            leaves = encoder.is_folded_leaf.nonzero()[0]
            last = np.array([encoder.joiner.lost_at])
            nodes = concatenated([leaves, *encoder.eliminated, last, far]).tolist()
            step = {"order": list(dict.fromkeys(nodes))}
            with suppress(checker.TooLarge):
                if checker.encode(_for_checker(part, context, _CELLS[-1]), step):
                    nodes = part.nodes[step["order"]].tolist()
                    return _last("encode", nodes, order=nodes)
            yield _STEPS_PER_CELL * _CELLS[-1]
    return None


# A larger share favors an argument over those that are less easily followed.
ARGUMENTS = Table(
    "certificate",
    Strategy("winding", _winding),
    Strategy("order", _order, share=64),
    Strategy("degree", _degree),
    Strategy("pins", _pins, share=2),
    Strategy("search", _search),
    Strategy("encode", _encode),
)
