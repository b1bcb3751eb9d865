"""Put the reason for a no in the caller's terms, and name the ways out."""

from itertools import pairwise

import numpy as np

from nx_list_recolor._core.arrays import gather
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, clashes_in, restrict
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._index.indexing import LabeledInstance
from nx_list_recolor._solver.reductions import reduce
from nx_list_recolor.exceptions import NoRecoloringSequence

_WAYS_OUT = (
    " recoloring_obstruction finds a minimal set of nodes to blame. To get through,"
    " recoloring_repair picks among further colors that you can offer, and"
    " recoloring_outages picks nodes to switch off meanwhile."
)
_MOST_WAITS_SHOWN = 4
_MOST_NODES_REEXAMINED = 1_000


def no_sequence(
    outcome: Impossible, labeled: LabeledInstance, lead: str = "No sequence exists"
) -> NoRecoloringSequence:
    outcome = _deadlock_near(outcome, labeled.instance) or outcome
    # An instance with a glossary is not in the terms of the functions advised.
    advice = labeled.glossary or _WAYS_OUT
    return NoRecoloringSequence(
        f"{lead}: {labeled.describe(outcome)}.{_waits(outcome, labeled)}{advice}",
        nodes=labeled.labels(outcome.nodes),
    )


def _deadlock_near(outcome: Impossible, instance: Instance) -> Impossible | None:
    """Look for the plainest reason of all among the nodes of another."""
    if len(outcome.nodes) > _MOST_NODES_REEXAMINED:
        return None
    nodes = np.unique(outcome.nodes)
    around = np.union1d(nodes, instance.head[gather(instance.arc_start, nodes)[0]])
    # On two colors, every no is a swap between two neighbors.
    if len(np.unique(instance.color[gather(instance.list_start, around)[0]])) == 2:
        nodes = around
    part = restrict(instance, nodes)
    found = reduce(part.instance, Budget())
    if isinstance(found, Impossible):
        return Impossible(found.reason, part.nodes[found.nodes])
    return None


def _waits(outcome: Impossible, labeled: LabeledInstance) -> str:
    """Say who waits for whom, if each node has the next one in its way."""
    instance, nodes = labeled.instance, outcome.nodes
    ring = np.append(nodes, nodes[:1])[: _MOST_WAITS_SHOWN + 1].tolist()
    clashes, waits = clashes_in(instance), []
    for u, v in pairwise(ring):
        slots = np.array([instance.target[u], instance.source[v]])
        if slots[1] not in clashes.of(int(slots[0])):
            return ""
        (node, wanted), (other, held) = labeled.moves(slots)
        waits.append(
            f"{node!r} needs color {wanted!r}, but node {other!r} is on {held!r}"
        )
    end = "; and so on." if len(nodes) > _MOST_WAITS_SHOWN else "."
    return f" Node {'; node '.join(waits)}{end}" if waits else ""
