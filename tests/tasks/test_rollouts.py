import pickle
import random
from functools import cache
from itertools import chain, islice

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor import OFF

from ..helpers import instances
from ..helpers.marks import needs_compiled
from ..helpers.rollouts import KINDS, Rollout, solved_rollouts

EDGE = nx.path_graph("ab")
SWAP = {"a": 0, "b": 1}, {"a": 1, "b": 0}
SHIFT = EDGE, 3, {"a": 0, "b": 1}, {"a": 1, "b": 2}  # b must go first


def plan(rollout, **options):
    return rollout.call(nlr.recoloring_rounds, **rollout.limits, **options)


def refusal(*arguments, **options):
    with pytest.raises(nlr.NoRecoloringSequence) as caught:
        nlr.recoloring_rounds(*arguments, **options)
    return str(caught.value).partition(" for nodes")[0], set(caught.value.nodes)


def drawn(kind):
    return solved_rollouts(kind, 60 if kind == "mixed" else 15)


@pytest.mark.filterwarnings("ignore:.*None counts as a color")
class TestAgainstBruteForce:
    @pytest.mark.parametrize("kind", [*KINDS[:-1], "mixed"])
    def test_fewest_rounds(self, kind):
        for index, (rollout, fewest) in enumerate(drawn(kind)):
            if fewest is not None:
                rounds = plan(rollout, optimal=index % 4 > 0)
                assert rollout.is_schedule(rounds) and len(rounds) == fewest
                assert all(rounds) or "windows" in rollout.limits

    @pytest.mark.parametrize("kind", [*KINDS[:-1], "mixed"])
    def test_a_no_blames_what_is_a_no_by_itself(self, kind):
        for rollout in (x for x, fewest in drawn(kind) if fewest is None):
            with pytest.raises(nlr.NoRecoloringSequence) as caught:
                plan(rollout)
            lead = str(caught.value).partition(" for nodes")[0]
            blamed = [x for x in KINDS if x in lead and "obeys" in lead]
            nodes = caught.value.nodes
            assert rollout.only(nodes, [*blamed, "together"]).fewest_rounds() is None
            for spared in blamed:
                rest = {*blamed, "together"} - {spared}
                assert rollout.only(nodes, rest).fewest_rounds() is not None

    def test_checker_on_edited_schedules(self):
        rng, answers = random.Random(0), []
        for rollout in (x for x, fewest in drawn("mixed") if fewest):
            planned = plan(rollout)
            for _ in range(12):
                rounds = edited(rng, rollout, planned)
                answers.append(rollout.is_schedule(rounds))
                faults = rollout.call(nlr.schedule_violations, rounds, **rollout.limits)
                assert answers[-1] == (not faults)
                assert answers[-1] is rollout.call(
                    nlr.is_recoloring_schedule, rounds, **rollout.limits
                )
        assert 40 < sum(answers) < len(answers) - 40

    @pytest.mark.parametrize("kind", ["windows", "capacity"])
    def test_grouping_given_moves(self, kind):
        for rollout in (x for x, fewest in drawn(kind) if fewest):
            planned = plan(rollout, optimal=True)
            start = rollout.graph, rollout.lists, rollout.source, chain(*planned)
            rounds = nlr.recoloring_schedule(
                *start, conflicts=rollout.conflicts, **rollout.limits
            )
            assert rollout.is_schedule(rounds) and len(rounds) == len(planned)

    def test_every_order_of_the_dependencies_is_a_sequence(self):
        rng = random.Random(1)
        for rollout, _ in drawn("max_off"):
            walk, moves = rollout.only(list(rollout.graph), ()), []
            walk.target = dict(walk.source)
            for node in rng.choices(list(walk.graph), k=25):
                color = rng.choice(walk.lists[node])
                if color != walk.target[node] and walk.fits(walk.target, node, color):
                    moves.append((node, color))
                    walk.target[node] = color
            start = walk.graph, walk.lists, walk.source, moves
            D = nlr.move_dependencies(*start, conflicts=walk.conflicts)
            assert [(x["node"], x["color"]) for x in D.nodes.values()] == moves
            for _ in range(10):
                rank = {move: rng.random() for move in D}
                order = nx.lexicographical_topological_sort(D, rank.get)
                assert walk.replays(moves[i] for i in order)
            rounds = nlr.recoloring_schedule(*start, conflicts=walk.conflicts)
            assert len(rounds) == len(list(nx.topological_generations(D)))


