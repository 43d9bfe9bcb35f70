"""Bring a user's ``Highs`` object to the state of a solution. Only a run can set its status."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace

import numpy as np
from highspy import HighsModelStatus, cb

from lpwarm.adapters import _callbacks, _drive, _host
from lpwarm.check import passes
from lpwarm.engine.convert import Highs
from lpwarm.engine.settings import NO_PIVOT_LIMIT, OptionValue
from lpwarm.engine.solver import DEVEX, SUITED, VERDICTS, has_factor
from lpwarm.model import tolerances
from lpwarm.model.basis import Basis, BasisStatus, stacked
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline.log import spans
from lpwarm.pipeline.request import Request

_Options = dict[str, OptionValue]

_NO_LIMITS: _Options = {"time_limit": math.inf, "simplex_iteration_limit": NO_PIVOT_LIMIT}
"""Finished work is not thrown away at a limit."""


_OWN_ROUNDING = 1e-5
"""What HiGHS's solves with a large basis can be off by. They are not refined, as ours are."""


def bring_to(h: Highs, request: Request, solution: Solution) -> Report:
    """Run ``h`` until it holds ``solution``. It stays silent, since our log has told all."""
    with _host.options(h, {"output_flag": False, **_drive.by_simplex(request.settings)}):
        if solution.status is Status.FAILED:
            return _cleared(h, solution.report, f"{solution.cause}")
        if solution.status not in VERDICTS.values():
            return _to_limit(h, request, solution)
        return _to_verdict(h, request, solution)


def agrees(h: Highs, solution: Solution) -> bool:
    """Whether ``h`` has the status of ``solution``, and its objective if there is one."""
    if VERDICTS.get(h.getModelStatus()) is not solution.status:
        return False
    ours = solution.objective
    return ours is None or abs(h.getObjectiveValue() - ours) <= tolerances.GAP * abs(ours)


def _to_verdict(h: Highs, request: Request, solution: Solution) -> Report:
    report, first = solution.report, None
    in_place = _has_basis_of(h, solution)
    for basis, changes in _ways(request, solution):
        if not in_place or first is not None:
            h.clearSolver()
            if basis is not None:
                _drive.set_basis(h, basis)
        if basis is not None:
            changes = _drive.unless_set(SUITED | DEVEX, request.settings) | changes
        with _host.options(h, _NO_LIMITS | changes):
            report = _drive.run(h, "last run", report, few_pivots=basis is not None)
        if h.getModelStatus() == HighsModelStatus.kInterrupt:
            return report
        if _holds(h, request, solution):
            if first is None:
                return report
            if basis is None and solution.basis is not None:
                cause = f"{report.method}: {first}"
                return replace(report, method="cold", fallback=cause)
            return replace(report, notes=(*report.notes, f"{first}, and was made again"))
        first = first or f"the last run {_host.ending(h)}"
    found = solution.status if solution.objective is None else f"optimal at {solution.objective!r}"
    return _cleared(h, report, f"the LP is {found}, but no run of HiGHS ends there")


def _has_basis_of(h: Highs, solution: Solution) -> bool:
    """Whether ``h`` has ended at this optimum by itself, so that its factor can stay."""
    if solution.basis is None or not agrees(h, solution) or solution.x is None or not has_factor(h):
        return False
    basic, n = h.getBasicVariables()[1], solution.x.size  # type: ignore[attr-defined]
    statuses = stacked(solution.basis)[np.where(basic >= 0, basic, n - 1 - basic)]
    return bool((statuses == BasisStatus.BASIC).all())


def _holds(h: Highs, request: Request, solution: Solution) -> bool:
    if solution.status is not Status.OPTIMAL:
        return agrees(h, solution)
    if h.getModelStatus() != HighsModelStatus.kOptimal:
        return False
    claim = _drive.claim_of(h, request.original.maximize)
    assert claim.x is not None and solution.x is not None
    noise = _OWN_ROUNDING * (np.abs(solution.x) + 1)
    if agrees(h, solution) and (np.abs(claim.x - solution.x) <= noise).all():
        return True  # It is our vertex, as exact as HiGHS can solve for it.
    near = agrees(h, solution) or solution.objective == 0
    return near and passes(request.problem, claim, request.settings)


def _ways(request: Request, solution: Solution) -> Iterator[tuple[Basis | None, _Options]]:
    """The first way does for any ordinary LP. On others, HiGHS's tolerances are in its way."""
    basis = solution.basis
    if (
        solution.status is Status.OPTIMAL
    ):  # So that its own rounding does not move it off our basis.
        yield basis, _tolerances(_OWN_ROUNDING, _OWN_ROUNDING)
        yield basis, _tolerances(1e20, 1e20)
    yield basis, {}
    tight = _tolerances(tolerances.TIGHTEST, tolerances.TIGHTEST)
    for start in [None] if basis is None else [basis, None]:
        if start is not basis:
            yield start, {}
        for units in _units(request):
            yield start, tight | units | {"presolve": "off"}


def _tolerances(primal: float, dual: float) -> _Options:
    return {"primal_feasibility_tolerance": primal, "dual_feasibility_tolerance": dual}


def _units(request: Request) -> Iterator[_Options]:
    """HiGHS's own scaling and none, with its options that scale all bounds or all costs."""
    found = spans(request.problem)
    bounds = max((found[part][1] for part in ("bounds", "sides") if part in found), default=1.0)
    costs = found.get("costs", (1.0, 1.0))[1]
    for size in None, 1.0, 1e9, 1e17:
        scales: _Options = {}
        if size is not None:
            scales["user_bound_scale"] = math.floor(math.log2(size / bounds))
            scales["user_objective_scale"] = math.floor(math.log2(min(size, 1e9) / costs))
        yield scales
        yield scales | {"simplex_scale_strategy": 0}
        yield scales | {"simplex_strategy": 4}


def _to_limit(h: Highs, request: Request, solution: Solution) -> Report:
    """A run that ends before its first pivot leaves the basis, its point and the status."""
    assert solution.basis is not None
    _drive.set_basis(h, solution.basis)
    with _host.options(h, _drive.unless_set(DEVEX, request.settings)), _limit(h, request, solution):
        return _drive.run(h, "last run", solution.report)


def _limit(h: Highs, request: Request, solution: Solution) -> AbstractContextManager[None]:
    if solution.status is Status.ITERATION_LIMIT:
        return _host.options(h, {"simplex_iteration_limit": 0})
    if solution.status is Status.INTERRUPTED and request.audience.wants_stop is not None:
        return _callbacks.interrupting(
            h, cb.HighsCallbackType.kCallbackSimplexInterrupt, lambda: True
        )
    return _host.options(h, {"time_limit": 1e-9})


def _cleared(h: Highs, report: Report, cause: str) -> Report:
    """No status is better than a wrong one."""
    h.clearSolver()
    cause = f"h holds no answer, because {cause}"
    return replace(report, fallback=f"{report.fallback}; {cause}" if report.fallback else cause)
