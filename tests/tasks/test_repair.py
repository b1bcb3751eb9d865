import numpy as np
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import finish
from nx_list_recolor._tasks.ways_out import repair, search
from nx_list_recolor._tasks.ways_out.stuck import stuck_subgraph
from nx_list_recolor._tasks.ways_out.trials import FIRST_EFFORT, Walks

from .. import instances
from ..brute_force import RULE_KINDS, examples
from ..test_obstructions import check_repair, widened


@pytest.mark.filterwarnings("ignore:.*never mention")
@pytest.mark.parametrize("rules", [None, *RULE_KINDS])
@pytest.mark.parametrize("few, patience", [(32, 4), (32, 0), (2, 4)])
def test_resolving_doubts_alone_gives_a_minimal_repair(
    monkeypatch, rules, few, patience
):
    """Start from all the spare colors, without the stages that suit easy cases."""
    rounds = []

    def advance(self):
        rounds.append(self)
        if rounds.count(self) > 2:
            yield from search.RemedySearch.advance(self)

    monkeypatch.setattr(repair.RepairSearch, "advance", advance)
    monkeypatch.setattr(repair, "_FEW_DOUBTS", few)
    monkeypatch.setattr(repair, "_PATIENCE", patience)
    for example, distance in examples(40, seed=6, conflicts=rules, most_nodes=4):
        spare = list({c: None for x in example.lists.values() for c in x})
        everything = widened(example, dict.fromkeys(example.graph, spare))
        if distance is None and everything.distance() is not None:
            check_repair(example, example.call(nlr.recoloring_repair, spare))
    assert rounds


def test_stuck_subgraph_is_the_no_in_an_easy_graph():
    example, ring = instances.hidden_ring(7, seed=1)
    labeled, context = instances.indexed(example), instances.context()
    blame = finish(Walks(context).trial(labeled.instance, 1 << 14))
    nodes, _ = finish(stuck_subgraph(labeled.instance, blame, context, FIRST_EFFORT))
    assert set(labeled.labels(nodes)) == ring


def test_stuck_subgraph_is_never_a_yes(kernels):
    found = 0
    for example, distance in examples(60, seed=7):
        labeled = instances.indexed(example)
        blame = np.ones(len(example.graph))
        result = finish(
            stuck_subgraph(labeled.instance, blame, instances.context(), 1 << 15)
        )
        if result is not None:
            found += 1
            assert distance is None
            assert example.induced(set(labeled.labels(result[0]))).distance() is None
    assert found > 5
