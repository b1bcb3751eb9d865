import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import finish, run_for
from nx_list_recolor._engines.slide import can_slide, slide

from ..helpers import instances
from ..helpers.brute_force import Example, examples
from ..helpers.marks import needs_compiled


def slid(example, steps):
    labeled = instances.indexed(example)
    outcome = finish(run_for(slide(labeled.instance, instances.context()), steps))
    return outcome and instances.labelled(labeled, outcome.moves)


def test_agrees_with_brute_force(kernels):
    possible = found = 0
    for example, distance in examples(120, conflicts="distances"):
        if distance and can_slide(instances.indexed(example).instance):
            moves = slid(example, 1 << 18)
            assert moves is None or example.replays(moves)
            possible, found = possible + 1, found + (moves is not None)
        elif distance is None:
            assert slid(example, 1 << 11) is None
    assert found > 0.9 * possible > 30


@needs_compiled
@pytest.mark.parametrize("unit", [1, 0.25, -3])
@pytest.mark.parametrize("seed", range(2))
def test_opens_gaps_in_a_packed_band(seed, unit):
    example = instances.packed_band(30, 4, seed, unit)
    assert example.replays(slid(example, 1 << 22))


def test_equal_orders_take_one_move_a_node():
    G = nx.complete_graph(20)
    source, target = {v: 5 * v for v in G}, {v: 5 * v + 2 for v in G}
    example = Example(G, dict.fromkeys(G, range(98)), source, target, {})
    example.conflicts = dict.fromkeys(G.edges, 5)
    assert slid(example, 1 << 20) == [(v, target[v]) for v in reversed(range(20))]


def test_says_when_it_does_not_apply():
    with pytest.raises(nlr.RecoloringUndecided, match="needs distances"):
        instances.swapped_mycielski(4).call(nlr.is_list_recolorable, method="slide")
