"""What a user's object holds once the answer has been brought to it."""

import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pytest
from highspy import HighsModelStatus, HighsStatus

import lpwarm
from lpwarm import Problem, Status
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.host import call, drive, last_run, running
from lpwarm.native import heap

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

MIXED = generate("mixed", 70)
LARGE = sparse_lp(6000, 12000, seed=0, per_column=4)[0]


def plain(problem, **options):
    h = highs_of(problem, **options)
    h.run()
    return h


def values_of(h):
    held = h.getSolution()
    return held.col_value, held.col_dual, held.row_dual


def answering(monkeypatch, **fields):
    """Have each solve on the side end with those fields."""
    real = call.answer_request
    monkeypatch.setattr(call, "answer_request", lambda r: replace(real(r), **fields))


@pytest.mark.parametrize("problem", [MIXED, MIXED.replace(c=-MIXED.c, maximize=True, offset=5.0)])
def test_the_object_holds_the_checked_values_bit_for_bit(problem):
    h, solution = highs_of(problem), lpwarm.solve(problem, "barrier", threads=1)
    highs.run(h, "barrier", threads=1)
    checked = solution.x.tolist(), solution.reduced_costs.tolist(), solution.row_duals.tolist()
    assert values_of(h) == checked
    assert h.getRanging()[0] == h.getBasisInverseRow(0)[0] == HighsStatus.kOk
    assert values_of(h) == checked and h.getModelStatus() == HighsModelStatus.kOptimal


@pytest.mark.parametrize("size", [1.0, 1e6, 1e13])
def test_an_optimum_that_cancels_is_held(size):
    problem = MIXED.replace(c=size * MIXED.c, offset=-size * plain_highs(MIXED)[1])
    h = highs_of(problem)
    assert highs.run(h, "barrier").fallback is None
    assert h.getModelStatus() == HighsModelStatus.kOptimal
    assert h.getObjectiveValue() == pytest.approx(0, abs=1e-9 * size)
    assert h.getSolution().col_value == close(plain(MIXED).getSolution().col_value)


@pytest.mark.parametrize("kind", [highspy.Highs, highspy._core._Highs])
def test_ranging_the_inverse_and_the_info_work_after_the_switch_has_ended(kind):
    h, twin = kind(), plain(MIXED)
    h.setOptionValue("output_flag", False)
    h.passModel(twin.getLp())
    with lpwarm.enable():
        h.run()
    basic, whole = h.getBasicVariables()[1], np.hstack([MIXED.A.toarray(), np.eye(70)])
    inverse = np.array([h.getBasisInverseRow(i)[1] for i in range(70)])
    assert inverse @ whole[:, np.where(basic >= 0, basic, 69 - basic)] == close(np.eye(70))
    assert h.getRanging()[1].col_cost_up.value_ == close(twin.getRanging()[1].col_cost_up.value_)
    assert h.getInfo().basis_validity == h.getInfoValue("basis_validity")[1] == 1
    assert h.getInfoValue("simplex_iteration_count")[1] == h.getInfo().simplex_iteration_count >= 0


def test_the_inverse_is_safe_to_ask_for_once_the_basis_is_singular():
    h = highs_of(Problem([-1, -1], [[2, 1], [1, 2]], None, [3, 3]))
    highs.run(h, "barrier")
    h.changeCoeff(0, 0, 0.5)
    assert h.getBasisInverseRow(0)[0] in (HighsStatus.kOk, HighsStatus.kError)
    h.run()
    assert h.getObjectiveValue() == close(-3)


def test_a_model_without_names_is_written_and_solved(tmp_path):
    h = highs_of(MIXED, write_model_file=str(tmp_path / "lp.mps"))
    highs.run(h, "barrier")
    assert h.getObjectiveValue() == close(lpwarm.solve(lpwarm.read(tmp_path / "lp.mps")).objective)


