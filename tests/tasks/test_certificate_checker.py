"""The checker by itself: forgeries, and the need for each of its tests."""

import ast
import json
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import networkx as nx
import pytest

from nx_list_recolor import check_certificate

from ..helpers.brute_force import Example
from .test_certificate_files import STORED

FILE = Path(check_certificate.__file__)
THREE, FOUR = [0, 1, 2], [0, 1, 2, 3]
EDGE, PATH, STAR = [[0, 1, 0]], [[0, 1, 0], [1, 2, 0]], [[0, 1, 0], [0, 2, 0]]
TRIANGLE = [*PATH, [0, 2, 0]]
RING = [[1, 2, [0, 1]], [1, 0, [1, 2]], [1, 1, [2, 0]]]


def part(lists, source, target, edges, rules=(None,)):
    colors = list(range(1 + max(map(max, lists))))
    head = {"format": "nx-list-recolor certificate", "version": 1}
    labels = {"nodes": list(range(len(lists))), "colors": colors, "values": colors}
    ends = {"lists": lists, "source": source, "target": target}
    return head | labels | ends | {"edges": edges, "rules": list(rules)}


def by(instance, kind, **fields):
    return instance | {"steps": [{"step": kind, "from": "source"} | fields]}


def wide_pair(last, target):
    return part([list(range(last + 1))] * 2, [0, 2], target, EDGE, [2])


STUCK = part([[0, 1]] * 2, [0, 1], [1, 0], EDGE)
FREE = part([THREE, [0, 1]], [0, 1], [1, 0], EDGE)
LEAVES = part([THREE] * 3, THREE, [2, 1, 1], STAR)
TURNED = [THREE] * 3, THREE, [0, 2, 1]
TRUE = by(STUCK, "confine", blocked=[[0, 1, [1]], [1, 0, [0]]])
PINNED = part([FOUR] * 4, FOUR, [3, 1, 2, 0], [*TRIANGLE, *([3, v, 0] for v in THREE)])
HALVES = [[0, 1], [1, 1]]

