"""Seeded families of LPs. Every LP is feasible and bounded, and U(a, b) is drawn entry by entry."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.random import Generator
from scipy import sparse

from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem


def _mixed(n: int, random: Generator) -> Problem:
    """min c·x with Ax ≥ b. A has both signs; b and c are built from a primal and a dual point."""
    A = random.uniform(-1, 1, (n, n))
    b = A @ random.uniform(0.5, 1.5, n) - random.uniform(0.1, 1, n)
    c = A.T @ random.uniform(0, 1, n) + random.uniform(0, 1, n)
    return Problem(c, A, row_lower=b)


def _packing(n: int, random: Generator) -> Problem:
    """max c·x with Ax ≤ b, all dense and positive."""
    A = random.uniform(0, 1, (n, n))
    c = random.uniform(0, 1, n)
    return Problem(c, A, row_upper=random.uniform(0.5, 1.5, n) * n / 4, maximize=True)


def _covering(n: int, random: Generator) -> Problem:
    """min c·x with Ax ≥ b, all dense and positive."""
    A = random.uniform(0, 1, (n, n))
    c = random.uniform(0.5, 1.5, n)
    return Problem(c, A, row_lower=random.uniform(0.5, 1.5, n) * n / 4)


def _set_cover(rows: int, random: Generator) -> Problem:
    """min c·x with Ax ≥ 1, over 10/3 as many columns as rows. A column covers 10 random rows."""
    cols, covered = rows * 10 // 3, min(10, rows)
    members = np.concatenate([random.choice(rows, covered, replace=False) for _ in range(cols)])
    starts = covered * np.arange(cols + 1)
    A = sparse.csc_array((np.ones(members.size), members, starts), shape=(rows, cols))
    return Problem(random.uniform(1, 2, cols), A, row_lower=1.0)


def _quantile(samples: int, random: Generator) -> Problem:
    """Regression at the 0.7 quantile: Xβ + u − v = y, with 40 features and Student's t noise."""
    features, quantile = 40, 0.7
    X = random.standard_normal((samples, features))
    y = X @ random.standard_normal(features) + random.standard_t(2, samples)
    identity = sparse.eye_array(samples)
    A = sparse.hstack([sparse.csc_array(X), identity, -identity])
    widths = [features, samples, samples]
    c = np.repeat([0, quantile, 1 - quantile], widths)
    return Problem(c, A, y, y, col_lower=np.repeat([-np.inf, 0, 0], widths))


def _transport(points: int, random: Generator) -> Problem:
    """Move a unit mass from each point of one set to another set, at the squared distance."""
    origins, targets = random.uniform(0, 1, (2, points, 2))
    c = ((origins[:, None] - targets) ** 2).sum(axis=2).ravel()
    identity, ones = sparse.eye_array(points), np.ones((1, points))
    A = sparse.vstack([sparse.kron(identity, ones, "csr"), sparse.kron(ones, identity, "csr")])
    return Problem(c, A, 1.0, 1.0)


@dataclass(frozen=True)
class Family:
    """How to draw an LP of a given size, and the sizes of the benchmark, the default first."""

    draw: Callable[[int, Generator], Problem]
    sizes: tuple[int, ...]


FAMILIES = {
    "mixed": Family(_mixed, (600, 300, 1000)),
    "packing": Family(_packing, (600,)),
    "covering": Family(_covering, (600,)),
    "set-cover": Family(_set_cover, (1200,)),
    "quantile": Family(_quantile, (5000,)),
    "transport": Family(_transport, (300,)),
}


def generate(family: str, size: int | None = None, seed: int = 0) -> Problem:
    """One LP of a family. The same arguments give the same LP.

    ``size`` is the side of ``"mixed"``, ``"packing"`` and ``"covering"``, the rows of
    ``"set-cover"``, the samples of ``"quantile"``, and the points in each set of ``"transport"``.
    By default it is the size of the benchmark.

    Examples
    --------
    >>> generate("set-cover", 30)
    <Problem: minimise, 30 rows, 100 columns, 1000 nonzeros>
    """
    if family not in FAMILIES:
        raise InputError(f"family is {family!r}: choose from {', '.join(FAMILIES)}")
    if size is None:
        size = FAMILIES[family].sizes[0]
    if not isinstance(size, Integral) or size < 1:
        raise InputError(f"size is {size!r}: it must be a whole number, 1 or more")
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed is {seed!r}: it must be a whole number, 0 or more")
    return FAMILIES[family].draw(int(size), np.random.default_rng(seed))
