"""The methods of ``Highs`` under a switch."""

from collections.abc import Callable
from typing import Any
from weakref import WeakSet

from highspy import HighsInfo, HighsSolution, HighsStatus

from lpwarm.adapters import _account, _host
from lpwarm.engine.plain import Highs
from lpwarm.model.untouched import LEAST, OWN_CALLBACK, TINY
from lpwarm.switch.service import Service, handled

Original = Callable[[], HighsStatus]

_with_own_callback: WeakSet[Highs] = WeakSet()
"""We can call those who subscribe through highspy, but not a function that only HiGHS holds."""


def run(original: Original, h: Highs) -> HighsStatus:
    """In place of ``h.run()``."""
    if _host.is_entered(h):
        return original()
    _account.close(h)
    return handled(_why_not, "serve_highspy", original, h)


def set_callback(original: Original, h: Highs, function: Any = None, *_: Any) -> HighsStatus:
    """In place of ``h.setCallback``."""
    if function is None or str(getattr(function, "__module__", "")).startswith("highspy."):
        _with_own_callback.discard(h)
    else:
        _with_own_callback.add(h)
    return original()


def run_time(_: Callable[[], float], h: Highs) -> float:
    """In place of ``h.getRunTime()``."""
    return _account.run_time(h)


def info(_: Callable[[], HighsInfo], h: Highs) -> HighsInfo:
    """In place of ``h.getInfo()``."""
    return _account.info(h)


def solution(_: Callable[[], HighsSolution], h: Highs) -> HighsSolution:
    """In place of ``h.getSolution()``."""
    return _account.solution(h)


def _why_not(service: Service, h: Highs) -> str | None:
    if kind := _host.not_an_lp(h):
        return f"the model is {kind}"
    if h in _with_own_callback:
        return OWN_CALLBACK
    return TINY if _host.size(h) < LEAST and not service.takes_tiny else None
