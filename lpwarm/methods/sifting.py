"""Sifting: simplex on a growing subset of a very wide LP's columns, or a very tall LP's rows.

A short run of PDHG picks the first subset, or else the optimum of a related LP does. Columns left
out stay at a bound, and rows left out are ignored. After each solve, the columns that would improve
it and the rows that it violates come in. When there are none, the answer holds for the whole LP. A
Farkas ray is priced in the same way.
"""

from contextlib import suppress

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.engine.solver import Solver
from lpwarm.engine.tally import Progress
from lpwarm.methods import crossover, simplex
from lpwarm.methods.first_order.pdhg import Pdhg
from lpwarm.model import policy, tolerances
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import Floats, Indices, dot
from lpwarm.model.basis import Basis, BasisStatus, stacked, unstacked
from lpwarm.model.errors import Breakdown
from lpwarm.model.pair import Pair
from lpwarm.model.problem import Problem, size, stacked_bounds, violation
from lpwarm.model.results import Status
from lpwarm.warm.state import WarmState


def build(problem: Problem, warm: WarmState, job: Job) -> Answer:
    """Solve the LP by sifting."""
    m, n = problem.A.shape
    pdhg = Pdhg(problem, warm, job)
    # The longer the short side, the more pivots a good ranking saves.
    pdhg.advance(min(max(min(m, n) // 4, 1), 512))
    pair = pdhg.pair()
    if np.count_nonzero((pair.x == problem.col_upper) & (pair.x > problem.col_lower)) > m:
        pdhg.advance(192)  # Each of the many columns left out must also rest at the right bound.
        pair = pdhg.pair()
    return sift(
        problem, pair, job, cross=m > n and np.count_nonzero(pair.y) <= policy.FEW_ACTIVE * n
    )


def sift(problem: Problem, pair: Pair, job: Job, *, cross: bool) -> Answer:
    """Solve the LP from the entries that matter at ``pair``, and if ``cross``, from its basis."""
    subset = _Subset(problem, pair, is_rough=not cross)
    part = subset.part()
    near = Pair(pair.x[subset.columns], pair.y[subset.rows], pair.z[subset.columns])
    found = crossover.to_optimum(part, near, job) if cross else _by_simplex(part, None, job)
    return _in_rounds(problem, subset, part, found, job)


def resume(problem: Problem, basis: Basis, x: Floats, y: Floats, job: Job) -> Answer:
    """Solve the LP from the optimal basis of a related one, whose pair ranks the other entries."""
    x, z = x.clip(problem.col_lower, problem.col_upper), problem.c - problem.A.T @ y
    is_held = np.where(z > 0, x == problem.col_lower, x == problem.col_upper)
    subset = _Subset(problem, Pair(x, y, z * is_held))
    subset.take(basis)
    part = subset.part()
    return _in_rounds(problem, subset, part, _by_simplex(part, subset.basis(), job), job)


def _in_rounds(
    problem: Problem, subset: "_Subset", part: Problem, found: Guess | Answer | None, job: Job
) -> Answer:
    while True:
        job.spend(policy.ROUND_WORK(size(problem)))
        answer = subset.widened(_concluded(part, found, job))
        _tell(problem, answer, job)
        if not subset.grow(answer):
            return answer
        part = subset.part()
        found = _by_simplex(part, subset.basis(), job)


def _by_simplex(part: Problem, basis: Basis | None, job: Job) -> Guess | Answer | None:
    """As far as our simplex gets, if the options let it run."""
    if job.settings.steers_simplex:
        return None if basis is None else Guess(basis)
    with job.stage("simplex"):
        return simplex.Cold(part).finish(job) if basis is None else simplex.warm(part, basis, job)


def _concluded(part: Problem, found: Guess | Answer | None, job: Job) -> Answer:
    if isinstance(found, Answer):
        return found
    if found is not None and found.x is not None:
        return found.claim()
    with job.stage("simplex"):
        solver = Solver(part, job)
        solver.skip_presolve()
        return _sharpened(solver, solver.finish(found))


def _sharpened(solver: Solver, answer: Answer) -> Answer:
    """What HiGHS's tolerances let pass is far cheaper to repair in the part than in the whole."""
    if answer.status is Status.OPTIMAL and solver.worst_infeasibility() > tolerances.PRICING:
        sides = "primal", "dual"
        solver.prefer(**{f"{side}_feasibility_tolerance": tolerances.TIGHTEST for side in sides})
        with suppress(Breakdown):
            if solver.run(policy.SHARPENING_PIVOTS) is Status.OPTIMAL:
                return solver.answer(Status.OPTIMAL)
    return answer


def _tell(problem: Problem, answer: Answer, job: Job) -> None:
    """Offer and show a round's answer."""
    job.offer(problem, "basis", lambda: answer)
    if job.watched and answer.x is not None:
        objective, outside = dot(problem.c, answer.x) + problem.offset, violation(problem, answer.x)
        job.show(problem, Progress("sifting", job.tally.counts["pivots"], objective, outside))


class _Subset:
    """The working entries of ``[x; Ax]``, and the status of every entry."""

    def __init__(self, problem: Problem, pair: Pair, *, is_rough: bool = False) -> None:
        self._problem = problem
        m, n = problem.A.shape
        lower, upper = stacked_bounds(problem)
        values = np.concatenate([pair.x, problem.A @ pair.x])
        gaps = np.minimum(values - lower, upper - values)
        at_upper = upper[:n] - pair.x < pair.x - lower[:n]
        self.status = np.full(n + m, BasisStatus.BASIC, dtype=np.int8)
        self.status[:n] = np.where(at_upper, BasisStatus.UPPER, BasisStatus.LOWER)
        self._resting = np.where(at_upper, upper[:n], lower[:n])
        self._inward = np.where(at_upper, -1.0, 1.0) * (lower < upper)[:n]

        self._batch = max(min(m, n), policy.SMALLEST_BATCH)
        self.working = np.concatenate([gaps[:n] > 0, (pair.y != 0) | (lower == upper)[n:]])
        if is_rough:
            # It matters at which bound a boxed column rests, and an equation always binds.
            is_one_sided = np.isinf(lower) != np.isinf(upper)
            self._thin(np.where(is_one_sided[:n], gaps[:n], 0.0), 0)
            self._thin(np.where(is_one_sided[n:], np.abs(pair.y), 0.0), n)
        self._take_least(np.abs(pair.z), 0, policy.FIRST_BATCHES * self._batch)
        self._take_least(gaps[n:], n, policy.FIRST_BATCHES * self._batch)

    @property
    def columns(self) -> Indices:
        return np.flatnonzero(self.working[: self._problem.num_cols])

    @property
    def rows(self) -> Indices:
        return np.flatnonzero(self.working[self._problem.num_cols :])

    def take(self, basis: Basis) -> None:
        """Take in its basic columns and active rows. Every working entry gets its status."""
        status, n = stacked(basis), self._problem.num_cols
        is_basic = status == BasisStatus.BASIC.value
        self.working |= np.concatenate([is_basic[:n], ~is_basic[n:]])
        self.status[self.working] = status[self.working]

    def basis(self) -> Basis:
        """That of the part."""
        return unstacked(self.status[self.working], self.columns.size)

    def part(self) -> Problem:
        """The LP on the working columns and rows."""
        problem, columns, rows = self._problem, self.columns, self.rows
        self._resting[columns] = 0.0
        taken = problem.A @ self._resting if self._resting.any() else 0.0
        A = problem.A[:, columns]
        return Problem(
            problem.c[columns],
            A if rows.size == problem.num_rows else A[rows],
            *((bound - taken)[rows] for bound in (problem.row_lower, problem.row_upper)),
            *(bound[columns] for bound in (problem.col_lower, problem.col_upper)),
        )

    def widened(self, answer: Answer) -> Answer:
        """An answer for the part, in the terms of the whole LP."""
        if answer.basis is None:
            raise Breakdown("simplex left no basis")
        self.status[self.working] = stacked(answer.basis)
        m, n = self._problem.A.shape
        if answer.status is Status.INFEASIBLE:
            ray = _spread(answer.ray, self.rows, np.zeros(m))
        else:
            ray = _spread(answer.ray, self.columns, np.zeros(n))
        x = _spread(answer.x, self.columns, self._resting.copy())
        y = _spread(answer.row_duals, self.rows, np.zeros(m))
        return Answer(answer.status, x, y, unstacked(self.status, n), ray)

    def grow(self, answer: Answer) -> bool:
        """Take in the entries that most contradict ``answer``, and say if there were any."""
        problem, n = self._problem, self._problem.num_cols
        slack = np.zeros(self.status.size)
        if answer.status is Status.OPTIMAL:
            assert answer.x is not None and answer.row_duals is not None
            values = problem.A @ answer.x
            slack[:n] = self._inward * (problem.c - problem.A.T @ answer.row_duals)
            slack[n:] = np.minimum(values - problem.row_lower, problem.row_upper - values)
        elif answer.status is Status.INFEASIBLE and answer.ray is not None:
            slack[:n] = self._inward * -(problem.A.T @ answer.ray)
        elif answer.status is Status.UNBOUNDED:
            slack[n:] = _blocking(problem, answer)
        slack[self.working] = np.inf
        wanted = slack < -tolerances.PRICING
        for first, side in ((0, slice(n)), (n, slice(n, None))):
            if wanted[side].any():
                self._take_least(slack[side], first, self._batch)
        self._batch += self._batch // 4  # So that the rounds are few however poor the ranking.
        return bool(wanted.any())

    def _thin(self, weights: Floats, first: int) -> None:
        used = np.flatnonzero(weights > 0)
        if (excess := used.size - policy.MOST_BATCHES * self._batch) > 0:
            self.working[first + used[np.argpartition(weights[used], excess)[:excess]]] = False

    def _take_least(self, scores: Floats, first: int, count: int) -> None:
        if count >= scores.size:
            self.working[first : first + scores.size] = True
        else:
            self.working[first + np.argpartition(scores, count)[:count]] = True


def _blocking(problem: Problem, answer: Answer) -> Floats:
    """Below zero for each row that may block the ray or its point, and least where the ray hits."""
    if answer.ray is None or answer.x is None:
        return np.full(problem.num_rows, -1.0)
    values, rates = problem.A @ answer.x, problem.A @ answer.ray
    room = np.where(rates > 0, problem.row_upper - values, values - problem.row_lower)
    blocks = (rates != 0) & np.isfinite(room)
    is_broken = (values < problem.row_lower) | (values > problem.row_upper)
    distance = np.divide(room.clip(min=0), np.abs(rates), out=np.zeros(rates.size), where=blocks)
    scores: Floats = np.where(blocks, -2 - 1 / (1 + distance), -1.0 * is_broken)
    return scores


def _spread(values: Floats | None, where: Indices, into: Floats) -> Floats | None:
    if values is None:
        return None
    into[where] = values
    return into
