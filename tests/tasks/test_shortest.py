"""Short sequences and shortest ones."""

from itertools import chain, permutations, product

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._call import call
from nx_list_recolor._core import budget
from nx_list_recolor._core.components import find_components
from nx_list_recolor._core.outcome import concatenated, finish
from nx_list_recolor._engines.walk import walk
from nx_list_recolor._sat import formula
from nx_list_recolor._tasks.shortest.encoding_distances import Distances
from nx_list_recolor._tasks.shortest.fewer_moves import count_rings
from nx_list_recolor._tasks.shortest.fewest_moves import FewestMoves
from nx_list_recolor._tasks.shortest.sequence import BestSequence

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.marks import needs_compiled

EXAMPLES = examples(240, seed=3)
POSSIBLE = [(example, distance) for example, distance in EXAMPLES if distance]


def test_shortest_agrees_with_brute_force(kernels):
    for example, distance in EXAMPLES:
        if distance is None:
            with pytest.raises(nlr.NoRecoloringSequence):
                example.call(nlr.shortest_recoloring_sequence)
        else:
            moves = example.call(nlr.shortest_recoloring_sequence, timeout=None)
            assert example.replays(moves)
            assert len(moves) == distance


def test_sat_alone_agrees_with_brute_force():
    for example, distance in POSSIBLE:
        problem = instances.indexed(example)
        with (
            formula.Formula(budget.Budget()) as clauses,
        ):
            prover = FewestMoves(problem.instance, clauses)
            moves = instances.labelled(problem, [finish(prover.run())])
        assert example.replays(moves)
        assert len(moves) == prover.lower_bound == distance


def test_rings_of_waits_give_a_lower_bound():
    raised = 0
    for example, distance in POSSIBLE:
        hamming = sum(example.source[v] != example.target[v] for v in example.graph)
        bound = hamming + count_rings(
            instances.indexed(example).instance, budget.Budget()
        )
        assert bound <= distance
        assert (bound == hamming) == (distance == hamming)
        raised += bound > hamming
    assert raised > 5


@pytest.mark.parametrize("shape", ["tree", "cycle", "sparse"])
def test_distances_count_the_fewest_moves_of_each_node(shape):
    raised = 0
    for example, distance in chain.from_iterable(
        examples(24, seed=16, shape=shape, conflicts=kind, most_nodes=6)
        for kind in (False, *RULE_KINDS)
    ):
        instance = instances.indexed(example).instance
        if distance and find_components(instance, budget.Budget()).number == 1:
            moves = concatenated(finish(walk(instance, instances.context())).moves)
            distances = Distances(instance, moves, budget.Budget())
            hamming = distances.lower_bound
            finish(distances.run())
            exact = sum(_fewest_moves_of(example, v) for v in example.graph)
            assert hamming <= distances.lower_bound <= exact <= distance
            # Leaves of two colors are the only nodes that it passes over.
            assert shape != "cycle" or distances.lower_bound == exact
            raised += hamming < distances.lower_bound
    assert raised


def _fewest_moves_of(example, node):
    nodes, states = list(example.graph), example.distances()
    R = nx.Graph()
    for state, (i, v) in product(states, enumerate(nodes)):
        for color in example.lists[v]:
            if (after := (*state[:i], color, *state[i + 1 :])) in states:
                R.add_edge(state, after, weight=int(v == node))
    ends = (tuple(map(x.get, nodes)) for x in (example.source, example.target))
    return nx.dijkstra_path_length(R, *ends)


@needs_compiled
def test_reference_doubling_family_is_proved_shortest(reference_cases):
    for name in "lgc003", "lgc004", "lgc005":
        (case,) = reference_cases("lgc", name)
        arguments = case.graph, case.lists, case.source, case.target
        moves = nlr.shortest_recoloring_sequence(
            *arguments, conflicts=case.conflicts, timeout=None
        )
        assert case.is_solved_by(moves) and len(moves) == case.shortest


def test_published_counterexample_needs_31_moves():
    """arXiv:2611.17022: one more than the nodes plus the matching number."""
    pairs = list(permutations(range(5), 2))
    G = nx.Graph((pair, end) for pair in pairs for end in pair)
    source = {i: i for i in range(5)} | {(i, j): 5 + i for i, j in pairs}
    target = {i: 5 + i for i in range(5)} | {(i, j): j for i, j in pairs}
    example = instances.with_colors(G, 10, source, target)
    moves = example.call(nlr.shortest_recoloring_sequence, timeout=None)
    assert example.replays(moves) and len(moves) == 31


