"""The choices that every entry point takes: the method, the threads, and the rule for ties."""

from collections.abc import Collection
from numbers import Integral

from lpwarm.engine.cores import default_threads
from lpwarm.model.errors import InputError

METHOD_PHRASES = {
    "auto": "races cold simplex against the methods that suit the LP",
    "auxiliary": "walks across the interior to a vertex, and suits dense LPs",
    "projection": "does the same and goes on along the edges",
    "first-order": "runs PDHG and a crossover",
    "barrier": "runs our interior-point method and a crossover, and suits large sparse LPs",
    "sifting": "solves a growing part of a very wide or tall LP",
    "interior": "runs HiGHS's interior-point method",
    "cold": "leaves HiGHS as it comes",
}

METHOD_NAMES = tuple(METHOD_PHRASES)


TIES_PHRASES = {
    "repeatable": "gives the same optimum on every run",
    "first": "takes the first optimum that is found",
    "canonical": "gives an optimum that depends on the LP alone",
}


def check_ties(ties: str, argument: str = "ties") -> None:
    """Raise unless ``ties`` names a rule for choosing among several optima."""
    _check_choice(ties, TIES_PHRASES, argument)


def unsettled(ties: str) -> tuple[str, ...]:
    """The note for an answer that the host has found by itself."""
    return ("ties were not settled, so the answer may not be canonical",) * (ties == "canonical")


def check_method(method: str, argument: str = "method") -> None:
    """Raise unless ``method`` names one of our methods."""
    _check_choice(method, METHOD_NAMES, argument)


def _check_choice(given: str, choices: Collection[str], argument: str) -> None:
    if not isinstance(given, str) or given not in choices:
        raise InputError(f"{argument} is {given!r}: choose from {', '.join(choices)}")


def checked_threads(threads: int | None, *, steady: bool = False) -> int:
    """How many threads a call may keep busy."""
    if threads is None:
        return default_threads(steady=steady)
    if not isinstance(threads, Integral) or isinstance(threads, bool) or threads < 1:
        raise InputError(f"threads is {threads!r}: it must be a whole number, 1 or more")
    return int(threads)
