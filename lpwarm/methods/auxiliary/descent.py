"""A feasible point on its way to a vertex: the walk (Steps 1 to 15) and the corner (16 to 21).

The working set is kept as a basis: a held constraint is nonbasic at its side, and the rest are
basic. At a vertex that is the simplex basis.
"""

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.methods.auxiliary.projection import Projection, projection_on
from lpwarm.methods.auxiliary.region import Region
from lpwarm.model import policy, tolerances
from lpwarm.model.arrays import Floats, Indices
from lpwarm.model.basis import BASIC, LOWER, UPPER
from lpwarm.native import kernels

Ending = kernels.Ending


class Descent:
    """The point ``x`` and its working set ``status``, which starts as the equalities."""

    def __init__(self, region: Region, x: Floats, job: Job) -> None:
        self.region, self.job = region, job
        self.x = x.copy()
        self.status = np.where(region.lower == region.upper, LOWER, BASIC)
        self.ray = np.zeros(region.n)
        self._A: Floats = np.ascontiguousarray(region.A.toarray(order="F"))

    def walk(self, c: Floats, most_steps: int = policy.WALK_STEPS) -> None:
        """Cross the interior from boundary to boundary."""
        loose, projection = self._face()
        free = loose[loose < self.region.n]
        steps = projection.face.walk(c[free], most_steps, self.job.stop_flag)
        self.job.tally.counts["walk_steps"] += steps
        self.job.spend(projection.work + 2 * steps * projection.step_work)
        self.x[free] = projection.face.point()

    def hold_active(self) -> None:
        """Step 16: put the constraints that are active at ``x`` in the working set."""
        values, loose = self.region.values(self.x), self.status == BASIC
        self.status[loose & (self.region.upper - values <= tolerances.ACTIVE)] = UPPER
        self.status[loose & (values - self.region.lower <= tolerances.ACTIVE)] = LOWER

    def corner(self, c: Floats, goal: int = -1) -> Ending:
        """Descend until a vertex, a ray, or a bound of the column ``goal`` if one is given."""
        while True:
            self.job.check()
            loose, projection = self._face()
            free = loose[loose < self.region.n]
            watched = int(np.searchsorted(free, goal)) if goal in free else -1
            result = projection.face.corner(c[free], projection.steps, watched, self.job.stop_flag)
            self.status[loose[(held := result.held())]] = result.sides()
            self.job.tally.counts["corner_steps"] += held.size
            self.job.spend(projection.work + held.size * projection.step_work)
            self.x[free] = projection.face.point()
            if result.ending is Ending.RAY:
                self.ray[:] = 0.0
                self.ray[free] = result.direction()
            if result.ending is not Ending.PAUSED:
                return result.ending

    def _face(self) -> tuple[Indices, Projection]:
        """The constraints outside the working set, columns first, and the face that they bound."""
        region, n = self.region, self.region.n
        loose = np.flatnonzero(self.status == BASIC)
        free, rows = loose[loose < n], loose[loose >= n] - n
        held = np.flatnonzero(self.status[n:] != BASIC)
        fixed = self.x.copy()
        fixed[free] = 0.0
        shift = np.concatenate([fixed, self._A @ fixed])
        face = (region.lower - shift)[loose], (region.upper - shift)[loose], self.x[free]
        A = self._A.take(free, axis=1)
        projection = projection_on(A[rows], A[held], *face)
        self.status[n + held[projection.redundant]] = BASIC
        return loose, projection
