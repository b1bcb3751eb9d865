"""Leave each strategy of a task out in turn, and compare with the whole table."""

import time
from collections.abc import Callable
from statistics import geometric_mean
from typing import NamedTuple

import nx_list_recolor as nlr
from nx_list_recolor._core.strategies import TABLES

from ...helpers.strategies import using, without

SEEDS = range(5)


class Suite(NamedTuple):
    """A case takes a seed, and returns a call whose result is a size: less is better.

    A call that only decides returns 1. Give it a timeout of a few times its need.
    """

    task: str
    cases: dict[str, Callable[[int], Callable[[], float]]]


class Run(NamedTuple):
    size: float | None  # None if undecided
    seconds: float


def _run(call):
    began = time.process_time()
    try:
        size = call()
    except nlr.RecoloringUndecided:
        size = None
    return Run(size, time.process_time() - began)


def _run_and_watch(task, call):
    """Also return the names of the strategies that started."""
    started = set()

    def watched(strategy):
        def run(*arguments):
            started.add(strategy.name)
            return (yield from strategy.run(*arguments))

        return strategy._replace(run=run)

    with using(task, map(watched, TABLES[task])):
        return _run(call), started


def _loss(pairs):
    """Compare the runs of one case without a strategy with those that had it."""
    lost = sum(new.size is None for _, new in pairs)
    lost -= sum(old.size is None for old, _ in pairs)
    both = [(old.size, new.size) for old, new in pairs if old.size and new.size]
    size = geometric_mean([new / old for old, new in both]) if both else 1
    seconds = sum(new.seconds for _, new in pairs) / sum(
        old.seconds for old, _ in pairs
    )
    return lost, size, seconds


def ablate(suite):
    task = suite.task
    calls = {(name, i): case(i) for name, case in suite.cases.items() for i in SEEDS}
    whole = {key: _run_and_watch(task, call) for key, call in calls.items()}
    undecided = sum(run.size is None for run, _ in whole.values())
    print(f"{task}: {len(calls)} runs, {undecided} undecided with all strategies")
    for strategy in TABLES[task]:
        pairs = {}
        with without(task, strategy.name):
            for (name, seed), (old, started) in whole.items():
                if strategy.name in started:
                    pairs.setdefault(name, []).append((old, _run(calls[name, seed])))
        print(f"  without {strategy.name}" + ("" if pairs else ": it never started"))
        for name, runs in pairs.items():
            lost, size, seconds = _loss(runs)
            print(
                f"    {name:<34}{lost:+2} undecided, "
                f"size {size:5.3f} x, time {seconds:6.2f} x",
                flush=True,
            )
