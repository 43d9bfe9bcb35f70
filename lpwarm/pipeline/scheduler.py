"""The scheduler runs the steps of one solve. It owns the cores, the tally and the stopping.

The calling thread only watches, so Ctrl-C reaches it while HiGHS is busy. No thread outlives its
step. Where memory is short or threads are refused, simplex runs alone on the calling thread, and
looks up as it goes.
"""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from lpwarm.engine.job import Job
from lpwarm.engine.pool import borrowed_thread
from lpwarm.engine.settings import Settings
from lpwarm.engine.tally import Tally
from lpwarm.native.blas import one_blas_thread
from lpwarm.native.room import room_for
from lpwarm.pipeline.race import NO_THREAD, Lane, Race, Runner, T

_WAKE = 0.05
"""Seconds between the calling thread's looks at the time limit, the user's wishes and Ctrl-C."""


@dataclass(eq=False)
class Scheduler:
    """Each step gives its result, or ``None`` if it has failed or the solve has been stopped."""

    settings: Settings
    deadline: float = math.inf
    threads: int = 1
    waits: bool = True
    """Whether a race goes by counted work. Else its first result wins."""
    affordable_work: float = math.inf
    watch: Callable[[Sequence[Tally]], bool] | None = None
    """Called on the calling thread, again and again. It returns whether to interrupt the solve."""
    watched: bool = False

    def __post_init__(self) -> None:
        self.tally = Tally()
        """That of the steps so far. After a race it takes in the winner's."""
        self.rivals: list[Tally] = []
        self.cause: str | None = None
        """Why the last step has failed, if it has."""
        self.is_stopped = self.is_interrupted = False
        self.ctrl_c: KeyboardInterrupt | None = None
        """For the caller to raise again, once it has saved the work."""
        self._next_look, self._is_aside = 0.0, False

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Within the block, the work is on an LP that is not the user's, and is not shown."""
        before, self._is_aside = self._is_aside, True
        try:
            yield
        finally:
            self._is_aside = before

    def run(self, *attempts: Callable[[Job], T | None], inline: bool = False) -> T | None:
        """The first of these that has a result. Brief ones can run ``inline``, on this thread."""
        return self.race([Lane(attempts)], inline=inline)

    def race(self, lanes: Sequence[Lane[T]], *, inline: bool = False) -> T | None:
        """The winner's result."""
        try:
            self._look()
            if self.is_stopped:
                return None
            with room_for(self.threads + len(lanes) - 1) as room:
                if room < len(lanes):
                    return self._frugally(lanes, "memory is short")
                cores = min(self.threads, room - len(lanes) + 1)
                if inline and len(lanes) == 1:
                    return self._inline(lanes[0], self._job(self.tally, cores))
                return self._in_threads(lanes, cores)
        except KeyboardInterrupt as ctrl_c:
            self.is_stopped = self.is_interrupted = True
            self.ctrl_c = ctrl_c
            return None

    def _in_threads(self, lanes: Sequence[Lane[T]], cores: int) -> T | None:
        is_raced = len(lanes) > 1
        tallies = [Tally() for _ in lanes] if is_raced else [self.tally]
        runners = [*map(Runner, lanes, (self._job(tally, cores) for tally in tallies))]
        race = Race(runners, cores, waits=self.waits, affordable=self.affordable_work)
        for runner in runners if is_raced else ():
            runner.job.forecast, runner.job.outlook = runner.lane.forecast, runner.lane.outlook
            runner.job.on_report = partial(race.report, runner)
            self.rivals.append(runner.job.tally)
        try:
            with one_blas_thread():
                self._follow(race)
        finally:
            for runner in runners:
                runner.job.on_report = None
            first = race.winner() or runners[0]
            if is_raced:
                self.rivals.remove(first.job.tally)
                self.tally.absorb(first.job.tally)
        if first.cause is NO_THREAD:
            return self._frugally(lanes, NO_THREAD)
        if any(runner.cause is NO_THREAD for runner in runners):
            self.tally.fell_back(NO_THREAD)
        return self._outcome(first, runners)

    def _follow(self, race: Race[T]) -> None:
        try:
            race.review()
            while not race.over.wait(min(self.deadline - time.perf_counter(), _WAKE)):
                self._look()
                if self.is_stopped or time.perf_counter() >= self.deadline:
                    return
                race.review()
        finally:
            race.end()

    def _frugally(self, lanes: Sequence[Lane[T]], cause: str) -> T | None:
        if not all(lane.is_simplex for lane in lanes):
            self.tally.fell_back(f"{cause}, so only simplex ran")
        job = self._job(self.tally, 1)
        job.look = partial(self._look_up_from, job)
        try:
            return self._inline(lanes[0], job) if lanes[0].is_simplex else None
        finally:
            job.look = None

    def _inline(self, lane: Lane[T], job: Job) -> T | None:
        runner = Runner(lane, job)
        with borrowed_thread():
            runner.run()
        return self._outcome(runner, [runner])

    def _outcome(self, first: Runner[T], runners: Sequence[Runner[T]]) -> T | None:
        has_failed = all(runner.cause for runner in runners)
        self.cause = first.cause if has_failed else None
        self.is_stopped |= first.result is None and not has_failed
        return first.result

    def _job(self, tally: Tally, cores: int) -> Job:
        job = Job(self.settings, self.deadline, tally, cores=cores, watched=self.watched)
        job.is_aside = self._is_aside
        return job

    def _look(self) -> None:
        if self.watch and not self.is_stopped and self.watch([self.tally, *self.rivals]):
            self.is_stopped = self.is_interrupted = True

    def _look_up_from(self, job: Job) -> None:
        if time.perf_counter() >= self._next_look:
            self._next_look = time.perf_counter() + _WAKE
            self._look()
            if self.is_stopped:
                job.stop()


def run_alone(
    work: Callable[[Job], T | None],
    settings: Settings,
    *,
    deadline: float = math.inf,
    inline: bool = False,
) -> T | None:
    """Do one piece of work where Ctrl-C can stop it. A failure or the deadline gives ``None``."""
    scheduler = Scheduler(settings, deadline)
    result = scheduler.run(work, inline=inline)
    if scheduler.ctrl_c is not None:
        raise scheduler.ctrl_c
    return result
