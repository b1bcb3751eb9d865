"""Plan all moves at once, as a table of each node's color in each round.

The table may have *faults*: clashes, and moves that break a rollout's constraints. A
node with a fault takes its cheapest *route* through the rounds, by dynamic programming.
It pays for each move, and for each fault by a weight. Weights rise where faults last,
until some neighbor makes way, and they slowly fade. Since a move has its price, the
plans are short even where there is little room. The search never proves a no.

The most crowded nodes are planned first, and more join whenever no fault is left.
Where a fault outlasts its patience, the search inserts a round. One route takes time
for the rounds, times the node's colors and neighbors.
"""

import numpy as np

from nx_list_recolor._core.arrays import run_numbers, sizes
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.outcome import Context, Possible, Steps, run_kernel
from nx_list_recolor._core.rollout import NO_CAP, UNCONSTRAINED, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.entry import Entry
from nx_list_recolor._engines.reroute.routes import Prices, Routes, most_rounds

STEADY = Prices(base=160, rise=4, memory=40, is_eager=True)
THRIFTY = Prices(base=24, rise=3, memory=30, is_eager=True)
_FIRST_NODES, _MORE_NODES = 64, 1.2  # larger stages are fewer, but each is harder
_FIRST_ROUNDS = 8  # more are quicker to fill, but make for more moves
_PATIENCE = 48  # new routes by round, before one is inserted; more gives fewer rounds
_LONG = 40  # rounds; the patience stops growing there, or long plans would crawl
_CORE = 64  # nodes; with fewer, the patience shrinks in proportion
_MOST_INSERTIONS = 56  # in a stage; fewer starts afresh sooner, and may lose good work
_STEPS_TO_SET_UP = 1 << 17  # of Python, around the kernel


def _most_crowded_first(instance: Instance) -> Array:
    """Peel off the nodes whose neighbors can block the least part of their lists."""
    tail, colors = run_numbers(instance.arc_start), sizes(instance.list_start)
    # A node's own width is left out, or the narrow ones of a full clique would be late.
    width = np.bincount(tail, instance.rules.widest[instance.rule], len(colors))
    head = instance.head
    blocks = width[head] / sizes(instance.arc_start)[head]
    left, is_left = np.arange(len(colors), dtype=np.int32), np.ones(len(colors), bool)
    peeled = []
    while len(left):
        crowding = np.bincount(tail, blocks, len(colors))[left] / colors[left]
        left = left[crowding.argsort(kind="stable")]
        loosest, left = np.split(left, [max(len(left) // 12, 8)])
        peeled.append(loosest)
        is_left[loosest] = False
        kept = is_left[tail] & is_left[head]
        tail, head, blocks = tail[kept], head[kept], blocks[kept]
    return np.concatenate(peeled)[::-1].copy()


def _settle(routes: Routes, active: Array, context: Context, most: int) -> Steps[bool]:
    """Remove all faults, inserting rounds up to `most`; tell whether that worked."""
    kernel, random = routes.kernel, np.random.RandomState(context.new_seed())
    while True:
        patience = (
            _PATIENCE * min(kernel.rounds, _LONG) * min(len(active), _CORE) // _CORE
        )
        end = kernel.reroutes + patience + 3 * len(active)
        while kernel.reroutes < end:
            if (yield from run_kernel(kernel, 1 << 19)):
                return True
        if kernel.rounds >= most:
            return False
        heat = kernel.arrays["round_heat"] + 1e-9
        time = random.choice(len(heat), p=heat / heat.sum()) + random.randint(2)
        routes.retime(np.insert(np.arange(kernel.rounds + 1), time, time))
        yield _STEPS_TO_SET_UP + routes.table.size
        kernel.admit(active, random.permutation(active))


def plan(
    instance: Instance,
    rollout: Rollout,
    context: Context,
    prices: Prices = STEADY,
    least: int = 1,
    most: int = NO_CAP,
    heat: Array | None = None,
) -> Steps[Array | None]:
    """Return a table of routes with no fault, of `least` to `most` rounds.

    It tries for ever, unless those do not fit in memory. Each node's part in lasting
    faults is added to `heat`.
    """
    most = min(most, most_rounds(instance, rollout))
    if most < least:
        return None
    yield _STEPS_TO_SET_UP + 64 * size_of(instance)
    order = _most_crowded_first(instance)
    table = np.repeat(
        instance.source[:, None], min(max(least, _FIRST_ROUNDS), most) + 1, axis=1
    )
    table[:, -1] = instance.target
    insertions = _MOST_INSERTIONS
    while True:
        routes = Routes(instance, rollout, context, table, prices)
        kernel, done, active = routes.kernel, 0, _FIRST_NODES
        while True:
            kernel.admit((), order[done:active])
            kernel.arrays["heat"].fill(0)
            # The first stage makes most rounds, and a fresh start would only repeat it.
            limit = min(kernel.rounds + insertions * (1 if done else 3), most)
            if not (yield from _settle(routes, order[:active], context, limit)):
                break
            if active >= len(order):
                return routes.table
            done, active = active, int(active * _MORE_NODES)
        progress = f"found moves without clashes for {done:,} of {len(order):,} nodes"
        context.report("reroute", progress)
        if heat is not None:
            heat += kernel.arrays["heat"]
        order = order[(-kernel.arrays["heat"][order]).argsort(kind="stable")]
        insertions += insertions // 4


def moves_in(table: Array) -> Array:
    before, after = table.T[:-1], table.T[1:]
    return after[after != before]


def reroute(instance: Instance, context: Context) -> Steps[Possible | None]:
    table = yield from plan(instance, UNCONSTRAINED, context)
    return None if table is None else Possible([moves_in(table)])


# It has no share: in a race, another engine decides sooner.
REROUTE = Entry(reroute)
