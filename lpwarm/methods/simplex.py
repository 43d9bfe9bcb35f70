"""Our own simplex. ``native/simplex/`` has the steps.

Beside HiGHS's it needs no loading, keeps its factor from one LP to the next, and counts its work.
Where it is stuck, as on an unbounded LP, HiGHS goes on from its basis.
"""

import math
from dataclasses import dataclass

import numpy as np

from lpwarm.engine.job import Job
from lpwarm.engine.settings import NO_PIVOT_LIMIT
from lpwarm.engine.tally import PHASE_ONE, Progress
from lpwarm.engine.work import simplex_left
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.arrays import dot
from lpwarm.model.basis import Basis
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem, size, violation
from lpwarm.model.results import Status
from lpwarm.native import kernels
from lpwarm.presolve.scaled import balanced, for_simplex
from lpwarm.warm.factor import ROUGH, Factored, at_basis, at_slacks


@dataclass(frozen=True)
class FactoredGuess(Guess):
    """A basis that looks optimal, with the factor from which the next LP can start."""

    factor: Factored | None = None


class Cold:
    """Simplex from the slacks. With no start to credit for them, its steps count as ``pivots``."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._run: Run | None = None

    def head_start(self, job: Job) -> bool:
        """Pivot for as long as the end seems near. Returns whether there is an answer."""
        run = self._run = self._begin(job)
        run.count, budget = None, policy.HEAD_START(size(self._problem))
        run.offer()
        while not run.has_ended and run.spent + run.left < 2 * budget and run.spent < budget:
            run.advance(budget / 3)
        return run.has_answer

    def finish(self, job: Job) -> Guess | Answer:
        """Go on from any head start, whose steps and work are now this job's."""
        run, self._run = self._run or self._begin(job), None
        run.pass_to(job)
        run.count, run.is_cold = "pivots", True
        job.tally.counts["pivots"] += run.steps
        job.spend(policy.SIMPLEX_SET_UP_WORK * size(self._problem) + run.spent)
        return run.to_the_end()

    def _begin(self, job: Job) -> "Run":
        return Run(at_slacks(for_simplex(self._problem), job), job, ROUGH)


def warm(problem: Problem, basis: Basis, job: Job) -> Guess | Answer:
    """From a basis that no method has found, so that its steps count as ``pivots`` too."""
    run = Run(at_basis(for_simplex(problem), basis, job), job, ROUGH)
    run.count = "pivots"
    job.spend(policy.SIMPLEX_SET_UP_WORK * size(problem) + run.at.tableau.work)
    return run.to_the_end()


