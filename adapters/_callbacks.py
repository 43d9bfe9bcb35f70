"""Whom a user's ``Highs`` object tells of its run, and who may stop it."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import highspy
from highspy import cb

from lpwarm.adapters._host import option
from lpwarm.engine.convert import Highs
from lpwarm.engine.tally import Tally
from lpwarm.pipeline.log import Audience, outlets_of

_KINDS = cb.HighsCallbackType
_INTERRUPTS = _KINDS.kCallbackSimplexInterrupt, _KINDS.kCallbackIpmInterrupt


@contextmanager
def interrupting(h: Highs, kind: cb.HighsCallbackType, when: Callable[[], bool]) -> Iterator[None]:
    """Within the block, have a callback of this ``kind`` interrupt ``h``."""
    replies: list[cb.HighsCallbackInput] = []

    def interrupt(event: Any) -> None:
        if when():
            event.interrupt()
            replies.append(event.data_in)

    if not isinstance(h, highspy.Highs):
        yield
        return
    event = h.callbacks[int(kind)].subscribe(interrupt)
    try:
        yield
    finally:
        event.unsubscribe(interrupt)
        for reply in replies:  # HiGHS would keep the flag, and stop the next run too.
            reply.user_interrupt = False


def audience_of(h: Highs) -> Audience:
    """Where the options of ``h`` send a log, and the callbacks that may stop its run."""
    outlets = outlets_of(partial(option, h))
    if _subscribed(h, _KINDS.kCallbackLogging) and option(h, "output_flag"):
        outlets.append(partial(_log, h))
    can_stop = any(_subscribed(h, kind) for kind in _INTERRUPTS)
    clock = time.perf_counter() - h.getRunTime()
    return Audience(outlets, wants_stop=partial(_wants_stop, h, clock) if can_stop else None)


def _subscribed(h: Highs, kind: cb.HighsCallbackType) -> bool:
    return isinstance(h, highspy.Highs) and bool(h.callbacks[int(kind)].callbacks)


def _fire(h: Any, kind: cb.HighsCallbackType, message: str, **fields: Any) -> bool:
    """Call the user's callbacks as HiGHS would, and say whether one asked for an interrupt."""
    output, reply = cb.HighsCallbackOutput(), cb.HighsCallbackInput()
    for name, value in fields.items():
        setattr(output, name, value)
    h.callbacks[int(kind)].fire(kind, message, output, reply)
    return bool(reply.user_interrupt)


def _log(h: Highs, line: str) -> None:
    kinds = highspy.HighsLogType
    kind = kinds.kWarning if line.startswith("WARNING") else kinds.kInfo
    _fire(h, _KINDS.kCallbackLogging, line, log_type=kind)


def _wants_stop(h: Highs, clock: float, tallies: Sequence[Tally]) -> bool:
    pivots = [tally.counts["pivots"] for tally in tallies]
    pivots += [t.progress.steps for t in tallies if t.progress and "simplex" in t.progress.what]
    fields = {
        "running_time": time.perf_counter() - clock,
        "simplex_iteration_count": max(pivots),
        "ipm_iteration_count": max(tally.counts["interior_steps"] for tally in tallies),
    }
    return any(_fire(h, kind, "lpwarm interrupt", **fields) for kind in _INTERRUPTS)
