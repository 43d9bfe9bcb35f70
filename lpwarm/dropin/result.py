"""A ``Solution`` as SciPy's ``OptimizeResult``."""

import numpy as np
from scipy.optimize import OptimizeResult

from lpwarm.dropin.arguments import Program
from lpwarm.dropin.rows import with_row_names
from lpwarm.model import tolerances
from lpwarm.model.arrays import Floats
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status

# Callers match on these messages, so they open as SciPy's do.
_OUTCOMES = {
    Status.OPTIMAL: (0, "Optimization terminated successfully. (HiGHS Status 7: Optimal)"),
    Status.TIME_LIMIT: (1, "Time limit reached. (HiGHS Status 13: Time limit reached)"),
    Status.ITERATION_LIMIT: (
        1,
        "Iteration limit reached. (HiGHS Status 14: Iteration limit reached)",
    ),
    Status.INTERRUPTED: (1, "Interrupted. (HiGHS Status 17: Interrupted by user)"),
    Status.INFEASIBLE: (2, "The problem is infeasible. (HiGHS Status 8: Infeasible)"),
    Status.UNBOUNDED: (3, "The problem is unbounded. (HiGHS Status 10: Unbounded)"),
    Status.OBJECTIVE_LIMIT: (4, "HiGHS reached the objective bound or target in the options."),
}


def outcome(solution: Solution) -> tuple[int, str]:
    """SciPy's status and message."""
    return _OUTCOMES.get(solution.status) or (4, f"The solve failed: {solution.cause}")


def iterations(report: Report, *, interior: bool) -> tuple[int, int]:
    """``nit`` and ``crossover_nit``. A caller who asked for an ``interior`` method gets both."""
    if not interior:
        return report.pivots, 0
    to_the_vertex = report.corner_steps + report.edge_steps + report.pivots
    return report.interior_steps or report.pivots, to_the_vertex


def optimize_result(solution: Solution, lp: Program, *, interior: bool) -> OptimizeResult:
    """SciPy's fields, then ``basis``, ``best_x`` and ``report``. The duals need no new signs."""
    status, message = outcome(solution)
    nit, crossover_nit = iterations(solution.report, interior=interior)
    x, split = solution.x, lp.num_ub
    if x is None:
        ineqlin, eqlin, lower, upper = (_sensitivity(None, None) for _ in range(4))
    else:
        assert solution.row_values is not None and solution.row_duals is not None
        assert solution.reduced_costs is not None
        slack, duals = lp.b - solution.row_values, solution.row_duals
        bounds = lp.problem.col_lower, lp.problem.col_upper
        on_lower, on_upper = bound_marginals(solution.reduced_costs, *bounds)
        ineqlin = _sensitivity(slack[:split], duals[:split])
        eqlin = _sensitivity(slack[split:], duals[split:])
        lower = _sensitivity(x - lp.lower, on_lower)
        upper = _sensitivity(lp.upper - x, on_upper)

    result = OptimizeResult(
        x=x,
        fun=solution.objective,
        slack=ineqlin["residual"],
        con=eqlin["residual"],
        ineqlin=ineqlin,
        eqlin=eqlin,
        lower=lower,
        upper=upper,
        status=status,
        success=status == 0,
        message=message,
        nit=nit,
        crossover_nit=crossover_nit,
    )
    if x is not None:
        result.update(mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0)
    result.update(basis=solution.basis and with_row_names(solution.basis, lp))
    result.update(best_x=solution.best_x, report=solution.report)
    return result


def _sensitivity(residual: Floats | None, marginals: Floats | None) -> OptimizeResult:
    return OptimizeResult(residual=residual, marginals=marginals)


def bound_marginals(costs: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """A reduced cost's sign names its bound. One that names a missing bound is only rounding."""
    return (
        np.where(lower > -tolerances.INFINITY, np.maximum(costs, 0.0), 0.0),
        np.where(upper < tolerances.INFINITY, np.minimum(costs, 0.0), 0.0),
    )
