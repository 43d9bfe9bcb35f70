"""HiGHS's presolve as a stage of its own, so that a method can work on the reduced LP.

With a basis set, HiGHS skips presolve, and a good basis of the whole LP can lose to a cold solve.
"""

import threading
from functools import cached_property

import numpy as np
from highspy import HighsBasis, HighsModelStatus, HighsPresolveStatus, HighsSolution, HighsStatus

from lpwarm.engine import convert
from lpwarm.engine.job import Breakdown, Job, Stopped
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Answer, Simplex
from lpwarm.model.basis import BasisStatus
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status

_DEPENDENT_EQUATIONS = 1 << 10
"""A rule that can take a minute and cannot be stopped. Simplex does not need it."""

_LIGHT = 2


class Reduction:
    """A presolved minimisation, and the way back to the ``whole`` one. Two lanes may share it."""

    def __init__(self, whole: Problem, job: Job, *, light: bool = False) -> None:
        self.whole = whole
        self._lock = threading.Lock()
        self._solver = Solver(whole, job)
        self._solver.prefer(presolve_rule_off=_DEPENDENT_EQUATIONS)
        if light:
            self._solver.prefer(presolve_mode=_LIGHT)
        highs = self._solver.highs
        with job.watching(highs):
            highs.presolve()
        job.check()
        self._outcome = highs.getModelPresolveStatus()
        if self._outcome == HighsPresolveStatus.kTimeout:
            raise Stopped
        self._reduced = self._outcome == HighsPresolveStatus.kReduced
        self._lp = highs.getPresolvedLp() if self._reduced else None

    @cached_property
    def problem(self) -> Problem | None:
        """The reduced LP, or ``None`` if presolve has left nothing for a start to help with."""
        if self._lp is not None:
            return convert.problem_of(self._lp)
        return self.whole if self._outcome == HighsPresolveStatus.kNotReduced else None

    def solve_cold(self, job: Job) -> Answer:
        """The rest of a default run of HiGHS, with nothing converted on the way."""
        if self._outcome == HighsPresolveStatus.kInfeasible:
            return Answer(Status.INFEASIBLE)
        if self._outcome == HighsPresolveStatus.kReducedToEmpty:
            solution, basis = HighsSolution(), HighsBasis()
            solution.value_valid = solution.dual_valid = basis.valid = True
            return self._lift(solution, basis, job)
        with job.stage("simplex"):
            solver = Solver(self.whole, job, reduced=self._lp)
            # If presolve says "unbounded or infeasible", a whole run of HiGHS tells which.
            if self._reduced or self._outcome == HighsPresolveStatus.kNotReduced:
                solver.skip_presolve()
            status = solver.run()
            job.stop_rival()
            if not self._reduced:
                return solver.answer(status)
        if status is not Status.OPTIMAL:
            return Answer(status)
        return self._lift(solver.highs.getSolution(), solver.highs.getBasis(), job)

    def postsolve(self, answer: Answer, job: Job) -> Answer:
        """Lift an answer for the reduced LP to the whole one."""
        if not self._reduced or self.problem is None:
            return answer
        if answer.x is None or answer.row_duals is None or answer.basis is None:
            return Answer(answer.status)
        z = self.problem.c - self.problem.A.T @ answer.row_duals
        solution = HighsSolution()
        solution.col_value, solution.row_dual = answer.x, answer.row_duals
        solution.col_dual = np.where(answer.basis.col_status == BasisStatus.BASIC, 0.0, z)
        solution.value_valid = solution.dual_valid = True
        return self._lift(solution, convert.to_highs(answer.basis), job)

    def _lift(self, solution: HighsSolution, basis: HighsBasis, job: Job) -> Answer:
        with self._lock, job.stage("postsolve"):
            solver = self._solver
            solver.job = job
            # Postsolve ends with a simplex run that holds the GIL. Any pivots are left to `run`.
            solver.highs.setOptionValue("simplex_iteration_limit", 0)
            with job.watching(solver.highs):
                outcome = solver.highs.postsolve(solution, basis)
            if outcome == HighsStatus.kError:
                job.check()
                raise Breakdown("HiGHS's postsolve failed")
            if solver.highs.getModelStatus() == HighsModelStatus.kOptimal:
                return solver.answer(Status.OPTIMAL)
            solver.prefer(simplex_strategy=int(Simplex.SUITED))
            return solver.conclude(solver.run())
