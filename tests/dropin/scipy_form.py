"""LPs in SciPy's form, and the optimality conditions on its results."""

import numpy as np
from scipy import sparse


def arguments_of(problem, dense=False):
    """`linprog`'s arguments for `problem`, without its offset. A maximisation is turned round."""
    A = problem.A.toarray() if dense else problem.A.tocsr()
    stack = np.vstack if dense else sparse.vstack
    equal = problem.row_lower == problem.row_upper
    capped, floored = (np.isfinite(b) & ~equal for b in (problem.row_upper, problem.row_lower))
    return {
        "c": -problem.c if problem.maximize else problem.c,
        "A_ub": stack([A[capped], -A[floored]]),
        "b_ub": np.concatenate([problem.row_upper[capped], -problem.row_lower[floored]]),
        "A_eq": A[equal],
        "b_eq": problem.row_upper[equal],
        "bounds": np.column_stack([problem.col_lower, problem.col_upper]),
    }


def assert_feasible(lp, x, tolerance=1e-7):
    """`x` satisfies `lp`, up to the rounding of each row's terms."""
    lower, upper = lp["bounds"].T
    assert np.all((x >= lower - tolerance) & (x <= upper + tolerance))
    allowed_ub, allowed_eq = (tolerance + 1e-11 * abs(lp[A]) @ abs(x) for A in ("A_ub", "A_eq"))
    assert np.all(lp["A_ub"] @ x - lp["b_ub"] <= allowed_ub)
    assert np.all(abs(lp["A_eq"] @ x - lp["b_eq"]) <= allowed_eq)


def assert_optimal(lp, result):
    """The fields of `result` agree with `lp`, and its marginals prove that `x` is optimal."""
    x, (lower, upper) = result.x, lp["bounds"].T
    y_ub, y_eq = result.ineqlin.marginals, result.eqlin.marginals
    z_lower, z_upper = result.lower.marginals, result.upper.marginals
    assert_feasible(lp, x, 1e-6)

    rounding = 1e-9 * (1 + abs(x).max())
    np.testing.assert_allclose(result.slack, lp["b_ub"] - lp["A_ub"] @ x, 1e-9, rounding)
    np.testing.assert_allclose(result.con, lp["b_eq"] - lp["A_eq"] @ x, 1e-9, rounding)
    np.testing.assert_array_equal(result.lower.residual, x - lower)
    np.testing.assert_array_equal(result.upper.residual, upper - x)

    assert np.concatenate([y_ub, -z_lower, z_upper]).max() <= 1e-6
    gradient = lp["A_ub"].T @ y_ub + lp["A_eq"].T @ y_eq + z_lower + z_upper
    terms = abs(lp["A_ub"]).T @ abs(y_ub) + abs(lp["A_eq"]).T @ abs(y_eq)
    assert np.all(abs(gradient - lp["c"]) <= 1e-6 + 1e-9 * terms)

    dual_objective = lp["b_ub"] @ y_ub + lp["b_eq"] @ y_eq
    dual_objective += sum(b[z != 0] @ z[z != 0] for b, z in ((lower, z_lower), (upper, z_upper)))
    np.testing.assert_allclose([lp["c"] @ x, dual_objective], result.fun, 1e-6, 1e-6)
