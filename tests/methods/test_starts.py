"""Each of the other methods saves most of the pivots on the LPs that it is for."""

from itertools import permutations

import numpy as np
import pytest
from scipy import optimize, sparse, spatial

import lpwarm
from lpwarm.compare import generate
from lpwarm.methods import barrier, sifting
from lpwarm.model import policy
from lpwarm.model.answer import Answer
from lpwarm.model.pair import Pair

from random_lps import assert_optimal, sparse_lp
from rational import assert_certificate
from support import close, plain_highs

OFF = {"presolve": "off"}


@pytest.mark.parametrize("method", ["first-order", "barrier", "interior"])
@pytest.mark.parametrize(
    "problem", [generate("set-cover", 150), generate("quantile", 300), sparse_lp(300, 700, 0)[0]]
)
def test_a_point_near_the_optimum_saves_most_pivots(problem, method):
    cold, warm = (lpwarm.solve(problem, name, options=OFF) for name in ("cold", method))
    assert warm.objective == close(cold.objective) and warm.report.fallback is None
    assert warm.report.pivots < cold.report.pivots / 4
    assert_optimal(problem, warm)


def test_a_free_row_has_no_dual_to_cross_over_with():
    problem = sparse_lp(30, 60, seed=0)[0]
    problem = problem.replace(
        row_lower=np.append(problem.row_lower[:-3], [-np.inf] * 3), col_upper=9
    )
    solution = lpwarm.solve(problem, "barrier", options=OFF)
    assert (solution.objective, solution.report.fallback) == (close(plain_highs(problem)[1]), None)


def test_pdhg_starts_from_x0():
    # Every point of the segment x + y = 2 is optimal, so the first point decides the vertex.
    problem = lpwarm.Problem([1, 1], [[1, 1]], [2])
    for x0 in ([2, 0], [0, 2]):
        assert lpwarm.solve(problem, "first-order", x0=x0).x == close(x0)


@pytest.mark.parametrize("shape", [(15, 4000), (4000, 15)])
def test_sifting_solves_a_lopsided_lp_and_proves_its_verdicts(shape):
    problem = sparse_lp(*shape, seed=1, per_column=shape[0] // 2)[0]
    solution = lpwarm.solve(problem, "sifting")
    assert solution.objective == close(plain_highs(problem)[1])
    assert solution.report.fallback is None

    unbounded = problem.replace(A=abs(problem.A), c=-np.ones(shape[1]), row_upper=None)
    infeasible = unbounded.replace(row_lower=1, col_upper=1e-5)
    for changed, status in (unbounded, "unbounded"), (infeasible, "infeasible"):
        solution = lpwarm.solve(changed, "sifting")
        assert (solution.status, solution.report.fallback) == (status, None)
        assert_certificate(changed, status, solution.ray)


@pytest.mark.parametrize("is_tall", [False, True])
def test_sifting_takes_back_what_it_thinned_out_and_needs_no_mending(is_tall, monkeypatch):
    monkeypatch.setattr(policy, "MOST_BATCHES", 1)
    n, points = 120, np.random.default_rng(0).random((2, 120, 2))
    distances = 1e-4 * spatial.distance.cdist(*points)  # Near HiGHS's absolute tolerances.
    A = sparse.csr_array(np.vstack([np.kron(*ab) for ab in permutations([np.eye(n), np.ones(n)])]))
    tall = lpwarm.Problem(np.ones(2 * n), A.T, None, distances.ravel(), None, None, maximize=True)
    solution = lpwarm.solve(
        tall if is_tall else lpwarm.Problem(distances.ravel(), A, 1, 1), "sifting"
    )
    least = distances[optimize.linear_sum_assignment(distances)].sum()
    assert solution.objective == pytest.approx(least, rel=1e-9)
    assert solution.report.fallback is None and "mend" not in solution.report.seconds


def test_the_barrier_method_refuses_a_factor_that_would_not_fit():
    problem = generate("set-cover", 6000)
    solution = lpwarm.solve(problem, "barrier", options=OFF | {"simplex_iteration_limit": 1})
    assert "too dense" in solution.report.fallback


def test_a_few_long_columns_do_not_fill_the_barrier_methods_factor():
    problem = generate("quantile", 1000)
    solution = lpwarm.solve(problem, "barrier", threads=1, options=OFF)
    assert_optimal(problem, solution)
    assert (solution.report.method, solution.report.fallback) == ("barrier", None)


@pytest.mark.parametrize("seed", range(8))
def test_the_barrier_method_with_any_dense_columns(monkeypatch, seed):
    """Equations that hold only through those columns leave the rest of the matrix singular."""
    problem = sparse_lp(60, 90, seed, per_column=2)[0]
    apart = np.flatnonzero(np.random.default_rng(seed).random(90) < (seed + 1) / 8)
    monkeypatch.setattr(barrier.system, "dense_columns", lambda _: apart.astype(np.int32))
    solution = lpwarm.solve(problem, "barrier", options=OFF)
    assert solution.objective == close(plain_highs(problem)[1])
    assert solution.report.fallback is None and solution.report.pivots < 5


def test_sifting_takes_in_the_row_that_blocks_a_ray():
    """All but the last row are loose limits on x. Only that one stops y."""
    A = np.array([[1.0, 0.0]] * 5000 + [[0.0, 1.0]])
    problem = lpwarm.Problem([-1, -1], A, None, np.arange(1.0, 5002.0))
    subset = sifting._Subset(problem, Pair(np.full(2, 0.5), np.zeros(5001), np.zeros(2)))
    assert 5000 not in subset.rows
    assert subset.grow(Answer(lpwarm.Status.UNBOUNDED, np.zeros(2), ray=np.array([0.0, 1.0])))
    assert 5000 in subset.rows
