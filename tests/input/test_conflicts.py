"""Every form of ``conflicts``, and what is said about the wrong ones."""

import json
import math
import pickle
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from fractions import Fraction
from io import StringIO
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.rules import DIFFER
from nx_list_recolor._read import edge_rules

from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.instances import index_instance, swapped_mycielski

EDGE = nx.path_graph("ab")
SWAP = {"a": 1, "b": 3}, {"a": 3, "b": 1}
TWO_APART = [(a, b) for a, b in product([1, 2, 3], repeat=2) if abs(a - b) < 2]


def with_rule(rule, G=EDGE):
    G = G.copy()
    nx.set_edge_attributes(G, dict.fromkeys(G.edges, rule), "rule")
    return G


def spellings(rule):
    """Return ``G, conflicts`` for each place in which one edge can have `rule`."""
    G = with_rule(rule)
    return [(EDGE, {("a", "b"): rule}), (G, "rule"), (G, G.edges(data="rule"))]


def solver_allows(G, lists, coloring, conflicts):
    try:
        return nlr.is_list_recolorable(
            G, lists, coloring, coloring, conflicts=conflicts
        )
    except nlr.InvalidInstance as error:
        if "not proper" not in str(error):
            raise
        return False


def checker_allows(G, lists, coloring, conflicts):
    return nlr.is_list_coloring(G, lists, coloring, conflicts=conflicts)


@pytest.fixture(params=[solver_allows, checker_allows])
def allows(request):
    return request.param


def instance_of(G, lists, conflicts):
    return index_instance(G, lists, {}, conflicts, Budget()).instance


@pytest.mark.parametrize("kind", RULE_KINDS)
def test_rules_agree_with_brute_force(kind):
    for example, distance in examples(30, seed=11, conflicts=kind, most_nodes=6):
        assert example.call(nlr.is_list_recolorable) is (distance is not None)
        G, lists, conflicts = example.graph, example.lists, example.conflicts
        assert nlr.list_color(G, lists, conflicts=conflicts) in example.colorings()
        reduced = example.call(nlr.reduce_lists)
        left = "conflicts" if conflicts else None
        answer = nlr.is_list_recolorable(*reduced, conflicts=left)
        assert answer is (distance is not None)
        if distance is not None:
            moves = example.call(nlr.recoloring_sequence)
            assert example.replays(moves)
            assert example.call(nlr.is_recoloring_sequence, moves)
            assert len(example.call(nlr.shortest_recoloring_sequence)) == distance


@pytest.mark.parametrize("kind", RULE_KINDS)
def test_the_checker_agrees_with_brute_force(kind):
    for example, _ in examples(10, seed=12, conflicts=kind, most_nodes=4):
        G, lists, proper = example.graph, example.lists, example.colorings()
        for colors in product(*lists.values()):
            coloring = dict(zip(lists, colors))
            is_proper = checker_allows(G, lists, coloring, example.conflicts)
            assert is_proper is (coloring in proper)


@pytest.mark.parametrize(
    "rule",
    [
        2,
        1.5,
        np.int64(2),
        np.float32(2),
        Fraction(3, 2),
        Decimal(2),
        TWO_APART,
        np.array(TWO_APART),
        lambda a, b: abs(a - b) < 2,
    ],
)
def test_one_rule_in_every_place(rule, allows):
    alone = [] if hasattr(rule, "__len__") else [(EDGE, rule)]
    for G, conflicts in spellings(rule) + alone:
        assert allows(G, [1, 2, 3], {"a": 1, "b": 3}, conflicts)
        assert not allows(G, [1, 2, 3], {"a": 3, "b": 2}, conflicts)


@pytest.mark.parametrize(
    ("colors", "gap"),
    [
        ([2**53, 2**53 + 1, 2**53 + 2, -(2**53)], 2),
        ([0, 10**30, 2 * 10**30 - 1, 10**400], 10**30),
        ([0.5, 2**60, 2**60 + 1, 2**60 + 2], 2),
        ([-2.5, -1.0, 0, 0.25], 1.25),
        ([Decimal("0.1"), Decimal("0.3"), Decimal("0.2")], Decimal("0.2")),
        ([Fraction(1, 3), 0.5, 1], Fraction(1, 2)),
        (list(np.array([0, 1, 200, 255], np.uint8)), np.uint8(2)),
        (list(np.array([-128, 126, 127], np.int8)), 2),
        ([0, 10**9], math.inf),
    ],
)
def test_distances_are_exact(colors, gap, allows):
    def exact(x):
        return Fraction(x.item() if isinstance(x, np.generic) else x)

    for a, b in product(colors, colors):
        is_apart = gap != math.inf and abs(exact(a) - exact(b)) >= exact(gap)
        assert allows(EDGE, colors, {"a": a, "b": b}, gap) is is_apart


