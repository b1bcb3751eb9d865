"""Every no gets a certificate, and no certificate passes for a yes."""

import copy
import pickle
import random
from dataclasses import replace

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._tasks.certificates import arguments

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.certificates import (
    SAMPLES,
    blocked_swap,
    certified_no,
    full_link,
    kinds,
    numbered,
    reversed_ring,
    three_classes,
    wide_ranges,
)
from ..helpers.marks import needs_compiled
from ..helpers.strategies import names_in, only
from .test_certificate_files import PATHS

LARGE = "degree", "pin_by_search", "pin_by_degree", "encode"


def prove(example, **options):
    return example.call(nlr.recoloring_certificate, **{"timeout": None} | options)


def accepts(example, certificate):
    return example.call(nlr.is_recoloring_certificate, certificate)


@pytest.mark.parametrize("conflicts", [False, *RULE_KINDS])
def test_certificates_agree_with_brute_force(conflicts):
    for example, distance in examples(30, seed=21, conflicts=conflicts, most_nodes=6):
        assert certified_no(example) == (distance is None)
        if distance is None:
            certificate = prove(example)
            assert example.induced(certificate.nodes).distance() is None
            assert str(certificate).startswith("No sequence exists")


@pytest.mark.parametrize("conflicts", [False, "mixed"])
def test_joins_agree_with_brute_force(conflicts):
    rng = random.Random(21)
    for _ in range(15):
        example = instances.random_join(rng, conflicts)
        assert certified_no(example) == (example.distance() is None)


def test_a_node_that_may_go_off_air_is_never_to_blame():
    noes = 0
    for example, _ in examples(45, seed=22, most_nodes=6):
        dark, *rest = example.graph
        example.lists[dark] = [*example.lists[dark], nlr.OFF]
        assert certified_no(example) == (example.induced(rest).distance() is None)
        if certificate := prove(example):
            noes += 1
            assert dark not in certificate.nodes
            blamed = certificate.nodes[0]
            example.lists[blamed] = [*example.lists[blamed], nlr.OFF]
            assert not accepts(example, certificate)
    assert noes > 4


@pytest.mark.parametrize(
    "name",
    [pytest.param(x, marks=[needs_compiled] * (x in LARGE)) for x in SAMPLES],
)
def test_each_kind_of_step_is_found(name, monkeypatch):
    make, steps = SAMPLES[name]
    if name == "pin_by_degree":
        monkeypatch.setattr(arguments, "_EASY_BACKTRACKING", 0)
    certificate = prove(example := make())
    assert kinds(certificate) == steps and accepts(example, certificate)
    assert not accepts(replace(example, target=example.source), certificate)
    if "pin" in name:
        assert ("faces" in certificate.data["steps"][0]) == (name == "pin_by_degree")
    assert b"numpy" not in pickle.dumps(certificate)


def wheel_whose_hub_must_move():
    ends = [3, 0, 1, 0, 1, 2], [2, 0, 1, 0, 1, 3]
    return numbered(nx.wheel_graph(6), [range(4)] * 6, *ends)


# By strategy: a no, and the step that ends its proof.
ALONE = {
    "winding": (reversed_ring, "winding"),
    "order": (full_link, "order"),
    "degree": (reversed_ring, "degree"),
    "pins": (wheel_whose_hub_must_move, "pin"),
    "search": (reversed_ring, "search"),
    "encode": (reversed_ring, "encode"),
}


@pytest.mark.parametrize("name", names_in("certificate"))
def test_each_argument_alone(name):
    make, last_step = ALONE[name]
    example = make()
    with only("certificate", name):
        certificate = prove(example)
    assert kinds(certificate)[-1] == last_step
    assert accepts(example, certificate)


@pytest.mark.parametrize("end", ["source", "target"])
def test_a_search_starts_from_the_end_that_reaches_less(end):
    wound = [0, 1, 2, 0, 1, 2, 0, 1, 2, 0, 1]
    loose = [0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 2]
    ends = (wound, loose) if end == "source" else (loose, wound)
    example = numbered(nx.cycle_graph(11), [range(3)] * 11, *ends)
    with only("certificate", "search"):
        certificate = prove(example)
    assert certificate.data["steps"][-1]["from"] == end
    assert accepts(example, certificate)


