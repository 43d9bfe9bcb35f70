"""The arguments of ``solve`` and ``warm_start``, checked and put in one form."""

import math
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lpwarm.engine.settings import Settings, checked_settings, has_hipo
from lpwarm.model import arrays, policy
from lpwarm.model.answer import Answer
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem, as_minimisation, size
from lpwarm.pipeline import shape
from lpwarm.pipeline.choices import check_method, check_ties, checked_threads
from lpwarm.pipeline.log import Audience, outlets_in
from lpwarm.pipeline.trivial import trivial_answer
from lpwarm.warm.cache import CACHE, limit_in_bytes
from lpwarm.warm.earlier import Earlier, state_of
from lpwarm.warm.matching import match
from lpwarm.warm.state import WarmState


@dataclass(frozen=True)
class Request:
    """One call. The pipeline works on ``problem``, which is ``original`` as a minimisation."""

    original: Problem
    problem: Problem
    method: str
    ties: str
    warm: WarmState
    """In the terms of ``problem``. Its point is ``x0``, unless an earlier optimum was given."""
    note: str | None
    """How the basis has matched."""
    threads: int
    gives_highs_threads: bool
    """Whether HiGHS runs as it comes, and may use the threads for its own parallel code."""
    settings: Settings
    began: float
    deadline: float
    affordable_work: float
    """What the time limit surely allows. It goes by the limit as it was set, not by the clock."""
    audience: Audience
    is_tiny: bool
    settled: Answer | None
    """The claim, where the bounds alone settle the LP."""
    owner: object = None
    """Beside the solution, who is to have the new warm state in the cache."""
    memory: object = None
    """Who is to remember it among the states of other LPs."""

    def about(self, other: Problem) -> "Request":
        """The same call for another minimisation, with no start."""
        return replace(
            self,
            original=other,
            problem=other,
            warm=WarmState(),
            is_tiny=shape.is_tiny(other),
            settled=trivial_answer(other, self.settings),
        )

    def elapsed(self) -> float:
        """Seconds since the call began."""
        return time.perf_counter() - self.began


def checked_request(
    problem: Problem,
    method: str,
    *,
    x0: ArrayLike | None = None,
    basis: Earlier | WarmState | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | Settings | None = None,
    ties: str = "repeatable",
    audience: Audience | None = None,
    memory: object = None,
    needs_vertex: bool = False,
) -> Request:
    """Check a call's arguments, and start its clock. With no basis, ``memory`` may recall one."""
    began = time.perf_counter()
    check_problem(problem)
    check_method(method)
    check_ties(ties)
    is_tiny = shape.is_tiny(problem)
    if not is_tiny:
        limit_in_bytes()  # A bad setting should not come to light only after the solve.

    # A named method builds its own start, and a slight LP needs none.
    if memory is not None and (method != "auto" or size(problem) < policy.SLIGHT):
        memory = None
    if (earlier := state_of(basis)) is None and memory is not None:
        earlier = CACHE.recall(memory, problem)
        # It has come again, so a vertex will repay its cost.
        needs_vertex |= earlier is not None and not earlier.is_a_guess
    warm, note = match(earlier, problem) if earlier and earlier.basis else (WarmState(), None)
    if x0 is not None:
        point = arrays.finite_vector("x0", x0, problem.num_cols)
        warm.x = point if warm.x is None else warm.x

    settings = _settings(options, method, is_tiny, needs_vertex or ties == "canonical")
    if threads is None and "threads" in settings.options:
        threads = int(settings.options["threads"])
    wants_threads = {"parallel", "threads"} & settings.options.keys()
    is_parallel = bool(wants_threads or not (settings.runs_simplex or is_tiny))
    is_parallel &= method == "cold" or settings.obstacle is not None
    minimisation = as_minimisation(_with_infinite_bounds(problem, settings))
    seconds = min(checked_seconds(time_limit), settings.time_limit)
    return Request(
        original=problem,
        problem=minimisation,
        method=method,
        ties=ties,
        warm=warm,
        note=note,
        threads=checked_threads(threads, steady=is_parallel),
        gives_highs_threads=is_parallel,
        settings=settings,
        began=began,
        deadline=began + seconds,
        affordable_work=seconds * policy.SURE_WORK_PER_SECOND,
        audience=audience or Audience(outlets_in(settings)),
        is_tiny=is_tiny,
        settled=trivial_answer(minimisation, settings),
        memory=memory,
    )


def _settings(
    options: Mapping[str, Any] | Settings | None, method: str, is_tiny: bool, needs_vertex: bool
) -> Settings:
    settings = options if isinstance(options, Settings) else checked_settings(options)
    if method == "auto":
        served = settings.for_auto(needs_vertex=needs_vertex)
        if needs_vertex and served.takes_interior:
            served = replace(served, takes_interior=False)
        # On a tiny LP we would run simplex, and gain nothing that makes up for the interior point.
        stays = served.takes_interior and served.wish != "hipo" and is_tiny
        settings = settings if stays else served
    if settings.options.get("solver") == "hipo" and not has_hipo():
        raise InputError("options['solver'] is 'hipo', which HiGHS refuses without its extras")
    return settings


def check_problem(problem: object) -> None:
    """Raise unless ``problem`` is a ``Problem``."""
    if not isinstance(problem, Problem):
        hint = ": lpwarm.read reads one from a file" * isinstance(problem, str | os.PathLike)
        raise InputError(f"problem must be an lpwarm.Problem, not a {type(problem).__name__}{hint}")


def _with_infinite_bounds(problem: Problem, settings: Settings) -> Problem:
    """The LP that the user means, if the options say that large bounds stand for none."""
    if (largest := settings.options.get("infinite_bound")) is None:
        return problem
    names = "col_lower", "col_upper", "row_lower", "row_upper"
    bounds = {name: getattr(problem, name) for name in names}
    return problem.replace(
        **{k: np.where(np.abs(v) >= largest, np.copysign(np.inf, v), v) for k, v in bounds.items()}
    )


def checked_seconds(time_limit: float | None, argument: str = "time_limit") -> float:
    """A time limit, which is infinite if there is none."""
    if time_limit is None:
        return math.inf
    if not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise InputError(f"{argument} is {time_limit!r}: it must be a number of seconds, 0 or more")
    return float(time_limit)
