"""The auxiliary algorithm of Luh and Tsaih (2000): start, walk, corner.

``reference`` holds the paper's Table 1 in plain NumPy. ``sparse`` departs from it for speed, and
the other modules are its tuned path for dense LPs.
"""

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.auxiliary import sparse
from lpwarm.methods.auxiliary.descent import Descent, Ending
from lpwarm.methods.auxiliary.region import Region, normalised
from lpwarm.methods.auxiliary.start import first_point, with_artificial
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess, Simplex
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import BASIC, LOWER, unstacked
from lpwarm.model.problem import Problem, is_dense
from lpwarm.model.results import Status
from lpwarm.native.blas import one_blas_thread
from lpwarm.warm.state import WarmState


def build(problem: Problem, warm: WarmState, job: Job) -> Guess | Answer:
    """Run Steps 0 to 21, to a vertex's basis or to a ray."""
    if _is_sparse(problem):
        return sparse.build(problem, warm, job)
    region, n = normalised(problem), problem.num_cols
    job.spend(policy.AUXILIARY_SET_UP_WORK(problem.A.nnz))
    with one_blas_thread():
        x = first_point(region, None if warm.x is None else warm.x / region.col_scale, job)
        if (widened := with_artificial(region, x)) is None:
            descent = _walked(region, x, job)
        else:
            phase_one = _walked(*widened, job)
            _drive_out_artificial(phase_one)
            status = np.delete(phase_one.status, n)
            if phase_one.status[n] != LOWER:
                # HiGHS puts a slack in the artificial column's place, and finishes phase I.
                return Guess(unstacked(status, n), Simplex.PRIMAL)
            x = phase_one.x[:n]
            descent = Descent(region, x, job)
            descent.status = status
        if descent.corner(region.c) is Ending.RAY:
            # A ray holds from every feasible point, and the first has the least rounding in it.
            scale = region.col_scale
            return Answer(Status.UNBOUNDED, x=x * scale, ray=descent.ray * scale)
    return Guess(unstacked(descent.status, n), Simplex.PRIMAL)


def to_optimum(problem: Problem, warm: WarmState, job: Job) -> Guess | Answer:
    """The same, but that on a sparse LP our simplex goes on from the vertex."""
    return (sparse.to_optimum if _is_sparse(problem) else build)(problem, warm, job)


def _is_sparse(problem: Problem) -> bool:
    return not is_dense(problem) and problem.num_rows * problem.num_cols > policy.AS_GOOD_AS_DENSE


def _walked(region: Region, x: Floats, job: Job) -> Descent:
    """Steps 1 to 16."""
    descent = Descent(region, x, job)
    descent.walk(region.c)
    descent.hold_active()
    return descent


def _drive_out_artificial(descent: Descent) -> None:
    """Descend until the artificial column, which is the last, is at a bound, or to a vertex."""
    c, artificial = descent.region.c, descent.region.n - 1
    if descent.status[artificial] != BASIC:
        return
    if descent.corner(c, artificial) is Ending.RAY:
        # A ray from an infeasible point proves nothing, so go on for feasibility alone.
        descent.corner(np.eye(1, c.size, artificial)[0], artificial)
