"""Every reader gives the same result however the file was saved or opened."""

import contextlib
import gzip
import random
from io import BytesIO, StringIO, TextIOWrapper

import networkx as nx
import pytest

from nx_list_recolor import InvalidInstance, readwrite
from nx_list_recolor.readwrite import _text, read_coloring


def read_interference(path):
    return readwrite.read_fcc(StringIO("DOMAIN,1,5\nDOMAIN,2,6\n"), path)


SAMPLES = {
    readwrite.read_dimacs: "p,edge,3,2\ne,1,2,4\ne,2,3\nn,1,2\nf,2,7,8\n",
    readwrite.read_fcc: "DOMAIN,1,5,6\nDOMAIN,2,6\n",
    read_interference: "CO,6,6,1,2\nADJ+1,5,6,1,2\n",
    readwrite.read_coloring: "node,color\n1,5\n2,6\n",
    readwrite.read_lists: "node,colors\n1,5 6\n2,6\n",
    readwrite.read_sequence: "step,node,color\n1,'7,5\n2,[1],6\n",
    readwrite.read_schedule: "round,node,color\n1,1,5\n1,2,6\n2,1,6\n",
}
SAVED_AS = {
    "utf-8 mark": lambda s: s.encode("utf-8-sig"),
    "utf-16": lambda s: s.encode("utf-16"),
    "utf-16-le": lambda s: s.encode("utf-16-le"),
    "utf-16-be": lambda s: s.encode("utf-16-be"),
    "utf-32": lambda s: s.encode("utf-32"),
    "cp1252 title": lambda s: ("Été, révisé\n\n" + s).encode("cp1252"),
    "sep line": lambda s: ("sep=;\n" + s.replace(",", ";")).encode(),
    "crlf": lambda s: s.replace("\n", "\r\n").encode(),
    "cr": lambda s: s.replace("\n", "\r").encode(),
    "tabs": lambda s: s.replace(",", "\t").encode(),
    "padded": lambda s: s.replace(",", " , ").encode(),
    "trailing cells": lambda s: s.replace("\n", ",,\n").encode(),
    "case": lambda s: s.swapcase().encode(),
    "blank rows": lambda s: ("\n" + s.replace("\n", "\n \n,,\n")).encode(),
    "ctrl-z": lambda s: (s + "\x1a").encode(),
    "gzip": lambda s: gzip.compress(s.encode("utf-16")),
}
every_reader = pytest.mark.parametrize("reader", SAMPLES)


def read(reader, file):
    result = reader(file)
    if isinstance(result, nx.Graph):
        return list(result.nodes(data=True)), list(result.edges(data=True))
    return result


@every_reader
@pytest.mark.parametrize("form", SAVED_AS)
def test_saved_forms(reader, form):
    clean = SAMPLES[reader]
    assert read(reader, BytesIO(SAVED_AS[form](clean))) == read(reader, StringIO(clean))


@every_reader
def test_paths_and_open_files(reader, tmp_path):
    expected = read(reader, StringIO(SAMPLES[reader]))
    path = tmp_path / "sample"
    path.write_text(SAMPLES[reader], "utf-8-sig")
    assert read(reader, path) == read(reader, str(path)) == expected
    for mode, encoding in ("r", "utf-8"), ("rb", None):
        with open(path, mode, encoding=encoding) as file:
            assert read(reader, file) == expected
            assert not file.closed


def test_errors_name_the_file(tmp_path):
    path = tmp_path / "plan.csv"
    with pytest.raises(FileNotFoundError):
        read_coloring(path)
    path.write_bytes(b"node,color\r\n1,2\r\n\xff,3\r\n")
    with pytest.raises(InvalidInstance, match=r"plan\.csv, line 3: not valid utf-8"):
        read_coloring(path, encoding="utf-8")
    with (
        open(path, encoding="utf-8") as file,
        pytest.raises(InvalidInstance, match=r"plan\.csv: .* binary mode"),
    ):
        read_coloring(file)


