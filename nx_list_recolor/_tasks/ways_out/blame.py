"""Narrow any kind of no down to few nodes that are a no by themselves.

Every question here restricts to induced subgraphs: a coloring, a sequence or a schedule
for the whole is one for each part. So a no on a part is a no.
"""

from collections.abc import Callable, Iterable
from itertools import takewhile

import numpy as np

from nx_list_recolor._core.instance import Instance, Part, restrict
from nx_list_recolor._core.outcome import Impossible, Steps, run_for
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.subgraph import first_no
from nx_list_recolor._tasks.ways_out.minimize import drop_needless

_STEPS_TO_SET_UP = 1 << 17  # of Python, around one trial


class Blame:
    """`nodes` are a no by themselves, as `no` proves. Only a new proof changes them.

    `attempt` asks the question of a part. It gets `effort` steps for each.
    """

    def __init__(
        self,
        instance: Instance,
        nodes: Array,
        no: Impossible,
        attempt: Callable[[Part], Steps[object]],
        effort: int,
    ) -> None:
        self._instance = instance
        self._attempt = attempt
        self._effort = effort
        self.nodes = nodes
        self.no = no

    def suffice(self, nodes: Array) -> Steps[bool]:
        """Tell whether `nodes` prove to be a no, and if so blame them alone."""
        return isinstance((yield from self._ask(nodes)), Impossible)

    def take_first(self, growing: Iterable[Array]) -> Steps[None]:
        """Blame the first of these ever larger sets that suffices."""
        smaller = takewhile(lambda nodes: len(nodes) < len(self.nodes), growing)
        yield from first_no(smaller, self._ask)

    def _ask(self, nodes: Array) -> Steps[object]:
        """Return the answer for `nodes` alone. If it is a no, blame them."""
        part = restrict(self._instance, np.sort(nodes).astype(np.int32))
        yield _STEPS_TO_SET_UP
        found = yield from run_for(self._attempt(part), self._effort)
        if isinstance(found, Impossible):
            self.nodes = part.nodes
            self.no = found._replace(nodes=part.nodes[found.nodes])
        return found

    def shrink(self) -> Steps[None]:
        """Drop the nodes without which the rest is still shown to be a no."""

        def try_without(dropped: Array) -> Steps[bool]:
            rest = np.setdiff1d(self.nodes, dropped)
            return len(rest) > 0 and (yield from self.suffice(rest))

        return drop_needless(self.nodes, try_without)
