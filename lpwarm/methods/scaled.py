"""An equilibrated minimisation with a unit objective and right-hand side, and the way back."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lpwarm.model.arrays import Floats, norm
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, is_dense, stacked_bounds
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_RUIZ_PASSES = 10


@dataclass(frozen=True)
class Scaled:
    """Minimise ``c·x`` with ``lower ≤ [x; Ax] ≤ upper``, where ``‖A‖₂ ≤ 1``."""

    problem: Problem
    c: Floats
    A: sparse.csc_array
    lower: Floats
    upper: Floats
    x_scale: Floats
    y_scale: Floats
    z_scale: Floats
    objective_scale: float

    def objective(self, scaled_value: float) -> float:
        """An objective in the LP's own units."""
        return scaled_value * self.objective_scale + self.problem.offset

    def unscaled(self, x: Floats, y: Floats, z: Floats) -> Pair:
        """A pair in the LP's own units, with its columns at their bounds there exactly."""
        lower, upper, n = self.problem.col_lower, self.problem.col_upper, x.size
        inside = np.clip(x * self.x_scale, lower, upper)
        exact = np.select([x <= self.lower[:n], x >= self.upper[:n]], [lower, upper], inside)
        return Pair(exact, y * self.y_scale, z * self.z_scale)


def scaled(problem: Problem) -> Scaled:
    """Ruiz's scaling, which a dense matrix needs only once, and then Pock and Chambolle's."""
    A, passes = problem.A, 1 if is_dense(problem) else _RUIZ_PASSES
    row_scale, col_scale, entries = kernels.equilibrate(compressed(A), passes, True)
    sides = np.concatenate([problem.row_lower * row_scale, problem.row_upper * row_scale])
    rhs_size = norm(sides[np.isfinite(sides)]) or 1.0
    cost_size = norm(problem.c * col_scale) or 1.0
    scale = np.concatenate([1 / col_scale, row_scale]) / rhs_size
    lower, upper = stacked_bounds(problem)
    return Scaled(
        problem=problem,
        c=problem.c * col_scale / cost_size,
        A=sparse.csc_array((entries, A.indices, A.indptr), shape=A.shape),
        lower=lower * scale,
        upper=np.maximum(upper, lower) * scale,
        x_scale=col_scale * rhs_size,
        y_scale=row_scale * cost_size,
        z_scale=cost_size / col_scale,
        objective_scale=cost_size * rhs_size,
    )