def edited(rng, rollout, rounds):
    rounds = [list(moves) for moves in rounds]
    here = rng.choice([moves for moves in rounds if moves])
    node, color = here.pop(rng.randrange(len(here)))
    match rng.randrange(4):
        case 0:
            here.append((node, color))
            rounds.insert(rng.randint(0, len(rounds)), [])
        case 1:
            rng.choice(rounds).append((node, color))
        case 2:
            here.append((node, rng.choice(rollout.lists[node])))
            rounds.insert(rng.randint(0, len(rounds)), [(node, color)])
        case 3:
            rounds.insert(rng.randint(0, len(rounds)), [(node, color)])
    return rounds


@cache
def network():
    G = nx.random_geometric_graph(70, 0.17, seed=1)
    return instances.two_greedy_colorings(G, 2)


def beside_a_network(G, lists, source, target):
    """Tie a few nodes to a graph that is too large to search through."""
    big = network()
    whole = nx.union(big.graph, G)
    ends = [big.source, big.target]
    for v in G:
        fitting = (u for u in big.graph if (ends[0][u], ends[1][u]) == (2, 3))
        whole.add_edges_from((v, u) for u in islice(fitting, 1))
    return whole, big.lists | lists, big.source | source, big.target | target


@needs_compiled
class TestLargerThanAnySearch:
    def test_all_constraints_at_once(self):
        lists = {"a": [0, 1, OFF], "b": [0, 1], "c": [0, 1], "d": [0, 1]}
        ends = dict(zip("abcd", [0, 1, 0, 1])), dict(zip("abcd", [1, 0, 1, 0]))
        limits = {
            "windows": {v: range(1 + v % 3, 10**18, 3) for v in range(0, 70, 5)},
            "capacity": [(range(low, low + 30), 6) for low in (0, 20, 40)],
            "max_moves": dict.fromkeys(range(70), 3),
            "max_off": {"a": 2},
            "together": [["c", "d"]],
            "max_per_round": 14,
        }
        whole = beside_a_network(nx.Graph(["ab", "cd"]), lists, *ends)
        rollout = Rollout(*whole, limits=limits)
        rounds = plan(rollout)
        assert rollout.is_schedule(rounds) and len(rounds) < 14

    @pytest.mark.parametrize(
        ("colors", "limits", "blamed"),
        [
            ([0, 1, 9], {"max_moves": {"a": 1, "b": 1}}, "max_moves"),
            ([0, 1, OFF], {"max_off": {"a": 1, "b": 0}}, "max_off"),
            ([0, 1, 9], {"windows": dict.fromkeys("ab", (1, 2))}, "windows"),
            ([0, 1], {"together": [["a", "b"]], "max_per_round": 1}, "max_per_round"),
            (
                [0, 1],
                {
                    "together": [["a", "b"]],
                    "windows": {"a": range(1, 10**18, 2), "b": range(2, 10**18, 2)},
                },
                "windows",
            ),
        ],
    )
    def test_a_small_no_is_found_and_blamed(self, colors, limits, blamed):
        whole = beside_a_network(EDGE, dict.fromkeys("ab", colors), *SWAP)
        found = refusal(*whole, capacity=[(range(40), 9)], **limits)
        assert found == (f"No schedule obeys {blamed}", {"a", "b"})

    def test_more_moves_than_room(self):
        G = nx.empty_graph(90)
        ends = dict.fromkeys(G, 0), dict.fromkeys(G, 1)
        windows = {v: range(1 + v % 2, 31) for v in range(80)}
        lead, nodes = refusal(G, 2, *ends, windows=windows, capacity=[(range(61), 2)])
        assert lead == "No schedule obeys capacity and windows"
        assert nodes == set(range(61))


