"""A lift that swells gives way to a walk, and goes on if the walk fails."""

import logging

import pytest

import nx_list_recolor as nlr
from nx_list_recolor._solver import lifting

from ..helpers import instances


@pytest.mark.parametrize("power", [2, 3])
def test_local_changes_stay_local(power, caplog):
    caplog.set_level(logging.INFO, "nx_list_recolor")
    for seed in range(10):
        example, known = instances.scrambled_path_power(1000, power, seed)
        moves = example.call(nlr.recoloring_sequence, timeout=None)
        assert example.replays(moves) and len(moves) <= known
    assert "walk replaced a lift" in caplog.text


@pytest.mark.parametrize("piece", [1, 1 << 17])
def test_lift_goes_on_when_the_walk_fails(piece, monkeypatch):
    monkeypatch.setattr(lifting, "_SHORTEST_PIECE", piece)
    monkeypatch.setattr(lifting, "_WALK_STEPS_PER_MOVE", 1)
    example, _ = instances.scrambled_path_power(150, 2, seed=0)
    example.target = instances.scrambled_path_power(150, 2, seed=1)[0].source
    moves = list(example.call(nlr.iter_recoloring_sequence, timeout=None))
    assert example.replays(moves) and len(moves) > 10 * len(example.graph)
