"""The answer of a followed object, which we hold in its place: what it is asked, and the way in."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from highspy import HighsBasis, HighsInfo, HighsModelStatus, HighsSolution, HighsStatus

from lpwarm import host
from lpwarm.engine.convert import Highs
from lpwarm.engine.settings import settings_of
from lpwarm.host import account, drive, last_run, placing
from lpwarm.model.arrays import Floats
from lpwarm.model.report import Report
from lpwarm.model.results import Solution, Status
from lpwarm.pipeline.request import checked_request
from lpwarm.warm.resolver import Resolver, basis_in, problem_in

_OPTIMAL, _INFEASIBLE = HighsModelStatus.kOptimal, HighsModelStatus.kInfeasible

_MEASURES = (
    *("num_{}_infeasibilities", "num_relative_{}_infeasibilities"),
    *("sum_{}_infeasibilities", "max_relative_{}_infeasibility"),
)

_OF_ANY_RUN = {f"{kind}_iteration_count": 0 for kind in account.COUNTED} | {"basis_validity": 1}
_OF_AN_OPTIMUM = {
    **{name.format(side): 0 for name in _MEASURES for side in ("primal", "dual")},
    "num_complementarity_violations": 0,
    "max_complementarity_violation": 0,
    "primal_solution_status": 2,
    "dual_solution_status": 2,
    "mip_dual_bound": 0,
}


@dataclass(slots=True)
class Held:
    """The resolver has the numbers. An edit leaves them there, as HiGHS does, but not valid."""

    resolver: Resolver
    report: Report
    ray: Floats | None = None
    """The checked certificate, if the LP is infeasible."""
    is_valid: bool = True
    copies: int = 0
    """How often a whole solution or basis has been asked for."""

    @property
    def is_optimum(self) -> bool:
        """Whether it is the optimum of the LP as that stands."""
        return self.is_valid and self.ray is None

    def put_into(self, h: Highs) -> None:
        """Have ``h`` hold it for itself."""
        resolver = self.resolver
        if self.is_valid and self.ray is not None:
            basis = basis_in(resolver)
            request = checked_request(
                problem_in(resolver), "auto", basis=basis, options=settings_of(h)
            )
            verdict = Solution(
                status=Status.INFEASIBLE, report=self.report, basis=basis, _ray=self.ray
            )
            last_run.bring_to(h, request, verdict)
            return
        x, _, y, z = resolver.vectors()
        with host.options(h, host.QUIET):
            if not placing.place(h, x, y, z, vertex := _basis(self)):
                Highs.setBasis(h, vertex)
            if self.is_valid:
                account.note_placed(h, vertex, drive.with_seconds(self.report, "last run", 0.0))
            elif h.getNumCol():  # Any edit makes the values stale.
                account.note_placed(h, None)
                Highs.changeColCost(h, 0, h.getCol(0)[1])


def _status(held: Held) -> HighsModelStatus:
    if not held.is_valid:
        return HighsModelStatus.kNotset
    return _OPTIMAL if held.ray is None else _INFEASIBLE


def _objective(held: Held) -> float:
    return held.resolver.objective if held.is_optimum else 0.0


def _solution(held: Held) -> HighsSolution:
    found, held.copies = HighsSolution(), held.copies + 1
    found.col_value, found.row_value, found.row_dual, found.col_dual = held.resolver.lists()
    found.value_valid = found.dual_valid = held.is_optimum
    return found


def _basis(held: Held) -> HighsBasis:
    resolver, held.copies = held.resolver, held.copies + 1
    (_, lower, upper), (_, _, y, z) = resolver.numbers(), resolver.vectors()
    return drive.marked(last_run.sided(basis_in(resolver), lower == upper, y, z))


def _figures(held: Held) -> dict[str, float]:
    figures: dict[str, float] = _OF_ANY_RUN | {"simplex_iteration_count": held.report.edge_steps}
    if held.ray is not None:
        return figures | {"objective_function_value": 0.0}
    primal, dual, gap = held.resolver.residuals()
    own = {"max_primal_infeasibility": primal, "max_dual_infeasibility": dual}
    own |= {"primal_dual_objective_error": gap, "objective_function_value": _objective(held)}
    return figures | _OF_AN_OPTIMUM | own


def _info(held: Held, info: HighsInfo) -> HighsInfo:
    if held.is_valid:
        for name, value in (_figures(held) | {"valid": True}).items():
            setattr(info, name, value)
    return info


def _info_value(held: Held, name: str) -> tuple[HighsStatus, object] | None:
    if not held.is_valid or (value := _figures(held).get(name)) is None:
        return None
    return HighsStatus.kOk, value


def _dual_ray(held: Held) -> tuple[HighsStatus, bool, Floats] | None:
    if held.ray is None or not held.is_valid:
        return None
    return HighsStatus.kOk, True, np.array(held.ray)


READS: dict[str, Callable[..., Any]] = {
    "getModelStatus": lambda held, _: _status(held),
    "getObjectiveValue": lambda held, _: _objective(held),
    "getSolution": lambda held, _: _solution(held),
    "getBasis": lambda held, _: _basis(held),
    "getInfo": lambda held, own: _info(held, own()),
    "getInfoValue": lambda held, _, name: _info_value(held, name),
    "getDualRay": lambda held, _: _dual_ray(held),
    "getDualRayExist": lambda held, _: (found := _dual_ray(held)) and found[:2],
}
"""By the name of the method. Each gives ``None`` where only the object itself can say."""
