"""The point and the duals of a basis of a dense LP.

Only the square block ``S = A[tight rows, basic columns]`` needs a factor.
"""

import numpy as np
from scipy.linalg import lapack

from lpwarm.model import tolerances
from lpwarm.model.answer import Guess
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import BASIC, LOWER, UPPER, Statuses, trusted
from lpwarm.model.problem import Problem, stacked_bounds


class Singular(Exception):
    """The basis has the wrong size or count of basics, or is too near to singular."""


class Vertex:
    """``x`` and ``y`` for the statuses of ``[x; Ax]``, where ``A`` is the problem's matrix."""

    def __init__(self, problem: Problem, A: Floats, status: Statuses) -> None:
        if status.size != sum(A.shape):
            raise Singular
        n, basic = problem.num_cols, status == BASIC
        self._problem, self.A, self.status = problem, A, status
        self.columns, self.rows = np.flatnonzero(basic[:n]), np.flatnonzero(~basic[n:])
        self.lower, self.upper = stacked_bounds(problem)
        resting = np.where(status == LOWER, self.lower, np.where(status == UPPER, self.upper, 0.0))
        self.resting = resting
        """Where each nonbasic entry stands."""
        if self.columns.size != self.rows.size or not np.isfinite(resting).all():
            raise Singular
        self.x, self.y = resting[:n].copy(), np.zeros(problem.num_rows)
        self.tight = tight = A[self.rows]
        if self.rows.size == 0:
            return
        S = tight.take(self.columns, axis=1)
        self._lu, self._swaps, _ = lapack.dgetrf(S)
        pivots = np.abs(self._lu.diagonal())
        if not pivots.min() > tolerances.DENSE_PIVOT * pivots.max():
            raise Singular
        for _ in range(2):  # The second pass refines the first.
            self.x[self.columns] += self.solve(resting[n + self.rows] - tight @ self.x)
            unpaid = problem.c[self.columns] - self.y[self.rows] @ S
            self.y[self.rows] += self.solve(unpaid, transposed=True)

    @property
    def z(self) -> Floats:
        """The reduced costs."""
        return self._problem.c - self.y[self.rows] @ self.tight

    def moved_to(self, status: Statuses) -> "Vertex":
        """Another vertex of the same LP."""
        return Vertex(self._problem, self.A, status)

    def guess(self) -> Guess:
        """The basis, with its own solution."""
        n = self.x.size
        return Guess(trusted(self.status[:n], self.status[n:]), x=self.x, row_duals=self.y)

    def solve(self, rhs: Floats, *, transposed: bool = False) -> Floats:
        """``S⁻¹ rhs``, or ``S⁻ᵀ rhs``."""
        if rhs.size == 0:
            return rhs
        return np.asarray(lapack.dgetrs(self._lu, self._swaps, rhs, trans=int(transposed))[0])
