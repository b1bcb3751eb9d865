"""A no on a large graph, from a small impossible subgraph.

A sequence restricts to every induced subgraph, so a no there is a no.
"""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, takewhile

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.instance import Instance, restrict, size_of
from nx_list_recolor._core.outcome import (
    Context,
    Impossible,
    Outcome,
    Steps,
    outcome_for_whole,
    run_for,
)
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.entry import Entry
from nx_list_recolor._engines.exhaustive import exhaustive
from nx_list_recolor._engines.walk import Walk

_FIRST_EFFORT = 1 << 15  # more settles a part at once, but tries fewer parts early
_MOST_TRIES = 32  # the effort doubles each time
_MOST_BITS_TO_SEARCH = 26  # of a coloring; more finds larger noes, or wastes the steps
_MOST_STEPS_TO_SEARCH = 1 << 26
_LEAST_STEPS_PER_NODE = 64  # less tries larger parts early, mostly in vain
_STEPS_PER_ARC = 16  # growing runs as plain Python


def tightest_first(instance: Instance, seeds: Iterable[int]) -> Iterator[int]:
    """Yield the seeds, then always the neighbor with the fewest colors to spare.

    A node with many spare colors would only be reduced away again.
    """
    arc_start = instance.arc_start.data
    head = instance.head.data
    rule = instance.rule.data
    widest = instance.rules.widest.data
    list_start = instance.list_start.data
    blocked: Counter[int] = Counter()  # by node: the most colors that those taken block
    queue = [(-np.inf, i, node) for i, node in enumerate(seeds)]
    pushed = len(queue)
    taken = set()
    while queue:
        node = heapq.heappop(queue)[2]
        if node in taken:
            continue
        taken.add(node)
        yield node
        for arc in range(arc_start[node], arc_start[node + 1]):
            neighbor = head[arc]
            if neighbor not in taken:
                blocked[neighbor] += widest[rule[arc]]
                colors = list_start[neighbor + 1] - list_start[neighbor]
                pushed += 1
                heapq.heappush(queue, (colors - blocked[neighbor], pushed, neighbor))


def growing_subgraphs(instance: Instance, seeds: Iterable[int]) -> Iterator[Array]:
    """Yield nodes in order of growth, half as many again each time, to the last."""
    growth = tightest_first(instance, seeds)
    nodes: list[int] = []
    while new := list(islice(growth, min(4 + len(nodes) // 2, 1 << 16))):
        nodes += new
        yield np.array(nodes, np.int32)


def first_no(
    node_sets: Iterable[Array],
    attempt: Callable[[Array], Steps[object]],
    *,
    are_ever_harder: bool = False,
) -> Steps[tuple[Array, Impossible] | None]:
    """Return the first of the sets that `attempt` proves to be a no, and the proof.

    If they `are_ever_harder`, it gives up once an attempt returns None.
    """
    for nodes in node_sets:
        outcome = yield from attempt(nodes)
        if isinstance(outcome, Impossible):
            return nodes, outcome
        if outcome is None and are_ever_harder:
            break
    return None


def palette_subgraphs(instance: Instance) -> Iterator[Array]:
    """For each list that several nodes share, yield the nodes with no other color.

    Short lists come first, as the exact engines are strongest on few colors.
    """
    # Colors may share a bit. That only adds nodes, and any subgraph is sound.
    bits = np.left_shift(1, instance.color % 63, dtype=np.int64)
    masks = np.bitwise_or.reduceat(bits, instance.list_start[:-1])
    palettes, first, counts = np.unique(masks, return_index=True, return_counts=True)
    order = np.lexsort((-counts, sizes(instance.list_start)[first]))
    for palette in palettes[order[counts[order] > 2]]:
        (nodes,) = (masks & ~palette == 0).nonzero()
        if len(nodes) < len(masks):
            yield nodes


def subgraph(instance: Instance, context: Context) -> Steps[Outcome | None]:
    """Let the solver try, with rising effort, the subgraphs most likely to be a no."""
    decide = context.solver
    assert decide is not None
    effort = _FIRST_EFFORT
    quiet = context._replace(wants_moves=False)
    trial = quiet._replace(is_trial=True)
    searched: set[bytes] = set()
    degrees = sizes(instance.arc_start)

    def attempt(nodes: Array) -> Steps[Outcome | None]:
        part = restrict(instance, np.sort(nodes))
        context.report("subgraph", f"trying {len(nodes):,} nodes")
        run = decide(part.instance, trial)
        outcome = yield from run_for(run, effort + 8 * size_of(part.instance))
        if isinstance(outcome, Impossible):
            return outcome_for_whole(outcome, part)
        yield 8192 + _STEPS_PER_ARC * int(degrees[nodes].sum())
        return outcome

    def search_fully(nodes: Array) -> Steps[Outcome | None]:
        """Give the few first nodes the time that a search of them all needs."""
        bits = np.log2(sizes(instance.list_start)[nodes]).cumsum()
        nodes = np.sort(nodes[bits <= _MOST_BITS_TO_SEARCH])
        if len(nodes) < 2 or nodes.tobytes() in searched:
            return None
        searched.add(nodes.tobytes())
        part = restrict(instance, nodes)
        run = exhaustive(part.instance, trial)
        outcome = yield from run_for(run, _MOST_STEPS_TO_SEARCH)
        return outcome and outcome_for_whole(outcome, part)

    def attempt_or_search(nodes: Array) -> Steps[Outcome | None]:
        outcome = yield from attempt(nodes)
        if outcome is None:
            # A yes on the few first nodes says nothing of them all.
            found = yield from search_fully(nodes)
            return found if isinstance(found, Impossible) else None
        return outcome

    def is_affordable(nodes: Array) -> bool:
        return _LEAST_STEPS_PER_NODE * len(nodes) <= effort

    walk = Walk(instance, quiet)
    for tries in range(1, _MOST_TRIES):
        palettes = islice(palette_subgraphs(instance), 1 << tries)
        found = yield from first_no(palettes, attempt)
        if found:
            return found[1]
        if (yield from walk.run(16 * size_of(instance) + effort)):
            break
        stuck = walk.apart[np.argsort(-walk.pressure[walk.apart], kind="stable")]
        for seed in stuck[:tries].tolist():
            growing = takewhile(is_affordable, growing_subgraphs(instance, [seed]))
            ask = attempt_or_search if seed == stuck[0] else attempt
            found = yield from first_no(growing, ask, are_ever_harder=True)
            if found:
                return found[1]
        effort *= 2
    return None


SUBGRAPH = Entry(subgraph, lambda instance, context: 0 if context.is_trial else 1)
