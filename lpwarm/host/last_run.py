"""Bring a user's ``Highs`` object to the state of a solution.

An optimum is placed there, and "infeasible" is marked. Any other status can only come from a run of
the object itself.
"""

import math
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial

import numpy as np

from lpwarm import host
from lpwarm.engine.convert import Highs, problem_of
from lpwarm.engine.settings import NO_PIVOT_LIMIT, OptionValue, settings_of
from lpwarm.engine.solver import DEVEX, SUITED, VERDICTS
from lpwarm.host import account, drive, interrupts, placing
from lpwarm.model import tolerances
from lpwarm.model.arrays import Floats, Mask, dot
from lpwarm.model.basis import BASIC, LOWER, UPPER, Basis, stacked, trusted
from lpwarm.model.problem import Problem, stacked_bounds
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline import shape
from lpwarm.pipeline.log import spans
from lpwarm.pipeline.request import Request, checked_request

_Options = dict[str, OptionValue]

GRACE = 0.2
"""Seconds past a time limit in which work that is all but finished may still end."""


def bring_to(h: Highs, request: Request, solution: Solution) -> Report:
    """Make ``h`` hold ``solution``. It stays silent, since our log has told all."""
    with host.options(h, host.QUIET):
        if solution.status not in VERDICTS.values():
            return _to_limit(h, request, solution)
        began = time.perf_counter()
        if _placed(h, request.original, solution) or _marked(h, request, solution):
            return drive.with_seconds(solution.report, "last run", time.perf_counter() - began)
        return _to_verdict(h, request, solution)


def agrees(h: Highs, request: Request, solution: Solution) -> bool:
    """Whether ``h`` has the status of ``solution``, and its objective by the size of its terms."""
    if VERDICTS.get(h.getModelStatus()) is not solution.status:
        return False
    if solution.x is None or solution.objective is None:
        return True
    terms = dot(abs(request.original.c), abs(solution.x)) + abs(request.original.offset)
    return abs(h.getObjectiveValue() - solution.objective) <= tolerances.GAP * terms


def cleared(h: Highs, report: Report, cause: str) -> Report:
    """No status is better than a wrong one."""
    h.clearSolver()
    return drive.with_fallback(report, f"h holds no answer, because {cause}")


def _placed(h: Highs, problem: Problem, optimum: Solution) -> bool:
    if optimum.status is not Status.OPTIMAL:
        return False
    x, y, z = optimum.x, optimum.row_duals, optimum.reduced_costs
    assert x is not None and y is not None and z is not None
    is_fixed = np.equal(*stacked_bounds(problem))
    basis = None if optimum.basis is None else drive.marked(sided(optimum.basis, is_fixed, y, z))
    if not placing.place(h, x, y, z, basis):
        return False
    if account.can_have_one(h):
        account.note_placed(h, basis)
    elif basis is not None:
        placing.run_in_place(h, basis)
    return True


def _marked(h: Highs, request: Request, solution: Solution) -> bool:
    """A plain run from a basis, or without presolve, ends with a basis. That takes the proof."""
    if solution.status is not Status.INFEASIBLE or solution.ray is None:
        return False
    keeps_basis = request.warm.basis is not None or request.settings.presolve is False
    if keeps_basis or not account.can_have_one(h) or not placing.mark(h):
        return False
    prove = partial(_prove_later, replace(solution, _problem=None))
    account.note_marked(h, account.Verdict(solution.ray, prove))
    return True


def _prove_later(verdict: Solution, h: Highs) -> None:
    """The LP is read anew, so that no copy of it outlives the solve."""
    request = checked_request(problem_of(h.getLp()), "auto", options=settings_of(h))
    with host.options(h, host.QUIET):
        _to_verdict(h, request, verdict)


def sided(basis: Basis, is_fixed: Mask, y: Floats, z: Floats) -> Basis:
    """``basis``, with each fixed entry on the side that HiGHS gives it, by the sign of its dual."""
    statuses = stacked(basis)
    fixed = np.flatnonzero(is_fixed & (statuses != BASIC))
    statuses[fixed] = np.where(np.concatenate([z, -y])[fixed] >= 0, LOWER, UPPER)
    return trusted(statuses[: z.size], statuses[z.size :])


