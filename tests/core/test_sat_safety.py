"""python-sat must not get the chance to crash the process."""

import sys
import threading
from itertools import combinations

import pytest

from nx_list_recolor._core.budget import Budget
from nx_list_recolor._core.outcome import finish
from nx_list_recolor._sat.formula import Formula
from nx_list_recolor._sat.maxsat import Minimizer

from ..helpers.subprocesses import run_python


def least_penalty(count, at_least, padding=0):
    """Penalize `count` literals, and demand that `at_least` of them hold."""
    with Formula(Budget()) as formula:
        minimizer = Minimizer(formula)
        literals = formula.new_variables(count).tolist()
        for literal in literals:
            minimizer.penalize(literal)
        for clause in combinations(literals, count - at_least + 1):
            formula.add(clause)
        formula.add_all(formula.new_variables(padding))
        assert finish(minimizer.optimum())
        assert len(formula.model() & set(literals)) == minimizer.lower_bound
        return minimizer.lower_bound


def test_the_least_penalty_is_counted_exactly():
    for at_least, count in combinations(range(1, 10), 2):
        assert least_penalty(count, at_least) == at_least


def test_a_large_formula_is_solved_after_the_main_thread_has_ended():
    code = f"""
import threading
from {__name__} import least_penalty
def work():
    threading.main_thread().join()
    print(least_penalty(5, 3, padding=10_000), threading.active_count())
threading.Thread(target=work).start()
"""
    assert run_python(code) == "3 2\n"


def test_a_large_formula_is_solved_where_no_thread_can_start(monkeypatch):
    def refuse(self):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert least_penalty(5, 3, padding=10_000) == 3


@pytest.mark.skipif(sys.platform != "linux", reason="reads the C library's handlers")
def test_the_handler_of_ctrl_c_is_never_swapped():
    # Putting a handler back resets its flags, which gives a swap away.
    code = f"""
import ctypes, signal
from {__name__} import least_penalty
def handler():
    action = (ctypes.c_uint32 * 64)()
    ctypes.CDLL(None).sigaction(signal.SIGINT, None, action)
    return action[:2], action[34]
signal.siginterrupt(signal.SIGINT, False)
before = handler()
print(least_penalty(6, 4), least_penalty(6, 4, padding=10_000), handler() == before)
"""
    assert run_python(code) == "4 4 True\n"


def test_ctrl_c_just_after_a_solver_is_freed_does_not_free_it_twice(monkeypatch):
    import pysolvers

    freed, free = [], pysolvers.minisat22_del

    def interrupted(handle):
        freed.append(handle)
        if len(freed) == 1:
            free(handle)
            raise KeyboardInterrupt

    monkeypatch.setattr(pysolvers, "minisat22_del", interrupted)
    with pytest.raises(KeyboardInterrupt), Formula(Budget()) as formula:
        pass
    formula.__exit__()
    assert len(freed) == 1
