"""How far a cost or a right-hand side may move, by itself, before the optimal basis changes."""

from dataclasses import dataclass

import numpy as np
from highspy import HighsModelStatus, HighsStatus

from lpwarm.engine import convert
from lpwarm.engine.job import borrowed_thread
from lpwarm.engine.plain import plain_run
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.basis import BasisStatus
from lpwarm.model.errors import LpwarmError
from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution
from lpwarm.native import kernels
from lpwarm.pipeline.solve import solve


@dataclass(frozen=True, eq=False)
class Ranging:
    """An interval for each column's cost, and one for each row's right-hand side.

    Within the first, ``x`` stays optimal. Within the second, the duals do. ``rhs`` is the side that
    is ranged: the one that binds, or else the nearer.
    """

    cost_lower: Floats
    cost_upper: Floats
    rhs: Floats
    rhs_lower: Floats
    rhs_upper: Floats


def ranging(problem: Problem, solution: Solution) -> Ranging:
    """That of the optimal basis. An optimum that has none is first taken to a vertex."""
    if solution.basis is None:
        solution = solve(problem, x0=solution.x)
    if solution.basis is None or solution.x is None or solution.row_values is None:
        raise LpwarmError("the optimum has no basis to range")
    if not problem.A.nnz:
        return _without_entries(problem, solution.x)
    highs, n = convert.silent_highs(), problem.num_cols
    for side in "primal", "dual":  # The basis is checked, and HiGHS's rounding must not move it.
        highs.setOptionValue(f"{side}_feasibility_tolerance", 1e20)
    convert.load(highs, problem)
    highs.setBasis(convert.to_highs(solution.basis))
    with borrowed_thread():
        plain_run(highs)
        status, found = highs.getRanging()
    if highs.getModelStatus() != HighsModelStatus.kOptimal or status == HighsStatus.kError:
        raise LpwarmError("HiGHS could not range the optimal basis")

    is_slack = solution.basis.row_status == BasisStatus.BASIC
    down, up = (kernels.floats(end.value_) for end in (found.row_bound_dn, found.row_bound_up))
    return Ranging(
        kernels.floats(found.col_cost_dn.value_)[:n],
        kernels.floats(found.col_cost_up.value_)[:n],
        *_of_sides(problem, solution.row_values, is_slack, down, up),
    )


def _of_sides(
    problem: Problem, values: Floats, is_slack: Mask, down: Floats, up: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each row's side and its interval. That of a row that binds is within ``down`` and ``up``."""
    lower, upper = problem.row_lower, problem.row_upper
    is_upper, is_loose = upper - values <= values - lower, lower < upper
    # The side of a row with slack may go from the row's value outwards.
    down = np.where(is_slack, np.where(is_loose & ~is_upper, -np.inf, values), down)
    up = np.where(is_slack, np.where(is_loose & is_upper, np.inf, values), up)
    return (
        np.where(is_upper, upper, lower),
        np.where(is_loose & is_upper, np.maximum(down, lower), down),
        np.where(is_loose & ~is_upper, np.minimum(up, upper), up),
    )


def _without_entries(problem: Problem, x: Floats) -> Ranging:
    """HiGHS has no factor here. Each column stays while its cost keeps its sign."""
    can_rise, can_fall = x < problem.col_upper, x > problem.col_lower
    if problem.maximize:
        can_rise, can_fall = can_fall, can_rise
    zeros = np.zeros(problem.num_rows)
    return Ranging(
        *(np.where(can_rise, 0.0, -np.inf), np.where(can_fall, 0.0, np.inf)),
        *_of_sides(problem, zeros, zeros == 0, zeros, zeros),
    )
