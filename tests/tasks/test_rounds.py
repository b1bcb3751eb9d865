import random
from itertools import chain, islice, pairwise, permutations, product

import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..conftest import SHARED
from ..helpers import instances
from ..helpers.brute_force import Example, examples
from ..helpers.marks import needs_compiled
from ..helpers.schedules import (
    colorings_along,
    fewest_rounds,
    is_schedule,
    solved_examples,
)


def schedule_of(example, moves, **options):
    arguments = example.graph, example.lists, example.source, moves
    return nlr.recoloring_schedule(*arguments, conflicts=example.conflicts, **options)


@pytest.mark.parametrize("cap", [None, 1, 2])
def test_rounds_are_safe_in_any_order(cap):
    rng = random.Random(5)
    for example, _ in examples(90, seed=5):
        moves, example.target = [], dict(example.source)
        for node in rng.choices(list(example.graph), k=40):
            color = rng.choice(example.lists[node])
            if color != example.target[node] and example.fits(
                example.target, node, color
            ):
                moves.append((node, color))
                example.target[node] = color
        rounds = schedule_of(example, iter(moves), max_per_round=cap)
        assert sum(map(len, rounds)) == len(moves)
        for i, batch in enumerate(rounds):
            assert 1 <= len(batch) == len(dict(batch)) <= (cap or len(moves))
            for order in islice(permutations(batch), 24):
                assert example.replays(chain(*rounds[:i], order, *rounds[i + 1 :]))


