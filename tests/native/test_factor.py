"""The Cholesky factor and the barrier method's step, against dense NumPy and plain HiGHS."""

import numpy as np
import pytest
from scipy import sparse

from lpwarm import Problem
from lpwarm.native import kernels
from lpwarm.native.blas import one_blas_thread
from lpwarm.native.matrices import compressed

from support import close, plain_highs

inf = np.inf

STOP, PIVOTING = kernels.StopFlag(), kernels.Pivoting(1e-14, 1e-15)
SAFEGUARDS = kernels.Safeguards(PIVOTING, 1e-10, 1e-14, 1e-2, 1e-11)


def matrix(m, n, density):
    return sparse.random_array((m, n), density=density, format="csc", rng=np.random.default_rng(0))


def grid(side):
    """The nodes and arcs of a square grid. Its factor has many branches, and a top."""
    path = sparse.eye_array(side, side - 1) - sparse.eye_array(side, side - 1, k=-1)
    eye = sparse.eye_array(side)
    A = sparse.csc_array(sparse.hstack([sparse.kron(eye, path), sparse.kron(path, eye)]))
    A.eliminate_zeros()
    return A


def graph_of(A, dense_columns=(), most=inf):
    return kernels.graph_of(compressed(sparse.csc_array(A)), np.int32(dense_columns), most, STOP)


def analysis_of(A, dense_columns=(), *, dissects=False, most_entries=inf, work=inf):
    search = kernels.OrderSearch(graph_of(A, dense_columns), dissects)
    while not search.advance(work, STOP):
        pass
    return search.analysis(most_entries, STOP)


@pytest.mark.parametrize("every", [0, 7, 1], ids=["normal", "some dense", "augmented"])
@pytest.mark.parametrize("shape", [(1, 3, 1), (40, 90, 0.05), (300, 500, 0.02), (1100, 1400, 0.01)])
@pytest.mark.parametrize("may_tile", [True, False], ids=["tiles", "BLAS"])
def test_the_factor_solves_the_normal_equations(shape, every, may_tile):
    A, b = matrix(*shape), np.linspace(-1, 2, shape[0])
    normal = kernels.Normal(analysis_of(A, range(0, shape[1], every) if every else []), may_tile)
    normal.factorise(0.01, PIVOTING, 1, STOP)
    expected = np.linalg.solve(A @ A.T + 0.01 * np.eye(b.size), b)
    np.testing.assert_allclose(normal.solve(b), expected, atol=1e-7)


def cube(side):
    """The nodes and arcs of a cubic grid."""
    path = sparse.eye_array(side, side - 1) - sparse.eye_array(side, side - 1, k=-1)
    layers = sparse.kron(sparse.eye_array(side), grid(side))
    A = sparse.csc_array(sparse.hstack([layers, sparse.kron(path, sparse.eye_array(side**2))]))
    A.eliminate_zeros()
    return A


