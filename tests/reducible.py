"""LPs that are full of what presolve looks for, and the judge of a basis that has come back."""

import math

import numpy as np

from lpwarm import Problem
from lpwarm.check import verify
from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Guess

from random_lps import assert_vertex
from support import close

inf = np.inf


def new_job():
    return Job(Settings(), math.inf)


def reducible_lp(m, n, seed, *, solvable=False):
    """Short lines of small whole numbers, some parallel, with many ties among the bounds."""
    rng = np.random.default_rng(seed)
    A = rng.choice([-2.0, -1, 1, 1, 3], (m, n)) * (rng.random((m, n)) < 2.5 / max(m, n))
    for lines in A, A.T:
        for _ in range(rng.integers(2 + len(lines) // 5)):
            lines[rng.integers(len(lines))] = rng.choice([-2, 1]) * rng.choice(lines)
    x = rng.integers(-2, 3, n)
    values = np.append(x, A @ x + (not solvable) * rng.choice([0, 0, 0, 3], m))
    below, above = rng.choice([0, 0, 1, 4, inf, inf], (2, n + m))
    lower, upper = values - below, values + above
    z = rng.choice([-1, 0, 0, 2], n + m)
    z = np.where(np.isinf(np.where(z > 0, lower, upper)), 0, z)
    c = z[:n] + z[n:] @ A + (not solvable) * rng.choice([0, 0, -1], n)
    return Problem(c, A, lower[n:], upper[n:], lower[:n], upper[:n], offset=0.5)


def simplex(problem, basis=None):
    """HiGHS's answer without its own presolve, and its pivots."""
    solver = Solver(problem, new_job())
    solver.skip_presolve()
    return solver.finish(basis and Guess(basis)), solver.job.tally.counts["pivots"]


def assert_optimal_basis(problem, answer):
    verify(problem, answer, Settings())
    assert_vertex(problem, answer.x, answer.basis)
    again, pivots = simplex(problem, answer.basis)
    assert pivots == 0 and again.x == close(answer.x)
    assert again.row_duals == close(answer.row_duals)
