import datetime
from decimal import Decimal

import numpy as np
import pytest

from nx_list_recolor._read.labels import is_blank, node_hint, type_hint

pd = pytest.importorskip("pandas")

BLANKS = [
    float("nan"),
    np.float32("nan"),
    Decimal("nan"),
    Decimal("snan"),
    np.datetime64("NaT", "D"),
    np.timedelta64("NaT", "D"),
    np.ma.masked,
    pd.NA,
    pd.NaT,
]


def test_blanks():
    assert all(map(is_blank, BLANKS))
    others = [None, 0, 0.0, "", "nan", (), np.inf, Decimal(1), np.array([np.nan] * 2)]
    assert not any(map(is_blank, others))


@pytest.mark.parametrize(
    ("label", "other"),
    [
        ("1", 1),
        ("1", 1.0),
        ("1.0", np.int64(1)),
        ("007", 7),
        (" a", "a"),
        ("old\u00a0mill", "old mill"),
        (b"a", "a"),
        (0.1 + 0.2, 0.3),
        (np.float32(0.1), Decimal("0.1")),
        ([1, "a"], (1, "a")),
        ("(1, 'a')", (1, "a")),
        (("1", "2"), (1, 2)),
        (datetime.date(2030, 1, 2), pd.Timestamp("2030-01-02")),
        ("2030-01-02T09:30", datetime.datetime(2030, 1, 2, 9, 30)),
    ],
)
def test_near_matches(label, other):
    assert repr(other) in type_hint(label, ["b", 2, other])
    assert repr(label) in type_hint(other, ["b", 2, label])


def test_equal_and_unlike_labels_do_not_nearly_match():
    assert not type_hint(1, [1.0, True, np.int64(1), "2", (1,)])
    assert not type_hint(10**20, [10**20 + 1, str(10**20 + 1)])
    assert not type_hint((1, 2), [(2, 1)])
    assert "order" in node_hint((1, 2), [(2, 1)])
    assert type_hint(str(10**12), range(10**13))
