"""Run simplex in slices, and estimate from each what the rest would cost."""

from lpwarm.engine.solver import Solver
from lpwarm.model.results import Status

_PIVOTS_PER_INFEASIBILITY = {True: 2, False: 8}
"""How many pivots each infeasibility is likely to take, by whether their count is falling."""


class Probe:
    """A solver, with the work that it has ``spent`` and that it has ``left``."""

    def __init__(self, solver: Solver, first_slice: int) -> None:
        self.solver = solver
        self.spent = self.left = 0.0
        self._pivots, self._slice = 0, first_slice
        self._infeasibilities: int | None = None

    def advance(self) -> Status | None:
        """Run one slice, which doubles the pivots. Return the status if that ends the solve."""
        solver = self.solver
        with solver.job.stage("simplex"):
            if (status := solver.run(self._slice)) is not Status.ITERATION_LIMIT:
                return status
            count, price = solver.infeasibilities(), self._pivot_work()
        falling = self._infeasibilities is None or count < 0.98 * self._infeasibilities
        self.spent += self._slice * price
        self.left = _PIVOTS_PER_INFEASIBILITY[falling] * count * price
        self._infeasibilities = count
        self._pivots += self._slice
        self._slice = self._pivots
        return None

    def _pivot_work(self) -> float:
        """A pivot passes over the vectors, and the rows of ``A`` that its row of B⁻¹ touches."""
        A = self.solver.problem.A
        for_each_row = 2e3 + 15 * A.nnz / max(A.shape[0], 1)
        fixed = 30e3 + 3 * sum(A.shape) + 0.3 * A.nnz
        return float(fixed + self.solver.inverse_row_length() * for_each_row)
