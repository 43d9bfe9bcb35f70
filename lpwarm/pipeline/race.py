"""A race of lanes, decided by counted work.

Each lane has a forecast of its work, which only grows. The winner is the lane that has the least
once it has its result. So a result waits until every other lane has failed, or has passed that
count. The forecasts are the same on every run, and so is the winner.

The cores go to the lanes with the least forecasts, and the others wait at their next report. That
depends on timing, and changes only how soon the winner is known.
"""

import math
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from lpwarm.engine.convert import memory_errors
from lpwarm.engine.forecast import Outlook
from lpwarm.engine.job import Job, Stopped, describe
from lpwarm.model import policy
from lpwarm.model.errors import raise_if_strict
from lpwarm.native import kernels
from lpwarm.native.blas import one_blas_thread

T = TypeVar("T")

NO_THREAD = "the system refused a thread"

_STOP_AGAIN = 0.002
"""Seconds between requests to a job that has not stopped yet."""


@dataclass(frozen=True)
class Lane(Generic[T]):
    """Attempts for one thread. Each follows when the one before has failed."""

    attempts: Sequence[Callable[[Job], T | None]]
    forecast: float = 0.0
    reach: float = math.inf
    """It gets a spare core while its forecast is within so many times the leader's."""
    is_simplex: bool = True
    """Whether it needs neither BLAS nor a thread."""
    resumes: bool = False
    """Whether a later call can go on from its work, so that it leads where time is too short."""
    outlook: Outlook | None = None


@dataclass(eq=False)
class Runner(Generic[T]):
    """A lane under way."""

    lane: Lane[T]
    job: Job
    result: T | None = None
    cause: str | None = None
    """Why it has failed, once it has."""
    thread: threading.Thread | None = None
    has_core: threading.Event = field(default_factory=threading.Event)

    def run(self) -> None:
        """Go through the attempts, until one has a result or the job is stopped."""
        job, cause = self.job, "no attempt had an answer"
        for attempt in self.lane.attempts:
            try:
                with memory_errors():
                    if (result := attempt(job)) is not None:
                        self.result = result
                        return
            except Stopped:
                return
            except Exception as error:
                raise_if_strict(error)
                if job.stop_flag.is_set():
                    return
                if isinstance(error, MemoryError):  # The next attempt needs what these hold.
                    job.tally.offers.clear()
                job.tally.gave_up(cause := describe(error))
            finally:
                job.work_on(None)  # Else a cycle would hold the LP's copies until a collection.
        self.cause = cause


class Race(Generic[T]):
    """Runners in threads of their own, which start when they first get a core."""

    def __init__(
        self, runners: list[Runner[T]], cores: int, *, waits: bool, affordable: float = math.inf
    ) -> None:
        self._runners, self._live = runners, list(runners)
        self._cores, self._waits, self._affordable = cores, waits, affordable
        self._lock, self._crash = threading.Lock(), list[BaseException]()
        self._began = time.perf_counter()
        self.over = threading.Event()

    def winner(self) -> Runner[T] | None:
        """The best that has a result."""
        return min((r for r in self._runners if r.result is not None), key=self._rank, default=None)

    def review(self) -> None:
        """Stop the lanes that cannot win, and share the cores among the rest."""
        with self._lock:
            best, hopeful = self.winner(), []
            for runner in self._live:
                can_win = best is None or (self._waits and self._rank(runner) < self._rank(best))
                if can_win and not self.over.is_set():
                    hopeful.append(runner)
                elif runner.thread is not None:  # It needs a core to end on.
                    runner.job.stop()
                    runner.has_core.set()
            if not hopeful:
                self.over.set()
            elif self._share_cores(sorted(hopeful, key=self._rank)):
                return
        if hopeful:  # One of them could not start.
            self.review()

    def report(self, runner: Runner[T]) -> None:
        """On the runner's thread: give the core back, and wait until it is granted again."""
        runner.has_core.clear()
        self.review()
        if not runner.has_core.is_set():
            with runner.job.stage(None):
                runner.has_core.wait()

    def end(self) -> None:
        """Stop every lane, and wait for its thread. What crashed one is raised here."""
        self.over.set()
        self.review()
        while running := [r.thread for r in self._runners if r.thread and r.thread.is_alive()]:
            running[0].join(_STOP_AGAIN)
            self.review()
        if self._crash:
            raise self._crash.pop()

    def _rank(self, runner: Runner[T]) -> tuple[float, int]:
        return runner.job.forecast, self._runners.index(runner)

    def _share_cores(self, ranked: list[Runner[T]]) -> bool:
        """Returns whether the system has granted each thread."""
        if ranked[0].job.forecast > self._affordable:
            ranked.sort(key=lambda runner: not runner.lane.resumes)
        leader = ranked[0].job
        spare = self._cores if time.perf_counter() > self._began + policy.LONE_SECONDS else 1
        free = self._cores - sum(runner.has_core.is_set() for runner in self._live)
        for runner in ranked:
            is_missed = spare < min(leader.wanted_cores, policy.AMPLE_THREADS)
            reach = policy.CLOSE if is_missed else runner.lane.reach
            if spare and (reach == math.inf or runner.job.forecast <= reach * leader.forecast):
                spare -= 1
                if free > 0 and not runner.has_core.is_set():
                    free -= 1
                    if not self._grant(runner):
                        return False
        for job in (r.job for r in ranked if r.job.is_raced and r.has_core.is_set()):
            job.cores = 1 + max(min(free, job.wanted_cores - 1), 0)
            free -= job.cores - 1
        return True

    def _grant(self, runner: Runner[T]) -> bool:
        runner.has_core.set()
        if runner.thread is None:
            runner.thread = threading.Thread(target=self._run, args=(runner,), name="lpwarm")
            try:
                runner.thread.start()
            except RuntimeError:
                runner.cause = NO_THREAD
                self._live.remove(runner)
        return runner.cause is not NO_THREAD

    def _run(self, runner: Runner[T]) -> None:
        try:
            kernels.prepare_thread()
            with one_blas_thread():  # Some libraries keep a limit for each thread.
                runner.run()
        except BaseException as error:
            self._crash.append(error)
        with self._lock:
            self._live.remove(runner)
        has_met_a_limit = runner.result is None and runner.cause is None
        if self._crash or (has_met_a_limit and not runner.job.stop_flag.is_set()):
            self.over.set()
        self.review()
