"""How a host's ``Highs`` object gets its answer: a solve on the side, then a run of its own."""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial

from highspy import HighsModelStatus, HighsStatus, HighsVarType

from lpwarm.engine.convert import Highs, problem_of, to_highs
from lpwarm.engine.settings import NO_PIVOT_LIMIT, OptionValue, Settings, changed_options
from lpwarm.engine.solver import DEVEX
from lpwarm.model.answer import Simplex
from lpwarm.model.arrays import Names
from lpwarm.model.basis import Basis
from lpwarm.model.errors import InputError, StartError
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline import shape
from lpwarm.pipeline.request import check_method, checked_request, checked_threads
from lpwarm.pipeline.solve import answer_request

Run = Callable[[], Report]

_VERDICTS = {
    Status.OPTIMAL: HighsModelStatus.kOptimal,
    Status.INFEASIBLE: HighsModelStatus.kInfeasible,
    Status.UNBOUNDED: HighsModelStatus.kUnbounded,
}
_BREAKDOWNS = (HighsModelStatus.kUnknown, HighsModelStatus.kSolveError, HighsModelStatus.kNotset)

_SUITED = {"simplex_strategy": int(Simplex.SUITED)}


@dataclass(frozen=True)
class Layout:
    """Names for the columns and rows of a ``Highs`` object that does not hold them itself."""

    cols: Names
    rows: Names


def prepare(
    h: Highs, method: str, threads: int | None, basis: Basis | None, layout: Layout | None = None
) -> Run:
    """Do the work on the side. The function that this returns runs ``h``, in any thread."""
    began = time.perf_counter()
    check_method(method)
    checked_threads(threads)
    run = _choose_run(h, method, threads, basis, layout)
    return lambda: replace(run(), total_seconds=time.perf_counter() - began)


def not_an_lp(h: Highs) -> str | None:
    """What ``h`` holds, if that is no LP."""
    if h.getHessianNumNz():
        return "a QP"
    if h.getNumLinearObjectives():
        return "a multi-objective LP"
    kinds = h.getLp().integrality_
    return "a MIP" if kinds.count(HighsVarType.kContinuous) < len(kinds) else None


def has_hot_start(h: Highs) -> bool:
    """Whether ``h.run()`` would start from a basis.

    After a deletion the basis is not valid, yet HiGHS repairs and uses it. highspy hides that flag,
    but a basis that HiGHS has dropped is alien, and has no origin.
    """
    basis = h.getBasis()
    return basis.valid or not basis.alien or basis.debug_origin_name != "None"


def set_basis(h: Highs, basis: Basis) -> None:
    """``h.setBasis``, which raises nothing by itself."""
    converted = to_highs(basis)
    converted.debug_origin_name = "lpwarm"
    if h.setBasis(converted) == HighsStatus.kError:
        raise StartError("HiGHS refused the basis")


def time_left(h: Highs) -> float:
    """HiGHS measures its limit over the life of the object."""
    return max(float(h.getOptionValue("time_limit")[1]) - h.getRunTime(), 0.0)


def _choose_run(
    h: Highs, method: str, threads: int | None, basis: Basis | None, layout: Layout | None
) -> Run:
    deadline, settings = time.perf_counter() + time_left(h), Settings(changed_options(h))
    kind = not_an_lp(h)
    if obstacle := f"the model is {kind}" if kind else settings.obstacle:
        return partial(_untouched, h, obstacle)
    if basis is None and method in ("auto", "cold") and has_hot_start(h):
        return partial(_hot_run, h, settings)
    if method == "cold":
        return partial(_untouched, h, "the method is 'cold'")
    try:
        problem = problem_of(h.getLp(), names=basis is not None and layout is None)
    except InputError as error:  # HiGHS takes a few things that we do not, such as infinite costs.
        return partial(_untouched, h, str(error))
    if problem.num_cols == 0 or (method == "auto" and basis is None and shape.is_tiny(problem)):
        return partial(_untouched, h, "the LP is tiny")
    if basis is not None and layout is not None:
        problem = problem.replace(col_names=layout.cols, row_names=layout.rows)

    request = checked_request(
        problem,
        method,
        basis=basis,
        threads=threads or int(h.getOptionValue("threads")[1]) or None,
        time_limit=max(deadline - time.perf_counter(), 0.0),
        options=settings.options,
    )
    return partial(_last_run, h, settings, answer_request(request), deadline)


