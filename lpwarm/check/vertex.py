"""Judge an optimum at a vertex. ``native/check/conditions.h`` states the conditions.

Three tests must hold. Each row and each reduced cost is right to a share of its own terms, which no
change of units can alter. Each is also within HiGHS's tolerances in the user's units, rounding
aside. And all that the duals leave to gain, a bound on the gap, is small beside the objective's
terms. Where the answer has a basis, the pair must be that of the basis.
"""

import numpy as np

from lpwarm.check.outcome import Checked, Refused, Residuals
from lpwarm.engine.settings import Settings
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import dot
from lpwarm.model.basis import stacked
from lpwarm.model.problem import Problem
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_REACH = 2
"""How many sums away from its own a faint term is looked for."""

_NO_BASIS = np.zeros(0, np.int8)


def optimum(
    problem: Problem, answer: Answer, settings: Settings, *, is_precise: bool = False
) -> Checked:
    """``answer`` if it passes with some measure of dust swept away, and else ``Refused``."""
    faults, doubted = [], None
    sweeps: list[kernels.DustSweep] = []
    for dust in sorted(tol.DUST) if is_precise else tol.DUST:
        if any(sweep.is_same_at(dust) for sweep in sweeps):
            continue
        found = measured(problem, answer, settings, dust, 0 if is_precise else _REACH)
        sweeps.append(found.sweep)
        if (fault := _fault(found, settings)) is not None:
            fault.is_blurred = max(found.primal.blur, found.dual.blur) > tol.BLUR
            faults.append(fault)
        elif is_precise or not _is_doubtful(found, settings):
            return passed(problem, answer, found)
        elif doubted is None:
            doubted = found
    if doubted is None:
        raise faults.pop(0)
    return passed(problem, answer, doubted, doubtful=True)


def measured(
    problem: Problem, answer: Answer, settings: Settings, dust: float = 0.0, reach: int = 0
) -> kernels.Conditions:
    """The optimality conditions at the answer's pair. An interior one need be at no bound."""
    assert answer.x is not None and answer.row_duals is not None
    near = 1.0 if answer.interior else tol.RELATIVE
    allowance = kernels.Allowance(
        *(dust, tol.ROUNDING, near, tol.BINDS, tol.FAINT_TERM, reach),
        *(settings.primal_tolerance, *settings.waived),
    )
    bounds = problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper
    statuses = _NO_BASIS if answer.basis is None or answer.interior else stacked(answer.basis)
    return kernels.conditions(
        compressed(problem.A), problem.c, *bounds, answer.x, answer.row_duals, statuses, allowance
    )


def passed(
    problem: Problem, answer: Answer, found: kernels.Conditions, doubtful: bool = False
) -> Checked:
    """The pair that was measured, which is the one that the user gets."""
    x, y, row_values, reduced_costs = found.vectors()
    gap = share_of_objective(found.objective.value - found.dual_objective.value, problem, found)
    residuals = Residuals(found.primal.largest, found.dual.largest, gap)
    tidied = Answer(answer.status, x, y, answer.basis, interior=answer.interior)
    rest = answer.x_rest
    objective = found.objective.value + (0.0 if rest is None else dot(problem.c, rest))
    return Checked(tidied, row_values, reduced_costs, residuals, doubtful, objective)


def share_of_objective(gap: float, problem: Problem, found: kernels.Conditions) -> float:
    """``gap`` beside the sizes of the objective's terms, or beside 1 if that is more."""
    return abs(gap) / max(found.objective.size + abs(problem.offset), 1.0)


def _fault(found: kernels.Conditions, settings: Settings) -> Refused | None:
    if not found.finite:
        return Refused("the check found a value that is not a number")
    if not found.is_basis:
        return Refused("the check found a basis that has no vertex")
    for side, errors, tolerance in (
        ("primal", found.primal, settings.primal_tolerance),
        ("dual", found.dual, settings.dual_tolerance),
    ):
        if errors.excess > tolerance:
            return Refused(f"the check found a {side} violation of {errors.largest:.2g}")
        if errors.relative > tol.RELATIVE:
            share = f"{errors.relative:.2g} times its terms"
            return Refused(f"the check found a {side} violation of {share}")
    if found.gain > tol.GAP * found.objective.size:
        return Refused(f"the check found a gap of up to {found.gain:.2g} between the objectives")
    return None


def _is_doubtful(found: kernels.Conditions, settings: Settings) -> bool:
    """Whether rounding could hide a term, excuses a large error, or spoils the optimum."""
    if any(settings.waived):  # The user has asked for no such precision.
        return False
    primal, dual = found.primal, found.dual
    if max(primal.blur, dual.blur) > tol.BLUR:
        return True
    if max(primal.carried_blur, dual.carried_blur) > tol.CARRIED_BLUR:
        return True
    if primal.largest > settings.primal_tolerance or dual.largest > settings.dual_tolerance:
        return True
    terms = max(found.objective.size, found.dual_objective.size)
    unsure = found.gain + found.tidied + tol.DATA * terms
    optimum = found.objective.value
    return unsure > tol.GAP * max(abs(optimum), abs(optimum - found.constant), 1.0)
