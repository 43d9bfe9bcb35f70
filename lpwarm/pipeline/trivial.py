"""LPs whose answer can be read off their bounds, and which HiGHS refuses or calls empty."""

import numpy as np

from lpwarm.engine.settings import Settings
from lpwarm.model.answer import Answer
from lpwarm.model.basis import Basis, BasisStatus
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.model.results import Status


def trivial_answer(problem: Problem, settings: Settings) -> Answer | None:
    """The answer for an LP with crossed bounds or no columns, and ``None`` for any other."""
    tolerance = settings.primal_tolerance
    lower, upper = stacked_bounds(problem)
    if np.count_nonzero((lower > upper + tolerance) | (lower == np.inf) | (upper == -np.inf)):
        return Answer(Status.INFEASIBLE)
    if problem.num_cols:
        return None
    ray = 1.0 * (lower > tolerance) - (upper < -tolerance)
    if ray.any():
        return Answer(Status.INFEASIBLE, ray=ray)
    all_basic = Basis([], np.full(problem.num_rows, BasisStatus.BASIC))
    return Answer(Status.OPTIMAL, np.zeros(0), np.zeros(problem.num_rows), all_basic)
