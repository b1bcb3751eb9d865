"""Random small instances, and their answers straight from the definitions.

Nothing here imports the package. To draw edge rules of one of the `RULE_KINDS`, pass
its name as ``conflicts`` to `examples` or `random_example`; True draws pairs.
"""

import random
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product
from numbers import Number

import networkx as nx

COLORS = [0, "one", (2,), 3.5, frozenset("ab"), None, -6]
NUMBERS = [
    [0, 1, 2, 3, 4, 5, 6],
    [-7, -4, -3, -1, 0, 2, 3],
    [-1.5, -0.25, 0, 0.75, 1.0, 2.5, 4],
]
FUNCTIONS = [
    lambda a, b: a == b,
    lambda a, b: a % 3 == b % 3,
    lambda a, b: abs(a - b) == 1,
    lambda a, b: a + 1 == b or a == b,
    lambda a, b: a > b,
]
RULE_KINDS = "pairs", "distances", "functions", "mixed"


def forbids(rule, a, b):
    if callable(rule):
        return rule(a, b)
    return abs(a - b) < rule if isinstance(rule, Number) else (a, b) in rule


def mixed_label(number):
    return [number, f"n{number}", (number, "x"), frozenset([number])][number % 4]


@dataclass
class Example:
    graph: nx.Graph
    lists: dict
    source: dict
    target: dict
    conflicts: dict | None = None

    def call(self, function, *more, **options):
        if self.conflicts:
            options["conflicts"] = self.conflicts
        return function(
            self.graph, self.lists, self.source, self.target, *more, **options
        )

    def induced(self, nodes):
        return replace(self, graph=self.graph.subgraph(nodes))

    def clash(self, u, a, v, b):
        if self.conflicts and (u, v) in self.conflicts:
            return forbids(self.conflicts[u, v], a, b)
        if self.conflicts and (v, u) in self.conflicts:
            return forbids(self.conflicts[v, u], b, a)
        return a == b

    def fits(self, coloring, node, color):
        return color in self.lists[node] and not any(
            other in coloring and self.clash(node, color, other, coloring[other])
            for other in self.graph[node]
        )

    def _bits(self):
        """Give each node's colors a bit each; also tell which bits a color forbids."""
        bits, count = {}, 0
        for node in self.graph:
            bits[node] = [(c, 1 << i) for i, c in enumerate(self.lists[node], count)]
            count += len(bits[node])

        @cache
        def forbidden(node, color):
            return sum(
                bit
                for other in self.graph[node]
                for other_color, bit in bits[other]
                if self.clash(other, other_color, node, color)
            )

        return bits, forbidden

    def colorings(self):
        bits, forbidden = self._bits()
        found = [((), 0)]
        for node, choices in bits.items():
            found = [
                ((*state, color), taken | forbidden(node, color))
                for state, taken in found
                for color, bit in choices
                if not taken & bit
            ]
        return [dict(zip(bits, state)) for state, _ in found]

    def distances(self):
        """Map each coloring that the source reaches, as a tuple, to its distance."""
        bits, forbidden = self._bits()
        distance = {tuple(self.source[v] for v in bits): 0}
        queue = list(distance)
        for state in queue:
            taken = 0
            for mask in map(forbidden, bits, state):
                taken |= mask
            for i, choices in enumerate(bits.values()):
                for color, bit in choices:
                    if not taken & bit and color is not state[i]:
                        after = (*state[:i], color, *state[i + 1 :])
                        if after not in distance:
                            distance[after] = distance[state] + 1
                            queue.append(after)
        return distance

    def distance(self):
        """Return the length of a shortest sequence, or None."""
        return self.distances().get(tuple(self.target[v] for v in self.graph))

    def replays(self, moves):
        coloring = {v: self.source[v] for v in self.graph}
        for node, color in moves:
            if coloring[node] == color or not self.fits(coloring, node, color):
                return False
            coloring[node] = color
        return all(coloring[v] == self.target[v] for v in self.graph)


def random_caterpillar(rng, size):
    G = nx.path_graph(rng.randint(1, size))
    spine = len(G)
    G.add_edges_from((leaf, rng.randrange(spine)) for leaf in range(spine, size))
    return G


