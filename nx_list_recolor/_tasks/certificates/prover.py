"""Find the steps of a certificate, on the few nodes that a no points to.

Confining is tried first, from both ends, for as long as it deletes colors. Then the
other arguments race on what the reductions leave. Going backward from the
contradiction shows which nodes were needed, and the proof is repeated on just those.
"""

from collections import defaultdict
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.components import changing, find_components
from nx_list_recolor._core.instance import Instance, Part, backward, restrict, size_of
from nx_list_recolor._core.outcome import Context, Steps
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy
from nx_list_recolor._core.types import Array
from nx_list_recolor._solver.reachability_kernel import BlockerNamer
from nx_list_recolor._solver.reductions import Level, Reduction, reduce
from nx_list_recolor._tasks.certificates.arguments import ARGUMENTS, Step


class Proof(NamedTuple):
    part: Part
    steps: list[dict[str, Any]]  # in the numbering of `stored(part.instance)`


def prove(instance: Instance, context: Context) -> Steps[Proof | None]:
    """Prove a no, on ever fewer nodes. Return None if every argument gave up."""
    proof = None
    needed = np.arange(len(instance.source), dtype=np.int32)
    while proof is None or len(needed) < len(proof.part.nodes):
        part = restrict(instance, needed)
        found = yield from _find_steps(part.instance, context)
        if found is None:
            break
        steps, used = _trimmed(*found)
        proof = Proof(part, steps)
        needed = needed[sorted(used)]
    return proof


def _find_steps(
    instance: Instance, context: Context
) -> Steps[tuple[list[Step], list[int]] | None]:
    """Return the steps, and the nodes at which the last shows a contradiction."""
    steps: list[Step] = []
    colors = distinct(instance.color)
    every_node = np.arange(len(instance.source), dtype=np.int32)
    while True:
        cuts = []  # each is a step, with the slots that it keeps
        for end, way in ("source", instance), ("target", backward(instance)):
            kernel = fastest(BlockerNamer)(way, context.budget.check)
            kernel.run()
            yield kernel.steps + size_of(way)
            blocker = kernel.arrays["blocker"][: len(way.color)]
            step = _confinement(way, end, blocker, colors)
            waits_for = blocker[way.target]
            if waits_for.max() >= 0:  # the other end has lost a color
                return [*steps, step], [_on_a_cycle(waits_for.tolist())]
            if step.causes:
                cuts.append((step, blocker < 0))
        if cuts:
            step, kept = cuts[0]
            steps.append(step)
        else:
            found = yield from _argue(instance, context)
            if found is None:
                return None
            steps += found
            changed = [v for step in found for v in step.causes]
            if found[0].data["step"] != "pin":
                return steps, changed
            # A pin ends the proof only if its clique must move. Else it cuts lists.
            for step in found:
                clique = step.data["clique"]
                if (instance.source[clique] != instance.target[clique]).any():
                    return steps[: steps.index(step) + 1], clique
            kept = ~np.isin(instance.owner, changed)
            kept[instance.source] = True
        instance = restrict(instance, every_node, kept).instance


def _confinement(instance: Instance, end: str, blocker: Array, colors: Array) -> Step:
    """Return the step that deletes each slot that has a node as its `blocker`."""
    (slots,) = (blocker >= 0).nonzero()
    color = colors.searchsorted(instance.color[slots])
    blocked = defaultdict(list)
    causes = defaultdict(list)
    columns = instance.owner[slots], blocker[slots], color
    for node, neighbor, lost in zip(*(column.tolist() for column in columns)):
        blocked[node, neighbor].append(lost)
        causes[node].append(neighbor)
    rows = [[*edge, lost] for edge, lost in blocked.items()]
    return Step({"step": "confine", "from": end, "blocked": rows}, dict(causes))


def _on_a_cycle(waits_for: list[int]) -> int:
    """Whoever keeps a node from its goal cannot reach its own, so this finds a ring."""
    node = max(waits_for)
    seen = set()
    while node not in seen:
        seen.add(node)
        node = waits_for[node]
    return node


def _argue(instance: Instance, context: Context) -> Steps[list[Step] | None]:
    """Let all arguments race at once, on each component that must change."""
    # The lists are confined already, so this deletes only nodes and edges.
    reduction = reduce(instance, context.budget, Level.THOROUGH)
    if not isinstance(reduction, Reduction) or reduction.core is None:
        return None
    core = reduction.core
    entrants = []
    components = find_components(core.instance, context.budget)
    for component in changing(core.instance, components).nonzero()[0].tolist():
        part = restrict(core.instance, components.nodes(component))
        part = part._replace(nodes=core.nodes[part.nodes])
        for argument in ARGUMENTS:
            run = partial(argument.run, part, context)
            share = argument.share_for(part, context)
            entrants.append(Strategy(argument.name, run, share))
    return (yield from race(entrants))


def _trimmed(
    steps: list[Step], seeds: list[int]
) -> tuple[list[dict[str, Any]], set[int]]:
    """Keep the steps that the lists of `seeds` rest on; also return their nodes."""
    needed = set(seeds)
    kept = []
    for step in reversed(steps):
        queue = [node for node in step.causes if node in needed]
        for node in queue:
            new = set(step.causes.get(node, ())) - needed
            needed |= new
            queue += new
        if "blocked" in step.data:
            step.data["blocked"] = [x for x in step.data["blocked"] if x[0] in needed]
        if queue:
            kept.append(step.data)
    return kept[::-1], needed
