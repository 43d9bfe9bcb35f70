"""What a ``Highs`` object should tell after a solve that ran mostly beside it.

Its own clock and counts cover only what it did itself, a placed optimum comes with no factor, and
the verdict "infeasible" is only marked in it until a call needs the object's own proof. So once an
object has an account, ``highspy.Highs`` has stand-ins for the methods that would tell less than the
whole. For an object with no account they only pass the call on.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import highspy
from highspy import (
    HighsBasis,
    HighsInfo,
    HighsModelStatus,
    HighsPresolveStatus,
    HighsSolution,
    HighsStatus,
    SolutionStatus,
)

from lpwarm import host
from lpwarm.engine.plain import Highs
from lpwarm.host import placing
from lpwarm.model.arrays import Floats
from lpwarm.model.identity import ByIdentity
from lpwarm.model.report import Report


@dataclass(frozen=True)
class Point:
    """Where a solve stood at a limit."""

    x: Floats
    row_values: Floats
    objective: float
    is_feasible: bool


@dataclass(frozen=True)
class Verdict:
    """The checked certificate of an infeasible LP."""

    ray: Floats
    prove: Callable[[Highs], object]
    """Has the object come to the verdict by a run of its own."""


@dataclass
class Account:
    """What is known of one object."""

    seconds_beside: float = 0.0
    """Over the life of the object, as its own clock is."""
    clock: float = -1.0
    """The object's own, when the next three were true. Any later solve moves it."""
    report: Report | None = None
    point: Point | None = None
    verdict: Verdict | None = None
    vertex: HighsBasis | None = None
    """The basis of the optimum that was placed last."""
    lacks_factor: bool = False

    def is_current(self, h: Highs) -> bool:
        return self.clock == Highs.getRunTime(h)


_ACCOUNTS: ByIdentity[Account] = ByIdentity()


def can_have_one(h: Highs) -> bool:
    """highspy's private base class is left as it is."""
    return isinstance(h, highspy.Highs)


def blank(h: Highs) -> Account:
    """The account of ``h``, with nothing left in it but the time."""
    account = _opened(h)
    account.report = account.point = account.verdict = account.vertex = None
    account.lacks_factor = False
    return account


def note_placed(h: Highs, vertex: HighsBasis | None, report: Report | None = None) -> None:
    """``h`` has been given an optimum with no run."""
    account = _opened(h)
    account.vertex, account.lacks_factor, account.report = vertex, True, report


def note_marked(h: Highs, verdict: Verdict) -> None:
    """``h`` has been marked, and is to say "infeasible" until it is edited or solved again."""
    _opened(h).verdict = verdict


def show(h: Highs, point: Point) -> None:
    """Until its next solve, ``h`` is to give this point as its own."""
    _opened(h).point = point


class Stopwatch:
    """Times one solve of ``h``. With ``books``, the object then tells of all of it."""

    def __init__(self, h: Highs, *, books: bool) -> None:
        self._h, self._books = h, books
        self._began, self._clock = time.perf_counter(), Highs.getRunTime(h)

    def stopped(self, report: Report) -> Report:
        """``report``, with the time of the whole solve."""
        h, report = self._h, replace(report, total_seconds=time.perf_counter() - self._began)
        if self._books and (_was_beside(report) or report.method != "cold"):
            account = _opened(h)
            account.seconds_beside += max(report.total_seconds - account.clock + self._clock, 0.0)
            account.report = report
        return report


def _was_beside(report: Report) -> bool:
    """Else the solve was the object's own run, of which it knows the counts."""
    return "last run" in report.seconds


def _opened(h: Highs) -> Account:
    """The account of ``h``, without what it said of an earlier solve."""
    _install()
    account = _ACCOUNTS.setdefault(h, Account())
    if not account.is_current(h):
        account.clock = Highs.getRunTime(h)
        account.report = account.point = account.verdict = None
    return account


