"""A predictive controller for batteries. Each step moves the prices and loads of one LP along."""

import highspy
import numpy as np
from scipy import sparse


def plant(batteries, horizon):
    """The columns are the levels, charges and discharges, and then what is bought."""
    hours, each = sparse.eye(horizon), sparse.eye(batteries * horizon)
    carry = sparse.kron(sparse.eye(batteries), hours - sparse.eye(horizon, k=-1))
    total = sparse.kron(np.ones((1, batteries)), hours)
    A = sparse.block_array(
        [[carry, -0.95 * each, each, None], [None, -total, total, hours]]
    ).tocsr()
    sizes = np.random.default_rng(1).uniform([4, 1, 1], [12, 3, 3], (batteries, 3))
    upper = np.r_[sizes.T.repeat(horizon), np.full(horizon, 5.0 * batteries)]
    h = highspy.Highs()
    h.silent()
    h.addVars(upper.size, 0 * upper, upper)
    sides = np.zeros(A.shape[0])
    h.addRows(sides.size, sides, sides, A.nnz, A.indptr[:-1], A.indices, A.data)
    return h


def main(batteries=10, horizon=96, steps=300):
    rng, day = np.random.default_rng(0), np.sin(np.arange(horizon + steps) * np.pi / 12)
    prices = 50 + 20 * day + 10 * rng.normal(size=day.size)
    loads = batteries * (2 + day + 0.3 * rng.random(day.size))
    h, levels, paid = plant(batteries, horizon), np.zeros(batteries), 0.0
    bought = 3 * batteries * horizon + np.arange(horizon)
    rows = horizon * np.arange(batteries + 1)
    rows = np.r_[rows, rows[-1] + np.arange(1, horizon)]
    for t in range(steps):
        sides = np.r_[levels, loads[t : t + horizon]]
        h.changeColsCost(horizon, bought, prices[t : t + horizon])
        h.changeRowsBounds(rows.size, rows, sides, sides)
        h.run()
        x = np.array(h.getSolution().col_value)
        levels, paid = x[rows[:batteries]], paid + prices[t] * x[bought[0]]
    print(f"objective paid {paid:.10g}")


if __name__ == "__main__":
    main()
