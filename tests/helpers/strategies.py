"""Run a task with only some of its strategies."""

from contextlib import contextmanager

from nx_list_recolor._core.strategies import TABLES


def names_in(task):
    return [strategy.name for strategy in TABLES[task]]


@contextmanager
def using(task, strategies):
    table = TABLES[task]
    before = table.strategies
    table.strategies = tuple(strategies)
    try:
        yield
    finally:
        table.strategies = before


def only(task, *names):
    assert set(names) <= set(names_in(task))
    return using(task, [x for x in TABLES[task] if x.name in names])


def without(task, name):
    assert name in names_in(task)
    return using(task, [x for x in TABLES[task] if x.name != name])
