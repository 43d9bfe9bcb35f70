"""Warm starts for a ``highspy.Highs`` object of the user's own.

Examples
--------
>>> import highspy
>>> h = highspy.Highs()
>>> h.silent()
>>> x, y = h.addVariable(obj=-3), h.addVariable(obj=-2)
>>> _ = h.addConstr(x + y <= 4)
>>> report = run(h)  # In place of h.run().
>>> h.getObjectiveValue()
-12.0
"""

from dataclasses import replace

import numpy as np

from lpwarm import host
from lpwarm.engine.convert import Highs, from_highs, problem_of, to_highs
from lpwarm.engine.settings import settings_of
from lpwarm.host import drive, running
from lpwarm.model.answer import Simplex
from lpwarm.model.errors import InputError
from lpwarm.model.problem import Problem
from lpwarm.model.report import Report
from lpwarm.model.results import Start
from lpwarm.pipeline.log import spans
from lpwarm.pipeline.request import checked_request
from lpwarm.pipeline.start import start_request
from lpwarm.warm.earlier import Earlier, state_of

__all__ = ["from_highs", "install", "run", "to_highs"]

_LARGEST_BOUND = 1e8
"""On a step of 1e9, rounding takes the tolerance out of primal simplex's ratio test. HiGHS then
finds nothing that blocks, and calls a bounded LP unbounded."""

_LARGEST_ENTRY = 1e6
"""A larger entry can make such a step out of ordinary bounds."""

_SMALL_ENTRY, _WIDE = 1e-6, 1e9
"""So can a smaller one, if another is this many times its size."""

_FAINT_ENTRY = 1e-7
"""With an entry under HiGHS's tolerance, its verdict was seen to depend on the start."""

_LONG_LINE = 50
"""Beside so many ordinary entries in both its row and its column, a small one is only chance."""


def install(h: Highs, method: str = "auxiliary") -> Start:
    """Build a start for the LP in ``h``, and set its basis there. Follow this with ``h.run()``.

    The vertex is primal feasible, and from there HiGHS's default dual simplex can be slower than
    cold. So this also sets ``simplex_strategy`` to primal, unless it has been changed from its
    default. That is the only option that it touches. With no vertex, ``h`` stays as it was.

    Nothing checks the run that follows. So on an LP scaled badly enough to mislead that run, ``h``
    also stays as it was, and the start's ``report.fallback`` says why.
    """
    _check_host(h)
    if kind := host.not_an_lp(h):
        raise InputError(f"h holds {kind}, and only an LP has a basis to start from")
    options = settings_of(h).options
    tolerances = {name: value for name, value in options.items() if name.endswith("_tolerance")}
    problem, left = problem_of(h.getLp()), host.time_left(h)
    start = start_request(checked_request(problem, method, time_limit=left, options=tolerances))
    if start.basis is None:
        return start
    if hazard := _hazard(problem):
        cause = f"{start.report.method}: no basis was set, because {hazard}: use highs.run"
        return replace(start, report=replace(start.report, fallback=cause))
    drive.set_basis(h, start.basis)
    if "simplex_strategy" not in options:
        h.setOptionValue("simplex_strategy", int(Simplex.PRIMAL))
    return start


def run(
    h: Highs,
    method: str = "auto",
    threads: int | None = None,
    *,
    basis: Earlier | None = None,
    ties: str = "repeatable",
) -> Report:
    """Use in place of ``h.run()``. Afterwards ``h`` answers every query as it would have then.

    The LP is solved on the side, and ``h`` ends at the final basis. Our log goes where that of
    ``h`` would, and its interrupt callbacks stop the solve. After a limit, ``h`` holds the basis
    reached, and the next call goes on from there. Its options end as they began.

    A MIP, a QP, and options that rule a warm start out go to ``h.run()`` untouched. Under
    ``"auto"``, an object that has a basis from an earlier solve goes on from there, by whichever
    simplex method suits. A point from ``setSolution`` is taken as ``x0``.
    ``method``, ``threads``, ``basis`` and ``ties`` are as in ``lpwarm.solve``.
    """
    _check_host(h)
    return running.prepare(h, running.Terms(method, threads, state_of(basis), ties))()


def _hazard(problem: Problem) -> str | None:
    """Costs have no part in this: with large ones, HiGHS fails less often from a vertex."""
    for part, (least, greatest) in spans(problem).items():
        if part == "matrix":
            low = _SMALL_ENTRY if greatest > _WIDE * least else _FAINT_ENTRY
            misleads = greatest > _LARGEST_ENTRY or (least < low and not _are_strays(problem, low))
        else:
            misleads = part != "costs" and greatest > _LARGEST_BOUND
        if misleads:
            what = "entries" if part == "matrix" else part
            return f"the {what} range from {least:.0e} to {greatest:.0e}, which can mislead HiGHS"
    return None


def _are_strays(problem: Problem, low: float) -> bool:
    """Whether the entries below ``low`` are as few and far between as in dense, measured data."""
    A = problem.A.tocoo()
    small = np.abs(A.data) < low
    return all(
        (np.bincount(line, ~small) >= _LONG_LINE * np.bincount(line, small)).all()
        for line in (A.row, A.col)
    )


def _check_host(h: Highs) -> None:
    if not isinstance(h, Highs):
        raise InputError(f"h must be a highspy.Highs, not a {type(h).__name__}")
