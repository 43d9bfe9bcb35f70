"""How a host's ``Highs`` object gets a checked answer.

Either we solve on the side and a last run brings the object there, or it runs by itself and the
gate reads its answer. Where the gate is not satisfied, the first way follows the second.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from weakref import WeakKeyDictionary

from highspy import HighsModelStatus

from lpwarm.adapters import _host, _last_run
from lpwarm.check import Refused, gate
from lpwarm.engine.convert import Highs, from_highs, problem_of
from lpwarm.engine.settings import OptionValue, Settings, settings_of
from lpwarm.engine.solver import SUITED
from lpwarm.model.arrays import Names
from lpwarm.model.basis import Basis
from lpwarm.model.earlier import Former, continued, former
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem, as_minimisation
from lpwarm.model.report import STEPS, Report
from lpwarm.model.results import Solution
from lpwarm.pipeline import shape
from lpwarm.pipeline.auto import costs
from lpwarm.pipeline.log import Audience
from lpwarm.pipeline.request import Request, check_method, checked_request, checked_threads
from lpwarm.pipeline.solve import answer_request

Run = Callable[[], Report]

_BREAKDOWNS = HighsModelStatus.kUnknown, HighsModelStatus.kSolveError, HighsModelStatus.kNotset
_CUT_SHORT = HighsModelStatus.kTimeLimit, HighsModelStatus.kInterrupt

_HOT_PIVOTS = 200
"""After so many, presolve and a new factor are a small price for a guard on the rest."""


LAST_OPTIMUM: WeakKeyDictionary[Highs, Former] = WeakKeyDictionary()
"""That of each object's last solve on the side, which keeps its reduction alive too."""


@dataclass(frozen=True)
class Layout:
    """Names for the columns and rows of a ``Highs`` object that does not hold them itself."""

    cols: Names
    rows: Names


def prepare(
    h: Highs, method: str, threads: int | None, basis: Former | None, layout: Layout | None = None
) -> Run:
    """Do the work on the side. The function that this returns runs ``h``, in any thread."""
    began = time.perf_counter()
    check_method(method)
    checked_threads(threads)
    run = _choose_run(h, method, threads, basis, layout)
    return lambda: replace(run(), total_seconds=time.perf_counter() - began)


def _choose_run(
    h: Highs, method: str, threads: int | None, basis: Former | None, layout: Layout | None
) -> Run:
    deadline, settings = time.perf_counter() + _host.time_left(h), settings_of(h)
    if kind := _host.not_an_lp(h):
        return partial(_untouched, h, f"the model is {kind}", is_lp=False)
    if settings.obstacle:
        return partial(_untouched, h, settings.obstacle)
    try:
        problem = problem_of(h.getLp(), names=basis is not None and layout is None)
    except InputError as error:  # HiGHS takes a few things that we do not, such as infinite costs.
        return partial(_untouched, h, str(error))
    if basis is not None and layout is not None:
        problem = problem.replace(col_names=layout.cols, row_names=layout.rows)

    call = _Call(h, problem, settings, threads or _host.option(h, "threads") or None, deadline)
    if basis is None and method in ("auto", "cold") and _host.has_hot_start(h):
        if method == "cold" or not call.may_start_anew():
            return call.guarded_run if method == "auto" and call.is_long() else call.hot_run
        basis = _held(h)
    elif method == "cold":
        return partial(call.cold_run, "the method is 'cold'")
    elif problem.num_cols == 0 or (method == "auto" and basis is None and shape.is_least(problem)):
        return partial(call.cold_run, "the LP is tiny")
    request = call.request(method, basis, _host.audience_of(h))
    if basis is None and method == "auto":
        request = replace(request, x0=_host.given_point(h))
    return partial(call.last_run, request, call.solved(request))


