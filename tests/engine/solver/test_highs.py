import _thread
import multiprocessing
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from math import inf
from time import monotonic

import pytest

from relane._engine.solver import highs
from relane._engine.solver.highs import Program, solve


def odd_cycle(size=5):
    """Cover the edges of a ring: 3 of 5 corners, or half of each in the relaxation."""
    program = Program()
    corners = [program.column(1) for _ in range(size)]
    for corner in corners:
        program.row([corner, (corner + 1) % size], least=1)
    return program


def least_cover():
    return solve(odd_cycle(), inf).whole_bound()


@pytest.fixture(params=["thread", "process"])
def either_way(request, monkeypatch):
    if request.param == "process":
        monkeypatch.setattr(highs, "_LARGE", 0)
        monkeypatch.setattr("relane._engine.solver.highs_runner.in_thread", None)


def test_answers(either_way):
    whole = solve(odd_cycle(), inf, start=[1] * 5)
    assert (sum(whole.values), whole.whole_bound(), whole.infeasible) == (3, 3, False)
    relaxed = solve(odd_cycle(), inf, solve_relaxation=True)
    assert relaxed.bound == pytest.approx(2.5) == sum(relaxed.duals)
    program = odd_cycle()
    program.row(range(5), most=4, weights=[2] * 5)
    assert solve(program, inf).infeasible


def test_no_time_proves_nothing():
    solution = solve(odd_cycle(), 0)
    assert (solution.values, solution.infeasible) == (None, False)
    assert solution.whole_bound() < 0


def test_program_without_columns():
    program = Program()
    program.row([], most=1)
    assert solve(program, inf).values == []
    program.row([], least=1)
    assert solve(program, inf).infeasible


def test_threads_at_once():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: least_cover(), range(12))) == [3] * 12


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_daemonic_fork_after_the_host_has_used_highs(either_way):
    import highspy

    host = highspy.Highs()
    host.silent()
    host.setOptionValue("threads", 2)
    host.minimize(host.addBinary())
    try:
        assert least_cover() == 3
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.apply_async(least_cover).get(60) == 3
    finally:
        host.resetGlobalScheduler(True)


def test_threads_are_asked_for_by_the_environment(monkeypatch):
    monkeypatch.delenv("RELANE_SOLVER_THREADS", raising=False)
    assert highs._threads() == 1
    monkeypatch.setenv("RELANE_SOLVER_THREADS", "2")
    assert (highs._threads(), least_cover()) == (2, 3)
    monkeypatch.setenv("RELANE_SOLVER_THREADS", "many")
    with pytest.raises(ValueError, match=r"RELANE_SOLVER_THREADS.*'many'"):
        least_cover()


def endless():
    """A market split problem, which branch and bound cannot finish."""
    rng, program = random.Random(0), Program()
    columns = [program.column() for _ in range(70)]
    for _ in range(8):
        weights = [rng.randrange(100) for _ in columns]
        program.row(columns, sum(weights) // 2, sum(weights) // 2, weights)
    return program


def test_the_clock_ends_a_run_that_proves_nothing(either_way):
    until = monotonic() + 0.3
    assert not solve(endless(), until).infeasible
    assert monotonic() >= until


def test_ctrl_c_ends_a_run_and_its_worker(either_way):
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        solve(endless(), inf)
    for thread in threading.enumerate():
        if thread.name == "relane-highs":
            thread.join(60)
            assert not thread.is_alive()
