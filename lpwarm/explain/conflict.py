"""Why an LP is infeasible: a few rows and bounds that cannot all hold.

The certificate names a set of them, and HiGHS's IIS pares that down. The result counts only if our
own checked solve finds it infeasible.
"""

import time
from dataclasses import dataclass

import numpy as np
from highspy import HighsStatus, IisBoundStatus, IisStrategy

from lpwarm.engine.convert import load, silent_highs
from lpwarm.engine.job import borrowed_thread
from lpwarm.model import tolerances
from lpwarm.model.arrays import Floats, Indices, Mask
from lpwarm.model.basis import names_of
from lpwarm.model.errors import printable
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.model.results import Status
from lpwarm.pipeline.request import checked_seconds
from lpwarm.pipeline.solve import solve

_LOWER = int(IisBoundStatus.kIisBoundStatusLower), int(IisBoundStatus.kIisBoundStatusBoxed)
_UPPER = int(IisBoundStatus.kIisBoundStatusUpper), int(IisBoundStatus.kIisBoundStatusBoxed)

_IRREDUCIBLE = 3
"""HiGHS's status of an IIS, which highspy has no name for."""


@dataclass(frozen=True)
class Limit:
    """A row or a column, with those of its bounds that take part. Any other is infinite."""

    index: int
    name: str
    lower: float
    upper: float

    def __str__(self) -> str:
        name = printable(self.name)
        if self.lower == self.upper:
            return f"{name} = {self.lower:.11g}"
        if self.lower == -np.inf:
            return f"{name} <= {self.upper:.11g}"
        if self.upper == np.inf:
            return f"{name} >= {self.lower:.11g}"
        return f"{self.lower:.11g} <= {name} <= {self.upper:.11g}"


@dataclass(frozen=True)
class Conflict:
    """Rows, and bounds on columns, that no point satisfies together."""

    rows: tuple[Limit, ...]
    bounds: tuple[Limit, ...]
    irreducible: bool
    """Whether HiGHS found that each is needed. Else it ran out of time, or lost its accuracy."""

    def __str__(self) -> str:
        lines = [f"row    {limit}" for limit in self.rows]
        return "\n".join(lines + [f"bound  {limit}" for limit in self.bounds])


def conflict(problem: Problem, ray: Floats | None, seconds: float) -> Conflict:
    """The conflict of an infeasible LP, whose certificate is ``ray`` unless its bounds cross."""
    deadline = time.perf_counter() + checked_seconds(seconds)
    lower, upper = stacked_bounds(problem)
    whole = _Bounds(problem, lower, upper)
    if ray is None:
        worst = np.arange(lower.size) == np.argmax(np.where(lower > upper, lower - upper, 0))
        return whole.only(worst, worst).listed(irreducible=True)
    pushes = np.concatenate([-(ray @ problem.A), ray])
    sizes = np.concatenate([np.abs(ray) @ abs(problem.A), np.abs(ray)])
    pushes[np.abs(pushes) <= tolerances.DATA * sizes] = 0
    found = whole.only(pushes > 0, pushes < 0)
    if not found.is_infeasible():  # The rounding of its sums hid a bound that is needed.
        found = whole.only(sizes > 0, sizes > 0)
    pared, irreducible = found.pared(deadline - time.perf_counter())
    if pared is not None and pared.is_infeasible():
        return pared.listed(irreducible=irreducible)
    return found.listed(irreducible=False)


class _Bounds:
    """An LP with some of the bounds on ``[x; Ax]`` taken away."""

    def __init__(self, problem: Problem, lower: Floats, upper: Floats) -> None:
        self._problem, self._lower, self._upper = problem, lower, upper

    def only(self, lower: Mask, upper: Mask) -> "_Bounds":
        kept = np.where(lower, self._lower, -np.inf), np.where(upper, self._upper, np.inf)
        return _Bounds(self._problem, *kept)

    def is_infeasible(self) -> bool:
        return solve(self._alone()[0], threads=1).status is Status.INFEASIBLE

    def pared(self, seconds: float) -> tuple["_Bounds | None", bool]:
        """What HiGHS's IIS leaves, and whether that is irreducible."""
        (lp, cols, rows), highs = self._alone(), silent_highs()
        if seconds <= 0 or not lp.num_cols:
            return None, False
        highs.setOptionValue("iis_strategy", int(IisStrategy.kIisStrategyIrreducible))
        highs.setOptionValue("iis_time_limit", seconds)
        load(highs, lp)
        with borrowed_thread():
            status, iis = highs.getIis()
        if status == HighsStatus.kError or not iis.valid_ or not iis.row_index_:
            return None, False
        codes = np.full(self._lower.size, int(IisBoundStatus.kIisBoundStatusFree))
        codes[cols[iis.col_index_]] = iis.col_bound_
        codes[self._problem.num_cols + rows[iis.row_index_]] = iis.row_bound_
        return self.only(
            np.isin(codes, _LOWER), np.isin(codes, _UPPER)
        ), iis.status_ == _IRREDUCIBLE

    def listed(self, *, irreducible: bool) -> Conflict:
        names, n = names_of(self._problem), self._problem.num_cols
        rows, bounds = (
            tuple(
                Limit(k, own[k], float(self._lower[first + k]), float(self._upper[first + k]))
                for k in np.flatnonzero(self._held()[first : first + len(own)]).tolist()
            )
            for own, first in ((names[1], n), (names[0], 0))
        )
        return Conflict(rows, bounds, irreducible)

    def _held(self) -> Mask:
        return np.isfinite(self._lower) | np.isfinite(self._upper) | (self._lower > self._upper)

    def _alone(self) -> tuple[Problem, Indices, Indices]:
        """The LP of the rows that have a bound and of their columns, and where those stand."""
        n = self._problem.num_cols
        rows = np.flatnonzero(self._held()[n:])
        A = self._problem.A[rows]
        cols = np.flatnonzero(np.diff(A.indptr))
        lower, upper = self._lower, self._upper
        bounds = lower[n + rows], upper[n + rows], lower[cols], upper[cols]
        return Problem(np.zeros(cols.size), A[:, cols], *bounds), cols, rows
