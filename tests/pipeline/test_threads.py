"""The race leaves nothing behind, and gets on with the user's own threads, forks and solvers."""

import _thread
import gc
import multiprocessing
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

import lpwarm
from lpwarm.compare import generate
from lpwarm.engine.solver import Solver
from lpwarm.methods import METHODS, Method, first_order
from lpwarm.model import policy

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

RACED = [generate("mixed", 70), sparse_lp(600, 1400, seed=2)[0], sparse_lp(20, 2000, seed=2)[0]]
OPTIMA = [plain_highs(problem)[1] for problem in RACED]


def ours():
    return [thread for thread in threading.enumerate() if thread.name == "lpwarm"]


def objective(k):
    return lpwarm.solve(RACED[k % 3], threads=2).objective


@pytest.mark.parametrize("k", range(3))
def test_a_race_names_its_rival_and_leaves_no_thread(k, monkeypatch):
    monkeypatch.setattr(policy, "BRIEF", 0)  # So simplex has no head start.
    for name, value in {"LONE_SECONDS": -1, "REACH": np.inf, "SIMPLEX_REACH": np.inf}.items():
        monkeypatch.setattr(policy, name, value)
    solution = lpwarm.solve(RACED[k], threads=2)
    assert solution.objective == close(OPTIMA[k])
    assert any("raced against" in note for note in solution.report.notes)
    assert not ours()


@pytest.mark.parametrize("arguments", [{"threads": 2}, {"threads": 1}, {"time_limit": 0.01}])
def test_no_solver_waits_for_the_garbage_collector(arguments):
    gc.collect()
    gc.disable()
    try:
        lpwarm.solve(RACED[1], **arguments)
        assert not any(type(thing) is Solver for thing in gc.get_objects())
    finally:
        gc.enable()


def test_a_time_limit_stops_both_lanes():
    solution = lpwarm.solve(generate("set-cover"), threads=2, time_limit=0.02)
    assert solution.status == "time_limit" and not ours()


def test_ctrl_c_stops_both_lanes(monkeypatch):
    def interrupt_and_wait(_problem, _x0, job):
        _thread.interrupt_main()
        while True:
            job.check()

    monkeypatch.setitem(METHODS, "first-order", Method(interrupt_and_wait))
    with pytest.raises(KeyboardInterrupt):
        lpwarm.solve(generate("mixed", 600), threads=2)
    assert not ours()


def test_races_from_four_threads_at_once():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(objective, range(24))) == close(OPTIMA * 8)
    assert not ours()


@pytest.mark.skipif(not hasattr(os, "fork") or sys.platform == "darwin", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_worker_can_race():
    objective(0)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(objective, range(3)).get(60) == close(OPTIMA)


@pytest.mark.parametrize("ours_first", [True, False])
def test_a_users_highs_keeps_its_own_thread_count(ours_first):
    tiny = generate("mixed", 10)

    def user():
        statuses = []
        for turn in range(4):
            if (turn % 2 == 0) == ours_first:
                statuses += [lpwarm.solve(lp, threads=2).status for lp in (tiny, RACED[0])]
            else:
                statuses.append(highs_of(tiny, threads=3).run())
        return statuses

    with ThreadPoolExecutor(1) as fresh_thread:
        assert set(fresh_thread.submit(user).result()) == {"optimal", highspy.HighsStatus.kOk}


def test_pdhg_has_the_threads_that_a_call_allows(monkeypatch):
    seen = []

    class Spy(first_order.Pdhg):
        def _review(self, now):
            seen.append(self.job.threads)
            super()._review(now)

    monkeypatch.setattr(first_order, "Pdhg", Spy)
    problem = generate("covering", 400)
    for threads in (1, 2):
        seen.clear()
        assert lpwarm.solve(problem, "first-order", threads=threads).report.fallback is None
        assert set(seen) == {threads}
