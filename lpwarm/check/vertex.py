"""Judge an optimum at a vertex. ``native/check/conditions.h`` states the conditions.

Three tests must hold. Each row and each reduced cost is right to a share of its own terms, which no
change of units can alter. Each is also within HiGHS's tolerances in the user's units, rounding
aside. And all that the duals leave to gain, a bound on the gap, is small beside the objective.
"""

from lpwarm.check.outcome import Checked, Refused, Residuals
from lpwarm.engine.settings import Settings
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_SMALL = 300
"""With fewer nonzeros, a closer look costs so little that any faint term is reason for one."""


def optimum(problem: Problem, answer: Answer, settings: Settings) -> Checked:
    """``answer`` if it passes with some measure of dust swept away, and else ``Refused``."""
    assert answer.x is not None and answer.row_duals is not None
    faults, doubted = [], None
    for dust in tol.DUST:
        found = measured(problem, answer.x, answer.row_duals, settings, dust)
        if (fault := _fault(found, settings)) is not None:
            faults.append(fault)
        elif not _is_doubtful(problem, found, settings):
            return passed(problem, answer, found)
        elif doubted is None:
            doubted = found
    if doubted is None:
        raise faults.pop(0)
    return passed(problem, answer, doubted, doubtful=True)


def measured(
    problem: Problem, x: Floats, y: Floats, settings: Settings, dust: float = 0.0
) -> kernels.Conditions:
    """The optimality conditions at a pair."""
    allowance = kernels.Allowance(
        dust, tol.ROUNDING, tol.RELATIVE, settings.primal_tolerance, *settings.waived
    )
    bounds = problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper
    return kernels.conditions(compressed(problem.A), problem.c, *bounds, x, y, allowance)


def passed(
    problem: Problem, answer: Answer, found: kernels.Conditions, doubtful: bool = False
) -> Checked:
    """The pair that was measured, which is the one that the user gets."""
    x, y, row_values, reduced_costs = found.vectors()
    objective = found.objective.value
    gap = abs(objective - found.dual_objective.value) / max(abs(objective + problem.offset), 1.0)
    residuals = Residuals(found.primal.largest, found.dual.largest, gap)
    tidied = Answer(answer.status, x, y, answer.basis, interior=answer.interior)
    return Checked(tidied, row_values, reduced_costs, residuals, doubtful)


def _fault(found: kernels.Conditions, settings: Settings) -> Refused | None:
    if not found.finite:
        return Refused("the check found a value that is not a number")
    for side, errors, tolerance in (
        ("primal", found.primal, settings.primal_tolerance),
        ("dual", found.dual, settings.dual_tolerance),
    ):
        if errors.excess > tolerance:
            return Refused(f"the check found a {side} violation of {errors.largest:.2g}")
        if errors.relative > tol.RELATIVE:
            share = f"{errors.relative:.2g} times its terms"
            return Refused(f"the check found a {side} violation of {share}")
    objective = found.objective
    if found.gain > tol.GAP * abs(objective.value) + tol.DATA * objective.size:
        return Refused(f"the check found a gap of up to {found.gain:.2g} between the objectives")
    return None


def _is_doubtful(problem: Problem, found: kernels.Conditions, settings: Settings) -> bool:
    if any(settings.waived):  # The user has asked for no such precision.
        return False
    primal, dual = found.primal, found.dual
    if max(primal.blur, dual.blur) > tol.BLUR:
        return True
    if problem.A.data.size < _SMALL and min(primal.least_term, dual.least_term) < tol.FAINT_TERM:
        return True
    cancelled = max(found.objective.size, found.dual_objective.size)
    return tol.DATA * cancelled > tol.GAP * max(abs(found.objective.value), 1.0)
