"""Three colors in all, on any graph: linear time, and a shortest sequence.

Cereceda, van den Heuvel and Johnson ("Finding paths between 3-colorings", 2011) decide
this in polynomial time. Johnson, Kratsch, Kratsch, Patel and Paulusma (arXiv:1403.6347)
also find the shortest length in polynomial time.

Read a coloring as heights modulo 3 that differ by 1 along each edge. A move
takes a local minimum up by 2, or a local maximum down. So the two colorings
fix each node's *shift*, its moves up less its moves down, but for one multiple
of 3 per component. Shifts that are consistent, and right for every node that
cannot turn freely, can be carried out greedily with no move wasted.
"""

from collections.abc import Iterator

import numpy as np

from nx_list_recolor._core.arrays import filled, run_numbers, sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.components import (
    Components,
    find_components,
    local_colors,
    three_colored,
)
from nx_list_recolor._core.instance import Instance, has_rules, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Outcome, Possible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.entry import Entry, Shape
from nx_list_recolor._engines.three_color.kernel import Heights, Turner

_CHUNK = 1 << 16  # moves; more saves calls, and holds more memory


def has_three_colors(instance: Instance) -> bool:
    return instance.color.max() < 3 and not has_rules(instance)


def three_color(instance: Instance, context: Context) -> Steps[Outcome]:
    budget, steps = context.budget, size_of(instance)
    components = find_components(instance, budget)
    shade = instance.color
    if not has_three_colors(instance):
        shade = local_colors(instance, components)
    source, target = shade[instance.source], shade[instance.target]
    tail, head = run_numbers(instance.arc_start), instance.head
    rises = (source[head] - source[tail]) % 3 == 1
    gain = ((target[head] - target[tail]) % 3 == 1).astype(np.int32) - rises
    smallest_shift = (source - target + 1) % 3 - 1

    above = np.bincount(tail[rises], minlength=len(source)).astype(np.int32)
    below = sizes(instance.arc_start) - above
    shift = smallest_shift.copy()
    heights = fastest(Heights)(
        instance, budget.check, components.order, gain, rises, shift, above, below
    )
    heights.run()
    fixed = heights.arrays["fixed"]
    yield steps
    torn = (shift[head] - shift[tail] != gain).nonzero()[0]
    if len(torn):
        return Impossible(
            "a cycle through nodes {} winds around its three colors a different "
            "number of times in the source and in the target",
            np.array([tail[torn[0]], head[torn[0]]]),
        )

    if (stuck := fixed & (smallest_shift != 0)).any():
        return Impossible("node {} can never change color", stuck.nonzero()[0][:1])
    pinned = (fixed | (sizes(instance.list_start) < 3)).nonzero()[0]
    label = components.label
    anchor = filled(components.number, -1)
    anchor[label[pinned]] = pinned
    offset = np.where(anchor >= 0, (smallest_shift - shift)[anchor], 0)
    wrong = pinned[shift[pinned] + offset[label[pinned]] != smallest_shift[pinned]]
    if len(wrong):
        return Impossible(
            "nodes {} each lack a color or can never move, which fixes how often "
            "the three colors wind along a path between them, and that differs in "
            "the source and in the target",
            np.array([wrong[0], anchor[label[wrong[0]]]]),
        )
    if not context.wants_moves:
        return Possible()
    offset = np.where(anchor >= 0, offset, _cheapest_offsets(shift, components))
    shift = (shift + offset[label]).astype(np.int32)
    moves = _moves(instance, shade, shift, np.where(shift > 0, below, above), budget)
    return Possible(moves, shortest_length=int(np.abs(shift).sum(dtype=np.int64)))


def _cheapest_offsets(shift: Array, components: Components) -> Array:
    """Return for each component the multiple of 3 that leaves the fewest moves."""
    label = components.label
    middles = (components.start[:-1] + components.start[1:]) // 2
    lower = -shift[np.lexsort((shift, label))[middles]] // 3 * 3
    costs = [np.bincount(label, np.abs(shift + x[label])) for x in (lower, lower + 3)]
    return np.where(costs[0] <= costs[1], lower, lower + 3)


def _moves(
    instance: Instance, shade: Array, shift: Array, blockers: Array, budget: Budget
) -> Iterator[Array]:
    left = int(np.abs(shift).sum(dtype=np.int64))
    room = min(left, _CHUNK)
    turner = fastest(Turner)(instance, budget.check, shade, shift, blockers, room)
    while left:
        turner.run()
        left -= turner.move_count
        yield turner.arrays["moves"][: turner.move_count].copy()


THREE_COLOR = Entry(
    three_color, shape=Shape(three_colored, "have at most three colors in all")
)
