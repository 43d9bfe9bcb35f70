"""An LP in a ``Highs`` object, served."""

from typing import cast

from highspy import HighsStatus

from lpwarm import host
from lpwarm.engine.convert import Highs
from lpwarm.host import account, running
from lpwarm.host.follower import Lost
from lpwarm.host.running import Terms
from lpwarm.model import policy
from lpwarm.model.errors import InputError
from lpwarm.model.report import Report
from lpwarm.model.untouched import SLIGHT, Untouched
from lpwarm.switch.following import Following
from lpwarm.switch.loops import Loop
from lpwarm.switch.sampling import Trial
from lpwarm.switch.service import ACTIVE, TURNING, Service
from lpwarm.switch.twin import Twin


def served(service: Service, h: Highs) -> tuple[HighsStatus, Report]:
    """By the pipeline."""
    with host.entered(h):
        status, report = running.prepare_lp(h, _terms(service, h))()
    if (loop := service.loops.get(h)) and loop.reason is None and "last run" in report.seconds:
        loop.hasten()
    return status, report


def trial_for(service: Service, _original: object, h: Highs) -> Trial | None:
    """The same run by plain HiGHS, if it is one of the sample."""
    assert service.sampler is not None
    loop, weight = service.loops.get(h), service.sampler.pick()
    if loop is not None and loop.is_followed and (twin := loop.following.twin):
        loop.following.twin = None
        return cast(Twin, twin)
    return Twin(h, loop, weight) if weight else None


def _terms(service: Service, h: Highs) -> Terms:
    return Terms(
        service.method,
        service.cores(host.option(h, "threads")),
        ties=service.ties,
        memory=service.memory,
        serve_tiny=service.takes_tiny,
        books=True,
        is_switched=True,
    )


def followed(service: Service, loop: Loop, h: Highs) -> tuple[HighsStatus, Report] | None:
    """By a follower, if there can be one."""
    try:
        if (following := _following(service, loop, h)) is not None:
            return following.run(h, lambda: _terms(service, h))
    except (Lost, InputError) as why:
        loop.rest(str(why))
    if host.size(h) < policy.SLIGHT and not service.takes_tiny:
        raise Untouched(loop.reason or SLIGHT)
    return None


def _following(service: Service, loop: Loop, h: Highs) -> Following | None:
    """The one at work, or a new one if ``h`` has a hot start."""
    following: Following | None = loop.following
    if following is not None:
        gain, following.follower.gain = following.follower.gain, 0.0
        if not loop.pays(gain, following.follower.size):
            loop.leave(h)
            loop.following = None
            raise Lost("serving it has not paid")
        if not following.has_ended:
            return following
    loop.following = None
    if not (account.can_have_one(h) and host.size(h) < policy.FOLLOWED):
        loop.put_off()
        return None
    if not host.has_hot_start(h):
        return None
    with TURNING:  # Else the switch could end before it knows of this one.
        if ACTIVE[-1:] == [service]:
            loop.following = new = Following(h)
            loop.reason = None
            return new
    return None
