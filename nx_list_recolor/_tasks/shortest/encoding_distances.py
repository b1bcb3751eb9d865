"""A lower bound on the length of a sequence on a narrow graph, one node at a time.

With every other node eliminated, each edge of the encoding graph is a move of the
one node left. So the distance from source to target in it is the fewest moves
that this node makes in any sequence, and these distances add up.
"""

import numpy as np

from nx_list_recolor._core.budget import Budget, Reservation
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.instance import Instance, size_of
from nx_list_recolor._core.kernel import DONE
from nx_list_recolor._core.outcome import Steps
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.encoding.encoder import Encoder
from nx_list_recolor._engines.encoding.orders import adaptive_order

# A node kept to the end makes joins larger, so only an order of small ones is of use.
_MOST_STATES_IN_ORDER = 1 << 10
_MOST_ABANDONED_JOINS = 8  # more finds more orders, and gives up later


def is_tree(connected: Instance) -> bool:
    return len(connected.head) < 2 * len(connected.source)


class Distances:
    """The bound for a connected instance, of which `moves` is some sequence."""

    def __init__(self, instance: Instance, moves: Array, budget: Budget) -> None:
        self._instance, self._budget = instance, budget
        self._changes = instance.source != instance.target
        self._counts = np.bincount(instance.owner[moves], minlength=len(self._changes))
        self.lower_bound = int(np.count_nonzero(self._changes))

    def run(self) -> Steps[None]:
        """Raise `lower_bound`, until an encoding graph passes the size cap."""
        instance, budget = self._instance, self._budget
        yield 1 << 14  # tiny instances are done before this is set up
        order = None
        if not is_tree(instance) and (order := (yield from self._find_order())) is None:
            return
        for node in (self._counts > self._changes).nonzero()[0].tolist():
            with Reservation(budget, "encoding") as memory:
                encoder = Encoder(instance, budget, memory, keep_products=True)
                folded = encoder.is_folded_leaf
                yield 8192 + size_of(instance)
                if folded[node]:
                    continue
                root = np.array([node], np.int32)
                if order is None:
                    nodes = find_components(instance, budget, root).order[::-1]
                else:
                    nodes = np.append(order[order != node], root)
                if (yield from encoder.eliminate(nodes[~folded[nodes]])) != DONE:
                    return
                moves = encoder.fewest_moves_of(node)
            self.lower_bound += moves - int(self._changes[node])

    def _find_order(self) -> Steps[Array | None]:
        """Return an order of elimination in which every join is small, if it can."""
        with Reservation(self._budget, "encoding") as memory:
            encoder = Encoder(
                self._instance,
                self._budget,
                memory,
                keep_products=False,
                most_states=_MOST_STATES_IN_ORDER,
            )
            order = adaptive_order(self._instance, encoder)
            status = yield from encoder.follow(order, _MOST_ABANDONED_JOINS)
        return np.concatenate(encoder.eliminated) if status == DONE else None
