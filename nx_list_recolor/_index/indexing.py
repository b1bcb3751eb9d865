"""Index a `Problem` as an `Instance`."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from nx_list_recolor._core.arrays import sizes
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.instance import Instance, build_instance, first_clash
from nx_list_recolor._core.outcome import Impossible
from nx_list_recolor._core.types import Array
from nx_list_recolor._index.indexed_graph import adjacency_of
from nx_list_recolor._index.long_lists import CutLists, cut_long_lists, may_be_cut
from nx_list_recolor._index.rule_numbers import ascending, number_rules, ruled_edges
from nx_list_recolor._index.rule_tables import tabulate
from nx_list_recolor._index.slots import SlotFinder, all_colors, number_slots
from nx_list_recolor._read.edge_rules import tolerant
from nx_list_recolor._read.labels import show
from nx_list_recolor._read.node_lists import outside_list
from nx_list_recolor._read.off import OFF
from nx_list_recolor._read.problem import Problem
from nx_list_recolor._read.types import Color, Move, Node
from nx_list_recolor.exceptions import InvalidInstance

MOST_SLOTS = 50_000_000


class LabeledInstance(NamedTuple):
    """An instance with the caller's labels for its nodes and colors."""

    instance: Instance
    nodes: Sequence[Node]
    colors: Sequence[Color]
    glossary: str = ""  # for messages, if the caller does not speak of colors
    off: Array | None = None  # by node, if any may go off air: its slot for OFF, or -1
    tolerated: Sequence[
        tuple[int, int, int, int]
    ] = ()  # two nodes, each with its color

    def moves(self, slots: Array) -> Iterator[Move]:
        nodes = map(self.nodes.__getitem__, self.instance.owner[slots].tolist())
        colors = map(self.colors.__getitem__, self.instance.color[slots].tolist())
        return zip(nodes, colors)

    def labels(self, nodes: Array) -> list[Node]:
        return [self.nodes[v] for v in nodes.tolist()]

    def describe(self, no: Impossible) -> str:
        return no.reason.format(show(self.labels(no.nodes)))

    def slots(self, colors: list[Color]) -> Array:
        """Return each node's slot for its one of `colors`, or -1 if it has none."""
        width = len(self.colors)
        number = dict(zip(self.colors, range(width)))
        numbers = np.fromiter(map(number.get, colors, repeat(-1)), np.int64)
        keys = self.instance.owner.astype(np.int64) * width + self.instance.color
        slots = SlotFinder(keys, max(width, 1)).find(numbers)
        if self.off is None:
            return slots
        return np.where([color is OFF for color in colors], self.off, slots)


def check_slot_count(total: int, argument: str) -> None:
    if total > MOST_SLOTS:
        raise InvalidInstance(
            f"{argument}: {total:,} colors over all nodes is past the limit of "
            f"{MOST_SLOTS:,}"
        )


def index_problem(
    problem: Problem, budget: Budget, keep: str = "answer", *, wished: bool = False
) -> LabeledInstance:
    """Index an instance whose source and target are the first and last coloring.

    `keep` says what cutting long lists must preserve: the "answer", the shortest
    "length", or all "colors". Colorings that are only `wished` for are no ends, and
    need not be proper or whole, but no cut removes their colors.
    An edge whose rule forbids nothing gets no arcs.
    """
    nodes, shared, ruled = problem.nodes, problem.lists, problem.rules
    # Each node goes off air on a color of its own, which no rule knows.
    own_off = {v: object() for v in sorted(problem.may_be_off)}
    given = {} if wished else problem.colorings
    if own_off:
        given = {
            name: [own_off[v] if x is OFF else x for v, x in enumerate(colors)]
            for name, colors in given.items()
        }
    adjacency = adjacency_of(problem.given, budget)
    edges = ruled_edges(ruled, adjacency)
    plain = tabulate(ruled, edges, nodes, shared, budget) if ruled.rules else ruled
    cut = CutLists(shared, [], [])
    if keep != "colors" and may_be_cut(shared):
        held, degrees = list(problem.colorings.values()), sizes(adjacency.arc_start)
        cut = cut_long_lists(
            shared, degrees, edges, plain, held, budget, keep == "length"
        )
    cut.owners.extend(own_off)
    cut.owned.extend(own_off.values())
    check_slot_count(cut.shared.total, "lists")
    colors = all_colors(shared, cut, given.values(), budget)
    if plain.gaps:
        colors = ascending(colors, budget)
    number = dict(zip(budget.paced(colors), range(len(colors))))
    slots = number_slots(cut, number, budget)

    ends = []
    for name, own in given.items():
        numbers = np.fromiter(map(number.__getitem__, own), np.int64, len(nodes))
        ends.append(slots.find(numbers))
        if np.count_nonzero(ends[-1] < 0):
            v = int(ends[-1].argmin())
            raise outside_list(name, nodes[v], own[v], shared[v])
    budget.check()

    off = None
    if own_off:
        numbers = np.full(len(nodes), -1)
        numbers[list(own_off)] = list(map(number.__getitem__, own_off.values()))
        off = slots.find(numbers)
        for place in numbers[numbers >= 0].tolist():
            colors[place] = OFF
    list_start, color = slots.lists(len(nodes))
    del slots  # its keys would add to the peak of memory
    source, target = (ends[0], ends[-1]) if ends else (list_start[:-1],) * 2
    arcs = number_rules(adjacency, edges, plain, number, budget)
    instance = build_instance(list_start, color, source, target, *arcs)
    for name, end in zip(given, ends):
        if first_clash(instance, end, budget) >= 0 and (
            error := problem.improper(name)
        ):
            raise error
    lenient = {k: x for k, rule in enumerate(plain.rules) if (x := tolerant(rule))}
    tolerated = [
        (u, number.get(a, -1), v, number.get(b, -1))
        for u, v, k in (edges.T.tolist() if lenient else ())
        if k in lenient
        for a, b in lenient[k].pairs
    ]
    return LabeledInstance(instance, nodes, colors, "", off, sorted(tolerated))
