"""Benchmark cases: generated from a seed, or read from a folder."""

import gzip
import json
import random
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path

import networkx as nx

from nx_list_recolor.readwrite import read_coloring, read_dimacs, read_fcc

from ..helpers.brute_force import forbids


@dataclass(frozen=True)
class Case:
    """A recoloring or rerouting instance, and what is known about it.

    A recoloring case has `lists`, `source`, `target` and perhaps `conflicts`;
    a rerouting case has `source_path` and `target_path`. `answer` and
    `shortest`, the optimal number of moves, are None when unknown.
    """

    family: str
    name: str
    graph: nx.Graph
    answer: bool | None = None
    shortest: int | None = None
    lists: dict | None = None
    source: dict | None = None
    target: dict | None = None
    conflicts: dict | None = None
    source_path: list | None = None
    target_path: list | None = None

    @property
    def is_rerouting(self):
        return self.source_path is not None

    @property
    def hamming_distance(self):
        """The number of nodes, or path positions, that have to change."""
        if self.is_rerouting:
            return sum(u != v for u, v in zip(self.source_path, self.target_path))
        return sum(self.source[v] != self.target[v] for v in self.graph)

    def is_solved_by(self, moves):
        """Replay `moves`, using nothing from the package under test."""
        replay = self._reroutes if self.is_rerouting else self._recolors
        return replay(moves)

    def _reroutes(self, moves):
        path = list(self.source_path)
        for position, node in moves:
            if position not in range(1, len(path) - 1) or node == path[position]:
                return False
            path[position] = node
            if not nx.is_path(self.graph, path[position - 1 : position + 2]):
                return False
        return path == list(self.target_path)

    def _recolors(self, moves):
        coloring = dict(self.source)
        for node, color in moves:
            if color not in self.lists.get(node, ()) or color == coloring[node]:
                return False
            coloring[node] = color
            if any(self._clash(coloring, node, other) for other in self.graph[node]):
                return False
        return coloring == self.target

    def _clash(self, coloring, u, v):
        for first, second in (u, v), (v, u):
            if self.conflicts and (first, second) in self.conflicts:
                rule = self.conflicts[first, second]
                return forbids(rule, coloring[first], coloring[second])
        return coloring[u] == coloring[v]


def load_folder(folder, families=(), only=""):
    """Yield the cases in ``folder/FAMILY.jsonl.gz`` whose names contain `only`.

    Each line is a JSON object. The graph files that it names are in ``data``,
    beside `folder`. All families are read if `families` is empty.
    """
    folder = Path(folder).resolve()
    for path in sorted(folder.glob("*.jsonl.gz")):
        family = path.name.removesuffix(".jsonl.gz")
        if families and family not in families:
            continue
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            for record in map(json.loads, lines):
                if only in record["name"]:
                    yield Case(
                        family,
                        record["name"],
                        answer=record.get("answer"),
                        shortest=record.get("shortest"),
                        **_instance(record, folder.parent / "data"),
                    )


def _instance(record, data):
    if "fcc" in record:
        return _repack_instance(data / record["fcc"])
    if "source_path" in record:
        return {
            "graph": nx.Graph(record["edges"]),
            "source_path": record["source_path"],
            "target_path": record["target_path"],
        }
    if "network" in record:
        with gzip.open(data / record["network"], "rt", encoding="utf-8") as file:
            record = json.load(file) | record
    nodes = record["nodes"]
    conflicts = {(u, v): set(map(tuple, x)) for u, v, x in record.get("pairs", ())}
    conflicts |= {(u, v): gap for u, v, gap in record.get("separations", ())}
    G = _read_graph(data / record["graph"]) if "graph" in record else nx.Graph()
    G.add_nodes_from(nodes)
    G.add_edges_from([*record.get("edges", ()), *conflicts])
    lists = record.get("lists") or [list(range(record["colors"])) for _ in nodes]
    return {
        "graph": G,
        "lists": dict(zip(nodes, lists)),
        "source": dict(zip(nodes, record["source"])),
        "target": dict(zip(nodes, record.get("target", ()))),
        "conflicts": conflicts or None,
    }


def _read_graph(path):
    G = _read_exam_clashes(path) if path.suffix == ".stu" else read_dimacs(path)
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    return G


