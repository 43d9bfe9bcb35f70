"""Starts for stock SciPy."""

import warnings
from pathlib import Path

import numpy as np
import pytest
from dropin.scipy_form import arguments_of, assert_feasible
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, sparse

import lpwarm
from lpwarm.adapters import scipy as adapter
from lpwarm.adapters.scipy import basis_options, starting_point
from lpwarm.compare.families import generate

from support import DATA, close, needs_data

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

needs_basis_files = pytest.mark.skipif(
    not adapter._reads_bases(), reason="this SciPy cannot read a basis"
)


def revised(lp, x0=None):
    return optimize.linprog(**lp, method="revised simplex", x0=x0)


def assert_starts_scipy(lp):
    x0 = starting_point(**lp)
    assert_feasible(lp, x0)
    result = revised(lp, x0)
    assert result.status == 0
    assert result.fun == close(optimize.linprog(**lp).fun)
    return result


@pytest.mark.parametrize("family", ["mixed", "packing", "covering"])
@pytest.mark.parametrize("size", [10, 20, 30])
def test_the_point_halves_the_iterations(family, size):
    lps = [arguments_of(generate(family, size, seed), dense=True) for seed in range(5)]
    warm = sum(assert_starts_scipy(lp).nit for lp in lps)
    assert warm <= sum(revised(lp).nit for lp in lps) / 2


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 2**32))
@pytest.mark.filterwarnings("ignore:A_eq does not appear", "ignore:Diagonal number")
def test_degenerate_lps_with_every_kind_of_bound_and_singleton_rows(seed):
    random = np.random.default_rng(seed)
    pairs = np.array([(0, np.inf), (-np.inf, np.inf), (-np.inf, 2), (-1, 3), (1, 1), (0.1, 5)])
    bounds = random.choice(pairs, 8)
    x = np.clip(random.integers(-2, 3, 8), *bounds.T)
    A = random.integers(-3, 4, (8, 8)) * (random.random((8, 8)) < 0.4)
    A_ub = np.vstack([A[:6], np.eye(8) + 0.01, -np.eye(8) - 0.01])  # These keep it bounded.
    b_ub = A_ub @ x + np.concatenate([random.integers(0, 2, 6), np.full(16, 10)])
    lp = {"A_ub": A_ub, "b_ub": b_ub, "A_eq": A[6:], "b_eq": A[6:] @ x, "bounds": bounds}
    lp["c"] = random.integers(-3, 4, 8)

    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        x0 = starting_point(**lp)
    assert_feasible(lp, x0, 1e-9)
    normals = np.vstack(
        [
            A[6:],
            A_ub[b_ub - A_ub @ x0 < 1e-8],
            np.eye(8)[np.abs(bounds - x0[:, None]).min(axis=1) < 1e-8],
        ]
    )
    assert np.linalg.matrix_rank(normals) == 8
    if not doubts:
        assert revised(lp, x0).status != 6


@pytest.mark.filterwarnings("ignore:A_eq does not appear")
def test_a_degenerate_vertex_shows_scipy_its_basis():
    # An assignment has 15 ones, and a basis 29 columns. SciPy could not draw the other 14.
    assert_starts_scipy(arguments_of(generate("transport", 15, 0), dense=True))


@pytest.mark.filterwarnings("ignore:The revised simplex will probably fail")
def test_rows_of_large_numbers_usually_hold_exactly():
    # Near 1e6 a residual is zero or above 1e-10, and now and then no x in floats makes it zero.
    polished = plain = 0
    for seed in range(10):
        problem = generate("packing", 10, seed)
        problem = problem.replace(row_upper=1e6 * problem.row_upper)
        lp = arguments_of(problem, dense=True)
        polished += revised(lp, starting_point(**lp)).success
        plain += revised(lp, lpwarm.warm_start(problem).x).success
    assert plain < 7 <= polished


def test_columns_forced_to_zero_draw_a_warning():
    # Twelve rows like x₁ + x₂ = 0: no point can show SciPy which column of each is basic.
    A = np.kron(np.eye(12), np.ones(4))
    with pytest.warns(optimize.OptimizeWarning, match="too degenerate"):
        x0 = starting_point(np.ones(48), A_eq=A, b_eq=np.zeros(12))
    assert not x0.any()


