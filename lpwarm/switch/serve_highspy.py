"""An LP in a ``Highs`` object, served."""

from collections.abc import Callable
from typing import cast

from highspy import HighsStatus

from lpwarm import host
from lpwarm.engine.convert import Highs
from lpwarm.engine.settings import AMPLE_PIVOTS, has_one_run_option
from lpwarm.host import account, hot_start, running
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

Served = tuple[HighsStatus, Report | str]
"""The status that ``h.run()`` would give, and the report or why there is none."""


def served(service: Service, original: Callable[[], HighsStatus], h: Highs) -> Served:
    """By a follower, by the object's own hot start, or by the pipeline."""
    loop = service.loops.get(h)
    if loop is not None and loop.is_due and (found := _followed(service, loop, h)):
        return found
    if not service.takes_tiny and _may_try_alone(h):
        status, is_cut = hot_start.tried(h, original, policy.HOT_PIVOTS)
        if not is_cut and h.getModelStatus() not in host.BREAKDOWNS:
            is_mip = Highs.getInfoValue(h, "mip_node_count")[1] >= 0
            return (
                status,
                "the model is a MIP" if is_mip else "its hot start was a few pivots from the end",
            )
    with host.entered(h):
        status, report = running.prepare_lp(h, _terms(service, h))()
    if loop is not None and loop.reason is None and "last run" in report.seconds:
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


def _followed(service: Service, loop: Loop, h: Highs) -> Served | None:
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


def _may_try_alone(h: Highs) -> bool:
    """A few small edits take less time in HiGHS than we would need to read the LP."""
    return (
        host.has_hot_start(h)
        and host.option(h, "solver") in ("choose", "simplex")
        and host.option(h, "simplex_iteration_limit") >= AMPLE_PIVOTS
        and not has_one_run_option(h)
    )
