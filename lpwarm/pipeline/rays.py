"""Find the certificate of an infeasible or unbounded LP, where the verdict came without one."""

import math

import numpy as np
from scipy import sparse

from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.settings import Settings
from lpwarm.engine.solver import Solver
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.pipeline.check import proves
from lpwarm.pipeline.race import Lane, race

_EXACT = Settings({"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10})


def find_ray(
    problem: Problem, status: Status, candidate: Floats | None, settings: Settings
) -> Floats | None:
    """``candidate`` if it passes the check, else a ray from an LP that always has an optimum."""
    if candidate is not None and proves(problem, status, candidate, settings):
        return candidate

    def search(job: Job) -> Floats:
        infeasible = status is Status.INFEASIBLE
        solver = Solver(_elastic(problem) if infeasible else _recession(problem), job)
        answer = solver.answer(solver.run())
        ray = answer.row_duals if infeasible else answer.x
        if ray is None or not proves(problem, status, ray, settings):
            raise Breakdown("no ray passes the check")
        return ray

    return race([Lane(Job(_EXACT, math.inf), search)]).result


def _elastic(problem: Problem) -> Problem:
    """Minimise the rows' total violation. The duals of its optimum are a Farkas ray."""
    m, identity = problem.num_rows, sparse.eye_array(problem.num_rows)
    return Problem(
        np.concatenate([np.zeros(problem.num_cols), np.ones(2 * m)]),
        sparse.hstack([problem.A, identity, -identity]),
        problem.row_lower,
        problem.row_upper,
        np.concatenate([problem.col_lower, np.zeros(2 * m)]),
        np.concatenate([problem.col_upper, np.full(2 * m, np.inf)]),
    )


def _recession(problem: Problem) -> Problem:
    """Find the best direction, within the unit box, along which no bound is ever met."""
    return problem.replace(
        row_lower=np.where(np.isfinite(problem.row_lower), 0.0, -np.inf),
        row_upper=np.where(np.isfinite(problem.row_upper), 0.0, np.inf),
        col_lower=np.where(np.isfinite(problem.col_lower), 0.0, -1.0),
        col_upper=np.where(np.isfinite(problem.col_upper), 0.0, 1.0),
    )
