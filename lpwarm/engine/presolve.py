"""HiGHS's presolve as a stage of its own, so that a method can work on the reduced LP.

With a basis set, HiGHS skips presolve, and a good basis of the whole LP can lose to a cold solve.
"""

import threading

import highspy
import numpy as np
from highspy import HighsPresolveStatus, HighsStatus

from lpwarm.engine import convert
from lpwarm.engine.job import Breakdown, Job, Stopped
from lpwarm.engine.solver import Solver
from lpwarm.model.answer import Answer, Simplex
from lpwarm.model.basis import Basis
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status

_DEPENDENT_EQUATIONS = 1 << 10
"""A rule that can take a minute and cannot be stopped. Simplex does not need it."""

_LIGHT = 2


class Reduction:
    """A presolved minimisation, and the way back. Two lanes may share one.

    ``problem`` is the reduced LP. It is ``None`` where presolve leaves nothing to start: it solved
    the LP, or found it infeasible or unbounded. ``verdict`` then gives the answer.
    """

    def __init__(self, problem: Problem, job: Job, *, light: bool = False) -> None:
        self._solver = Solver(problem, job)
        self._solver.prefer(presolve_rule_off=_DEPENDENT_EQUATIONS)
        if light:
            self._solver.prefer(presolve_mode=_LIGHT)
        self._lock = threading.Lock()
        highs = self._solver.highs
        with job.watching(highs):
            highs.presolve()
        job.check()
        self._outcome = highs.getModelPresolveStatus()
        self.problem: Problem | None = None
        if self._outcome == HighsPresolveStatus.kTimeout:
            raise Stopped
        if self._outcome == HighsPresolveStatus.kNotReduced:
            self.problem = problem
        elif self._outcome == HighsPresolveStatus.kReduced:
            holder = convert.silent_highs()
            holder.passModel(highs.getPresolvedLp())
            self.problem = convert.read_problem(holder)

    def verdict(self, job: Job) -> Answer:
        """The answer where presolve left no LP."""
        if self._outcome == HighsPresolveStatus.kInfeasible:
            return Answer(Status.INFEASIBLE)
        if self._outcome == HighsPresolveStatus.kReducedToEmpty:
            nothing = np.zeros(0)
            return self.postsolve(Answer(Status.OPTIMAL, nothing, nothing, Basis([], [])), job)
        # "Unbounded or infeasible": a whole run of HiGHS tells which.
        solver = Solver(self._solver.problem, job)
        return solver.answer(solver.run())

    def postsolve(self, answer: Answer, job: Job) -> Answer:
        """Lift an answer for the reduced LP to the whole one."""
        if self._outcome == HighsPresolveStatus.kNotReduced:
            return answer
        if answer.x is None or answer.row_duals is None or answer.basis is None:
            return Answer(answer.status)
        reduced = highspy.HighsSolution()
        reduced.col_value = answer.x
        reduced.row_dual = answer.row_duals
        if self.problem is not None:
            z = self.problem.c - self.problem.A.T @ answer.row_duals
            reduced.col_dual = np.where(answer.basis.col_status == 1, 0.0, z)
        reduced.value_valid = reduced.dual_valid = True
        with self._lock:
            solver = self._solver
            solver.job = job
            # Postsolve ends with a simplex run that holds the GIL. Any pivots are left to `run`.
            solver.highs.setOptionValue("simplex_iteration_limit", 0)
            with job.watching(solver.highs):
                outcome = solver.highs.postsolve(reduced, convert.to_highs(answer.basis))
            if outcome == HighsStatus.kError:
                job.check()
                raise Breakdown("HiGHS's postsolve failed")
            if solver.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                return solver.answer(Status.OPTIMAL)
            solver.prefer(simplex_strategy=int(Simplex.SUITED))
            return solver.conclude(solver.run())
