"""How a solve ended, as a ``Solution`` in the terms of the user's own problem."""

import numpy as np

from lpwarm.check import Checked
from lpwarm.engine.tally import Tally
from lpwarm.model.answer import Answer
from lpwarm.model.basis import BasisStatus, named
from lpwarm.model.problem import violation
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline.request import Request
from lpwarm.pipeline.salvage import salvaged
from lpwarm.pipeline.scheduler import Scheduler
from lpwarm.ties import degeneracy

_VERDICTS = Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED


def solution_of(request: Request, checked: Checked | None, scheduler: Scheduler) -> Solution:
    """The solution. The lanes' unfinished work is read if it is needed, and then let go."""
    try:
        if checked is None and not scheduler.is_stopped:
            scheduler.tally.notes.append(f"failed: {scheduler.cause}")
            report = _report(request, scheduler, has_answer=False)
            return Solution(status=Status.FAILED, cause=scheduler.cause, report=report)
        if checked is None or checked.answer.status not in _VERDICTS:
            return _unfinished(request, checked, scheduler)
        return _finished(request, checked, _report(request, scheduler, has_answer=True))
    finally:
        for tally in scheduler.tally, *scheduler.rivals:
            tally.offers.clear()


def unless_ctrl_c(solution: Solution, scheduler: Scheduler) -> Solution:
    """``solution``; or after Ctrl-C, the ``KeyboardInterrupt`` with that as its attribute."""
    if scheduler.ctrl_c is None:
        return solution
    vars(scheduler.ctrl_c)["solution"] = solution
    raise scheduler.ctrl_c


def _finished(request: Request, checked: Checked, report: Report) -> Solution:
    problem, answer, residuals = request.original, checked.answer, checked.residuals
    basis = answer.basis and named(answer.basis, problem)
    if answer.status is not Status.OPTIMAL:
        return Solution(
            status=answer.status, basis=basis, report=report, _ray=answer.ray, _problem=problem
        )

    x, y, z = answer.x, answer.row_duals, checked.reduced_costs
    assert x is not None and y is not None and z is not None and residuals is not None
    if basis is not None:  # Rounding leaves these near zero, and they are zero by definition.
        z = np.where(basis.col_status == BasisStatus.BASIC.value, 0.0, z)
    value = checked.objective
    assert value is not None
    is_shown = request.owner is None  # A host's object has no place for these two.
    x_may_vary, duals_may_vary = degeneracy(request.problem, checked) if is_shown else (None, None)
    return Solution(
        status=answer.status,
        x=x,
        best_x=x,
        objective=(0.0 - value if problem.maximize else value) + problem.offset,
        row_values=checked.row_values,
        row_duals=-y if problem.maximize else y,
        reduced_costs=-z if problem.maximize else z,
        primal_residual=residuals.primal,
        dual_residual=residuals.dual,
        gap=residuals.gap,
        x_may_vary=x_may_vary,
        duals_may_vary=duals_may_vary,
        basis=basis,
        report=report,
        _problem=problem,
    )


def _unfinished(request: Request, checked: Checked | None, scheduler: Scheduler) -> Solution:
    stopped = Answer(Status.INTERRUPTED if scheduler.is_interrupted else Status.TIME_LIMIT)
    ending = stopped if checked is None else checked.answer
    answer = salvaged(request, ending, [scheduler.tally, *scheduler.rivals])
    assert answer.x is not None and answer.basis is not None
    return Solution(
        status=answer.status,
        best_x=answer.x,
        primal_residual=violation(request.problem, answer.x),
        basis=named(answer.basis, request.original),
        report=_report(request, scheduler, has_answer=False),
    )


def _named(tally: Tally) -> str:
    return "a cold solve" if tally.method == "cold" else tally.method


def _report(request: Request, scheduler: Scheduler, *, has_answer: bool) -> Report:
    """The winner's tally, with why it ran as it did, and what became of the other lanes."""
    tally, method, obstacle = scheduler.tally, request.method, request.settings.obstacle
    if request.settled is not None:
        tally.notes.insert(0, "the bounds alone settle the LP")
    elif method == "cold" or obstacle:
        if request.warm.basis is not None:
            tally.notes.insert(0, "the basis was not used")
        if method != "cold":
            tally.notes.insert(0, f"HiGHS ran untouched, because {obstacle}")
        if method not in ("cold", "auto"):
            tally.fell_back(f"{method}: {obstacle}")
    if wish := request.settings.wish:
        tally.notes.insert(0, f"the option solver is {wish!r}, which was taken as a wish for speed")
    if request.note is not None:
        tally.notes.insert(0, request.note)
    elif request.warm.x is not None and method == "auto" and tally.method == "barrier":
        tally.notes.append("x0 is far from a vertex, and barrier has no use for it")

    for rival in (rival for rival in scheduler.rivals if rival.seconds):  # Some only stood by.
        pivots = rival.counts["pivots"] + rival.counts["edge_steps"]
        tally.notes.append(f"raced against {_named(rival)}, which stopped after {pivots} pivots")
        if rival.fallback:
            tally.fell_back(rival.fallback)
        elif rival.method == "basis" and has_answer:
            tally.fell_back(f"basis: {_named(tally)} finished first")
    if tally.resumed == tally.method and request.warm.basis is not None:
        _credit_the_old_optimum(tally)
    return tally.report(request.elapsed())


def _credit_the_old_optimum(tally: Tally) -> None:
    """A method that started there had a warm start too, so the fate of the basis is only a note."""
    tally.notes.append(f"{tally.method} started from the last optimum")
    if tally.fallback and all(part.startswith("basis: ") for part in tally.fallback.split("; ")):
        tally.notes.append(tally.fallback)
        tally.fallback = None
