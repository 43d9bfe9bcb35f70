"""Frank and Wolfe's method, for the nearest point of a polytope. Each LP has wholly new costs."""

import numpy as np
from scipy import sparse
from scipy.optimize import linprog


def main(rows=200, columns=600, rounds=60):
    rng = np.random.default_rng(0)
    A = sparse.random_array((rows, columns), density=5 / rows, rng=rng)
    target, x = rng.random(columns), np.zeros(columns)
    for k in range(rounds):
        vertex = linprog(x - target, A, A.sum(axis=1) / 3, bounds=(0, 1)).x
        x += 2 / (k + 2) * (vertex - x)
    print(f"objective distance {np.linalg.norm(x - target):.10g}")


if __name__ == "__main__":
    main()
