"""An order of elimination may abandon a join that does not fit, and go on."""

import random

import numpy as np

import nx_list_recolor as nlr
from nx_list_recolor._core.outcome import Possible, finish
from nx_list_recolor._engines.encoding import engines
from nx_list_recolor._engines.encoding.orders import adaptive_order

from ..helpers import instances
from ..helpers.brute_force import RULE_KINDS, random_example
from ..helpers.marks import needs_compiled


def test_abandoned_joins_leave_no_trace():
    rng, rescued = random.Random(5), 0
    for conflicts in (False, *RULE_KINDS) * 60:
        example = random_example(rng, "sparse", conflicts=conflicts, most_nodes=7)
        problem = instances.indexed(example)
        instance, possible = problem.instance, example.distance() is not None

        def order(encoder, instance=instance):
            # Begin with the hubs, whose joins are the least likely to fit.
            for node in np.argsort(-np.diff(instance.arc_start))[:2]:
                if not encoder.is_folded_leaf[node]:
                    yield np.array([node], np.int32), 0
            yield from adaptive_order(instance, encoder)

        without, outcome = (
            finish(engines._attempt(instance, instances.context(), order, 64, retries))
            for retries in (0, 16)
        )
        if outcome is not None:
            rescued += without is None
            assert isinstance(outcome, Possible) == possible
            if possible:
                assert example.replays(instances.labelled(problem, outcome.moves))
    assert rescued > 3


@needs_compiled
def test_reference_doubling_family_is_decided(reference_cases):
    for name in "lgc012", "lgc035":
        (case,) = reference_cases("lgc", name)
        arguments = case.graph, case.lists, case.source, case.target
        assert nlr.is_list_recolorable(
            *arguments, conflicts=case.conflicts, timeout=None
        )
