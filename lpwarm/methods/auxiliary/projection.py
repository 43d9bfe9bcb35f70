"""Set up the projection on a face, for the kernels to update as they hold more constraints.

A held bound just removes its column. The held rows ``B`` are kept as an orthonormal basis.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from lpwarm.model import policy
from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats, Mask
from lpwarm.native import kernels

_TOLERANCES = kernels.Tolerances(
    *(tol.ACTIVE, tol.PIVOT, tol.INDEPENDENT, tol.FLAT),
    *(tol.SHORTEST_STEP, tol.LONGEST_STEP, tol.STALL),
)

_BLOCK = 64
"""LAPACK gets room to work on so many columns at once."""


@dataclass(frozen=True)
class Projection:
    """A face for the kernels, and the number of steps after which a fresh one is cheaper."""

    face: kernels.Face
    steps: int
    redundant: Mask
    """Which of the held rows are known to depend on the others."""
    work: float
    """That of setting it up."""
    step_work: float


def projection_on(A: Floats, B: Floats, lower: Floats, upper: Floats, x: Floats) -> Projection:
    """The face through ``x`` on which ``Bx`` is constant and ``lower ≤ [x; Ax] ≤ upper``."""
    redundant = np.full(len(B), x.size == 0)
    Q = B.T
    if B.size:
        # LAPACK itself, since SciPy's own checks take several times as long on a tiny LP.
        room = _BLOCK * max(len(B), x.size)
        R, reflectors = lapack.dgeqrf(B.T, room)[:2]
        if len(B) <= x.size and np.abs(R.diagonal()).min() >= tol.INDEPENDENT:
            Q = lapack.dorgqr(R, reflectors, room, overwrite_a=True)[0]
        else:
            Q, R, order = linalg.qr(B.T, mode="economic", pivoting=True, check_finite=False)
            rank = np.count_nonzero(np.abs(R.diagonal()) >= tol.INDEPENDENT)
            Q, redundant[order[rank:]] = Q[:, :rank], True
    face = kernels.Face(A, np.ascontiguousarray(Q.T), lower, upper, x, _TOLERANCES)
    cost = 10 * (A.size + B.size) + B.size * len(B) / 2
    steps = _steps_worth(2 * (policy.FACE_SET_UP_WORK + cost), x.size)
    step_work = 8 * lower.size + (A.size + (2 * len(B) + min(steps, x.size)) * x.size) / 3
    return Projection(face, steps, redundant, cost / 4, step_work)


def _steps_worth(cost: float, n: int) -> int:
    """Step k orthogonalises against k normals, at up to 4kn. Balance their sum with ``cost``."""
    return max(int(math.sqrt(cost / (2 * max(n, 1)))), 16)
