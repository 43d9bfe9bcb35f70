"""One attempt, from a minimisation to a checked answer: presolve, start, simplex, postsolve, check.

A step that cannot go on raises, and the scheduler takes it from there.
"""

from collections.abc import Callable
from dataclasses import replace

from lpwarm import mend
from lpwarm.check import Checked, passes
from lpwarm.engine.job import Job, Stopped
from lpwarm.engine.presolve import Reduction
from lpwarm.engine.solver import Solver
from lpwarm.methods import METHODS
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.pipeline import shape
from lpwarm.pipeline.auto import costs, given_basis, hand_over
from lpwarm.pipeline.plan import CHEAPEST, RESCUE, Attempt, Cue, Presolve
from lpwarm.pipeline.request import Request


class Steps:
    """The steps of one request. Its lanes share this object, and through it their presolve."""

    def __init__(self, request: Request, cue: Callable[..., None]) -> None:
        self._request, self._whole, self._cue = request, request.problem, cue
        self._hosts = [request.host]
        self._shared: Reduction | None = None

    def __call__(self, attempt: Attempt, job: Job) -> Checked | None:
        """Carry out ``attempt``, unless it needs a presolve that has left it nothing."""
        whole, tally = self._whole, job.tally
        if attempt.presolve is Presolve.SHARED and self._shared is None:
            return None
        tally.method = attempt.method if attempt.method in (*METHODS, "basis") else "cold"
        tally.presolved = attempt.presolve is not Presolve.NONE
        tally.progress = None
        job.work_on(whole)
        if attempt.method == RESCUE:
            return mend.from_nothing(whole, job)

        reduction = self._presolve(attempt, job)
        if reduction is None:
            answer = simplex(whole, self._start(attempt, whole, job), job)
        elif attempt.method == "cold" or not reduction.leaves_work:
            answer = self._cold_through(reduction, attempt, job)
        else:
            with job.stage("presolve"):
                reduced = reduction.problem
            job.work_on(reduced, reduction.unfinished)
            answer = simplex(reduced, self._start(attempt, reduced, job), job)
            if answer.status is Status.OPTIMAL:
                self._cue(Cue.OUTRUN)
            answer = reduction.postsolve(answer, job)
        return mend.checked(whole, answer, job, reduction)

    def _presolve(self, attempt: Attempt, job: Job) -> Reduction | None:
        if attempt.presolve is not Presolve.OWN:
            return self._shared if attempt.presolve is Presolve.SHARED else None
        with job.stage("presolve"):
            host = self._hosts.pop() if self._hosts else None
            reduction = Reduction(self._whole, job, light=shape.is_heavy(self._whole), host=host)
        if job.watched:
            job.tally.remarks.append(str(reduction))
        return reduction

    def _start(self, attempt: Attempt, lp: Problem, job: Job) -> Guess | Answer:
        """A basis for simplex, or the answer if the method goes on to the end itself."""
        request, method = self._request, attempt.method
        if method == "cold":
            return self._cold(attempt, job)
        if method == "basis":
            assert request.match is not None
            guess = Guess(request.match.basis)
            return given_basis.tried(request, guess, job, self._cue) if attempt.guarded else guess
        if attempt.guarded:
            return hand_over.cold_then(method, lp, job)
        if method == CHEAPEST:
            priced = costs.priced(method, lp, job)
            if priced.close_call:
                self._cue(Cue.CLOSE_CALL)
            return priced.start(job)
        with job.stage("start"):
            return METHODS[method].for_solve(lp, request.x0, job)

    def _cold(self, attempt: Attempt, job: Job) -> Answer:
        """One run of HiGHS from nothing. Its own presolve and postsolve count as simplex."""
        request, as_it_comes = self._request, attempt.presolve is Presolve.BY_HIGHS
        if request.settled is not None:
            job.tally.presolved = False
            return request.settled
        # Options such as objective_bound speak of the LP in the user's own sense.
        lp = request.original if request.settings.obstacle else self._whole
        job.work_on(lp)
        job.tally.presolved = as_it_comes and job.settings.presolve is not False
        with job.stage("simplex"):
            solver = Solver(lp, job)
            if attempt.all_threads:
                solver.highs.setOptionValue("threads", job.threads)
            if not as_it_comes:
                solver.skip_presolve()
            answer = solver.answer(solver.run())
        if request.is_tiny:  # So the object holds little memory.
            solver.release()
        if lp.maximize and answer.row_duals is not None:
            return replace(answer, row_duals=-answer.row_duals)
        return answer

    def _cold_through(self, reduction: Reduction, attempt: Attempt, job: Job) -> Answer:
        """The rest of a default run of HiGHS, with a cue at each end of its simplex."""
        if not reduction.leaves_work:
            if attempt.method != "cold":
                job.tally.notes.append("presolve settled the LP, so it needed no start")
            return reduction.settled(job)
        with job.stage("simplex"):
            solver = reduction.solver(job)
            self._shared = reduction
            self._cue(Cue.PRESOLVED)
            try:
                status = solver.run()
            except Stopped:
                solver.retire()
                raise
            if status is Status.OPTIMAL:
                self._cue(Cue.SOLVED)
        return reduction.answer_of(solver, status, job)


def simplex(lp: Problem, start: Guess | Answer, job: Job) -> Answer:
    """The answer that a start leads to. A basis that is optimal already needs no HiGHS."""
    if isinstance(start, Answer):
        return start
    if start.x is not None and start.row_duals is not None:
        claim = Answer(Status.OPTIMAL, start.x, start.row_duals, start.basis)
        with job.stage("check"):
            if passes(lp, claim, job.settings):
                return claim
    with job.stage("simplex"):
        return Solver(lp, job).finish(start)
