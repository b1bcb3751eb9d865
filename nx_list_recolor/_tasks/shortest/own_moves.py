"""A lower bound on the length: the moves that each node needs on its own.

A node can change between two colors only if every neighbor has a color that
allows both. With forbidden pairs, that may force a long way round.
"""

from nx_list_recolor._core.instance import Instance, clashes_in
from nx_list_recolor._core.outcome import Steps


def own_moves(instance: Instance) -> Steps[int]:
    along, list_start = clashes_in(instance).along, instance.list_start.data

    def allowed(arc: int, slot: int) -> int:
        """Return the head's slots that do not clash with `slot`, as bits."""
        first, end = list_start[instance.head[arc] : instance.head[arc] + 2]
        return (1 << end - first) - 1 - sum(1 << s - first for s in along(arc, slot))

    total = 0
    ends = zip(instance.source.tolist(), instance.target.tolist())
    for node, (source, target) in enumerate(ends):
        if source == target:
            continue
        arcs = range(instance.arc_start[node], instance.arc_start[node + 1])
        unseen = {}
        for slot in range(list_start[node], list_start[node + 1]):
            unseen[slot] = [allowed(arc, slot) for arc in arcs]
            yield 256 * len(arcs)
        layer = [unseen.pop(source)]
        while layer and target in unseen:
            total += 1
            previous, layer = layer, []
            for masks in previous:
                reached = [
                    s
                    for s, other in unseen.items()
                    if all(map(int.__and__, masks, other))
                ]
                layer += map(unseen.pop, reached)
                yield 64 * len(unseen) + 64
    return total
