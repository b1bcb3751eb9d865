"""However an instance is written, each public solver agrees with brute force."""

import inspect
import random
from collections import Counter
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from itertools import chain, combinations

import networkx as nx
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import nx_list_recolor as nlr

from ..helpers.brute_force import RULE_KINDS, random_example

pytest.importorskip("pandas")
from ..helpers import spellings
from ..helpers.spellings import SPARE


class Truth:
    """What brute force knows of an example."""

    def __init__(self, example):
        self.example, self.nodes = example, list(example.graph)
        self.distance = example.distance()
        self.is_yes = self.distance is not None

    def key(self, coloring):
        return tuple(coloring[v] for v in self.nodes)

    @cached_property
    def space(self):
        R = nx.empty_graph(map(self.key, self.example.colorings()))
        for a, b in combinations(list(R), 2):
            if sum(x != y for x, y in zip(a, b)) == 1:
                R.add_edge(a, b)
        return R

    @cached_property
    def sizes(self):
        return Counter(map(len, nx.connected_components(self.space)))

    def is_sequence(self, moves, length=None):
        if moves is None:
            return not self.is_yes
        moves = list(moves)
        return self.example.replays(moves) and length in (None, len(moves))

    def is_schedule(self, rounds):
        if rounds is None:
            return not self.is_yes
        orders = (chain(*(moves[::step] for moves in rounds)) for step in (1, -1))
        return all(map(self.is_sequence, orders))

    def is_possible_on(self, nodes):
        return self.example.induced(nodes).distance() is not None

    def is_obstruction(self, nodes):
        if nodes is None:
            return self.is_yes
        is_minimal = all(self.is_possible_on(nodes - {v}) for v in nodes)
        return is_minimal and not self.is_possible_on(nodes)

    def is_outage(self, nodes):
        is_enough = self.is_possible_on(set(self.nodes) - nodes)
        return is_enough and bool(nodes) is not self.is_yes

    def is_repair(self, granted):
        extra = dict.fromkeys(self.nodes, (SPARE,)) if granted is None else granted
        lists = {v: [*x, *extra.get(v, ())] for v, x in self.example.lists.items()}
        works = replace(self.example, lists=lists).distance() is not None
        return works is (granted is not None) and (granted == {}) is self.is_yes

    def is_apart(self, pair):
        if pair is None:
            return nx.is_connected(self.space)
        return not nx.has_path(self.space, *map(self.key, pair))

    def is_farthest(self, found):
        reached = self.example.distances()
        return reached[self.key(found[0])] == found[1] == max(reached.values())

    def is_frozen(self, colorings):
        return sorted(map(self.key, colorings)) == sorted(nx.isolates(self.space))

    @cached_property
    def own(self):
        """The source's component."""
        start = self.key(self.example.source)
        return self.space.subgraph(nx.node_connected_component(self.space, start))

    def is_reach(self, colors):
        return colors == dict(zip(self.nodes, map(set, zip(*self.own))))

    def is_nearest(self, found):
        return self.is_sequence(found and found[1]) and (
            not found or found[0] == self.example.target
        )

    def is_certificate(self, found):
        if found is None:
            return self.is_yes
        return not self.is_yes and self.example.call(
            nlr.is_recoloring_certificate, found
        )

    def is_reduced(self, instance):
        rules = "conflicts" if self.example.conflicts and instance.graph.edges else None
        return nlr.is_list_recolorable(*instance, conflicts=rules) is self.is_yes