def test_a_clash_through_rounding_is_flagged(allows):
    with pytest.warns(UserWarning, match="rounding"):
        assert not allows(EDGE, [0.1, 0.3], {"a": 0.1, "b": 0.3}, 0.2)


@pytest.mark.parametrize(
    ("colors", "gap"),
    [
        (np.array([88.3, 88.5], np.float32), 0.2),
        (np.array([88.3, 88.5], np.float32).tolist(), np.float32(0.2)),
        ([0, 0.2], np.float32(0.2)),
    ],
)
def test_rounding_to_32_bits_is_flagged(allows, colors, gap):
    with pytest.warns(UserWarning, match="rounding"):
        assert not allows(EDGE, colors, dict(zip("ab", colors)), gap)


@pytest.mark.filterwarnings("error")
def test_a_plain_clash_of_narrow_floats_is_not_flagged(allows):
    colors = np.array([88.25, 88.4, 88.5], np.float32)
    assert not allows(EDGE, colors, dict(zip("ab", colors)), 0.2)


def test_a_function_under_a_key_has_a_direction(allows):
    for edge in ("a", "b"), ("b", "a"):
        rising = {edge: lambda a, b: a >= b}
        assert allows(EDGE, 3, dict(zip(edge, [0, 1])), rising)
        assert not allows(EDGE, 3, dict(zip(edge, [1, 0])), rising)


def test_all_rules_of_an_edge_hold(allows):
    both_ways = {("a", "b"): 2, ("b", "a"): lambda b, a: b == 3}
    parallel = nx.MultiGraph([("a", "b", {"rule": 2}), ("a", "b", {"rule": 3})])
    for a, b in product(range(4), repeat=2):
        coloring = {"a": a, "b": b}
        assert allows(EDGE, 4, coloring, both_ways) is (abs(a - b) >= 2 and b != 3)
        assert allows(parallel, 4, coloring, "rule") is (abs(a - b) >= 3)


@pytest.mark.parametrize("rule", [0, 0.0, [], lambda a, b: False])
def test_rules_that_forbid_nothing(rule, allows):
    for G, conflicts in spellings(rule):
        assert allows(G, ["x", "y"], {"a": "x", "b": "x"}, conflicts)
        assert not len(instance_of(G, 2, conflicts).head)


@pytest.mark.parametrize("blank", [None, math.nan, np.datetime64("NaT", "s")])
def test_a_blank_rule_is_the_default(blank, allows):
    G = nx.Graph([(0, 1, {"rule": 0}), (1, 2, {"rule": blank})])
    for conflicts in "rule", nx.get_edge_attributes(G, "rule"):
        assert allows(G, 2, {0: 1, 1: 1, 2: 0}, conflicts)
        assert not allows(G, 2, {0: 0, 1: 1, 2: 1}, conflicts)


def test_rules_from_a_table(allows):
    pd = pytest.importorskip("pandas")
    rows = pd.DataFrame({"source": [0, 1], "target": [1, 2], "gap": [2, None]})
    for table in rows, rows.convert_dtypes():
        G = nx.from_pandas_edgelist(table, edge_attr=True)
        for conflicts in "gap", table.set_index(["source", "target"])["gap"]:
            assert allows(G, 3, {0: 0, 1: 2, 2: 1}, conflicts)
            assert not allows(G, 3, {0: 0, 1: 1, 2: 2}, conflicts)
            assert not allows(G, 3, {0: 0, 1: 2, 2: 2}, conflicts)


@pytest.mark.parametrize(
    ("lists", "rule"),
    [
        (3, 1),
        (10**8, 1),
        ([0, 5, 10], 5),
        ([0.5, 1.0], 0.25),
        (3, [(x, x) for x in range(3)]),
        (["x", "y"], lambda a, b: a == b),
    ],
)
def test_a_rule_that_says_differ_is_the_default_rule(lists, rule):
    instance = instance_of(with_rule(rule, nx.cycle_graph(5)), lists, "rule")
    assert len(instance.head) == 10
    assert (instance.rule == DIFFER).all()


