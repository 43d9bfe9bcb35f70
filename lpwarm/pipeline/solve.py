"""``solve``: from a problem to its checked solution."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from lpwarm.model.basis import trusted
from lpwarm.model.problem import Problem
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline.canonical import settle_ties
from lpwarm.pipeline.log import Log
from lpwarm.pipeline.plan import Plan, plan_for
from lpwarm.pipeline.request import Request, checked_request
from lpwarm.pipeline.result import solution_of, unless_ctrl_c
from lpwarm.pipeline.scheduler import Scheduler
from lpwarm.pipeline.steps import find_answer
from lpwarm.warm.cache import CACHE
from lpwarm.warm.earlier import Earlier
from lpwarm.warm.state import WarmState


def solve(
    problem: Problem,
    method: str = "auto",
    x0: ArrayLike | None = None,
    basis: Earlier | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
    *,
    ties: str = "repeatable",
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
        A first point for the method. It may be interior, on the boundary or infeasible. ``"auto"``
        takes one that is near a vertex straight to a basis.
    basis
        The basis of a related LP, or its ``Solution``, matched by name or else by position. It
        takes the place of the method's start. ``"auto"`` gives up on a poor one, and ``"cold"``
        ignores it.
    threads
        The most cores to keep busy: by default those that are idle, up to eight.
    time_limit
        Seconds for the whole call. At a limit the solution holds ``best_x``, and a ``basis`` to go
        on from. So does the ``solution`` of the ``KeyboardInterrupt`` after Ctrl-C.
    options
        HiGHS's own options. The check uses their tolerances, and ``output_flag`` turns on a log.
    ties
        Which optimum, where there are several. ``"repeatable"`` gives the same on every run,
        ``"first"`` the first that is found, and ``"canonical"`` one that depends on the LP alone.

    Examples
    --------
    >>> solution = solve(Problem([3, 2], [[1, 1], [1, 3]], None, [4, 6], maximize=True))
    >>> print(solution.status, solution.objective, solution.x)
    optimal 12.0 [4. 0.]
    """
    request = checked_request(
        problem,
        method,
        x0=x0,
        basis=basis,
        threads=threads,
        time_limit=time_limit,
        options=options,
        ties=ties,
    )
    return answer_request(request)


def solve_without_starts(
    problem: Problem, threads: int | None = None, time_limit: float | None = None
) -> Solution:
    """``"auto"`` with only HiGHS's own methods, so that a benchmark can credit the gain."""
    request = checked_request(problem, "auto", threads=threads, time_limit=time_limit, ties="first")
    plan = plan_for(request)
    methods = ("interior",) if plan.methods else ()
    return answer_request(request, replace(plan, methods=methods, only_highs=True))


def answer_request(request: Request, plan: Plan | None = None) -> Solution:
    """Plan, take the steps, put the answer in the user's terms, and cache the new warm state."""
    plan = plan or plan_for(request)
    log = Log(request.original, request.audience, request.began)
    if request.audience.outlets:
        log.open(str(plan), has_start=plan.has_start)
    scheduler = Scheduler(
        *(request.settings, request.deadline, request.threads),
        waits=request.ties != "first",
        affordable_work=request.affordable_work,
        watch=log.watch,
        watched=log.wanted,
    )
    found = find_answer(plan, request, scheduler)
    checked = found and found.checked
    if request.ties == "canonical" and checked and checked.answer.status is Status.OPTIMAL:
        checked = settle_ties(checked, request, scheduler, answer_request)
    solution = solution_of(request, checked, scheduler)
    if found is not None and solution.x is not None:
        _cache(found.warm, request, solution)
    log.close(solution, [scheduler.tally, *scheduler.rivals])
    return unless_ctrl_c(solution, scheduler)


def _cache(warm: WarmState, request: Request, optimum: Solution) -> None:
    basis = optimum.basis
    warm.x, warm.row_duals = optimum.x, optimum.row_duals
    # A copy, since the state goes when the solution's own array does.
    warm.basis = basis and trusted(
        basis.col_status.copy(), basis.row_status, basis.col_names, basis.row_names
    )
    if basis and not request.is_tiny:
        CACHE.put(basis.col_status, warm)
    else:
        warm.shed()
    if request.owner is not None:
        CACHE.put(request.owner, warm)
    if request.memory is not None:
        CACHE.remember(request.memory, request.original, warm)
