"""Find a first set of outages, in about linear time unless some nodes must stay on.

A short walk from both ends leaves two colorings that differ on few nodes. These can go
straight from the one to the other, once every ring of them that wait has a node off.
"""

import numpy as np

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in, size_of
from nx_list_recolor._core.outcome import Context, Impossible, Possible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.walk import Walk
from nx_list_recolor._tasks.ways_out.best_outages import BestOutages
from nx_list_recolor._tasks.ways_out.remedies import Outages
from nx_list_recolor._tasks.ways_out.search import RemedySearch
from nx_list_recolor._tasks.ways_out.trials import FIRST_EFFORT, trial
from nx_list_recolor._tasks.ways_out.working_set import WorkingSet

_PASSES_OF_WALK = 16  # more gives a lighter first set, but later


def first_outages(
    instance: Instance, weight: Array, context: Context
) -> Steps[BestOutages]:
    """Return a set that works, or raise `NoWayOut`. The budget keeps earlier ones."""
    remedy = Outages(instance, weight)
    found = WorkingSet(remedy, context.budget)

    def offer(nodes: Array) -> None:
        off = np.zeros(len(weight), bool)
        off[nodes] = True
        never = nodes[np.isinf(weight[nodes])]
        found.offer(off, ~found.components.containing(never))

    offer((instance.source != instance.target).nonzero()[0])
    context.budget.begin("choosing outages")
    outcome = yield from trial(instance, context, FIRST_EFFORT)
    if isinstance(outcome, Possible):
        return BestOutages(instance, weight, np.zeros(0, int))

    walk = Walk(instance, context)
    yield from walk.run(_PASSES_OF_WALK * size_of(instance))
    offer(walk.apart)
    start, end = walk.colorings
    offer(ring_breakers(instance, start, end, weight, context.budget))

    cores: list[Array] = []
    if not found.works:
        search = RemedySearch(remedy, context, found)
        yield from search.try_everything()
        yield from search.find_any()
        cores = search.cores.sets
    best = BestOutages(instance, weight, found.chosen.nonzero()[0])
    best.is_no = isinstance(outcome, Impossible)
    best.learn(cores)
    return best


def ring_breakers(
    instance: Instance, start: Array, end: Array, weight: Array, budget: Budget
) -> Array:
    """Return nodes without which the others go from `start` to `end` in a move each.

    A node that waits for none can go first, and one that none waits for can go last.
    When there is neither, the next to go off is the one with most waits for its weight.
    """
    (changing,) = (start != end).nonzero()
    clashing = clashes_in(instance).of
    holder_of = dict(zip(start[changing].tolist(), changing.tolist()))
    ahead: dict[int, set[int]] = {node: set() for node in holder_of.values()}
    behind: dict[int, set[int]] = {node: set() for node in holder_of.values()}
    for node, slot in zip(changing.tolist(), end[changing].tolist()):
        budget.check()
        for blocking in clashing(slot):
            if blocking in holder_of:
                ahead[node].add(holder_of[blocking])
                behind[holder_of[blocking]].add(node)

    def remove(stack: list[int]) -> None:
        """Remove these nodes, and then all that can go first or last."""
        while stack:
            node = stack.pop()
            for own, opposite in (ahead, behind), (behind, ahead):
                for other in own.pop(node, ()):
                    opposite[other].discard(node)
                    if not opposite[other]:
                        stack.append(other)

    remove([node for node in ahead if not (ahead[node] and behind[node])])
    left = np.array(list(ahead), int)
    waits = [len(ahead[node]) * len(behind[node]) for node in ahead]
    off = []
    for node in budget.paced(left[np.argsort(weight[left] / waits, kind="stable")]):
        if node in ahead:
            off.append(node)
            remove([node])
    return np.array(off, int)
