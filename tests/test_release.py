"""Pickles, files and programs of earlier releases keep working."""

import importlib
import json
import pickle
import pickletools

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr

from .release import samples
from .release.samples import FOLDER, SOURCE, TARGET

pytestmark = pytest.mark.filterwarnings("error", "ignore:(?s).*cached graph")


def load(name):
    return pickle.loads((FOLDER / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", ["objects", "objects_2"])
def test_pickled_instances_keep_their_meaning(name):
    stored = load(name)
    assert stored["function"] is nlr.reduce_lists
    assert type(stored["instance"]) is nlr.RecoloringInstance
    assert nlr.is_list_recolorable(*stored["instance"]) is False
    assert stored["pairs"].edge == ("b", "a") and stored["pairs"] == {(1, 2)}
    for a, b, is_proper in (20, 21, False), (21, 20, True):
        given = stored["repack"], "colors", {1: a, 2: b}
        assert nlr.is_list_coloring(*given, conflicts="conflicts") is is_proper
    now = samples.objects()["objects"]["reduced"]
    spaces = [
        nlr.reconfiguration_graph(x.graph, x.lists, conflicts="conflicts")
        for x in (stored["reduced"], now)
    ]
    assert len(spaces[0]) > 1 and nx.utils.graphs_equal(*spaces)


def test_pickles_of_the_second_format_load_whole():
    stored = load("objects_2")
    assert stored["no"].nodes == [0, 1, 2]
    for name in "illegal", "misspelled":
        assert isinstance(stored[name], nlr.InvalidInstance)
        assert "moves[0]" in str(stored[name])
    for G in stored["index"], stored["cached"]:
        assert nlr.is_list_recolorable(G, 3, SOURCE, TARGET, backend="list_recolor")
    with pytest.warns(UserWarning, match="pass conflicts='conflicts'"):
        nlr.is_list_coloring(stored["repack"], "colors", {1: 20, 2: 21})


def test_new_pickles_name_public_paths_only():
    stored = pickle.dumps(samples.objects(), 0)
    names = [x for code, x, _ in pickletools.genops(stored) if code.name == "GLOBAL"]
    assert "nx_list_recolor OrientedPairs" in names
    assert not [x for x in names if x.startswith("nx_list_recolor._")]
    assert type(pickle.loads(stored)["objects"]["pairs"]) is nlr.OrientedPairs


def test_pickled_errors_gain_the_new_attributes():
    stored = load("objects")
    assert isinstance(stored["no"], nlr.NoRecoloringSequence)
    assert stored["no"].nodes == []
    assert isinstance(stored["illegal"], nlr.InvalidInstance)
    late = stored["late"]
    assert (late.best, late.best_sequence, late.lower_bound) == ([(0, 1)], [(0, 1)], 1)


@pytest.mark.skipif(np.__version__ < "2", reason="the pickle holds numpy 2's arrays")
@pytest.mark.parametrize("name", ["index", "cached"])
def test_pickled_indexes_see_later_edits(name):
    G = load("indexed")[name]
    assert nlr.is_list_recolorable(G, 3, SOURCE, TARGET, backend="list_recolor")
    getattr(G, "networkx_graph", G).add_edge(0, 2)
    assert not nlr.is_list_recolorable(G, 3, SOURCE, TARGET, backend="list_recolor")


@pytest.mark.filterwarnings("ignore::UserWarning")  # of the labels that are odd
def test_files_of_moves_read_as_they_did():
    def stored(label):
        if isinstance(label, bool):
            return int(label)
        is_kept = isinstance(label, int | float | tuple) and label != float("inf")
        return label if is_kept else str(label)

    def as_stored(moves):
        return [tuple(map(stored, move)) for move in moves]

    sequence = nlr.read_sequence(FOLDER / "sequence.csv")
    assert repr(sequence) == repr(as_stored(samples.MOVES))
    schedule = nlr.read_schedule(FOLDER / "schedule.csv")
    assert repr(schedule) == repr(list(map(as_stored, samples.ROUNDS)))


@pytest.mark.parametrize("file", ["signatures.jsonl", "signatures_2.jsonl"])
def test_names_parameters_and_defaults_stay(file):
    for line in (FOLDER / file).read_text().splitlines():
        module, name, old = json.loads(line)
        public = getattr(importlib.import_module(f"nx_list_recolor.{module}"), name)
        assert public is getattr(nlr, name)
        new = samples.parameters(public)
        required = [x[:2] for x in old if x[2] is None]  # these may gain a default
        new = [[*x[:2], None] if x[:2] in required else x for x in new]
        assert [x for x in new if x in old] == old, name
        added = [x for x in new if x not in old]
        assert all(kind == "KEYWORD_ONLY" and default for _, kind, default in added)


def test_doubtful_input_that_gave_a_result_still_does():
    G = nx.path_graph("ab")
    swap = {"a": 1, "b": 2}, {"a": 2, "b": 1}
    with pytest.warns(UserWarning):
        assert nlr.is_list_recolorable(G, [1, 2, None], *swap)
    with pytest.warns(UserWarning):
        assert nlr.is_list_recolorable(G, [1, 2, "2"], *swap)
    with pytest.warns(UserWarning):
        costs = dict.fromkeys(G, dict.fromkeys([1, 2, 3], 0.5))
        assert nlr.is_list_recolorable(G, costs, *swap)
    slots = [("a", 9), ("b", 9), ("c", 9)]
    assert nlr.is_list_coloring(G, slots, nlr.list_color(G, slots[1:] + slots[:1]))
