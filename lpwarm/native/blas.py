"""Keep BLAS on one thread while we use it, so that a lane is one core and its result repeats.

MKL, and OpenBLAS on OpenMP, keep a count of threads for each calling thread. There the limit is set
in the thread that enters the block, and no other feels it. The other libraries have one count for
the process, as OpenBLAS on pthreads does in spite of ``openblas_set_num_threads_local``.

We call OpenBLAS and MKL directly. Depending on its release, threadpoolctl sets the process's count
where there is one for each thread, or ignores us while another thread has a limit of its own.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from itertools import product
from typing import Any

from threadpoolctl import ThreadpoolController

from lpwarm.native.shared_limit import Count, SharedLimit

_Swap = Callable[[int], int]
"""Sets the calling thread's count, and returns the value that would set it back."""

_finding = threading.Lock()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit this thread's BLAS calls to one thread within the block."""
    with _finding:
        swaps, shared = _limits()
    with shared.held(), ExitStack() as undo:
        for swap in swaps:
            undo.callback(swap, swap(1))
        yield


@cache
def _limits() -> tuple[list[_Swap], SharedLimit]:
    """A swap for each library that counts by thread, and one limit for all the others."""
    libraries = ThreadpoolController().select(user_api="blas").lib_controllers
    swaps, counts = [], []
    for library in libraries:
        if swap := _swap_of(library):
            swaps.append(swap)
        elif library.internal_api != "flexiblas":  # It only forwards to another in the list.
            counts.append(_count_of(library))
    shared = SharedLimit(counts)
    if counts:
        shared.hide_from({type(library) for library in libraries})
    return swaps, shared


def _swap_of(library: Any) -> _Swap | None:
    if library.internal_api == "mkl":
        swap: _Swap = library.dynlib.MKL_Set_Num_Threads_Local
        return swap
    on_openmp = library.internal_api == "openblas" and library.threading_layer == "openmp"
    if on_openmp and hasattr(library.dynlib, "omp_set_num_threads"):
        return partial(_swap_in_openmp, library.dynlib)
    return None


def _swap_in_openmp(functions: Any, count: int) -> int:
    before: int = functions.omp_get_max_threads()
    functions.omp_set_num_threads(count)
    return before


def _count_of(library: Any) -> Count:
    for prefix, suffix in product(("", "scipy_"), ("", "64_", "_64")):
        get, put = (f"{prefix}openblas_{verb}_num_threads{suffix}" for verb in ("get", "set"))
        if hasattr(library.dynlib, get):
            return Count(getattr(library.dynlib, get), getattr(library.dynlib, put))
    return Count(library.get_num_threads, library.set_num_threads)