@pytest.mark.parametrize(
    "data",
    [
        "node,color\nZoë,1\nJosé,2".encode("cp1252"),
        "node,color\nZoë,1\n".encode() + "José,2".encode("cp1252"),
    ],
)
def test_a_guessed_code_page_warns_once(data):
    with pytest.warns(UserWarning, match="line 2: .*Windows-1252") as caught:
        assert read_coloring(BytesIO(data)) == {"Zoë": 1, "José": 2}
    assert len(caught) == 1


def test_other_code_pages_must_be_named():
    data = "node,color\nКиїв,1".encode("cp1251")  # noqa: RUF001
    with pytest.raises(InvalidInstance, match=r"line 2: .*encoding="):
        read_coloring(BytesIO(data))
    assert read_coloring(BytesIO(data), encoding="cp1251") == {"Київ": 1}
    with pytest.raises(InvalidInstance, match="not a text encoding"):
        read_coloring(BytesIO(data), encoding="cyrilic")


def test_gzip_limit(monkeypatch):
    data = gzip.compress(b"node,color\n1,2\n")
    monkeypatch.setattr(_text, "MAX_DECOMPRESSED_BYTES", 15)
    assert read_coloring(BytesIO(data)) == {1: 2}
    monkeypatch.setattr(_text, "MAX_DECOMPRESSED_BYTES", 14)
    with pytest.raises(InvalidInstance, match="beyond the limit"):
        read_coloring(BytesIO(data))
    with gzip.open(BytesIO(data)) as file:
        assert read_coloring(file) == {1: 2}


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (BytesIO(gzip.compress(b"node,color\n1,2\n")[:-4]), "damaged gzip"),
        (BytesIO(b"PK\x03\x04"), "save it as CSV"),
        (StringIO("node,color\n1,\0"), "line 2: found a NUL"),
        (None, "expected a path or an open file"),
    ],
)
def test_what_is_not_text(source, message):
    with pytest.raises(InvalidInstance, match=message):
        read_coloring(source)


@every_reader
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_damage_raises_only_invalid_instance(reader):
    rng = random.Random(0)
    pieces = [bytes([byte]) for byte in b"\0\r\n\t ,;|\"'[]{}-+.0E\x81\xff"]
    pieces += [b"9" * 5000, b"[" * 5000, b"1e+999", b"[{}]", b"\xff\xfe", b"\x1f\x8b"]
    pieces += ["²".encode(), "\u0663".encode(), "\u200b".encode(), b""]
    forms = [str.encode] * len(SAVED_AS) + list(SAVED_AS.values())
    for _ in range(600):
        data = bytearray(rng.choice(forms)(SAMPLES[reader]))
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(data) + 1)
            data[start : start + rng.choice([0, 1, 1, 5])] = rng.choice(pieces)
        with contextlib.suppress(InvalidInstance):
            reader(BytesIO(data))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("code_page", ["cp1252", "latin-1", "cp1250", "cp437"])
def test_a_text_file_opened_in_a_code_page(code_page):
    def read_saved_as(encoding):
        data = "node,color\nBern,1\nKöln,2\n".encode(encoding)
        return read_coloring(TextIOWrapper(BytesIO(data), encoding=code_page))

    expected = {"Bern": 1, "Köln": 2}
    with pytest.warns(UserWarning, match="line 3: .* looks like UTF-8"):
        assert read_saved_as("utf-8") == expected
    assert read_saved_as("utf-8-sig") == read_saved_as(code_page) == expected


def test_a_dimacs_header_without_a_format():
    G = readwrite.read_dimacs(StringIO("p 4 1\ne 2 4\n"))
    assert (len(G), list(G.edges), G.graph) == (4, [(2, 4)], {"format": "edge"})
    with pytest.raises(InvalidInstance, match="expected 'p edge"):
        readwrite.read_dimacs(StringIO("p edge 4\n"))
