"""The arguments of ``solve`` and ``warm_start``, checked and put in one form."""

import math
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from numpy.typing import ArrayLike

from lpwarm.engine.job import Job
from lpwarm.engine.settings import Settings, checked_settings
from lpwarm.methods import METHODS
from lpwarm.model import arrays
from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.errors import InputError
from lpwarm.model.matching import Match, match
from lpwarm.model.problem import Problem, as_minimisation

METHOD_NAMES = ("auto", *METHODS, "cold")

_DEFAULT_THREADS = 2


@dataclass(frozen=True)
class Request:
    """One call. The pipeline works on ``problem``, which is ``original`` as a minimisation."""

    original: Problem
    problem: Problem
    method: str
    x0: Floats | None
    match: Match | None
    threads: int
    settings: Settings
    began: float
    deadline: float

    def new_job(self, *, alone: bool = True, may_log: bool = True) -> Job:
        """A job under this call's options and deadline. A job that is alone has all its threads."""
        threads = self.threads if alone else 1
        return Job(self.settings, self.deadline, threads=threads, may_log=may_log)

    def elapsed(self) -> float:
        """Seconds since the call began."""
        return time.perf_counter() - self.began


def checked_request(
    problem: Problem,
    method: str,
    *,
    x0: ArrayLike | None = None,
    basis: Basis | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | None = None,
) -> Request:
    """Check a call's arguments, and start its clock."""
    began = time.perf_counter()
    check_problem(problem)
    check_method(method)
    settings = checked_settings(options)
    if threads is None and "threads" in settings.options:
        threads = int(settings.options["threads"])
    return Request(
        original=problem,
        problem=problem if settings.obstacle else as_minimisation(problem),
        method=method,
        x0=None if x0 is None else arrays.finite_vector("x0", x0, problem.num_cols),
        match=None if basis is None else match(basis, problem),
        threads=checked_threads(threads),
        settings=settings,
        began=began,
        deadline=began + min(_checked_seconds(time_limit), settings.time_limit),
    )


def check_problem(problem: object) -> None:
    """Raise unless ``problem`` is a ``Problem``."""
    if not isinstance(problem, Problem):
        hint = ": lpwarm.read reads one from a file" * isinstance(problem, str | os.PathLike)
        raise InputError(f"problem must be an lpwarm.Problem, not a {type(problem).__name__}{hint}")


def check_method(method: str, argument: str = "method") -> None:
    """Raise unless ``method`` names one of our methods."""
    if not isinstance(method, str) or method not in METHOD_NAMES:
        raise InputError(f"{argument} is {method!r}: choose from {', '.join(METHOD_NAMES)}")


def checked_threads(threads: int | None) -> int:
    """How many threads a call may keep busy."""
    if threads is None:
        return min(_DEFAULT_THREADS, usable_cores())
    if not isinstance(threads, Integral) or isinstance(threads, bool) or threads < 1:
        raise InputError(f"threads is {threads!r}: it must be a whole number, 1 or more")
    return int(threads)


def usable_cores() -> int:
    """The number of cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _checked_seconds(time_limit: float | None) -> float:
    if time_limit is None:
        return math.inf
    if not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise InputError(f"time_limit is {time_limit!r}: it must be a number of seconds, 0 or more")
    return float(time_limit)
