"""What a ray proves. Each of its sums is set against ``|A|·|ray|``.

Multipliers ``y`` prove an LP infeasible if, with ``z = [−Aᵀy; y]``, the bounds force
``z·[x; Ax] > 0``, since that product is zero for every ``x``. A direction ``d`` proves a feasible
LP unbounded if ``[d; Ad]`` nears no bound and ``c·d < 0``.
"""

from dataclasses import dataclass

import numpy as np

from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.native.sums import dot_sum, line_sums


@dataclass(frozen=True)
class Proof:
    """A ray that breaks no rule. It makes its case if ``weights·numbers`` is positive."""

    ray: Floats
    weights: Floats
    """``z``, or ``[d; Ad]``."""
    numbers: Floats
    """The bound that each weight pushes on, or the cost that it saves."""
    margin: float
    size: float
    """The sizes of the margin's terms, added up."""
    smallest: float
    """The least of those terms."""
    weakest: float
    """The least weight. Moving any one number by ``margin / weakest`` undoes the proof."""
    blurred: bool
    """Whether a sum was taken for zero that may not be."""

    @property
    def holds(self) -> bool:
        """Whether the margin is more than the data's rounding, or is a whole term if it is less."""
        return self.margin > min(tol.DATA * self.size, self.smallest / 2)


def of_infeasibility(problem: Problem, y: Floats, /) -> Proof | None:
    """What the multipliers prove, once those that push on no bound are zero."""
    bounds = problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper
    found = kernels.farkas(compressed(problem.A), *bounds, y, tol.DATA, tol.RELATIVE, tol.BLUR)
    if not found.is_ray:
        return None
    (z, pushed), margin = found.vectors(), found.margin
    sizes = margin.value, margin.size, margin.smallest, found.weakest
    return Proof(z[problem.num_cols :].copy(), z, pushed, *sizes, found.blurred)


def of_unboundedness(problem: Problem, d: Floats, /) -> Proof | None:
    """What the direction proves, once it moves no column towards a bound."""
    d = np.where(np.isfinite(np.where(d < 0, problem.col_lower, problem.col_upper)), 0.0, d)
    sums = line_sums(problem.A.tocsr(), d)
    zero = np.isfinite(np.where(sums.value < 0, problem.row_lower, problem.row_upper))
    sizes = np.abs(sums.value)
    vanishes = sizes <= tol.RELATIVE * sums.size
    if not vanishes[zero].all():
        return None
    blurred = (np.maximum(sizes, tol.DATA * sums.size) > tol.BLUR * sums.smallest)[vanishes].any()
    rates, margin = np.concatenate([d, sums.value * ~zero]), dot_sum(-problem.c, d)
    saved = np.concatenate([-problem.c * (d != 0), np.zeros(problem.num_rows)])
    weakest = float(np.abs(rates[rates != 0]).min(initial=np.inf))
    terms = margin.value[0], margin.size[0], margin.smallest[0]
    return Proof(d, rates, saved, *terms, weakest, bool(blurred))