def _to_verdict(h: Highs, request: Request, solution: Solution) -> Report:
    """Have ``h`` prove the verdict for itself, within the time limit."""
    report, first = solution.report, None
    for basis, changes in _ways(request, solution):
        h.clearSolver()
        if basis is not None:
            drive.set_basis(h, basis)
        limits = host.limit_at(h, request.deadline + GRACE)
        with host.options(h, limits | {"simplex_iteration_limit": NO_PIVOT_LIMIT} | changes):
            report = drive.run(h, "last run", report, few_pivots=basis is not None)
        if h.getModelStatus() in host.CUT_SHORT:
            note = f"the LP is {solution.status}, but h was stopped before it had that verdict"
            return replace(report, notes=(*report.notes, note))
        if agrees(h, request, solution):
            if first is None:
                return report
            if basis is None and solution.basis is not None:
                return replace(report, method="cold", fallback=f"{report.method}: {first}")
            return replace(report, notes=(*report.notes, f"{first}, and was made again"))
        first = first or f"the last run {host.ending(h)}"
    found = solution.status if solution.objective is None else f"optimal at {solution.objective!r}"
    return cleared(h, report, f"the LP is {found}, but no run of HiGHS ends there")


def _ways(request: Request, solution: Solution) -> Iterator[tuple[Basis | None, _Options]]:
    """From our basis; then as plain HiGHS would; then, where that is wrong, more strictly."""
    basis, settings = solution.basis, request.settings
    # In some releases, parallel simplex can go round for ever on an infeasible LP.
    decided: _Options = {"allow_unbounded_or_infeasible": False, "parallel": "off"}
    simplex = decided | drive.by_simplex(settings)
    if basis is not None:
        yield basis, simplex | drive.unless_set(SUITED | DEVEX, settings)
    yield None, simplex
    if settings.wish:
        yield None, decided
    strict = simplex | {"presolve": "off"}
    strict |= {f"{side}_feasibility_tolerance": tolerances.TIGHTEST for side in ("primal", "dual")}
    for start in [None] if basis is None else [basis, None]:
        for units in _units(request):
            yield start, strict | units


def _units(request: Request) -> Iterator[_Options]:
    """The LP's own, and then larger ones, in which a small fault is no longer within tolerance."""
    found = spans(request.problem)
    bounds = max((found[part][1] for part in ("bounds", "sides") if part in found), default=1.0)
    costs = {"user_objective_scale": math.floor(math.log2(1e9 / found.get("costs", (1, 1))[1]))}
    yield {}
    for size, change in (1e17, {"simplex_scale_strategy": 0}), (1e9, {"simplex_strategy": 4}):
        yield {"user_bound_scale": math.floor(math.log2(size / bounds)), **costs, **change}


def _to_limit(h: Highs, request: Request, solution: Solution) -> Report:
    """A run that ends before its first pivot sets the status, and finds the basis's point.

    But it factorises first, which nothing can stop. So a large LP gets its basis after that run,
    and shows our best point.
    """
    assert solution.basis is not None
    is_quick = shape.is_brief(request.problem) or solution.status is Status.ITERATION_LIMIT
    is_shown = not is_quick and account.can_have_one(h)
    changes = drive.by_simplex(request.settings) | drive.unless_set(DEVEX, request.settings)
    h.clearSolver()
    if is_shown:  # Presolve looks at the clock first of all, but never asks a callback.
        changes["presolve"] = "off" if _is_called_off(request, solution) else "on"
    else:
        drive.set_basis(h, solution.basis)
    with host.options(h, changes), _limit(h, request, solution):
        report = drive.run(h, "last run", solution.report)
    if is_shown and h.getModelStatus() in host.CUT_SHORT:
        drive.set_basis(h, solution.basis)
        account.show(h, _point_of(request, solution))
    return report


def _is_called_off(request: Request, solution: Solution) -> bool:
    return solution.status is Status.INTERRUPTED and request.audience.wants_stop is not None


def _limit(h: Highs, request: Request, solution: Solution) -> AbstractContextManager[None]:
    if solution.status is Status.ITERATION_LIMIT:
        return host.options(h, {"simplex_iteration_limit": 0})
    if _is_called_off(request, solution):
        return interrupts.interrupting(h, interrupts.SIMPLEX, lambda _: True)
    return host.options(h, {"time_limit": 1e-9})


def _point_of(request: Request, solution: Solution) -> account.Point:
    x, outside, lp = solution.best_x, solution.primal_residual, request.original
    assert x is not None and outside is not None
    is_feasible = outside <= request.settings.primal_tolerance
    return account.Point(x, lp.A @ x, dot(lp.c, x) + lp.offset, is_feasible)