SHAPES = {
    "caterpillar": random_caterpillar,
    "tree": lambda rng, n: nx.random_labeled_tree(n, seed=rng),
    "cycle": lambda rng, n: nx.cycle_graph(max(n, 3)),
    "sparse": lambda rng, n: nx.gnp_random_graph(n, 0.35, seed=rng),
    "dense": lambda rng, n: nx.gnp_random_graph(n, 0.65, seed=rng),
}


def random_rule(rng, kind, palette):
    if kind == "mixed":
        kind = rng.choice(RULE_KINDS[:-1])
    if kind == "distances":
        return rng.choice([0, 1, 1, 1.5, 2, 2, 2, 3])
    if kind == "functions":
        return rng.choice(FUNCTIONS)
    return {pair for pair in product(palette, palette) if rng.random() < 0.33}


def random_example(rng, shape=None, colors=None, conflicts=None, most_nodes=7):
    """Draw an instance with mixed labels and lists tight enough to be a no at times."""
    while True:
        numbered = SHAPES[shape or rng.choice(list(SHAPES))](
            rng, rng.randint(2, most_nodes)
        )
        G = nx.Graph()
        G.add_nodes_from(map(mixed_label, rng.sample(list(numbered), len(numbered))))
        G.add_edges_from((mixed_label(u), mixed_label(v)) for u, v in numbered.edges)
        pool = rng.choice(NUMBERS) if conflicts in RULE_KINDS[1:] else COLORS
        palette = rng.sample(pool, colors or rng.choice([3, 4, 4, 5]))
        lengths = rng.choice([[1, 2, 2, 3, 3, 4], [2, 3], [2, 2, 3], [3], [3, 4]])
        lists = {
            v: rng.sample(palette, min(rng.choice(lengths), len(palette))) for v in G
        }
        example = Example(G, lists, {}, {})
        if rng.random() < 0.4 if conflicts is None else conflicts:
            example.conflicts = {
                edge[:: rng.choice([1, -1])]: random_rule(rng, conflicts, palette)
                for edge in G.edges
                if rng.random() < 0.7
            }
        if len(colorings := example.colorings()) > 1:
            example.source, example.target = rng.sample(colorings, 2)
            return example


def examples(count, seed=0, **kind):
    """Return pairs of an example and its distance, with about a third impossible."""
    rng = random.Random(seed)
    found = []
    while len(found) < count:
        example = random_example(rng, **kind)
        reached = example.distances()
        unreached = (x for x in example.colorings() if tuple(x.values()) not in reached)
        if len(found) % 3 == 0:
            if not (choices := list(unreached)):
                continue
            example.target = rng.choice(choices)
        elif len(found) % 3 == 1:
            example.target = dict(zip(example.graph, list(reached)[-1]))
        found.append((example, reached.get(tuple(example.target.values()))))
    return found


def random_rerouting(rng):
    """Return a layered graph with stray nodes and edges, and two shortest paths."""
    while True:
        inner = [
            [(i, j) for j in range(rng.randint(1, 3))] for i in range(rng.randint(0, 4))
        ]
        layers = [["s"], *inner, ["t"]]
        H = nx.Graph()
        H.add_nodes_from(["s", "t"])
        for here, there in pairwise(layers):
            H.add_edges_from(e for e in product(here, there) if rng.random() < 0.6)
            H.add_edges_from(e for e in product(here, here) if rng.random() < 0.15)
        H.add_edge(rng.choice(list(H)), "stray")
        if nx.has_path(H, "s", "t"):
            paths = list(nx.all_shortest_paths(H, "s", "t"))
            return H, rng.choice(paths), rng.choice(paths)


def rerouting_distance(H, source, target):
    paths = list(map(tuple, nx.all_shortest_paths(H, source[0], source[-1])))
    R = nx.empty_graph(paths)
    R.add_edges_from((p, q) for p in paths for q in paths if len(set(p) - set(q)) == 1)
    return nx.single_source_shortest_path_length(R, tuple(source)).get(tuple(target))


def reroutes(H, source, target, moves):
    path = list(source)
    for position, node in moves:
        if not 0 < position < len(path) - 1 or path[position] == node:
            return False
        path[position] = node
        if not nx.is_path(H, path[position - 1 : position + 2]):
            return False
    return path == list(target)
