"""HiGHS's presolve as a stage of its own, so that a method can work on the reduced LP.

With a basis set, HiGHS skips presolve, and a good basis of the whole LP can lose to a cold solve.
"""

import threading
from functools import cached_property

import numpy as np
from highspy import HighsBasis, HighsModelStatus, HighsPresolveStatus, HighsSolution, HighsStatus

from lpwarm.engine import convert, refinement
from lpwarm.engine.job import Breakdown, Job, Stopped, start_pool
from lpwarm.engine.solver import DEVEX, SUITED, Solver
from lpwarm.model.answer import Answer
from lpwarm.model.basis import Basis, BasisStatus
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status

_DEPENDENT_EQUATIONS = 1 << 10
"""A rule that can take a minute and cannot be stopped. Simplex does not need it."""

_LIGHT = 2

_EMPTY_BASIS = convert.to_highs(Basis([], []))

_ENDINGS = {
    HighsPresolveStatus.kNotReduced: "found nothing to remove",
    HighsPresolveStatus.kReducedToEmpty: "left nothing to solve",
}


class Reduction:
    """A presolved minimisation, and the way back to the ``whole`` one. Two lanes may share it."""

    def __init__(
        self, whole: Problem, job: Job, *, light: bool = False, host: convert.Highs | None = None
    ) -> None:
        """A ``host`` that holds the LP does the work, and so ends with the answer's factor."""
        self.whole = whole
        self._lock = threading.Lock()
        self._solver = Solver(whole, job, host=host)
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
        reduced = self._outcome == HighsPresolveStatus.kReduced
        self._lp = highs.getPresolvedLp() if reduced else None

    def __str__(self) -> str:
        if self._lp is not None:
            rows, cols = self._lp.num_row_, self._lp.num_col_
            nonzeros = self._lp.a_matrix_.start_[cols]
            return f"Presolve left {rows} rows, {cols} columns and {nonzeros} nonzeros"
        return f"Presolve {_ENDINGS.get(self._outcome, 'found that the LP has no optimum')}"

    @property
    def leaves_work(self) -> bool:
        """Whether there is an LP left for a start to help with."""
        return self._lp is not None or self._outcome == HighsPresolveStatus.kNotReduced

    @cached_property
    def problem(self) -> Problem:
        """The LP that is left."""
        return self.whole if self._lp is None else convert.problem_of(self._lp)

    def settled(self, job: Job) -> Answer:
        """The answer, where presolve leaves no work. Its verdicts come with no certificate."""
        if self._outcome == HighsPresolveStatus.kReducedToEmpty:
            return self._lift(_valid(HighsSolution()), _EMPTY_BASIS, job)
        if self._outcome == HighsPresolveStatus.kInfeasible:
            return Answer(Status.INFEASIBLE)
        job.work_on(self.whole)
        with job.stage("simplex"):  # "Unbounded or infeasible": simplex tells which.
            solver = Solver(self.whole, job)
            solver.skip_presolve()
            return solver.finish(None)

    def solver(self, job: Job) -> Solver:
        """Simplex on the LP that is left, which passes from HiGHS to HiGHS unconverted."""
        job.work_on(self._lp or self.whole, self.unfinished)
        solver = Solver(self.whole, job, reduced=self._lp)
        solver.skip_presolve()
        return solver

    def answer_of(self, solver: Solver, status: Status, job: Job) -> Answer:
        """Lift the result of ``solver``, again unconverted."""
        if self._lp is None:
            with job.stage("simplex"):
                return solver.conclude(status)
        solution, basis = solver.retire()
        if not (solution.value_valid and solution.dual_valid and basis.valid):
            return Answer(status)
        return self._lift(solution, basis, job)

    def postsolve(self, answer: Answer, job: Job) -> Answer:
        """Lift an answer for ``problem``. From a verdict's basis, simplex finds the ray anew."""
        if self._lp is None:
            return answer
        if answer.x is None or answer.row_duals is None or answer.basis is None:
            return Answer(answer.status)
        return self._lift(self._solution(answer), convert.to_highs(answer.basis), job)

    def refined(self, answer: Answer) -> Answer:
        """A lifted optimum, refined by the factor that postsolve has left."""
        with self._lock:
            if self._solver.highs.getModelStatus() != HighsModelStatus.kOptimal:
                raise Breakdown("HiGHS holds no factor")
            return refinement.refined(self._solver.highs, self.whole, answer)

    def unfinished(self, answer: Answer, job: Job) -> Answer:
        """Lift what there is of a point and a basis, with no further pivot."""
        if self._lp is None:
            return answer
        if answer.x is None:
            return Answer(answer.status)
        solver = self._solver
        if answer.basis is not None and answer.row_duals is not None:
            self._undo(job, self._solution(answer), convert.to_highs(answer.basis))
            return solver.so_far(answer.status)
        point = HighsSolution()
        point.col_value, point.value_valid = answer.x, True
        self._undo(job, point)
        return Answer(answer.status, solver.so_far().x)

    def _solution(self, answer: Answer) -> HighsSolution:
        assert answer.x is not None and answer.row_duals is not None and answer.basis is not None
        z = self.problem.c - self.problem.A.T @ answer.row_duals
        solution = HighsSolution()
        solution.col_value, solution.row_dual = answer.x, answer.row_duals
        solution.col_dual = np.where(answer.basis.col_status == BasisStatus.BASIC, 0.0, z)
        return _valid(solution)

    def _lift(self, solution: HighsSolution, basis: HighsBasis, job: Job) -> Answer:
        with self._lock, job.stage("postsolve"):
            solver = self._solver
            self._undo(job, solution, basis)
            if solver.highs.getModelStatus() == HighsModelStatus.kOptimal:
                return solver.answer(Status.OPTIMAL)
            solver.prefer(**SUITED, **DEVEX)
            return solver.conclude(solver.run())

    def _undo(self, job: Job, solution: HighsSolution, *basis: HighsBasis) -> None:
        highs, self._solver.job = self._solver.highs, job
        start_pool()
        # Postsolve ends with a simplex run that holds the GIL. Any pivots are left to `run`.
        highs.setOptionValue("simplex_iteration_limit", 0)
        with job.watching(highs):
            outcome = highs.postsolve(solution, *basis)
        if outcome == HighsStatus.kError:
            job.check()
            raise Breakdown("HiGHS's postsolve failed")


def _valid(solution: HighsSolution) -> HighsSolution:
    solution.value_valid = solution.dual_valid = True
    return solution