@dataclass(frozen=True)
class _Call:
    """One call on an object that holds an LP."""

    h: Highs
    problem: Problem
    settings: Settings
    threads: int | None
    deadline: float

    def is_long(self) -> bool:
        """Whether a poor hot start could cost much, and the limits leave room for another way."""
        return self._has_time() and not (shape.is_tiny(self.problem) or self.settings.limits_pivots)

    def may_start_anew(self) -> bool:
        """Whether the hot start is only where a limit left it, and there is now ample time."""
        cut_short = self.h.getModelStatus() in _CUT_SHORT and self.h.getBasis().valid
        return cut_short and self._has_time()

    def _has_time(self) -> bool:
        return costs.is_ample(self.deadline - time.perf_counter(), self.problem)

    def request(self, method: str, basis: Former | Basis | None, audience: Audience) -> Request:
        """The request for a solve on the side, in what is left of the time."""
        return checked_request(
            self.problem,
            method,
            basis=basis,
            threads=self.threads,
            time_limit=max(self.deadline - time.perf_counter(), 0.0),
            options=self.settings,
            audience=audience,
        )

    def solved(self, request: Request) -> Solution:
        """The solution. After Ctrl-C, the object is left where the work stood."""
        try:
            return answer_request(request)
        except KeyboardInterrupt as ctrl_c:
            if (solution := getattr(ctrl_c, "solution", None)) is not None:
                _last_run.bring_to(self.h, request, solution)
            raise

    def last_run(self, request: Request, solution: Solution) -> Report:
        """Bring the object to ``solution``. A basis kept at a limit can happen to be final."""
        if solution.x is not None and (last := former(solution)) is not None:
            LAST_OPTIMUM[self.h] = last
        report = _last_run.bring_to(self.h, request, solution)
        is_cut_short = solution.best_x is not None and solution.x is None
        return self._checked(report) if is_cut_short else report

    def hot_run(self) -> Report:
        """Go on from the object's own basis and factor."""
        return self._checked(self._pivot({}))

    def guarded_run(self) -> Report:
        """The same for a few pivots. After those, the basis is raced like any other."""
        h, first = self.h, self._pivot({"simplex_iteration_limit": _HOT_PIVOTS})
        if h.getModelStatus() != HighsModelStatus.kIterationLimit:
            return self._checked(first)
        request = self.request("auto", _held(h), _host.audience_of(h))
        for outlet in request.audience.outlets:
            outlet(f"That limit of {_HOT_PIVOTS} pivots was lpwarm's, which goes on from there.\n")
        report = self.last_run(request, self.solved(request))
        report = _with_seconds(report, "simplex", first.seconds["simplex"])
        return replace(report, pivots=first.pivots + report.pivots)

    def _pivot(self, limits: dict[str, OptionValue]) -> Report:
        report = Report(method="basis", notes=("HiGHS went on from its own hot start",))
        with _host.options(self.h, _host.unless_set(SUITED, self.settings) | limits):
            return _host.run(self.h, "simplex", report, few_pivots=bool(limits))

    def cold_run(self, reason: str) -> Report:
        """``h.run()``, and the check."""
        return self._checked(_untouched(self.h, reason))

    def _checked(self, report: Report) -> Report:
        """Leave the object's own answer if the gate or a second solve bears it out."""
        h, began, status = self.h, time.perf_counter(), self.h.getModelStatus()
        fault = f"HiGHS {_host.ending(h)}" if self._broke_down() else None
        doubtful = False
        if status in _host.VERDICTS:
            claim = _host.claim_of(h, self.problem.maximize)
            try:
                doubtful = gate(as_minimisation(self.problem), claim, self.settings).doubtful
            except Refused as refusal:
                fault, doubtful = str(refusal) if claim.x is not None else None, True
        report = _with_seconds(report, "check", time.perf_counter() - began)
        return self._solved_again(report, fault) if fault or doubtful else report

    def _broke_down(self) -> bool:
        status = self.h.getModelStatus()
        if status == HighsModelStatus.kUnboundedOrInfeasible:
            return "allow_unbounded_or_infeasible" not in self.settings.options
        return status in _BREAKDOWNS

    def _solved_again(self, report: Report, fault: str | None) -> Report:
        h, basis = self.h, None
        if h.getModelStatus() in _host.VERDICTS and (held := h.getBasis()).valid:
            basis = from_highs(held)
        # A check is part of the finished work, so no time limit holds for it.
        limit = self.deadline if self._broke_down() else math.inf
        audience = _host.audience_of(h)
        request = replace(self, deadline=limit).request(
            "auto", basis, replace(audience, outlets=())
        )
        solution = self.solved(request)
        if _last_run.agrees(h, solution) and (fault is None or solution.x is None):
            return _with_seconds(report, "check", solution.report.total_seconds)

        was_right = _last_run.agrees(h, solution)
        cause = fault or "the check did not bear out HiGHS's answer"
        for outlet in () if was_right else audience.outlets:
            outlet(f"WARNING: {cause}. lpwarm finds {solution.status} {solution.objective or ''}\n")
        second = _last_run.bring_to(h, request, solution)
        counts = {
            name: getattr(report, name) + getattr(second, name) for name in (*STEPS, "pivots")
        }
        report = _with_seconds(replace(report, **counts), "mend", request.elapsed())
        if was_right or report.method == "cold":
            notes = *report.notes, f"{cause}, so the LP was solved again"
            return replace(
                report, notes=notes, fallback=None if h.getBasis().valid else second.fallback
            )
        fallback = "; ".join(filter(None, [f"{report.method}: {cause}", second.fallback]))
        return replace(report, method="cold", presolved=second.presolved, fallback=fallback)


def _held(h: Highs) -> Former:
    """The basis in ``h``, with what the last solve on the side has left."""
    return continued(LAST_OPTIMUM.get(h), from_highs(h.getBasis()))


def _untouched(h: Highs, reason: str, *, is_lp: bool = True) -> Report:
    presolved = _host.option(h, "presolve") != "off"
    note = f"HiGHS ran untouched, because {reason}"
    report = Report(method="cold", presolved=presolved, notes=(note,))
    return _host.run(h, "simplex", report, is_lp=is_lp)


def _with_seconds(report: Report, stage: str, seconds: float) -> Report:
    total = report.seconds.get(stage, 0.0) + seconds
    return replace(report, seconds={**report.seconds, stage: total})
