"""``Highs.run`` under a switch."""

from collections.abc import Callable
from functools import partial
from typing import Any
from weakref import WeakSet

from highspy import HighsModelStatus, HighsStatus

from lpwarm.adapters import _account, _host, _running
from lpwarm.adapters._running import Terms, Untouched
from lpwarm.engine.convert import Highs
from lpwarm.engine.settings import AMPLE_PIVOTS
from lpwarm.model.report import Report
from lpwarm.pipeline import shape
from lpwarm.switch.service import Service, handled

Original = Callable[[], HighsStatus]

_WARNINGS = (
    *(HighsModelStatus.kTimeLimit, HighsModelStatus.kIterationLimit),
    *(HighsModelStatus.kInterrupt, HighsModelStatus.kUnknown),
)

_with_own_callback: WeakSet[Highs] = WeakSet()
"""We can call those who subscribe through highspy, but not a function that only HiGHS holds."""


def run(original: Original, h: Highs) -> HighsStatus:
    """In place of ``h.run()``."""
    if _host.is_entered(h):
        return original()
    _account.close(h)
    with _host.entered(h):
        return handled(partial(_served, original, h), original)


def set_callback(original: Original, h: Highs, function: Any = None, *_: Any) -> HighsStatus:
    """In place of ``h.setCallback``."""
    if function is None or str(getattr(function, "__module__", "")).startswith("highspy."):
        _with_own_callback.discard(h)
    else:
        _with_own_callback.add(h)
    return original()


def _served(original: Original, h: Highs, service: Service) -> tuple[HighsStatus, Report | str]:
    if kind := _host.not_an_lp(h):
        raise Untouched(f"the model is {kind}")
    if h in _with_own_callback:
        raise Untouched(_running.OWN_CALLBACK)
    if not service.serve_tiny:
        if h.getNumNz() + h.getNumRow() + h.getNumCol() < shape.LEAST:
            raise Untouched(_running.TINY)
        if _may_try_alone(h):
            with _host.options(h, {"simplex_iteration_limit": _running.HOT_PIVOTS}):
                status = original()
            if h.getModelStatus() != HighsModelStatus.kIterationLimit:
                return status, "its hot start was a few pivots from the end"
    threads = service.cores(_host.option(h, "threads"))
    terms = Terms(service.method, threads, memory=service.memory, serve_tiny=service.serve_tiny)
    report = _running.prepare_lp(h, terms)()
    return _status_of(h.getModelStatus()), report


def _may_try_alone(h: Highs) -> bool:
    """A loop of small edits takes less time in HiGHS than we would need to read the LP."""
    return (
        _host.has_hot_start(h)
        and _host.option(h, "solver") in ("choose", "simplex")
        and _host.option(h, "simplex_iteration_limit") >= AMPLE_PIVOTS
    )


def _status_of(ending: HighsModelStatus) -> HighsStatus:
    if ending in _host.VERDICTS or ending in (
        HighsModelStatus.kUnboundedOrInfeasible,
        HighsModelStatus.kModelEmpty,
    ):
        return HighsStatus.kOk
    return HighsStatus.kWarning if ending in _WARNINGS else HighsStatus.kError
