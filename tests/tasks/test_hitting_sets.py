import math
import random

import numpy as np
import pytest

from nx_list_recolor._core.outcome import finish
from nx_list_recolor._tasks.ways_out.hitting_sets import HittingSets

from ..helpers.instances import context

ITEMS = 11
MASKS = np.arange(1 << ITEMS)[:, None] >> np.arange(ITEMS) & 1


@pytest.mark.parametrize(
    "weights",
    [[1], [0, 2, 4, 6], [0.1, 0.25, 0.7], [math.e, math.pi, 1], [1e-9, 1, 2, 1e18]],
)
def test_bounds_enclose_the_lightest_and_then_meet(kernels, weights):
    rng = random.Random(len(weights))
    for _ in range(6):
        weight = np.array(rng.choices(weights, k=ITEMS), float)
        family, meets_all = HittingSets(weight, context()), np.ones(len(MASKS), bool)
        for _ in range(rng.randint(1, 40)):
            items = np.array(rng.sample(range(ITEMS), rng.randint(2, 4)), np.int32)
            family.add(items)
            meets_all &= MASKS[:, items].any(axis=1)
        least = (MASKS[meets_all] @ weight).min()
        for effort in 1, 1 << 40:
            finish(family.improve(effort))
            assert meets_all[family.chosen @ (1 << np.arange(ITEMS))]
            assert family.lower_bound <= least * (1 + 1e-12)
        assert family.is_lightest(family.chosen)
        assert weight[family.chosen].sum() == pytest.approx(least, rel=1e-11, abs=0)


def test_dropping_idle_items_leaves_each_alone_in_a_set():
    rng = random.Random(0)
    for _ in range(50):
        weight = np.array(rng.choices([1, 2, 3], k=ITEMS), float)
        family = HittingSets(weight, context())
        sets = [rng.sample(range(ITEMS), 3) for _ in range(rng.randint(1, 12))]
        for items in sets:
            family.add(np.array(items, np.int32))
        chosen = np.ones(ITEMS, bool)
        finish(family.drop_idle(chosen))
        kept = set(chosen.nonzero()[0].tolist())
        assert all(kept.intersection(items) for items in sets)
        assert all(any(kept.intersection(x) == {item} for x in sets) for item in kept)
