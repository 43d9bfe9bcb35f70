"""``warm_start``: from a problem to a feasible vertex of that same problem, and its basis.

A method's basis is settled by simplex with a zero objective. From a feasible basis that takes no
pivot, from any other it takes phase I pivots alone, and either way it makes the vertex exact.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from lpwarm import repair
from lpwarm.engine.job import Job
from lpwarm.engine.solver import Solver
from lpwarm.methods import METHODS, dense
from lpwarm.model import policy
from lpwarm.model.answer import Answer, Guess, Simplex
from lpwarm.model.basis import named
from lpwarm.model.errors import Breakdown, InputError, StartError
from lpwarm.model.problem import Problem, is_dense
from lpwarm.model.results import Start, StartStatus, Status
from lpwarm.pipeline.attempt import finish
from lpwarm.pipeline.lanes import with_forecasts
from lpwarm.pipeline.plan import methods_for
from lpwarm.pipeline.race import Lane
from lpwarm.pipeline.request import Request, checked_request
from lpwarm.pipeline.scheduler import Scheduler
from lpwarm.warm.state import WarmState

_STATUSES = {
    Status.OPTIMAL: StartStatus.VERTEX,
    Status.INFEASIBLE: StartStatus.INFEASIBLE,
    Status.UNBOUNDED: StartStatus.UNBOUNDED,
}


def warm_start(
    problem: Problem,
    method: str = "auxiliary",
    x0: ArrayLike | None = None,
    time_limit: float | None = None,
) -> Start:
    """Find a good basic feasible solution and its basis, with no phase II pivots after the method.

    Parameters
    ----------
    problem
        The LP.
    method
        Any method of ``solve`` but ``"cold"``. Only ``"auxiliary"`` and ``"first-order"`` stop
        short of the optimum as a rule.
    x0
        A first point for the method. It may be interior, on the boundary or infeasible.
    time_limit
        Seconds for the whole call.

    Raises
    ------
    StartError
        If the method and plain phase I both fail.

    Examples
    --------
    >>> start = warm_start(Problem([3, 2], [[1, 1], [1, 3]], None, [4, 6], maximize=True))
    >>> print(start.status, start.x)
    vertex [4. 0.]
    """
    return start_request(checked_request(problem, method, x0=x0, time_limit=time_limit))


def start_request(request: Request) -> Start:
    """Build the start that a request asks for."""
    if request.method == "cold":
        raise InputError("method is 'cold', which builds no start")
    problem = request.problem
    aimless = problem.replace(c=np.zeros(problem.num_cols))
    works = {name: partial(_vertex, request, aimless, name) for name in _methods(request)}
    lanes = with_forecasts(
        {name: Lane([work], reach=policy.REACH, is_simplex=False) for name, work in works.items()},
        problem,
    )
    scheduler = Scheduler(request.settings, request.deadline, request.threads)
    answer = scheduler.race(lanes, inline=request.is_tiny) or scheduler.run(
        partial(_vertex, request, aimless, "cold"),
        lambda job: repair.from_nothing(aimless, job).answer,
        inline=request.is_tiny,
    )
    if scheduler.ctrl_c is not None:
        raise scheduler.ctrl_c
    tally = scheduler.tally
    for cause in (rival.fallback for rival in scheduler.rivals if rival.fallback):
        tally.fell_back(cause)
    if answer is None and not scheduler.is_stopped:
        raise StartError(f"{tally.fallback}; then phase I failed: {scheduler.cause}")
    report = tally.report(request.elapsed())
    if answer is None:
        return Start(status=StartStatus.TIME_LIMIT, report=report)
    if answer.status is not Status.OPTIMAL or answer.basis is None:
        return Start(status=_STATUSES[answer.status], report=report)
    basis = named(answer.basis, request.original)
    return Start(status=StartStatus.VERTEX, x=answer.x, basis=basis, report=report)


def _methods(request: Request) -> tuple[str, ...]:
    if request.method != "auto":
        return (request.method,)
    if request.is_tiny:
        return ("auxiliary",)
    return methods_for(request.problem) if request.warm.x is None else ("first-order",)


def _vertex(request: Request, aimless: Problem, method: str, job: Job) -> Answer:
    """A checked vertex, or a checked verdict. With no objective, every vertex is an optimum."""
    problem, job.tally.method = request.problem, method
    answer = request.settled or _unchecked(request, aimless, job)
    if answer.status is Status.UNBOUNDED:
        answer = repair.checked(problem, answer, job).answer
    if answer.status is Status.OPTIMAL:
        if answer.basis is None:
            raise Breakdown("the point came with no basis")
        answer = replace(answer, row_duals=np.zeros(problem.num_rows))
    if answer.status is Status.UNBOUNDED:
        return answer
    return repair.checked(aimless, answer, job).answer


def _unchecked(request: Request, aimless: Problem, job: Job) -> Answer:
    if job.tally.method == "cold":
        job.tally.presolved = True
        with job.stage("simplex"):
            solver = Solver(aimless, job)
            return solver.answer(solver.run())
    with job.stage("start"):
        outcome = METHODS[job.tally.method].build(request.problem, WarmState(x=request.warm.x), job)
    return _settled(aimless, outcome, job) if isinstance(outcome, Guess) else outcome


def _settled(aimless: Problem, guess: Guess, job: Job) -> Answer:
    # HiGHS is slow to factorise a dense basis, and ignores the basis of an empty matrix.
    if guess.x is None and (is_dense(aimless) or aimless.A.nnz == 0):
        with job.stage("start"):
            guess = dense.located(aimless, guess.basis)
    phase_one = replace(guess, simplex=Simplex.PRIMAL, row_duals=np.zeros(aimless.num_rows))
    return finish(aimless, phase_one, job)
