"""Warm starts for a ``highspy.Highs`` object of the user's own.

Examples
--------
>>> import highspy
>>> h = highspy.Highs()
>>> h.silent()
>>> x, y = h.addVariable(obj=-3), h.addVariable(obj=-2)
>>> _ = h.addConstr(x + y <= 4)
>>> report = run(h)  # In place of h.run().
>>> h.getObjectiveValue()
-12.0
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from highspy import HighsStatus, HighsVarType

from lpwarm.engine.convert import Highs, from_highs, read_problem, to_highs
from lpwarm.engine.settings import NO_PIVOT_LIMIT, OptionValue, Settings, changed_options
from lpwarm.model.answer import Simplex
from lpwarm.model.basis import Basis
from lpwarm.model.errors import InputError, StartError
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Start, Status
from lpwarm.pipeline import auto
from lpwarm.pipeline.request import check_method, checked_request, checked_threads
from lpwarm.pipeline.solve import answer_request
from lpwarm.pipeline.start import start_request

__all__ = ["from_highs", "install", "run", "to_highs"]


def install(h: Highs, method: str = "auxiliary") -> Start:
    """Build a start for the LP in ``h``, and set its basis there. Follow this with ``h.run()``.

    The vertex is primal feasible, and from there HiGHS's default dual simplex can be slower than
    cold. So this also sets ``simplex_strategy`` to primal, unless it has been changed from its
    default. That is the only option that it touches. With no vertex, ``h`` stays as it was.
    """
    _check_host(h)
    if kind := _not_an_lp(h):
        raise InputError(f"h holds {kind}, and only an LP has a basis to start from")
    options = changed_options(h)
    tolerances = {name: value for name, value in options.items() if name.endswith("_tolerance")}
    start = start_request(
        checked_request(read_problem(h), method, time_limit=_time_left(h), options=tolerances)
    )
    if start.basis is not None:
        _set_basis(h, start.basis)
        if "simplex_strategy" not in options:
            h.setOptionValue("simplex_strategy", int(Simplex.PRIMAL))
    return start


def run(
    h: Highs, method: str = "auto", threads: int | None = None, *, basis: Basis | None = None
) -> Report:
    """Use in place of ``h.run()``. Afterwards ``h`` answers every query as it would have then.

    The LP is solved on the side, and a last ``h.run()`` starts from the final basis: the log, the
    callbacks and the files that ``h`` writes are that run's. Its options end as they began.

    A MIP, a QP, and options that rule a warm start out go to ``h.run()`` untouched. So does, under
    ``"auto"``, an object that has a basis from an earlier solve. ``method``, ``threads`` and
    ``basis`` are as in ``lpwarm.solve``.
    """
    began = time.perf_counter()
    _check_host(h)
    check_method(method)
    checked_threads(threads)
    report = _run(h, method, threads, basis)
    return replace(report, total_seconds=time.perf_counter() - began)


def _run(h: Highs, method: str, threads: int | None, basis: Basis | None) -> Report:
    began, options = time.perf_counter(), changed_options(h)
    kind = _not_an_lp(h)
    if obstacle := f"the model is {kind}" if kind else Settings(options).obstacle:
        return _untouched(h, "cold", f"HiGHS ran untouched, because {obstacle}")
    if basis is None and method in ("auto", "cold") and h.getBasis().valid:
        return _untouched(h, "basis", "HiGHS ran untouched, from its own hot start")
    if method == "cold":
        return _untouched(h, "cold", "HiGHS ran untouched")
    try:
        problem = read_problem(h, names=basis is not None)
    except InputError as error:  # HiGHS takes a few things that we do not, such as infinite costs.
        return _untouched(h, "cold", f"HiGHS ran untouched, because {error}")
    if method == "auto" and basis is None and auto.is_tiny(problem):
        return _untouched(h, "cold", "HiGHS ran untouched, because the LP is tiny")

    threads = threads or int(h.getOptionValue("threads")[1]) or None
    left = _time_left(h)
    solution = answer_request(
        checked_request(
            problem, method, basis=basis, threads=threads, time_limit=left, options=options
        )
    )
    return _last_run(h, solution, options, left - (time.perf_counter() - began))


def _last_run(h: Highs, solution: Solution, options: dict[str, OptionValue], left: float) -> Report:
    """Bring ``h`` to the state of ``solution``, within what is left of its limits."""
    began, report = time.perf_counter(), solution.report
    pivots_left = int(options.get("simplex_iteration_limit", NO_PIVOT_LIMIT)) - report.pivots
    if solution.status is Status.TIME_LIMIT:
        left = 0.0
    changes: dict[str, OptionValue] = {
        "time_limit": h.getRunTime() + max(left, 1e-9),
        "simplex_iteration_limit": max(pivots_left, 0),
    }
    if solution.basis is not None:
        _set_basis(h, solution.basis)
        if solution.status is Status.OPTIMAL:  # Finished work is not thrown away at a limit.
            changes = {}
        if "simplex_dual_edge_weight_strategy" not in options:
            changes["simplex_dual_edge_weight_strategy"] = 1  # Devex, which needs no set-up.
    with _options(h, changes):
        h.run()
        pivots = _pivots(h)
        verdict = h.modelStatusToString(h.getModelStatus())
        settled = solution.status in (Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED)
        if solution.basis is not None and settled and verdict.lower() != solution.status:
            cause = f"the last run ended with status {verdict!r}"
            report = replace(report, method="cold", fallback=f"{report.method}: {cause}")
            h.clearSolver()
            h.run()
            pivots += _pivots(h)
    seconds = {**report.seconds, "last run": time.perf_counter() - began}
    return replace(report, pivots=report.pivots + pivots, seconds=seconds)


def _untouched(h: Highs, method: str, note: str) -> Report:
    began = time.perf_counter()
    presolved = method == "cold" and h.getOptionValue("presolve")[1] != "off"
    h.run()
    seconds = {"simplex": time.perf_counter() - began}
    return Report(
        method=method, pivots=_pivots(h), presolved=presolved, notes=(note,), seconds=seconds
    )


@contextmanager
def _options(h: Highs, changes: dict[str, OptionValue]) -> Iterator[None]:
    before = {name: h.getOptionValue(name)[1] for name in changes}
    try:
        for name, value in changes.items():
            h.setOptionValue(name, value)
        yield
    finally:
        for name, value in before.items():
            h.setOptionValue(name, value)


def _check_host(h: Highs) -> None:
    if not isinstance(h, Highs):
        raise InputError(f"h must be a highspy.Highs, not a {type(h).__name__}")


def _not_an_lp(h: Highs) -> str | None:
    if h.getHessianNumNz():
        return "a QP"
    if h.getNumLinearObjectives():
        return "a multi-objective LP"
    if any(kind != HighsVarType.kContinuous for kind in h.getLp().integrality_):
        return "a MIP"
    return None


def _set_basis(h: Highs, basis: Basis) -> None:
    if h.setBasis(to_highs(basis)) == HighsStatus.kError:
        raise StartError("HiGHS refused the basis")


def _time_left(h: Highs) -> float:
    """HiGHS measures its limit over the life of the object."""
    return max(float(h.getOptionValue("time_limit")[1]) - h.getRunTime(), 0.0)


def _pivots(h: Highs) -> int:
    return max(h.getInfo().simplex_iteration_count, 0)
