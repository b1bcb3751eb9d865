"""Narrow a no down to a few nodes."""

from collections.abc import Iterator

import numpy as np

from nx_list_recolor._core.arrays import distinct, gather
from nx_list_recolor._core.instance import Instance, restrict
from nx_list_recolor._core.outcome import Context, Impossible, Steps, concatenated
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.subgraph import first_no, growing_subgraphs
from nx_list_recolor._tasks.ways_out.deadlocks import small_deadlock
from nx_list_recolor._tasks.ways_out.detour import detour
from nx_list_recolor._tasks.ways_out.minimize import drop_needless
from nx_list_recolor._tasks.ways_out.trials import FIRST_EFFORT, harder, trial

_FEW = range(5, 33)  # nodes of a no worth a trial alone; others are better grown
_DEEPEST = 32  # layers: more reach further along a path, at a numpy call for each


class Obstruction:
    """An impossible set of `nodes` that shrinks. The likeliest to stay come first."""

    def __init__(self, instance: Instance, nodes: Array, context: Context) -> None:
        self._instance = instance
        self._context = context
        self.nodes = nodes
        self._is_needed = np.zeros(len(instance.source), bool)

    @property
    def untested(self) -> Array:
        return self.nodes[~self._is_needed[self.nodes]]

    def shrink(self, candidates: Array, effort: int) -> Steps[None]:
        """Drop the `candidates` that trials of this effort show to be needless."""

        def try_without(chunk: Array) -> Steps[bool]:
            rest = self.nodes[~np.isin(self.nodes, chunk)]
            part = restrict(self._instance, np.sort(rest))
            outcome = yield from trial(part.instance, self._context, effort)
            if isinstance(outcome, Impossible):
                self.nodes = rest
            elif len(chunk) == 1:
                self._is_needed[chunk] = outcome is not None or (
                    yield from detour(part.instance, self._context, effort)
                )
            return isinstance(outcome, Impossible)

        return drop_needless(candidates, try_without)


def nearest(instance: Instance, seeds: Array, most: int) -> Array:
    """Return up to `most` nodes, breadth first from `seeds`."""
    taken = np.zeros(len(instance.source), bool)
    layers = [seeds[:most]]
    while len(layers[-1]) and len(layers) <= _DEEPEST:
        taken[layers[-1]] = True
        most -= len(layers[-1])
        heads = instance.head[gather(instance.arc_start, layers[-1])[0]]
        layers.append(distinct(heads[~taken[heads]])[:most])
    return concatenated(layers)


def grown_from(
    instance: Instance, no: Impossible, context: Context, effort: int
) -> Steps[Obstruction]:
    """Return the first impossible subgraph found around the cause of `no`."""
    seeds = distinct(no.nodes)
    tight = seeds

    def candidates() -> Iterator[Array]:
        nonlocal tight
        # A search found this many, and one node more can put its proof out of reach.
        if len(seeds) == len(no.nodes) and len(seeds) in _FEW:
            yield no.nodes
        for tight in growing_subgraphs(instance, no.nodes.tolist()):
            yield tight
            yield nearest(instance, seeds, len(tight))

    def attempt(nodes: Array) -> Steps[object]:
        return trial(restrict(instance, np.sort(nodes)).instance, context, effort)

    found = yield from first_no(candidates(), attempt)
    # In the end, `tight` is the whole components in which the proof was found.
    return Obstruction(instance, found[0] if found else tight, context)


def minimal_obstruction(
    instance: Instance, no: Impossible, context: Context
) -> Steps[Array]:
    """Return nodes that are a no by themselves, and a yes without any one."""
    budget = context.budget
    effort = FIRST_EFFORT

    def keep(nodes: Array) -> None:
        if budget.best is None or len(nodes) < len(budget.best):
            budget.keep_best(nodes, f"a no, with {len(nodes):,} nodes to blame")

    keep(np.arange(len(instance.source)))
    budget.begin("shrinking an obstruction")
    deadlock = yield from small_deadlock(instance, context)
    if deadlock is not None:
        found = Obstruction(instance, deadlock, context)
    else:
        found = yield from grown_from(instance, no, context, effort)
    # A hard trial is put off, since dropping other nodes often makes it easy.
    while len(found.untested):
        for steps in found.shrink(found.untested, effort):
            keep(found.nodes)
            yield steps
        effort = harder(2 * effort, context)
    return found.nodes
