"""The independent check. It trusts nothing but the LP's own data."""

from dataclasses import dataclass

import numpy as np

from lpwarm.engine.job import Breakdown
from lpwarm.engine.settings import Settings
from lpwarm.model import tolerances
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats, dot
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed


@dataclass(frozen=True)
class Checked:
    """An answer that passed, with what the check recomputed if it is an optimum."""

    answer: Answer
    row_values: Floats | None = None
    reduced_costs: Floats | None = None


@dataclass(frozen=True)
class Residuals:
    """``Ax``, ``c − Aᵀy``, and the worst violations of the optimality conditions."""

    row_values: Floats
    reduced_costs: Floats
    primal: float
    dual: float


def residuals(
    problem: Problem,
    x: Floats,
    y: Floats,
    settings: Settings,
    rounding: float = tolerances.ROUNDING,
) -> Residuals:
    """Measure a primal-dual pair. The dual violation covers complementarity, and so the gap."""
    n, sign = problem.num_cols, -1.0 if problem.maximize else 1.0
    values, duals, primal, dual = kernels.residuals(
        *(compressed(problem.A), sign * problem.c, *stacked_bounds(problem), x, sign * y),
        *(rounding, settings.primal_tolerance),
    )
    return Residuals(values[n:], sign * duals[:n], primal, dual)


def check_optimum(
    problem: Problem, answer: Answer, settings: Settings, rounding: float = tolerances.ROUNDING
) -> Checked:
    """Raise ``Breakdown`` if ``answer`` claims an optimum that is none."""
    if answer.status is not Status.OPTIMAL:
        return Checked(answer)
    assert answer.x is not None and answer.row_duals is not None
    found = residuals(problem, answer.x, answer.row_duals, settings, rounding)
    if found.primal > settings.primal_tolerance:
        raise Breakdown(f"the check found a primal violation of {found.primal:.2g}")
    if found.dual > settings.dual_tolerance:
        raise Breakdown(f"the check found a dual violation of {found.dual:.2g}")
    return Checked(answer, found.row_values, found.reduced_costs)


def check_verdict(problem: Problem, answer: Answer, settings: Settings) -> None:
    """Raise ``Breakdown`` if ``answer`` says "infeasible" or "unbounded" with no proof."""
    if answer.status not in (Status.INFEASIBLE, Status.UNBOUNDED):
        return
    if answer.ray is None or not proves(problem, answer.status, answer.ray, settings):
        raise Breakdown(f"the verdict {answer.status.value!r} came with no valid certificate")
    if answer.x is not None and not is_feasible(problem, answer.x, settings):
        raise Breakdown("the ray starts from an infeasible point")


def is_optimal(problem: Problem, x: Floats, y: Floats, settings: Settings) -> bool:
    """Whether a pair would pass ``check_optimum``."""
    found = residuals(problem, x, y, settings)
    return found.primal <= settings.primal_tolerance and found.dual <= settings.dual_tolerance


def is_feasible(problem: Problem, x: Floats, settings: Settings) -> bool:
    """Whether ``x`` satisfies every bound and row."""
    found = residuals(problem, x, np.zeros(problem.num_rows), settings)
    return found.primal <= settings.primal_tolerance


def proves(problem: Problem, status: Status, ray: Floats, settings: Settings) -> bool:
    """Whether ``ray`` is a certificate that the LP is infeasible, or unbounded if feasible."""
    size = np.abs(ray).max(initial=0.0)
    if not 0 < size < np.inf:
        return False
    if status is Status.INFEASIBLE:
        return _is_farkas_ray(problem, ray / size, settings.primal_tolerance)
    return _is_improving_ray(problem, ray / size, settings.dual_tolerance)


def _is_farkas_ray(problem: Problem, y: Floats, tolerance: float) -> bool:
    """With ``z = [−Aᵀy; y]``, every ``x`` has ``z·[x; Ax] = 0``, yet the bounds say ``> 0``."""
    z = np.concatenate([-(problem.A.T @ y), y])
    sizes = np.concatenate([abs(problem.A).sum(axis=0), np.ones(y.size)])
    bound = np.where(z > 0, *stacked_bounds(problem))
    missing = np.isinf(bound)
    if (np.abs(z) > tolerances.RAY * sizes)[missing].any():
        return False
    terms = z[~missing] * bound[~missing]
    return bool(terms.sum() > tolerance + tolerances.ROUNDING * np.abs(terms).sum())


def _is_improving_ray(problem: Problem, d: Floats, tolerance: float) -> bool:
    """Moving along ``d`` nears no finite bound, and improves the objective."""
    rates = np.concatenate([d, problem.A @ d])
    sizes = np.concatenate([np.ones(d.size), abs(problem.A).sum(axis=1)])
    nears_bound = np.isfinite(np.where(rates < 0, *stacked_bounds(problem)))
    if (np.abs(rates) > tolerances.RAY * sizes)[nears_bound].any():
        return False
    gain = dot(problem.c, d) if problem.maximize else -dot(problem.c, d)
    return gain > tolerance