# Each would prove a no for an instance that has a sequence.
FORGED = [
    by(STUCK | {"target": [0, 1]}, "confine", blocked=[[0, 1, [0]], [1, 0, [1]]]),
    by(FREE, "confine", blocked=[[0, 1, [1, 2]], [1, 0, [0]]]),
    by(FREE, "confine", blocked=[]),
    by(part([THREE, [0, 1]], [2, 0], [1, 0], EDGE), "confine", blocked=[[0, 1, [1]]]),
    by(part([THREE] * 2, [0, 1], [1, 0], EDGE), "winding", walk=[0, 1, 0]),
    by(part([FOUR] * 3, *TURNED[1:], TRIANGLE), "winding", walk=[0, 1, 2, 0]),
    by(part(*TURNED, PATH), "winding", walk=[0, 1, 2, 0]),
    by(part([[0, 1], THREE], [0, 1], [0, 2], EDGE), "winding", walk=[0, 1]),
    by(part([[0, 1], THREE], [0, 1], [0, 2], EDGE), "winding", walk=[1, 0]),
    by(part(*TURNED, PATH), "degree", faces=RING),
    by(part(*TURNED, STAR), "degree", faces=[[1, 0, [1, 2]]]),
    by(part([THREE] * 3, THREE, THREE, TRIANGLE), "degree", faces=RING),
    by(part([THREE] * 3, THREE, [2, 1, 2], PATH), "pin", clique=[0], part=[1, 2]),
    by(part([THREE] * 3, THREE, [0, 1, 1], STAR), "pin", clique=[1, 2], part=[0]),
    by(LEAVES, "degree", faces=[[1, 0, [1, 2]], [1, 0, [2, 1]]]),
    by(LEAVES, "pin", clique=[0], part=[1, 2]),
    by(
        LEAVES | {"edges": [*STAR, [1, 2, 1]], "rules": [None, 0]},
        "pin",
        clique=[0],
        part=[1, 2],
    ),
    by(
        part([FOUR] * 4, FOUR, [3, 1, 2, 1], [*STAR, [0, 3, 0], [1, 2, 0], [2, 3, 0]]),
        "pin",
        clique=[0],
        faces=[[0, 2, [1, 3]]],
    ),
    by(wide_pair(4, [2, 0]), "order", radii=[[0, 2], [1, 2]]),
    by(wide_pair(4, [2, 0]), "order", radii=HALVES),
    by(wide_pair(3, [1, 3]), "order", radii=HALVES),
    by(FREE, "search", nodes=[0, 1], colorings=4),
    by(FREE, "encode", order=[0, 1]),
    by(part([THREE] * 3, THREE, [1, 0, 1], PATH), "encode", order=[0, 2, 1]),
    by(
        part([THREE] * 4, [0, 1] * 2, [1, 0] * 2, [*EDGE, [2, 3, 0]]),
        "encode",
        order=[0, 2, 1, 3],
    ),
]
# Each has a fault, though its claim is not false.
DAMAGED = [
    TRUE | {"format": "another"},
    TRUE | {"version": 2},
    TRUE | {"edges": [[0, -1, 0]]},
    TRUE | {"edges": [[0, True, 0]]},
    TRUE | {"values": [0, float("nan")]},
    TRUE | {"edges": [*EDGE, [0, 0, 1]], "rules": [None, []]},
    TRUE | {"target": [1, 1]},
    by(part([[0], [2]], [1, 2], [0, 2], EDGE), "confine", blocked=[]),
    by(STUCK, "search", nodes=[0, 1], colorings=2),
    by(part(*TURNED, TRIANGLE), "degree", faces=[[0.5, *x[1:]] for x in RING]),
    by(PINNED, "pin", clique=[3], faces=[[0, *x[1:]] for x in RING]),
    by(
        part([[0, 2], [0, 2], [1]], [0, 2, 1], [2, 0, 1], TRIANGLE),
        "order",
        radii=[*HALVES, [2, 0]],
    ),
    # This one is only too large.
    by(part(*TURNED, TRIANGLE), "degree", faces=[*RING, [0, 0, [1] * 4_500]]),
]
GENUINE = [
    TRUE,
    by(part(*TURNED, TRIANGLE), "degree", faces=RING),
    by(PINNED, "pin", clique=[3], faces=RING),
    by(PINNED, "pin", clique=[3], part=THREE),
    # An edge that asks only for different colors keeps them 1 apart.
    by(STUCK, "order", radii=[[0, 0.5], [1, 0.5]]),
    by(
        part([[0, 1]] * 2, [0, 0], [1, 1], EDGE, [[[0, 1], [1, 0]]]),
        "encode",
        order=[0, 1],
    ),
    by(
        part([[0, 1], [1, 2]], [0, 1], [1, 2], EDGE, [[[1, 1], [0, 2]]]),
        "encode",
        order=[1, 0],
    ),
    *(x for x in STORED.values() if len(x["nodes"]) < 22),
]
# One condition in each of these only saves work, so no verdict changes if it is forced.
SHORTCUTS = [("confine", False), ("order", True), ("join", True), ("encode", True)]


def accepts(check, rejected, data):
    ticks = count()

    def tick():
        assert next(ticks) < 60_000

    try:
        check(data, tick)
    except rejected:
        return False
    return True


def verdicts(names, certificates):
    refusals = names["Rejected"], names["TooLarge"]
    return (accepts(names["check"], refusals, data) for data in certificates)


@pytest.mark.parametrize("data", FORGED)
def test_the_forged_instances_have_sequences(data):
    G = nx.empty_graph(data["nodes"])
    rules = {(u, v): data["rules"][rule] for u, v, rule in data["edges"]}
    G.add_edges_from(rules)
    columns = (dict(enumerate(data[name])) for name in ("lists", "source", "target"))
    gaps = {edge: 1 if rule is None else rule for edge, rule in rules.items()}
    assert Example(G, *columns, gaps).distance() is not None


