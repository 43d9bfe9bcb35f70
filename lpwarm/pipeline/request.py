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
from lpwarm.model import arrays
from lpwarm.model.answer import Answer
from lpwarm.model.arrays import Floats
from lpwarm.model.earlier import Earlier, Former, former
from lpwarm.model.errors import InputError
from lpwarm.model.matching import Match, match
from lpwarm.model.problem import Problem, as_minimisation
from lpwarm.pipeline import shape
from lpwarm.pipeline.choices import check_method, checked_threads
from lpwarm.pipeline.kept import SHARED, Kept, Shelf, kept_bytes
from lpwarm.pipeline.log import Audience, outlets_in
from lpwarm.pipeline.trivial import trivial_answer


@dataclass(frozen=True)
class Request:
    """One call. The pipeline works on ``problem``, which is ``original`` as a minimisation."""

    original: Problem
    problem: Problem
    method: str
    x0: Floats | None
    match: Match | None
    kept: Kept | None
    """What the solve that gave the basis has kept, if the matrix is still the same."""
    shelf: Shelf
    threads: int
    settings: Settings
    began: float
    deadline: float
    audience: Audience
    is_tiny: bool
    settled: Answer | None
    """The claim, where the bounds alone settle the LP."""

    def elapsed(self) -> float:
        """Seconds since the call began."""
        return time.perf_counter() - self.began


def checked_request(
    problem: Problem,
    method: str,
    *,
    x0: ArrayLike | None = None,
    basis: Earlier | Former | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    options: Mapping[str, Any] | Settings | None = None,
    audience: Audience | None = None,
    shelf: Shelf = SHARED,
    needs_vertex: bool = False,
) -> Request:
    """Check a call's arguments, and start its clock."""
    began = time.perf_counter()
    check_problem(problem)
    check_method(method)
    settings = options if isinstance(options, Settings) else checked_settings(options)
    if method == "auto":
        served = settings.for_auto(needs_vertex=needs_vertex)
        # On a tiny LP we would run simplex, and gain nothing that makes up for the interior point.
        stays = served.takes_interior and served.wish != "hipo" and shape.is_tiny(problem)
        settings = settings if stays else served
    if settings.options.get("solver") == "hipo" and not has_hipo():
        raise InputError("options['solver'] is 'hipo', which HiGHS refuses without its extras")
    if threads is None and "threads" in settings.options:
        threads = int(settings.options["threads"])
    minimisation = as_minimisation(_with_infinite_bounds(problem, settings))
    last, is_tiny = former(basis), shape.is_tiny(problem)
    if not is_tiny:
        kept_bytes()  # A bad setting should not come to light only after the solve.
    return Request(
        original=problem,
        problem=minimisation,
        method=method,
        x0=None if x0 is None else arrays.finite_vector("x0", x0, problem.num_cols),
        match=None if last is None else match(last, problem),
        kept=None if last is None else shelf.get(last.source, problem),
        shelf=shelf,
        threads=checked_threads(threads),
        settings=settings,
        began=began,
        deadline=began + min(checked_seconds(time_limit), settings.time_limit),
        audience=audience or Audience(outlets_in(settings)),
        is_tiny=is_tiny,
        settled=trivial_answer(minimisation, settings),
    )


def with_basis(request: Request, last: Former) -> Request:
    """``request``, as if it had come with that basis."""
    problem = request.original
    return replace(
        request, match=match(last, problem), kept=request.shelf.get(last.source, problem)
    )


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
