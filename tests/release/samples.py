"""What earlier releases stored in this folder.

With commit faf90ea installed, running this file writes its files again. Those that end
in ``_2`` are the same objects and signatures, from commit 9794f13.
"""

import datetime
import importlib
import inspect
import json
import pickle
from io import StringIO
from pathlib import Path

import networkx as nx

import nx_list_recolor as nlr

FOLDER = Path(__file__).parent
MODULES = (
    "backend caterpillar coloring drawing exceptions hardness obstructions planning "
    "readwrite recoloring rerouting"
)
SOURCE, TARGET = {0: 0, 1: 1, 2: 2}, {0: 1, 1: 2, 2: 0}
LABELS = [
    *(0, -3, 10**20, 1.2, 1200.0, 1e-9, float("inf"), True, None),
    *("a", "1", "007", "1.200", "1,5", "None", "nan", "", " x ", "=1+1", "-", "'q'"),
    *("old\u00a0mill", "two\nlines", "a;b", "[1, 2]", "np.int64(1)", "\uff11", "é"),
    *((1, "a"), (), ((1, 2), 3.5), frozenset({1}), datetime.date(2020, 1, 2)),
]
MOVES = list(zip(LABELS, reversed(LABELS)))
ROUNDS = [MOVES[:3], [], MOVES[3:]]


def raised(function, *arguments, **options):
    try:
        function(*arguments, **options)
    except nx.NetworkXException as error:
        return error


def objects():
    triangle, used = nx.cycle_graph(3), nx.path_graph(3)
    nlr.is_list_recolorable(used, 3, SOURCE, TARGET, backend="list_recolor")
    domains = StringIO("DOMAIN,2,20,21\nDOMAIN,1,20,21\n")
    hexagon = nx.cycle_graph(6), [0, 1, 2, 3], [0, 5, 4, 3]
    late = nlr.RecoloringUndecided("late")
    late.best_sequence, late.lower_bound = [(0, 1)], 1
    return {
        "indexed": {"index": nlr.IndexedGraph(nx.path_graph(3)), "cached": used},
        "objects": {
            "function": nlr.reduce_lists,
            "instance": nlr.shortest_path_rerouting_reduction(*hexagon),
            "reduced": nlr.reduce_lists(
                triangle, 3, SOURCE, TARGET, conflicts={(2, 0): [(0, 0), (1, 2)]}
            ),
            "pairs": nlr.OrientedPairs(("b", "a"), [(1, 2)]),
            "repack": nlr.read_fcc(domains, StringIO("ADJ+1,20,21,1,2\n")),
            "no": raised(nlr.recoloring_sequence, triangle, 3, SOURCE, TARGET),
            "illegal": raised(nlr.recoloring_schedule, triangle, 3, SOURCE, [(0, 1)]),
            "late": late,
        },
    }


def parameters(public):
    if inspect.isclass(public) and issubclass(public, Exception):
        return []
    return [
        [x.name, x.kind.name, None if x.default is x.empty else repr(x.default)]
        for x in inspect.signature(public).parameters.values()
        if x.name not in ("backend", "backend_kwargs")
    ]


def write():
    for name, stored in objects().items():
        (FOLDER / f"{name}.pickle").write_bytes(pickle.dumps(stored, 4))
    nlr.write_sequence(MOVES, FOLDER / "sequence.csv")
    nlr.write_schedule(ROUNDS, FOLDER / "schedule.csv")
    lines = [
        json.dumps([module, name, parameters(getattr(nlr, name))]) + "\n"
        for module in MODULES.split()
        for name in importlib.import_module(f"nx_list_recolor.{module}").__all__
    ]
    (FOLDER / "signatures.jsonl").write_text("".join(lines))


if __name__ == "__main__":
    write()
