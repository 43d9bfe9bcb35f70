"""A try of an object's own run, for so many pivots."""

from collections.abc import Callable
from typing import Any, TypeVar

from highspy import HighsModelStatus

from lpwarm import host
from lpwarm.engine.plain import Highs
from lpwarm.host import interrupts

T = TypeVar("T")


def tried(h: Highs, run: Callable[[], T], pivots: int) -> tuple[T, bool]:
    """The result of ``run``, and whether it was cut short after ``pivots``.

    The cut is no limit of the user's, so the log must not tell of it. Only a callback can silence
    a run as it ends. Where callbacks are off, a run with a log is left to finish.
    """
    if not host.option(h, "output_flag"):
        with host.options(h, {"simplex_iteration_limit": pivots}):
            return run(), h.getModelStatus() == HighsModelStatus.kIterationLimit

    def is_time(event: Any) -> bool:
        if is_over := event.data_out.simplex_iteration_count >= pivots:
            h.setOptionValue("output_flag", False)
        return bool(is_over)

    with (
        host.restoring(h, "output_flag"),
        interrupts.interrupting(h, interrupts.SIMPLEX, is_time),
    ):
        return run(), not host.option(h, "output_flag")
