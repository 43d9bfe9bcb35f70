"""The auxiliary algorithm, with its projection carried on along the edges of a dense LP."""

from contextlib import suppress

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods import auxiliary, dense
from lpwarm.methods.dense import edges, tall
from lpwarm.methods.dense.vertex import Singular, Vertex
from lpwarm.model import arrays, policy
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats, Indices
from lpwarm.model.basis import BASIC, slack_basis, stacked
from lpwarm.model.problem import Problem, is_dense, of_parts
from lpwarm.native.blas import one_blas_thread
from lpwarm.warm.state import WarmState


def build(problem: Problem, warm: WarmState, job: Job) -> Guess | Answer:
    """On a dense LP, nearly always the optimal basis. On a sparse one, the auxiliary vertex."""
    if not is_dense(problem):
        return auxiliary.build(problem, warm, job)
    with one_blas_thread():
        if tall.is_tall(problem) and (guess := _by_few_rows(problem, warm, job)):
            return guess
        outcome = auxiliary.build(problem, warm, job)
        if isinstance(outcome, Answer):
            return outcome
        return dense.along_edges(problem, outcome.basis, job) or outcome


def _by_few_rows(problem: Problem, warm: WarmState, job: Job) -> Guess | None:
    """The algorithm on a sample of the rows, and then the edges. Nothing where they meet a ray."""
    A = dense.entries(problem, job)
    rows = tall.Rows(problem, A, job)
    rows.sample()
    for _ in range(policy.MOST_ROUNDS):
        sample = np.flatnonzero(rows.watched)
        outcome = auxiliary.build(_part(problem, A, sample), warm, job)
        if isinstance(outcome, Guess) or outcome.ray is None or not rows.block(outcome.ray):
            break
    if isinstance(outcome, Answer):
        return None

    n, status = problem.num_cols, np.full(sum(A.shape), BASIC, np.int8)
    status[:n], status[n + sample] = outcome.basis.col_status, outcome.basis.row_status
    try:
        vertex = Vertex(problem, A, status)
    except Singular:  # Phase I is unfinished.
        vertex = Vertex(problem, A, stacked(slack_basis(problem)))
    with suppress(Singular):
        ending, vertex = tall.descend(vertex, rows, job)
        return None if ending is edges.Ending.RAY else vertex.guess()
    return None


def _part(problem: Problem, A: Floats, rows: Indices) -> Problem:
    lower = np.concatenate([problem.col_lower, problem.row_lower[rows]])
    upper = np.concatenate([problem.col_upper, problem.row_upper[rows]])
    return of_parts(problem.c, arrays.matrix(A[rows], problem.num_cols), lower, upper, 0.0)
