"""Solves with a basis, refined to about thirty digits, each entry with a measure of its noise.

``native/check/refined.h`` has the steps.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings
from lpwarm.model.arrays import Floats, Mask
from lpwarm.model.errors import Breakdown
from lpwarm.model.tolerances import LU_THRESHOLD
from lpwarm.native import kernels
from lpwarm.native.matrices import compressed

_NO_DRAWS = np.zeros(0)


@dataclass(frozen=True)
class Precise:
    """A vector over the columns and then the rows, each entry as ``value + rest``."""

    value: Floats
    rest: Floats
    spread: Floats
    """How far each entry moves, for each unit of relative change in the LP's numbers."""
    slip: Floats
    """The error that refinement may have left."""

    def noise(self, share: float) -> Floats:
        """What each entry may be off by, if the LP's numbers are off by ``share``."""
        return share * self.spread + self.slip

    def without_noise(self, share: float) -> Floats:
        """The values, with zero for those that may be zero."""
        return np.where(np.abs(self.value) > self.noise(share), self.value, 0.0)


class Factor:
    """The basis whose ``basic`` entries are marked, of a matrix given by columns and by rows.

    The factorisation and the solves raise ``Stopped`` when ``job`` ends.
    """

    def __init__(
        self,
        columns: sparse.csc_array,
        rows: sparse.csc_array | sparse.csr_array,
        basic: Mask,
        job: Job | None = None,
    ) -> None:
        self._n, self._basic, self._job = columns.shape[1], basic, job or Job(Settings(), math.inf)
        self.columns, self.rows = compressed(columns), compressed(rows)
        stop = self._job.stop_flag
        kernel = kernels.refined_factor(self.columns, self.rows, basic, LU_THRESHOLD, stop)
        self._job.check()
        if kernel is None:
            raise Breakdown("the basis is singular")
        self._kernel = kernel
        self._draws = np.random.default_rng(0).normal(size=2 * np.count_nonzero(basic[: self._n]))

    def primal(self, resting: Floats, *, with_spread: bool = True) -> Precise:
        """``[x; Ax]``, where the nonbasic entries have their ``resting`` values."""
        n, known = self._n, np.where(self._basic, 0.0, resting)
        found = self._solved(False, known[:n], -known[n:], with_spread)
        found.value[:] += known
        return found

    def dual(self, costs: Floats, *, with_spread: bool = True) -> Precise:
        """The rate at which ``costs·[x; Ax]`` changes with each nonbasic entry."""
        n = self._n
        # A row's cost is that of its columns, so it comes in as a multiplier that is known.
        found = self._solved(True, costs[n:], costs[:n], with_spread)
        own = np.where(self._basic[n:], 0.0, costs[n:])
        found.value[n:] = (own - found.value[n:]) - found.rest[n:]
        found.rest[n:] = 0.0
        found.spread[n:] += np.abs(own)
        return found

    def _solved(self, is_dual: bool, start: Floats, first: Floats, with_spread: bool) -> Precise:
        self._job.check()
        draws = self._draws if with_spread else _NO_DRAWS
        return Precise(*self._kernel.solved(is_dual, start, first, draws))
