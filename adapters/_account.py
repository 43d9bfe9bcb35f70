"""What a library should read from a ``Highs`` object after a solve that ran mostly beside it.

The object's own clock and counts cover only its last run, and no run can leave it at an interior
optimum of ours. ``READERS`` stand in for the methods that would tell less than the whole.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any
from weakref import WeakKeyDictionary

from highspy import HighsInfo, HighsModelStatus, HighsSolution, SolutionStatus

from lpwarm.engine.plain import Highs, plain
from lpwarm.model.report import Report

if TYPE_CHECKING:
    from lpwarm.model.results import Solution

_own_time, _own_info = plain(Highs.getRunTime), plain(Highs.getInfo)
_own_solution = plain(Highs.getSolution)
_own_status, _own_objective = Highs.getModelStatus, Highs.getObjectiveValue


@dataclass
class _Account:
    seconds_beside: float = 0.0
    """Over the life of the object, as its own clock is."""
    report: Report | None = None
    interior_objective: float | None = None


_NONE = _Account()
_ACCOUNTS: WeakKeyDictionary[Highs, _Account] = WeakKeyDictionary()


class Stopwatch:
    """Times one solve of ``h``, and books it."""

    def __init__(self, h: Highs) -> None:
        close(h)
        self._h, self._began, self._clock = h, time.perf_counter(), _own_time(h)

    def over(self, run: Callable[[], Report]) -> Report:
        """End the solve with ``run``."""
        report = replace(run(), total_seconds=time.perf_counter() - self._began)
        account = _ACCOUNTS.setdefault(self._h, _Account())
        account.seconds_beside += max(report.total_seconds - _own_time(self._h) + self._clock, 0.0)
        account.report = report
        return report


def close(h: Highs) -> None:
    """Forget the last solve but for its time, since another run follows."""
    if (account := _ACCOUNTS.get(h)) is not None:
        account.report = account.interior_objective = None


def show(h: Highs, optimum: "Solution") -> None:
    """Leave an optimum that has no basis in ``h``."""
    held = HighsSolution()
    held.col_value, held.col_dual = optimum.x, optimum.reduced_costs  # type: ignore[assignment]
    held.row_value, held.row_dual = optimum.row_values, optimum.row_duals  # type: ignore[assignment]
    held.value_valid = held.dual_valid = True
    h.clearSolver()
    h.setSolution(held)
    _ACCOUNTS.setdefault(h, _Account()).interior_objective = optimum.objective


def run_time(h: Highs) -> float:
    """``h.getRunTime()``."""
    return _own_time(h) + _ACCOUNTS.get(h, _NONE).seconds_beside


def model_status(h: Highs) -> HighsModelStatus:
    """``h.getModelStatus()``."""
    is_shown = _ACCOUNTS.get(h, _NONE).interior_objective is not None
    return HighsModelStatus.kOptimal if is_shown else _own_status(h)


def objective_value(h: Highs) -> float:
    """``h.getObjectiveValue()``."""
    shown = _ACCOUNTS.get(h, _NONE).interior_objective
    return _own_objective(h) if shown is None else shown


def solution(h: Highs) -> HighsSolution:
    """``h.getSolution()``. After presolve, HiGHS has no values for an infeasible LP."""
    found, report = _own_solution(h), _ACCOUNTS.get(h, _NONE).report
    is_ours = report is not None and (report.method != "cold" or _was_beside(h))
    if is_ours and _own_status(h) == HighsModelStatus.kInfeasible:
        found.value_valid = found.dual_valid = False
    return found


def info(h: Highs) -> HighsInfo:
    """``h.getInfo()``."""
    found, account = _own_info(h), _ACCOUNTS.get(h, _NONE)
    if account.interior_objective is not None:
        found.valid, found.objective_function_value = True, account.interior_objective
        feasible = int(SolutionStatus.kSolutionStatusFeasible)
        found.primal_solution_status = found.dual_solution_status = feasible
        found.qp_iteration_count = 0
    if (report := account.report) and found.valid and _was_beside(h):
        found.simplex_iteration_count = report.pivots + report.edge_steps
        found.ipm_iteration_count = report.interior_steps
        found.crossover_iteration_count = report.walk_steps + report.corner_steps
        found.pdlp_iteration_count = report.first_order_steps
    return found


def _was_beside(h: Highs) -> bool:
    """Else the last solve was the object's own run, of which it knows all."""
    account = _ACCOUNTS.get(h, _NONE)
    is_shown = account.interior_objective is not None
    return account.report is not None and (is_shown or "last run" in account.report.seconds)


READERS: dict[str, Callable[[Highs], Any]] = {
    "getRunTime": run_time,
    "getInfo": info,
    "getSolution": solution,
    "getModelStatus": model_status,
    "getObjectiveValue": objective_value,
}