@pytest.mark.filterwarnings("ignore:conflicts. no pair mentions")
def test_edges_share_their_rules():
    calls = []

    def clash(a, b):
        calls.append((a, b))
        return a % 3 == b % 3

    G = nx.complete_graph(30)
    lists = {v: list(range(9)) for v in G}
    for make in lambda: set(TWO_APART), lambda: 2, lambda: lambda a, b: clash(a, b):
        rules = instance_of(G, lists, {edge: make() for edge in G.edges}).rules
        assert len(rules.gap) <= 3
    assert sorted(calls) == list(product(range(9), repeat=2))


def test_functions_that_act_alike_share_a_table():
    G = nx.complete_graph(8)
    rules = {e: lambda a, b, e=e: abs(a - b) < 2 + e[0] % 2 for e in G.edges}
    assert len(instance_of(G, 30, rules).rules.gap) == 5
    found = nlr.list_color(G, 30, conflicts=rules)
    assert not any(rule(found[u], found[v]) for (u, v), rule in rules.items())


def test_a_function_gets_colors_as_the_lists_spell_them():
    rules = {(0, 1): np.array([[0.0, 0.0]]), (1, 2): lambda a, b: "ab"[a] == "ab"[b]}
    found = nlr.list_color(
        nx.path_graph(3), {0: [0], 1: [0, 1], 2: [0, 1]}, conflicts=rules
    )
    assert found == {0: 0, 1: 1, 2: 0}


@pytest.mark.parametrize("rule", [0, lambda a, b: a != b])
@pytest.mark.parametrize("plain", [{}, {"rule": math.nan}])
def test_a_parallel_edge_without_a_rule_is_flagged(rule, plain, allows):
    G = nx.MultiGraph([("a", "b", {"rule": rule}), ("a", "b", plain)])
    for conflicts in "rule", nx.get_edge_attributes(G, "rule"):
        with pytest.warns(UserWarning, match="parallel edge without a rule"):
            assert allows(G, 2, {"a": 0, "b": 0}, conflicts)
    assert allows(G, 2, {"a": 0, "b": 0}, {("a", "b"): rule})


def test_an_unused_default_is_flagged(allows):
    with pytest.warns(UserWarning, match="defaultdict"):
        assert allows(EDGE, 2, {"a": 0, "b": 1}, defaultdict(lambda: 2))
    assert allows(EDGE, 2, {"a": 0, "b": 1}, defaultdict(set))


def test_a_function_meets_only_its_ends_colors():
    G, lists = nx.path_graph(3), {0: [1, 2], 1: [2, 4], 2: ["x"]}
    found = nlr.list_color(G, lists, conflicts={(0, 1): lambda a, b: b - a < 3})
    assert found == {0: 1, 1: 4, 2: "x"}


def test_a_lambda_with_a_process_pool():
    example = swapped_mycielski(4)
    example.conflicts = lambda a, b: a == b or a + b == 9
    example.lists = dict.fromkeys(example.graph, range(6))
    with ProcessPoolExecutor(1) as pool:
        moves = example.call(nlr.recoloring_sequence, executor=pool, method="walk")
    assert example.call(nlr.is_recoloring_sequence, moves)


@pytest.mark.parametrize(
    ("rule", "lists", "message"),
    [
        (-1, 4, "negative distance"),
        (True, 4, "bool"),
        (np.True_, 4, "bool"),
        ("2", 4, "convert text"),
        (2, [1, 3, "x"], "'x' is no finite number"),
        (1, [1, 3, math.inf], "inf is no finite number"),
        (lambda a, b: 1 / (a * b) > 1, 4, "ZeroDivisionError"),
        ([1, 2], 4, "pairs of colors"),
        ([{1, 2}], 4, "pairs of colors"),
        ([([1], 2)], 4, "hashable"),
        ([("1", "1")], 4, "differ only in type"),
    ],
)
def test_bad_rules_name_their_edge(rule, lists, message, allows):
    for G, conflicts in spellings(rule):
        with pytest.raises(nlr.InvalidInstance, match=rf"\('a', 'b'\).*{message}"):
            allows(G, lists, SWAP[0], conflicts)


