"""HiGHS's pool of threads, which we must leave as we found it.

Each thread has one pool, of the size that its first run asks for, and a later run that asks for
another size fails. A release that does not tell whether a thread has one is called on a new thread.
"""

from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from lpwarm.engine.plain import Highs, plain_run
from lpwarm.model.releases import features
from lpwarm.native.room import has_room_for_a_thread

T = TypeVar("T")

OURS = "lpwarm"
"""How the names of our threads begin."""


def size() -> int:
    """That of the pool in which ``call`` would run, or 0 if there is none yet."""
    return Highs.getThreadSchedulerNumThreads() if features().tells_pool else 0


def admits(threads: int) -> bool:
    """Whether a run on this thread may ask for so many.

    Where only a try shows that, the try leaves the pool that such a run would.
    """
    if features().tells_pool or not threads:
        return not threads or size() in (0, threads)
    empty = Highs()
    empty.setOptionValue("output_flag", False)
    empty.setOptionValue("threads", threads)
    return bool(plain_run(empty).name != "kError")


def call(method: Callable[..., T], highs: Highs, *arguments: Any) -> T:
    """A method of HiGHS that needs a pool."""
    if features().tells_pool:
        return method(highs, *arguments)
    task = None
    if has_room_for_a_thread():
        with futures.ThreadPoolExecutor(1, OURS) as thread, suppress(RuntimeError):
            task = thread.submit(method, highs, *arguments)
    if task is not None:
        return task.result()
    admits(1)  # Now this thread has a pool, so HiGHS will start no thread either.
    asked = highs.getOptionValue("threads")[1]
    highs.setOptionValue("threads", 0)  # Any pool will do.
    try:
        return method(highs, *arguments)
    finally:
        highs.setOptionValue("threads", asked)


@contextmanager
def borrowed_thread() -> Iterator[None]:
    """Leave the calling thread without a pool if it had none."""
    had_none = features().tells_pool and size() == 0
    try:
        yield
    finally:
        if had_none:
            Highs.resetThreadScheduler(True)
