"""`solve_many` on 5,000 LPs of 15 × 25 with new sides, beside a loop of stock `linprog`.

python tests/benchmarks/batches.py

Our time is given with the making of each `Problem`, and without.
"""

import time

import numpy as np
from scipy.optimize import linprog

import lpwarm

COUNT, ROWS, COLUMNS = 5000, 15, 25


def timed(work):
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def main():
    rng = np.random.default_rng(0)
    A, c = rng.random((ROWS, COLUMNS)), -rng.random(COLUMNS)
    sides = rng.uniform(5, 10, (COUNT, ROWS))
    base = lpwarm.Problem(c, A, None, sides[0])
    lpwarm.solve_many([base] * 2)
    expected, stock = timed(lambda: [linprog(c, A, b).fun for b in sides])
    for way, make in [
        ("replace", lambda: [base.replace(row_upper=b) for b in sides]),
        ("Problem", lambda: [lpwarm.Problem(c, A, None, b) for b in sides]),
    ]:
        problems, making = timed(make)
        solutions, ours = timed(lambda problems=problems: lpwarm.solve_many(problems))
        np.testing.assert_allclose([each.objective for each in solutions], expected, rtol=1e-9)
        steps = np.mean([each.report.edge_steps for each in solutions])
        print(
            f"by {way}: {stock:.2f} → {ours:.3f} s with {steps:.1f} steps each, "
            f"{stock / ours:.0f} times as fast, and {stock / (ours + making):.0f} with the making"
        )


if __name__ == "__main__":
    main()
