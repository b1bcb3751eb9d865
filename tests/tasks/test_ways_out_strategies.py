"""Each strategy of the ways out, alone."""

import networkx as nx
import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import Possible, finish
from nx_list_recolor._tasks.ways_out import first_outages, search, walks

from ..helpers import instances
from ..helpers.brute_force import Example
from ..helpers.strategies import names_in, only
from .test_outages import two_colors_each, undecided


def reversed_band():
    """Return a yes under distances that the reductions leave open."""
    G = nx.complete_graph(3)
    lists = dict.fromkeys(G, range(7))
    gaps = dict.fromkeys(G.edges, 2)
    return Example(G, lists, {0: 0, 1: 2, 2: 4}, {0: 4, 1: 2, 2: 0}, gaps)


@pytest.mark.parametrize("name", names_in("trial of a way out"))
def test_each_engine_of_a_trial_finds_a_yes(name):
    instance = instances.indexed(reversed_band()).instance

    def answers(*names):
        with only("trial of a way out", *names):
            trials = walks.Walks(instances.context(), seeks_noes=False)
            return isinstance(finish(trials.trial(instance, 1 << 25)), Possible)

    assert answers(name)
    assert not answers()


@pytest.mark.parametrize("name", names_in("need for outages"))
def test_each_way_finds_that_no_outage_is_needed(monkeypatch, name):
    """The first walk, the first trial and the first try all fail here."""
    monkeypatch.setattr(first_outages, "trial", undecided)
    monkeypatch.setattr(first_outages, "_PASSES_OF_WALK", 0)
    advance = search.RemedySearch.advance

    def vain_at_first(self):
        if self.has_tried:
            yield from advance(self)
        self.has_tried = True

    monkeypatch.setattr(search.RemedySearch, "advance", vain_at_first)
    with only("need for outages", name):
        assert reversed_band().call(nlr.recoloring_outages) == set()
    with only("need for outages"), pytest.warns(UserWarning, match="undecided"):
        assert reversed_band().call(nlr.recoloring_outages) != set()


@pytest.mark.parametrize("name", names_in("fewer outages"))
def test_each_strategy_lightens_the_first_outages(name):
    example, _ = two_colors_each(24, seed=2)
    weight = {v: 1 + v % 3 for v in example.graph}

    def total(*names):
        with only("fewer outages", *names):
            off = example.call(nlr.recoloring_outages, weight=weight)
        assert example.induced(set(weight) - off).call(nlr.is_list_recolorable)
        return sum(map(weight.get, off))

    assert total(name) < total()
