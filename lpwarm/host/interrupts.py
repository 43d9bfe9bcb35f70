"""Interrupt a run of a user's ``Highs`` object by a callback. This needs highspy alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import highspy
from highspy import HighsStatus, cb

from lpwarm import host
from lpwarm.engine.plain import Highs, plain

Kind = cb.HighsCallbackType

SIMPLEX = Kind.kCallbackSimplexInterrupt

_stop_callback = plain("stopCallback")


@contextmanager
def interrupting(h: Highs, kind: Kind, when: Callable[[Any], bool]) -> Iterator[None]:
    """Within the block, interrupt ``h`` at each event of this ``kind`` for which ``when`` holds."""
    replies: list[cb.HighsCallbackInput] = []
    was_called = False

    def interrupt(event: Any) -> None:
        nonlocal was_called
        was_called = True
        if not event.data_in.user_interrupt and when(event):
            event.interrupt()
            replies.append(event.data_in)

    if not isinstance(h, highspy.Highs) or not are_on(h):
        yield
        return
    event = h.callbacks[int(kind)].subscribe(interrupt)
    try:
        yield
    finally:
        event.unsubscribe(interrupt)
        if not was_called and not event.callbacks:  # A bare ``setCallback`` may have this kind.
            h.startCallback(kind)
        for reply in replies:  # HiGHS would keep the flag, and stop the next run too.
            reply.user_interrupt = False


def are_on(h: Highs) -> bool:
    """After ``disableCallbacks``, HiGHS warns of a stop, even of a kind that it never calls."""
    with host.options(h, {"output_flag": False}):
        return bool(_stop_callback(h, Kind.kCallbackMipDefineLazyConstraints) == HighsStatus.kOk)
