"""Tiny LPs of wild scales, alone or planted in a large LP, and each way to ask for an answer."""

from functools import cache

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


def near_tie(seed):
    """Up to 4 × 4 in whole numbers. Its bounds, or its costs, are up to 1e13 and tie but for ±1."""
    rng = np.random.default_rng([seed, 1])
    m, n = rng.integers(2, 5, 2)
    A, big = rng.integers(-5, 6, (m, n)), int(10 ** rng.uniform(6, 11.5))

    def large(size):
        return rng.integers(-3, 4, size) * big

    def unit(size):
        return rng.integers(-1, 2, size)

    if seed % 2:
        x, c = large(n), rng.integers(-9, 10, n)
    else:
        x, c = rng.integers(-3, 4, n), large(m) @ A + unit(n)
    return _with_bounds_at(np.append(x, A @ x) + unit(n + m), c, A, rng)


def faint_chain(seed):
    """Up to 4 × 4, with entries of 1 or near 1e-8. Its bounds tie, but for some faint terms."""
    rng = np.random.default_rng([seed, 2])
    m, n = rng.integers(2, 5, 2)
    A = rng.integers(-1, 2, (m, n)) * 2.0 ** rng.choice([0, 0, -24, -28], (m, n))
    x = rng.choice([-1.0, 1.0], n)
    kept = (np.abs(A) == 1) | (rng.random((m, n)) < 0.7)
    return _with_bounds_at(np.append(x, (A * kept) @ x), rng.integers(-2, 3, n), A, rng)


def _with_bounds_at(ends, c, A, rng):
    m, n = A.shape
    kind = rng.choice(["lower", "upper", "equal", "free"], n, p=[0.45, 0.3, 0.05, 0.2])
    kind = np.append(kind, rng.choice(["lower", "upper", "equal"], m))
    lower = np.where(np.isin(kind, ["lower", "equal"]), ends, -inf)
    upper = np.where(np.isin(kind, ["upper", "equal"]), ends, inf)
    return lpwarm.Problem(c, A, lower[n:], upper[n:], lower[:n], upper[:n])


@cache
def padding(unit, m=150, n=500):
    """A degenerate LP of 5,250 nonzeros, in decimals. Its values are multiples of `unit`."""
    rng = np.random.default_rng(0)
    A = sparse.random_array((m, n), density=0.07, rng=rng, format="csc")
    A.data = np.ceil(9 * A.data) / 10
    x = unit * rng.integers(1, 9, n) * (rng.random(n) < 0.1)
    y = rng.integers(1, 9, m) / 10 * (rng.random(m) < 0.3)
    costs = y @ A + (x == 0) * rng.integers(0, 9, n) / 10
    sides = A @ x - unit * (y == 0) * rng.integers(0, 4, m)
    return lpwarm.Problem(costs, A, sides, None, 0, 10 * unit)


def padded(tiny, unit=1.0, joined=False):
    """`tiny` and then padding, which changes neither its verdict nor the best of its own objective.

    If `joined`, a new column adds up all the others, and one that is held at zero is in all rows.
    """
    pad = padding(unit)
    A = sparse.block_diag([tiny.A, pad.A])
    c, row_lower, row_upper, col_lower, col_upper = (
        np.append(getattr(tiny, name), getattr(pad, name))
        for name in ("c", "row_lower", "row_upper", "col_lower", "col_upper")
    )
    if not joined:
        return lpwarm.Problem(c, A, row_lower, row_upper, col_lower, col_upper)
    m, n = A.shape
    blocks = [[A, None, np.ones((m, 1))], [np.ones((1, n)), [[-1]], None], [None, None, [[1]]]]
    return lpwarm.Problem(
        np.append(c, [0, 0]),
        sparse.block_array(blocks),
        *(np.append(row_lower, [0, -inf]), np.append(row_upper, [0, 0])),
        *(np.append(col_lower, [-inf, 0]), np.append(col_upper, [inf, inf])),
    )


def kind_of_padding(seed):
    """Arguments for `padded`. The last bit of a seed is for the LP itself."""
    return {"unit": 2.0**20 if seed & 2 else 1.0, "joined": bool(seed & 4)}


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


def by_padded_solve(problem, method="auto", **kind):
    """The verdict on the padded LP, and the part of its objective that is `problem`'s."""
    whole, n = padded(problem, **kind), problem.num_cols
    solution = lpwarm.solve(whole, method, threads=1)
    if solution.x is None:
        return solution.status, None
    return solution.status, solution.objective - whole.c[n:] @ solution.x[n:]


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


def by_basis(problem):
    """From a basis drawn at random, which may be singular."""
    rng, (m, n) = np.random.default_rng(problem.A.nnz), problem.A.shape
    status = rng.permutation(np.r_[np.ones(m, int), rng.choice([0, 2], n)])
    return by_solve(problem, basis=lpwarm.Basis(status[:n], status[n:]))


def by_sweep(problem):
    """After two LPs with the same matrix, so that it is solved in place."""
    before = problem.replace(c=0 * problem.c)
    solution = lpwarm.solve_many([before, before, problem], threads=1)[-1]
    return solution.status, solution.objective


def held_by(h):
    status = h.modelStatusToString(h.getModelStatus()).lower()
    return status if status in _SCIPY_STATUSES.values() else "failed", h.getObjectiveValue()
