"""Whom a user's ``Highs`` object tells of its run, and who may stop it."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any

import highspy
from highspy import cb

from lpwarm import host
from lpwarm.engine.plain import Highs
from lpwarm.engine.settings import Settings
from lpwarm.engine.tally import Tally
from lpwarm.host.interrupts import SIMPLEX, Kind, are_on
from lpwarm.pipeline.log import Audience, outlets_of

LOG, INTERIOR = Kind.kCallbackLogging, Kind.kCallbackIpmInterrupt


def audience_of(h: Highs, settings: Settings) -> Audience:
    """Where the options of ``h`` send a log, and the callback that may stop its run.

    That is the one for the solver that the user asked for, whichever method we then take.
    """
    outlets = outlets_of(partial(host.option, h))
    if is_heard(h, LOG) and host.option(h, "output_flag"):
        outlets.append(partial(_log, h))
    if not is_heard(h, kind := INTERIOR if settings.wish else SIMPLEX):
        return Audience(outlets)
    clock = time.perf_counter() - h.getRunTime()
    return Audience(outlets, wants_stop=partial(_wants_stop, h, kind, clock))


def is_heard(h: Highs, kind: Kind) -> bool:
    """Whether HiGHS would call a subscriber of this kind."""
    is_wanted = host.has_subscribers(h, kind) and int(kind) not in host.stopped_callbacks(h)
    return is_wanted and are_on(h)


def _fire(h: Any, kind: Kind, message: str, **fields: Any) -> bool:
    """Call the user's callbacks as HiGHS would, and say whether one asked for an interrupt."""
    output, reply = cb.HighsCallbackOutput(), cb.HighsCallbackInput()
    for name, value in fields.items():
        setattr(output, name, value)
    h.callbacks[int(kind)].fire(kind, message, output, reply)
    return bool(reply.user_interrupt)


def _log(h: Highs, line: str) -> None:
    kinds = highspy.HighsLogType
    _fire(h, LOG, line, log_type=kinds.kWarning if line.startswith("WARNING") else kinds.kInfo)


def _wants_stop(h: Highs, kind: Kind, clock: float, tallies: Sequence[Tally]) -> bool:
    pivots = [tally.counts["pivots"] for tally in tallies]
    pivots += [t.progress.steps for t in tallies if t.progress and "simplex" in t.progress.what]
    fields = {
        "running_time": time.perf_counter() - clock,
        "simplex_iteration_count": max(pivots),
        "ipm_iteration_count": max(tally.counts["interior_steps"] for tally in tallies),
    }
    return _fire(h, kind, "lpwarm interrupt", **fields)