def _untouched(h: Highs, reason: str) -> Report:
    presolved = h.getOptionValue("presolve")[1] != "off"
    note = f"HiGHS ran untouched, because {reason}"
    return _run(h, "simplex", Report(method="cold", presolved=presolved, notes=(note,)))


def _hot_run(h: Highs, settings: Settings) -> Report:
    report = Report(method="basis", notes=("HiGHS went on from its own hot start",))
    with _options(h, _unless_set(_SUITED, settings)):
        report = _run(h, "simplex", report)
    if fault := _fault(h):
        return _run_cold(h, settings, report, fault)
    return report


def _last_run(h: Highs, settings: Settings, solution: Solution, deadline: float) -> Report:
    """Bring ``h`` to the state of ``solution``, within what is left of its limits."""
    report, left = solution.report, deadline - time.perf_counter()
    with _options(h, {"time_limit": h.getRunTime() + max(left, 1e-9)}):
        changes = _pivots_left(settings, report)
        if solution.basis is None:
            h.clearSolver()  # From an old basis, HiGHS would skip the presolve that found this.
        else:
            set_basis(h, solution.basis)
            changes |= _unless_set(_SUITED | DEVEX, settings)
            if solution.status in _VERDICTS:  # Finished work is not thrown away at a limit.
                changes |= {"time_limit": math.inf, "simplex_iteration_limit": NO_PIVOT_LIMIT}
        with _options(h, changes):
            report = _run(h, "last run", report)
        verdict = _VERDICTS.get(solution.status, h.getModelStatus())
        if solution.basis is not None and h.getModelStatus() != verdict:
            return _run_cold(h, settings, report, f"the last run {_ending(h)}")
    return report


def _run_cold(h: Highs, settings: Settings, report: Report, cause: str) -> Report:
    h.clearSolver()
    fallback, presolved = f"{report.method}: {cause}", settings.presolve is not False
    report = replace(report, method="cold", presolved=presolved, fallback=fallback)
    with _options(h, _pivots_left(settings, report)):
        return _run(h, "cold run", report)


def _run(h: Highs, stage: str, report: Report) -> Report:
    """Run ``h``, and add that to ``report``."""
    began, pool = time.perf_counter(), h.getThreadSchedulerNumThreads()
    # A thread's pool keeps the size of its first run, and HiGHS fails if asked for another.
    clash = pool > 0 and h.getOptionValue("threads")[1] not in (0, pool)
    with _options(h, {"threads": 0} if clash else {}):
        h.run()
    info = h.getInfo()
    return replace(
        report,
        pivots=report.pivots + max(info.simplex_iteration_count, 0),
        interior_steps=report.interior_steps + max(info.ipm_iteration_count, 0),
        notes=report.notes + clash * (f"HiGHS kept this thread's pool of {pool}",),
        seconds={**report.seconds, stage: time.perf_counter() - began},
    )


def _fault(h: Highs) -> str | None:
    """What is wrong with the result of a hot start, by the residuals that HiGHS has worked out.

    Our own check would first read the whole LP, which costs several times a usual hot run.
    """
    status, info = h.getModelStatus(), h.getInfo()
    if status in _BREAKDOWNS:
        return f"HiGHS {_ending(h)}"
    violations = info.num_primal_infeasibilities + info.num_dual_infeasibilities
    if status == HighsModelStatus.kOptimal and violations > 0:
        return f"HiGHS's optimum breaks {violations} of its tolerances"
    return None


def _ending(h: Highs) -> str:
    return f"ended with status {h.modelStatusToString(h.getModelStatus())!r}"


def _pivots_left(settings: Settings, report: Report) -> dict[str, OptionValue]:
    return {"simplex_iteration_limit": max(settings.pivot_limit - report.pivots, 0)}


def _unless_set(options: Mapping[str, OptionValue], settings: Settings) -> dict[str, OptionValue]:
    return {name: value for name, value in options.items() if name not in settings.options}


@contextmanager
def _options(h: Highs, changes: Mapping[str, OptionValue]) -> Iterator[None]:
    before = {name: h.getOptionValue(name)[1] for name in changes}
    try:
        for name, value in changes.items():
            h.setOptionValue(name, value)
        yield
    finally:
        for name, value in before.items():
            h.setOptionValue(name, value)
