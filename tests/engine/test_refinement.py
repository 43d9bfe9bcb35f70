"""Refinement by HiGHS's factor, on an optimum whose rounding is made up."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lpwarm import BasisStatus
from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.refinement import refined
from lpwarm.engine.settings import Settings
from lpwarm.engine.solver import Solver

from random_lps import sparse_lp


def test_one_step_takes_out_the_errors_of_the_values_and_the_duals():
    problem, rng = sparse_lp(60, 90, seed=0)[0], np.random.default_rng(0)
    solver = Solver(problem, Job(Settings(), math.inf))
    solver.skip_presolve()
    exact = solver.finish(None)
    basic = exact.basis.col_status == BasisStatus.BASIC
    x, y = exact.x + 1e-5 * basic * rng.normal(size=90), exact.row_duals + 1e-5 * rng.random(60)
    found = refined(solver.highs, problem, replace(exact, x=x, row_duals=y))
    assert found.x == pytest.approx(exact.x, abs=1e-10)
    assert found.row_duals == pytest.approx(exact.row_duals, abs=1e-10)

    solver.highs.clearSolver()
    with pytest.raises(Breakdown, match="no factor"):
        refined(solver.highs, problem, exact)
