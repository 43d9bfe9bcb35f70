"""An equilibrated minimisation, and the way back."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lpwarm.model.arrays import Floats, by_columns
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, is_dense
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_RUIZ_PASSES, GEOMETRIC_PASSES = 10, 4


@dataclass(frozen=True)
class Scaled:
    """Minimise ``c·x`` with ``lower ≤ [x; Ax] ≤ upper``."""

    problem: Problem
    c: Floats
    A: sparse.csc_array
    lower: Floats
    upper: Floats
    row_scale: Floats
    col_scale: Floats
    x_scale: Floats
    y_scale: Floats
    z_scale: Floats
    objective_scale: float

    def objective(self, scaled_value: float) -> float:
        """An objective in the LP's own units."""
        return scaled_value * self.objective_scale + self.problem.offset

    def unscaled(self, x: Floats, y: Floats, z: Floats, weights: Floats | None = None) -> Pair:
        """A pair in the LP's own units."""
        return Pair(self.unscaled_x(x), y * self.y_scale, z * self.z_scale, weights)

    def unscaled_x(self, x: Floats) -> Floats:
        """A point in the LP's own units, with its columns at their bounds there exactly."""
        lower, upper, n = self.problem.col_lower, self.problem.col_upper, x.size
        inside = np.clip(x * self.x_scale, lower, upper)
        return np.where(x <= self.lower[:n], lower, np.where(x >= self.upper[:n], upper, inside))

    def restated(self, problem: Problem) -> "Scaled":
        """An LP with the same matrix, ``balanced`` as this one is."""
        return _in_units(problem, self.A, self.row_scale, self.col_scale, unit_norm=False)


def scaled(problem: Problem) -> Scaled:
    """For PDHG: ``‖A‖₂ ≤ 1``, and the costs and the rows' bounds each have length 1.

    Ruiz's scaling, which a dense matrix needs only once, is followed by Pock and Chambolle's.
    """
    return _scaled(problem, 1 if is_dense(problem) else _RUIZ_PASSES, unit_norm=True)


def balanced(problem: Problem, *, roughly: bool = False) -> Scaled:
    """For a factor: each line's largest entry is near 1, and so are the mean cost and bound."""
    return _scaled(problem, 2 if roughly else _RUIZ_PASSES, unit_norm=False)


def for_simplex(problem: Problem) -> Scaled:
    """For a long run of pivots: each column has a length near 1, and no digit changes."""
    scaling = kernels.geometric_scaling(compressed(problem.A), GEOMETRIC_PASSES)
    return _with(problem, *scaling, exact=True)


def by_powers_of_two(problem: Problem) -> Scaled:
    """Much as ``balanced``, but no digit changes on the way there or back."""
    A = problem.A
    rows, cols = map(_power_of_two, kernels.equilibrate(compressed(A), _RUIZ_PASSES, False)[:2])
    entries = A.data * rows[A.indices] * np.repeat(cols, np.diff(A.indptr))
    matrix = by_columns(entries, A.indices, A.indptr, A.shape[0])
    return _in_units(problem, matrix, rows, cols, unit_norm=False, exact=True)


def _scaled(problem: Problem, passes: int, *, unit_norm: bool) -> Scaled:
    scaling = kernels.equilibrate(compressed(problem.A), passes, unit_norm)
    return _with(problem, *scaling, unit_norm=unit_norm)


def _with(
    problem: Problem,
    rows: Floats,
    cols: Floats,
    entries: Floats,
    *,
    unit_norm: bool = False,
    exact: bool = False,
) -> Scaled:
    matrix = by_columns(entries, problem.A.indices, problem.A.indptr, problem.num_rows)
    return _in_units(problem, matrix, rows, cols, unit_norm=unit_norm, exact=exact)


def _in_units(
    problem: Problem,
    A: sparse.csc_array,
    row_scale: Floats,
    col_scale: Floats,
    *,
    unit_norm: bool,
    exact: bool = False,
) -> Scaled:
    bounds = problem.col_lower, problem.col_upper, problem.row_lower, problem.row_upper
    c, lower, upper, rhs_size, cost_size = kernels.in_units(
        problem.c, *bounds, row_scale, col_scale, unit_norm, exact
    )
    return Scaled(
        problem=problem,
        c=c,
        A=A,
        lower=lower,
        upper=upper,
        row_scale=row_scale,
        col_scale=col_scale,
        x_scale=col_scale * rhs_size,
        y_scale=row_scale * cost_size,
        z_scale=cost_size / col_scale,
        objective_scale=cost_size * rhs_size,
    )


def _power_of_two(sizes: Floats) -> Floats:
    return np.ldexp(0.5, np.frexp(sizes)[1])
