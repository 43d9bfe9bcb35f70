"""Folding, on LPs that are made of shuffled copies of a small one."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reducible import new_job, simplex
from scipy import sparse

from lpwarm import Problem
from lpwarm.check import verify
from lpwarm.engine.job import Stopped
from lpwarm.engine.settings import Settings
from lpwarm.methods.finish import to_optimum
from lpwarm.model.problem import violation
from lpwarm.pipeline.attempt import finish
from lpwarm.presolve.folding import fold

from random_lps import assert_vertex, quick
from rational import assert_certificate
from support import close, plain_highs

inf = np.inf


def symmetric_lp(m, n, seed):
    """Each line stands for 2, 4 or 6. A block has equal sums along its rows, and its columns."""
    rng = np.random.default_rng(seed)
    heights, widths = rng.choice([2, 4, 6], m), rng.choice([2, 4, 6], n)

    def block(height, width):
        period = math.gcd(height, width)
        entries = rng.choice([0, 0, 0, 1, -1, 2, 0.375], period)
        return entries[np.add.outer(np.arange(height), np.arange(width)) % period]

    A = np.block([[block(height, width) for width in widths] for height in heights])
    rows, cols = rng.permutation(len(A)), rng.permutation(A.shape[1])
    middle = A @ np.repeat(rng.integers(0, 3, n), widths)
    middle += np.repeat(rng.choice([0, 0, 0, 0, 5], m), heights)
    below, above = np.repeat(rng.choice([0, 1, inf], (2, m)), heights, axis=1)
    c, lower, upper = (
        np.repeat(rng.choice(values, n), widths)[cols]
        for values in ([-1, 0, 1, 2], [0, 0, -inf], [2, 3, inf])
    )
    sides = (middle - below)[rows], (middle + above)[rows]
    return Problem(c, A[rows][:, cols], *sides, lower, upper, offset=0.5)


def path_lp(n):
    """Only the way to the nearer end tells its columns apart, and that takes n / 2 rounds."""
    return Problem(np.ones(n), sparse.eye_array(n - 1, n) + sparse.eye_array(n - 1, n, k=1), 1)


@quick(150)
@given(st.integers(1, 5), st.integers(1, 5), st.integers(0, 10**6))
def test_the_folded_answer_unfolds_to_the_whole_one(m, n, seed):
    problem, job = symmetric_lp(m, n, seed), new_job()
    folded = fold(problem, job)
    assert folded.problem.num_rows <= m and folded.problem.num_cols <= n
    answer = simplex(folded.problem)[0]
    status, objective = plain_highs(problem, presolve="off")[:2]
    assert answer.status == status
    if status != "optimal":
        if answer.ray is not None:  # HiGHS gives none for an empty matrix.
            assert_certificate(problem, status, folded.verdict(answer).ray)
        return
    pair = folded.unfolded(answer.x, answer.row_duals)
    assert violation(problem, pair.x) < 1e-9
    assert problem.c @ pair.x + problem.offset == close(objective)
    assert pair.z == close(problem.c - pair.y @ problem.A)
    vertex = verify(
        problem, finish(problem, to_optimum(problem, pair, job), job), Settings()
    ).answer
    assert_vertex(problem, vertex.x, vertex.basis)
    assert problem.c @ vertex.x + problem.offset == close(objective)


def test_a_long_path_folds_in_two():
    classes = fold(path_lp(4000), new_job()).col_class
    assert classes.tolist() == [*range(2000), *reversed(range(2000))]


def test_entries_match_by_their_sums():
    problem = Problem([1, 1, 1, 1], [[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 2, 0], [0, 0, 0, 2]], 3)
    assert fold(problem, new_job()).problem.A.toarray().tolist() == [[2]]


@pytest.mark.parametrize("field", ["c", "col_lower", "col_upper", "row_lower", "row_upper"])
def test_one_number_that_differs_breaks_the_symmetry(field):
    problem = path_lp(40).replace(col_upper=5, row_upper=7)
    assert fold(problem, new_job()) is not None
    numbers = getattr(problem, field).copy()
    numbers[0] += 1e-7
    assert fold(problem.replace(**{field: numbers}), new_job()) is None


def test_a_column_unfolds_to_its_own_bound():
    upper = [0.3, 0.1 + 0.2]
    folded = fold(Problem([-1, -1], [[1, 1], [1, 1]], None, 5, 0, upper), new_job())
    assert folded.unfolded(folded.problem.col_upper, np.zeros(1)).x.tolist() == upper


def test_distinct_costs_end_the_search_before_the_matrix_is_read():
    job, problem = new_job(), Problem(np.arange(300), np.ones((300, 300)), 1)
    assert fold(problem, job) is None
    assert 0 < job.work < problem.A.nnz


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0)])
def test_an_empty_matrix_is_no_fault(shape):
    folded = fold(Problem(np.ones(shape[1]), np.zeros(shape)), new_job())
    assert (folded and folded.problem.A.shape) == {(0, 3): (0, 1)}.get(shape)


def test_a_stop_is_heeded():
    job = new_job()
    job.stop()
    with pytest.raises(Stopped):
        fold(path_lp(40), job)
