"""The errors that this package raises. Each extends one of networkx's."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx

__all__ = [
    "InvalidInstance",
    "NoRecoloringSequence",
    "NotMixing",
    "RecoloringUndecided",
]


class InvalidInstance(nx.NetworkXError, ValueError):
    """The input is malformed.

    The message names the argument, the node or edge, and the color. For a
    file, it names the file and the line.

    Examples
    --------
    >>> G = nx.path_graph(2)
    >>> try:
    ...     nlr.is_list_recolorable(G, 3, {0: 1, 1: 1}, {0: 0, 1: 1})
    ... except nlr.InvalidInstance as error:
    ...     print(error)
    source is not proper: on edge (0, 1), color 1 clashes with color 1. ...
    """


class NoRecoloringSequence(nx.NetworkXNoPath):
    """A sequence was asked for, and provably none exists.

    The message says what the proof found.

    Attributes
    ----------
    nodes : list
        Nodes that are a no by themselves, those that block the way included; from
        the rerouting functions, positions on the path. They are few, but
        `recoloring_obstruction` finds a minimal set.

    See Also
    --------
    recoloring_certificate, recoloring_repair, recoloring_outages

    Examples
    --------
    >>> G = nx.complete_graph(3)
    >>> try:
    ...     nlr.recoloring_sequence(G, 3, {0: 0, 1: 1, 2: 2}, {0: 1, 1: 0, 2: 2})
    ... except nlr.NoRecoloringSequence as error:
    ...     print(error)
    ...     print(set(error.nodes) <= set(G))
    No sequence exists: nodes 0, 1 wait for one another: each can take its target
    color only after the next has made way, and none can go first. Node 0 needs
    color 1, but node 1 is on 1; node 1 needs color 0, but node 0 is on 0. ...
    True
    """

    def __init__(self, *args: object, nodes: Iterable[Hashable] = ()) -> None:
        super().__init__(*args)
        self.nodes = list(nodes)


class NotMixing(nx.NetworkXError):
    """A distance is infinite, since some coloring cannot be recolored into another.

    Examples
    --------
    >>> try:
    ...     nlr.reconfiguration_diameter(nx.cycle_graph(5), 3)
    ... except nlr.NotMixing as error:
    ...     print(error)
    The reconfiguration graph is not connected, so its diameter and its radius are
    infinite. unreachable_pair finds two colorings that show it. Pass source= to ask
    about one component.
    """


class RecoloringUndecided(nx.ExceededMaxIterations):
    """Time or memory ran out before there was an answer.

    This never means "no". The message says how far the work got.

    Attributes
    ----------
    best : object or None
        From a function that improves a result step by step, the best one so
        far, in the form that the function returns. It is valid, but not proved
        shortest, smallest or minimal. None if there was none yet.
    lower_bound : number or None
        From a function that seeks an optimum, a size that no result beats.
    best_sequence : list of moves or None
        From the ``shortest_*`` functions, the same as `best`.

    Examples
    --------
    >>> G = nx.path_graph(2)
    >>> try:
    ...     nlr.is_list_recolorable(G, 3, {0: 0, 1: 1}, {0: 1, 1: 0}, timeout=0)
    ... except nlr.RecoloringUndecided as error:
    ...     print(error)
    Undecided: the timeout of 0 s ran out while reading the input.
    """

    best_sequence: list[tuple[Hashable, Hashable]] | None = None
    best: Any = None
    lower_bound: float | None = None

    def __setstate__(self, state: dict[str, Any] | None) -> None:
        super().__setstate__(state)
        if self.best is None:  # as in a pickle of the first format
            self.best = self.best_sequence