def test_an_asymmetric_function_needs_a_first_end(allows):
    def rule(a, b):
        return a == b + 1

    for G, conflicts in (EDGE, rule), (with_rule(rule), "rule"):
        with pytest.raises(nlr.InvalidInstance, match=r"\('a', 'b'\).*symmetric"):
            allows(G, 4, SWAP[0], conflicts)


def test_too_many_calls_are_refused_at_once():
    with pytest.raises(nlr.InvalidInstance, match=r"\('a', 'b'\).*limit"):
        nlr.list_color(EDGE, 10**8, conflicts=lambda a, b: 1 / 0)


def test_too_many_pairs_are_refused(monkeypatch):
    monkeypatch.setattr(edge_rules, "MOST_PAIRS", 5)
    with pytest.raises(nlr.InvalidInstance, match="limit of 5"):
        nlr.list_color(EDGE, 4, conflicts={("a", "b"): TWO_APART})


def test_the_timeout_holds_while_reading(ticking_clock):
    calls = []
    with pytest.raises(nlr.RecoloringUndecided, match="reading"):
        nlr.list_color(EDGE, 5000, conflicts=lambda *x: calls.append(x), timeout=25)
    assert len(calls) < 10**6


def test_colors_that_nearly_match_are_flagged(allows):
    with pytest.warns(UserWarning, match="differ only in type"):
        allows(EDGE, [1.0, 2.0], {"a": 1.0, "b": 1.0}, {("a", "b"): [("1", "1")]})


@pytest.mark.parametrize(
    "table", [np.eye(2, dtype=bool), {(0, 0): True, (0, 1): False}]
)
def test_a_table_of_truth_values_is_flagged(table, allows):
    with pytest.warns(UserWarning, match="True and False"):
        allows(EDGE, 2, {"a": 0, "b": 1}, {("a", "b"): table})


def test_one_way_pairs_in_an_attribute(allows):
    with pytest.warns(UserWarning, match="OrientedPairs"):
        assert not allows(with_rule([(0, 1)]), 2, {"a": 0, "b": 1}, "rule")
    named = with_rule([(0, 1)])
    named.edges["a", "b"]["rule_first"] = "b"
    for G in named, with_rule(nlr.OrientedPairs(("b", "a"), [(0, 1)])):
        assert allows(G, 2, {"a": 0, "b": 1}, "rule")
        assert not allows(G, 2, {"a": 1, "b": 0}, "rule")
        with pytest.raises(nlr.InvalidInstance, match="relabeling"):
            allows(nx.relabel_nodes(G, str.upper), 2, {"A": 0, "B": 0}, "rule")


@pytest.mark.parametrize("names", [{1: 1, 2: 2}, {1: "KA", 2: "KB"}, {1: 2, 2: 1}])
def test_a_repack_keeps_its_meaning(names, allows):
    domains = StringIO("DOMAIN,2,20,21\nDOMAIN,1,20,21\n")
    G = nx.relabel_nodes(nlr.read_fcc(domains, StringIO("ADJ+1,20,21,1,2\n")), names)
    turned = nx.Graph()
    turned.add_nodes_from(list(G.nodes(data=True))[::-1])
    turned.add_edges_from(G.edges(data=True))
    text = json.dumps(nx.node_link_data(turned, edges="edges"), default=list)
    loaded = nx.node_link_graph(json.loads(text), edges="edges")
    for H in G, turned, pickle.loads(pickle.dumps(G)), loaded:
        for conflicts in "conflicts", nx.get_edge_attributes(H, "conflicts"):
            assert not allows(H, "colors", {names[1]: 20, names[2]: 21}, conflicts)
            assert allows(H, "colors", {names[1]: 21, names[2]: 20}, conflicts)


def test_pairs_pickled_by_the_first_release():
    pairs = pickle.loads(
        b"cnx_list_recolor._core.oriented_pairs\nOrientedPairs\n"
        b"((Vb\nVa\nt(l(I0\nI1\ntatR."
    )
    assert not checker_allows(with_rule(pairs), 2, {"b": 0, "a": 1}, "rule")


def test_a_color_that_the_pairs_forget(allows):
    with pytest.warns(UserWarning, match="no pair mentions color 4"):
        assert allows(EDGE, [1, 2, 3, 4], {"a": 4, "b": 4}, {("a", "b"): TWO_APART})