def _read_exam_clashes(path):
    """Read a Toronto file, in which each line lists one student's exams."""
    G = nx.Graph()
    for student in path.read_text().splitlines():
        exams = sorted({int(exam) for exam in student.split()})
        G.add_nodes_from(exams)
        G.add_edges_from(combinations(exams, 2))
    return G


def _repack_instance(folder):
    G = read_fcc(folder / "Domain.csv", folder / "Interference_Paired.csv")
    plans = folder / "post_auction_parameters.csv"
    before = read_coloring(plans, node="FacID", color="PC")
    after = read_coloring(plans, node="FacID", color="Ch")
    return {
        "graph": G,
        # A station may start on a channel that the repack takes away.
        "lists": {
            v: sorted({*channels, before[v], after[v]})
            for v, channels in G.nodes(data="colors")
        },
        "source": {v: before[v] for v in G},
        "target": {v: after[v] for v in G},
        "conflicts": {
            pairs.edge: frozenset(pairs) for *_, pairs in G.edges(data="conflicts")
        },
    }


def generated(seed=0):
    """Yield 32 cases of five families, the same ones for the same `seed`."""
    rng = random.Random(seed)
    graphs = {
        "random60": nx.gnp_random_graph(60, 0.1, seed=rng),
        "random250": nx.gnp_random_graph(250, 0.05, seed=rng),
        "geometric300": nx.random_geometric_graph(300, 0.1, seed=rng),
        "queen6": _queen_graph(6),
        "queen9": _queen_graph(9),
        "mycielski6": nx.mycielski_graph(6),
    }
    for name, G in graphs.items():
        yield _greedy_case("no-spare", name, G, rng, spare=0)
        yield _greedy_case("one-spare", name, G, rng, spare=1)
        yield _greedy_case("random-lists", name, G, rng, spare=2, dropped=2)
    for size in 30, 300:
        tree = nx.random_labeled_tree(size, seed=rng)
        grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(size // 3, 3))
        yield from _tight_cases(f"tree{size}", tree, rng, colors=3)
        yield from _tight_cases(f"grid{size}", grid, rng, colors=4)
    for size in range(8, 14):
        G = nx.gnm_random_graph(size, 3 * size // 2, seed=rng)
        yield _greedy_case("small", f"random{size}", G, rng, spare=1, dropped=1)


def _queen_graph(size):
    G = nx.empty_graph(size * size)
    squares = enumerate(product(range(size), repeat=2))
    for (u, (a, b)), (v, (c, d)) in combinations(squares, 2):
        if a == c or b == d or abs(a - c) == abs(b - d):
            G.add_edge(u, v)
    return G


def _greedy_case(family, name, G, rng, *, spare, dropped=0):
    """Two greedy colorings in random orders; each list lacks `dropped` colors."""

    def random_order(G, colors):
        return rng.sample(list(G), len(G))

    source, target = (nx.greedy_color(G, random_order) for _ in range(2))
    palette = range(max(*source.values(), *target.values()) + 1 + spare)
    lists = {}
    for v in G:
        optional = [c for c in palette if c not in (source[v], target[v])]
        missing = rng.sample(optional, min(dropped, len(optional)))
        lists[v] = [c for c in palette if c not in missing]
    return Case(family, name, G, lists=lists, source=source, target=target)


def _tight_cases(name, G, rng, *, colors):
    """Yield a case whose target is reached by a walk, and one where it is random."""
    nodes = list(G)
    lists = {v: list(range(colors)) for v in G}

    def choose_color(coloring, v):
        taken = {coloring.get(u) for u in G[v]}
        coloring[v] = rng.choice([c for c in lists[v] if c not in taken])

    def random_coloring():
        # Breadth first, a node has one colored neighbor in a tree, two in a grid.
        coloring = {}
        for v in nx.bfs_tree(G, nodes[0]):
            choose_color(coloring, v)
        return coloring

    source = random_coloring()
    walked = dict(source)
    for v in rng.choices(nodes, k=50 * len(nodes)):
        choose_color(walked, v)
    for kind, answer, target in (
        ("walk", True, walked),
        ("random", None, random_coloring()),
    ):
        yield Case(
            "tight",
            f"{name}-{kind}",
            G,
            answer,
            lists=lists,
            source=source,
            target=target,
        )
