"""Each kernel against a few lines of NumPy. The walk and the corner have their own reference."""

import numpy as np
import pytest
from scipy import sparse

from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

inf = np.inf


def lp(m, n, density, seed=0):
    """A with one full row and one empty column, c, and bounds on [x; Ax] with an interior."""
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(m, n)) * (rng.random((m, n)) < density)
    A[0], A[:, -1] = 1.0, 0.0
    A = (A / np.linalg.norm(A, 2)).astype(np.float32).astype(float)
    lower, upper = -rng.uniform(0.1, 1, n + m), rng.uniform(0.1, 1, n + m)
    lower[n::3], upper[n + 1 :: 3] = -inf, inf
    return A, rng.normal(size=n), lower, upper


def by_columns(A):
    return compressed(sparse.csc_array(A))


def by_rows(A):
    return compressed(sparse.csr_array(A))


def conditions(A, c, lower, upper, x, y, at_bound=1e-7):
    n, allowance = len(c), kernels.Allowance(0, 0, 0, 0, 0, 0, at_bound, 0, 0)
    bounds = lower[:n], upper[:n], lower[n:], upper[n:]
    lp = kernels.GivenLp(by_columns(A), c, *bounds, np.zeros(0, np.int8))
    return kernels.conditions(lp, x, y, allowance)


def test_conditions():
    A, c = lp(7, 9, 0.5)[:2]
    x, y, ones = np.linspace(-1, 1, 9), np.linspace(-1, 1, 7), np.ones(16)
    found = conditions(A, c, -ones, ones, x, y)
    y[y * (A @ x + np.sign(y)) > 0] = 0  # Those rows are short of the bound that they push on.
    values, duals = np.append(x, A @ x), np.append(c - y @ A, y)
    np.testing.assert_allclose(np.concatenate(found.vectors()), [*x, *y, *A @ x, *c - y @ A])
    assert found.primal.largest == pytest.approx(abs(values).max() - 1)
    assert found.dual.largest == pytest.approx(abs(duals[:9][x != -np.sign(duals[:9])]).max())
    assert found.objective.value == pytest.approx(c @ x)
    assert found.dual_objective.value == pytest.approx(-abs(duals).sum())


def test_a_sum_keeps_a_term_that_doubles_would_lose():
    x, free = np.array([1e17, 1, -1e17]), np.full(4, inf)
    assert conditions(np.ones((1, 3)), np.ones(3), -free, free, x, np.zeros(1)).vectors()[2] == [1]


def test_the_ratio_test_takes_the_steepest_of_a_near_tie():
    values, rates, lower, upper = np.array([[0, 0, 0], [1, -4, 9], [0, -4.1, 0], [1, 0, inf]])
    assert kernels.ratio_test(values, rates, lower, upper, 0, 0) == (0, 1)
    assert kernels.ratio_test(values, rates, lower, upper, 0, 0.1) == (1, 1.025)
    assert kernels.ratio_test(values, rates, lower, upper, 5, 0) == (-1, inf)


def test_lists_become_arrays():
    assert kernels.floats([0.1, -inf]).tolist() == [0.1, -inf] and kernels.floats([]).size == 0
    assert kernels.integers([3, 2**31 - 1]).tolist() == [3, 2**31 - 1]


@pytest.mark.parametrize("layout", list(kernels.Layout))
def test_the_readers_of_text_survive_any_cut(layout):
    mps = (
        "NAME\nROWS\n N  é\nCOLUMNS\n    x         é         1e+2 $ c\nBOUNDS\n UP b x -1\nENDATA\n"
    )
    lp = "Max\n o-1: x[a-b] \\ c\nLazy Constraints\n 2 + x[ >= -1e\nEnd"
    for k in range(len(mps.encode()) - 1):
        assert isinstance(kernels.read_mps(mps.encode()[:k], layout, 1e15, 1e20), tuple)
    for k in range(len(lp)):
        assert isinstance(kernels.read_lp(lp[:k].encode(), "Gurobi", 1e15, 1e20), tuple)


