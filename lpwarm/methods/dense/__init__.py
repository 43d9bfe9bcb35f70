"""Vertices and edges of a dense LP, by LAPACK and BLAS.

HiGHS's sparse factor takes seconds on a dense basis that LAPACK factorises in milliseconds.
"""

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.dense import edges, tall
from lpwarm.methods.dense.vertex import Singular, Vertex
from lpwarm.model import policy
from lpwarm.model.answer import Guess
from lpwarm.model.arrays import Floats, norm
from lpwarm.model.basis import BASIC, LOWER, UPPER, ZERO, Basis, stacked, unstacked
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.native.blas import one_blas_thread


def entries(problem: Problem, job: Job) -> Floats:
    """``A``, stored by columns. With no zeros in it, that takes no copy."""
    A, (m, n) = problem.A, problem.A.shape
    job.spend(policy.DENSE_ENTRY_WORK * m * n)
    filled: Floats = A.data.reshape(n, m).T if A.data.size == m * n else A.toarray(order="F")
    return filled


def ranked_basis(problem: Problem, pair: Pair) -> Basis:
    """Make basic the entries whose gaps to their bounds most outweigh their duals.

    On a sparse LP this is often singular. On a dense one nearly every choice of basics will do.
    """
    lower, upper = stacked_bounds(problem)
    values, duals = np.concatenate([pair.x, problem.A @ pair.x]), np.concatenate([pair.z, pair.y])
    gaps = np.minimum(values - lower, upper - values).clip(min=0)
    merit = gaps / (norm(gaps[gaps < np.inf]) or 1.0) - np.abs(duals) / (norm(duals) or 1.0)
    status = np.where(upper - values < values - lower, UPPER, LOWER)
    status[np.isinf(gaps)] = ZERO
    status[np.argsort(-merit, kind="stable")[: problem.num_rows]] = BASIC
    return unstacked(status, problem.num_cols)


def located(problem: Problem, basis: Basis) -> Guess:
    """``basis`` with its point and duals, unless it is singular."""
    with one_blas_thread():
        try:
            vertex = Vertex(problem, problem.A.toarray(), stacked(basis))
        except Singular:
            return Guess(basis)
    return Guess(basis, x=vertex.x, row_duals=vertex.y)


def along_edges(problem: Problem, basis: Basis, job: Job) -> Guess | None:
    """Where the edges lead from ``basis``, which is nearly always the optimum; or ``None``."""
    A = entries(problem, job)
    with one_blas_thread():
        try:
            vertex = Vertex(problem, A, stacked(basis))
            if tall.is_tall(problem):
                rows = tall.Rows(problem, A, job)
                rows.price(vertex)
                return tall.descend(vertex, rows, job)[1].guess()
            loose = np.flatnonzero(basis.row_status == BASIC)
            return vertex.moved_to(edges.descend(vertex, loose, job).status).guess()
        except Singular:
            return None
