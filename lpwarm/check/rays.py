"""Judge the certificate of a verdict. Each of its sums is set against ``|A|·|ray|``.

Multipliers ``y`` prove an LP infeasible if, with ``z = [−Aᵀy; y]``, the bounds force
``z·[x; Ax] > 0``, since that product is zero for every ``x``. A direction ``d`` proves a feasible
LP unbounded if ``[d; Ad]`` nears no bound and ``c·d < 0``.
"""

from dataclasses import dataclass, replace

import numpy as np

from lpwarm.check.outcome import Checked, Refused
from lpwarm.engine.settings import Settings
from lpwarm.model import tolerances as tol
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.native.sums import dot_sum, line_sums


@dataclass(frozen=True)
class Proof:
    """A ray that breaks no rule, and the margin by which it makes its case, if that is positive."""

    ray: Floats
    margin: float
    size: float
    """The sizes of the margin's terms, added up."""
    smallest: float
    """The least of those terms."""
    weakest: float
    """The least weight in the proof. Moving its bound or cost by ``margin / weakest`` undoes it."""
    blurred: bool
    """Whether a sum was taken for zero that may not be."""

    @property
    def holds(self) -> bool:
        """Whether the margin is more than the data's rounding, or is a whole term if it is less."""
        return self.margin > min(tol.ROUNDING * self.size, self.smallest / 2)


def certificate(problem: Problem, answer: Answer) -> Checked:
    """``answer`` if its ray passes with some measure of dust swept away, and else ``Refused``."""
    doubted = None
    if answer.ray is not None and 0 < (largest := np.abs(answer.ray).max(initial=0.0)) < np.inf:
        prove = infeasibility if answer.status is Status.INFEASIBLE else unboundedness
        for dust in sorted(tol.DUST):
            proof = prove(problem, np.where(np.abs(answer.ray) < dust * largest, 0.0, answer.ray))
            if proof is not None and proof.holds:
                doubtful = proof.blurred or proof.margin < tol.FAINT_TERM * proof.size
                found = Checked(replace(answer, ray=proof.ray), doubtful=doubtful)
                if not doubtful:
                    return found
                doubted = doubted or found
    if doubted is None:
        raise Refused(f"the verdict {answer.status.value!r} came with no valid certificate")
    return doubted


def infeasibility(problem: Problem, y: Floats) -> Proof | None:
    """What the multipliers prove, once those that push on no bound are zero."""
    bounds = problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper
    found = kernels.farkas(compressed(problem.A), *bounds, y, tol.DATA, tol.RELATIVE, tol.BLUR)
    if not found.is_ray:
        return None
    margin = found.margin
    return Proof(
        found.y(), margin.value, margin.size, margin.smallest, found.weakest, found.blurred
    )


def unboundedness(problem: Problem, d: Floats) -> Proof | None:
    """What the direction proves, once it moves no column towards a bound."""
    d = np.where(np.isfinite(np.where(d < 0, problem.col_lower, problem.col_upper)), 0.0, d)
    sums = line_sums(problem.A.tocsr(), d)
    zero = np.isfinite(np.where(sums.value < 0, problem.row_lower, problem.row_upper))
    sizes = np.abs(sums.value)
    vanishes = sizes <= tol.RELATIVE * sums.size
    if not vanishes[zero].all():
        return None
    blurred = (np.maximum(sizes, tol.DATA * sums.size) > tol.BLUR * sums.smallest)[vanishes].any()
    rates, margin = np.abs(np.concatenate([d, sums.value * ~zero])), dot_sum(-problem.c, d)
    weakest = float(rates[rates != 0].min(initial=np.inf))
    return Proof(d, margin.value[0], margin.size[0], margin.smallest[0], weakest, bool(blurred))


def bounds_cross(problem: Problem, settings: Settings) -> bool:
    """Whether some lower bound is above its upper bound, by more than a hair."""
    lower, upper = stacked_bounds(problem)
    crossed = (lower > upper) | (lower == np.inf) | (upper == -np.inf)
    if not np.count_nonzero(crossed):
        return False
    lower, upper = lower[crossed], upper[crossed]
    if np.isinf(lower).any() or np.isinf(upper).any():
        return True
    sizes = np.abs(lower) + np.abs(upper)
    return not all(
        is_hair(problem, settings, gap, size)
        for gap, size in zip(lower - upper, sizes, strict=True)
    )


def is_hair(problem: Problem, settings: Settings, gap: float, size: float) -> bool:
    """Whether bounds of this ``size`` that conflict by ``gap`` are met within the tolerance.

    The gap must be small in the user's units, as HiGHS asks. It must also be small beside the
    bounds, or be mere noise, so that no change of units turns a real conflict into a hair.
    """
    bounds = np.abs(np.concatenate(stacked_bounds(problem)))
    noise = tol.NOISE * min(bounds[bounds < np.inf].max(initial=0.0), 1.0)
    tolerance = settings.primal_tolerance
    return gap <= max(min(tolerance, tolerance * size), noise, settings.waived[0])
