"""Limits, cancels and Ctrl-C stop every route, and keep the work."""

import _thread
import threading

import highspy
import numpy as np
import pytest
from highspy import HighsModelStatus

import lpwarm
from lpwarm.adapters import highs
from lpwarm.compare import generate
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.engine.solver import Solver
from lpwarm.model.releases import features

from random_lps import METHODS, sparse_lp
from support import close, highs_of, needs_highspy, plain_highs

SLOW = generate("set-cover", 2000)
"""No route ends on this for some seconds, so a test that sees a stop has caused it."""

MEDIUM = sparse_lp(900, 2000, seed=0, per_column=4)[0]
OPTIMUM = plain_highs(MEDIUM)[1]
SLACKS = lpwarm.Basis(np.zeros(SLOW.num_cols, int), np.ones(SLOW.num_rows, int))


@pytest.mark.parametrize("method", ["auto", *METHODS, "cold"])
def test_a_time_limit_leaves_a_point_and_a_basis(method):
    solution = lpwarm.solve(SLOW, method, time_limit=0.2)
    assert (solution.status, solution.x, solution.objective) == ("time_limit", None, None)
    x, basis = solution.best_x, solution.basis
    assert (x >= SLOW.col_lower).all() and (x <= SLOW.col_upper).all()
    assert solution.primal_residual == close(max((SLOW.row_lower - SLOW.A @ x).max(), 0))
    assert (np.append(basis.col_status, basis.row_status) == 1).sum() == SLOW.num_rows


def test_a_time_limit_is_no_failure_of_the_basis():
    report = lpwarm.solve(SLOW, basis=SLACKS, threads=2, time_limit=0.001).report
    assert report.fallback is None


def test_a_loop_of_pivot_limits_goes_on_from_each_basis():
    basis, options = None, {"simplex_iteration_limit": 400}
    for _ in range(40):
        solution = lpwarm.solve(MEDIUM, basis=basis, options=options)
        if solution.status != "iteration_limit":
            break
        basis = solution.basis
    assert basis is not None and solution.objective == close(OPTIMUM)


def test_a_loop_of_time_slices_on_one_object_ends():
    h = highs_of(MEDIUM)
    for _ in range(2000):
        h.setOptionValue("time_limit", h.getRunTime() + 0.02)
        highs.run(h)
        if h.getModelStatus() != HighsModelStatus.kTimeLimit:
            break
        assert h.getBasis().valid and h.getSolution().value_valid
    assert h.getModelStatus() == HighsModelStatus.kOptimal
    assert h.getObjectiveValue() == close(OPTIMUM)


@pytest.mark.parametrize("method", ["auto", "barrier", "interior"])
def test_cancel_solve(method):
    h = highs_of(SLOW)
    h.HandleUserInterrupt = True
    threading.Timer(0.2, h.cancelSolve).start()
    highs.run(h, method)
    assert h.getModelStatus() == HighsModelStatus.kInterrupt and h.getBasis().valid


def test_an_interrupt_callback_stops_one_run_and_not_the_next():
    h = highs_of(MEDIUM)
    h.cbSimplexInterrupt.subscribe(lambda event: event.interrupt())
    highs.run(h)
    assert h.getModelStatus() == HighsModelStatus.kInterrupt
    h.cbSimplexInterrupt.clear()
    highs.run(h)
    assert h.getObjectiveValue() == close(OPTIMUM)


@pytest.mark.parametrize("options", [{}, {"solver": "ipm"}], ids=str)
def test_ctrl_c_hands_over_the_solution(options):
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        lpwarm.solve(SLOW, options=options)
    assert caught.value.solution.status == "interrupted"
    assert caught.value.solution.best_x.size == SLOW.num_cols


@pytest.mark.parametrize("options", [{}, {"solver": "ipm"}, {"solver": "simplex"}], ids=str)
def test_ctrl_c_stops_a_users_object(options):
    h = highs_of(SLOW, **options)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        highs.run(h)
    assert h.getModelStatus() in (HighsModelStatus.kTimeLimit, HighsModelStatus.kInterrupt)
    assert h.getOptionValue("time_limit")[1] == highspy.kHighsInf


def test_a_race_ends_when_highs_refuses_the_lp():
    refused = SLOW.replace(A=SLOW.A * 10)
    arguments = {"basis": SLACKS, "threads": 2, "options": {"large_matrix_value": 5}}
    assert lpwarm.solve(refused, time_limit=0, **arguments).status == "time_limit"


def test_every_changed_option_reaches_highs(monkeypatch, rivals):
    rivals()
    mine = {"parallel": "on", "factor_pivot_threshold": 0.5, "presolve_rule_off": 64}
    mine |= {"simplex_dual_edge_weight_strategy": 1}  # Only HiGHS's simplex can honour this.
    seen, run = [], Solver.run

    def spy(solver, *pivots):
        seen.append({name: solver.highs.getOptionValue(name)[1] for name in (*mine, "threads")})
        return run(solver, *pivots)

    monkeypatch.setattr(Solver, "run", spy)
    highs.run(highs_of(MEDIUM, **mine))
    assert seen and all(mine.items() < options.items() for options in seen)
    lpwarm.solve(MEDIUM, "cold", threads=2, options=mine)
    assert seen[-1] == {**mine, "threads": 2}


@needs_highspy("a callback for PDLP", features().stops_pdlp)
def test_ctrl_c_stops_highss_own_first_order_method(monkeypatch):
    """The tolerance is out of its reach. Only a run that missed Ctrl-C would meet the limit."""
    options, endings, status = {"solver": "hipdlp", "kkt_tolerance": 1e-10}, [], Solver.status

    def spy(solver):
        endings.append(solver.highs.getModelStatus())
        return status(solver)

    monkeypatch.setattr(Solver, "status", spy)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        lpwarm.solve(SLOW, "cold", time_limit=60, options=options)
    assert caught.value.solution.status == "interrupted"
    assert endings == [HighsModelStatus.kInterrupt]


def test_the_basis_that_is_read_at_a_time_limit_is_highss_own():
    solver = Solver(MEDIUM, job := Job(Settings(), np.inf))
    solver.skip_presolve()
    solver.run(200)
    job.deadline = 0.0
    ours, theirs = solver.so_far().basis, solver.highs.getBasis()
    codes = np.array([int(status) for status in (*theirs.col_status, *theirs.row_status)])
    moves = np.append(MEDIUM.col_lower < MEDIUM.col_upper, MEDIUM.row_lower < MEDIUM.row_upper)
    found = np.append(ours.col_status, ours.row_status)
    assert np.array_equal(found == 1, codes == 1) and np.array_equal(found[moves], codes[moves])
