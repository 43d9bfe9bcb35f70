"""The methods of ``Highs`` under a switch."""

from collections.abc import Callable
from typing import Any

from highspy import HighsStatus

from lpwarm import host
from lpwarm.engine.plain import Highs
from lpwarm.model import policy
from lpwarm.model.identity import ByIdentity
from lpwarm.model.untouched import OWN_CALLBACK, TINY
from lpwarm.switch.service import Service, handled

Original = Callable[[], HighsStatus]

_has_own_callback: ByIdentity[bool] = ByIdentity()
"""We can call those who subscribe through highspy, but not a function that only HiGHS holds."""


def run(original: Original, h: Highs) -> HighsStatus:
    """In place of ``h.run()``."""
    if host.is_entered(h):
        return original()
    return handled(_why_not, "serve_highspy", original, h)


def set_callback(original: Original, h: Highs, function: Any = None, *_: Any) -> HighsStatus:
    """In place of ``h.setCallback``."""
    status, module = original(), str(getattr(function, "__module__", ""))
    _has_own_callback[h] = function is not None and not module.startswith("highspy.")
    return status


def start_callback(original: Original, h: Highs, kind: Any) -> HighsStatus:
    """In place of ``h.startCallback``."""
    status = original()
    host.stopped_callbacks(h).discard(int(kind))
    return status


def stop_callback(original: Original, h: Highs, kind: Any) -> HighsStatus:
    """In place of ``h.stopCallback``."""
    status = original()
    if status == HighsStatus.kOk and host.has_subscribers(h, kind):
        host.stopped_callbacks(h).add(int(kind))
    return status


def _why_not(service: Service, h: Highs) -> str | None:
    if kind := host.not_an_lp(h):
        return f"the model is {kind}"
    if _has_own_callback.get(h):
        return OWN_CALLBACK
    return TINY if host.size(h) < policy.SLIGHT and not service.takes_tiny else None
