"""What ``solve`` and ``warm_start`` return."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.report import Report

RESIDUALS = "primal_residual", "dual_residual", "gap"
"""The fields of ``Solution`` that say how exact it is."""


class Status(StrEnum):
    """How a solve ended."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    OBJECTIVE_LIMIT = "objective_limit"
    """HiGHS reached the ``objective_bound`` or ``objective_target`` in the options."""
    INTERRUPTED = "interrupted"
    """By Ctrl-C, whose ``KeyboardInterrupt`` holds the ``solution``, or by a callback."""
    FAILED = "failed"
    """No answer passed the check, however it was mended. ``Solution.cause`` says how."""


class StartStatus(StrEnum):
    """How the search for a start ended."""

    VERTEX = "vertex"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    """The method met a ray. A start on an unbounded LP can also be a vertex."""
    TIME_LIMIT = "time_limit"


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """A checked answer. The values are ``None`` unless the status is ``"optimal"``.

    Duals have HiGHS's signs: ``reduced_costs = c − Aᵀ·row_duals`` in either sense.
    """

    status: Status
    report: Report
    x: Floats | None = None
    objective: float | None = None
    row_values: Floats | None = field(default=None, repr=False)
    row_duals: Floats | None = field(default=None, repr=False)
    reduced_costs: Floats | None = field(default=None, repr=False)
    basis: Basis | None = None
    """The optimal basis. With another status, the last one: at a limit, go on from it."""
    best_x: Floats | None = field(default=None, repr=False)
    """The optimum, or at a limit the best point so far, which may be infeasible."""
    primal_residual: float | None = field(default=None, repr=False)
    """The most by which ``best_x`` breaks a row or a bound, in the LP's own units."""
    dual_residual: float | None = field(default=None, repr=False)
    """The largest dual or reduced cost that has no bound to push on."""
    gap: float | None = field(default=None, repr=False)
    """How far the dual objective is from ``objective``, as a share of that or of 1."""
    cause: str | None = None
    """Why the status is ``"failed"``."""
    _ray: Floats | None = field(default=None, repr=False)
    _find_ray: Callable[[], Floats | None] | None = field(default=None, repr=False)
    """What an older pickle holds in place of ``_ray``."""

    @cached_property
    def ray(self) -> Floats | None:
        """The checked certificate of an infeasible or unbounded LP, where there is one.

        For an unbounded LP it is a direction of ``x``. For an infeasible LP it holds a multiplier
        for each row, with HiGHS's signs; crossed bounds have none.
        """
        return self._find_ray() if self._find_ray else self._ray


@dataclass(frozen=True, eq=False, kw_only=True)
class Start:
    """A basic feasible solution and its basis. Both are ``None`` unless the status is "vertex"."""

    status: StartStatus
    report: Report
    x: Floats | None = None
    basis: Basis | None = None
