"""Seek a no in the few nodes that hold a walk up.

A walk gets through most subgraphs far sooner than any engine proves a no. So take
its failure for a no, shrink the subgraph on that evidence, and prove only the last.
"""

from contextlib import closing

import numpy as np

from nx_list_recolor._core.instance import Instance, restrict
from nx_list_recolor._core.outcome import Context, Impossible, Possible, Steps, run_for
from nx_list_recolor._core.turns import first_result
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._tasks.ways_out.minimize import drop_needless
from nx_list_recolor._tasks.ways_out.trials import Walks, trial

_SHARE_OF_WALK = 1 / 4  # of a trial: a longer walk takes fewer hard yeses for a no
_SHARE_OF_SHRINKING = 16  # trials' worth: more leaves fewer nodes to prove
_SHARE_OF_PROOF = 4  # trials' worth: more proves more, and is lost on a hard yes
_MOST_NODES_TO_PROVE = 32  # more are seldom proved in that time


def stuck_subgraph(
    instance: Instance, blame: Array, context: Context, effort: int
) -> Steps[tuple[Array, Impossible] | None]:
    """Return sorted nodes and the no on their subgraph, or None if it finds none."""
    walks = Walks(context)
    nodes = (-blame).argsort(kind="stable")[: np.count_nonzero(blame)].astype(np.int32)

    def try_without(chunk: Array) -> Steps[bool]:
        nonlocal nodes
        rest = nodes[~np.isin(nodes, chunk)]
        part = restrict(instance, np.sort(rest))
        result = yield from walks.trial(part.instance, int(_SHARE_OF_WALK * effort))
        if not isinstance(result, Possible):
            nodes = rest
        return nodes is rest

    with closing(drop_needless(nodes, try_without)) as shrinking:
        yield from run_for(shrinking, _SHARE_OF_SHRINKING * effort)
    if not 0 < len(nodes) <= _MOST_NODES_TO_PROVE:
        return None
    part, effort = restrict(instance, np.sort(nodes)), _SHARE_OF_PROOF * effort
    proofs = [exhaustive(part.instance, context), trial(part.instance, context, effort)]
    with closing(first_result(proofs, [4, 1])) as proof:
        outcome = yield from run_for(proof, effort)
    return (part.nodes, outcome) if isinstance(outcome, Impossible) else None
