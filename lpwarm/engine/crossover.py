"""HiGHS's crossover, from an approximate primal-dual pair to a basis."""

import highspy
import numpy as np
from scipy import sparse

from lpwarm.engine import callbacks, convert, pool
from lpwarm.engine.job import Job
from lpwarm.engine.plain import plain_run
from lpwarm.model.arrays import Indices
from lpwarm.model.basis import BASIC, Basis, trusted
from lpwarm.model.errors import Breakdown
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem


def crossover(problem: Problem, pair: Pair, job: Job) -> Basis:
    """An optimal basis of a nearby minimisation, for which ``x`` and ``y`` are exactly optimal.

    Crossover needs a complementary pair. So each row with a dual is made an equation at ``Ax``, and
    each reduced cost ``z`` of a column off its bound is moved into the cost.
    """
    x, y, z, values = pair.x, pair.y, pair.z, problem.A @ pair.x
    lower, upper = problem.row_lower, problem.row_upper
    y = np.where(np.isfinite(np.where(y > 0, lower, upper)), y, 0.0)
    lower, upper = (np.where(y == 0, bound, values) for bound in (lower, upper))
    z = np.where(x == np.where(z > 0, problem.col_lower, problem.col_upper), z, 0.0)
    nearby = problem.replace(c=problem.A.T @ y + z, row_lower=lower, row_upper=upper)

    ranged = np.flatnonzero(np.isfinite(lower) & np.isfinite(upper) & (lower < upper))
    x, z = np.append(x, values[ranged]), np.append(z, np.zeros(ranged.size))
    values[ranged] = 0.0

    highs = job.new_highs()
    convert.load(highs, _with_slacks(nearby, ranged))  # By columns, or crossover would crash.
    start = highspy.HighsSolution()
    start.col_value, start.row_value, start.col_dual, start.row_dual = x, values, z, y
    start.value_valid = start.dual_valid = True
    callbacks.listen(highs, job, interior=True)
    with job.watching(highs):
        pool.call(_cross_over, highs, start)
    job.check()
    if not (basis := highs.getBasis()).valid:
        raise Breakdown("HiGHS's crossover gave no basis")
    return _without_slacks(convert.from_highs(basis), ranged)


def _with_slacks(problem: Problem, rows: Indices) -> Problem:
    """These rows become equations. On a ranged row, some releases write past an array's end."""
    lower, upper = problem.row_lower.copy(), problem.row_upper.copy()
    lower[rows] = upper[rows] = 0.0
    slacks = -sparse.eye_array(problem.num_rows, format="csc")[:, rows]
    return Problem(
        np.append(problem.c, np.zeros(rows.size)),
        sparse.hstack([problem.A, slacks], format="csc"),
        *(lower, upper),
        np.append(problem.col_lower, problem.row_lower[rows]),
        np.append(problem.col_upper, problem.row_upper[rows]),
    )


def _without_slacks(basis: Basis, rows: Indices) -> Basis:
    n, statuses = basis.col_status.size - rows.size, basis.row_status.copy()
    statuses[rows] = np.where(statuses[rows] == BASIC, BASIC, basis.col_status[n:])
    return trusted(basis.col_status[:n], statuses)


def _cross_over(highs: convert.Highs, start: highspy.HighsSolution) -> None:
    """On a thread with no pool, some releases crash. A run of no model makes one."""
    empty = convert.silent_highs()
    empty.setOptionValue("threads", highs.getOptionValue("threads")[1])
    plain_run(empty)
    highs.crossover(start)
