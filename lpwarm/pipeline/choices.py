"""The two choices that every entry point takes: the method and the threads."""

from numbers import Integral

from lpwarm.engine.cores import default_threads
from lpwarm.model.errors import InputError

METHOD_PHRASES = {
    "auto": "picks by the LP's shape and races cold simplex",
    "auxiliary": "walks across the interior to a vertex, and suits dense LPs",
    "projection": "does the same and goes on along the edges",
    "first-order": "runs PDHG and a crossover",
    "barrier": "runs our interior-point method and a crossover, and suits large sparse LPs",
    "sifting": "solves a growing part of a very wide or tall LP",
    "interior": "runs HiGHS's interior-point method",
    "cold": "leaves HiGHS as it comes",
}

METHOD_NAMES = tuple(METHOD_PHRASES)


def check_method(method: str, argument: str = "method") -> None:
    """Raise unless ``method`` names one of our methods."""
    if not isinstance(method, str) or method not in METHOD_NAMES:
        raise InputError(f"{argument} is {method!r}: choose from {', '.join(METHOD_NAMES)}")


def checked_threads(threads: int | None) -> int:
    """How many threads a call may keep busy."""
    if threads is None:
        return default_threads()
    if not isinstance(threads, Integral) or isinstance(threads, bool) or threads < 1:
        raise InputError(f"threads is {threads!r}: it must be a whole number, 1 or more")
    return int(threads)
