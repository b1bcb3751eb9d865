"""Find cliques that can never move, and cut their lists to one color.

Let a clique be joined to every node of a subgraph, the *part*, with k colors in all. If
the part always uses every color that the clique does not, no node of the clique has a
color to move to. The hub of an odd wheel with four colors is the smallest case.

That is proved in one of two ways. Either the part cannot be colored with fewer colors,
or its source has a nonzero degree in the sense of `_engines.degree`. No move changes
that degree, and it is 0 for a coloring that omits a color.
"""

from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import distinct, gather, sizes
from nx_list_recolor._core.budget import logger
from nx_list_recolor._core.instance import Instance, Part, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Steps,
    in_batches,
    run_for,
)
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._core.runners import race
from nx_list_recolor._core.strategies import Strategy, Table
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.degree.engine import degrees_differ
from nx_list_recolor._engines.entry import Entry
from nx_list_recolor._engines.pinning.colorability import too_few

# Steps for each proof, pass by pass. More passes find easy ones sooner, but repeat.
_EFFORTS = (1 << 14, 1 << 18, 1 << 22, 1 << 25, 1 << 28, 1 << 31)
_STEPS_PER_CANDIDATE = 1 << 15  # more leaves more time to the other engines


class _Join(NamedTuple):
    clique: Array
    part: Part  # has only the edges that ask for different colors
    colors: int  # that the clique leaves to the part


def pinning(instance: Instance, context: Context) -> Steps[Part | Impossible | None]:
    """Return the instance with some lists cut to one color, if any clique is stuck."""
    is_pinned = np.zeros(len(instance.source), bool)
    for join in (yield from stuck_joins(instance, context)):
        if _must_move(instance, join):
            return _stuck(join)
        is_pinned[join.clique] = True
    if not is_pinned.any():
        return None
    logger.info("pinning found %d nodes that cannot move", is_pinned.sum())
    return _pinned(instance, is_pinned)


def _must_move(instance: Instance, join: _Join) -> bool:
    return bool((instance.source[join.clique] != instance.target[join.clique]).any())


def stuck_joins(instance: Instance, context: Context) -> Steps[list[_Join]]:
    """Return the stuck cliques that are easiest to prove, or one that must move."""
    differs = instance.rule == DIFFER
    degrees = sizes(instance.arc_start)
    stuck = []
    hubs = yield from in_batches(_blocked_nodes(instance))
    for effort in _EFFORTS:
        open_hubs = []  # whose proofs ran out of effort
        is_tried = np.zeros(len(degrees), bool)
        for hub in hubs:
            if is_tried[hub]:
                continue
            join = _join_around(hub, instance, differs)
            yield _STEPS_PER_CANDIDATE + 8 * int(degrees[hub])
            if join is None:
                continue
            yield 8 * size_of(join.part.instance)
            is_tried[join.clique] = True
            proof = _needs_all_colors(join, context)
            is_stuck = yield from run_for(proof, effort)
            if is_stuck is None:
                open_hubs.append(hub)
            elif is_stuck:
                if _must_move(instance, join):
                    return [join]
                stuck.append(join)
        if stuck:
            break
        hubs = open_hubs
    return stuck


def _blocked_nodes(instance: Instance) -> Steps[list[int]]:
    """List the nodes whose neighbors hold all their other colors, hubs first."""
    held = instance.color[instance.source]
    blocked = []
    for node in np.argsort(-sizes(instance.arc_start), kind="stable").tolist():
        neighbors = instance.head[slice(*instance.arc_start[node : node + 2])]
        colors = instance.color[slice(*instance.list_start[node : node + 2])].tolist()
        if len(colors) > 1 and len(set(colors) - set(held[neighbors].tolist())) <= 1:
            blocked.append(node)
        yield 1024 + 16 * (len(neighbors) + len(colors))
    return blocked


def _join_around(hub: int, instance: Instance, differs: Array) -> _Join | None:
    """Find the most neighbors that, with `hub`, now show every color in their lists."""
    arcs = slice(*instance.arc_start[hub : hub + 2])
    nodes = np.sort(np.append(instance.head[arcs][differs[arcs]], np.int32(hub)))
    while True:
        shown = distinct(instance.color[instance.source[nodes]])
        slots, owners = gather(instance.list_start, nodes)
        has_more = distinct(owners[~np.isin(instance.color[slots], shown)])
        if hub in nodes[has_more]:
            return None
        if not len(has_more):
            break
        nodes = np.delete(nodes, has_more)
    closed = restrict(instance, nodes, arc_kept=differs).instance
    in_clique = sizes(closed.arc_start) == len(nodes) - 1
    if in_clique.all():  # the reductions find these
        return None
    part = restrict(instance, nodes[~in_clique], arc_kept=differs)
    return _Join(nodes[in_clique], part, len(shown) - int(in_clique.sum()))


def _needs_all_colors(join: _Join, context: Context) -> Steps[bool]:
    """Tell whether it can prove that the part always shows all its colors."""
    return bool((yield from race(PROOFS, join, context)))


def _by_coloring(join: _Join, context: Context) -> Steps[bool | None]:
    """Return True if the part has no coloring with a color less."""
    return too_few(join.part.instance, join.colors - 1, context.budget)


def _by_degree(join: _Join, context: Context) -> Steps[bool | None]:
    """Return True if the part's source has a degree other than 0."""
    part = join.part.instance
    source = np.unique(part.color[part.source], return_inverse=True)[1].tolist()
    constant = [0] * len(source)
    proof = degrees_differ(part, join.colors, source, constant)
    return (yield from in_batches(proof)) or None


def _pinned(instance: Instance, is_pinned: Array) -> Part:
    """Cut the lists of the pinned nodes to their source colors."""
    slot_kept = ~is_pinned[instance.owner]
    slot_kept[instance.source] = True
    return restrict(instance, np.arange(len(is_pinned), dtype=np.int32), slot_kept)


def _stuck(join: _Join) -> Impossible:
    count = len(join.clique)
    first = "the first" if count == 1 else f"each of the first {count}"
    return Impossible(
        f"among nodes {{}}, {first} can never move, since the others are its "
        "neighbors and always hold all its other colors",
        np.concatenate([join.clique, join.part.nodes]),
    )


PROOFS = Table(
    "pinning",
    Strategy("too few colors", _by_coloring, share=0.75),  # SAT's steps are slow
    Strategy("degree", _by_degree),
)
PINNING = Entry(pinning, lambda instance, context: 0.8)
