"""One attempt at an LP: its options, its count of work, its tally, and the means to stop it."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lpwarm.engine import pool
from lpwarm.engine.convert import Highs, silent_highs
from lpwarm.engine.forecast import Outlook, trust_in
from lpwarm.engine.settings import Settings
from lpwarm.engine.tally import Offer, Postsolve, Progress, Tally
from lpwarm.model import policy
from lpwarm.model.answer import Answer
from lpwarm.model.errors import Breakdown
from lpwarm.native import kernels

_spares: list[Highs] = []


class Stopped(Exception):
    """The job is no longer needed, was interrupted, or ran out of time."""


def describe(error: Exception) -> str:
    """An exception as a cause for the report."""
    if isinstance(error, MemoryError):
        return "memory ran out (MemoryError)"
    return str(error) if isinstance(error, Breakdown) else f"{type(error).__name__}: {error}"


class Job:
    """All that a method needs beside the LP. One thread works on it; any thread may stop it."""

    def __init__(
        self,
        settings: Settings,
        deadline: float,
        tally: Tally | None = None,
        *,
        cores: int = 1,
        watched: bool = False,
    ) -> None:
        self.settings = settings
        self.deadline = deadline
        self.tally = tally or Tally()
        self.work = 0.0
        """What it has done so far, in the units of ``model/policy.py``."""
        self.forecast = 0.0
        """The most work that it has ever expected to need in all. It ranks the lanes of a race."""
        self.outlook: Outlook | None = None
        self.on_report: Callable[[], None] | None = None
        """How a race hears of it."""
        self.cores = cores
        """Those that it may use. The scheduler can change this at any time."""
        self.wanted_cores = 1
        self.watched = watched
        """Whether anyone reads ``tally.progress``."""
        self.look: Callable[[], None] | None = None
        """To be called often, where no other thread watches the job. It may stop the job."""
        self.raised: list[BaseException] = []
        """What a callback has raised, Ctrl-C included. HiGHS would swallow it and go on."""
        self.stop_flag = kernels.StopFlag()
        self.is_aside = False
        """Whether no LP that it works on stands for the user's."""
        self._subject: object = None
        self._postsolve: Postsolve | None = None
        self.takes: Callable[[Answer], bool] | None = None
        """Where no vertex is needed: whether an interior optimum of the named LP will do."""
        self.running: Highs | None = None
        """The HiGHS object that is at work for it."""
        self._stage_began = 0.0

    @property
    def is_raced(self) -> bool:
        """Whether it has rivals, so that its forecast matters."""
        return self.on_report is not None

    @property
    def threads(self) -> int:
        """For the next step. Its result must not depend on them."""
        return min(self.cores, self.wanted_cores)

    def spend(self, work: float, left: float = 0.0) -> None:
        """Report work that is done, and a hopeful forecast of the rest. Both are counts.

        In a race this waits for as long as other lanes have the cores. It ends as ``check`` does.
        """
        self.work += work
        self.forecast = max(self.forecast, self.work + left)
        if self.on_report is not None:
            self.on_report()
        self.check()

    def foresee(self, *signs: float) -> float:
        """The work that is left, by the signs that its lane's forecast was fitted to."""
        if (outlook := self.outlook) is None:
            return 0.0
        most = trust_in(outlook.lane) * self.work
        if outlook.lesson is not None:
            most = min(most, max(outlook.at_first, policy.OVERRUN * self.work))
        return min(outlook.left(signs), most - self.work)

    def stumble(self) -> None:
        """Say that our simplex is stuck. In a race, a method then gives way to the other lanes."""
        if self.outlook is not None and self.outlook.lane != "cold":
            self.spend(0, left=policy.STUCK * self.work)

    @contextmanager
    def wanting(self, cores: int) -> Iterator[None]:
        """Say that the steps within the block could use so many cores."""
        self.wanted_cores = cores
        try:
            self.spend(0)
            yield
        finally:
            self.wanted_cores = 1

    def stop(self) -> None:
        """Ask the job to stop. HiGHS can undo this by restoring its options, so repeat it."""
        self.stop_flag.set()
        if (highs := self.running) is not None:
            # Simplex rereads its limit as it goes. The documented way, a callback, takes the GIL.
            highs.setOptionValue("time_limit", 1e-9)

    def check(self) -> None:
        """Raise ``Stopped`` if the job should not go on."""
        if self.look is not None:
            self.look()
        if self.stop_flag.is_set() or time.perf_counter() >= self.deadline:
            raise Stopped

    def work_on(self, lp: object, postsolve: Postsolve | None = None) -> None:
        """Name the LP that stands for the user's. Work on any other is not shown or offered."""
        self._subject, self._postsolve, self.takes = lp, postsolve, None

    def is_about(self, lp: object) -> bool:
        """Whether ``lp`` is the one that ``work_on`` named."""
        return lp is self._subject and not self.is_aside

    def offer(self, lp: object, kind: str, read: Callable[[], Answer]) -> None:
        """Say how to read the work on ``lp``, should the solve be cut short."""
        if self.is_about(lp):
            method = self.tally.method
            self.tally.offers[method, kind] = Offer(method, read, self._postsolve)

    def show(self, lp: object, progress: Progress) -> None:
        """Say how far the work on ``lp`` has come."""
        if self.is_about(lp):
            self.tally.progress = progress

    @contextmanager
    def under(self, settings: Settings) -> Iterator[None]:
        """Work under other options within the block."""
        before, self.settings = self.settings, settings
        try:
            yield
        finally:
            self.settings = before

    @contextmanager
    def stage(self, name: str | None) -> Iterator[None]:
        """Book the time of the block to a stage. Stages do not overlap: the innermost counts."""
        outer = self._enter(name)
        try:
            yield
        finally:
            self._enter(outer)

    def _enter(self, stage: str | None) -> str | None:
        now, left, seconds = time.perf_counter(), self.tally.stage, self.tally.seconds
        if left is not None:
            seconds[left] = seconds.get(left, 0.0) + now - self._stage_began
        self.tally.stage, self._stage_began = stage, now
        return left

    def new_highs(self) -> Highs:
        """A silent HiGHS object with the user's options."""
        try:
            highs = _spares.pop()
        except IndexError:
            highs = silent_highs()
        self.settings.apply_to(highs)
        if pool.size() == 0:  # With one thread, HiGHS starts no workers.
            highs.setOptionValue("threads", 1)
        return highs

    def recycle(self, highs: Highs) -> None:
        """Keep a HiGHS object for the next job. A new one costs as much as a tiny solve."""
        if not (_spares or self.stop_flag.is_set()):
            highs.clear()
            highs.setOptionValue("output_flag", False)
            _spares.append(highs)

    @contextmanager
    def watching(self, highs: Highs) -> Iterator[None]:
        """Put a call into ``highs`` under the job's deadline, and within reach of ``stop``."""
        # HiGHS measures its limit over the life of the object.
        left = max(self.deadline - time.perf_counter(), 1e-9)
        highs.setOptionValue("time_limit", highs.getRunTime() + left)
        self.running = highs
        try:
            self.check()  # Only now can no request slip past both this and `stop`.
            yield
        finally:
            self.running = None
            if self.raised:
                raise self.raised.pop(0)
