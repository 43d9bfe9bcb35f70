"""The arguments of SciPy's ``_highs_wrapper`` in, and its result out.

Whatever that function would warn of is left to it, so the warnings stay SciPy's.
"""

import time
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import _linprog_highs

from lpwarm.dropin import result as scipys  # By its package: see ``lpwarm._loaded``.
from lpwarm.dropin.options import check_matrix_is_kept
from lpwarm.engine.settings import Settings, checked_settings, is_of_its_type
from lpwarm.model.errors import Breakdown, InputError
from lpwarm.model.problem import Problem
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.model.untouched import FEW_PIVOTS, Untouched
from lpwarm.pipeline.request import checked_request
from lpwarm.pipeline.solve import answer_request
from lpwarm.switch import small
from lpwarm.switch.sampling import Sample, Trial
from lpwarm.switch.service import Service
from lpwarm.warm.resolver import Reached

Result = dict[str, Any]

_STATUSES = {
    Status.OPTIMAL: "kOptimal",
    Status.INFEASIBLE: "kInfeasible",
    Status.UNBOUNDED: "kUnbounded",
    Status.TIME_LIMIT: "kTimeLimit",
    Status.ITERATION_LIMIT: "kIterationLimit",
}

_SWITCHES = {"presolve": ("off", "choose"), "parallel": ("off", "on")}
"""SciPy gives these as false or true. True is its default for presolve, and so no wish."""


def served(service: Service, arguments: tuple[Any, ...]) -> tuple[Result, Report]:
    """The result for an LP."""
    c, starts, rows, entries, row_lower, row_upper, lower, upper, _, options = arguments
    try:
        settings = _settings(options)
        turn = small.turn_at(service, settings, arguments[:8])
        if turn is not None and turn.reached is Reached.OPTIMAL:
            optimum = _optimum(turn.resolver.vectors(), turn.resolver.objective, arguments)
            return _ending(Status.OPTIMAL, turn.resolver.steps) | optimum, turn.report
        A = sparse.csc_array((entries, rows, starts), (row_upper.size, c.size))
        problem = Problem(c, A, row_lower, row_upper, lower, upper)
        threads = service.cores(int(settings.options.get("threads", 0)))
        request = checked_request(
            problem,
            service.method,
            basis=turn.basis if turn else None,
            threads=threads,
            options=settings,
            ties=service.ties,
            memory=service.memory,
        )
    except InputError as error:
        raise Untouched(str(error)) from None
    if request.settings.obstacle:
        raise Untouched(request.settings.obstacle)
    if request.settings.limits_pivots and service.method == "auto":
        raise Untouched(FEW_PIVOTS)
    solution = answer_request(request)
    if solution.status not in _STATUSES:
        raise Breakdown(f"the solve ended as {solution.status}: {solution.cause}")
    report = turn.ended_by(solution) if turn else solution.report
    return _result(solution, arguments, bool(request.settings.wish)), report


def trial_for(
    service: Service, original: "partial[Result]", arguments: tuple[Any, ...]
) -> Trial | None:
    """The same call of SciPy's, if it is one of the sample."""
    assert service.sampler is not None
    weight, (*lp, options) = service.sampler.pick(), arguments

    def trial(most_seconds: float) -> Sample:
        own = {"output_flag": False, "log_to_console": False, "time_limit": most_seconds}
        began = time.perf_counter()
        status = original.func(*lp, options | own)["status"]
        is_capped = status == _linprog_highs.HighsModelStatus.kTimeLimit
        return Sample(time.perf_counter() - began, weight, is_capped)

    return trial if weight else None


def _settings(options: Mapping[str, Any]) -> Settings:
    """A loop gives the same options each time."""
    try:
        return _checked(**options)
    except TypeError as error:  # A name is no string, or a value has no hash.
        raise InputError(f"SciPy does not take these options: {error}") from None


@lru_cache(maxsize=16, typed=True)
def _checked(**options: Any) -> Settings:
    check_matrix_is_kept(options)
    own = {}
    for name, given in options.items():
        value = int(given) if hasattr(given, "value") else given  # One of HiGHS's enumerations.
        if value is None or name == "sense":
            continue
        if name in _SWITCHES and isinstance(value, bool):
            value = _SWITCHES[name][value]
        elif name in _SWITCHES or not is_of_its_type(name, value):
            raise InputError(f"SciPy does not take {given!r} for the option {name}")
        own[name] = value
    own.setdefault("output_flag", own.get("log_to_console", True) or "log_file" in own)
    return checked_settings(own)


def _result(solution: Solution, arguments: tuple[Any, ...], interior: bool) -> Result:
    counts = scipys.iterations(solution.report, interior=interior)
    if solution.x is None:
        point = "Feasible" if solution.status is Status.UNBOUNDED else "None"
        message = f"model_status is {solution.status.as_highs_words_it()}; primal_status is {point}"
        return _ending(solution.status, *counts) | {"message": message, "x": None, "fun": None}
    vectors = np.array(solution.x), solution.row_values, solution.row_duals, solution.reduced_costs
    return _ending(Status.OPTIMAL, *counts) | _optimum(vectors, solution.objective, arguments)


def _ending(status: Status, pivots: int, crossover_pivots: int = 0) -> Result:
    return {
        "status": getattr(_linprog_highs.HighsModelStatus, _STATUSES[status]),
        "message": status.as_highs_words_it(),
        "simplex_nit": pivots,
        "crossover_nit": crossover_pivots,
    }


def _optimum(vectors: Sequence[Any], objective: float | None, arguments: tuple[Any, ...]) -> Result:
    (x, row_values, y, z), (sides, lower, upper) = vectors, arguments[5:8]
    marginals = np.array(scipys.bound_marginals(z, lower, upper))
    return {
        "x": x,
        "fun": objective,
        "slack": sides - row_values,
        "lambda": y,
        "marg_bnds": marginals,
    }
