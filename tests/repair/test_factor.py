"""The refined solves against exact fractions, and the parts of a sum against plain NumPy."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import linalg, sparse

from lpwarm.model.errors import Breakdown
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.repair.factor import Factor

exact = np.vectorize(Fraction, otypes=[object])


def factor_of(A, basic):
    return Factor(sparse.csc_array(A), sparse.csr_array(A), np.asarray(basic, bool))


@pytest.mark.parametrize("seed", range(5))
def test_both_solves_meet_their_equations_to_twenty_five_digits(seed):
    rng = np.random.default_rng(seed)
    A, given = rng.normal(size=(7, 9)), rng.normal(size=16) * (rng.random(16) < 0.7)
    basic = rng.permutation(16) < 7
    factor = factor_of(A, basic)

    found = factor.primal(given)
    values = exact(found.value) + exact(found.rest)
    assert abs(exact(A) @ values[:9] - values[9:]).max() < 1e-25
    assert np.array_equal(found.value[~basic], given[~basic])
    assert (found.spread[basic] > 0).all() and not found.spread[~basic].any()

    rates = factor.dual(given)
    for k in np.flatnonzero(~basic):
        edge = factor.primal(np.eye(16)[k])
        rate = exact(given) @ (exact(edge.value) + exact(edge.rest))
        error = rate - Fraction(rates.value[k]) - Fraction(rates.rest[k])
        assert abs(error) <= (1e-25 if k < 9 else 1e-15 * abs(rate))
    assert not rates.value[basic].any()


@pytest.mark.parametrize(
    ("A", "basic", "message"),
    [
        (np.eye(2), [1, 1, 1, 0], "wrong number"),
        (np.ones((2, 2)), [1, 1, 0, 0], "is singular"),
        (linalg.hilbert(20), np.arange(40) < 20, "near to singular"),
    ],
)
def test_a_basis_with_no_precise_solve_is_refused(A, basic, message):
    with pytest.raises(Breakdown, match=message):
        factor_of(A, basic).primal(np.ones(len(basic)))


def test_faint_terms_are_those_far_under_their_own_sum_but_for_noise():
    lines = compressed(sparse.csr_array([[1, 3e-9, 1], [0, 3e-9, 0], [1, 0, 0]]))
    v, first = np.array([2, 1, 1e-12]), np.array([0, 0, -1e-8])
    assert kernels.faint_sums(lines, v, first, 1e-11, 1e-7).tolist() == [3e-9, 0, -1e-8]


def test_a_term_is_rounded_by_its_coefficient_or_by_a_number_of_the_lp():
    lines = compressed(sparse.csr_array([[0.1, 0, 0], [0, 2, 0], [0, 0, 2], [4, 0, 0]]))
    v, is_given = np.array([1, 0.1, 0.1]), np.array([1, 1, 0, 1, 1, 1, 1], bool)
    sums, sizes = kernels.rounded_sums(lines, v, np.full(4, 8.0), is_given, 8), [0.1, 0.2, 0, 0]
    assert (sizes <= sums).all() and (sums / 2 <= sizes).all()
