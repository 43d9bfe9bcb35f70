"""A basis with its LU factor, on which the crossover and our simplex work."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lpwarm.engine.job import Job
from lpwarm.model import tolerances as tol
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis, BasisStatus, stacked, trusted
from lpwarm.model.problem import Problem
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed
from lpwarm.presolve.scaled import Scaled

MARGINS = kernels.Margins(tol.TABLEAU_PIVOT, tol.SETTLED, tol.LEVEL, tol.PERTURBATION)
ROUGH = kernels.Roughness(*tol.ROUGH_ROUND)


@dataclass(frozen=True)
class Factored:
    """A scaled LP with a pair, a basis and its factor. The last three change with each step."""

    lp: Scaled
    tableau: kernels.Tableau

    def restated(self, problem: Problem, job: Job) -> "Factored":
        """A copy, for an LP with the same matrix."""
        lp = self.lp.restated(problem)
        return Factored(lp, self.tableau.restated(lp.c, lp.lower, lp.upper, MARGINS, job.stop_flag))

    def basis(self) -> Basis:
        """The basis as it stands."""
        status, n = self.tableau.statuses(), self.lp.c.size
        return trusted(status[:n], status[n:])

    def x(self) -> Floats:
        """The columns' values as they stand."""
        return self.lp.unscaled_x(self.tableau.values()[: self.lp.c.size])


def at_pair(
    lp: Scaled,
    values: Floats,
    duals: Floats,
    candidates: list[NDArray[np.int32]],
    job: Job,
    least_pivot: float = tol.LU_INDEPENDENT,
) -> Factored:
    """A first basis is taken from each batch of ``candidates`` in turn."""
    numbers = lp.c, lp.lower, lp.upper, values, duals
    return Factored(lp, tableau_of(lp.A, *numbers, candidates, job, least_pivot))


def tableau_of(
    A: sparse.csc_array,
    c: Floats,
    lower: Floats,
    upper: Floats,
    values: Floats,
    duals: Floats,
    candidates: list[NDArray[np.int32]],
    job: Job,
    least_pivot: float,
) -> kernels.Tableau:
    """The same for an LP whose caller sees to the scaling."""
    return kernels.Tableau(
        *(compressed(A), c, lower, upper, values, duals, candidates),
        *(stability_with(least_pivot), MARGINS, job.stop_flag),
    )


def stability_with(least_pivot: float) -> kernels.Stability:
    """The terms of a factor whose first basis takes no smaller pivot."""
    return kernels.Stability(tol.LU_THRESHOLD, least_pivot, tol.LU_SINGULAR, tol.LU_DRIFT)


def at_slacks(lp: Scaled, job: Job) -> Factored:
    """The basis of a cold start."""
    zeros = np.zeros(lp.lower.size)
    return at_pair(lp, zeros, zeros, [], job)


def at_basis(lp: Scaled, basis: Basis, job: Job) -> Factored:
    """The basis is repaired if it is short, long or singular."""
    status = stacked(basis)
    values = np.where(status == BasisStatus.UPPER.value, lp.upper, lp.lower)
    values = np.where(np.isfinite(values), values, np.clip(0.0, lp.lower, lp.upper))
    basic = np.flatnonzero(status == BasisStatus.BASIC.value).astype(np.int32)
    return at_pair(lp, values, np.zeros(values.size), [basic], job, tol.LU_SINGULAR)
