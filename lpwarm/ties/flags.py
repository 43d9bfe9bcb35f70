"""Whether an optimum may have ties, read from its basis with no pivot.

Take ``v = [x; Ax]`` and ``z = [c − Aᵀy; y]``. If each nonbasic entry that is free to move has a
dual, every move costs something, so ``x`` is unique. If no basic entry is at a bound, each must
have a zero dual, so ``y`` is unique. The converses fail: a degenerate basis need not have a tie.

A sum is zero if it is within ``RELATIVE`` of its own terms. That misses a sum whose terms are all
rounding. So a number is also zero if all that it adds to sums is ``ROUNDING`` beside the largest.
"""

from lpwarm.check import Checked
from lpwarm.check.vertex import given_lp
from lpwarm.model import tolerances as tol
from lpwarm.model.problem import Problem
from lpwarm.native import kernels


def degeneracy(problem: Problem, optimum: Checked) -> tuple[bool, bool]:
    """Whether another optimum may have another ``x``, and other duals. ``False`` is a proof."""
    answer = optimum.answer
    if answer.basis is None or answer.interior:
        return True, True
    assert answer.x is not None and answer.row_duals is not None
    assert optimum.row_values is not None and optimum.reduced_costs is not None
    vectors = answer.x, optimum.row_values, answer.row_duals, optimum.reduced_costs
    return kernels.degeneracy(given_lp(problem, answer), *vectors, tol.RELATIVE, tol.ROUNDING)
