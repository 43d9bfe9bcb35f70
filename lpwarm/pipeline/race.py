"""Run lanes side by side until one has a result. No thread outlives the call.

The calling thread only waits, so Ctrl-C reaches it while HiGHS is busy. A lone lane on a tiny LP
runs on the calling thread instead.
"""

import queue
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from lpwarm.engine.job import Breakdown, Job, Stopped, borrowed_thread
from lpwarm.native.blas import one_blas_thread

T = TypeVar("T")

_WAKE = 0.1
"""Seconds between the waiting thread's looks at the clock and, on Windows, at Ctrl-C."""

_STOP_AGAIN = 0.002
"""Seconds between requests to a lane that has not stopped yet."""


@dataclass(frozen=True)
class Lane(Generic[T]):
    """Some work, and the job that it is done under."""

    job: Job
    work: Callable[[Job], T]


@dataclass(frozen=True)
class Finish(Generic[T]):
    """How a lane ended: with a result, with the cause of its failure, or stopped, with neither."""

    job: Job
    result: T | None = None
    cause: str | None = None


def race(lanes: Sequence[Lane[T]], *, inline: bool = False) -> Finish[T]:
    """The first lane to have a result. Failing that, one that was stopped, or else the first."""
    if inline and len(lanes) == 1:
        with borrowed_thread():
            return _run(lanes[0])

    finishes: queue.SimpleQueue[Finish[T] | BaseException] = queue.SimpleQueue()

    def drive(lane: Lane[T]) -> None:
        try:
            finishes.put(_run(lane))
        except BaseException as error:
            finishes.put(error)

    threads = [threading.Thread(target=drive, args=(lane,), name="lpwarm") for lane in lanes]
    with one_blas_thread():  # Here, because a limit of the user's own answers to this thread only.
        try:
            for thread in threads:
                thread.start()
            return _first_result(lanes, finishes)
        finally:
            _stop(lanes, threads)


def describe(error: Exception) -> str:
    """An exception as a cause for the report."""
    return str(error) if isinstance(error, Breakdown) else f"{type(error).__name__}: {error}"


def _run(lane: Lane[T]) -> Finish[T]:
    try:
        return Finish(lane.job, result=lane.work(lane.job))
    except Stopped:
        return Finish(lane.job)
    except Exception as error:
        lane.job.failure = describe(error)
        return Finish(lane.job, cause=lane.job.failure)


def _first_result(
    lanes: Sequence[Lane[T]], finishes: "queue.SimpleQueue[Finish[T] | BaseException]"
) -> Finish[T]:
    ended: dict[Job, Finish[T]] = {}
    while len(ended) < len(lanes):
        left = lanes[0].job.deadline - time.perf_counter()
        if left <= 0:
            for lane in lanes:
                lane.job.stop()
        try:
            finish = finishes.get(timeout=max(min(left, _WAKE), _STOP_AGAIN))
        except queue.Empty:
            continue
        if isinstance(finish, BaseException):
            raise finish
        if finish.result is not None:
            return finish
        ended[finish.job] = finish
    in_order = [ended[lane.job] for lane in lanes]
    return next((finish for finish in in_order if finish.cause is None), in_order[0])


def _stop(lanes: Sequence[Lane[T]], threads: Sequence[threading.Thread]) -> None:
    while running := [thread for thread in threads if thread.is_alive()]:
        for lane in lanes:
            lane.job.stop()
        running[0].join(_STOP_AGAIN)