def _point(h: Highs, account: Account) -> Point | None:
    if account.point is None or h.getModelStatus() == HighsModelStatus.kNotset:
        return None
    return account.point if account.is_current(h) else None


def _verdict(h: Highs, account: Account) -> Verdict | None:
    if account.verdict and not (account.is_current(h) and Highs.getModelStatus(h) == placing.MARK):
        account.verdict = None
    return account.verdict


def _model_status(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    return HighsModelStatus.kInfeasible if _verdict(h, account) else own()


def _presolve_status(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    return HighsPresolveStatus.kInfeasible if _verdict(h, account) else own()


def _dual_ray(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    return (HighsStatus.kOk, True, found.ray.copy()) if (found := _verdict(h, account)) else own()


def _has_dual_ray(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    return (HighsStatus.kOk, True) if _verdict(h, account) else own()


def _after_the_proof(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    """Where no run of HiGHS comes to the verdict, or Ctrl-C stops it, the mark goes back."""
    if verdict := _verdict(h, account):
        with _kept_current(h, account):
            try:
                verdict.prove(h)
            finally:
                is_proved = Highs.getModelStatus(h) == HighsModelStatus.kInfeasible
                account.verdict = verdict if not is_proved and placing.mark(h) else None
    return own()


def _relaxation(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    """Its point and objective take the place of the optimum's."""
    if (status := _after_the_proof(own, h, account)) != HighsStatus.kError:
        account.vertex = None
    return status


def _run_time(own: Callable[[], float], _: Highs, account: Account) -> float:
    return own() + account.seconds_beside


def _objective_value(own: Callable[[], float], h: Highs, account: Account) -> float:
    return point.objective if (point := _point(h, account)) else own()


def _solution(own: Callable[[], HighsSolution], h: Highs, account: Account) -> HighsSolution:
    found = own()
    if point := _point(h, account):
        found.col_value, found.row_value = point.x.tolist(), point.row_values.tolist()
        found.value_valid, found.dual_valid = True, False
    elif account.report and account.is_current(h) and _is_presolved_away(h):
        found.value_valid = found.dual_valid = False
    return found


def _is_presolved_away(h: Highs) -> bool:
    """After presolve, HiGHS has no values for an infeasible LP."""
    is_infeasible = h.getModelStatus() == HighsModelStatus.kInfeasible
    return is_infeasible and host.option(h, "presolve") != "off"


def _info(own: Callable[[], HighsInfo], h: Highs, account: Account) -> HighsInfo:
    found = own()
    for name, value in _corrections(found, h, account).items():
        setattr(found, name, value)
    return found


def _info_value(
    own: partial[tuple[HighsStatus, object]], h: Highs, account: Account
) -> tuple[HighsStatus, object]:
    status, value = own()
    info, name = Highs.getInfo(h), own.args[-1]
    if placing.is_placed(info) and not info.valid and hasattr(info, name):
        status, value = HighsStatus.kOk, getattr(info, name)
    return status, _corrections(info, h, account).get(name, value)


def _corrections(info: HighsInfo, h: Highs, account: Account) -> dict[str, float]:
    right: dict[str, float] = {}
    if placing.is_placed(info):
        right["valid"] = True  # Some releases forget that.
        right |= {f"{kind}_iteration_count": 0 for kind in COUNTED}
        right["basis_validity"] = int(h.getBasis().valid)
    if info.valid and (point := _point(h, account)):
        kind = SolutionStatus.kSolutionStatusFeasible if point.is_feasible else _INFEASIBLE
        right["objective_function_value"] = point.objective
        right["primal_solution_status"] = int(kind)
        right["dual_solution_status"] = int(SolutionStatus.kSolutionStatusNone)
        right["basis_validity"] = int(h.getBasis().valid)
    is_valid = info.valid or "valid" in right
    if is_valid and (report := account.report) and _was_beside(report) and account.is_current(h):
        right["simplex_iteration_count"] = report.pivots + report.edge_steps
        right["ipm_iteration_count"] = report.interior_steps
        right["crossover_iteration_count"] = report.walk_steps + report.corner_steps
        right["pdlp_iteration_count"] = report.first_order_steps
    return right


COUNTED = "simplex", "ipm", "crossover", "pdlp", "qp"
_INFEASIBLE = SolutionStatus.kSolutionStatusInfeasible


def _with_factor(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    if account.lacks_factor:
        account.lacks_factor = False
        placing.factorise(h)
    return own()


def _after_a_run(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    is_optimal = h.getModelStatus() == HighsModelStatus.kOptimal and not h.getNumLinearObjectives()
    if account.vertex is None or not is_optimal or not placing.is_placed(Highs.getInfo(h)):
        return own()
    with _kept_current(h, account), placing.as_after_a_run(h, account.vertex):
        account.lacks_factor = True
        return own()


def _write_solution(own: Callable[[], Any], h: Highs, account: Account) -> Any:
    if host.option(h, "ranging") == "on":
        own = partial(_after_a_run, own, h, account)
    return _after_the_proof(own, h, account)


@contextmanager
def _kept_current(h: Highs, account: Account) -> Iterator[None]:
    was_current = account.is_current(h)
    try:
        yield
    finally:
        if was_current:
            account.clock = Highs.getRunTime(h)


_SOLVES = "BasisInverseRow", "BasisInverseCol", "BasisSolve", "BasisTransposeSolve"

_NEED_THE_PROOF = (
    *("getIis", "writeIisModel", "presolve", "postsolve", "crossover"),
    *("getDualUnboundednessDirection", "getDualUnboundednessDirectionExist"),
)
"""These read the object's own status or ray, or may move its clock and leave the status."""

_STAND_INS: dict[str, Callable[[Any, Highs, Account], Any]] = {
    "getModelStatus": _model_status,
    "getModelPresolveStatus": _presolve_status,
    "getDualRay": _dual_ray,
    "getDualRayExist": _has_dual_ray,
    **dict.fromkeys(_NEED_THE_PROOF, _after_the_proof),
    "feasibilityRelaxation": _relaxation,
    "getRunTime": _run_time,
    "getObjectiveValue": _objective_value,
    "getSolution": _solution,
    "getInfo": _info,
    "getInfoValue": _info_value,
    "getRanging": _after_a_run,
    "writeInfo": _after_a_run,
    "writeSolution": _write_solution,
    "getBasicVariables": _with_factor,
    **{
        f"get{what}{form}": _with_factor
        for what in (*_SOLVES, "ReducedRow", "ReducedColumn")
        for form in ("", "Sparse")
    },
}

_METHODS: dict[str, Callable[..., Any]] = {}


def standing_in(name: str, own: Callable[..., Any], h: Highs, *args: Any, **kwargs: Any) -> Any:
    """What the method ``name`` should give, where ``own`` is HiGHS's."""
    if (account := _ACCOUNTS.get(h)) is None or name not in _STAND_INS:
        return own(h, *args, **kwargs)
    return _STAND_INS[name](partial(own, h, *args, **kwargs), h, account)


def _install() -> None:
    """They stay for the life of the process, since an object outlives the call that served it."""
    if len(_METHODS) < len(_STAND_INS):
        for name in _STAND_INS:
            setattr(highspy.Highs, name, _METHODS.setdefault(name, _around(name)))


def _around(name: str) -> Callable[..., Any]:
    """The base class's method is looked up at each call, since the switch may have hooked it."""
    theirs = vars(highspy.Highs).get(name)

    def method(h: Highs, *args: Any, **kwargs: Any) -> Any:
        return standing_in(name, theirs or getattr(Highs, name), h, *args, **kwargs)

    method.__name__, method.__doc__ = name, getattr(highspy.Highs, name).__doc__
    return method