def test_a_timeout_is_never_a_no(ticking_clock):
    limits = {"windows": {"a": [2, 5]}, "max_moves": {"b": 1}}
    rollout = Rollout(EDGE, dict.fromkeys(EDGE, range(3)), *SWAP, limits=limits)
    found = set()
    for timeout in [*range(40), 10**9]:
        try:
            rounds = plan(rollout, optimal=True, timeout=timeout)
        except nlr.RecoloringUndecided as error:
            assert (error.lower_bound or 0) <= 5
            rounds = error.best
        assert rounds is None or rollout.is_schedule(rounds)
        found.add(rounds and len(rounds))
    assert found == {None, 5}


def test_weight_decides_who_steps_aside():
    for light, heavy in "ab", "ba":
        rounds = nlr.recoloring_rounds(EDGE, 3, *SWAP, weight={heavy: 5}, max_moves=2)
        assert [node for node, _ in chain(*rounds)] == [light, heavy, light]


def test_long_lists_leave_a_color_to_wait_on():
    G = nx.complete_graph(4)
    ends = {v: v for v in G}, {v: 3 - v for v in G}
    limits = {"max_moves": {0: 1, 1: 1, 2: 2, 3: 2}, "windows": {2: [2, 7]}}
    rounds = nlr.recoloring_rounds(G, 10**12, *ends, optimal=True, **limits)
    assert len(rounds) == 7
    assert nlr.is_recoloring_schedule(G, 10**12, *ends, rounds, **limits)


def test_added_and_retired_nodes_may_be_off_for_any_time():
    ends = {"a": 0, "b": OFF}, {"a": OFF, "b": 0}
    rounds = nlr.recoloring_rounds(EDGE, 1, *ends, max_off=0, windows={"b": [4]})
    assert rounds[3] == [("b", 0)]
    assert nlr.is_recoloring_schedule(EDGE, 1, *ends, rounds, max_off=0)


def test_late_windows():
    late = {"b": range(200_000, 10**30)}
    rounds = nlr.recoloring_rounds(*SHIFT, windows=late, optimal=True)
    assert len(rounds) == 200_001 and rounds[-1] == [("a", 1)]
    for window in [10**15], range(10**15, 10**30), [10**6]:
        with pytest.raises(nx.NetworkXException, match="limit of 1,000,000 rounds"):
            nlr.recoloring_rounds(*SHIFT, windows={"b": window})


def test_grouping_says_which_move_finds_no_round():
    start = *SHIFT[:3], [("b", 2), ("a", 1)]
    with pytest.raises(nlr.InvalidInstance, match=r"moves\[1\] is \('a', 1\), but no"):
        nlr.recoloring_schedule(*start, windows={"a": [1]})
    start = nx.empty_graph("ab"), *start[1:]
    rounds = nlr.recoloring_schedule(*start, windows={"a": [1]}, max_per_round=1)
    assert rounds == [[("a", 1)], [("b", 2)]]
    with pytest.raises(nlr.RecoloringUndecided, match="no round was left"):
        nlr.recoloring_schedule(*start, windows={"a": [1], "b": [1]}, max_per_round=1)