def test_spares_under_pairs_and_under_a_distance():
    pairs = {("a", "b"): TWO_APART}
    with pytest.warns(UserWarning, match="spare color 4 of node 'a'"):
        assert nlr.recoloring_repair(EDGE, [1, 2, 3], *SWAP, [4], conflicts=pairs)
    with pytest.raises(nlr.NoRecoloringSequence):
        nlr.recoloring_repair(EDGE, [1, 2, 3], *SWAP, [4], conflicts=2)
    repair = nlr.recoloring_repair(EDGE, [1, 2, 3], *SWAP, [4, 5], conflicts=2)
    assert list(repair.values()) == [[5]]


@pytest.mark.parametrize("rule", [[(0, 1), (1, 0)], lambda a, b: a != b, 0])
def test_an_unused_rule_is_pointed_out(rule):
    same = {"a": 0, "b": 0}
    with pytest.raises(nlr.InvalidInstance, match="pass conflicts='rule'"):
        nlr.recoloring_sequence(with_rule(rule), 2, same, same)
    with pytest.raises(nlr.InvalidInstance, match="pass conflicts='rule'"):
        nlr.recoloring_schedule(with_rule(rule), 2, same, [])


def test_a_bandwidth_file_as_read():
    G = nlr.read_dimacs(StringIO("p band 3 4\ne 1 1 10\ne 1 2 3\ne 2 3 2\ne 1 3 1\n"))
    source, target = {1: 0, 2: 3, 3: 1}, {1: 4, 2: 0, 3: 2}
    moves = nlr.recoloring_sequence(G, 8, source, target, conflicts="weight")
    rounds = nlr.recoloring_schedule(G, 8, source, moves, conflicts="weight")
    coloring = dict(source)
    for changes in rounds:
        coloring.update(changes)
        for u, v in combinations(G, 2):
            assert abs(coloring[u] - coloring[v]) >= G.edges[u, v]["weight"]
    assert coloring == target


def test_the_timeout_holds_while_reading_pairs(ticking_clock, small_chunks):
    read = []

    class Counted(list):
        def __iter__(self):
            return (read.append(pair) or pair for pair in super().__iter__())

    pairs = Counted(product(range(100), repeat=2))
    with pytest.raises(nlr.RecoloringUndecided, match="reading"):
        nlr.list_color(EDGE, 101, conflicts={("a", "b"): pairs}, timeout=50)
    assert 0 < len(read) < len(pairs) / 10
    whole = index_instance(EDGE, 100, {}, {("a", "b"): pairs}, Budget(), keep="colors")
    assert len(whole.instance.rules.clashing) == 2 * len(pairs)


@pytest.mark.parametrize("kind", [set, frozenset, list])
def test_pairs_read_in_chunks_are_all_checked(kind, small_chunks):
    conflicts = {("a", "b"): kind(TWO_APART)}
    assert not nlr.is_list_recolorable(EDGE, [1, 2, 3], *SWAP, conflicts=conflicts)
    conflicts = {("a", "b"): kind([*TWO_APART, (1, 2, 3)])}
    with pytest.raises(nlr.InvalidInstance, match=r"holds \(1, 2, 3\)"):
        nlr.is_list_recolorable(EDGE, [1, 2, 3], *SWAP, conflicts=conflicts)


def test_a_whole_table_of_rules_is_refused_with_the_cure():
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame({"u": ["a"], "v": ["b"], "distance": [2]})
    with pytest.raises(nlr.InvalidInstance, match="one column"):
        nlr.is_list_recolorable(EDGE, [1, 2, 3], *SWAP, conflicts=table)
    column = table.set_index(["u", "v"])["distance"]
    assert not nlr.is_list_recolorable(EDGE, [1, 2, 3], *SWAP, conflicts=column)


@pytest.mark.parametrize("form", ["view", "mapping"])
def test_the_timeout_holds_while_matching_edges(form, ticking_clock, small_chunks):
    G = nx.complete_graph(30)
    nx.set_edge_attributes(G, 1, "gap")
    G.edges[28, 29]["gap"] = -1  # would be refused, if reading got that far
    rules = G.edges(data="gap") if form == "view" else nx.get_edge_attributes(G, "gap")
    with pytest.raises(nlr.RecoloringUndecided, match="reading"):
        nlr.list_color(G, 30, conflicts=rules, timeout=60)
