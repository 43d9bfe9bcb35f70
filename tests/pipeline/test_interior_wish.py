"""Under "auto", a wish for an interior-point solver is a wish for speed."""

import numpy as np
import pytest

import lpwarm
from lpwarm.adapters import highs

from random_lps import sparse_lp
from support import close, highs_of, plain_highs

LP = sparse_lp(900, 1800, seed=0)[0]
OPTIMUM = plain_highs(LP)[1]
NO_CROSSOVER = {"solver": "ipm", "run_crossover": "off"}


@pytest.fixture(autouse=True)
def _the_barrier_method_wins(rivals):
    rivals("barrier")


@pytest.mark.parametrize("solver", ["ipm", "ipx", "hipo"])
def test_it_is_served(solver):
    solution = lpwarm.solve(LP, threads=1, options={"solver": solver})
    assert solution.objective == close(OPTIMUM) and solution.basis is not None
    assert solution.report.method == "barrier" and "wish for speed" in solution.report.notes[0]


@pytest.mark.parametrize(("method", "more"), [("cold", {}), ("auto", {"ipm_iteration_limit": 99})])
def test_cold_and_a_limit_on_its_steps_keep_highs_own(method, more):
    h = highs_of(LP, solver="ipm")
    h.run()
    report = lpwarm.solve(LP, method, options={"solver": "ipm", **more}).report
    assert (report.method, report.interior_steps) == ("cold", h.getInfo().ipm_iteration_count)


def test_limits_that_no_solve_reaches_change_no_plan():
    limits = {"ipm_iteration_limit": 100_000, "simplex_iteration_limit": 10**8}
    report = lpwarm.solve(LP, threads=1, options={"solver": "ipm", **limits}).report
    assert report.method == "barrier"


@pytest.mark.parametrize("maximize", [False, True])
def test_with_crossover_off_no_vertex_is_made(maximize):
    lp = LP.replace(c=-LP.c, maximize=True) if maximize else LP
    solution = lpwarm.solve(lp, threads=1, options=NO_CROSSOVER)
    assert solution.basis is None and solution.report.corner_steps == 0
    assert solution.report.presolved and solution.objective == close(plain_highs(lp)[1])
    rows, x, y = lp.A @ solution.x, solution.x, solution.row_duals
    assert (rows >= lp.row_lower - 1e-6).all() and (rows <= lp.row_upper + 1e-6).all()
    assert (x >= lp.col_lower - 1e-6).all() and (x <= lp.col_upper + 1e-6).all()
    at_bound = np.minimum(np.abs(rows - lp.row_lower), np.abs(rows - lp.row_upper))
    assert np.minimum(np.abs(y), at_bound).max() < 1e-5


def test_a_point_that_the_check_refuses_goes_on_to_its_vertex(monkeypatch):
    monkeypatch.setattr("lpwarm.model.tolerances.INTERIOR", 0.0)
    solution = lpwarm.solve(LP, threads=1, options=NO_CROSSOVER)
    assert solution.objective == close(OPTIMUM) and solution.basis and not solution.report.fallback


def test_a_sweep_keeps_its_vertices():
    solutions = lpwarm.solve_many([LP, LP], threads=1, options=NO_CROSSOVER)
    assert solutions[1].report.method == "basis"


def test_a_highs_object_gets_a_vertex_and_keeps_its_options():
    h = highs_of(LP, **NO_CROSSOVER)
    assert highs.run(h, threads=1).method == "barrier"
    assert h.getObjectiveValue() == close(OPTIMUM) and h.getBasis().valid
    assert highs.run(h).method == "basis" and h.getInfo().ipm_iteration_count == 0
    assert {name: h.getOptionValue(name)[1] for name in NO_CROSSOVER} == NO_CROSSOVER