@pytest.mark.parametrize(
    ("rounds", "limits", "expected"),
    [
        ([{"a": 1, "b": 2}], {}, (1, "a", 1, "b", "must wait for node 'b'")),
        ([{"a": 1}, {"b": 2}], {}, (1, "a", 1, "b", "color 1 of node 'b'")),
        ([{"a": 2, "b": 2}, {"a": 1}], {}, (1, "b", 2, "a", "as node 'a' takes 2")),
        ([{"b": "x"}, {"a": 1}, {"b": 2}], {}, (1, "b", "x", None, "no color 'x'")),
        ([{"b": 2, "c": 0}, {"a": 1}], {}, (1, "c", 0, None, "is not in G")),
        ([{"b": 2}], {}, (None, "a", 0, None, "its target is 1")),
        (None, {"windows": {"a": [1]}}, (2, "a", 1, None, "closed after round 1")),
        (None, {"windows": {"a": range(1, 9, 3)}}, (2, "a", 1, None, "in round 4")),
        (None, {"capacity": [(["b"], 0)]}, (1, "b", 2, None, "capacity[0] allows 0")),
        (None, {"max_moves": {"a": 0}}, (2, "a", 1, None, "max_moves is 0")),
        (
            [{"b": OFF}, {"a": 1}, {}, {"b": 2}],
            {"max_off": 1},
            (2, "b", OFF, None, "max_off of 1"),
        ),
    ],
)
def test_one_slip_is_one_violation(rounds, limits, expected):
    rounds = rounds or [{"b": 2}, {"a": 1}]
    (fault,) = nlr.schedule_violations(
        EDGE, [0, 1, 2, OFF], *SHIFT[2:], rounds, conflicts=1, **limits
    )
    assert fault[:4] == expected[:4] and expected[4] in fault.reason
    assert pickle.loads(stored := pickle.dumps(fault)) == fault
    assert b"_verify" not in stored


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"windows": {"c": [1]}}, "windows: node 'c' is not in G"),
        ({"windows": {"a": [0, 1]}}, "count from 1, but one is 0"),
        ({"windows": {"a": range(10**18, -1, -1)}}, "count from 1, but one is 0"),
        ({"windows": {"a": [True, True]}}, "one is True"),
        ({"windows": {"a": 3}}, r"such as \[3\]"),
        ({"windows": {"a": "12"}}, "must be a collection"),
        ({"windows": {"a": None}}, "is missing"),
        ({"windows": [1, 2]}, "must be a mapping"),
        ({"windows": "open"}, "has no attribute 'open'"),
        ({"capacity": [(["a"], -1)]}, r"cap of capacity\[0\] must be an integer"),
        ({"capacity": [(["a", "c"], 1)]}, "node 'c' is not in G"),
        ({"capacity": [("ab", 1)]}, "list of nodes, not str"),
        ({"capacity": [(np.ones(2, bool), 1)]}, "not a mask"),
        ({"capacity": [["a", "b", 1]]}, "must be a pair"),
        ({"capacity": 2}, "list of pairs"),
        ({"max_moves": -1}, "from 0 up, not -1"),
        ({"max_moves": True}, "from 0 up, not True"),
        ({"max_off": {"a": 1.5}}, "of node 'a' must be an integer"),
        ({"together": [["a", "b"], ["b"]]}, "'b' is in groups 0 and 1"),
        ({"together": ["a", "b"]}, "'a' is itself a node"),
        ({"together": {"a": 1, "b": 1}}, "list of groups of nodes, not dict"),
    ],
)
def test_bad_constraints(limits, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        nlr.recoloring_rounds(*SHIFT, **limits)
    with pytest.raises(nlr.InvalidInstance, match=message):
        nlr.schedule_violations(*SHIFT, [], **limits)


def test_bad_weights():
    for weight, message in ({"a": 1, "c": 1}, "not in G"), ({"a": np.inf}, "infinite"):
        with pytest.raises(nlr.InvalidInstance, match=message):
            nlr.recoloring_rounds(*SHIFT, weight=weight)


def test_constraints_as_users_hold_them():
    pd = pytest.importorskip("pandas")
    G = EDGE.copy()
    G.nodes["b"].update(open=np.array([3, 6]), most=1)
    for windows, max_moves in [
        ("open", "most"),
        (pd.Series({"b": {6.0, 3.0}}), pd.Series({"b": 1, "a": np.inf})),
        ({"b": range(6, 0, -3)}, np.int8(1)),
    ]:
        rounds = nlr.recoloring_rounds(
            G, *SHIFT[1:], windows=windows, max_moves=max_moves, capacity=zip([G], [1])
        )
        assert rounds == [[], [], [("b", 2)], [("a", 1)]]


def test_a_table_keeps_its_empty_rounds(tmp_path):
    pd = pytest.importorskip("pandas")
    table = pd.DataFrame({"round": [2, 4], "node": ["b", "a"], "color": [2, 1]})
    assert nlr.is_recoloring_schedule(*SHIFT, table, windows={"b": [2], "a": [4]})
    every_round = table.set_index("round").reindex(range(1, 5))
    nlr.write_schedule(every_round, tmp_path / "plan.csv")
    assert nlr.read_schedule(tmp_path / "plan.csv") == [[], [("b", 2)], [], [("a", 1)]]
    for numbers in [0, 1], [1, 1.5], [1, 10**15]:
        assert nlr.is_recoloring_schedule(*SHIFT, table.assign(round=numbers))
        with pytest.raises(nlr.InvalidInstance, match="integers from 1"):
            nlr.is_recoloring_schedule(*SHIFT, table.assign(round=numbers), max_off=1)
