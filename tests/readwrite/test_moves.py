"""Sequences and schedules: the stored format, and safe writing."""

import csv
import errno
import gzip
import os
import random
import tempfile
from io import BytesIO, StringIO

import numpy as np
import pytest

from nx_list_recolor import InvalidInstance
from nx_list_recolor.readwrite import (
    read_schedule,
    read_sequence,
    write_schedule,
    write_sequence,
)

# Users keep these files: add cases here, but never change one.
STORED_SEQUENCE = r'''step,node,color
1,Zoë,-3
2,'=B2,'-3
3,'007,1.234
4,',''tis
5,"Rye, NY",1e+22
6,"[0, [""a"", 2]]",' @x
7,"""\t=1""","""a """
8,"""a\u003b=1""",a;b
'''
SEQUENCE = [
    ("Zoë", -3),
    ("=B2", "-3"),
    ("007", 1.234),
    ("", "'tis"),
    ("Rye, NY", 1e22),
    ((0, ("a", 2)), " @x"),
    ("\t=1", "a "),
    ("a;=1", "a;b"),
]
STORED_SCHEDULE = "round,node,color\n1,a,1\n1,b,2\n2,,\n3,a,3\n4,,\n"
SCHEDULE = [[("a", 1), ("b", 2)], [], [("a", 3)], []]


def written(writer, value):
    file = StringIO()
    writer(value, file)
    return file.getvalue()


def test_stored_format():
    assert written(write_sequence, iter(SEQUENCE)) == STORED_SEQUENCE
    assert repr(read_sequence(StringIO(STORED_SEQUENCE))) == repr(SEQUENCE)
    assert written(write_schedule, map(iter, SCHEDULE)) == STORED_SCHEDULE
    assert read_schedule(StringIO(STORED_SCHEDULE)) == SCHEDULE


@pytest.mark.parametrize(
    "label",
    [
        *("Sep-2", "May 5", "MARCH1", "Okt 2020", "févr. 3", "янв 5", "Mon, 5 May 20"),
        *("PM 3:00", "H30.4.1", "令和2年4月1日", "USD 5", "R$ 1,50", "kr. 12"),
        *("true", "FALSE", "Wahr", "ИСТИНА"),
    ],
)
def test_text_that_a_spreadsheet_would_convert(label):
    text = written(write_sequence, [(label, label)])
    assert list(csv.reader(StringIO(text)))[1] == ["1", f"'{label}", f"'{label}"]
    assert read_sequence(StringIO(text)) == [(label, label)]
    earlier = f'step,node,color\n1,"{label}",1\n'
    assert read_sequence(StringIO(earlier)) == [(label, 1)]


@pytest.mark.parametrize("label", ["v1", "May", "Mon 9", "room 12", "trueish", "A-1"])
def test_other_words_stay_bare(label):
    assert written(write_sequence, [(label, 1)]).endswith(f"1,{label},1\n")


def test_nothing_to_move():
    assert read_sequence(StringIO(written(write_sequence, []))) == []
    assert read_schedule(StringIO(written(write_schedule, []))) == []


def test_any_string_returns_and_is_no_formula(tmp_path):
    rng = random.Random(0)
    alphabet = "=+-@\t\r\n ,;|'\"[]\\.019eEa\0\x1a\xa0\ufeff\udc80é"
    labels = ["".join(rng.choices(alphabet, k=rng.randrange(6))) for _ in range(6000)]
    moves = list(zip(labels[::2], labels[1::2]))
    path = tmp_path / "moves.csv"
    write_sequence(moves, path)
    assert read_sequence(path) == moves
    lines = path.read_text("utf-8").splitlines()
    for delimiter in ",;\t":
        for line in lines:
            for cell in next(csv.reader([line], delimiter=delimiter)):
                assert not cell.lstrip().startswith(tuple("=+-@")), line


def test_other_labels():
    moves = [(np.int64(4), np.float32(0.5)), ((np.int8(1), "a"), None), (10**30, True)]
    with pytest.warns(UserWarning, match="read color 'None' as text"):
        result = read_sequence(StringIO(written(write_sequence, moves)))
    assert repr(result) == repr([(4, 0.5), ((1, "a"), "None"), (10**30, 1)])


