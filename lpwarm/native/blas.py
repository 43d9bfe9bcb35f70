"""Keep BLAS on one thread while we use it, so that a lane is one core and its result repeats."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

# The limit belongs to the process, so the first caller in sets it and the last one out lifts it.
_lock = threading.Lock()
_callers = 0
_users_counts: list[int] = []


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit every BLAS library to one thread within the block."""
    global _callers, _users_counts
    with _lock:
        if _callers == 0:
            _users_counts = [library.num_threads for library in _blas().lib_controllers]
            _set([1] * len(_users_counts))
        _callers += 1
    try:
        yield
    finally:
        with _lock:
            _callers -= 1
            if _callers == 0:
                _set(_users_counts)


def _set(counts: list[int]) -> None:
    for library, count in zip(_blas().lib_controllers, counts, strict=True):
        library.set_num_threads(count)
    # threadpoolctl now ignores every other thread, until this one has left a block of its own.
    with _blas().select(user_api=[]).limit():
        pass


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")