def test_a_hidden_ring_is_all_that_is_kept():
    example, ring = instances.hidden_ring(11)
    certificate = prove(example)
    assert set(certificate.nodes) == ring and kinds(certificate) == ["winding"]


@pytest.mark.parametrize("unit", [0.25, 10**20, -1])
def test_order_on_other_scales(unit):
    example = full_link(unit)
    example.conflicts = {edge: abs(gap) for edge, gap in example.conflicts.items()}
    assert certified_no(example)


def test_a_long_list_that_plays_no_part_is_left_out():
    example = blocked_swap()
    example.lists["d"] = range(10**12)
    assert certified_no(example) and "d" not in prove(example).nodes


def test_wide_ranges_among_other_rules():
    example, colors = wide_ranges(), range(10**9, -1, -1)
    example.graph.add_edges_from([(0, "x"), ("x", "y"), (1, "y")])
    example.lists = dict.fromkeys(range(3), colors) | dict.fromkeys("xy", (1, 2, 3))
    example.source |= {"x": 1, "y": 2}
    example.target |= {"x": 2, "y": 1}
    example.conflicts |= {("x", "y"): lambda a, b: a == b + 2, (1, "y"): {(3, 3)}}
    example.conflicts[0, 2] -= 3
    assert certified_no(example)


def test_groups_must_cover_the_real_lists_and_really_clash():
    certificate = prove(example := three_classes())
    assert "stands for" in str(certificate)
    assert not accepts(replace(example, lists=91), certificate)
    for rule in (lambda a, b: a % 3 == b % 3 and a + b < 170), 1:
        assert not accepts(replace(example, conflicts=rule), certificate)
    assert not accepts(replace(example, conflicts=None), certificate)


def test_runs_must_cover_the_real_lists_and_really_clash():
    certificate = prove(example := wide_ranges())
    assert "up to the next" in str(certificate)
    for colors in range(2 * 10**9), range(-(10**9), 10**9):
        assert not accepts(replace(example, lists=colors), certificate)
    for rule in 10**8, None:
        assert not accepts(replace(example, conflicts=rule), certificate)


def test_a_certificate_outlasts_changes_that_only_hinder():
    certificate = prove(example := blocked_swap())
    example.graph.add_edge("b", "c")
    example.graph.remove_edge("c", "d")
    example.lists["a"] = [1, 2]
    assert accepts(example, certificate)


def test_one_node_cannot_play_two_parts():
    lists = [[0, 1], [0, 1]]
    certificate = prove(numbered(nx.path_graph(2), lists, [0, 1], [1, 0]))
    certificate.data |= {"nodes": [0, 0], "groups": [[[0], [1]], [[1], [0]]]}
    loop = numbered(nx.Graph([(0, 0)]), lists, [0], [1], lambda a, b: a != b)
    assert not accepts(loop, certificate)


def changed(value, rng):
    """Return a copy of a certificate's data with one change, somewhere inside."""
    if isinstance(value, dict):
        key = rng.choice([*value, *["steps"] * 4 * ("steps" in value)])
        return value | {key: changed(value[key], rng)}
    if isinstance(value, list) and value and rng.random() < 0.97:
        i = rng.randrange(len(value))
        new = rng.choice([[], [value[i]] * 2, *[[changed(value[i], rng)]] * 4])
        return value[:i] + new + value[i + 1 :]
    if rng.random() < 0.9 and isinstance(value, int | str):
        return rng.randrange(5) if isinstance(value, int) else "target"
    return rng.choice([None, -1, 0.5, 10**400, "runs", [], [[0, 0]], {}, True])


def loosened(example, rng):
    """Return the example with a color more, an edge fewer, or another target."""
    example = copy.deepcopy(example)
    choice, node = rng.randrange(3), rng.choice(list(example.graph))
    if choice == 0:
        colors = [c for own in example.lists.values() for c in own]
        example.lists[node] = list({*example.lists[node], rng.choice(colors)})
    elif choice == 1:
        edge = rng.choice(list(example.graph.edges))
        example.graph.remove_edge(*edge)
        for key in edge, edge[::-1]:
            (example.conflicts or {}).pop(key, None)
    else:
        example.target = dict(zip(example.graph, list(example.distances())[-1]))
    return example


