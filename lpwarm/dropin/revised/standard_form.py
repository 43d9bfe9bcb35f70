"""The form ``Az = b, z ≥ 0`` in which SciPy's revised simplex judges an ``x0``.

SciPy turns singleton rows into bounds, drops empty rows and fixed columns, shifts each column to a
lower bound of zero, splits free columns, and gives each upper bound a row. The same is done here,
with the terms in the same order, so that a residual rounds here as it does there. If a release of
SciPy departs from this, points pass its test less often, and are no less feasible.
"""

from dataclasses import dataclass

import numpy as np

from lpwarm.dropin.arguments import Program
from lpwarm.model.arrays import Floats, Indices, Mask

TAU = 1e-12
"""SciPy takes an entry of ``z`` for basic if it is above this, and a slack if its residual is."""

_FIXED = 1e-9
"""SciPy takes a column for fixed when its bounds are this near."""


@dataclass(frozen=True)
class StandardForm:
    """``z`` is ``sign · x[source] − shift``, then a slack for each of the leading rows."""

    A: Floats
    b: Floats
    source: Indices
    sign: Floats
    shift: Floats
    fixed_part: Floats
    """``x`` at the fixed columns, and zero at the others."""
    upper: Floats

    @property
    def width(self) -> int:
        """The number of entries of ``z`` that come from ``x``."""
        return self.source.size

    @property
    def slacks(self) -> int:
        """The number of inequalities."""
        return int(self.A.shape[1]) - self.width

    def to_z(self, x: Floats) -> Floats:
        """``x`` as SciPy enters it: with every slack at zero, so that it shows in the residual."""
        z = np.maximum(self.sign * x[self.source] - self.shift, 0.0)
        return np.concatenate([z, np.zeros(self.slacks)])

    def to_x(self, z: Floats) -> Floats:
        """The inverse of ``to_z``. The result is within its bounds."""
        x = self.fixed_part.copy()
        np.add.at(x, self.source, self.sign * (np.maximum(z[: self.width], 0.0) + self.shift))
        return np.minimum(x, self.upper)

    def residual(self, z: Floats) -> Floats:
        """``b − Az``."""
        return self.b - self.A @ z

    def rounding(self, z: Floats) -> Floats:
        """About how far each entry of the residual is off."""
        terms = np.abs(self.A[:, : self.width]) @ (z[: self.width] + np.abs(self.shift))
        return np.asarray(np.spacing(0.5) * (terms + np.abs(self.b)))

    def active(self, basic: Mask) -> Mask:
        """The rows that have no basic slack."""
        return np.concatenate([~basic[self.width :], np.ones(self.b.size - self.slacks, bool)])


def entries(lp: Program) -> int:
    """At most how many entries the form of ``lp`` has, counted without building it."""
    boxed = np.count_nonzero(np.isfinite(lp.lower) & np.isfinite(lp.upper))
    rows = lp.b.size + int(boxed)
    return rows * (2 * lp.lower.size + rows)


def standard_form(lp: Program) -> StandardForm:
    """The form of ``lp`` under SciPy's default options, but with any redundant rows kept."""
    A = lp.problem.A.toarray(order="C")
    lower, upper = _tightened_bounds(lp, A)
    rows, inequality = np.count_nonzero(A, axis=1) > 1, np.arange(lp.b.size) < lp.num_ub
    ub, eq = rows & inequality, rows & ~inequality

    fixed = upper - lower < _FIXED
    b_ub, b_eq = (lp.b[part] - A[part][:, fixed] @ lower[fixed] for part in (ub, eq))
    kept = np.flatnonzero(~fixed)
    has_lower, has_upper = np.isfinite(lower[kept]), np.isfinite(upper[kept])
    boxed, free = kept[has_lower & has_upper], kept[~has_lower & ~has_upper]
    turned = has_upper & ~has_lower

    source = np.concatenate([kept, free])
    sign = np.concatenate([np.where(turned, -1.0, 1.0), -np.ones(free.size)])
    shift = np.select([has_lower, turned], [lower[kept], -upper[kept]], 0.0)
    shift = np.concatenate([shift, np.zeros(free.size)])
    A = sign * np.vstack([A[ub][:, source], boxed[:, None] == source, A[eq][:, source]])
    b = np.concatenate([b_ub, upper[boxed], b_eq])
    shifted = np.flatnonzero(has_lower | has_upper)
    b -= (A[:, shifted] * shift[shifted]).sum(axis=1)
    A = np.ascontiguousarray(np.hstack([A, np.eye(b.size, b_ub.size + boxed.size)]))
    return StandardForm(A, b, source, sign, shift, np.where(fixed, lower, 0.0), upper)


def _tightened_bounds(lp: Program, A: Floats) -> tuple[Floats, Floats]:
    """The bounds once empty columns stand at their best, and singleton rows have become bounds."""
    c, lower, upper = lp.problem.c, lp.lower.copy(), lp.upper.copy()
    best = np.where(c < 0, upper, lower)
    settled = ~A.any(axis=0) & (c != 0) & np.isfinite(best)
    lower[settled] = upper[settled] = best[settled]
    for row in np.flatnonzero(np.count_nonzero(A, axis=1) == 1):
        (column,) = np.flatnonzero(A[row])
        value = lp.b[row] / A[row, column]
        if row >= lp.num_ub:
            lower[column] = upper[column] = value
        elif A[row, column] > 0:
            upper[column] = min(upper[column], value)
        else:
            lower[column] = max(lower[column], value)
    return lower, upper
