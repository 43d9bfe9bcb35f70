"""The edges of dense LPs, and above all of tall ones, of which most rows are never looked at."""

import math

import numpy as np
import pytest

import lpwarm
from lpwarm import Problem
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.settings import Settings
from lpwarm.methods import projection
from lpwarm.warm.state import WarmState

from random_lps import assert_vertex
from support import close, plain_highs

inf, M, N = np.inf, 600, 8
ROWS = np.random.default_rng(0).normal(size=(M, N))


def fit(X, y):
    """The Chebyshev fit."""
    error = -np.ones((len(X), 1))
    return Problem(
        np.eye(X.shape[1] + 1)[-1], np.block([[X, error], [-X, error]]), None, np.r_[y, -y], None
    )


def with_row(problem, row, lower, upper):
    """One more row, where no sample is likely to find it."""
    A = np.insert(problem.A.toarray(), 7, row, axis=0)
    sides = np.insert(problem.row_lower, 7, lower), np.insert(problem.row_upper, 7, upper)
    return Problem(problem.c, A, *sides, problem.col_lower, problem.col_upper)


GRID = np.linspace(-1, 1, M)
CONE = Problem(-np.ones(N), abs(ROWS), 1)
POLYTOPE = Problem(ROWS[0], ROWS, None, 1, None)
TALL = {
    "polytope": POLYTOPE,
    "boxed": POLYTOPE.replace(row_lower=-1.2, col_lower=-0.1, col_upper=0.1),
    "polynomial": fit(np.polynomial.chebyshev.chebvander(GRID, N), abs(GRID - 0.1)),
    "whole numbers": fit(np.sign(ROWS), ROWS.sum(axis=1).round()),
    "game": with_row(
        Problem(-np.eye(N)[0], np.c_[-np.ones(M), ROWS[:, 1:] + 3], 0), np.arange(N) > 0, 1, 1
    ),
    "one row bounds it": with_row(CONE, np.arange(N) + 1, -inf, 100),
    "equations": Problem(ROWS[0], ROWS[:, :3] @ ROWS[:3], *[ROWS[:, 0]] * 2, -9, 9),
}


@pytest.mark.parametrize("name", TALL)
def test_the_edges_lead_to_the_optimum_in_a_few_steps(name):
    solution = lpwarm.solve(TALL[name], "projection", options={"presolve": "off"})
    assert solution.objective == close(plain_highs(TALL[name])[1])
    report = solution.report
    assert (report.pivots, report.fallback) == (0, None) and report.edge_steps < 12 * N
    start = lpwarm.warm_start(TALL[name], "projection")
    assert_vertex(TALL[name], start.x, start.basis)


@pytest.mark.parametrize(
    ("problem", "status"),
    [
        (CONE, "unbounded"),
        (with_row(POLYTOPE, ROWS[1] + ROWS[2], 3, inf), "infeasible"),
        (POLYTOPE.replace(row_upper=-1), "infeasible"),
    ],
)
def test_a_tall_lp_with_no_optimum_gets_its_verdict(problem, status):
    solution = lpwarm.solve(problem, "projection")
    assert (solution.status, solution.report.fallback) == (status, None)


@pytest.mark.parametrize("shape", [(3000, 10), (1500, 40), (80, 80), (30, 200)])
def test_the_work_repeats(shape):
    rng = np.random.default_rng(1)
    problem = Problem(rng.normal(size=shape[1]), rng.normal(size=shape), None, 1, -9, 9)
    jobs = [Job(Settings(), math.inf) for _ in range(2)]
    for job in jobs:
        projection.build(problem, WarmState(), job)
    assert jobs[0].work == jobs[1].work > problem.A.nnz


def test_it_stops_between_two_reports_of_work():
    job = Job(Settings(), math.inf)
    job.on_report = lambda: job.tally.counts["edge_steps"] and job.stop()
    with pytest.raises(Stopped):
        projection.build(POLYTOPE, WarmState(), job)
