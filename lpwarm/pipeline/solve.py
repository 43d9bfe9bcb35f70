"""``solve``: from a problem to its checked solution."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lpwarm.model.arrays import dot
from lpwarm.model.basis import Basis, BasisStatus
from lpwarm.model.matching import named
from lpwarm.model.problem import Problem
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline import auto, routes, shape
from lpwarm.pipeline.check import Checked, check_optimum
from lpwarm.pipeline.race import Finish, Lane, race
from lpwarm.pipeline.rays import find_ray
from lpwarm.pipeline.request import Request, checked_request
from lpwarm.pipeline.trivial import trivial_answer


def solve(
    problem: Problem,
    method: str = "auto",
    x0: ArrayLike | None = None,
    basis: Basis | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
) -> Solution:
    """Solve an LP with HiGHS's simplex from a warm start, and check the answer.

    Parameters
    ----------
    problem
        The LP.
    method
        ``"auto"``, ``"cold"``, or one of ``"auxiliary"``, ``"projection"``, ``"first-order"``,
        ``"barrier"``, ``"sifting"`` and ``"interior"``.
    x0
        A first point for the method. It may be interior, on the boundary or infeasible.
    basis
        The basis of a related LP, matched by name or else by position. It takes the place of the
        method's start. ``"auto"`` gives up on a poor one, and ``"cold"`` ignores it.
    threads
        The most cores to keep busy: by default two, if the process has them. With 1, every run
        gives the same vertex.
    time_limit
        Seconds for the whole call.
    options
        HiGHS's own options. The check uses their tolerances.

    Examples
    --------
    >>> solution = solve(Problem([3, 2], [[1, 1], [1, 3]], None, [4, 6], maximize=True))
    >>> print(solution.status, solution.objective, solution.x)
    optimal 12.0 [4. 0.]
    """
    request = checked_request(
        problem, method, x0=x0, basis=basis, threads=threads, time_limit=time_limit, options=options
    )
    return answer_request(request)


def solve_without_starts(
    problem: Problem, threads: int | None = None, time_limit: float | None = None
) -> Solution:
    """``"auto"`` with only HiGHS's own methods, so that a benchmark can credit the gain."""
    request = checked_request(problem, "auto", threads=threads, time_limit=time_limit)
    return answer_request(request, own_methods=False)


def answer_request(request: Request, *, own_methods: bool = True) -> Solution:
    """Run the lanes of a request, and put the winner's answer in the user's terms."""
    lanes = _lanes(request, own_methods)
    inline = shape.is_tiny(request.problem) and "threads" not in request.settings.options
    finish = race(lanes, inline=inline)
    _record_rivals(finish, lanes)
    return solution_of(request, finish)


def _lanes(request: Request, own_methods: bool) -> list[Lane[Checked]]:
    problem, method, job = request.problem, request.method, request.new_job()
    obstacle = request.settings.obstacle

    if (answer := trivial_answer(problem, request.settings)) is not None:
        job.tally.notes.append("the bounds alone settle the LP")
        return [Lane(job, lambda job: check_optimum(problem, answer, job.settings))]
    if method == "cold" or obstacle:
        if method != "cold":
            job.tally.notes.append(f"HiGHS ran untouched, because {obstacle}")
            job.tally.fallback = None if method == "auto" else f"{method}: {obstacle}"
        if request.match is not None:
            job.tally.notes.append("the basis was not used")
        return [Lane(job, partial(routes.cold, problem))]
    if method == "auto":
        return auto.lanes(request, own_methods)

    route: routes.Route = partial(routes.by_method, method, problem, request.x0)
    if request.match is not None:
        route = partial(routes.from_basis, problem, request.match.basis)
    return [Lane(job, partial(routes.or_cold, route, problem))]


def _record_rivals(finish: Finish[Checked], lanes: Sequence[Lane[Checked]]) -> None:
    """Tell the winner's report what became of the other lanes."""
    tally = finish.job.tally
    for rival in (lane.job for lane in lanes if lane.job is not finish.job):
        method, pivots = rival.tally.method, rival.tally.counts["pivots"]
        cause = f"{method}: {rival.failure}" if rival.failure else rival.tally.fallback
        tally.notes.append(f"raced against {method}, which stopped after {pivots} pivots")
        if cause or method == "basis":
            tally.fell_back(cause or "basis: a cold solve finished first")


def solution_of(request: Request, finish: Finish[Checked]) -> Solution:
    """How a lane ended, in the terms of the user's own problem."""
    problem, report = request.original, _report(request, finish)
    if finish.result is None:
        status = Status.FAILED if finish.cause else Status.TIME_LIMIT
        return Solution(status=status, cause=finish.cause, report=report)

    checked, answer = finish.result, finish.result.answer
    basis = answer.basis and named(answer.basis, problem)
    if answer.status in (Status.INFEASIBLE, Status.UNBOUNDED):
        find = partial(find_ray, problem, answer.status, answer.ray, request.settings)
        return Solution(status=answer.status, basis=basis, report=report, _find_ray=find)
    if answer.x is None or answer.row_duals is None or checked.reduced_costs is None:
        return Solution(status=answer.status, basis=basis, report=report)

    sign = 1.0 if problem.maximize == request.problem.maximize else -1.0
    reduced_costs = checked.reduced_costs
    if basis is not None:  # Rounding leaves these near zero, and they are zero by definition.
        reduced_costs = np.where(basis.col_status == BasisStatus.BASIC.value, 0.0, reduced_costs)
    return Solution(
        status=answer.status,
        x=answer.x,
        objective=dot(problem.c, answer.x) + problem.offset,
        row_values=checked.row_values,
        row_duals=sign * answer.row_duals,
        reduced_costs=sign * reduced_costs,
        basis=basis,
        report=report,
    )


def _report(request: Request, finish: Finish[Checked]) -> Report:
    tally = finish.job.tally
    if request.match is not None:
        tally.notes.insert(0, request.match.note)
    if finish.cause:
        tally.notes.append(f"failed: {finish.cause}")
    return tally.report(request.elapsed())
