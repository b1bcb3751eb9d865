"""Certificates in files, in pickles and in pictures."""

import datetime
import enum
import gzip
import io
import json
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import nx_list_recolor as nlr

from ..helpers.certificates import (
    SAMPLES,
    blocked_swap,
    kinds,
    numbered,
    through_a_file,
)
from ..release.samples import FOLDER, LABELS

PATHS = {name: FOLDER / "certificates" / f"{name}.json" for name in SAMPLES}
STORED = {name: json.loads(path.read_bytes()) for name, path in PATHS.items()}


class Band(str, enum.Enum):
    LOW = "low"


def swap_with(label):
    G = nx.Graph([(label, "other")])
    return numbered(G, [[label, "x"]] * 2, [label, "x"], ["x", label])


@pytest.mark.parametrize("name", SAMPLES)
def test_files_of_version_1_still_prove_their_instances(name):
    make, steps = SAMPLES[name]
    certificate = nlr.read_certificate(PATHS[name])
    assert kinds(certificate) == steps
    assert make().call(nlr.is_recoloring_certificate, certificate)
    assert str(certificate).startswith("No sequence exists")


def test_labels_of_version_1_read_as_they_did():
    moment = datetime.datetime(2020, 1, 2, 3, 4)
    nodes = nlr.read_certificate(FOLDER / "certificates" / "labels.json").nodes
    assert nodes == [
        *("OFF", nlr.OFF, 1.5, (1, ("a", None)), frozenset({2}), Fraction(1, 3)),
        *(moment, moment.date(), moment.time()),
    ]


@pytest.mark.filterwarnings("ignore::UserWarning")  # of the labels that are odd
@pytest.mark.parametrize(
    "label",
    [
        *(x for x in LABELS if x not in (None, float("inf"))),
        *("OFF", "\ud800\0", Band.LOW, np.int64(3), np.float32(0.1), np.str_("a")),
        *(Fraction(1, 3), Decimal("0.1"), (nlr.OFF, None), datetime.time(9)),
        datetime.datetime(2020, 1, 2, tzinfo=datetime.timezone.utc),
    ],
    ids=ascii,
)
def test_labels_survive(label):
    example = swap_with(label)
    certificate = example.call(nlr.recoloring_certificate)
    stored = through_a_file(certificate)
    assert stored == certificate and label in stored.nodes
    assert example.call(nlr.is_recoloring_certificate, stored)


@pytest.mark.parametrize(
    "label", [object(), b"a", (1, int), float("inf"), 1j, 10**5000], ids=range(6)
)
def test_other_labels_are_refused_and_no_file_is_left(label, tmp_path):
    G = nx.Graph([(label, "other")])
    example = numbered(G, [[1, 2]] * 2, [1, 2], [2, 1])
    certificate = example.call(nlr.recoloring_certificate)
    assert example.call(nlr.is_recoloring_certificate, certificate)
    with pytest.raises(nlr.InvalidInstance, match="cannot hold"):
        nlr.write_certificate(certificate, tmp_path / "proof.json")
    assert not list(tmp_path.iterdir())


def test_paths_and_open_files(tmp_path):
    certificate = blocked_swap().call(nlr.recoloring_certificate)
    for path in tmp_path / "proof.json", str(tmp_path / "proof.json.gz"):
        nlr.write_certificate(certificate, path)
        assert nlr.read_certificate(path) == certificate
    nlr.write_certificate(certificate, file := io.BytesIO())
    assert file.getvalue() == gzip.decompress((tmp_path / "proof.json.gz").read_bytes())
    assert nlr.read_certificate(io.BytesIO(file.getvalue())) == certificate
    with pytest.raises(nlr.InvalidInstance, match="a sequence exists"):
        nlr.write_certificate(None, file)


@pytest.mark.parametrize(
    "change, message",
    [
        (lambda data: "node,color\n", "line 1: not valid JSON"),
        (lambda data: "[" * 10**6, "damaged"),
        (lambda data: " " * 2**24 + json.dumps(data), "past the limit"),
        (lambda data: json.dumps([data]), "not a certificate"),
        (lambda data: json.dumps(data | {"version": 2}), "version 2"),
        (lambda data: json.dumps(data | {"nodes": [{"eval": "1"}]}), "damaged"),
        (lambda data: json.dumps(data | {"colors": 3}), "damaged"),
    ],
)
def test_bad_files_get_a_clear_error(change, message):
    with pytest.raises(nlr.InvalidInstance, match=message):
        nlr.read_certificate(io.StringIO(change(STORED["confine"])))


@pytest.mark.parametrize("name", SAMPLES)
def test_pickles_name_public_paths_only(name):
    certificate = nlr.read_certificate(PATHS[name])
    stored = pickle.dumps(certificate, 0)
    assert b"nx_list_recolor._" not in stored and pickle.loads(stored) == certificate


def test_a_picture_of_a_certificate_rings_its_nodes():
    figures = pytest.importorskip("matplotlib.figure")
    example = blocked_swap()
    certificate = example.call(nlr.recoloring_certificate)
    whole, plain = (
        example.call(nlr.draw_obstruction, nodes, ax=figures.Figure().subplots())
        for nodes in (certificate, ["a", "b", "c"])
    )
    assert "block one another" in whole.get_xlabel() and not plain.get_xlabel()
    for a, b in zip(whole.collections, plain.collections, strict=True):
        assert np.array_equal(a.get_edgecolor(), b.get_edgecolor())