@needs_compiled
def test_reference_reroutings_are_proved_shortest(reference_cases):
    for case in reference_cases("rerouting", "sp00"):
        if case.answer:
            paths = case.graph, case.source_path, case.target_path
            moves = nlr.shortest_rerouting_sequence(*paths, timeout=None)
            assert case.is_solved_by(moves) and len(moves) == case.shortest


def test_rerouting_across_a_grid_flips_each_square_once():
    upper = [(0, i) for i in range(20)] + [(i, 19) for i in range(1, 20)]
    lower = [(column, row) for row, column in upper]
    H = nx.grid_2d_graph(20, 20)
    assert len(nlr.shortest_rerouting_sequence(H, upper, lower, timeout=None)) == 19**2


def test_components_add_up():
    whole = instances.disjoint_union([example for example, _ in POSSIBLE])
    moves = whole.call(nlr.shortest_recoloring_sequence, timeout=None)
    assert whole.replays(moves)
    assert len(moves) == sum(distance for _, distance in POSSIBLE)


def test_shortening_keeps_a_walk_valid(kernels):
    for example, distance in POSSIBLE:
        problem, context = instances.indexed(example), instances.context()
        raw = concatenated(finish(walk(problem.instance, context)).moves)
        best = BestSequence(problem.instance, raw)
        finish(best.anneal(context, 12, float("inf")))
        assert example.replays(instances.labelled(problem, [best.result]))
        assert distance <= len(best.result) <= len(raw)


def test_sequences_are_short():
    example = instances.two_greedy_colorings(nx.gnp_random_graph(150, 0.1, seed=1), 0)
    moves = example.call(nlr.recoloring_sequence, timeout=None)
    assert example.replays(moves)
    assert len(moves) < 1.4 * sum(
        example.source[v] != example.target[v] for v in example.graph
    )


def test_three_colored_path():
    assert (
        len(instances.unwinding_path(30).call(nlr.shortest_recoloring_sequence)) == 225
    )


@pytest.mark.parametrize("size", range(3, 8))
def test_published_diameter_of_stars(size):
    """arXiv:2512.03789: with 3 colors, the star's diameter is floor(3n/2)."""
    G = nx.star_graph(size - 1)
    R = nlr.reconfiguration_graph(G, 3)
    assert nx.diameter(R) == 3 * size // 2
    start = nx.periphery(R)[0]
    ends = ((dict(enumerate(start)), dict(enumerate(end))) for end in R)
    assert (
        max(len(nlr.shortest_recoloring_sequence(G, 3, *x)) for x in ends)
        == 3 * size // 2
    )


def test_long_lists_keep_the_length():
    for example, _ in POSSIBLE[:40]:
        node = next(iter(example.graph))
        own = example.lists[node]
        lengths = {
            len(
                nlr.shortest_recoloring_sequence(
                    example.graph,
                    {**example.lists, node: own + list(range(100, top))},
                    example.source,
                    example.target,
                    conflicts=example.conflicts,
                )
            )
            for top in (120, 5000)
        }
        assert len(lengths) == 1


def test_undecided_carries_both_bounds(monkeypatch):
    monkeypatch.setattr(budget, "MEMORY_CAP", 1 << 16)
    monkeypatch.setattr(formula, "MOST_CLAUSES", 0)
    example = instances.two_greedy_colorings(nx.gnp_random_graph(80, 0.5, seed=1), 0)
    with pytest.raises(
        nlr.RecoloringUndecided, match="A shortest sequence has from"
    ) as caught:
        example.call(nlr.shortest_recoloring_sequence, timeout=None)
    hamming = sum(example.source[v] != example.target[v] for v in example.graph)
    assert example.replays(caught.value.best_sequence)
    assert hamming <= caught.value.lower_bound < len(caught.value.best_sequence)


@pytest.mark.parametrize(
    "function", [nlr.recoloring_sequence, nlr.shortest_recoloring_sequence]
)
def test_list_of_moves_has_a_limit(function, monkeypatch):
    monkeypatch.setattr(call, "MOST_MOVES", 200)
    with pytest.raises(
        nlr.RecoloringUndecided, match=r"exists.*iter_recoloring_sequence"
    ):
        instances.unwinding_path(30).call(function)
