"""One attempt at the working LP: start, simplex, postsolve, check.

A stage that cannot go on raises, and the lane's next attempt takes it from there.
"""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from lpwarm import repair
from lpwarm.check import Checked, Refused, passes, verify
from lpwarm.engine.forecast import Lesson
from lpwarm.engine.job import Job
from lpwarm.engine.solver import Solver
from lpwarm.methods import Build
from lpwarm.methods.simplex import FactoredGuess
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess
from lpwarm.model.errors import Breakdown
from lpwarm.model.problem import Problem
from lpwarm.native import heap
from lpwarm.pipeline.working import WorkingLp
from lpwarm.repair import resolves
from lpwarm.warm.state import WarmState


class Found(NamedTuple):
    """An answer and the state for the next solve; or only a state from which this one goes on."""

    checked: Checked | None
    warm: WarmState


def attempt(name: str, start: Build, lp: WorkingLp, warm: WarmState, job: Job) -> Found:
    """Solve ``lp`` by way of ``start``, which the report calls ``name``."""
    job.tally.method, job.tally.presolved = name, lp.presolved is not None
    job.tally.progress = None
    job.work_on(lp.problem, lp.postsolve)
    if job.settings.takes_interior:
        job.takes = lambda claim: passes(lp.whole, lp.postsolve(claim), job.settings)
    left = WarmState(problem=lp.whole, presolved=lp.presolved, lesson=warm.lesson)

    if lp.presolved is not None and (answer := lp.presolved.verdict()) is not None:
        if name != "cold":
            job.tally.notes.append("presolve settled the LP, so it needed no start")
    else:
        with job.stage("simplex" if name == "cold" else "start"):
            guess = start(lp.problem, own := lp.forward(warm), job)
        if name != "basis":  # A re-solve frees little, and would pay to map that again.
            heap.trim(lp.problem)
        left.factor = guess.factor if isinstance(guess, FactoredGuess) else None
        left.ordering = own.ordering
        if job.outlook is not None and job.outlook.as_fitted:
            left.lesson = Lesson(name, job.work / job.outlook.as_fitted)
        if isinstance(guess, Guess) and guess.x is not None and guess.row_duals is not None:
            answer = _lifted(lp, guess.claim(), job)
            near = policy.NEAR_MISS if lp.is_repeated else 0.0
            if (checked := repair.if_it_passes(lp.whole, answer, job, near)) or lp.is_repeated:
                return Found(checked, replace(left, basis=answer.basis))
        answer = _lifted(lp, finish(lp.problem, guess, job), job)

    left.basis = answer.basis
    check = repair.if_it_passes if lp.is_repeated else repair.checked
    return Found(check(lp.whole, answer, job), left)


def _lifted(lp: WorkingLp, answer: Answer, job: Job) -> Answer:
    with job.stage("postsolve" if lp.presolved else None):
        return lp.postsolve(answer)


def finish(problem: Problem, guess: Guess | Answer, job: Job) -> Answer:
    """The answer that a start leads to. A basis that is optimal already needs no HiGHS."""
    if isinstance(guess, Answer):
        return guess
    if guess.x is not None and guess.row_duals is not None:
        with job.stage("check"), suppress(Refused):
            return verify(problem, guess.claim(), job.settings).answer
        # So small an infeasibility is within HiGHS's tolerances.
        with job.stage("mend"), suppress(Breakdown):
            return resolves.polished(problem, guess.basis, job)
    with job.stage("simplex"):
        return Solver(problem, job).finish(guess)
