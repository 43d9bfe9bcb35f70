"""Dense and lopsided LPs, of which the public sets have few. The data are made up."""

import numpy as np
from scipy import sparse

from lpwarm import Problem
from lpwarm.compare import generate


def chebyshev_fit(m, n, random):
    X = random.standard_normal((m // 2, n))
    y, ones = X @ random.standard_normal(n) + random.uniform(-1, 1, m // 2), np.ones((m // 2, 1))
    A = np.block([[X, -ones], [-X, -ones]])
    return Problem(np.eye(n + 1)[n], A, None, np.concatenate([y, -y]), None, None)


def chebyshev_centre(m, n, random):
    normals = random.standard_normal((m, n))
    A = np.column_stack([normals, np.linalg.norm(normals, axis=1)])
    return Problem(-np.eye(n + 1)[n], A, None, random.uniform(1, 2, m), None, None)


def matrix_game(m, n, random):
    A = np.block([[random.uniform(-1, 1, (m, n)), -np.ones((m, 1))], [np.ones(n), 0]])
    total = np.eye(1, m + 1, m)[0]
    lower = np.where(total, 1, -np.inf)
    return Problem(np.eye(n + 1)[n], A, lower, total, np.append(np.zeros(n), -np.inf))


def envelopment(m, n, random):
    """The efficiency of one of n units, each with m inputs and outputs."""
    units, signs = random.uniform(1, 10, (m, n)), np.resize([-1, 1], m)
    A = np.column_stack([signs[:, None] * units, units[:, 0] * (signs < 0)])
    return Problem(np.eye(1, n + 1, n)[0], A, units[:, 0] * (signs > 0))


def basis_pursuit(m, n, random):
    X = random.standard_normal((m, n // 2))
    y = X[:, : m // 6] @ random.standard_normal(m // 6)
    return Problem(np.ones(n), np.hstack([X, -X]), y, y)


def knapsacks(m, n, random):
    A = random.uniform(1, 100, (m, n))
    return Problem(-A.mean(0) - random.uniform(0, 50, n), A, None, A.sum(1) / 4, 0, 1)


def wide_cover(m, n, random):
    A = sparse.random_array((m, n), density=8 / m, rng=random).astype(bool).astype(float)
    return Problem(random.uniform(1, 3, n), A, 1.0)


TALL = (2000, 10), (5000, 30), (20_000, 20), (4000, 100)
WIDE = (20, 5000), (60, 3000), (150, 6000)
SQUARE = (100, 100), (400, 200), (200, 600)

SHAPES = {
    chebyshev_fit: (*TALL, (600, 150)),
    chebyshev_centre: (*TALL, (600, 150)),
    matrix_game: TALL + SQUARE + WIDE[:2],
    envelopment: (*WIDE[:2], (10, 20_000), (100, 1000)),
    basis_pursuit: ((60, 4000), (100, 600), (240, 1000)),
    knapsacks: WIDE + SQUARE,
    wide_cover: ((100, 20_000), (400, 40_000)),
}

SIZES = {
    **dict.fromkeys(["mixed", "packing", "covering"], (100, 250, 500)),
    "set-cover": (300, 1200),
    "quantile": (1000, 5000),
    "transport": (100, 300),
}


def generated():
    """The name of each, and the LP."""
    for draw, shapes in SHAPES.items():
        for m, n in shapes:
            yield f"{draw.__name__}-{m}x{n}", draw(m, n, np.random.default_rng(m + n))
    for family, sizes in SIZES.items():
        for size in sizes:
            yield f"{family}-{size}", generate(family, size)
