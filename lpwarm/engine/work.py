"""The one measure of work, and what HiGHS's simplex spends of it.

Every method reports to ``Job.spend`` in counts, so its reports are the same on every run. HiGHS
keeps no such count. But at each new factor it tells its pivots, its infeasibilities, and how dense
its solves have become, and those are counts too.
"""

from typing import NamedTuple

from lpwarm.model import policy
from lpwarm.model.problem import Problem, size


def least_work(problem: Problem) -> float:
    """What a method costs beside its steps: set-up, and the way from its point to a vertex."""
    return policy.VERTEX_WORK(size(problem))


def ample_work(problem: Problem) -> float:
    """What a time limit must allow, or else it is too short for any method."""
    return policy.AMPLE_WORK(size(problem))


def simplex_left(
    spent: float, infeasibilities: int, peak: int, pivot_work: float, trust: float = policy.TRUST
) -> float:
    """A hopeful forecast of the work that a run of simplex has yet to do."""
    each = policy.PIVOTS_PER_INFEASIBILITY * pivot_work + policy.STALL * spent / max(peak, 1)
    return min(infeasibilities * each, (trust - 1) * spent)


class Rebuild(NamedTuple):
    """Where HiGHS's simplex stands at a new factor. A density is a recent mean, from 0 to 1."""

    pivots: int
    infeasibilities: int
    column: float
    inverse_row: float
    pivot_row: float
    edge: float


class HighsMeter:
    """Turns the rebuilds of one ``Highs`` object into work that is done, and work that is left."""

    def __init__(self, problem: Problem) -> None:
        self._shape, self._nonzeros = problem.A.shape, problem.A.data.size
        self._spent, self._pivots, self._peak = 0.0, 0, 0

    def begin(self) -> tuple[float, float]:
        """Before a run. Its first rebuild comes only after the LP is scaled and copied."""
        self._pivots = 0
        return self._add(policy.HIGHS_PRICES.load * (self._nonzeros + sum(self._shape))), 0.0

    def reach(self, now: Rebuild) -> tuple[float, float]:
        """At a rebuild."""
        prices, (m, n) = policy.HIGHS_PRICES, self._shape
        pivot_work = (
            prices.pivot
            + prices.line * (m + n)
            + prices.solve * m * (now.column + now.inverse_row + now.edge)
            + prices.product * self._nonzeros * now.inverse_row
            + prices.ratio * n * now.pivot_row
        )
        pivots, self._pivots = max(now.pivots - self._pivots, 0), now.pivots
        work = self._add(prices.factor * (m + n) + pivots * pivot_work)
        self._peak = max(self._peak, now.infeasibilities)
        return work, simplex_left(self._spent, now.infeasibilities, self._peak, pivot_work)

    def _add(self, work: float) -> float:
        self._spent += work
        return work
