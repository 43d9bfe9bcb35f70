"""A primal-dual barrier method on a sparse Cholesky factor, then crossover.

It differs from ``interior`` in solving each Newton system directly. That is several times quicker
where the factor stays sparse, and its cost is known from the factor's shape before the first step.
"""

import itertools
import math
from functools import partial

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.engine.tally import Progress
from lpwarm.engine.work import least_work
from lpwarm.methods.barrier import system
from lpwarm.methods.barrier.convergence import Convergence, error_of
from lpwarm.model import policy
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.errors import Breakdown
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.blas import one_blas_thread
from lpwarm.native.matrices import compressed
from lpwarm.presolve.scaled import Scaled, balanced
from lpwarm.warm.ordering import Ordering
from lpwarm.warm.state import WarmState

_ENORMOUS = 1e6
"""An LP is taken to have no optimum once its average value or dual would have to be this large."""

_Iterate = tuple[Floats, Floats, Floats]
"""The values, duals and weights of ``[x; Ax]``, scaled."""


def point(problem: Problem, warm: WarmState, job: Job) -> Pair:
    """A nearly optimal pair. The ordering, and any old optimum, come from ``warm``."""
    lp = balanced(problem)
    job.check()
    if warm.ordering is None:
        warm.ordering = system.cheapest(problem, compressed(lp.A), job)
    if (ordering := warm.ordering) is None:
        job.spend(0, left=math.inf)  # In a race, this waits for every other lane to fail.
        raise Breakdown("the Cholesky factor would be too dense")
    if job.watched:
        job.tally.remarks.append(str(ordering))
    most_threads = 1 + int(ordering.step_work / policy.BARRIER_WORK_PER_THREAD)
    with one_blas_thread(), job.wanting(most_threads):
        job.spend(0, left=least_work(problem) + policy.BARRIER_FEW_STEPS * ordering.step_work)
        best = _converge(lp, ordering, _first_point(lp, ordering, warm, job), job)
    job.offer(problem, "point", partial(_so_far, lp, best))
    return _pair(lp, best)


def _first_point(lp: Scaled, ordering: Ordering, warm: WarmState, job: Job) -> kernels.Newton:
    newton = kernels.Newton(
        *(ordering.analysis, lp.c, lp.lower, lp.upper),
        *(_safeguards(ordering), job.threads, job.stop_flag),
    )
    if warm.x is not None and warm.row_duals is not None:
        x, y = warm.x / lp.x_scale, warm.row_duals / lp.y_scale
        values, duals = np.concatenate([x, lp.A @ x]), np.concatenate([lp.c - y @ lp.A, y])
        newton.approach(values.clip(lp.lower, lp.upper), duals, policy.BARRIER_COLD_SHARE)
        job.tally.resumed = "barrier"
    job.spend(ordering.step_work)
    return newton


def _converge(lp: Scaled, ordering: Ordering, newton: kernels.Newton, job: Job) -> _Iterate:
    """Step until the error is small or stops falling, and return the best iterate."""
    # The dearer the factor beside a solve, the more solves it is worth.
    correctors = 4 if ordering.fill_work > ordering.step_work / 3 else 2
    horizon = _Horizon(lp)
    convergence = Convergence(for_crossover=job.takes is None)
    best: _Iterate | None = None
    job.offer(lp.problem, "point", lambda: _so_far(lp, best or newton.snapped()))
    for step in itertools.count(1):
        now = newton.step(correctors, job.threads)
        convergence.add(now)
        left = least_work(lp.problem) + convergence.steps_left * ordering.step_work
        job.spend(ordering.step_work, left)
        job.tally.counts["interior_steps"] += 1
        objective = lp.objective(now.objective)
        job.show(lp.problem, Progress("barrier", step, objective, now.primal_error))
        if convergence.is_best and error_of(now) < tol.BARRIER_ROUGH:
            best = None  # So that two are never held at once.
            best = newton.snapped()
        if best is None:
            horizon.check(now)
        if convergence.is_over:
            break
    if best is None:
        raise Breakdown("the barrier method did not converge, so the LP may have no optimum")
    return best


def _pair(lp: Scaled, iterate: _Iterate) -> Pair:
    (values, duals, weights), n = iterate, lp.c.size
    return lp.unscaled(values[:n], duals[n:], duals[:n], weights)


def _so_far(lp: Scaled, iterate: _Iterate) -> Answer:
    return Answer(Status.TIME_LIMIT, _pair(lp, iterate).x)


class _Horizon:
    """By weak duality, a large objective on one side shows that the other has no small point."""

    def __init__(self, lp: Scaled) -> None:
        bounds = np.abs(np.concatenate([lp.lower, lp.upper]))
        self._cost, self._bound = (
            np.abs(lp.c).max(initial=1),
            bounds[bounds < np.inf].max(initial=1),
        )
        self._total = _ENORMOUS * lp.lower.size

    def check(self, now: kernels.Standing) -> None:
        """Raise ``Breakdown`` if the LP seems to have no optimum."""
        if now.dual_objective > self._total * (self._cost + now.dual_error):
            raise Breakdown("the duals grow without end, so the LP may have no optimum")
        if -now.objective > self._total * (self._bound + now.primal_error):
            raise Breakdown("the values grow without end, so the LP may have no optimum")


def _safeguards(ordering: Ordering) -> kernels.Safeguards:
    dual = tol.AUGMENTED_REGULARISATION if ordering.augmented else tol.DUAL_REGULARISATION
    primal = tol.PRIMAL_REGULARISATION, tol.FREE_REGULARISATION
    return kernels.Safeguards(
        kernels.Pivoting(tol.LIFT, tol.LOST_PIVOT), dual, *primal, tol.REFINED
    )