def test_longest_label():
    moves = [("a" * 131_072, 1)]
    assert read_sequence(StringIO(written(write_sequence, moves))) == moves
    with pytest.raises(InvalidInstance, match="131,072"):
        written(write_sequence, [("a" * 131_073, 1)])


def test_rows_may_be_sorted_and_annotated():
    content = "Node;Step;Color;Done\na;2;5;yes\nb;1;6;\n"
    assert read_sequence(StringIO(content)) == [("b", 6), ("a", 5)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,a,1\n3,b,1", "line 3: step 3 has no step 2"),
        ("1,a,1\n1,b,1", "line 3: step 1 is on line 2 too"),
        ("0,a,1", "line 2: steps count from 1"),
        ("1,,", "line 2: the node is missing"),
        ("1,[1,2", "line 2: node .* is not a JSON"),
        ("1,1.23E+17,2", "line 2: node .* ambiguous"),
    ],
)
def test_broken_files(rows, message):
    with pytest.raises(InvalidInstance, match=message):
        read_sequence(StringIO("step,node,color\n" + rows))


@pytest.mark.parametrize(
    ("writer", "value"),
    [
        (write_sequence, [[("a", 1), ("b", 2)]]),
        (write_sequence, ["ab"]),
        (write_sequence, "moves.csv"),
        (write_schedule, [("a", 1)]),
        (write_schedule, None),
    ],
)
def test_what_is_not_moves(writer, value):
    with pytest.raises(InvalidInstance):
        written(writer, value)


def test_open_files_stay_open():
    with tempfile.NamedTemporaryFile() as wrapped:
        for file in BytesIO(), StringIO(), wrapped:
            write_sequence(SEQUENCE, file, encoding="utf-8-sig")
            file.seek(0)
            assert read_sequence(file) == SEQUENCE


def test_gzip(tmp_path):
    path = tmp_path / "rounds.csv.gz"
    write_schedule(SCHEDULE, str(path))
    assert gzip.decompress(path.read_bytes()).decode() == STORED_SCHEDULE
    assert read_schedule(path) == SCHEDULE


def test_failure_keeps_the_old_file(tmp_path):
    def interrupted():
        yield "a", 1
        raise KeyboardInterrupt

    path = tmp_path / "moves.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_sequence(interrupted(), path)
    with pytest.raises(InvalidInstance, match="cannot write"):
        write_sequence(SEQUENCE, path, encoding="ascii")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_missing_folder_is_reported_by_the_given_path(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"moves\.csv"):
        write_sequence([], tmp_path / "absent" / "moves.csv")


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and modes")
def test_links_and_modes_survive(tmp_path):
    path, link = tmp_path / "moves.csv", tmp_path / "link.csv"
    path.touch()
    path.chmod(0o640)
    link.symlink_to(path)
    write_sequence(SEQUENCE, link)
    assert link.is_symlink()
    assert path.stat().st_mode & 0o777 == 0o640
    assert read_sequence(path) == SEQUENCE


@pytest.mark.parametrize("name", ["a.xlsx", "a.XLS", "a.ods", "a.csv.zip", "a.tar.gz"])
def test_text_under_the_name_of_another_format_warns(tmp_path, name):
    path = tmp_path / name
    with pytest.warns(UserWarning, match=r"end it in \.csv"):
        write_sequence(SEQUENCE, path)
    assert read_sequence(path) == SEQUENCE


def test_a_file_that_is_open_elsewhere(tmp_path, monkeypatch):
    def refuse(draft, target):
        raise PermissionError(errno.EACCES, "Access is denied", draft, 5, target)

    if os.name != "nt":  # only Windows refuses by itself
        monkeypatch.setattr(os, "replace", refuse)
    path = tmp_path / "rounds.csv"
    path.write_bytes(b"old")
    with open(path, "rb"), pytest.raises(PermissionError, match="open in") as caught:
        write_schedule(SCHEDULE, path)
    assert caught.value.errno == errno.EACCES
    assert caught.value.filename == str(path)
    assert ".tmp" not in str(caught.value)
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]
