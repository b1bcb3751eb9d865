"""A search over orders, for a yes under distances. It never proves a no.

If two colorings put the ends of each edge in the same order, one *slides* into the
other with one move for each node: those that rise go first, from the top, and then
those that fall, from the bottom. So only the orders must come to agree.

To change an order, a node jumps into a gap between its neighbors' colors, after they
have slid aside to open it. A walk of single moves seldom opens such a gap, as many
nodes must give way at once. The node prefers the gap that leaves the lightest edges in
the wrong order, and an edge gains weight while it stays wrong. It also prefers gaps
that leave room, since a tightly packed order allows no further jump.
"""

import numpy as np

from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.kernel import DONE
from nx_list_recolor._core.outcome import (
    Context,
    Outcome,
    Possible,
    Steps,
    finish,
    slices,
)
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.entry import Entry
from nx_list_recolor._engines.slide.kernel import Slider
from nx_list_recolor._engines.walk import LONGEST_WALK, from_both_ends

_MOST_RULES_TIMES_COLORS = 1 << 23  # more applies more often, in more memory
_FIRST_PASSES = 4096  # before a restart; fewer leave a bad start sooner, or a good one
_LONGEST_TURN = 1 << 20  # longer turns pause less, and need a longer log
_MOST_RETRIES, _STEPS_FOR_RETRIES = 16, 1 << 28  # more gives shorter sequences, later


def can_slide(instance: Instance) -> bool:
    """Tell whether there are distances, and no rule but those and the default."""
    rules = instance.rules
    gaps = rules.gap[instance.rule[instance.rule != DIFFER]]
    fits = len(rules.gap) * len(rules.value) <= _MOST_RULES_TIMES_COLORS
    return bool(fits and len(gaps) and gaps.all())


def _sequence(instance: Instance, kernel: Slider) -> Array:
    log = kernel.arrays["log"][: kernel.move_count]
    start, end = np.split(kernel.arrays["held"], 2)
    by_color = instance.color[start].argsort(kind="stable")
    start, end = start[by_color], end[by_color]
    return from_both_ends(log, end[end > start][::-1], end[end < start])


def _attempt(
    instance: Instance, context: Context, steps: float, most_moves: int
) -> Steps[Array | None]:
    kernel = fastest(Slider)(
        instance, context.budget.check, context.new_seed(), context.wants_moves
    )
    for length in slices():
        before = kernel.steps
        kernel.make_room()
        status = kernel.run(min(length, _LONGEST_TURN))
        yield kernel.steps - before
        if status == DONE:
            return _sequence(instance, kernel)
        if kernel.steps > steps or kernel.move_count > most_moves:
            break
    context.report("slide", f"{kernel.crossed_count:,} nodes are out of order")
    return None


def _shortest_of_several(
    instance: Instance, context: Context, best: Array, steps: float
) -> Array:
    """Try again while that is cheap, since lengths differ widely between attempts."""
    for _ in range(min(_MOST_RETRIES, int(_STEPS_FOR_RETRIES / steps))):
        if len(best) < 2 * len(instance.source) or context.budget.remaining() < 1:
            break
        moves = finish(_attempt(instance, context, steps, len(best)))
        if moves is not None and len(moves) < len(best):
            best = moves
    return best


def slide(instance: Instance, context: Context) -> Steps[Outcome | None]:
    if not can_slide(instance):
        context.report("slide", "skipped, as it needs distances and no other rules")
        return None
    # An attempt that has not succeeded early seldom does, so restart.
    steps = float(_FIRST_PASSES * (len(instance.source) + len(instance.head)))
    most_moves = LONGEST_WALK + 4 * len(instance.source)
    while (
        moves := (yield from _attempt(instance, context, steps, most_moves))
    ) is None:
        steps *= 1.25
    if context.wants_moves:
        moves = _shortest_of_several(instance, context, moves, steps)
    return Possible([moves])


SLIDE = Entry(slide, lambda instance, context: 8 * can_slide(instance))
