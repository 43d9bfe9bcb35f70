"""Small random LPs of every awkward kind, and the tests' own judges of an answer."""

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from scipy import sparse

import lpwarm
from lpwarm import BasisStatus

inf = np.inf
KINDS = ("generic", "degenerate", "rank-deficient", "badly scaled", "infeasible", "unbounded")
METHODS = ("auxiliary", "projection", "first-order", "barrier", "sifting", "interior")


def quick(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def random_lp(kind, m, n, seed, density=0.7):
    """An LP of the kind, and a point that is feasible unless the kind is "infeasible"."""
    rng = np.random.default_rng(seed)
    whole = kind in ("degenerate", "rank-deficient")

    def draw(*shape):
        return rng.integers(-3, 4, shape).astype(float) if whole else rng.normal(size=shape)

    A = draw(m, n) * (rng.random((m, n)) < density)
    if kind == "rank-deficient" and m > 1:
        A[m // 2 :] = draw(m - m // 2, m // 2) @ A[: m // 2]
    x, c = draw(n), draw(n)
    values = np.concatenate([x, A @ x])
    below, above = (np.abs(draw(n + m)) * (rng.random(n + m) < 0.8) for _ in range(2))
    open_share = 0.6 if kind == "unbounded" else 0.25
    lower = np.where(rng.random(n + m) < open_share, -inf, values - below)
    upper = np.where(rng.random(n + m) < open_share, inf, values + above)
    fixed = rng.random(n + m) < (0.4 if kind == "rank-deficient" else 0.1)
    lower[fixed] = upper[fixed] = values[fixed]
    if kind == "infeasible" and m > 1:
        A[-1], upper[n], lower[n] = A[0], values[n], -inf
        lower[-1], upper[-1] = values[n] + 1, inf
    if kind == "badly scaled":
        scale = 10.0 ** rng.uniform(-2.5, 2.5, n + m)
        A, c, x = scale[n:, None] * A / scale[:n], c / scale[:n], x * scale[:n]
        lower, upper = lower * scale, upper * scale
    bounds = lower[n:], upper[n:], lower[:n], upper[:n]
    return lpwarm.Problem(c, A, *bounds, maximize=bool(seed % 2), offset=1.5), x


def lps(kinds=KINDS):
    sizes = st.integers(0, 12), st.integers(1, 12)
    return st.builds(random_lp, st.sampled_from(kinds), *sizes, st.integers(0, 10**6))


def sparse_lp(m, n, seed, per_column=3):
    """A sparse LP with an optimum: half its rows are equalities, and a few columns are boxed."""
    rng = np.random.default_rng(seed)
    A = np.zeros((m, n))
    A[rng.integers(0, m, (per_column, n)), np.arange(n)] = rng.normal(size=(per_column, n))
    x, equal = rng.uniform(0.5, 1.5, n), np.arange(m) < min(m, n) // 2
    lower = A @ x - np.where(equal, 0, rng.uniform(0.1, 1, m))
    c = A.T @ rng.random(m) + rng.random(n)
    boxes = np.where(rng.random(n) < 0.2, 2.0, inf)
    return lpwarm.Problem(c, A, lower, np.where(equal, lower, inf), 0, boxes), x


def bounds_of(problem):
    return (
        np.concatenate([problem.col_lower, problem.row_lower]),
        np.concatenate([problem.col_upper, problem.row_upper]),
    )


def assert_vertex(problem, x, basis):
    """`x` is feasible, each nonbasic entry is where its status says, and the basis is regular."""
    A, (lower, upper) = problem.A.toarray(), bounds_of(problem)
    values, status = np.append(x, A @ x), np.append(basis.col_status, basis.row_status)
    slack = 2e-7 + 1e-10 * np.append(abs(x), abs(A) @ abs(x))
    assert (values >= lower - slack).all() and (values <= upper + slack).all()
    for code, place in (BasisStatus.LOWER, lower), (BasisStatus.UPPER, upper):
        assert (abs(values - place) <= slack)[status == code].all()
    at_zero = status == BasisStatus.ZERO
    assert (abs(values) <= slack)[at_zero].all() and np.isinf([lower, upper])[:, at_zero].all()
    B = np.hstack([A, -np.eye(len(A))])[:, status == BasisStatus.BASIC]
    assert B.shape == (len(A), len(A))
    if B.size:
        B = B / abs(B).max(axis=0)
        assert np.linalg.matrix_rank(B / abs(B).max(axis=1, keepdims=True)) == len(A)


def assert_optimal(problem, solution):
    """The optimality conditions, in HiGHS's signs."""
    A, (lower, upper) = problem.A.toarray(), bounds_of(problem)
    x, y = solution.x, solution.row_duals
    assert_vertex(problem, x, solution.basis)
    np.testing.assert_allclose(solution.row_values, A @ x, atol=1e-7)
    np.testing.assert_allclose(solution.reduced_costs, problem.c - y @ A, atol=1e-6)
    values = np.append(x, A @ x)
    duals = np.append(solution.reduced_costs, y) * (-1 if problem.maximize else 1)
    assert (values - lower)[duals > 1e-6].max(initial=0) < 1e-6
    assert (upper - values)[duals < -1e-6].max(initial=0) < 1e-6


def packings(m, n, count):
    """LPs with one matrix, and with costs that have nothing in common."""
    rng = np.random.default_rng(0)
    A = sparse.random_array((m, n), density=5 / m, rng=rng)
    return [
        lpwarm.Problem(rng.normal(-0.5, 1, n), A, None, A.sum(axis=1) / 3, 0, 1)
        for _ in range(count)
    ]
