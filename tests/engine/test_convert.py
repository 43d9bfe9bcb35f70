"""An LP comes out of HiGHS as it went in, however it is stored there."""

import highspy
import numpy as np
import pytest
from scipy import sparse

from lpwarm import InputError, Problem
from lpwarm.adapters import highs
from lpwarm.engine.convert import problem_of
from lpwarm.model import arrays

from support import highs_of


def lp_of(lines, *, by_rows=False, cost=1.0, upper=1.0):
    """A square LP whose lines are lists of (index, value), in the order given."""
    lp, size = highspy.HighsLp(), len(lines)
    lp.num_col_ = lp.num_row_ = size
    lp.col_cost_ = np.full(size, cost)
    lp.col_lower_ = lp.row_lower_ = [0.0] * size
    lp.col_upper_ = lp.row_upper_ = [upper] * size
    lp.a_matrix_.format_ = getattr(highspy.MatrixFormat, "kRowwise" if by_rows else "kColwise")
    lp.a_matrix_.start_ = np.cumsum([0, *map(len, lines)])
    lp.a_matrix_.index_ = [index for line in lines for index, _ in line]
    lp.a_matrix_.value_ = [value for line in lines for _, value in line]
    return lp


@pytest.mark.parametrize("by_rows", [False, True])
def test_lines_in_any_order_with_repeats_and_zeros_give_one_tidy_matrix(by_rows):
    rng = np.random.default_rng(0)
    for _ in range(200):
        lines = [rng.integers(4, size=(rng.integers(3), 2)).tolist() for _ in range(4)]
        dense = np.zeros((4, 4))
        for k, line in enumerate(lines):
            for index, value in line:
                dense[(k, index) if by_rows else (index, k)] += value
        A, expected = problem_of(lp_of(lines, by_rows=by_rows)).A, sparse.csc_array(dense)
        for part in "indptr", "indices", "data":
            assert np.array_equal(getattr(A, part), getattr(expected, part))


@pytest.mark.parametrize(
    ("lp", "message"),
    [
        (lp_of([[(0, 1e15)]]), r"A\[0, 0\]"),
        (lp_of([[(0, np.nan)]]), r"A\[0, 0\]"),
        (lp_of([[(0, 1)]], cost=np.inf), r"c\[0\]"),
        (lp_of([[(0, 1)]], upper=np.nan), "is NaN"),
    ],
)
def test_a_bad_number_is_named(lp, message):
    with pytest.raises(InputError, match=message):
        problem_of(lp)


def test_a_huge_bound_is_none():
    assert problem_of(lp_of([[(0, 1)]], upper=1e20)).col_upper[0] == np.inf


def test_an_object_beyond_32_bit_indices_is_left_to_highs(monkeypatch):
    h = highs_of(Problem([1, 1, 1], np.ones((3, 3)), 1))
    monkeypatch.setattr(arrays, "_LARGEST_INDEX", 8)
    assert "too large for 32-bit indices" in highs.run(h).notes[0]
    assert h.getObjectiveValue() == 1
