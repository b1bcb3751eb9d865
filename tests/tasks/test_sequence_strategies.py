"""Each strategy for deciding, for sequences and for rounds, left to itself."""

import logging
import re
from pathlib import Path

import pytest

import nx_list_recolor as nlr
from nx_list_recolor._core.strategies import TABLES
from nx_list_recolor._solver import pipeline

from ..benchmarks.ablation import sequences as cases
from ..benchmarks.ablation.certificates import over_a_squared_ring
from ..benchmarks.tight import defragmentation
from ..helpers import instances, rollout_cases
from ..helpers.certificates import rings_of_pairs
from ..helpers.marks import needs_compiled
from ..helpers.schedules import is_schedule
from ..helpers.strategies import names_in, only

pytestmark = needs_compiled


def each_strategy_of(task):
    return pytest.mark.parametrize("name", names_in(task))


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.DEBUG, "nx_list_recolor")
    return caplog


@each_strategy_of("deciding")
def test_deciding(name, log, monkeypatch):
    monkeypatch.setattr(pipeline, "_BRIEF_WALK_PASSES", ())
    example = {
        "walk": lambda: cases.rotated(300, 5, 8)(0),
        "slide": lambda: cases.optical(100, 10)(0),
        "encoding": lambda: rings_of_pairs(41),
        "degree": lambda: instances.swapped_mycielski(5),
        "order": lambda: cases.jammed_link(0),
        "exhaustive": lambda: cases.odd_antihole(0),
        "subgraph": lambda: instances.hidden_ring(31)[0],
        "pinning": lambda: over_a_squared_ring(0),
    }[name]()
    with only("deciding", name):
        assert example.call(nlr.is_list_recolorable) == (name in ("walk", "slide"))
    assert f"{name} won a race" in log.messages


@each_strategy_of("fewer moves")
def test_fewer_moves(name, capsys):
    example, effort = {
        "rings": lambda: (cases.optical(100, 10)(0), 2),
        "parking": lambda: (cases.clique(0), 1),
        "sweeps": lambda: (cases.optical(200, 10)(0), 1),
        "afresh": lambda: (defragmentation(8, 70, 10), 1),
        "annealing": lambda: (cases.optical(150, 10)(0), 1),
        "proof": lambda: (cases.dense(30, 0.4)(0), 3),
    }[name]()

    def gap(effort):
        moves = example.call(nlr.recoloring_sequence, effort=effort, progress=True)
        assert example.replays(moves)
        bounds = re.findall(r"at least (\d+)", capsys.readouterr().err)
        changing = sum(example.source[v] != example.target[v] for v in example.graph)
        return len(moves) - max([changing, *map(int, bounds)])

    with only("fewer moves", name):
        assert gap(effort) < gap(0)


@each_strategy_of("shortest sequence")
def test_shortest_sequence(name, log):
    example, fewest = {
        "search": lambda: (cases.winding_path(14, False)(0), 49),
        "SAT": lambda: (cases.dense(80, 0.1)(0), 82),
        "distances": lambda: (cases.winding_path(30, True)(0), 435),
        "annealing": lambda: (cases.dense(40, 0.4)(0), 47),
    }[name]()
    # Annealing proves nothing, and runs only while something else may.
    names = [name, "search"] if name == "annealing" else [name]
    with only("fewer moves"), only("shortest sequence", *names):
        if name == "annealing":
            first = example.call(nlr.recoloring_sequence)
            with pytest.raises(nlr.RecoloringUndecided) as caught:
                example.call(nlr.shortest_recoloring_sequence, timeout=1)
            assert example.replays(caught.value.best)
            assert fewest <= len(caught.value.best) < len(first)
        else:
            moves = example.call(nlr.shortest_recoloring_sequence)
            assert example.replays(moves) and len(moves) == fewest
            assert f"{name} won a race" in log.messages


