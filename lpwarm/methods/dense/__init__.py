"""Vertices and edges of a dense LP, by LAPACK and BLAS.

HiGHS's sparse factor takes seconds on a dense basis that LAPACK factorises in milliseconds.
"""

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.dense.edges import Edges
from lpwarm.methods.dense.vertex import Singular, Vertex
from lpwarm.model.answer import Guess
from lpwarm.model.arrays import norm
from lpwarm.model.basis import Basis, BasisStatus, stacked, unstacked
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.native.blas import one_blas_thread


def ranked_basis(problem: Problem, pair: Pair) -> Basis:
    """Make basic the entries whose gaps to their bounds most outweigh their duals.

    On a sparse LP this is often singular. On a dense one nearly every choice of basics will do.
    """
    lower, upper = stacked_bounds(problem)
    values, duals = np.concatenate([pair.x, problem.A @ pair.x]), np.concatenate([pair.z, pair.y])
    gaps = np.minimum(values - lower, upper - values).clip(min=0)
    merit = gaps / (norm(gaps[gaps < np.inf]) or 1.0) - np.abs(duals) / (norm(duals) or 1.0)
    status = np.where(upper - values < values - lower, BasisStatus.UPPER, BasisStatus.LOWER)
    status[np.isinf(gaps)] = BasisStatus.ZERO
    status[np.argsort(-merit, kind="stable")[: problem.num_rows]] = BasisStatus.BASIC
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
    A, status = problem.A.toarray(), stacked(basis)
    with one_blas_thread():
        try:
            edges = Edges(problem, A, status, Vertex(problem, A, status))
            edges.descend(job)
            vertex = Vertex(problem, A, edges.status)
        except Singular:
            return None
    return Guess(unstacked(edges.status, problem.num_cols), x=vertex.x, row_duals=vertex.y)
