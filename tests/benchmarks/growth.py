"""How the time and memory of each planning function grow with the number of nodes.

Every job is easy, so none may be undecided, and ten times the nodes should cost about
ten times as much.
"""

import math
import random
from contextlib import suppress
from functools import partial
from itertools import combinations, pairwise

import networkx as nx

import nx_list_recolor as nlr

from .measure import fastest, timed, traced

SIZES = 1_000, 10_000, 100_000
MOST_TIME_GROWTH = 15
MOST_MEMORY_GROWTH = 12
SECONDS_TO_REPEAT = 1.5  # a call that is quicker than this is timed again


def grid(size):
    """Return a graph, and the fewest colors with which any greedy coloring works."""
    rows = 10 ** (round(math.log10(size)) // 2)
    G = nx.grid_2d_graph(rows, size // rows)
    return nx.convert_node_labels_to_integers(G), 5


def triangles(size):
    G = nx.empty_graph(size - size % 3)
    for first in range(0, len(G), 3):
        G.add_edges_from(combinations(range(first, first + 3), 2))
    return G, 4


class Network:
    """A graph with two unrelated random plans."""

    def __init__(self, shape, size):
        self.graph, self.colors = shape(size)
        self._random = random.Random(size)
        self.source = self._random_plan()
        self.target = self._random_plan()

    def _random_plan(self):
        plan = {}
        for node in self.graph:
            taken = set(map(plan.get, self.graph[node]))
            free = [color for color in range(self.colors) if color not in taken]
            plan[node] = self._random.choice(free)
        return plan

    def instance(self):
        return self.graph, self.colors, self.source, self.target

    def only_ends(self, *others):
        """Return the instance in which each node has its two colors, and `others`."""
        lists = {v: [self.source[v], self.target[v], *others] for v in self.graph}
        return self.graph, lists, self.source, self.target

    def windows(self):
        return {v: range(1 + v % 3, 10**9, 3) for v in range(0, len(self.graph), 5)}

    def crews(self):
        """Each crew serves 50 nodes, and each of 20 vendors a share of them all."""
        nodes = list(self.graph)
        crews = [(nodes[i : i + 50], 7) for i in range(0, len(nodes), 50)]
        vendors = [(nodes[i::20], max(len(nodes) // 200, 1)) for i in range(20)]
        return crews + vendors

    def rings(self):
        """Return the groups of nodes that each want the color of another."""
        waits = nx.DiGraph(
            (u, v)
            for u in self.graph
            for v in self.graph[u]
            if self.target[u] == self.source[v]
        )
        return [x for x in nx.strongly_connected_components(waits) if len(x) > 1]


def _rounds(network, instance=None, **limits):
    return partial(nlr.recoloring_rounds, *(instance or network.instance()), **limits)


def _on_moves(function, network, **limits):
    moves = nlr.recoloring_sequence(*network.instance())
    return partial(function, *network.instance()[:3], moves, **limits)


def _check(network):
    limits = {"windows": network.windows(), "capacity": network.crews()}
    rounds = _on_moves(nlr.recoloring_schedule, network, **limits)()
    return partial(nlr.schedule_violations, *network.instance(), rounds, **limits)


def _goal(network, goal):
    return partial(nlr.nearest_coloring, *network.instance()[:3], goal)


# Each of these turns a network into the call that is measured.
JOBS = {
    "is_list_recolorable": lambda x: partial(nlr.is_list_recolorable, *x.instance()),
    "recoloring_sequence": lambda x: partial(nlr.recoloring_sequence, *x.instance()),
    "recoloring_rounds": _rounds,
    "rounds, max_per_round": lambda x: _rounds(x, max_per_round=len(x.graph) // 20),
    "rounds, windows": lambda x: _rounds(x, windows=x.windows()),
    "rounds, capacity": lambda x: _rounds(x, capacity=x.crews()),
    "rounds, max_moves": lambda x: _rounds(x, max_moves=3),
    "rounds, max_off": lambda x: _rounds(x, x.only_ends(nlr.OFF), max_off=3),
    "rounds, together": lambda x: _rounds(x, x.only_ends(), together=x.rings()),
    "rounds, weight": lambda x: _rounds(x, weight={v: v % 7 for v in x.graph}),
    "recoloring_schedule": partial(_on_moves, nlr.recoloring_schedule),
    "schedule, constraints": lambda x: _on_moves(
        nlr.recoloring_schedule, x, windows=x.windows(), capacity=x.crews()
    ),
    "schedule_violations": _check,
    "move_dependencies": partial(_on_moves, nlr.move_dependencies),
    "nearest_coloring, vacate": lambda x: _goal(x, x.colors - 1),
    "nearest_coloring, a plan": lambda x: _goal(x, {v: [x.target[v]] for v in x.graph}),
    "list_color": lambda x: partial(nlr.list_color, x.graph, x.colors - 1),
    "list_color, close_to": lambda x: partial(
        nlr.list_color, x.graph, x.colors - 1, close_to=x.source
    ),
    "recoloring_outages": lambda x: partial(nlr.recoloring_outages, *x.only_ends()),
    "recoloring_repair": lambda x: partial(
        nlr.recoloring_repair, *x.only_ends(), [x.colors]
    ),
    "recoloring_obstruction": lambda x: partial(
        nlr.recoloring_obstruction, *x.only_ends()
    ),
    "recoloring_certificate": lambda x: partial(
        nlr.recoloring_certificate, *x.only_ends()
    ),
}


def _seconds(call):
    first = timed(call)[0]
    repeats = min(int(SECONDS_TO_REPEAT / first), 5)
    return min(first, fastest(call, repeats=repeats)) if repeats else first


def _peak_bytes(call):
    # Tracing slows a call down, which must not cut it short.
    has_timeout = "timeout" in (call.func.__kwdefaults__ or ())
    return traced(partial(call, timeout=None) if has_timeout else call)[1]


def _growth(values):
    return max(large / small for small, large in pairwise(values))


def _measure(shape, size, names):
    """Return by job its seconds and its peak in bytes, or None if it is undecided."""
    network = Network(shape, size)  # alone, or the collector would pass over the others
    found = dict.fromkeys(names)
    for name in names:
        call = JOBS[name](network)
        with suppress(nlr.RecoloringUndecided):
            found[name] = _seconds(call), _peak_bytes(call)
    return found


def _row(measured):
    if None in measured:
        return "MISSED: undecided"
    seconds, peaks = zip(*measured)
    is_ok = _growth(seconds) <= MOST_TIME_GROWTH
    is_ok &= _growth(peaks) <= MOST_MEMORY_GROWTH
    return (
        "".join(f"{x:8.3f}" for x in seconds)
        + f" s{_growth(seconds):6.1f} x"
        + "".join(f"{x / 2**20:8.1f}" for x in peaks)
        + f" MiB{_growth(peaks):6.1f} x  "
        + ("ok" if is_ok else "MISSED")
    )


def every_job(only=""):
    names = [name for name in JOBS if only in name]
    for shape in grid, triangles:
        print(
            f"{shape.__name__} of {', '.join(f'{x:,}' for x in SIZES)} nodes: time "
            f"grows at most {MOST_TIME_GROWTH} x, and memory {MOST_MEMORY_GROWTH} x",
            flush=True,
        )
        by_size = [_measure(shape, size, names) for size in SIZES]
        for name in names:
            print(f"  {name:<26}{_row([x[name] for x in by_size])}", flush=True)
