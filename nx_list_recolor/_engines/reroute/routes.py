"""The kernel's table of routes, with rounds that can come and go."""

from typing import Any, NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import filled, starts
from nx_list_recolor._core.compiled import fastest
from nx_list_recolor._core.instance import Instance
from nx_list_recolor._core.outcome import Context
from nx_list_recolor._core.rollout import NO_CAP, Capacity, Rollout
from nx_list_recolor._core.types import Array
from nx_list_recolor._engines.reroute.kernel import Rerouter

_MOST_CELLS = 1 << 26  # in the tables that grow with the rounds, 4 bytes each


class Prices(NamedTuple):
    """What a fault costs in each round that it lasts, where a move costs 256."""

    base: int  # at first; lower gives fewer moves, and takes longer
    rise: int  # each time that it lasts; higher is faster, but makes for detours
    memory: int  # rises for each node, before all weights fade; low forgets hard spots
    is_eager: bool  # whether it also rises while its node still finds better routes


def most_rounds(instance: Instance, rollout: Rollout) -> int:
    """Return how many rounds fit in memory."""
    groups = 0 if rollout.capacity is None else len(rollout.capacity.most)
    by_node = len(instance.source) + groups + 10 * instance.longest_list
    return _MOST_CELLS // (2 * by_node + len(instance.head) // 2)


def _in_full(rollout: Rollout, nodes: int) -> Rollout:
    """Give every constraint its array, so that the kernel has no special cases."""
    caps = rollout.caps(nodes)
    members = np.concatenate([filled(0, 0), *(group for group, _ in caps)])
    group = np.repeat(range(len(caps)), [len(group) for group, _ in caps])
    capacity = Capacity(
        starts(np.bincount(members, minlength=nodes)),
        group[members.argsort(kind="stable")].astype(np.int32),
        np.array([most for _, most in caps], np.int32),
    )
    no_cap, none = filled(nodes, NO_CAP), filled(nodes, -1)
    unset: dict[str, Any] = {
        "max_moves": no_cap, "max_off": no_cap, "off": none, "together": none,
        "weight": np.ones(nodes),
    }  # fmt: skip
    unset = {name: x for name, x in unset.items() if getattr(rollout, name) is None}
    return rollout._replace(capacity=capacity, **unset)


class Routes:
    """Holds a `kernel`, in which no node is active until it is admitted."""

    def __init__(
        self,
        instance: Instance,
        rollout: Rollout,
        context: Context,
        table: Array,
        prices: Prices,
    ) -> None:
        self._rollout, self._nodes = _in_full(rollout, len(table)), len(table)
        self.kernel = fastest(Rerouter)(
            instance, context.budget.check, context.new_seed(), self._rollout, prices
        )
        groups, rounds = len(self.kernel.arrays["most"]), table.shape[1] - 1
        crowding = np.zeros((groups, rounds), np.int32)
        self._lay_out(table, crowding[:0], crowding)

    def _lay_out(self, table: Array, extra: Array, crowding: Array) -> None:
        is_open = self._rollout.is_open(self._nodes, 0, table.shape[1] - 1)
        self.kernel.lay_out(table, is_open, extra, crowding)

    @property
    def table(self) -> Array:
        """Each node's slot before each round, and after the last."""
        return self.kernel.arrays["route"].reshape(self._nodes, -1)

    def retime(self, times: Array) -> None:
        """Keep these columns of the table. One that is repeated adds an empty round."""
        kernel, rounds = self.kernel, self.kernel.rounds
        extra = kernel.arrays["extra"][: kernel.rows_used * rounds].reshape(-1, rounds)
        crowding = kernel.arrays["crowding"].reshape(-1, rounds)
        kept = np.minimum(times[:-1], rounds - 1)
        self._lay_out(self.table[:, times], extra[:, kept], crowding[:, kept])
