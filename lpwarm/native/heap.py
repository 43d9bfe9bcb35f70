"""Give freed memory back to the system, where the C library would keep it.

glibc has a heap for each thread, and keeps what is freed there for that thread. So the copies that
we make of an object, and the solve in its own threads, would each add to the other's peak.
"""

import ctypes
import sys
from collections.abc import Callable
from functools import cache

from lpwarm.model import policy
from lpwarm.model.problem import Problem, size


def trim(problem: Problem) -> None:
    """Between two stages of the work on ``problem``."""
    if size(problem) >= policy.LARGE and (malloc_trim := _malloc_trim()):
        malloc_trim(ctypes.c_size_t(0))


@cache
def _malloc_trim() -> Callable[[ctypes.c_size_t], int] | None:
    return getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None