def test_long_chains_go_first_under_a_cap():
    G = nx.disjoint_union(nx.empty_graph(3), nx.path_graph(3))
    source = {0: 0, 1: 0, 2: 0, 3: 0, 4: 1, 5: 2}
    moves = [(0, 1), (1, 1), (2, 1), (5, 3), (4, 2), (3, 1)]
    assert len(nlr.recoloring_schedule(G, 4, source, moves)) == 3
    assert len(nlr.recoloring_schedule(G, 4, source, moves, max_per_round=2)) == 3
    assert nlr.recoloring_schedule(G, 4, source, []) == []


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        (
            [(0, 2), (1, 2)],
            r"moves\[1\] is \(1, 2\), but it clashes with color 2 of node 0",
        ),
        ([(0, 0)], "already has"),
        ([(0, 7)], "color 7 is not in the node's list"),
        ([("0", 2)], "differ only in type"),
        ([(0, [2])], "a move is a pair"),
        ([0], "a move is a pair"),
        ({0: 2}, "moves must be an iterable"),
    ],
)
def test_bad_moves_are_named(moves, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        nlr.recoloring_schedule(nx.path_graph(2), 3, {0: 0, 1: 1}, moves)


@pytest.mark.parametrize("cap", [0, -1, 1.5, "2", True])
def test_bad_cap(cap):
    with pytest.raises(nlr.InvalidInstance, match="max_per_round"):
        nlr.recoloring_schedule(nx.path_graph(1), 3, {0: 0}, [], max_per_round=cap)
    with pytest.raises(nlr.InvalidInstance, match="max_per_round"):
        nlr.recoloring_rounds(nx.path_graph(1), 3, {0: 0}, {0: 1}, max_per_round=cap)


def test_television_repack_from_files_to_a_schedule(reference_cases, tmp_path):
    folder = SHARED / "data" / "fcc" / "new-york-200"
    G = nlr.read_fcc(folder / "Domain.csv", folder / "Interference_Paired.csv")
    plans = folder / "post_auction_parameters.csv"
    source, target = (
        nlr.read_coloring(plans, node="FacID", color=x) for x in ("PC", "Ch")
    )
    with pytest.raises(nlr.InvalidInstance, match="add it to the node's list"):
        nlr.recoloring_sequence(G, "colors", source, target, conflicts="conflicts")
    lists = {v: {*G.nodes[v]["colors"], source[v], target[v]} for v in G}
    moves = nlr.recoloring_sequence(
        G, lists, source, target, conflicts="conflicts", timeout=None
    )
    rounds = nlr.recoloring_schedule(G, lists, source, moves, conflicts="conflicts")
    nlr.write_schedule(rounds, tmp_path / "rollout.csv")
    assert nlr.read_schedule(tmp_path / "rollout.csv") == rounds
    assert len(moves) <= 600
    (case,) = reference_cases("fcc", "new-york-200")
    assert case.is_solved_by(chain.from_iterable(map(reversed, rounds)))


@pytest.mark.parametrize("optimal", [False, True])
@pytest.mark.parametrize("cap", [None, 1, 2])
def test_fewest_rounds_agree_with_brute_force(cap, optimal):
    for example, fewest in solved_examples(cap):
        options = {"max_per_round": cap, "optimal": optimal, "timeout": None}
        if fewest is None:
            with pytest.raises(nlr.NoRecoloringSequence):
                example.call(nlr.recoloring_rounds, **options)
        else:
            rounds = example.call(nlr.recoloring_rounds, **options)
            assert is_schedule(example, rounds, cap) and len(rounds) == fewest


def test_no_node_can_drop_a_move_by_itself():
    for seed in range(6):
        G = nx.gnp_random_graph(12, 0.3, seed=seed)
        example = instances.two_greedy_colorings(G, 1, seed)
        along = colorings_along(example, example.call(nlr.recoloring_rounds))
        for node in G:
            moves = sum(old[node] != new[node] for old, new in pairwise(along))
            fewest = {example.source[node]: 0}
            for ends in pairwise(along):
                free = [
                    color
                    for color in example.lists[node]
                    if all(example.fits(coloring, node, color) for coloring in ends)
                ]
                fewest = {
                    new: min(
                        fewest[old] + (old != new) for old in free if old in fewest
                    )
                    for new in free
                }
            assert fewest[example.target[node]] == moves


@pytest.mark.parametrize("cap", [None, 2])
@pytest.mark.parametrize("gap", [1, 3])
def test_cutting_long_lists_keeps_the_fewest_rounds(cap, gap):
    G = nx.complete_graph(3)
    source, target = ({v: gap * ((v + turn) % 3) for v in G} for turn in (0, 1))
    lists = {0: range(10**7), 1: range(10**7), 2: [0, 2 * gap]}
    rules = dict.fromkeys(G.edges, gap)
    example = Example(G, lists, source, target, rules)
    rounds = example.call(nlr.recoloring_rounds, optimal=True, max_per_round=cap)
    assert is_schedule(example, rounds, cap)
    example.lists = lists | dict.fromkeys([0, 1], range(0, 7 * gap, gap))
    assert len(rounds) == fewest_rounds(example, cap)


def test_nothing_to_do_takes_no_round():
    assert nlr.recoloring_rounds(nx.Graph(), 3, {}, {}, optimal=True) == []
    assert nlr.recoloring_rounds(nx.path_graph(1), 3, {0: 1}, {0: 1}) == []
    assert nlr.recoloring_rounds(nx.path_graph(1), 3, {0: 1}, {0: 2}) == [[(0, 2)]]


@needs_compiled
@pytest.mark.parametrize("optimal", [False, True])
def test_timeout_at_any_moment_keeps_the_best(optimal, ticking_clock):
    example = instances.two_greedy_colorings(nx.gnp_random_graph(20, 0.3, seed=3), 1)
    fewest = len(example.call(nlr.recoloring_rounds, optimal=True, timeout=None))
    returned, kept = set(), set()
    for timeout in [*range(0, 100, 2), *range(100, 400, 20), 10**9]:
        try:
            rounds = example.call(
                nlr.recoloring_rounds, optimal=optimal, timeout=timeout
            )
        except nlr.RecoloringUndecided as error:
            assert (error.lower_bound or 0) <= fewest
            if error.best is not None:
                assert is_schedule(example, error.best)
                assert f"from {error.lower_bound} to {len(error.best)}" in str(error)
                kept.add(len(error.best))
        else:
            assert is_schedule(example, rounds)
            returned.add(len(rounds))
    assert min(returned) == fewest
    assert (
        (len(returned) == 1 < len(kept)) if optimal else len(returned) > 1 > len(kept)
    )


@needs_compiled
@pytest.mark.parametrize(
    ("family", "name", "fewest"),
    [("fcc", "new-york-200", 7), ("public", "myciel5-k6", 6)],
)
def test_known_optima(family, name, fewest, reference_cases):
    (case,) = reference_cases(family, name)
    arguments = case.graph, case.lists, case.source, case.target
    rules = {"conflicts": case.conflicts}
    rounds = nlr.recoloring_rounds(*arguments, optimal=True, timeout=None, **rules)
    assert len(rounds) == fewest
    assert nlr.is_recoloring_schedule(*arguments, rounds, **rules)


def test_checker_agrees_with_trying_every_order():
    rng, answers = random.Random(3), []
    for example, _ in solved_examples(None):
        source = example.source
        for target in rng.choices(example.colorings(), k=3):
            moves = [(v, c) for v, c in target.items() if c != source[v]]
            rng.shuffle(moves)
            cut = rng.randint(0, len(moves))
            rounds = [moves[:cut], moves[cut:]]
            other = Example(
                example.graph, example.lists, source, target, example.conflicts
            )
            orders = product(*map(permutations, rounds))
            answers.append(all(other.replays(chain(*order)) for order in orders))
            assert other.call(nlr.is_recoloring_schedule, iter(rounds)) is answers[-1]
    assert 50 < sum(answers) < len(answers) - 50


def check(rounds):
    G = nx.path_graph("ab")
    return nlr.is_recoloring_schedule(G, 4, {"a": 0, "b": 1}, {"a": 1, "b": 2}, rounds)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("rounds", "answer"),
    [
        ([[("b", 2)], [], [("a", 1)]], True),
        ([{"b": 2, "a": 3}, {("a", 1)}], True),
        ([[("b", 2), ("a", 1)]], False),
        ([[("b", 3), ("b", 2)], [("a", 1)]], False),
        ([[("b", 2), ("a", 0)], [("a", 1)]], False),
        ([[("b", 2), ("a", 2)], [("a", 1)]], False),
        ([[("b", 9)], [("a", 1)], [("b", 2)]], False),
        ([[("b", 2)]], False),
    ],
)
def test_checker_on_each_kind_of_fault(rounds, answer):
    assert check(rounds) is answer


def test_checker_flags_what_is_no_schedule():
    for rounds in None, "plan.csv", {1: [("b", 2)]}, {(("b", 2),)}, [1, 2]:
        with pytest.raises(nlr.InvalidInstance, match="must be"):
            check(rounds)
    with pytest.warns(UserWarning, match=r"rounds\[0\], which must be a list of moves"):
        assert not check([("b", 2), ("a", 1)])
    with pytest.warns(UserWarning, match="differ only in type"):
        assert not check([[("b", "2")], [("a", 1)]])


def test_checker_reads_a_table_by_its_round_numbers(tmp_path):
    pd = pytest.importorskip("pandas")
    nlr.write_schedule([[("b", 2)], *[[]] * 9, [("a", 1)]], tmp_path / "plan.csv")
    table = pd.read_csv(tmp_path / "plan.csv")[::-1]
    assert check(table)
    assert not check(table.assign(round=1))
    with pytest.raises(nlr.InvalidInstance, match="must hold numbers"):
        check(table.astype({"round": str}))
    with pytest.raises(nlr.InvalidInstance, match="needs the columns"):
        check(table[["node", "color"]])