def test_verdicts():
    assert all(verdicts(vars(check_certificate), GENUINE))
    assert not any(verdicts(vars(check_certificate), FORGED + DAMAGED))


def conditions(tree):
    """Yield each condition that the checker tests, and the values to force it to."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "require":
            yield node.args[0], [True]
            if isinstance(getattr(node.args[0], "op", None), ast.And):
                yield from ((operand, [True]) for operand in node.args[0].values)
        elif isinstance(node, ast.If | ast.IfExp):
            yield node.test, [True, False]
        elif isinstance(node, ast.comprehension):
            yield from ((test, [True]) for test in node.ifs)


def mutants():
    """Yield the checker's names, each time with one condition forced."""
    tree = ast.parse(FILE.read_text(encoding="utf-8"))
    whole = compile(tree, "checker", "exec")
    for definition in tree.body:
        if getattr(definition, "name", "main") == "main":
            continue
        text = ast.unparse(definition)
        for condition, values in conditions(ast.parse(text)):
            for value in values:
                lines = text.splitlines()  # `unparse` never breaks an expression
                line = lines[row := condition.lineno - 1]
                start, end = condition.col_offset, condition.end_col_offset
                lines[row] = f"{line[:start]}{value}{line[end:]}"
                exec(whole, names := {"__name__": "mutant"})
                exec("\n".join(lines), names)
                names["STEPS"] = {name: names[name] for name in names["STEPS"]}
                yield (definition.name, value), names


def test_no_condition_of_the_checker_can_be_removed():
    survivors, tried = [], 0
    for change, names in mutants():
        tried += 1
        try:
            if not any(verdicts(names, FORGED + DAMAGED)) and all(
                verdicts(names, GENUINE)
            ):
                survivors.append(change)
        except AssertionError:  # it ran on and on
            pass
    assert tried > 60
    assert survivors == SHORTCUTS


def run(script, *arguments):
    command = [sys.executable, "-S", "-E", script, *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert not done.stderr
    return done.returncode, done.stdout


def test_it_runs_by_itself_from_anywhere(tmp_path):
    (proof := tmp_path / "proof.json").write_text(json.dumps(TRUE))
    for script in FILE, shutil.copy(FILE, tmp_path / "copy.py"):
        status, output = run(script, proof)
        assert status == 0 and "nodes: 2, edges: 1" in output and "CONFIRMED" in output
    assert len(FILE.read_text(encoding="utf-8").splitlines()) <= 430


@pytest.mark.parametrize(
    "content, status, word",
    [
        (json.dumps(FORGED[1]), 1, "the neighbor blocks the color"),
        (json.dumps(TRUE | {"steps": [{"step": "exec"}]}), 1, "malformed"),
        ("[]", 1, "malformed"),
        (json.dumps(TRUE)[:-9], 2, "NOT CHECKED"),
        ("[" * 10**6, 2, "NOT CHECKED"),
        (" " * 2**24 + json.dumps(TRUE), 2, "bytes"),
    ],
    ids=range(6),
)
def test_it_says_why_not(content, status, word, tmp_path, capsys):
    (proof := tmp_path / "proof.json").write_text(content)
    assert check_certificate.main([str(proof)]) == status
    assert word in capsys.readouterr().out
    assert check_certificate.main([str(tmp_path / "absent")]) == 2
    assert check_certificate.main([]) == 2


def test_a_search_is_limited_in_memory(monkeypatch):
    monkeypatch.setattr(check_certificate, "MOST_CELLS", 10_000)
    loose = part([FOUR] * 30, [0] * 30, [1] * 30, [])
    with pytest.raises(check_certificate.TooLarge):
        check_certificate.check(by(loose, "search", nodes=loose["nodes"], colorings=0))
