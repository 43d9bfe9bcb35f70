"""Step 0: a first point, and the artificial column that makes it feasible if it is not."""

from dataclasses import replace

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.auxiliary.region import Region
from lpwarm.model import tolerances
from lpwarm.model.arrays import Floats, by_columns, norm
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

MARGIN = 0.1
"""How far inside its constraints the first point aims, as a share of the typical row bound."""

NARROWING = (1.0, 0.1, 0.01, 0.001)
"""A region too thin for that margin is tried again with these shares of it."""

SWEEPS = 100
"""The most sweeps of the relaxation method, for each margin."""

_SLICE = 20
"""The sweeps between two reports of work."""

PENALTY = 1e3
"""The cost of the artificial column, beside an objective of unit length."""


def first_point(region: Region, x0: Floats | None, job: Job) -> Floats:
    """A point within the columns' bounds that is feasible, or nearly. A feasible ``x0`` stays."""
    n = region.n
    if x0 is not None and is_feasible(region, x0):
        return x0
    x = np.zeros(n) if x0 is None else x0
    rows = compressed(by_columns(*kernels.transposed(compressed(region.A)), n))
    widest = _margins(region)
    for share in NARROWING:
        margin = share * widest
        lower, upper = region.lower + margin, region.upper - margin
        x = np.minimum(np.maximum(x, lower[:n]), upper[:n])
        for _ in range(SWEEPS // _SLICE):
            last, x = x, kernels.relax(rows, lower, upper, margin[n:] / 2, x, _SLICE, job.stop_flag)
            if not np.count_nonzero(x != last):
                break
            job.spend(_SLICE * region.A.nnz)
        if _violation(region, x) == 0:
            break
    return x


def with_artificial(region: Region, x: Floats) -> tuple[Region, Floats] | None:
    """The region and ``x`` with one more column, which makes ``x`` feasible; or ``None`` if it is.

    The column is the residual that puts each violated row inside its bounds, at unit length.
    """
    if is_feasible(region, x):
        return None
    n, values = region.n, region.A @ x
    lower, upper = region.lower[n:], region.upper[n:]
    residual = np.clip(values, lower, upper) - values
    # Overshoot, so that the row is not active at once.
    residual += np.sign(residual) * np.minimum(np.abs(residual), (upper - lower) / 2)
    height = norm(residual)
    A, rows = region.A, np.flatnonzero(residual).astype(np.int32)
    entries, indices = np.append(A.data, residual[rows] / height), np.append(A.indices, rows)
    widened = replace(
        region,
        c=np.append(region.c, PENALTY) / PENALTY,
        A=by_columns(entries, indices, np.append(A.indptr, np.int32(entries.size)), values.size),
        lower=np.concatenate([region.lower[:n], [0.0], lower]),
        upper=np.concatenate([region.upper[:n], [2 * height], upper]),
    )
    return widened, np.append(x, height)


def is_feasible(region: Region, x: Floats) -> bool:
    """Whether ``x`` can be the algorithm's first point as it is."""
    return _violation(region, x) <= tolerances.FEASIBILITY


def _violation(region: Region, x: Floats) -> float:
    values = region.values(x)
    return float(np.maximum(region.lower - values, values - region.upper).max(initial=0.0))


def _margins(region: Region) -> Floats:
    bounds = np.abs(np.concatenate([region.lower[region.n :], region.upper[region.n :]]))
    bounds = np.sort(bounds[(bounds > 0) & (bounds < np.inf)])
    middle = bounds.size // 2  # NumPy's median takes as long as a tiny walk.
    typical = (bounds[middle] + bounds[~middle]) / 2 if bounds.size else 1.0
    return np.asarray(np.minimum(MARGIN * typical, (region.upper - region.lower) / 4))