def test_equilibrate():
    A = lp(7, 9, 0.6)[0][:, :-1] * 10.0 ** np.arange(8)
    rows, columns, entries = kernels.equilibrate(by_columns(A), 2, True)
    expected = A
    for size in (np.max, np.max, np.sum):
        sizes = np.outer(size(abs(expected), axis=1), size(abs(expected), axis=0))
        expected = expected / np.sqrt(sizes)
    np.testing.assert_allclose(rows[:, None] * A * columns, expected)
    np.testing.assert_allclose(entries, sparse.csc_array(expected).data)


def test_relax():
    A, _, lower, upper = lp(7, 9, 0.9)
    A, lower[9:], upper[9:] = A / np.linalg.norm(A, axis=1, keepdims=True), 0.2, 0.3
    got = kernels.relax(by_rows(A), lower, upper, np.zeros(7), np.zeros(9), 3, kernels.StopFlag())
    x = np.zeros(9)
    for row in [*A] * 3:
        x = np.clip(x + (np.clip(row @ x, 0.2, 0.3) - row @ x) * row, lower[:9], upper[:9])
    np.testing.assert_allclose(got, x)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize(("m", "n"), [(1, 2), (13, 21), (530, 2100), (700, 40)])
def test_pdhg(m, n, dense, threads):
    A, c, lower, upper = lp(m, n, 0.2)
    x0, tau, sigma = np.full(n, 0.05), 0.5, 1.5
    pair = np.append(x0, np.zeros(m))
    if dense:
        cols, rows = np.arange(n), np.arange(m)
        pdhg = kernels.DensePdhg(by_columns(A), c, lower, upper, pair)
    else:
        cols, rows = (np.argsort(-np.count_nonzero(A, axis)).astype(np.int32) for axis in (0, 1))
        both = np.append(cols, n + rows)
        pdhg = kernels.SparsePdhg(
            by_columns(A), by_rows(A), cols, rows, c[cols], lower[both], upper[both], pair[both]
        )
    pdhg.advance(9, 0, tau, sigma, threads)
    measures = pdhg.measure(tau, sigma)

    x, y = x0, np.zeros(m)
    for k in range(10):
        x_hat = np.clip(x - tau * (c - y @ A), lower[:n], upper[:n])
        t = A @ (2 * x_hat - x) - y / sigma
        y_hat = sigma * (np.clip(t, lower[n:], upper[n:]) - t)
        dx, dy, w = x_hat - x, y_hat - y, (k + 1) / (k + 2)
        x, y = w * (2 * x_hat - x) + (1 - w) * x0, w * (2 * y_hat - y)
    expected = x_hat[cols], y_hat[rows], (c - y_hat @ A)[cols]
    for got, wanted in zip(pdhg.pair(), expected, strict=True):
        np.testing.assert_allclose(got, wanted, atol=1e-11)
    assert measures.fixed_point == pytest.approx(dx @ dx / tau + dy @ dy / sigma + 2 * dy @ A @ dx)
    assert measures.primal_objective == pytest.approx(c @ x_hat)
    np.testing.assert_allclose(pdhg.gram(c[cols]), (A.T @ A @ c)[cols], atol=1e-11)


@pytest.mark.parametrize(
    ("start", "index", "width"), [([0, 2], [0, 5], 3), ([0, 2], [0, -1], 3), ([0, 3], [0, 1], 3)]
)
def test_a_malformed_matrix_is_refused(start, index, width):
    with pytest.raises(ValueError, match="sparse"):
        kernels.Sparse(np.int32(start), np.int32(index), np.ones(2), width)


def test_an_array_of_the_wrong_size_is_refused():
    A, c, lower, upper = lp(3, 4, 1)
    with pytest.raises(ValueError, match="wrong size"):
        conditions(A, c, lower, upper, np.zeros(3), np.zeros(3))
