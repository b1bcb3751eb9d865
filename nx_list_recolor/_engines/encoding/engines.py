"""The two engines that rest on encoding graphs."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from nx_list_recolor._core.budget import Reservation, memory_cap_text
from nx_list_recolor._core.components import (
    caterpillars,
    find_components,
    from_far_end,
    trees,
)
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.kernel import DONE
from nx_list_recolor._core.outcome import Context, Impossible, Outcome, Possible, Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.encoding.encoder import MOST_STATES, Encoder
from nx_list_recolor._engines.encoding.join_kernel import HEAP_FULL, TARGET_LOST
from nx_list_recolor._engines.encoding.orders import adaptive_order
from nx_list_recolor._engines.entry import Entry, Shape

_Order = Callable[[Encoder], Iterable[tuple[Array, int]]]
_SIZE_CAPS = (1 << 10, 1 << 14, 1 << 18, MOST_STATES)  # more waste less, but repeat
_MOST_ABANDONED_JOINS = 16  # more rescues more orders, and delays larger caps


def caterpillar(instance: Instance, context: Context) -> Steps[Outcome | None]:
    """Run the paper's algorithm along each spine of a forest of caterpillars."""
    components = find_components(instance, context.budget)
    order = from_far_end(instance, components, context.budget).order
    return (yield from _attempt(instance, context, _reverse(order), MOST_STATES))


def encoding(instance: Instance, context: Context) -> Steps[Outcome | None]:
    """Try several orders under a growing size cap. No polynomial bounds this."""
    components = find_components(instance, context.budget)
    adaptive = partial(adaptive_order, instance)
    orders: list[_Order] = [adaptive]
    if trees(instance, components).all():
        orders.insert(0, _reverse(components.order))
    if components.number == 1:
        far = from_far_end(instance, components, context.budget).order
        orders += (partial(adaptive, first=int(end)) for end in (far[0], far[-1]))
    attempts = [(order, cap, 0) for cap in _SIZE_CAPS for order in orders]
    # Estimates can be far off, so before paying for large joins, look for small ones.
    attempts.insert(len(orders), (adaptive, _SIZE_CAPS[0], _MOST_ABANDONED_JOINS))
    for attempt in attempts:
        if (outcome := (yield from _attempt(instance, context, *attempt))) is not None:
            return outcome
    return None


def _reverse(breadth_first: Array) -> _Order:
    def order(encoder: Encoder) -> Iterable[tuple[Array, int]]:
        nodes = breadth_first[::-1]
        return [(nodes[~encoder.is_folded_leaf[nodes]], 0)]

    return order


def _attempt(
    instance: Instance, context: Context, order: _Order, cap: int, retries: int = 0
) -> Steps[Outcome | None]:
    budget = context.budget
    with Reservation(budget, "encoding") as memory:
        encoder = Encoder(
            instance, budget, memory, keep_products=context.wants_moves, most_states=cap
        )
        status = yield from encoder.follow(order(encoder), retries)
    if status == TARGET_LOST:
        return Impossible(
            "around node {}, no coloring that the source can reach agrees with the "
            "target",
            np.array([encoder.joiner.lost_at]),
        )
    if status != DONE:
        done = np.count_nonzero(encoder.joiner.arrays["merged_into"] >= 0)
        limit = f"its cap of {cap:,} states"
        limit = memory_cap_text() if status == HEAP_FULL else limit
        nodes = f"{done:,} of {len(instance.source):,} nodes"
        context.report("encoding", f"hit {limit} after {nodes}")
        return None
    return Possible(encoder.moves() if context.wants_moves else ())


def _share(instance: Instance, context: Context) -> float:
    """On a tree, `encoding` nearly always answers first."""
    return 64 if trees(instance, find_components(instance, context.budget)).all() else 2


CATERPILLAR = Entry(caterpillar, shape=Shape(caterpillars, "be a caterpillar"))
ENCODING = Entry(encoding, _share)
