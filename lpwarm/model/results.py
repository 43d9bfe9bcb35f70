"""What ``solve`` and ``warm_start`` return."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from lpwarm.model.arrays import Floats
from lpwarm.model.basis import Basis
from lpwarm.model.report import Report


class Status(StrEnum):
    """How a solve ended."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    TIME_LIMIT = "time_limit"
    ITERATION_LIMIT = "iteration_limit"
    OBJECTIVE_LIMIT = "objective_limit"
    """HiGHS reached the ``objective_bound`` or ``objective_target`` in the options."""
    FAILED = "failed"
    """The cold solve failed too. ``Solution.cause`` says how."""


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
    """The optimal basis. With another status, the last basis of the whole LP, if there was one."""
    cause: str | None = None
    """Why the status is ``"failed"``."""
    _find_ray: Callable[[], Floats | None] | None = field(default=None, repr=False)

    @cached_property
    def ray(self) -> Floats | None:
        """The checked certificate of an infeasible or unbounded LP, where there is one.

        For an unbounded LP it is a direction of ``x``. For an infeasible LP it holds a multiplier
        for each row, with HiGHS's signs; crossed bounds have none. Presolve gives its verdict with
        no certificate, so the first use may solve another LP.
        """
        return self._find_ray() if self._find_ray else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Start:
    """A basic feasible solution and its basis. Both are ``None`` unless the status is "vertex"."""

    status: StartStatus
    report: Report
    x: Floats | None = None
    basis: Basis | None = None
