"""The methods of ``Highs`` under a switch."""

from collections.abc import Callable
from functools import partial
from typing import Any
from weakref import WeakSet

from highspy import HighsInfo, HighsSolution, HighsStatus

from lpwarm.adapters import _account, _host
from lpwarm.engine.plain import Highs
from lpwarm.model.untouched import LEAST, OWN_CALLBACK, TINY, Untouched
from lpwarm.switch.service import Service, handled, server

Original = Callable[[], HighsStatus]

_with_own_callback: WeakSet[Highs] = WeakSet()
"""We can call those who subscribe through highspy, but not a function that only HiGHS holds."""


def run(original: Original, h: Highs) -> HighsStatus:
    """In place of ``h.run()``."""
    if _host.is_entered(h):
        return original()
    _account.close(h)
    with _host.entered(h):
        return handled(partial(_screened, original, h), original)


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


def _screened(original: Original, h: Highs, service: Service) -> Any:
    if kind := _host.not_an_lp(h):
        raise Untouched(f"the model is {kind}")
    if h in _with_own_callback:
        raise Untouched(OWN_CALLBACK)
    if not service.takes_tiny and _host.size(h) < LEAST:
        raise Untouched(TINY)
    return server("serve_highspy")(original, h, service)