def test_a_bound_that_swallows_the_vertex_leaves_it_as_it_was():
    with pytest.warns(optimize.OptimizeWarning, match="badly scaled"):
        x0 = starting_point([1, 1], A_eq=[[1, 1], [1, -1]], b_eq=[3, 1], bounds=(-1e18, None))
    assert x0 == close([2, 1])


def test_a_large_sparse_lp_is_not_made_dense():
    with pytest.warns(optimize.OptimizeWarning, match="too large"):
        x0 = starting_point(np.ones(5000), A_eq=sparse.eye_array(5000), b_eq=np.ones(5000))
    assert x0 == close(np.ones(5000))


@needs_data
@pytest.mark.parametrize("name", ["afiro", "adlittle", "kb2", "sc105", "share2b", "stocfor1"])
def test_netlib(name):
    assert_starts_scipy(arguments_of(lpwarm.read(DATA / f"netlib/{name}.mps.gz"), dense=True))


@needs_basis_files
def test_the_basis_halves_the_iterations():
    lps = [arguments_of(generate("mixed", 100, seed)) for seed in range(3)]
    warm = cold = 0
    for lp in lps:
        with basis_options(**lp) as options:
            result = optimize.linprog(**lp, options=options)
        expected = optimize.linprog(**lp)
        assert result.fun == close(expected.fun)
        warm, cold = warm + result.nit, cold + expected.nit
    assert warm <= cold / 2


@needs_basis_files
def test_the_basis_covers_a_ub_then_a_eq():
    # The only feasible point is (1, 2, 3), so the start is optimal.
    lp = {"A_ub": [[1, 1, 1]], "b_ub": [9], "A_eq": np.tri(3), "b_eq": [1, 3, 6], "c": [1, 1, 1]}
    with basis_options(**lp) as options, warnings.catch_warnings(action="ignore"):
        result = optimize.linprog(**lp, options=options | {"presolve": False})
    assert (result.nit, result.x) == (0, close([1, 2, 3]))


@needs_basis_files
def test_the_block_is_quiet_and_leaves_nothing_behind(recwarn):
    filters = list(warnings.filters)
    with pytest.raises(KeyError), basis_options([-1], [[1]], [1]) as options:
        assert optimize.linprog([-1], [[1]], [1], options=options).fun == -1
        raise KeyError
    assert not recwarn
    assert not Path(options["read_basis_file"]).parent.exists()
    assert warnings.filters == filters


def test_a_scipy_that_ignores_the_basis_is_too_old(monkeypatch):
    def old_linprog(*arguments, options):
        return stock(*arguments, options={"presolve": options["presolve"]})

    stock = optimize.linprog
    monkeypatch.setattr(optimize, "linprog", old_linprog)
    monkeypatch.setattr(adapter, "_reads_bases", adapter._reads_bases.__wrapped__)
    with pytest.raises(lpwarm.StartError, match="too old"), basis_options([1]):
        pass


def enter_basis_options(**lp):
    with basis_options(**lp):
        pass


@pytest.mark.parametrize(
    "start", [starting_point, pytest.param(enter_basis_options, marks=needs_basis_files)]
)
@pytest.mark.parametrize(
    ("lp", "error", "words"),
    [
        ({"A_ub": [[1, 1]], "b_ub": [-1]}, lpwarm.StartError, "infeasible"),
        ({"A_ub": [[1, -1]], "b_ub": [1]}, lpwarm.StartError, "unbounded"),
        ({"A_ub": [[1, 1]], "b_ub": [1, 2]}, lpwarm.InputError, "b_ub has 2 entries"),
        ({"A_eq": [[1, 1]], "b_eq": [np.nan]}, lpwarm.InputError, r"b_eq\[0\] is nan"),
        ({"bounds": [(0, 1)] * 3}, lpwarm.InputError, "bounds has shape"),
    ],
)
def test_errors_say_what_is_wrong(start, lp, error, words):
    with pytest.raises(error, match=words):
        start(c=[-1, -1], **lp)


@pytest.mark.parametrize(
    ("lp", "expected"),
    [
        ({"c": [1, -1], "bounds": (0, 2)}, [0, 2]),
        ({"c": [1, 1], "A_eq": np.eye(2), "b_eq": [3, 4]}, [3, 4]),
        ({"c": 1, "A_ub": [[0]], "b_ub": 1, "bounds": (5, 5)}, [5]),
    ],
)
def test_lps_that_scipys_presolve_empties(lp, expected):
    assert starting_point(**lp) == close(expected)