def described_by(data):
    """Return the stored instance as an example, if it is a proper one."""
    try:
        G, color = nx.empty_graph(len(data["nodes"])), range(len(data["colors"]))
        lists = [[color[c] for c in own] for own in data["lists"]]
        example = numbered(G, lists, data["source"], data["target"], {})
        for u, v, rule in data["edges"]:
            G.add_edge(u, v)
            example.conflicts.pop((v, u), None)
            rule, value = data["rules"][rule], data["values"]
            example.conflicts[u, v] = {
                (a, b)
                for a in color
                for b in color
                if (rule is None and a == b)
                or (isinstance(rule, list) and [a, b] in rule)
                or (isinstance(rule, int | float) and abs(value[a] - value[b]) < rule)
            }
        ends = example.source, example.target
        if all(example.fits(end, v, end[v]) for end in ends for v in G):
            return example
    except (LookupError, TypeError, ValueError, OverflowError):
        pass
    return None


def test_no_change_makes_a_certificate_pass_for_a_yes():
    rng = random.Random(21)
    noes = [
        x for x, distance in examples(36, seed=23, most_nodes=6) if distance is None
    ]
    noes += [SAMPLES[x][0]() for x in ("cycle", "path", "search")] * 2
    solvable = passed = 0
    for example in noes:
        data = prove(example).data
        yeses = [loosened(example, rng) for _ in range(4)]
        yeses = [x for x in yeses if x.distance() is not None]
        for other in yeses:
            assert not accepts(other, nlr.Certificate(data))
        for _ in range(30):
            forged = changed(data, rng)
            if rng.random() < 0.3:
                forged = changed(forged, rng)
            assert str(nlr.Certificate(forged))
            passed += accepts(example, nlr.Certificate(forged))
            for other in yeses[:1]:
                assert not accepts(other, nlr.Certificate(forged))
            # The hardest instance to refuse is the one that the forgery itself holds.
            if (own := described_by(forged)) and own.distance() is not None:
                solvable += 1
                labels = {x: list(range(len(forged[x]))) for x in ("nodes", "colors")}
                assert not accepts(own, nlr.Certificate(forged | labels))
    assert solvable > 15 and passed > 15


def test_checking_keeps_to_the_timeout(ticking_clock):
    example = numbered(nx.empty_graph(40), [[0, 1]] * 40, [0] * 40, [1] * 40)
    data = prove(reversed_ring()).data | {"nodes": list(range(40)), "edges": []}
    data |= {"lists": [[0, 1]] * 40, "source": [0] * 40, "target": [1] * 40}
    search = {"step": "search", "from": "source", "nodes": data["nodes"]}
    endless = nlr.Certificate(data | {"groups": [None] * 40, "steps": [search]})
    with pytest.raises(nlr.RecoloringUndecided, match="checking the certificate"):
        example.call(nlr.is_recoloring_certificate, endless, timeout=5_000)


def test_bad_arguments():
    certificate = prove(example := blocked_swap())
    with pytest.raises(nlr.InvalidInstance, match="read_certificate"):
        accepts(example, "proof.json")
    example.source["d"] = 7
    with pytest.raises(nlr.InvalidInstance, match="source"):
        accepts(example, certificate)


@needs_compiled
def test_long_lists_with_no_common_raster():
    G = nx.complete_graph(3)
    gaps = {(0, 1): 801, (1, 2): 803, (0, 2): 797}
    example = numbered(G, [range(2000)] * 3, [0, 900, 1800], [900, 0, 1800], gaps)
    assert certified_no(example)


def test_a_no_that_is_too_large_to_confirm_is_undecided(monkeypatch):
    monkeypatch.setattr(nlr.check_certificate, "MOST_CELLS", 100)
    example = SAMPLES["search"][0]()
    with pytest.raises(nlr.RecoloringUndecided, match="the answer is no"):
        prove(example)
    with pytest.raises(nlr.RecoloringUndecided, match="too large to check"):
        accepts(example, nlr.read_certificate(PATHS["search"]))


def test_tolerated_clashes():
    G = nx.path_graph("abc")
    example = numbered(G, [[1], [1, 3], [1, 3]], [1, 1, 3], [1, 3, 1])
    example.conflicts = nlr.tolerate_clashes(G, example.source, conflicts=2)
    assert certified_no(example)
    certificate = prove(example)
    example.conflicts = nlr.tolerate_clashes(G, dict.fromkeys(G, 1), conflicts=2)
    assert not accepts(example, certificate) and not certified_no(example)
