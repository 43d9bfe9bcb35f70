"""``warm_start``: from a problem to a feasible vertex of that same problem, and its basis.

A method's basis is settled by simplex with a zero objective. From a feasible basis that takes no
pivot, from any other it takes phase I pivots alone, and either way it makes the vertex exact.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from lpwarm.engine.job import Breakdown, Job
from lpwarm.methods import METHODS, dense
from lpwarm.model.answer import Answer, Guess, Simplex
from lpwarm.model.errors import InputError, StartError
from lpwarm.model.matching import named
from lpwarm.model.problem import Problem, is_dense
from lpwarm.model.results import Start, StartStatus, Status
from lpwarm.pipeline import auto, routes, shape
from lpwarm.pipeline.check import check_optimum
from lpwarm.pipeline.race import Lane, race
from lpwarm.pipeline.request import Request, checked_request
from lpwarm.pipeline.trivial import trivial_answer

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
    lane = Lane(request.new_job(), partial(_vertex, request))
    finish = race([lane], inline=shape.is_tiny(request.problem))
    if finish.cause:
        raise StartError(f"{finish.job.tally.fallback}; then phase I failed: {finish.cause}")
    report, answer = finish.job.tally.report(request.elapsed()), finish.result
    if answer is None:
        return Start(status=StartStatus.TIME_LIMIT, report=report)
    if answer.status is not Status.OPTIMAL or answer.basis is None:
        return Start(status=_STATUSES[answer.status], report=report)
    basis = named(answer.basis, request.original)
    return Start(status=StartStatus.VERTEX, x=answer.x, basis=basis, report=report)


def _vertex(request: Request, job: Job) -> Answer:
    problem, method = request.problem, request.method
    if method == "auto":
        method = auto.start_method(problem, job, has_x0=request.x0 is not None)
    job.tally.method = method
    if (answer := trivial_answer(problem, job.settings)) is not None:
        return answer
    aimless = problem.replace(c=np.zeros(problem.num_cols))
    with routes.falling_back(job):
        return _by_method(request, aimless, job)
    return routes.cold(aimless, job).answer


def _by_method(request: Request, aimless: Problem, job: Job) -> Answer:
    with job.stage("start"):
        outcome = METHODS[job.tally.method].build(request.problem, request.x0, job)
    if isinstance(outcome, Guess):
        outcome = _settled(aimless, outcome, job)
    routes.proven(request.problem, outcome, job)
    if outcome.status is Status.OPTIMAL and outcome.basis is None:
        raise Breakdown("the point came with no basis")
    with job.stage("check"):
        feasibility = replace(outcome, row_duals=np.zeros(aimless.num_rows))
        return check_optimum(aimless, feasibility, job.settings).answer


def _settled(aimless: Problem, guess: Guess, job: Job) -> Answer:
    # HiGHS is slow to factorise a dense basis, and ignores the basis of an empty matrix.
    if guess.x is None and (is_dense(aimless) or aimless.A.nnz == 0):
        with job.stage("start"):
            guess = dense.located(aimless, guess.basis)
    phase_one = replace(guess, simplex=Simplex.PRIMAL, row_duals=np.zeros(aimless.num_rows))
    return routes.finished(aimless, phase_one, job)