@each_strategy_of("first schedule")
def test_first_schedule(name, log):
    build, size, has_schedule = {
        "search": (rollout_cases.twice_at_most, 40, True),
        "rings": (rollout_cases.linked, 200, True),
        "outages": (rollout_cases.dark, 200, True),
        "sequence": (rollout_cases.crews, 100, True),
        "unlinked": (rollout_cases.wound_and_linked, 60, False),
        "timeless": (rollout_cases.late, 40, True),
        "SAT": (rollout_cases.just_in_time, 25, True),
        "moves": (rollout_cases.too_few_moves, 20, False),
        "deadlines": (rollout_cases.too_little_time, 20, False),
        "states": (rollout_cases.never_at_once, 6, False),
        "parts": (rollout_cases.too_briefly_dark, 70, False),
    }[name]
    rollout = build(size, 0)
    options = {"effort": 0, **rollout.limits}
    # That one hands a simpler rollout to the others.
    names = [name, "search"] if name == "timeless" else [name]
    log.clear()
    with only("first schedule", *names):
        if has_schedule:
            assert rollout.is_schedule(rollout.call(nlr.recoloring_rounds, **options))
        else:
            with pytest.raises(nlr.NoRecoloringSequence):
                rollout.call(nlr.recoloring_rounds, **options)
    assert f"{name} won a race" in log.messages


def test_one_more_move_is_all_that_the_hub_lacks():
    rollout = rollout_cases.too_few_moves(20, 0)
    rollout.limits["max_moves"]["hub"] = 3
    assert rollout.is_schedule(rollout.call(nlr.recoloring_rounds, **rollout.limits))


def size_of_rounds(example, **options):
    rounds = example.call(nlr.recoloring_rounds, **options)
    assert is_schedule(example, rounds, options.get("max_per_round"))
    return len(rounds), sum(map(len, rounds))


@each_strategy_of("fewer rounds")
def test_fewer_rounds(name):
    example, effort = {
        "afresh": lambda: (defragmentation(8, 70, 10), 1),
        "descent": lambda: (cases.dense(30, 0.4)(0), 1),
        "waves": lambda: (cases.dense(30, 0.2, 3)(0), 2),
        "proof": lambda: (cases.dense(30, 0.4)(0), 2),
        "thinning": lambda: (defragmentation(8, 70, 10), 1),
    }[name]()
    with only("fewer moves"), only("fewer rounds", name):
        before = size_of_rounds(example, effort=0)
        after = size_of_rounds(example, effort=effort)
    assert after < before
    assert name == "thinning" or after[0] < before[0]


@each_strategy_of("one round fewer")
def test_one_round_fewer(name, log):
    example = cases.dense(30, 0.2, 3)(0)
    with only("fewer moves"), only("one round fewer", name):
        assert size_of_rounds(example)[0] < size_of_rounds(example, effort=0)[0]
    assert f"{name} won a race" in log.messages


@each_strategy_of("fewest rounds")
def test_fewest_rounds(name, log):
    example, cap = {
        "downward": (cases.dense(25, 0.2)(0), None),
        "upward": (cases.dense(30, 0.4)(0), None),
        "counting": (cases.dense(25, 0.2)(0), 1),
    }[name]
    options = {"optimal": True, "max_per_round": cap}
    fewest, _ = size_of_rounds(example, **options)
    log.clear()
    with only("fewest rounds", name):
        assert size_of_rounds(example, effort=0, **options)[0] == fewest
    assert f"{name} won a race" in log.messages


@pytest.mark.parametrize("task", TABLES)
def test_the_manual_has_a_line_for_each_strategy(task):
    page = Path(__file__).parents[2] / "docs" / "engines.rst"
    if not page.exists():
        pytest.skip("the docs are not here")
    section = page.read_text().partition(f"\n{task.capitalize()}\n   - ")[2]
    lines = re.findall(r"^(?:   - )?``(.+?)``", section.partition("\n\n")[0], re.M)
    assert lines == names_in(task)
