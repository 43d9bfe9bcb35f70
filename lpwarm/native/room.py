"""Under a cap on memory, how many threads can work without a failure that nobody could catch.

Most allocations that fail raise ``MemoryError``. But OpenBLAS spins, or ends the process, if it
cannot map a buffer, and so does a new thread that finds no room for its own data. So we look for
room before any thread starts, and have OpenBLAS map its buffers then. It keeps them for reuse.
"""

import ctypes
import mmap
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

import scipy
from threadpoolctl import ThreadpoolController

from lpwarm.native.blas import one_blas_thread
from lpwarm.native.builds import kernels

_PER_THREAD = 330 << 20
"""A stack, a heap of 64 MB, and a buffer of up to 128 MB each for NumPy's BLAS and SciPy's."""

_TO_LOAD, _TO_LOAD_PER_CORE, _MOST_CORES = 64 << 20, 40 << 20, 64
"""The OpenBLAS of SciPy's wheels takes a buffer and a stack for each core as it is loaded."""

_lock = threading.Lock()
_granted: list[int] = []
"""The threads of each block that is under way."""


@contextmanager
def room_for(threads: int) -> Iterator[int]:
    """How many of so many threads may start and call BLAS within the block.

    If none may, then the LU factor does without BLAS, and the caller must leave all other uses.
    """
    if not _is_capped():
        yield threads
        return
    kernels.prepare_thread()
    with ExitStack() as undo:
        with _lock:
            _granted.append(threads := _free_blocks(threads, _PER_THREAD))
            undo.callback(_granted.remove, threads)
            if threads:
                _map_buffers(sum(_granted))
            else:
                kernels.bar_blas(1)
                undo.callback(kernels.bar_blas, -1)
        yield threads


def has_room_for_a_thread() -> bool:
    """For one that calls no BLAS. Python waits for ever on a thread that finds no room."""
    return not _is_capped() or _free_blocks(1, _PER_THREAD) == 1


def check_room_to_load_blas() -> None:
    """Raise ``MemoryError`` where the import of ``scipy.linalg`` would spin for ever."""
    if "scipy.linalg" in sys.modules or not _is_capped():
        return
    if not any(Path(scipy.__file__).parent.parent.glob("scipy.libs/*openblas*")):
        return  # It shares NumPy's, which is loaded.
    asked = os.environ.get("OPENBLAS_NUM_THREADS") or os.environ.get("OMP_NUM_THREADS") or ""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    cores = min(cores, (asked.isdecimal() and int(asked)) or _MOST_CORES)
    if not _free_blocks(1, size := _TO_LOAD + _TO_LOAD_PER_CORE * cores):
        advice = ", and less with OPENBLAS_NUM_THREADS=1" * (cores > 1)
        raise MemoryError(f"SciPy's BLAS needs {size >> 20} MB of memory to load{advice}")


def _is_capped() -> bool:
    """Without a cap, the system grants what is asked for, and ends a process that overdraws."""
    if sys.platform == "win32":
        return False
    import resource

    caps = resource.getrlimit(resource.RLIMIT_AS)[0], resource.getrlimit(resource.RLIMIT_DATA)[0]
    return caps != (resource.RLIM_INFINITY,) * 2 or _never_overcommits()


@cache
def _never_overcommits() -> bool:
    try:
        return Path("/proc/sys/vm/overcommit_memory").read_bytes().strip() == b"2"
    except OSError:
        return False


def _free_blocks(most: int, size: int) -> int:
    """How many blocks of that size fit. Their pages are never touched, so this costs nothing."""
    blocks: list[mmap.mmap] = []
    with suppress(OSError, MemoryError):
        while len(blocks) < most:
            blocks.append(mmap.mmap(-1, size, access=mmap.ACCESS_COPY))
    for block in blocks:
        block.close()
    return len(blocks)


def _map_buffers(count: int) -> None:
    with one_blas_thread():  # After a fork this restarts its threads, which take buffers too.
        for library in _openblas():
            for buffer in [library.blas_memory_alloc(0) for _ in range(count)]:
                library.blas_memory_free(ctypes.c_void_p(buffer))


@cache
def _openblas() -> list[ctypes.CDLL]:
    found = ThreadpoolController().select(internal_api="openblas").lib_controllers
    libraries = [each.dynlib for each in found if hasattr(each.dynlib, "blas_memory_alloc")]
    for library in libraries:
        library.blas_memory_alloc.restype = ctypes.c_void_p
    return libraries