# One line for each solver. A result of None also stands for its error of "no".
SOLVERS = {
    nlr.is_list_recolorable: lambda t, x: x is t.is_yes,
    nlr.recoloring_sequence: Truth.is_sequence,
    nlr.iter_recoloring_sequence: Truth.is_sequence,
    nlr.shortest_recoloring_sequence: lambda t, x: t.is_sequence(x, t.distance),
    nlr.is_recoloring_sequence: lambda t, x: x is t.is_yes,
    nlr.recoloring_schedule: lambda t, x: not t.is_yes or t.is_schedule(x),
    nlr.recoloring_rounds: Truth.is_schedule,
    nlr.is_recoloring_schedule: lambda t, x: x is t.is_yes,
    nlr.recoloring_obstruction: Truth.is_obstruction,
    nlr.recoloring_repair: Truth.is_repair,
    nlr.recoloring_outages: Truth.is_outage,
    nlr.reduce_lists: Truth.is_reduced,
    nlr.list_color: lambda t, x: x == t.example.target,
    nlr.is_list_coloring: lambda t, x: x is True,
    nlr.reconfiguration_graph: lambda t, x: x.size() == t.space.size(),
    nlr.is_mixing: lambda t, x: x is nx.is_connected(t.space),
    nlr.unreachable_pair: Truth.is_apart,
    nlr.frozen_colorings: Truth.is_frozen,
    nlr.reconfiguration_component_sizes: lambda t, x: x == t.sizes,
    nlr.farthest_coloring: Truth.is_farthest,
    nlr.reconfiguration_diameter: lambda t, x: x == nx.diameter(t.own),
    nlr.reconfiguration_radius: lambda t, x: x == nx.radius(t.own),
    nlr.farthest_pair: lambda t, x: x[2] == nx.diameter(t.own),
    nlr.number_of_list_colorings: lambda t, x: x == len(t.own),
    nlr.random_list_coloring: lambda t, x: t.key(x) in t.space,
    nlr.reachable_colors: Truth.is_reach,
    nlr.nearest_coloring: Truth.is_nearest,
    nlr.recoloring_certificate: Truth.is_certificate,
    nlr.clashes: lambda t, x: x == [],
    nlr.schedule_violations: lambda t, x: (x == []) is t.is_yes,
    nlr.move_dependencies: lambda t, x: nx.is_directed_acyclic_graph(x),
    nlr.tolerate_clashes: lambda t, x: (
        replace(t.example, conflicts=x).call(nlr.is_list_recolorable) is t.is_yes
    ),
}


def result_of(solver, offered):
    """Call a solver with those of the arguments that it takes."""
    taken = inspect.signature(solver).parameters
    try:
        return solver(**{name: x for name, x in offered.items() if name in taken})
    except nlr.InvalidInstance:
        raise
    except (nlr.NoRecoloringSequence, nx.NetworkXError):
        return None


def draw_example(rng):
    """Half of the time, aim for a target that is out of reach."""
    kind, wants_no = rng.choice([False, False, *RULE_KINDS]), rng.random() < 0.5
    while True:
        example = random_example(rng, conflicts=kind, most_nodes=5)
        if len(example.colorings()) <= 80 and (example.distance() is None) == wants_no:
            return example


@pytest.mark.filterwarnings(
    "error::UserWarning",
    "ignore:lists. this table may mean several things",
    "ignore:(?s).*cached graph",
    "ignore:conflicts.*never mention",
    "ignore:lists. True and False, or 0 and 1",  # two colors look like a mask
)
@pytest.mark.parametrize(
    ("argument", "name"),
    [(argument, name) for argument, forms in spellings.FORMS.items() for name in forms],
)
@settings(max_examples=2, derandomize=True, deadline=None, phases=[Phase.generate])
@given(
    seed=st.integers(0, 2**32),
    names=st.fixed_dictionaries(
        {key: st.sampled_from(list(forms)) for key, forms in spellings.FORMS.items()}
    ),
)
def test_every_solver_in_every_spelling(argument, name, seed, names):
    rng = random.Random(f"{argument} {name} {seed}")
    form = {k: spellings.FORMS[k][x] for k, x in (names | {argument: name}).items()}
    example = spellings.relabeled(draw_example(rng), form["nodes"], rng)
    truth = Truth(example)
    moves = example.call(nlr.recoloring_sequence) if truth.is_yes else []
    with ExitStack() as stack:
        offered = spellings.spell(example, form, rng, stack)
        offered |= {
            "coloring": offered["source"],
            "close_to": offered["target"],
            "spare": [SPARE, float("nan")],
            "goal": {v: [color] for v, color in example.target.items()},
            "moves": moves,
            "rounds": [[move] for move in moves],
        }
        for solver, is_right in SOLVERS.items():
            assert is_right(truth, result_of(solver, offered)), solver.__name__


def test_no_solver_is_left_out():
    for name in nlr.__all__:
        public = getattr(nlr, name)
        if inspect.isfunction(public) and not name.startswith(("draw_", "animate_")):
            takes_rules = "conflicts" in inspect.signature(public).parameters
            assert (
                public in {*SOLVERS, nlr.is_recoloring_certificate} or not takes_rules
            ), name
