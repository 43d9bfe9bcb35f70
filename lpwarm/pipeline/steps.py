"""One attempt, from a minimisation to a checked answer: presolve, start, simplex, postsolve, check.

A step that cannot go on raises, and the scheduler takes it from there.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from lpwarm import mend
from lpwarm.check import Checked, Refused, gate
from lpwarm.engine.job import Breakdown, Job, Stopped
from lpwarm.engine.solver import Solver
from lpwarm.mend import resolves
from lpwarm.methods import METHODS
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.problem import Problem
from lpwarm.model.results import Status
from lpwarm.pipeline.auto import costs, given_basis, hand_over
from lpwarm.pipeline.plan import CHEAPEST, LOOK, PRESOLVE, RESCUE, Attempt, Cue, Presolve
from lpwarm.pipeline.request import Request
from lpwarm.presolve import Shrunk


class Steps:
    """The steps of one request. Its lanes share this object, and through it their presolve."""

    def __init__(self, request: Request, cue: Callable[..., None]) -> None:
        self._request, self._whole, self._cue = request, request.problem, cue
        self._shrunk: Shrunk | None = None
        self._basis = None if request.match is None else request.match.basis
        """The given basis, or the one that a look has made of it."""

    def __call__(self, attempt: Attempt, job: Job) -> Checked | None:
        """Carry out ``attempt``. ``None`` means that it leaves the answer to a later one."""
        whole, tally = self._whole, job.tally
        if attempt.method == "basis" and self._basis is None:
            return None
        method = "basis" if attempt.method == LOOK else attempt.method
        tally.method = method if method in (*METHODS, "basis") else "cold"
        tally.presolved = attempt.presolve is not Presolve.NONE
        tally.progress = None
        job.work_on(whole)
        if attempt.method == RESCUE:
            return mend.from_nothing(whole, job)
        if attempt.method == LOOK:
            return self._look(job)
        if attempt.presolve in (Presolve.NONE, Presolve.BY_HIGHS):
            answer = simplex(whole, self._start(attempt, whole, job), job)
        else:
            shrunk = self._presolve(job)
            if attempt.method == PRESOLVE:
                return None
            answer = self._through(shrunk, attempt, job)
        return mend.checked(whole, answer, job)

    def _look(self, job: Job) -> Checked | None:
        whole, start = self._whole, self._basis or self._request.x0
        assert start is not None
        self._basis = None  # Unless the look goes well.
        self._cue(Cue.BASIS_TRIED, given_basis.head_start(whole))
        seen = given_basis.look(whole, start, job)
        if (guess := seen.guess).x is not None:
            return mend.checked(whole, guess.claim(), job)
        left = whole if self._shrunk is None else self._shrunk.problem
        self._cue(Cue.BASIS_TRIED, given_basis.head_start(left) if seen.is_cheap else 0.0)
        given_basis.give_up_if_far(whole, seen, job)
        self._basis = guess.basis
        return None

    def _presolve(self, job: Job) -> Shrunk:
        if self._shrunk is None:
            with job.stage("presolve"):
                self._shrunk = Shrunk(self._whole, job)
            if job.watched:
                job.tally.remarks.append(str(self._shrunk))
            self._cue(Cue.PRESOLVED)
        return self._shrunk

    def _through(self, shrunk: Shrunk, attempt: Attempt, job: Job) -> Answer:
        """Solve what presolve has left, and lift the answer."""
        with job.stage("postsolve"):
            if (verdict := shrunk.verdict()) is not None:
                if attempt.method != "cold":
                    job.tally.notes.append("presolve settled the LP, so it needed no start")
                return verdict
        lp = shrunk.problem
        job.work_on(lp, shrunk.back)
        answer = simplex(lp, self._start(attempt, lp, job), job)
        if answer.status is Status.OPTIMAL:
            self._cue(Cue.SOLVED if attempt.method in ("cold", "basis") else Cue.OUTRUN)
        with job.stage("postsolve"):
            return shrunk.back(answer)

    def _start(self, attempt: Attempt, lp: Problem, job: Job) -> Guess | Answer:
        """A basis for simplex, or the answer if the method goes on to the end itself."""
        request, method = self._request, attempt.method
        if method == "cold":
            return self._cold(attempt, lp, job)
        if method == "basis":
            basis = self._carried(Answer(Status.OPTIMAL, basis=self._basis), lp).basis
            assert basis is not None
            return given_basis.tried(lp, Guess(basis), job) if attempt.guarded else Guess(basis)
        if attempt.guarded:
            return hand_over.cold_then(method, lp, job)
        if method == CHEAPEST:
            priced = costs.priced(method, lp, job)
            if priced.close_call:
                self._cue(Cue.CLOSE_CALL)
            return priced.start(job)
        x0 = request.x0
        if x0 is not None:
            x0 = self._carried(Answer(Status.OPTIMAL, x0), lp).x
        with job.stage("start"):
            return METHODS[method].for_solve(lp, x0, job)

    def _carried(self, start: Answer, lp: Problem) -> Answer:
        """A start for the whole LP, in the terms of ``lp``."""
        return start if self._shrunk is None or lp is self._whole else self._shrunk.forward(start)

    def _cold(self, attempt: Attempt, lp: Problem, job: Job) -> Answer:
        """One run of HiGHS from nothing. Its own presolve and postsolve count as simplex."""
        request, as_it_comes = self._request, attempt.presolve is Presolve.BY_HIGHS
        if request.settled is not None:
            job.tally.presolved = False
            return request.settled
        if as_it_comes:
            # Options such as objective_bound speak of the LP in the user's own sense.
            job.work_on(lp := request.original if request.settings.obstacle else lp)
            job.tally.presolved = job.settings.presolve is not False
        with job.stage("simplex"):
            solver = Solver(lp, job)
            if attempt.all_threads:
                solver.highs.setOptionValue("threads", job.threads)
            if not as_it_comes:
                solver.skip_presolve()
            try:
                answer = solver.answer(solver.run())
            except Stopped:
                solver.retire()
                raise
        if request.is_tiny:  # So the object holds little memory.
            solver.release()
        if lp.maximize and answer.row_duals is not None:
            return replace(answer, row_duals=-answer.row_duals)
        return answer


def simplex(lp: Problem, start: Guess | Answer, job: Job) -> Answer:
    """The answer that a start leads to. A basis that is optimal already needs no HiGHS."""
    if isinstance(start, Answer):
        return start
    if start.x is not None and start.row_duals is not None:
        with job.stage("check"), suppress(Refused):
            return gate(lp, start.claim(), job.settings).answer
        # So fine a fault is within HiGHS's tolerances.
        with job.stage("mend"), suppress(Breakdown):
            return resolves.polished(lp, start.basis, job)
    with job.stage("simplex"):
        return Solver(lp, job).finish(start)