SHAPES = {
    "empty": sparse.csc_array((0, 0)),
    "no edges": sparse.eye_array(300),
    "clique": np.ones((300, 1)),
    "star": np.vstack([np.ones(900), np.eye(900)]),
    "islands": sparse.block_diag([grid(20), np.ones((250, 1)), grid(3), grid(25)]),
    "hubs": sparse.vstack([matrix(30, 3000, 0.05), sparse.eye_array(3000)]),
    "random": matrix(1100, 1400, 0.003),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("dissects", [False, True])
def test_a_search_orders_any_graph_and_alike_in_any_slices(shape, dissects):
    A = sparse.csc_array(SHAPES[shape])
    normal, again = (
        kernels.Normal(analysis_of(A, dissects=dissects, work=work)) for work in (inf, 500)
    )
    b = np.linspace(-1, 2, A.shape[0])
    assert sorted(normal.order()) == list(range(b.size))
    assert np.array_equal(normal.order(), again.order())
    normal.factorise(1, PIVOTING, 1, STOP)
    np.testing.assert_allclose(A @ (A.T @ normal.solve(b)) + normal.solve(b), b, atol=1e-9)


def test_dissection_beats_minimum_fill_on_a_cube():
    dissected, plain = analysis_of(cube(16), dissects=True), analysis_of(cube(16))
    assert dissected.products < 0.8 * plain.products


@pytest.mark.parametrize("dissects", [False, True])
def test_a_stopped_search_has_no_order(dissects):
    search, stop = kernels.OrderSearch(graph_of(cube(10)), dissects), kernels.StopFlag()
    stop.set()
    assert not search.advance(inf, stop)
    with pytest.raises(ValueError, match="not complete"):
        search.analysis(inf, STOP)


def test_a_search_sees_much_of_the_factor_coming_and_no_more():
    search, seen = kernels.OrderSearch(graph_of(SHAPES["random"]), False), []
    while not search.advance(1e4, STOP):
        seen.append((search.entries, search.products))
    found = search.analysis(inf, STOP)
    assert (np.max(seen, axis=0) < [1.3 * found.entries, 1.3 * found.products]).all()
    assert seen[len(seen) * 3 // 4][0] > found.entries / 3


def test_a_dependent_row_drops_out():
    """With free columns and equalities, Newton's first point is the least-norm solution."""
    A = matrix(40, 90, 0.1).toarray()
    A[-1] = A[0]
    b, free = A @ np.ones(90), np.full(90, inf)
    bounds = np.append(-free, b), np.append(free, b)
    newton = kernels.Newton(analysis_of(A), np.zeros(90), *bounds, SAFEGUARDS, 1, STOP)
    np.testing.assert_allclose(newton.snapped()[0][:90], np.linalg.pinv(A, 1e-9) @ b, atol=1e-7)


def test_the_ordering_keeps_an_arrow_sparse_and_gives_up_on_a_dense_factor():
    arrow = np.vstack([np.ones(500), np.eye(500)])
    assert analysis_of(arrow).entries < 4 * 500
    assert graph_of(arrow.T, most=1000) is None
    assert analysis_of(arrow.T, most_entries=1000) is None
    assert analysis_of(arrow.T, [0]).entries < 4 * 500


@pytest.mark.parametrize("dense_columns", [[-1], [4], [1, 1], [2, 1]])
def test_dense_columns_that_are_out_of_range_or_order_are_refused(dense_columns):
    with pytest.raises(ValueError, match="dense columns"):
        graph_of(matrix(3, 4, 1), dense_columns)


def steps(A, dense_columns, threads, count):
    """The LP, and the standing and the snapped values after so many steps."""
    rng, (m, n) = np.random.default_rng(0), A.shape
    c, lower, upper = rng.normal(size=n), -rng.uniform(0.1, 1, n + m), rng.uniform(0.1, 1, n + m)
    lower[n::3], upper[n + 1 :: 3], lower[n + 2 :: 6], upper[n + 2 :: 6] = -inf, inf, 0, 0
    with one_blas_thread():
        newton = kernels.Newton(
            analysis_of(A, dense_columns), c, lower, upper, SAFEGUARDS, threads, STOP
        )
        for _ in range(count):
            if (standing := newton.step(2, threads)).gap < 1e-8:
                break
    return Problem(c, A, lower[n:], upper[n:], lower[:n], upper[:n]), standing, newton.snapped()[0]


@pytest.mark.parametrize("dense_columns", [[], [3, 20], range(50)])
def test_newton_closes_the_gap(dense_columns):
    problem, standing, values = steps(matrix(30, 50, 0.2), dense_columns, 1, 30)
    found = [standing.objective, standing.dual_objective, problem.c @ values[:50]]
    assert found == close([plain_highs(problem)[1]] * 3)


@pytest.mark.parametrize("A", [grid(110), matrix(900, 1500, 0.006)], ids=["branches", "panels"])
def test_any_number_of_threads_gives_the_same_bits(A):
    _, alone, values = steps(A, [], 1, 4)
    for threads in 2, 4, 8:
        _, standing, others = steps(A, [], threads, 4)
        assert standing.gap == alone.gap and np.array_equal(values, others)
