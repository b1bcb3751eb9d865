"""Cut the colors that the source can never reach, as far as a linear pass can tell."""

import numpy as np

from nx_list_recolor._core.arrays import run_numbers
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import (
    Instance,
    Part,
    clashes_in,
    has_rules,
    restrict,
)
from nx_list_recolor._solver.reachability_kernel import Reachability


def confined(instance: Instance, budget: Budget) -> Part:
    """Return an instance on the same nodes, in which the source reaches the same.

    A node that cannot move loses its edges, so the graph may fall apart.
    """
    kernel = fastest(Reachability)(instance, budget.check)
    kernel.run()
    in_reach = kernel.arrays["blockers"] == 0
    can_move = kernel.arrays["has_moved"]
    if has_rules(instance):  # to save memory, the kernel may have overlooked some
        clashing = clashes_in(instance).of
        for slot in instance.source[~can_move].tolist():
            budget.check()
            in_reach[clashing(slot)] = False
    nodes = np.arange(len(instance.source), dtype=np.int32)
    matters = can_move[run_numbers(instance.arc_start)] & can_move[instance.head]
    return restrict(instance, nodes, in_reach, matters)
