"""Greedy list coloring: always color the node with the fewest colors left."""

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context
from nx_list_recolor._core.types import Array
from nx_list_recolor._tasks.coloring.greedy_kernel import GreedyColorer


def greedy_coloring(instance: Instance, first: Array, context: Context) -> Array:
    """Return a slot for each node, or -1 where none was left.

    The slots in `first` are taken before any other, in order, where they fit.
    Ties go to a node of high degree, and then to chance.
    """
    degrees = sizes(instance.arc_start)
    chance = np.random.RandomState(context.new_seed()).random_sample(len(degrees))
    rank = (chance - degrees).argsort().argsort().astype(np.int32)
    first = first.astype(np.int32)
    colorer = fastest(GreedyColorer)(instance, context.budget.check, first, rank)
    colorer.run()
    return colorer.arrays["held"]
