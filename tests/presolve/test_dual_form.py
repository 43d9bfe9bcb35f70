"""The dual form, on LPs with every kind of bound and many columns of one entry."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from reducible import assert_optimal_basis, reducible_lp, simplex
from scipy import sparse

from lpwarm import Problem
from lpwarm.presolve.dual_form import dual_of, dual_pays, dual_shape

from random_lps import quick
from rational import assert_certificate
from support import close, plain_highs


@quick(400)
@given(st.integers(1, 8), st.integers(1, 24), st.integers(0, 10**6), st.booleans())
def test_the_duals_answer_comes_back_as_the_lps_own(m, n, seed, solvable):
    problem = reducible_lp(m, n, seed, solvable=solvable)
    status, objective = plain_highs(problem, presolve="off")[:2]
    if (dual := dual_of(problem)) is None:
        assert status != "optimal"
        return
    lp = dual.problem
    boxed = np.count_nonzero(np.isfinite(lp.col_upper - lp.col_lower))
    assert dual_shape(problem) == (*lp.A.shape, lp.A.nnz, boxed)
    answer = dual.back(theirs := simplex(lp)[0])
    if status == "optimal":
        assert_optimal_basis(problem, answer)
        assert problem.c @ answer.x + problem.offset == close(objective)
        assert lp.c @ theirs.x + lp.offset == close(-objective)
    elif answer is None:
        assert theirs.status == "infeasible" or theirs.ray is None
    else:
        assert answer.status == status == "infeasible"
        assert_certificate(problem, status, answer.ray)


def test_the_dual_of_a_median_has_one_row():
    samples = np.random.default_rng(0).normal(size=101)
    A = sparse.hstack([np.ones((101, 1)), sparse.eye_array(101), -sparse.eye_array(101)])
    is_residual = np.arange(203) > 0
    problem = Problem(is_residual, A, samples, samples, np.where(is_residual, 0, -np.inf))
    assert dual_shape(problem) == (1, 101, 101, 101)
    dual = dual_of(problem)
    assert dual_pays(problem) and not dual_pays(dual.problem)
    assert dual.back(simplex(dual.problem)[0]).x[0] == close(np.median(samples))


def test_a_tall_lp_with_nothing_to_flip_stays_as_it_is():
    cover = Problem(np.ones(5), np.random.default_rng(0).random((100, 5)), 1)
    assert dual_shape(cover).rows == 5 and not dual_pays(cover)
