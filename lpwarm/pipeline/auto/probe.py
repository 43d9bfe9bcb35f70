"""Run simplex in slices, and estimate from each what the rest would cost."""

from lpwarm.engine.solver import Solver
from lpwarm.model.results import Status

_PIVOTS_PER_INFEASIBILITY = {True: 2, False: 8}
"""How many pivots each infeasibility is likely to take, by whether their count is falling."""

_SHORTEST, _LONGEST = 50, 15
"""A later slice has at least so many pivots, and at most so many times those before it, since their
price can rise steeply."""


class Probe:
    """A solver, with the work that it has ``spent`` and that it has ``left``."""

    def __init__(self, solver: Solver, first_slice: int) -> None:
        self.solver = solver
        self.spent = self.left = 0.0
        self._first_slice, self._pivots, self._price = first_slice, 0, 0.0
        self._infeasibilities: int | None = None

    def advance(self, until: float = 0.0) -> Status | None:
        """Run one slice, and return the status if that ends the solve.

        A slice doubles the pivots, or goes on towards the point where ``until`` is spent.
        """
        solver, pivots = self.solver, self._next_slice(until)
        with solver.job.stage("simplex"):
            if (status := solver.run(pivots)) is not Status.ITERATION_LIMIT:
                return status
            count, self._price = sum(solver.infeasibilities()), self._pivot_work()
        falling = self._infeasibilities is None or count < 0.98 * self._infeasibilities
        self.spent += pivots * self._price
        self.left = _PIVOTS_PER_INFEASIBILITY[falling] * count * self._price
        self._infeasibilities = count
        self._pivots += pivots
        return None

    def _next_slice(self, until: float) -> int:
        if self._infeasibilities is None:
            return self._first_slice
        shortest = max(self._pivots, _SHORTEST)
        wanted = int((until - self.spent) / self._price)
        return min(max(wanted, shortest), _LONGEST * shortest)

    def _pivot_work(self) -> float:
        """A pivot passes over the vectors, and the rows of ``A`` that its row of B⁻¹ touches."""
        A = self.solver.problem.A
        for_each_row = 2e3 + 15 * A.nnz / max(A.shape[0], 1)
        fixed = 30e3 + 3 * sum(A.shape) + 0.3 * A.nnz
        return float(fixed + self.solver.inverse_row_length() * for_each_row)
