"""Certificates whose data is not plain JSON, or changes between two readings."""

import copy
import io
import json
from collections import OrderedDict
from decimal import Decimal

import networkx as nx
import pytest

import nx_list_recolor as nlr

from ..helpers.certificates import SAMPLES, blocked_swap, numbered
from .test_certificate_files import PATHS


class Fickle(list):
    """A list that is empty after its first reading."""

    def __iter__(self):
        items = self[:]
        self.clear()
        return iter(items)


class Denying(list):
    def __contains__(self, item):
        return False


def forged(blocked):
    """Return a yes, and a proof for it that deletes colors with no right to."""
    example = numbered(nx.path_graph(2), ["pq"] * 2, "pq", "qp")
    example.lists = {0: list("pq"), 1: list("pq")}
    data = example.call(nlr.recoloring_certificate).data
    data["colors"].append("r")
    for v in example.graph:
        example.lists[v].append("r")
        data["lists"][v].append(2)
    data["steps"] = [{"step": "confine", "from": "source", "blocked": blocked}]
    assert example.distance() == 3
    return example, nlr.Certificate(data)


@pytest.mark.parametrize("wrap", [list, iter, Fickle, Denying])
def test_rows_and_colors_that_vanish_prove_nothing(wrap):
    for blocked in wrap([[1, 0, [0]]]), [[1, 0, wrap([0])]], [[1, 0, wrap([0, 1, 2])]]:
        example, proof = forged(blocked)
        assert example.call(nlr.is_recoloring_certificate, proof) is False


def test_both_checks_see_one_instance():
    class Switching(dict):
        """Shows the true lists until the steps' check has begun."""

        is_checking = False

        def __getitem__(self, name):
            self.is_checking |= name == "version"
            if name == "lists" and self.is_checking:
                return [[0, 1], [0, 1]]
            return super().__getitem__(name)

    example, proof = forged([[0, 1, [1]], [1, 0, [0]]])
    proof.data = Switching(proof.data)
    assert example.call(nlr.is_recoloring_certificate, proof) is False


def test_a_label_cannot_pass_for_two_nodes():
    class TwoFaced:
        """Equals node 1 when it is first looked up, and node 2 after that."""

        node = 1

        def __hash__(self):
            return self.node

        def __eq__(self, other):
            self.node = 2
            return True

    stuck = numbered(nx.path_graph(2), [[0, 1]] * 2, [0, 1], [1, 0])
    proof = stuck.call(nlr.recoloring_certificate)
    proof.data["nodes"][1] = TwoFaced()
    G = nx.empty_graph(3)
    G.add_edge(0, 2)
    free = numbered(G, [[0, 1], [0, 1], [5]], [0, 1, 5], [1, 0, 5])
    assert free.call(nlr.is_recoloring_certificate, proof) is False


@pytest.mark.parametrize("name", ["confine", "order", "degree", "classes", "runs"])
def test_other_spellings_of_json_still_prove(name):
    proof = nlr.read_certificate(PATHS[name])
    text = json.dumps({x: proof.data[x] for x in ("steps", "rules", "values")})
    proof.data |= json.loads(text, object_pairs_hook=OrderedDict, parse_int=Decimal)
    proof.data["lists"] = tuple(map(tuple, proof.data["lists"]))
    proof.data["note"] = object()
    assert SAMPLES[name][0]().call(nlr.is_recoloring_certificate, proof)


def test_damage_to_any_field_is_named_and_consumes_nothing():
    example = blocked_swap()
    sound = example.call(nlr.recoloring_certificate).data
    loop = []
    loop.append(loop)
    for name in "lists", "source", "target", "rules", "edges", "steps":
        items = iter(sound[name])
        for damage in items, loop:
            proof = nlr.Certificate(copy.deepcopy(sound) | {name: damage})
            assert example.call(nlr.is_recoloring_certificate, proof) is False
            assert "damaged" in str(proof)
            with pytest.raises(nlr.InvalidInstance, match="damaged"):
                nlr.write_certificate(proof, io.StringIO())
        assert list(items) == sound[name]
