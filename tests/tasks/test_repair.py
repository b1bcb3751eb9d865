import math

import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core import components
from nx_list_recolor._core.outcome import Impossible, finish
from nx_list_recolor._tasks.ways_out import cores, repair, search
from nx_list_recolor._tasks.ways_out.trials import trial
from nx_list_recolor._tasks.ways_out.walks import Walks

from ..benchmarks.growth import Network, grid
from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, examples
from ..helpers.marks import needs_compiled
from .test_obstructions import check_repair, widened
from .test_outages import lightest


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


def undecided(part, context, effort):
    yield effort


@pytest.mark.filterwarnings("ignore:.*never mention")
@pytest.mark.parametrize("rules", [None, *RULE_KINDS])
def test_sets_without_doubt_give_a_minimal_repair(monkeypatch, rules):
    """Leave every full trial undecided, as on a tight plan."""
    monkeypatch.setattr(cores.Cores, "sweep", lambda self, *more: undecided(*more))
    checked = 0
    for example, distance in examples(30, seed=8, conflicts=rules, most_nodes=5):
        spare = list({c: None for x in example.lists.values() for c in x})
        everything = widened(example, dict.fromkeys(example.graph, spare))
        if distance is None and everything.distance() is not None:
            check_repair(example, example.call(nlr.recoloring_repair, spare))
            checked += 1
    assert checked


@needs_compiled
def test_many_cores_take_few_trials_of_large_parts(monkeypatch):
    tried = []

    def counted(part, context, effort):
        tried.append(len(part.source))
        return trial(part, context, effort)

    for module in cores, search:
        monkeypatch.setattr(module, "trial", counted)
    network = Network(grid, 10_000)
    G, lists, source, target = network.only_ends()
    added = nlr.recoloring_repair(G, lists, source, target, [network.colors])
    assert sum(tried) <= 8 * len(G)
    wider = {v: lists[v] + added.get(v, []) for v in G}
    assert nlr.is_list_recolorable(G, wider, source, target)


@pytest.mark.filterwarnings("ignore:.*never mention")
@pytest.mark.parametrize("rules", [None, *RULE_KINDS])
def test_cores_from_knots_give_minimal_repairs_and_lightest_outages(monkeypatch, rules):
    monkeypatch.setattr(cores, "_FEWEST_FOR_KNOTS", 0)
    monkeypatch.setattr(components, "_SMALLEST_TO_SPLIT", math.inf)
    rings = [instances.swapped_mycielski(3)] * 3  # each a no without a deadlock
    others = [x for x, _ in examples(4, seed=9, conflicts=rules, most_nodes=4)]
    whole = instances.disjoint_union(rings + others)
    least = sum(lightest(x, dict.fromkeys(x.graph, 1)) for x in rings + others)
    assert len(whole.call(nlr.recoloring_outages, optimal=True)) == least

    whole = instances.disjoint_union(rings)
    added = whole.call(nlr.recoloring_repair, [9])
    for number, ring in enumerate(rings):
        check_repair(ring, {v: x for (i, v), x in added.items() if i == number})


def test_a_vain_walk_finds_the_small_no_in_an_easy_graph():
    example, ring = instances.hidden_ring(7, seed=1)
    labeled = instances.indexed(example)
    no = finish(Walks(instances.context(), True).trial(labeled.instance, 1 << 14))
    assert ring <= set(labeled.labels(no.nodes)) < set(example.graph)


def test_trials_agree_with_brute_force(kernels):
    for example, distance in examples(40, seed=7):
        instance, context = instances.indexed(example).instance, instances.context()
        for run in (
            trial(instance, context, 1 << 20),
            Walks(context, True).trial(instance, 99),
        ):
            assert isinstance(finish(run), Impossible) == (distance is None)
