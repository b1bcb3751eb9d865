"""A first schedule under constraints, fewer rounds, and the fewest."""

import math
from contextlib import suppress

import nx_list_recolor as nlr

from ...helpers import rollout_cases as cases
from ...helpers.instances import packed_band
from .sequences import dense, left_open, optical
from .suite import Suite


def _first(build, size, timeout=1):
    def case(seed):
        rollout = build(size, seed)

        def call():
            options = {"effort": 0, "seed": seed, "timeout": timeout}
            with suppress(nlr.NoRecoloringSequence):
                rollout.call(nlr.recoloring_rounds, **options, **rollout.limits)
            return 1

        return call

    return case


def _rounds(build, size=len, **options):
    def case(seed):
        example = build(seed)
        return lambda: size(example.call(nlr.recoloring_rounds, seed=seed, **options))

    return case


def _moves(rounds):
    return sum(map(len, rounds))


def _band(seed):
    return packed_band(25, 0, 0)


def _fewest(build, **options):
    return _rounds(build, optimal=True, effort=0, timeout=2, **options)


SUITES = [
    Suite(
        "first schedule",
        {
            "two moves at most": _first(cases.twice_at_most, 100),
            "just in time": _first(cases.just_in_time, 25, 3),
            "linked rings": _first(cases.linked, 3_000),
            "briefly off air": _first(cases.dark, 3_000),
            "one crew": _first(cases.crews, 1_000),
            "a late window": _first(cases.late, 100, 2),
            "no: too briefly off air": _first(cases.too_briefly_dark, 70),
            "no: windows never meet": _first(cases.never_at_once, 9),
            "no: too few moves": _first(cases.too_few_moves, 70),
            "no: too little time": _first(cases.too_little_time, 70),
            "no: a wound ring": _first(cases.wound, 60),
            "no: a wound ring, and links": _first(cases.wound_and_linked, 60),
        },
    ),
    Suite(
        "fewer rounds",
        {
            "optical, tight": _rounds(optical(100, 10)),
            "sparse, its moves": _rounds(dense(150, 0.05, 1), _moves),
            "optical, at effort 2": _rounds(optical(150, 10), effort=2),
            "a packed band, endless effort": _rounds(_band, effort=math.inf, timeout=4),
        },
    ),
    Suite(
        "one round fewer",
        {
            "sparse": _rounds(dense(300, 0.03, 1)),
            "small": _rounds(dense(16, 0.5)),
        },
    ),
    Suite(
        "fewest rounds",
        {
            "sparse": _fewest(dense(60, 0.1)),
            "three moves a round": _fewest(dense(25, 0.2), max_per_round=3),
            "cut off": left_open(
                dense(100, 0.6), nlr.recoloring_rounds, optimal=True, effort=0
            ),
        },
    ),
]
