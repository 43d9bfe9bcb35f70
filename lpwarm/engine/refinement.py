"""A step of iterative refinement by the factor that HiGHS holds. Its own solves take none."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from highspy import HighsStatus

from lpwarm.engine.convert import Highs
from lpwarm.engine.job import Breakdown
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import BasisStatus
from lpwarm.model.problem import Problem


def refined(highs: Highs, problem: Problem, answer: Answer) -> Answer:
    """The optimum that ``highs`` has ended at, with less of its rounding."""
    x, y, basis = answer.x, answer.row_duals, answer.basis
    assert x is not None and y is not None and basis is not None
    values, rows = problem.A @ x, basis.row_status
    sides = [rows == BasisStatus.LOWER, rows == BasisStatus.UPPER]
    shortfall = np.select(sides, [problem.row_lower, problem.row_upper], values) - values
    step = _solved(highs.getBasisSolve, shortfall)  # It fails first, if there is no factor.

    basic = highs.getBasicVariables()[1]
    is_column = basic >= 0
    x = x.copy()
    x[basic[is_column]] += step[is_column]
    duals = np.concatenate([problem.c - problem.A.T @ y, -y])
    unpaid = duals[np.where(is_column, basic, x.size - 1 - basic)]
    y = np.add(y, _solved(highs.getBasisTransposeSolve, unpaid))
    return replace(answer, x=x, row_duals=y)


def _solved(solve: Callable[[Floats], tuple[HighsStatus, Floats]], residual: Floats) -> Floats:
    """HiGHS drops what is negligible beside 1, so the residual is brought to that size first."""
    size = float(np.abs(residual).max(initial=0.0)) or 1.0
    if not np.isfinite(size):
        raise Breakdown("the answer is not finite")
    status, step = solve(residual / size)
    if status != HighsStatus.kOk:
        raise Breakdown("HiGHS holds no factor")
    return step * size
