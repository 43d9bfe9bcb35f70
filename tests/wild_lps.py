"""Tiny LPs of wild scales, alone or planted in a large LP, and each way to ask for an answer."""

import numpy as np
from scipy import optimize, sparse

import lpwarm
from lpwarm.adapters import highs

from support import highs_of

inf = np.inf
_SCIPY_STATUSES = {0: "optimal", 2: "infeasible", 3: "unbounded"}


def wild_lp(seed):
    """Up to 4 × 4, with entries from 1e-9 to 1e10, bounds to 1e12 and costs to 1e10."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 5, 2)
    wildness = rng.choice([0.15, 0.4, 1.0])

    def draw(shape, least, most):
        digits = rng.integers(1, 10, shape) if seed % 2 else rng.uniform(1, 10, shape)
        powers = rng.integers(least, most, shape) * (rng.random(shape) < wildness)
        return rng.choice([-1, 1], shape) * digits * 10.0**powers

    A, c = draw((m, n), -9, 10) * (rng.random((m, n)) < 0.8), draw(n, -3, 10)
    ends = np.sort(draw((2, n + m), -3, 12) * (rng.random((2, n + m)) < 0.7), axis=0)
    kind = rng.choice(["both", "lower", "upper", "free"], n, p=[0.5, 0.3, 0.1, 0.1])
    kind = np.append(kind, rng.choice(["lower", "upper", "equal"], m, p=[0.4, 0.4, 0.2]))
    lower = np.where(np.isin(kind, ["upper", "free"]), -inf, ends[0])
    upper = np.select([np.isin(kind, ["lower", "free"]), kind == "equal"], [inf, ends[0]], ends[1])
    return lpwarm.Problem(c, A, lower[n:], upper[n:], lower[:n], upper[:n])


def planted(tiny, shape, density):
    """`tiny` beside a block whose optimum is zero, so that the answer stays that of `tiny`."""
    m, n = shape
    block = sparse.random_array(shape, density=density, rng=np.random.default_rng(0))
    return lpwarm.Problem(
        np.append(tiny.c, np.ones(n)),
        sparse.block_diag([tiny.A, block]),
        *(np.append(tiny.row_lower, np.full(m, -inf)), np.append(tiny.row_upper, np.ones(m))),
        *(np.append(tiny.col_lower, np.zeros(n)), np.append(tiny.col_upper, np.ones(n))),
    )


def by_scipy(problem):
    A, lower, upper = problem.A.toarray(), problem.row_lower, problem.row_upper
    equal = lower == upper
    above, below = np.isfinite(lower) & ~equal, np.isfinite(upper) & ~equal
    result = optimize.linprog(
        problem.c,
        *(np.vstack([A[below], -A[above]]), np.append(upper[below], -lower[above])),
        *(A[equal], lower[equal]),
        bounds=np.column_stack([problem.col_lower, problem.col_upper]),
    )
    return _SCIPY_STATUSES.get(result.status, "failed"), result.fun


def by_solve(problem, method="auto", **arguments):
    solution = lpwarm.solve(problem, method, **arguments)
    return solution.status, solution.objective


def by_run(problem, method="auto"):
    h = highs_of(problem)
    highs.run(h, method)
    return held_by(h)


def by_hot_run(problem):
    """After a solve with the costs turned round."""
    h = highs_of(problem.replace(c=-problem.c))
    h.run()
    h.changeColsCost(problem.num_cols, np.arange(problem.num_cols, dtype=np.int32), problem.c)
    highs.run(h)
    return held_by(h)


def by_sweep(problem):
    """After two LPs with the same matrix, so that it is solved in place."""
    before = problem.replace(c=0 * problem.c)
    solution = lpwarm.solve_many([before, before, problem], threads=1)[-1]
    return solution.status, solution.objective


def held_by(h):
    status = h.modelStatusToString(h.getModelStatus()).lower()
    return status if status in _SCIPY_STATUSES.values() else "failed", h.getObjectiveValue()