class Run:
    """Simplex from the vertex of a basis, in slices."""

    def __init__(self, at: Factored, job: Job, rough: kernels.Roughness | None = None) -> None:
        job.check()
        self.at, self._job, self._kernel = at, job, kernels.Simplex(at.tableau, rough)
        self.count: str | None = "edge_steps"
        """The report's field for its steps."""
        self.is_cold, self.trust = False, float(policy.TRUST)
        self.first_infeasibilities = self._kernel.outside, self._kernel.wrong_signed
        """How many values and how many duals were out of place at the start."""
        self.infeasibilities = self._kernel.infeasibilities
        """How many it has yet to remove."""
        self.steps, self._price, self._peak = 0, 0.0, self.infeasibilities

    @property
    def has_ended(self) -> bool:
        """Whether it is at the optimum, or stuck."""
        return self._kernel.is_optimal or self._kernel.is_stuck

    @property
    def has_answer(self) -> bool:
        """Whether it is at the optimum, or has a ray."""
        return self._kernel.is_optimal or self._kernel.has_ray

    @property
    def spent(self) -> float:
        """The work so far."""
        return self._kernel.work

    @property
    def left(self) -> float:
        """A hopeful forecast of the rest, at the price of the latest steps."""
        if self.is_cold and self.infeasibilities:
            counts = self.spent, self.steps, self.infeasibilities, self._peak, self._price
            phase = 2 if self._kernel.is_in_phase_one else 1
            return self._job.foresee(*(count + 1 for count in counts), phase)
        return simplex_left(self.spent, self.infeasibilities, self._peak, self._price, self.trust)

    def pass_to(self, job: Job) -> None:
        """From now on it reports to ``job``, and stops with it."""
        self._job = job
        self.at.tableau.heed(job.stop_flag)

    def advance(self, work: float = math.inf, steps: int = NO_PIVOT_LIMIT // 2) -> None:
        """Go on for about so much more work, or so many more steps."""
        tableau, job = self.at.tableau, self._job
        most_work, most_steps = self.spent + work, tableau.steps + steps
        least_slice = policy.LEAST_SLICE(size(self.at.lp.problem))
        while not self.has_ended and self.spent < most_work and tableau.steps < most_steps:
            spent, before = self.spent, tableau.steps
            piece = max(least_slice, min(policy.SLICE_SHARE * spent, policy.SLICE))
            self._kernel.run(most_steps, min(spent + piece, most_work))
            if taken := tableau.steps - before:
                self.steps, self._price = self.steps + taken, (self.spent - spent) / taken
                if self.count:
                    job.tally.counts[self.count] += taken
            self.infeasibilities = self._kernel.infeasibilities
            self._peak = max(self._peak, self.infeasibilities)
            job.spend(self.spent - spent, self.left)
            if job.watched:
                self._show()

    def to_the_end(self, *, may_rescale: bool = True) -> Guess | Answer:
        """The optimal basis, a claim that there is no point, or else a basis for HiGHS."""
        lp = self.at.lp
        self.offer()
        self.advance(steps=policy.STEPS_PER_ENTRY * sum(lp.A.shape))
        if self._kernel.has_ray:
            ray = self._kernel.ray(lp.problem.num_rows) * lp.row_scale
            return Answer(Status.INFEASIBLE, basis=self.at.basis(), ray=ray)
        if self._kernel.is_stuck and may_rescale:  # A few tiny entries can mislead the scaling.
            again = Run(at_basis(balanced(lp.problem), self.at.basis(), self._job), self._job)
            again.count = self.count
            return again.to_the_end(may_rescale=False)
        if not (self._kernel.is_optimal or self.at.tableau.met_ray):
            self._job.stumble()
        elif self._kernel.is_optimal and lp.problem.num_rows < policy.FEW_ROWS:
            self.at.tableau.solve_afresh()  # So an idle bound changes no digit of the answer.
        if (guess := self.guess()) is None:
            raise Breakdown("the basis is too near to singular")
        return guess

    def offer(self) -> None:
        """Let the job have the basis as it will stand, should the solve be cut short."""
        at = self.at
        self._job.offer(
            at.lp.problem, "basis", lambda: Answer(Status.TIME_LIMIT, at.x(), basis=at.basis())
        )

    def _show(self) -> None:
        problem, x = self.at.lp.problem, self.at.x()
        objective, outside = dot(problem.c, x) + problem.offset, violation(problem, x)
        what = PHASE_ONE if self._kernel.is_in_phase_one else "simplex"
        self._job.show(problem, Progress(what, self.steps, objective, outside))

    def guess(self) -> Guess | None:
        """The basis, with its solution if that looks optimal. Nothing if it has blown up."""
        lp, tableau, n = self.at.lp, self.at.tableau, self.at.lp.c.size
        values, duals = tableau.values(), tableau.duals()
        if not (np.isfinite(values).all() and np.isfinite(duals).all()):
            return None
        if not self._kernel.is_optimal:
            return Guess(self.at.basis())
        x, y = lp.unscaled_x(values[:n]), duals[n:] * lp.y_scale
        return FactoredGuess(self.at.basis(), x=x, row_duals=y, factor=self.at)
