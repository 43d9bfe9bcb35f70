"""The LP in the paper's form (2), widened to two-sided constraints."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lpwarm.model.arrays import Floats, by_columns, norm
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

RUIZ_PASSES = 4


@dataclass(frozen=True)
class Region:
    """Minimise ``c·x`` with ``lower ≤ [x; Ax] ≤ upper``. ``c`` and each row have unit length."""

    c: Floats
    A: sparse.csc_array
    lower: Floats
    upper: Floats
    col_scale: Floats
    """A point of the region, times this, is a point of the LP."""

    @property
    def n(self) -> int:
        """The number of columns."""
        return self.c.size

    def values(self, x: Floats) -> Floats:
        """``[x; Ax]``."""
        return np.concatenate([x, self.A @ x])


def normalised(problem: Problem, ruiz_passes: int = RUIZ_PASSES) -> Region:
    """Equilibrate a minimisation, since the algorithm's angles depend on its columns' units."""
    A = problem.A
    row_scale, col_scale, entries = kernels.equilibrate(compressed(A), ruiz_passes, False)
    lengths = np.sqrt(np.bincount(A.indices, entries**2, minlength=problem.num_rows))
    lengths[lengths == 0] = 1.0
    scale = np.concatenate([1 / col_scale, row_scale / lengths])
    lower, upper = stacked_bounds(problem)
    c = problem.c * col_scale
    return Region(
        c=c / (norm(c) or 1.0),
        A=by_columns(entries / lengths[A.indices], A.indices, A.indptr, problem.num_rows),
        lower=lower * scale,
        upper=np.maximum(upper, lower) * scale,
        col_scale=col_scale,
    )