def test_placing_an_optimum_leaves_no_pool_of_threads():
    def pool_afterwards():
        highs.run(h := highs_of(MIXED), "barrier")
        return h.getRanging()[0], highs_of(MIXED, threads=3).run()  # A pool would refuse it.

    with ThreadPoolExecutor(1) as new_thread:
        assert new_thread.submit(pool_afterwards).result() == (HighsStatus.kOk, HighsStatus.kOk)


def test_a_served_object_is_freed_as_soon_as_it_is_dropped():
    h = highs_of(MIXED)
    with lpwarm.enable():
        h.run()
    gc.disable()
    try:
        alive = weakref.ref(h)
        del h
        assert alive() is None
    finally:
        gc.enable()


def test_freed_memory_goes_back_between_the_stages_of_a_large_lp_alone(monkeypatch):
    calls, real = [], heap._malloc_trim() or (lambda _: 0)
    monkeypatch.setattr(heap, "_malloc_trim", lambda: lambda pad: calls.append(real(pad)))
    highs.run(highs_of(MIXED), "barrier")
    assert not calls
    monkeypatch.setattr("lpwarm.model.policy.LARGE", 1000)
    highs.run(highs_of(MIXED), "barrier")
    assert len(calls) == 3


def test_an_answer_of_highs_stays_where_we_have_none(monkeypatch):
    answering(monkeypatch, status=Status.FAILED, x=None, basis=None, cause="all is lost")
    h = highs_of(MIXED)
    report = highs.run(h, "barrier")
    assert h.getObjectiveValue() == close(plain_highs(MIXED)[1])
    assert report.method == "cold" and "not confirmed: all is lost" in report.fallback


def test_it_does_not_stay_if_it_breaks_the_users_own_tolerances(monkeypatch):
    answering(monkeypatch, status=Status.FAILED, x=None, basis=None, cause="all is lost")
    real = drive.claim_of
    monkeypatch.setattr(drive, "claim_of", lambda *a: replace(real(*a), x=real(*a).x + 1))
    h = highs_of(MIXED)
    assert "h holds no answer" in highs.run(h, "barrier").fallback
    assert h.getModelStatus() == HighsModelStatus.kNotset


def test_short_of_memory_the_object_runs_by_itself(monkeypatch):
    def no_room(*_, **__):
        raise MemoryError

    monkeypatch.setattr(running, "problem_of", no_room)
    h = highs_of(MIXED)
    assert "memory ran out" in highs.run(h).fallback
    assert h.getObjectiveValue() == close(plain_highs(MIXED)[1])


def test_refused_a_thread_the_object_runs_on_this_one(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    h = highs_of(problem := generate("mixed", 100))
    highs.run(h, "cold")
    assert h.getObjectiveValue() == close(plain_highs(problem)[1])


def test_the_proof_of_a_verdict_keeps_to_the_time_limit(monkeypatch):
    answering(monkeypatch, status=Status.INFEASIBLE, x=None, basis=None)
    monkeypatch.setattr(last_run, "GRACE", -1000.0)
    h = highs_of(MIXED, time_limit=1000.0)
    assert "was stopped before" in highs.run(h, "barrier").notes[-1]
    assert h.getModelStatus() == HighsModelStatus.kTimeLimit


@pytest.mark.parametrize("ending", ["kTimeLimit", "kInterrupt"])
def test_a_large_object_that_is_stopped_shows_a_point_and_has_a_basis(ending):
    h = highs_of(LARGE, time_limit=0.0 if ending == "kTimeLimit" else 1000.0)
    h.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(ending == "kInterrupt"))
    highs.run(h)
    held = h.getSolution()
    assert h.getModelStatus().name == ending and held.value_valid and h.getBasis().valid
    assert held.row_value == close(LARGE.A @ held.col_value)
    assert h.getObjectiveValue() == h.getInfo().objective_function_value
    assert h.getObjectiveValue() == close(LARGE.c @ held.col_value)
    h.clearSolver()
    assert not h.getSolution().value_valid
