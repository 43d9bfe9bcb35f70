"""Every spelling of the arguments gives SciPy's answer, and every wrong one SciPy's error."""

import copy

import numpy as np
import pandas as pd
import pytest
from dropin.scipy_form import assert_optimal
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, sparse

import lpwarm

from support import close


def with_duplicates(A):
    """Each entry as two that sum to it."""
    rows, columns = (np.tile(index.ravel(), 2) for index in np.indices(A.shape))
    data = np.concatenate([A.ravel() - 1, np.ones(A.size)])
    return sparse.coo_array((data, (rows, columns)), shape=A.shape)


VECTORS = [
    *(np.array, list, tuple, pd.Series, np.float32, np.int16, np.ma.array),
    lambda v: v[:, None],
    lambda v: [v.tolist()],
    lambda v: v.astype(object),
    lambda v: v[0] if v.size == 1 else v.repeat(2)[::2],
]
MATRICES = [
    *(np.array, np.asfortranarray, pd.DataFrame, np.float32, np.int8, with_duplicates),
    *(sparse.csr_array, sparse.csc_array, sparse.coo_matrix, sparse.lil_matrix, sparse.dok_array),
    *(sparse.bsr_array, sparse.dia_array),
    lambda A: sparse.csr_matrix(A.astype(np.int8)),
    lambda A: sparse.csr_matrix(A).todense(),
    lambda A: A.tolist() or None,
]
PAIRS = [(0, np.inf), (-np.inf, np.inf), (-np.inf, 2), (-1, 3), (1, 1), (0, 5)]
BOUNDS = [
    *(np.array, pd.DataFrame, np.float32),
    lambda pairs: [tuple(None if np.isinf(b) else int(b) for b in pair) for pair in pairs],
    lambda pairs: np.where(np.isinf(pairs), np.nan, pairs),
]
SHARED_BOUNDS = [tuple, list, lambda pair: [tuple(pair)], lambda pair: pair[:, None]]


@st.composite
def spelled_lps(draw):
    """A small LP in whole numbers, as plain arrays and in some other spelling."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))

    def pick(choices):
        return choices[random.integers(len(choices))]

    n, shared = random.integers(1, 7), random.random() < 0.3
    bounds = np.array([pick(PAIRS)] * n if shared else [pick(PAIRS) for _ in range(n)], float)
    inside = np.clip(random.integers(-2, 3, n), *bounds.T)
    lp = {"c": random.integers(-3, 4, n) * 1.0, "bounds": bounds}
    for kind, rows, spread in (("ub", 6, [-1, 0, 0, 1, 2, 3]), ("eq", 3, [0, 0, 0, 0, 1])):
        A = lp[f"A_{kind}"] = random.integers(-3, 4, (random.integers(rows), n)) * 1.0
        lp[f"b_{kind}"] = A @ inside + random.choice(spread, len(A))
    spelled = {name: pick(VECTORS)(lp[name]) for name in ("c", "b_ub", "b_eq")}
    spelled |= {name: pick(MATRICES)(lp[name]) for name in ("A_ub", "A_eq")}
    spelled["bounds"] = pick(SHARED_BOUNDS)(bounds[0]) if shared else pick(BOUNDS)(bounds)
    spelled["method"] = pick(["highs", "HiGHS", "highs-ds", "HIGHS-DS"])
    return lp, spelled


def contents(arguments):
    return [v.toarray() if sparse.issparse(v) else np.array(v) for v in arguments.values()]


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(spelled_lps(), st.sampled_from(["auto", "auxiliary"]))
def test_every_spelling_goes_through_the_pipeline_and_matches_scipy(lps, warm_start):
    lp, spelled = lps
    expected = optimize.linprog(**copy.deepcopy(spelled))
    before = copy.deepcopy(spelled)
    result = lpwarm.linprog(**spelled, warm_start=warm_start)

    np.testing.assert_equal(contents(spelled), contents(before))
    assert not any("SciPy" in note for note in result.report.notes)
    assert (result.status, result.success) == (expected.status, expected.success)
    assert result.message.partition("(")[0] == expected.message.partition("(")[0]
    for name, value in expected.items():
        assert np.shape(result[name]) == np.shape(value), name
        assert (result[name] is None) == (value is None), name
    if result.success:
        assert result.fun == close(expected.fun)
        assert_optimal(lp, result)


@pytest.mark.parametrize("bounds", [None, [], [[]], (), (0, None), [(0, np.inf)], (0, np.nan)])
def test_spellings_of_the_default_bounds(bounds):
    result = lpwarm.linprog([1, -1], [[1, 1]], [3], bounds=bounds)
    assert result.x.tolist() == [0, 3]
    assert result.basis is not None


def test_duplicate_entries_of_small_integers_do_not_overflow():
    A = sparse.coo_array((np.int8([100, 100]), ([0, 0], [0, 0])))
    assert lpwarm.linprog([-1], A, [400]).x == close([2])


def test_residuals_use_huge_bounds_as_given():
    result = lpwarm.linprog([1], [[1]], [1e25], bounds=(2, 1e30))
    assert (result.slack[0], result.upper.residual[0]) == (1e25, 1e30)


@pytest.mark.parametrize(
    "wrong",
    [
        {"c": None},
        {"c": []},
        {"c": [1, np.nan]},
        {"c": [[1, 2], [3, 4]]},
        {"c": ["a", "b"]},
        {"c": [1j, 2]},
        {"A_ub": [1, 1]},
        {"A_ub": [[1, 1, 1]]},
        {"A_ub": [[1, None]]},
        {"A_ub": [[1, 1], [1]]},
        {"A_ub": sparse.csr_array([[1, np.inf]])},
        {"A_ub": None},
        {"b_ub": None},
        {"b_ub": [np.inf]},
        {"b_ub": [1, 2]},
        {"A_eq": [[1, 1]]},
        {"b_eq": [1]},
        {"bounds": [(0, 1)] * 3},
        {"bounds": [(0, 1), None]},
        {"bounds": 5},
        {"bounds": [[(0, 1)] * 2]},
        {"bounds": optimize.Bounds(0, 1)},
        {"method": "cplex"},
        {"method": None},
        {"callback": print},
        {"options": ["presolve"]},
        {"x0": [1, 2, 3]},
        {"x0": [1, np.nan]},
    ],
)
@pytest.mark.filterwarnings("ignore:x0 is used only")
def test_wrong_input_raises_as_scipy_does(wrong):
    arguments = {"c": [1, 2], "A_ub": [[1, 1]], "b_ub": [1]} | wrong
    with pytest.raises((ValueError, TypeError, AttributeError, NotImplementedError)) as expected:
        optimize.linprog(**arguments)
    with pytest.raises(expected.type) as raised:
        lpwarm.linprog(**arguments)
    assert (raised.type, str(raised.value)) == (expected.type, str(expected.value))
