"""Problems and bases take what users have, and name what is wrong."""

import numpy as np
import pytest
from scipy import sparse

from lpwarm import Basis, InputError, Problem
from lpwarm.model import arrays

inf, nan = np.inf, np.nan
A = np.array([[1.0, 0.0], [2.0, 3.0]])
GOOD = {"c": [1, 2], "A": A, "row_lower": [0, 0], "row_upper": [1, 1]}


@pytest.mark.parametrize(
    "matrix",
    [
        A.tolist(),
        A.astype(np.int8),
        np.asfortranarray(A, dtype=np.float32),
        sparse.csr_matrix(A),
        sparse.lil_array(A.astype(int)),
        sparse.coo_array(([1, 1, 1, 3, 0], ([0, 1, 1, 1, 0], [0, 0, 0, 1, 1]))),
        sparse.csc_array(([2.0, 1.0, 3.0], np.array([1, 0, 1]), np.array([0, 2, 3]))),
    ],
)
def test_every_form_of_matrix_is_kept_in_one(matrix):
    kept = Problem([1, 2], matrix).A
    assert (kept.data.tolist(), kept.indices.tolist()) == ([1, 2, 3], [0, 1, 1])
    assert (kept.format, kept.dtype, kept.indices.dtype) == ("csc", np.float64, np.int32)


def test_bounds_may_be_one_number_absent_or_huge():
    problem = Problem([1, 2], A, None, [1e20, 5], -1e30, 7)
    assert problem.row_lower.tolist() == problem.col_lower.tolist() == [-inf, -inf]
    assert (problem.row_upper.tolist(), problem.col_upper.tolist()) == ([inf, 5], [7, 7])


def test_the_users_arrays_stay_their_own():
    c, upper = np.ones(2), np.array([1e20, 1])
    matrix = sparse.csc_array(([2.0, 0.0], [1, 0], [0, 2, 2]))
    problem = Problem(c, matrix, None, upper)
    c[0] = matrix.data[0] = 9
    assert (problem.c[0], problem.A[1, 0]) == (1, 2)
    assert (upper[0], matrix.indices.tolist()) == (1e20, [1, 0])
    with pytest.raises(ValueError, match="read-only"):
        problem.c[0] = 3


def test_replace_checks_what_changes_and_shares_the_rest():
    problem = Problem(**GOOD)
    changed = problem.replace(c=[5, 6])
    assert changed.A is problem.A and (changed.c[0], problem.c[0]) == (5, 1)
    for changes in ({"c": [1]}, {"A": [[1, 2]]}, {"cost": [1, 2]}):
        with pytest.raises(InputError, match=next(iter(changes))):
            problem.replace(**changes)


def corrupt():
    matrix = sparse.csr_array(A)
    matrix.indices[0] = 10**6
    return matrix


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"c": [1, nan]}, r"c\[1\] is nan"),
        ({"c": [inf, 1]}, r"c\[0\] is inf"),
        ({"c": [[1, 2]]}, "c has shape"),
        ({"c": ["a", "b"]}, "c must hold real numbers"),
        ({"c": [1j, 1]}, "c must hold real numbers"),
        ({"A": [[1, 2], [nan, 3]]}, r"A\[1, 0\] is nan"),
        ({"A": sparse.csr_array([[1, 1e15], [0, 3]])}, r"A\[0, 1\]"),
        ({"A": [[1, 2, 3]]}, r"A has shape \(1, 3\)"),
        ({"A": [[1, 2], [3]]}, "A must hold real numbers"),
        ({"A": corrupt()}, "A is not a valid sparse matrix"),
        ({"row_lower": [0]}, "row_lower has 1 entries, not 2"),
        ({"col_upper": [1, nan]}, r"col_upper\[1\] is NaN"),
        ({"offset": nan}, "offset"),
        ({"maximize": "yes"}, "maximize"),
        ({"col_names": "xy"}, "col_names must be a sequence"),
        ({"row_names": ["a", 2]}, r"row_names\[1\] is 2"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        Problem(**GOOD | changes)


@pytest.mark.parametrize(
    ("statuses", "message"),
    [([0, 7], r"col_status\[1\] is 7"), ([0.5], "vector of"), ([[0]], "vector of")],
)
def test_a_bad_basis_is_named(statuses, message):
    with pytest.raises(InputError, match=message):
        Basis(statuses, [])


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
def test_a_matrix_beyond_32_bit_indices_is_refused(form, monkeypatch):
    monkeypatch.setattr(arrays, "_LARGEST_INDEX", 8)
    assert Problem([1, 1], form(np.ones((4, 2)))).A.nnz == 8
    with pytest.raises(InputError, match="32-bit indices: 3 × 3, 9 nonzeros"):
        Problem([1, 1, 1], form(np.ones((3, 3))))


def test_too_many_rows_are_refused_before_anything_is_allocated():
    with pytest.raises(InputError, match="32-bit indices: 1099511627776 × 1"):
        Problem([1], sparse.coo_array((2**40, 1)))
