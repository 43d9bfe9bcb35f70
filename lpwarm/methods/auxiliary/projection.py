"""Set up the projection on a face, for the kernels to update as they hold more constraints.

A held bound just removes its column. The held rows ``B`` are factorised: as an orthonormal basis if
the LP is dense, and else as ``BBᵀ + δI``, where δ lets the rows be dependent.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from lpwarm.engine.job import Job, Stopped
from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats, Mask
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_TOLERANCES = kernels.Tolerances(
    *(tol.ACTIVE, tol.PIVOT, tol.INDEPENDENT, tol.FLAT),
    *(tol.SHORTEST_STEP, tol.LONGEST_STEP, tol.STALL),
)
_PIVOTING = kernels.Pivoting(tol.LIFT, tol.LOST_PIVOT)

# Costs, in passes of BLAS over one number. They only decide when a face is set up afresh.
_SET_UP_COST = 1e7
_SPARSE_ENTRY_COST = 100
_FACTOR_ENTRY_COST = 300


@dataclass(frozen=True)
class Projection:
    """A face for the kernels, and the number of steps after which a fresh one is cheaper."""

    face: kernels.Face
    steps: int
    redundant: Mask
    """Which of the held rows are known to depend on the others."""


def dense_projection(A: Floats, B: Floats, lower: Floats, upper: Floats, x: Floats) -> Projection:
    """The face through ``x`` on which ``Bx`` is constant and ``lower ≤ [x; Ax] ≤ upper``."""
    redundant = np.full(len(B), x.size == 0)
    Q = B.T
    if B.size:
        Q, R = linalg.qr(B.T, mode="economic", check_finite=False)
        if len(B) > x.size or np.abs(R.diagonal()).min() < tol.INDEPENDENT:
            Q, R, order = linalg.qr(B.T, mode="economic", pivoting=True, check_finite=False)
            rank = np.count_nonzero(np.abs(R.diagonal()) >= tol.INDEPENDENT)
            Q, redundant[order[rank:]] = Q[:, :rank], True
    face = kernels.Face(A, np.ascontiguousarray(Q.T), lower, upper, x, _TOLERANCES)
    cost = _SET_UP_COST + 10 * (A.size + B.size) + B.size * len(B) / 2
    return Projection(face, _steps_worth(2 * cost, x.size), redundant)


def sparse_projection(
    A: sparse.csr_array, B: sparse.csr_array, lower: Floats, upper: Floats, x: Floats, job: Job
) -> Projection:
    """The same face for sparse ``A`` and ``B``."""
    factor, entries = _factorise(B, job) if B.shape[0] else (None, 0)
    face = kernels.Face(compressed(A), factor, lower, upper, x, _TOLERANCES)
    cost = _SET_UP_COST + _SPARSE_ENTRY_COST * (A.nnz + B.nnz) + _FACTOR_ENTRY_COST * entries
    return Projection(face, _steps_worth(cost, x.size), np.diff(B.indptr) == 0)


def _steps_worth(cost: float, n: int) -> int:
    """Step k orthogonalises against k normals, at up to 4kn. Balance their sum with ``cost``."""
    return max(int(math.sqrt(cost / (2 * max(n, 1)))), 16)


def _factorise(B: sparse.csr_array, job: Job) -> tuple[kernels.Factor, int]:
    """The factor of ``BBᵀ + δI``, and its size."""
    columns = B.tocsc()
    filling = np.diff(columns.indptr) > max(40, 3 * math.sqrt(B.shape[0]))
    apart = np.flatnonzero(filling).astype(np.int32)
    graph = kernels.graph_of(compressed(columns), apart, math.inf, job.stop_flag)
    analysis = None if graph is None else graph.by_minimum_fill(math.inf, math.inf, job.stop_flag)
    if analysis is None:
        raise Stopped
    normal = kernels.Normal(analysis)
    normal.factorise(tol.REGULARISATION, _PIVOTING, 1, job.stop_flag)
    job.check()
    return kernels.Factor(compressed(B), normal), int(analysis.entries)
