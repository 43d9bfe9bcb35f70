"""Solve an LP from a basis that is feasible on one side, and mostly a few pivots from the optimum.

Our own simplex takes those pivots, which on most LPs cost less than the set-up of a whole solve.
Where they run long the face is wide, and a fresh solve of it is quicker than a walk across it.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.model import policy
from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.basis import Basis, BasisStatus, stacked
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem, of_parts, size, stacked_bounds
from lpwarm.model.results import Solution, Status
from lpwarm.native import kernels
from lpwarm.ties.vertex import Vertex
from lpwarm.warm.factor import tableau_of

Solve = Callable[[Problem, Basis | None], Solution]
"""A checked solve, from a basis or from nothing. It may end with any status."""

_ANY_STEPS = 2**30


class Means(NamedTuple):
    """The job that counts our pivots and can stop them, and the solve that takes over from them."""

    job: Job
    solve: Solve


def minimise(start: Vertex, means: Means) -> Vertex:
    """The optimum of ``start.lp``, or ``Breakdown``. Of ``start``, only the basis counts."""
    lp, status = start.lp, stacked(start.basis())
    lower, upper = stacked_bounds(lp)
    resting = np.where(status == BasisStatus.UPPER.value, upper, lower)
    tableau = _tableau(lp, start.is_basic, np.where(np.isfinite(resting), resting, 0.0), means.job)
    simplex = kernels.Simplex(tableau)
    budget = policy.FRESH_SOLVE_WORK(size(lp))
    for _ in range(policy.FACE_SLICES):
        simplex.run(_ANY_STEPS, simplex.work + min(budget, policy.FACE_WORK) / policy.FACE_SLICES)
        means.job.check()
        is_far = simplex.infeasibilities * simplex.work > 2 * budget * tableau.steps
        if simplex.is_optimal or simplex.is_stuck or is_far:
            break
    means.job.tally.counts["edge_steps"] += tableau.steps
    reached = Vertex(lp, _basic(tableau), tableau.values(), tableau.duals())
    if simplex.is_optimal:
        return reached
    return _optimum(lp, means.solve(lp, reached.basis() if simplex.is_stuck else None))


def brought_in(lp: Problem, is_basic: Mask, wanted: Mask, job: Job) -> Mask:
    """The basis after each ``wanted`` entry has taken the place of one that is not.

    Those are all made fixed, so one of them blocks the first move of each, and leaves.
    """
    entering, reach = wanted & ~is_basic, np.where(wanted, np.inf, 0.0)
    level = of_parts(np.zeros(lp.num_cols), lp.A, -reach, reach, 0.0)
    tableau = _tableau(level, is_basic, entering.astype(np.float64), job)
    tableau.push_values(np.flatnonzero(entering).astype(np.int32))
    job.check()
    return _basic(tableau)


def _tableau(lp: Problem, is_basic: Mask, values: Floats, job: Job) -> kernels.Tableau:
    basic = np.flatnonzero(is_basic).astype(np.int32)
    numbers = lp.c, *stacked_bounds(lp), values, np.zeros(values.size)
    return tableau_of(lp.A, *numbers, [basic], job, tol.LU_SINGULAR)


def _basic(tableau: kernels.Tableau) -> Mask:
    is_basic: Mask = tableau.statuses() == BasisStatus.BASIC.value
    return is_basic


def _optimum(lp: Problem, found: Solution) -> Vertex:
    if found.status is not Status.OPTIMAL or found.basis is None:
        raise Breakdown(f"the search among the optima ended with the status '{found.status}'")
    assert found.x is not None and found.row_values is not None
    assert found.reduced_costs is not None and found.row_duals is not None
    values = np.concatenate([found.x, found.row_values])
    duals = np.concatenate([found.reduced_costs, found.row_duals])
    return Vertex(lp, stacked(found.basis) == BasisStatus.BASIC.value, values, duals)
