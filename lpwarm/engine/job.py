"""One lane of work: its options, its deadline, its tally, and the means to stop it."""

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from highspy import cb

from lpwarm.engine.convert import Highs, silent_highs
from lpwarm.engine.settings import OUTPUT_OPTIONS, Settings
from lpwarm.model.report import Report
from lpwarm.native import kernels

_spares: list[Highs] = []


class Stopped(Exception):
    """The job lost its race or ran out of time."""


class Breakdown(Exception):
    """A method or HiGHS could not go on. The message becomes the cause in the report."""


@dataclass
class Tally:
    """What a job has done so far. ``counts`` is keyed by the counting fields of ``Report``."""

    method: str = "cold"
    presolved: bool = False
    fallback: str | None = None
    counts: Counter[str] = field(default_factory=Counter)
    seconds: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def fell_back(self, cause: str) -> None:
        """Record a failure of the warm start, after any earlier one."""
        self.fallback = f"{self.fallback}; {cause}" if self.fallback else cause

    def report(self, total_seconds: float) -> Report:
        """The tally, frozen."""
        counts: dict[str, Any] = dict(self.counts)
        return Report(
            method=self.method,
            presolved=self.presolved,
            fallback=self.fallback,
            notes=tuple(self.notes),
            seconds=dict(self.seconds),
            total_seconds=total_seconds,
            **counts,
        )


class Job:
    """All that a method needs beside the LP. One thread works on it; any thread may stop it."""

    def __init__(
        self, settings: Settings, deadline: float, *, threads: int = 1, may_log: bool = True
    ) -> None:
        self.threads = threads
        self.settings = settings
        self.deadline = deadline
        self.tally = Tally()
        self.stop_flag = kernels.StopFlag()
        self.failure: str | None = None
        self.rival: Job | None = None
        self.interrupted_by: threading.Event | None = None
        """While this is set, runs of HiGHS end as if the job had been stopped."""
        self._may_log = may_log
        self._running: Highs | None = None
        self._stage: str | None = None
        self._stage_began = 0.0

    def stop(self) -> None:
        """Ask the job to stop. HiGHS can undo this by restoring its options, so repeat it."""
        self.stop_flag.set()
        self.interrupt()

    def stop_rival(self) -> None:
        """Stop the other lane as soon as this one has won, so as not to share the GIL with it."""
        if self.rival is not None:
            self.rival.stop()

    def interrupt(self) -> None:
        """End the run of HiGHS that is under way."""
        if (highs := self._running) is not None:
            # Simplex rereads its limit as it goes. The documented way, a callback, takes the GIL.
            highs.setOptionValue("time_limit", 1e-9)

    def check(self) -> None:
        """Raise ``Stopped`` if the job should not go on."""
        interrupted = self.interrupted_by is not None and self.interrupted_by.is_set()
        if interrupted or self.stop_flag.is_set() or time.perf_counter() >= self.deadline:
            raise Stopped

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Book the time of the block to a stage. Stages do not overlap: the innermost counts."""
        outer = self._enter(name)
        try:
            yield
        finally:
            self._enter(outer)

    def _enter(self, stage: str | None) -> str | None:
        now, left, seconds = time.perf_counter(), self._stage, self.tally.seconds
        if left is not None:
            seconds[left] = seconds.get(left, 0.0) + now - self._stage_began
        self._stage, self._stage_began = stage, now
        return left

    def new_highs(self) -> Highs:
        """A HiGHS object with the user's options."""
        try:
            highs = _spares.pop()
        except IndexError:
            highs = silent_highs()
        # A thread has one pool, and a run that asks for another size fails. Where the thread has
        # none yet, one thread means that HiGHS starts no workers.
        if highs.getThreadSchedulerNumThreads() == 0:
            highs.setOptionValue("threads", 1)
        for name, value in self.settings.options.items():
            if self._may_log or name not in OUTPUT_OPTIONS:
                highs.setOptionValue(name, value)
        return highs

    def recycle(self, highs: Highs) -> None:
        """Keep a HiGHS object for the next job. A new one costs as much as a tiny solve."""
        logs, stopped = "log_file" in self.settings.options, self.stop_flag.is_set()
        if not (_spares or logs or stopped):
            highs.clear()
            highs.setOptionValue("output_flag", False)
            _spares.append(highs)

    @contextmanager
    def watching(self, highs: Highs) -> Iterator[None]:
        """Put a call into ``highs`` under the job's deadline, and within reach of ``stop``."""
        # HiGHS measures its limit over the life of the object.
        left = max(self.deadline - time.perf_counter(), 1e-9)
        highs.setOptionValue("time_limit", highs.getRunTime() + left)
        self._running = highs
        try:
            self.check()  # Only now can no request slip past both this and `interrupt`.
            yield
        finally:
            self._running = None

    def poll_from(self, highs: Highs) -> None:
        """Let ``stop`` reach the interior-point method and crossover, which copy their time limit.

        Crossover holds the GIL, and this callback is also where other threads get their turn.
        """
        flag = self.stop_flag

        def poll(_kind: Any, _message: Any, _progress: Any, reply: Any, _data: Any) -> None:
            if flag.is_set():
                reply.user_interrupt = True

        highs.setCallback(poll, None)
        highs.startCallback(cb.HighsCallbackType.kCallbackIpmInterrupt)


@contextmanager
def borrowed_thread() -> Iterator[None]:
    """Leave the calling thread without a HiGHS pool if it had none.

    Ours has one thread, and would make the user's later run with another ``threads`` fail.
    """
    had_pool = Highs.getThreadSchedulerNumThreads() > 0
    try:
        yield
    finally:
        if not had_pool:
            Highs.resetThreadScheduler(True)
