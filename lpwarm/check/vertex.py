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

Fault = kernels.Fault

_REACH = 2
"""How many sums away from its own a faint term is looked for."""

_NO_BASIS = np.zeros(0, np.int8)

_FAULTS = {
    Fault.NOT_A_NUMBER: "a value that is not a number",
    Fault.NO_VERTEX: "a basis that has no vertex",
    Fault.PRIMAL: "a primal violation of {0.primal.largest:.2g}",
    Fault.PRIMAL_SHARE: "a primal violation of {0.primal.relative:.2g} times its terms",
    Fault.DUAL: "a dual violation of {0.dual.largest:.2g}",
    Fault.DUAL_SHARE: "a dual violation of {0.dual.relative:.2g} times its terms",
    Fault.GAP: "a gap of up to {0.gain:.2g} between the objectives",
}


def optimum(
    problem: Problem, answer: Answer, settings: Settings, *, is_precise: bool = False
) -> Checked:
    """``answer`` if it passes with some measure of dust swept away, and else ``Refused``."""
    assert answer.x is not None and answer.row_duals is not None
    lp, standard = given_lp(problem, answer), standard_of(settings, is_precise=is_precise)
    judgement = kernels.judge_optimum(lp, answer.x, answer.row_duals, standard)
    found = judgement.found
    if judgement.fault is Fault.NONE:
        return passed(problem, answer, found, judgement.is_doubtful)
    refusal = Refused(f"the check found {_FAULTS[judgement.fault].format(found)}")
    refusal.is_blurred = max(found.primal.blur, found.dual.blur) > tol.BLUR
    refusal.violation = max(found.primal.largest, found.dual.largest)
    raise refusal


def standard_of(settings: Settings, *, is_precise: bool = False) -> kernels.Standard:
    """What an optimum is held to. A user who has loosened a tolerance wants no closer look."""
    return kernels.Standard(
        _allowance(settings, tol.RELATIVE, 0 if is_precise else _REACH),
        sorted(tol.DUST) if is_precise else tol.DUST,
        *(settings.dual_tolerance, tol.GAP, tol.BLUR, tol.CARRIED_BLUR, tol.DATA),
        not (is_precise or any(settings.waived)),
    )


def measured(problem: Problem, answer: Answer, settings: Settings) -> kernels.Conditions:
    """The optimality conditions at an interior pair, which need be at no bound."""
    assert answer.x is not None and answer.row_duals is not None
    allowance = _allowance(settings, 1.0, 0)
    return kernels.conditions(given_lp(problem, answer), answer.x, answer.row_duals, allowance)


def given_lp(problem: Problem, answer: Answer) -> kernels.GivenLp:
    """``problem`` for the kernels, with the basis of ``answer`` if that is a vertex."""
    bounds = problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper
    statuses = _NO_BASIS if answer.basis is None or answer.interior else stacked(answer.basis)
    return kernels.GivenLp(compressed(problem.A), problem.c, *bounds, statuses)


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


def _allowance(settings: Settings, near: float, reach: int) -> kernels.Allowance:
    return kernels.Allowance(
        *(0.0, tol.ROUNDING, near, tol.BINDS, tol.FAINT_TERM, reach),
        *(settings.primal_tolerance, *settings.waived),
    )
