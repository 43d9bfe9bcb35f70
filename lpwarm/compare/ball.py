"""A point well inside the feasible region."""

import numpy as np
from scipy import sparse

from lpwarm.model.arrays import Floats
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.pipeline.solve import solve


def half_spaces(problem: Problem) -> tuple[Floats, Floats]:
    """The region as ``Nx ≥ b``, with a unit row of ``N`` for each finite bound. ``N`` is dense."""
    normals = sparse.vstack([sparse.eye_array(problem.num_cols), problem.A]).toarray()
    lower, upper = stacked_bounds(problem)
    N, b = np.vstack([normals, -normals]), np.concatenate([lower, -upper])
    lengths = np.linalg.norm(N, axis=1)
    kept = np.isfinite(b) & (lengths > 0)
    return N[kept] / lengths[kept, None], b[kept] / lengths[kept]


def ball_centre(N: Floats, b: Floats, radius: float, reach: float = np.inf) -> Floats | None:
    """The centre of the largest ball in ``Nx ≥ b``, or ``None`` if the region is empty.

    Its radius is at most ``radius``, and no entry of its centre is above ``reach``.
    """
    n = N.shape[1]
    ball = Problem(
        np.append(np.zeros(n), 1),
        np.column_stack([N, -np.ones(b.size)]),
        row_lower=b,
        col_lower=np.append(np.full(n, -np.inf), 0),
        col_upper=np.append(np.full(n, reach), radius),
        maximize=True,
    )
    x = solve(ball, "cold").x
    return None if x is None else x[:n]
