"""Find few nodes that cannot reach their goals even by themselves.

A proof names the nodes that are stuck, but not those that hold them back.
"""

from contextlib import suppress

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, Part
from nx_list_recolor._core.outcome import Context, Impossible, Steps, run_for
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.subgraph import growing_subgraphs
from nx_list_recolor._tasks.nearest.reach import reach_goal
from nx_list_recolor._tasks.ways_out.blame import Blame
from nx_list_recolor.exceptions import RecoloringUndecided

# More of either names fewer nodes, but makes a no slower to raise.
_STEPS_PER_TRIAL = 1 << 22
_TRIALS = 8  # that may take all their steps


def blame_for_goal(
    instance: Instance, is_goal: Array, no: Impossible, spent: int, context: Context
) -> Blame:
    """Narrow down a `no` from `reach_goal`, which took `spent` steps to find it."""

    def reach(part: Part) -> Steps[object]:
        return reach_goal(part.instance, is_goal[part.slots], context)

    def narrow() -> Steps[None]:
        yield from blame.take_first(growing_subgraphs(instance, no.nodes.tolist()))
        yield from blame.shrink()

    # The components of the proof always suffice, also if no time is left.
    components = find_components(instance, Budget())
    nodes = components.nodes_where(components.containing(no.nodes))
    effort = _STEPS_PER_TRIAL + 2 * spent
    blame = Blame(instance, nodes, no, reach, effort)
    with suppress(RecoloringUndecided):
        context.run(run_for(narrow(), _TRIALS * effort))
    return blame
