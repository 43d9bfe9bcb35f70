"""The methods of ``Highs`` under a switch."""

from collections.abc import Callable
from typing import Any, cast

from highspy import HighsStatus

from lpwarm import host
from lpwarm.engine.plain import Highs
from lpwarm.host import hot_start
from lpwarm.model import policy
from lpwarm.model.identity import ByIdentity
from lpwarm.model.untouched import OWN_CALLBACK, SLIGHT
from lpwarm.switch import wait
from lpwarm.switch.loops import Loop
from lpwarm.switch.service import ACTIVE, Host, Service, handled, loaded

Original = Callable[[], HighsStatus]

_WAITING = "HiGHS was done before our solver could have loaded"
_FEW_PIVOTS = "its hot start was a few pivots from the end"

_has_own_callback: ByIdentity[bool] = ByIdentity()
"""We can call those who subscribe through highspy, but not a function that only HiGHS holds."""


def run(original: Original, h: Highs) -> HighsStatus:
    """In place of ``h.run()``."""
    if host.is_entered(h):
        _leave(h)
        return original()
    return handled(_HIGHSPY, original, h)


def set_callback(original: Original, h: Highs, function: Any = None, *_: Any) -> HighsStatus:
    """In place of ``h.setCallback``."""
    _leave(h)
    status, module = original(), str(getattr(function, "__module__", ""))
    _has_own_callback[h] = function is not None and not module.startswith("highspy.")
    return status


def start_callback(original: Original, h: Highs, kind: Any) -> HighsStatus:
    """In place of ``h.startCallback``."""
    _leave(h)
    status = original()
    host.stopped_callbacks(h).discard(int(kind))
    return status


def stop_callback(original: Original, h: Highs, kind: Any) -> HighsStatus:
    """In place of ``h.stopCallback``."""
    _leave(h)
    status = original()
    if status == HighsStatus.kOk and host.has_subscribers(h, kind):
        host.stopped_callbacks(h).add(int(kind))
    return status


def _leave(h: Highs) -> None:
    for service in ACTIVE[-1:]:
        if loop := service.loops.get(h):
            loop.leave(h)


def _why_not(service: Service, h: Highs) -> str | None:
    """The first tests take the same few microseconds on an LP of any size."""
    loop = service.loops.get(h)
    if loop is not None and loop.is_followed:
        return None
    size = host.size(h)
    wait.begin()
    if loop is None and service.follows:
        loop = service.loops[h] = Loop()
    is_due = loop is not None and loop.is_due_after(size)
    if is_due and size < policy.SLIGHT and wait.is_on(service, size):
        wait.count(size)
        return SLIGHT
    if not is_due:
        if size < policy.SLIGHT and not service.takes_tiny:
            return SLIGHT
        if loop is not None and loop.reason and not service.takes_tiny and h.getBasis().valid:
            return loop.reason
    # The search for integers takes a copy. A try of the hot start does a MIP no harm.
    is_known = loop is not None and loop.was_an_lp and not (loop.is_due or service.takes_tiny)
    kind = host.not_an_lp(h, seeks_integers=not is_known)
    if loop is not None:
        loop.was_an_lp = kind is None
    if kind is not None:
        return _resting(loop, f"the model is {kind}")
    return _resting(loop, OWN_CALLBACK) if _has_own_callback.get(h) else None


def _resting(loop: Loop | None, reason: str) -> str:
    if loop is not None and loop.is_due:
        loop.rest(reason)
    return reason


def _served(service: Service, original: Original, h: Highs) -> tuple[HighsStatus, Any]:
    """By a follower, by the object's own run if that is short, or by the pipeline."""
    loop = service.loops.get(h)
    is_followed = loop is not None and loop.is_followed
    is_waiting = not is_followed and wait.is_on(service, host.size(h))
    is_due = loop is not None and loop.is_due and not is_waiting
    if is_due and (found := loaded(_HIGHSPY.server).followed(service, loop, h)):
        return cast(tuple[HighsStatus, Any], found)
    is_short = not service.takes_tiny and (is_waiting or host.has_hot_start(h))
    if is_short and host.may_run_twice(h):
        most = wait.pivots_left(host.size(h)) if is_waiting else policy.HOT_PIVOTS
        status, is_cut = hot_start.tried(h, original, most)
        if not is_cut and h.getModelStatus() not in host.BREAKDOWNS:
            if is_waiting:
                wait.count(host.size(h), _count(h, "simplex_iteration_count"))
            if _count(h, "mip_node_count") >= 0:
                return status, "the model is a MIP"
            return status, _WAITING if is_waiting else _FEW_PIVOTS
    wait.end()
    return cast(tuple[HighsStatus, Any], loaded(_HIGHSPY.server).served(service, h))


def _count(h: Highs, name: str) -> int:
    status, value = Highs.getInfoValue(h, name)
    return cast(int, value) if status == HighsStatus.kOk else -1


_HIGHSPY = Host(_why_not, _served, "serve_highspy")
