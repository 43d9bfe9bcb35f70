"""A primal-dual barrier method on a sparse Cholesky factor, then crossover.

It differs from ``interior`` in solving each Newton system directly. That is several times quicker
where the factor stays sparse, and its cost is known from the factor's shape before the first step.
"""

import math
from functools import partial

import numpy as np
from numpy.typing import NDArray

from lpwarm.engine.job import Breakdown, Job
from lpwarm.engine.tally import Progress
from lpwarm.methods.scaled import scaled
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats, dot
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.blas import one_blas_thread
from lpwarm.native.matrices import compressed

_SAFEGUARDS = kernels.Safeguards(
    kernels.Pivoting(tol.LIFT, tol.LOST_PIVOT), tol.SLACKNESS, tol.STIFFNESS, tol.FREE_STIFFNESS
)

_TYPICAL_STEPS, _MOST_STEPS = 35, 200
_CORRECTORS = 2

_PATIENCE, _LATE_PATIENCE = 25, 4
"""Steps without a new best error after which it stops: far from the optimum, and near it."""

_ENTRIES_PER_NONZERO, _FREE_ENTRIES = 40, 4e6
"""The factor may have this many entries for each nonzero of ``A``, or the second number if that is
more. It keeps our memory in proportion to HiGHS's."""

_LONG_COLUMN, _ROWS_PER_COLUMN_APART = 60, 10
"""A column with more entries than this stays out of the normal equations, if few are that long."""


class Barrier:
    """The method on one minimisation. Making it finds the shape of the factor, and so the cost."""

    def __init__(self, problem: Problem, job: Job, most_work: float = math.inf) -> None:
        self._job = job
        self._normal: kernels.Normal | None = None
        self.work = math.inf
        """The likely cost of ``point``, in the units of ``docs/methods.md``; or ∞."""

        A = problem.A
        apart = columns_apart(problem)
        lengths = np.delete(np.diff(A.indptr), apart).astype(float)
        per_step = 1.5 * dot(lengths, lengths) + 60 * A.nnz + 300 * sum(A.shape)
        spare = most_work / _TYPICAL_STEPS - per_step
        most_entries = min(spare / 22, max(_ENTRIES_PER_NONZERO * A.nnz, _FREE_ENTRIES))
        if lengths.max(initial=0) ** 2 / 2 > most_entries:
            return
        self._lp = scaled(problem)
        most_products = min(spare / 0.2, most_entries**1.5)
        normal = kernels.analyse(
            compressed(self._lp.A), apart, most_entries, most_products, job.stop_flag
        )
        job.check()
        if normal is not None and normal.entries <= most_entries:
            per_step += 0.2 * normal.products + 5 * normal.scattered + 22 * normal.entries
            self._normal, self.work = normal, _TYPICAL_STEPS * per_step

    def point(self) -> Pair:
        """Step until the error is small or stops falling, and return the best pair."""
        if self._normal is None:
            raise Breakdown("the Cholesky factor would be too dense")
        lp, job = self._lp, self._job
        best, best_error, since_best = None, math.inf, 0
        with one_blas_thread():
            newton = kernels.Newton(
                compressed(lp.A), self._normal, lp.c, lp.lower, lp.upper, _SAFEGUARDS, job.stop_flag
            )
            job.offer(lp.problem, "point", lambda: self._so_far(best or newton.snapped()))
            for step in range(1, _MOST_STEPS + 1):
                newton.step(_CORRECTORS)
                job.check()
                job.tally.counts["interior_steps"] += 1
                objective = lp.objective(newton.objective)
                job.show(lp.problem, Progress("barrier", step, objective, newton.primal_error))
                gap = newton.gap / (abs(newton.objective) + tol.BARRIER_ROUGH**2)
                error, since_best = newton.primal_error + newton.dual_error + gap, since_best + 1
                slowing = best_error / 2 < error < tol.BARRIER_CLEAR
                if error < best_error:
                    best_error, since_best = error, 0
                    best = newton.snapped() if error < tol.BARRIER_ROUGH else None
                patience = _PATIENCE if best is None else _LATE_PATIENCE
                if slowing or since_best >= patience or not tol.BARRIER_EXACT < error < math.inf:
                    break
        if best is None:
            raise Breakdown("the barrier method did not converge, so the LP may have no optimum")
        job.offer(lp.problem, "point", partial(self._so_far, best))
        return self._pair(*best)

    def _pair(self, values: Floats, duals: Floats) -> Pair:
        n = self._lp.c.size
        return self._lp.unscaled(values[:n], duals[n:], duals[:n])

    def _so_far(self, pair: tuple[Floats, Floats]) -> Answer:
        return Answer(Status.TIME_LIMIT, self._pair(*pair).x)


def point(problem: Problem, x0: Floats | None, job: Job) -> Pair:
    """A nearly optimal pair. The method picks its own first point, and has no use for ``x0``."""
    return Barrier(problem, job).point()


def columns_apart(problem: Problem) -> NDArray[np.int32]:
    """The few long columns, such as capacities that bound every hour, which would fill ``AAᵀ``."""
    lengths = np.diff(problem.A.indptr)
    most = problem.num_rows // _ROWS_PER_COLUMN_APART
    usual = np.partition(lengths, -most - 1)[-most - 1] if most < lengths.size else 0
    moves = problem.col_lower < problem.col_upper
    return np.flatnonzero(moves & (lengths > max(_LONG_COLUMN, 2 * usual))).astype(np.int32)
