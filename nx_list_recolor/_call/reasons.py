"""Put the reason for a no in the caller's terms, and name the ways out."""

from contextlib import suppress
from itertools import pairwise
from random import Random

import numpy as np

from nx_list_recolor._core.arrays import distinct
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in, restrict
from nx_list_recolor._core.outcome import Context, Impossible
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._read.labels import show
from nx_list_recolor._solver.reductions import reduce
from nx_list_recolor._tasks.certificates.narrowing import (
    any_deadlock,
    nodes_around,
    whole_components,
)
from nx_list_recolor._tasks.ways_out.obstruction import nearest
from nx_list_recolor._tasks.ways_out.trials import trial
from nx_list_recolor.exceptions import NoRecoloringSequence, RecoloringUndecided

_WAYS_OUT = (
    " recoloring_obstruction finds a minimal set of nodes to blame. To get through,"
    " recoloring_repair picks among further colors that you can offer, and"
    " recoloring_outages picks nodes to switch off meanwhile."
)
_MOST_SHOWN = 4  # waits, and blocked colors: more says more, and hides the advice
# More of any of these names fewer nodes, but makes a no slower to raise.
_NEIGHBORHOOD = 1 << 11
_STEPS_PER_TRIAL = 1 << 16
_MOST_STEPS = 1 << 20


def no_sequence(
    outcome: Impossible,
    labeled: LabeledInstance,
    lead: str = "No sequence exists",
    *,
    within: Array | None = None,
    budget: Budget | None = None,
) -> NoRecoloringSequence:
    """Return an error whose nodes are a no by themselves.

    They come from `within`, if the no was proved on just those. Once `budget` is
    spent, the error names more nodes than it needs to.
    """
    instance = labeled.instance
    kept = np.arange(len(instance.source))
    if within is not None:
        instance, kept, _ = restrict(instance, distinct(within))
    no = Impossible(outcome.reason, kept.searchsorted(outcome.nodes).astype(np.int32))
    context = Context(Budget(), Random(0), wants_moves=False)
    nodes = None
    with suppress(RecoloringUndecided):
        limit = budget.with_grace() if budget else context.budget
        no, nodes = _narrowed(no, instance, context._replace(budget=limit))
    if nodes is None:
        nodes = whole_components(instance, no, context)
    outcome = Impossible(no.reason, kept[no.nodes])
    others = kept[np.setdiff1d(nodes, no.nodes)]
    waits = _waits(outcome, labeled)
    text = f"{lead}: {labeled.describe(outcome)}.{waits}"
    # An instance with a glossary is not in the terms of the functions advised.
    return NoRecoloringSequence(
        text
        + _blockers(outcome, others, labeled, waits)
        + (labeled.glossary or _WAYS_OUT),
        nodes=labeled.labels(np.append(outcome.nodes, others)),
    )


def _narrowed(
    no: Impossible, instance: Instance, context: Context
) -> tuple[Impossible, Array]:
    """Return a few nodes that are a no, after the plainest reason for that."""
    near = restrict(instance, distinct(nearest(instance, no.nodes, _NEIGHBORHOOD)))
    nodes = any_deadlock(near.instance, context)
    if nodes is not None:
        nodes = near.nodes[nodes]
    else:
        growing = nodes_around(instance, no, context, _STEPS_PER_TRIAL, _MOST_STEPS)
        nodes = context.run(growing)
    if len(nodes) > _NEIGHBORHOOD:
        return no, nodes
    part = restrict(instance, np.sort(nodes))
    found: object = reduce(part.instance, context.budget)
    if not (isinstance(found, Impossible) or np.isin(no.nodes, nodes).all()):
        found = context.run(trial(part.instance, context, _STEPS_PER_TRIAL))
    if isinstance(found, Impossible):
        no = Impossible(found.reason, part.nodes[found.nodes])
    return no, nodes


def _blockers(
    outcome: Impossible, others: Array, labeled: LabeledInstance, waits: str
) -> str:
    """Name the `others`; if nodes wait for one another, say what those hold back."""
    if not len(others):
        return ""
    instance = labeled.instance
    named = set(outcome.nodes.tolist())
    text = f" The other nodes to blame are {show(labeled.labels(others))}"
    clashes = clashes_in(instance)
    shown: list[str] = []
    for held in instance.source[others[: _NEIGHBORHOOD if waits else 0]].tolist():
        blocked = [x for x in clashes.of(held) if instance.owner[x] in named]
        if blocked and len(shown) < _MOST_SHOWN:
            (other, color), (node, wanted) = labeled.moves(np.array([held, blocked[0]]))
            shown.append(f"{other!r} on {color!r} keeps {node!r} off {wanted!r}")
    return f"{text}, where {', and '.join(shown)}." if shown else f"{text}."


def _waits(outcome: Impossible, labeled: LabeledInstance) -> str:
    """Say who waits for whom, if each node has the next one in its way."""
    instance = labeled.instance
    nodes = outcome.nodes
    ring = np.append(nodes, nodes[:1])[: _MOST_SHOWN + 1].tolist()
    clashes = clashes_in(instance)
    waits = []
    for u, v in pairwise(ring):
        slots = np.array([instance.target[u], instance.source[v]])
        if slots[1] not in clashes.of(int(slots[0])):
            return ""
        (node, wanted), (other, held) = labeled.moves(slots)
        waits.append(
            f"{node!r} needs color {wanted!r}, but node {other!r} is on {held!r}"
        )
    end = "; and so on." if len(nodes) > _MOST_SHOWN else "."
    return f" Node {'; node '.join(waits)}{end}" if waits else ""
